"""The result of `analyse`."""

from collections.abc import Sequence

from rich.console import RenderableType

from rcverify.engine.results.analysis import Analysis
from rcverify.engine.results.analysis_result import AnalysisResult, Variant
from rcverify.report.presentations import presentation_of
from rcverify.report.terminal.parts import Summary, amount, headline, indented, labelled, notes, number, table


def _failure(result: AnalysisResult) -> str:
    failure, place = result.failure, presentation_of(result.kind).place
    return f"{failure.mode} {place.in_a_sentence(failure)}".rstrip() if failure else ""


def _path(analysis: Analysis | None) -> list[tuple[str, str]]:
    if analysis is None:
        return []
    record = analysis.convergence
    counts = (record.elements, "element"), (record.steps, "step"), (record.iterations, "iteration")
    return [("Path", ", ".join(f"{n} {noun}{'s' * (n != 1)}" for n, noun in counts)), ("Ending", record.ending)]


def _variants(variants: Sequence[Variant]) -> list[RenderableType]:
    rows = [
        (
            variant.strategy,
            amount(variant.element_size),
            str(variant.elements),
            amount(variant.resistance),
            number(variant.ratio, 3),
            variant.failure_mode or "no failure shown",
        )
        for variant in variants
    ]
    headers = "Strategy", "Element size", "Elements", "Resistance", "Ratio", "Failure mode"
    return [indented(table(headers, rows, numeric=(1, 2, 3, 4)))] if rows else []


def analysis_summary(result: AnalysisResult) -> RenderableType:
    run, strain = result.run, result.largest_steel_strain
    name = result.name or result.file
    if result.converged:
        head = headline(name, amount(result.resistance), "green", result.failure_mode or "")
        peak = f"{result.load_factor:.3f} × {amount(run.applied)}, with mean strengths and no safety factor"
    else:
        head, peak = headline(name, "NO RESISTANCE", "yellow"), ""
    rows = [
        ("Why", result.reason),
        ("Peak load", peak),
        ("Failure", _failure(result)),
        ("Evidence", result.failure.evidence if result.failure else ""),
        ("Largest steel strain", "" if strain is None else f"{1000 * strain:.2f} ‰"),
        ("Solver", f"{result.versions['solver']}, strategy {result.versions['strategy']}"),
        *_path(run.analysis),
    ]
    return Summary(
        head,
        indented(labelled(rows)),
        *_variants(result.variants),
        *notes("Warnings", result.warnings, "yellow"),
        *notes("Assumptions", result.assumptions, "dim"),
    )
