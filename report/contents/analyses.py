"""What the analyses found, and how well they converged."""

import math
import re
from collections.abc import Sequence

from rcverify.engine.member import Beam, Member, Region, Wall
from rcverify.report.charts import curves, fields
from rcverify.report.charts.style import chart, run_title
from rcverify.report.document import Block, Figure, Heading, Json, Paragraph, facts, table
from rcverify.report.terminal.parts import amount

_MOST_BARS = 14
_SHARE = re.compile(r"[0-9.]+ ?%")


def _place(kind: str, failure: Json | None) -> str:
    if not failure or kind == "panel":
        return ""
    if kind == "external":
        return str(failure["evidence"])
    return f"height {failure['x']:.0f} mm" if kind == "column" else f"x = {failure['x']:.0f}, y = {failure['y']:.0f} mm"


def curve_figure(kind: str, runs: Sequence[Json], found: Json | None, subject: str) -> list[Block]:
    if drawn := [run for run in runs if run["analysis"] and run["analysis"]["curve"]]:
        caption = f"Load against {'strain' if kind == 'panel' else 'deflection'}{subject}. A dot marks each peak."
        return [Figure(chart(curves.curve_chart, kind, drawn, found), caption)]
    stated = [run for run in runs if run["resistance"] and not run["name"].startswith("samples")][:_MOST_BARS]
    if stated and stated[0]["name"].startswith("fractiles"):
        stated.sort(key=lambda run: run["name"])
    if stated and found:
        return [Figure(chart(curves.resistance_chart, stated, found), f"The other program's resistances{subject}.")]
    return []


def state_at_failure(member: Member, picture: Json | None, run: Json) -> list[Block]:
    blocks: list[Block] = []
    if run["analysis"] and (failure := run["failure"]) and run["status"] != "stopped":
        strain = run["analysis"]["largest_steel_strain"]
        rows = [
            ("Run", run["id"]),
            ("Failure", ", ".join(filter(None, (failure["mode"], _place(member.kind, failure))))),
            ("Evidence", failure["evidence"]),
            ("Steel strain at the peak", "" if strain is None else f"up to {1000 * strain:.2f} ‰"),
        ]
        if picture and member.kind == "panel":
            field = picture["field"]
            angle = abs(math.degrees(field["angle"][0]))
            rows += [("Compression", f"{field['compression'][0]:.1f} MPa, along cracks at {angle:.0f}° to x")]
        blocks += [Heading("The member at failure", 2), facts(rows)]
    at = f"At the peak of run {run['id']}, {amount(run['resistance'])}."
    if picture and isinstance(member, Beam | Wall | Region):
        key = "Strokes follow the cracks and the compression; the ring marks the failure. Tension is positive."
        caution = "Crack widths are those of the model at failure, and no check of serviceability."
        blocks.append(Figure(chart(fields.plane_chart, member, picture["field"], run), f"{at} {key} {caution}"))
    elif picture and member.kind == "column":
        key = "Second-order effects and the imperfection are included. The dotted line marks the failure."
        blocks.append(Figure(chart(fields.column_chart, picture["field"], run), f"{at} {key}"))
    return blocks


def _run_name(run: Json) -> str:
    return f"{run['id'].partition('/')[0]}/{run_title(run['name'])}"


def run_table(kind: str, runs: Sequence[Json]) -> list[Block]:
    endings: dict[str, int] = {}
    rows = []
    for run in runs:
        failure = run["failure"] if run["status"] != "stopped" else None
        outcome = amount(run["resistance"]) if run["resistance"] else run["status"]
        path = [""] * 5
        if analysis := run["analysis"]:
            record = analysis["convergence"]
            share = _SHARE.search(record["ending"])
            ending = endings.setdefault(_SHARE.sub("the share shown", record["ending"], count=1), len(endings) + 1)
            counts = (str(record[key]) for key in ("steps", "iterations", "cutbacks"))
            residual = record["largest_residual"]
            path = [
                *counts,
                "-" if residual is None else f"{residual:.1e}",
                f"({ending}) {share[0] if share else ''}".strip(),
            ]
        rows.append((_run_name(run), outcome, failure["mode"] if failure else "", _place(kind, failure), *path))
    header = "Run", "Resistance", "Mode", "Place", "Steps", "Iter.", "Cuts", "Residual", "End"
    key = "Cuts are steps taken again at a smaller size. The residual is the largest on the curve, over the load.\n"
    caption = key * bool(endings) + " ".join(f"({number}) {text}" for text, number in endings.items())
    return table(header, rows, f"tnw{'t' if kind == 'external' else 'w'}nnnnw", caption)


def mesh_record(runs: Sequence[Json]) -> list[Block]:
    meshes = {
        (
            f"{analysis['solver']}, strategy {analysis['strategy']}",
            "half, by symmetry" if record["symmetric"] else "whole",
            str(record["elements"]),
            f"{record['element_size']:.0f} mm",
            str(record["unknowns"]),
            f"{record['tolerance']:g}",
        ): None
        for run in runs
        if (analysis := run["analysis"]) and (record := analysis["convergence"])
    }
    return table(("Solver", "Model", "Elements", "Size", "Unknowns", "Force tolerance"), meshes, "twnnnn")


def perturbations(runs: Sequence[Json]) -> list[Block]:
    """What was varied beside the materials, which have tables of their own."""
    rows: dict[tuple[str, str], None] = {}
    for run in runs:
        varied = {key: value for key, value in run["varied"].items() if not key.startswith(("concrete.", "steel."))}
        shown = (f"{key} {amount(it) if isinstance(it, dict) else format(it, '.4g')}" for key, it in varied.items())
        if varied:
            rows[run_title(run["name"]), "; ".join(shown)] = None
    return table(("Run", "Also varied"), rows, "wt")


def pictures(result: Json, member: Member) -> list[Block]:
    """Of the case that governs the first format."""
    runs, first = {run["id"]: run for run in result["runs"]}, next(iter(result["formats"].values()))
    used = [runs[name] for name in first["runs"]]
    blocks = curve_figure(member.kind, used, first, f" in case {first['case']}, for {first['format']}")
    return blocks + (state_at_failure(member, result["picture"], used[0]) if used else [])


def record(result: Json) -> list[Block]:
    head: list[Block] = [Paragraph("The analyses were made with another program, and are taken as stated.")]
    if mesh := mesh_record(result["runs"]):
        head = [Heading("Mesh and convergence", 2), *mesh]
    return head + run_table(result["kind"], result["runs"])
