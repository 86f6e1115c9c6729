"""The results of `rate` and `size`."""

from rich.console import RenderableType

from rcverify.engine.results.routes import ROUTES
from rcverify.engine.results.searches import Rating, RouteRating, Search, Sizing
from rcverify.report.lookup import check_title, governing_check
from rcverify.report.routes import NOT_APPLICABLE
from rcverify.report.terminal.parts import (
    STYLES,
    Summary,
    amount,
    headline,
    indented,
    labelled,
    notes,
    number,
    plain,
    table,
)


def factor_text(factor: float | None) -> str:
    """Never rounded up."""
    return "-" if factor is None else f"{factor:g}"


def answer_text(result: Search) -> str:
    if isinstance(result, Rating):
        return "" if result.rating_factor is None else factor_text(result.rating_factor)
    assert isinstance(result, Sizing)
    return ", ".join(f"{key} = {value}" for key, value in (result.values or {}).items())


def _routes(result: Rating) -> list[RenderableType]:
    titles = {check.name: check.title for check in result.check.checks}

    def row(name: str, found: RouteRating | None) -> tuple[str, ...]:
        if found is None:
            return "", name, "-", NOT_APPLICABLE, ""
        factor = factor_text(found.rating_factor)
        shown = factor if found.is_verified or not found.rating_factor else f"about {found.rating_factor:.3g}"
        title = titles.get(found.governing_check or "", found.governing_check or "")
        return ">" * (name == result.route), name, shown, title, found.governing_combination or ""

    rows = [row(name, result.routes.get(name)) for name in ROUTES]
    return [indented(table(("", "Route", "Factor", "Governed by", "Combination"), rows, numeric=(2,)))] * bool(
        result.routes
    )


def _trials(result: Sizing) -> RenderableType:
    rows: list[tuple[RenderableType, ...]] = [
        (*map(str, trial.values.values()), number(trial.utilisation, 3), plain(trial.verdict, STYLES[trial.verdict]))
        for trial in result.trials
    ]
    return indented(table((*result.candidates, "Util.", "Trial"), rows, numeric=range(len(result.candidates) + 1)))


def search_summary(result: Search) -> RenderableType:
    check, answer = result.check, answer_text(result)
    rows = [
        ("Route", check.route or ""),
        ("Governing check", check_title(governing_check(check))),
        ("Combination", check.governing_combination or ""),
        ("Utilisation", number(check.utilisation, 3)),
    ]
    if isinstance(result, Rating):
        detail = f"rating factor {answer} on the {' and '.join(result.actions)} loads" if answer else "no rating factor"
        parts = _routes(result)
    else:
        assert isinstance(result, Sizing)
        detail, parts = answer or "no candidate passes", [_trials(result)]
        rows.append(("Steel", amount(result.steel_mass) if result.steel_mass else ""))
    return Summary(
        headline(result.name or result.file, result.verdict.upper(), STYLES[result.verdict], detail),
        *notes("Why", result.reasons, STYLES[result.verdict]),
        indented(labelled([*rows, ("Checks made", str(len(result.trials)))])),
        *parts,
        *notes("Warnings", result.warnings, "yellow"),
        *notes("Not checked", check.not_checked, "dim"),
    )
