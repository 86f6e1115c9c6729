"""The routes to a verdict, side by side."""

from collections.abc import Callable, Mapping

from rich.console import RenderableType
from rich.text import Text

from rcverify.engine.results.routes import RouteResult
from rcverify.report.routes import NOT_APPLICABLE, bracketed
from rcverify.report.terminal.parts import STYLES, amount, indented, plain, table, utilisation_text


def verdict_cell(verdict: str, *, counts: bool) -> Text:
    return Text(bracketed(verdict, counts=counts), STYLES[verdict] if counts else "dim")


def route_table(
    routes: Mapping[str, RouteResult], chosen: str | None, remark: Callable[[RouteResult], str]
) -> list[RenderableType]:
    rows, refusals = list[list[str | Text]](), dict[str, list[str]]()
    # A route that holds some loads adds up fewer of them, so its resistance cannot be compared without its action.
    shows_actions = len({found.design_action for found in routes.values() if found.verdict}) > 1
    for name, found in routes.items():
        style = "bold" if name == chosen else "dim"
        row: list[str | Text] = [plain(f"{'>' if name == chosen else ' '} {name}", style)]
        if shows_actions:
            row.append(plain(amount(found.design_action), style))
        if found.verdict:
            figures = amount(found.design_resistance), utilisation_text(found.utilisation, found.verdict)
            verdict = verdict_cell(found.verdict, counts=name == chosen)
            row += [*(plain(each, style) for each in figures), verdict, plain(remark(found), "dim")]
        else:
            row += ["-", "-", "", plain(NOT_APPLICABLE, "dim")]
            refusals.setdefault(found.reason, []).append(name)
        rows.append(row)
    if not rows:
        return []
    headers = "  Route", *["Action"] * shows_actions, "Resistance", "Util.", "", "Governed by"
    reasons = (plain(f"{', '.join(names)}: {reason}", "dim") for reason, names in refusals.items())
    return [
        indented(table(headers, rows, numeric=range(1, len(headers) - 2))),
        *(indented(each, gap=False) for each in reasons),
    ]
