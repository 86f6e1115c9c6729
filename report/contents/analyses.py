"""What the analyses found, and how well they converged."""

import math
import re
from collections.abc import Sequence

from rcverify.engine.member import Member
from rcverify.engine.results.analysis import Failure, PlaneField
from rcverify.engine.results.check_result import CheckResult
from rcverify.engine.results.formats import FormatResult
from rcverify.engine.results.measure import Measure
from rcverify.engine.results.runs import Picture, Run
from rcverify.report.charts import curves, fields
from rcverify.report.charts.style import chart, run_title
from rcverify.report.document import Block, Figure, Heading, Paragraph, facts, table
from rcverify.report.lookup import FRACTILES, SAMPLES, are_stated, first_format, is_by_format, loading_of, series_of
from rcverify.report.presentations import presentation_of
from rcverify.report.terminal.parts import amount

_MOST_BARS = 14
_SHARE = re.compile(r"[0-9.]+ ?%")


def _place(kind: str, failure: Failure | None) -> str:
    return presentation_of(kind).place.in_a_table(failure) if failure else ""


def curve_figure(kind: str, runs: Sequence[Run], found: FormatResult | None, subject: str) -> list[Block]:
    if drawn := curves.curves_of(runs):
        abscissa = presentation_of(kind).abscissa
        caption = f"Load against {abscissa.name}{subject}. A dot marks each peak."
        return [Figure(chart(curves.curve_chart, abscissa, drawn, found), caption)]
    stated = [run for run in runs if run.resistance and series_of(run) != SAMPLES][:_MOST_BARS]
    if stated and series_of(stated[0]) == FRACTILES:
        stated.sort(key=lambda run: run.name)
    if stated and found:
        return [Figure(chart(curves.resistance_chart, stated, found), f"The other program's resistances{subject}.")]
    return []


def _uniform_state(kind: str, picture: Picture | None) -> str:
    if not (picture and isinstance(picture.field, PlaneField) and presentation_of(kind).picture == "uniform"):
        return ""
    angle = abs(math.degrees(picture.field.angle[0]))
    return f"{picture.field.compression[0]:.1f} MPa, along cracks at {angle:.0f}° to x"


def state_at_failure(member: Member, picture: Picture | None, run: Run) -> list[Block]:
    blocks: list[Block] = []
    if run.analysis and (failure := run.failure) and run.status != "stopped":
        strain = run.analysis.largest_steel_strain
        rows = [
            ("Run", run.id),
            ("Failure", ", ".join(filter(None, (failure.mode, _place(member.kind, failure))))),
            ("Evidence", failure.evidence),
            ("Steel strain at the peak", "" if strain is None else f"up to {1000 * strain:.2f} ‰"),
            ("Compression", _uniform_state(member.kind, picture)),
        ]
        blocks += [Heading("The member at failure", 2), facts(rows)]
    if view := fields.view_of(member, picture, run):
        caption = f"At the peak of run {run.id}, {amount(run.resistance)}. {view.key}"
        blocks.append(Figure(chart(view.figure), caption))
    return blocks


def _run_name(run: Run) -> str:
    return f"{loading_of(run.id)}/{run_title(run.name)}"


def run_table(kind: str, runs: Sequence[Run]) -> list[Block]:
    endings: dict[str, int] = {}
    rows = []
    for run in runs:
        failure = run.failure if run.status != "stopped" else None
        outcome = amount(run.resistance) if run.resistance else run.status
        path = [""] * 5
        if analysis := run.analysis:
            record = analysis.convergence
            share = _SHARE.search(record.ending)
            ending = endings.setdefault(_SHARE.sub("the share shown", record.ending, count=1), len(endings) + 1)
            counts = map(str, (record.steps, record.iterations, record.cutbacks))
            residual = record.largest_residual
            path = [
                *counts,
                f"{residual:.1e}" if math.isfinite(residual) else "-",
                f"({ending}) {share[0] if share else ''}".strip(),
            ]
        rows.append((_run_name(run), outcome, failure.mode if failure else "", _place(kind, failure), *path))
    header = "Run", "Resistance", "Mode", "Place", "Steps", "Iter.", "Cuts", "Residual", "End"
    key = "Cuts are steps taken again at a smaller size. The residual is the largest on the curve, over the load.\n"
    caption = key * bool(endings) + " ".join(f"({number}) {text}" for text, number in endings.items())
    return table(header, rows, f"tnw{'t' if are_stated(runs) else 'w'}nnnnw", caption)


def mesh_record(runs: Sequence[Run]) -> list[Block]:
    meshes = {
        (
            f"{analysis.solver}, strategy {analysis.strategy}",
            "half, by symmetry" if record.symmetric else "whole",
            str(record.elements),
            f"{record.element_size:.0f} mm",
            str(record.unknowns),
            f"{record.tolerance:g}",
        ): None
        for run in runs
        if (analysis := run.analysis) and (record := analysis.convergence)
    }
    return table(("Solver", "Model", "Elements", "Size", "Unknowns", "Force tolerance"), meshes, "twnnnn")


def perturbations(runs: Sequence[Run]) -> list[Block]:
    """What was varied beside the materials, which have tables of their own."""
    rows: dict[tuple[str, str], None] = {}
    for run in runs:
        varied = {key: value for key, value in run.varied.items() if not key.startswith(("concrete.", "steel."))}
        shown = (f"{key} {amount(it) if isinstance(it, Measure) else format(it, '.4g')}" for key, it in varied.items())
        if varied:
            rows[run_title(run.name), "; ".join(shown)] = None
    return table(("Run", "Also varied"), rows, "wt")


def pictures(result: CheckResult, member: Member) -> list[Block]:
    """Of the case that governs the first format."""
    runs, first = {run.id: run for run in result.runs}, first_format(result)
    used = [runs[name] for name in first.runs]
    aside = "" if is_by_format(result) else " on the non-linear route, which does not give the verdict"
    blocks = curve_figure(member.kind, used, first, f" in case {first.case}, for {first.format}{aside}")
    return blocks + (state_at_failure(member, result.picture, used[0]) if used else [])


def record(result: CheckResult) -> list[Block]:
    head: list[Block] = [Paragraph("The analyses were made with another program, and are taken as stated.")]
    if mesh := mesh_record(result.runs):
        head = [Heading("Mesh and convergence", 2), *mesh]
    return head + run_table(result.kind, result.runs)
