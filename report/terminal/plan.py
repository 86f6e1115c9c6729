"""The plan of analyses, as text and as CSV."""

import csv
import io
from collections.abc import Mapping

from rich.console import Group, RenderableType

from rcverify.engine.results.measure import Measure
from rcverify.engine.results.plan import Plan, PlannedRun
from rcverify.engine.results.reliability import Shown
from rcverify.report.terminal.parts import Summary, amount, headline, indented, notes, plain, table

Values = Mapping[str, Shown]


def _columns(values: Values, prefix: str = "") -> dict[str, float]:
    """Each value under a heading that holds its unit."""
    columns = {}
    for name, value in values.items():
        number, unit = (value.value, value.unit) if isinstance(value, Measure) else (value, "")
        columns[f"{prefix}{name} [{unit}]" if unit else prefix + name] = number
    return columns


def _varied(run: PlannedRun) -> Values:
    """What the material values do not show already."""
    measures = [*run.concrete.values(), *(value for steel in run.steels.values() for value in steel.values())]
    shown = [*measures, *(measure.value for measure in measures if not measure.unit)]
    return {name: value for name, value in run.varied.items() if value not in shown}


def _text_cell(text: str) -> str:
    """A spreadsheet would take it for a formula."""
    return f"'{text}" if text.startswith(("=", "+", "-", "@")) else text


def plan_csv(plan: Plan) -> str:
    rows = []
    for run in plan.runs:
        row = {"run": run.name, "loading": run.loading, **_columns(run.concrete)}
        for key, steel in run.steels.items():
            row |= _columns(steel, f"{key}.")
        rows.append({_text_cell(name): value for name, value in (row | _columns(_varied(run), "varied.")).items()})
    text = io.StringIO()
    writer = csv.DictWriter(text, list(dict.fromkeys(name for row in rows for name in row)), lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()


def _values(title: str, rows: Mapping[str, Values]) -> list[RenderableType]:
    columns = {name: _columns(values) for name, values in rows.items() if values}
    headers = list(dict.fromkeys(header for values in columns.values() for header in values))

    def cell(value: float | str) -> str:
        return (f"{value:.0f}" if abs(value) >= 1000 else f"{value:.4g}") if isinstance(value, float) else str(value)

    cells = [[name, *(cell(values.get(header, "")) for header in headers)] for name, values in columns.items()]
    grid = table(["Run", *headers], cells, numeric=range(1, len(headers) + 1))
    return [indented(Group(plain(title, "bold"), grid))] if cells else []


def _steels(runs: Mapping[str, PlannedRun]) -> list[RenderableType]:
    """Entries of the same steel share a table."""
    keys_of: dict[str, list[str]] = {}
    for key in dict.fromkeys(key for run in runs.values() for key in run.steels):
        keys_of.setdefault(repr([run.steels.get(key) for run in runs.values()]), []).append(key)
    return [
        part
        for keys in keys_of.values()
        for part in _values(
            "Steel" if keys == ["steel"] else f"Steel of {', '.join(keys)}",
            {name: run.steels.get(keys[0], {}) for name, run in runs.items()},
        )
    ]


def plan_summary(plan: Plan) -> RenderableType:
    runs = {run.name: run for run in plan.runs}
    loadings = len({run.loading for run in plan.runs})
    cases = [(case.loading, case.title, amount(case.design_action)) for case in plan.cases]
    missing = [name for name, run in runs.items() if not run.given]
    each = f", for each of the {loadings} loadings" if loadings > 1 else ""
    return Summary(
        headline(
            plan.name or plan.file, f"{len(plan.runs)} analyses", "cyan", f"{', '.join(plan.formats)}; {plan.code}"
        ),
        indented(table(("Loading", "Combination", "Design action"), cases, numeric=(2,))),
        *_values("Concrete", {name: run.concrete for name, run in runs.items()}),
        *_steels(runs),
        *_values("Varied", {name: _varied(run) for name, run in runs.items()}),
        indented(plain(f"To run{each}: {', '.join(missing)}" if missing else "Every run is in [results].")),
        *notes("Warnings", plan.warnings, "yellow"),
        *notes("Assumptions", plan.assumptions, "dim"),
    )
