"""The generated part of docs/validation.md."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

from rcverify.engine.calibration import trust
from rcverify.engine.calibration.ranges import FEATURES, PARAMETERS
from rcverify.report.validation import tables
from rcverify.report.validation.tables import Cells
from rcverify.validation.families import FAMILIES
from rcverify.validation.families.family import known
from rcverify.validation.studies.summary import Summary, summarise

if TYPE_CHECKING:
    from rcverify.engine.calibration.value import Calibration
    from rcverify.validation.shipping import Shipment

BEGIN, END = "<!-- generated: begin -->", "<!-- generated: end -->"
LEAST_FINISHED = 0.98
TARGETS = {
    "deep-beam": (0.97, 1.10, 0.14),
    "beam": (0.95, 1.15, 0.17),
    "bending-beam": (0.97, 1.12, 0.11),
    "corbel": (0.97, 1.12, 0.15),
    "shear-column": (0.97, 1.12, 0.16),
    "wall": (0.95, 1.12, 0.18),
    "column": (0.98, 1.15, 0.12),
    "panel": (0.95, 1.08, 0.08),
}
"""The least and the largest mean of theta, and its largest CoV."""


def _markdown(cells: Cells) -> str:
    lines = [cells.header, ["---"] * len(cells.header), *cells.rows]
    return "\n".join(f"| {' | '.join(cell.replace('|', '/') for cell in line)} |" for line in lines)


def _overview_row(summary: Summary) -> list[str]:
    fit, (low, high, cov) = known(summary.fit), TARGETS[summary.family]
    share = summary.finished / summary.tests
    met = {"mean": low <= fit.mean <= high, "CoV": fit.cov <= cov, "runs": share >= LEAST_FINISHED}
    missed = [name for name, is_met in met.items() if not is_met]
    return [
        *(FAMILIES[summary.family].title, str(summary.tests), f"{share:.1%}", f"{fit.mean:.3f}", f"{fit.cov:.3f}"),
        *(f"{low:.2f} to {high:.2f}; {cov:.2f}", f"**missed: {', '.join(missed)}**" if missed else "met"),
    ]


def _factor_row(each: Calibration) -> list[str]:
    factors = (f"{each.gamma_Rd(alpha, 3.8):.2f}" for alpha in (0.32, 0.8))
    shown = f"no: {', '.join(doubts)}" if (doubts := trust.doubts(each)) else "yes"
    statistics = str(each.n), f"{each.mean:.3f}", f"{each.cov:.3f}"
    return [each.subject, *statistics, *factors, *tables.below(each.held_out), shown]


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
    if whole.features:
        yield f"The tests also cover a member with {', or '.join(FEATURES[name] for name in whole.features)}."
    yield from (f"![{figure.rpartition('/')[2].removesuffix('.png')}]({figure})" for figure in figures)
    if len(summary.series) > 1:
        yield f"<details><summary>Each series left out</summary>\n\n{_markdown(tables.series(summary))}\n\n</details>"


def generated_part(shipment: Shipment, summaries: Sequence[Summary], figures: Mapping[str, Sequence[str]]) -> str:
    """`figures` holds each family's, as paths from the page."""
    overview = ("Family", "tests", "reach failure", "mean", "CoV", "target: mean; CoV", "")
    factors = (
        "Family, mode",
        "n",
        "mean",
        "CoV",
        "gamma_Rd, I",
        "gamma_Rd, I/b",
        "below 5 %",
        "below design",
        "reliable",
    )
    subset = shipment.study.recipe.subset
    parts = [
        "## Results",
        *([f"**These figures are of a subset of at most {subset} tests of each family.**"] if subset else []),
        _markdown(Cells(overview, [_overview_row(summary) for summary in summaries])),
        "## Shipped factors",
        "For beta = 3.8, with alpha = 0.32 (approach I) and 0.8 (approach I/b). The mode is the solver's. Each test is "
        "counted against the fractiles of the other series alone; 5 % and 0.12 % of them should lie below. The last "
        "column is the [criterion for a brittle mode](calibration.md#brittle-modes).",
        _markdown(Cells(factors, [_factor_row(each) for each in shipment.calibrations])),
        *(part for summary in summaries for part in _family(shipment, summary, figures[summary.family])),
    ]
    return "\n\n".join(parts)


def with_generated_part(page: str, part: str) -> str:
    """The page's own text stays as it is."""
    before, _, rest = page.partition(BEGIN)
    return f"{before}{BEGIN}\n\n{part}\n\n{END}{rest.partition(END)[2]}"
