"""The generated part of docs/validation.md."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

from rcverify.engine.calibration.quantities import meaning_of
from rcverify.engine.calibration.ranges import PARAMETERS
from rcverify.report.validation import tables
from rcverify.report.validation.tables import Cells
from rcverify.validation.families import FAMILIES
from rcverify.validation.families.family import known
from rcverify.validation.studies.summary import Summary, summarise

if TYPE_CHECKING:
    from rcverify.engine.calibration.value import Calibration
    from rcverify.validation.shipping import Shipment
    from rcverify.validation.surfaces import Judgement

BEGIN, END = "<!-- generated: begin -->", "<!-- generated: end -->"


def _markdown(cells: Cells) -> str:
    lines = [cells.header, ["---"] * len(cells.header), *cells.rows]
    return "\n".join(f"| {' | '.join(cell.replace('|', '/') for cell in line)} |" for line in lines)


def _overview_row(summary: Summary) -> list[str]:
    fit, share = known(summary.fit), summary.finished / summary.tests
    return [FAMILIES[summary.family].title, str(summary.tests), f"{share:.1%}", f"{fit.mean:.3f}", f"{fit.cov:.3f}"]


def _surface(entry: Calibration, judgement: Judgement | None) -> Iterator[str]:
    yield f"### {entry.family.capitalize()}"
    yield f"Solver {entry.solver}, strategy {entry.strategy}: {entry.n} tests of {entry.series} series."
    yield from map(_markdown, tables.surface(judgement) if judgement else ())
    rows = []
    for axis in known(entry.surface).axes:
        meaning, unit = meaning_of(axis.name)
        rows.append(
            (f"`{axis.name}`: {meaning}" + (f" ({unit})" if unit else ""), *(f"{it:.4g}" for it in axis.tested))
        )
    yield _markdown(Cells(("Quantity", "tested from", "median", "tested up to"), rows))


def _ranges(summary: Summary, calibration: Calibration) -> Cells:
    trends = {row[0]: row for row in tables.trends(summary).rows}
    rows = []
    for name, spread in calibration.parameters.items():
        meaning, unit = PARAMETERS[name]
        _, change, _, p_value = trends.get(name, ("", "-", "", "-"))
        label = f"`{name}`: {meaning}" + (f" ({unit})" if unit else "")
        rows.append((label, *(f"{spread[index]:.4g}" for index in (0, len(spread) // 2, -1)), change, p_value))
    return Cells(("Parameter", "least", "median", "largest", "trend of theta", "p"), rows)


def _family(shipment: Shipment, summary: Summary, figures: Sequence[str]) -> Iterator[str]:
    whole = next(each for each in shipment.calibrations if each.family == summary.family and each.mode is None)
    sources = "; ".join(
        f"{shipment.citations[name]} (`{name}`, `{hash[:12]}`)" for name, hash in summary.datasets.items()
    )
    yield f"## {FAMILIES[summary.family].title}"
    yield f"Solver {summary.solver}, strategy {summary.strategy}. Tests: {sources}."
    yield "\n".join(f"- {assumption}" for assumption in summary.assumptions)
    if summary.screened:
        yield _markdown(tables.screened(summary))
    facts = [fact for fact in tables.fit_facts(summary) if fact[0] not in ("Results", "Each series left out")]
    yield _markdown(Cells(("Statistic", "Value"), facts))
    if summary.family == shipment.code_formula.groups[0].family:
        code = known(summarise(shipment.code_formula.groups[0]).fit)
        yield (
            f"For comparison, Formula (6.2) of EN 1992-1-1:2004 with measured strengths and no partial factor has a "
            f"mean of {code.mean:.3f} and a CoV of {code.cov:.3f} on the {code.n} of these tests within its range."
        )
    yield _markdown(_ranges(summary, whole))
    yield from (f"![{figure.rpartition('/')[2].removesuffix('.png')}]({figure})" for figure in figures)
    if len(summary.series) > 1:
        yield f"<details><summary>Each series left out</summary>\n\n{_markdown(tables.series(summary))}\n\n</details>"


def generated_part(shipment: Shipment, summaries: Sequence[Summary], figures: Mapping[str, Sequence[str]]) -> str:
    """`figures` holds each family's, as paths from the page."""
    overview = ("Family", "tests", "reach failure", "mean", "CoV")
    judged = {each.name: each for each in tables.judgements(summaries)}
    surfaces = [each for each in shipment.calibrations if each.surface]
    subset = shipment.study.recipe.subset
    parts = [
        "## Results",
        *([f"**These figures are of a subset of at most {subset} tests of each family.**"] if subset else []),
        _markdown(Cells(overview, [_overview_row(summary) for summary in summaries])),
        "## The model factor on series left out",
        tables.ON_UNSEEN_SERIES,
        *(part for entry in surfaces for part in _surface(entry, judged.get(entry.family))),
        *(part for summary in summaries for part in _family(shipment, summary, figures[summary.family])),
    ]
    return "\n\n".join(parts)


def with_generated_part(page: str, part: str) -> str:
    """The page's own text stays as it is."""
    before, _, rest = page.partition(BEGIN)
    return f"{before}{BEGIN}\n\n{part}\n\n{END}{rest.partition(END)[2]}"
