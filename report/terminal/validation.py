"""A validation and a calibration in the terminal."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from rich.console import Group, RenderableType

from rcverify.report.terminal.parts import indented, labelled, notes, plain, table
from rcverify.report.validation import tables

if TYPE_CHECKING:
    from rcverify.validation.factors import Entry, Report
    from rcverify.validation.recalibration import Movement
    from rcverify.validation.studies.summary import Summary

MOST_LISTED = 10


def _grids(*parts: tables.Cells) -> list[RenderableType]:
    return [indented(table(each.header, each.rows, numeric=range(1, len(each.header)))) for each in parts if each.rows]


def validation_summary(summary: Summary, *, full: bool = False) -> Group:
    """`full` adds each series and the assumptions."""
    title = ", ".join(
        filter(None, (summary.family, summary.solver, summary.strategy and f"strategy {summary.strategy}"))
    )
    facts = tables.fit_facts(summary)
    if summary.strategy:
        facts.insert(1, ("Analysed now", f"{summary.analysed}; {summary.tests - summary.analysed} were in the store"))
    unfinished = [f"{name}: {note}" for name, note in summary.unfinished.items()]
    if len(unfinished) > MOST_LISTED and not full:
        unfinished[MOST_LISTED:] = [f"and {len(unfinished) - MOST_LISTED} more"]
    return Group(
        plain(title, "bold"),
        indented(labelled(facts)),
        *_grids(tables.fits("Failure in the model", summary.modes), tables.fits("Model", summary.models)),
        *_grids(tables.trends(summary), *([tables.series(summary)] if full else []), tables.screened(summary)),
        *notes("Without a result", unfinished, "yellow"),
        *notes("Assumptions", summary.assumptions if full or not summary.strategy else ()),
        "",
    )


def surface_summaries(summaries: Sequence[Summary]) -> Group:
    parts: list[RenderableType] = []
    for each in tables.judgements(summaries):
        title = plain(f"The smooth model factor for {each.name}, on series left out", "bold")
        parts += [title, *_grids(*tables.surface(each)), ""]
    return Group(*parts, plain(tables.ON_UNSEEN_SERIES, "dim"), "") if parts else Group()


def _entry(entry: Entry) -> list[RenderableType]:
    count = f"n {entry.n}, " if entry.n else ""
    facts = tables.entry_facts(entry)
    return [
        plain(f"Calibration of {entry.subject}: {count}mean {entry.mean:.3f}, CoV {entry.cov:.3f}", "bold"),
        *_grids(tables.factors(entry), tables.zeta(entry)),
        *([indented(labelled(facts))] if facts else []),
        "",
    ]


def _movement(moved: Movement, old: str) -> list[RenderableType]:
    change = " -> ".join("none" if each is None else f"{each:.3f}" for each in (moved.gamma_before, moved.gamma_after))
    title = plain(f"Since {old}: {moved.family}, {moved.mode or 'all modes'}: gamma_Rd {change}", "bold")
    return [title, *_grids(tables.movement(moved)), *notes("Changes", moved.notes), ""]


def calibration_summary(report: Report, *, full: bool = False) -> Group:
    parts: list[RenderableType] = [validation_summary(each, full=full) for each in report.validation]
    for entry in report.entries:
        parts += _entry(entry)
    parts.append(surface_summaries(report.validation))
    for moved in report.movements:
        parts += _movement(moved, report.compared_with or "")
    parts += [plain(note) for note in report.notes]
    if report.name:
        parts.append(plain(f'Stored. A member file uses it with calibration = "{report.name}" under [verification].'))
    return Group(*parts)


def calibration_list(rows: Sequence[Sequence[str]]) -> RenderableType:
    return table(("Name", "For", "Model"), rows)
