"""The member, its loads and its materials, and the record of what the report was made from."""

from collections.abc import Sequence
from typing import Any

from rcverify.engine.member import Member
from rcverify.engine.member.base import ConcreteMember
from rcverify.engine.results.analysis_result import AnalysisResult
from rcverify.engine.results.cases import Case, FactoredLoad
from rcverify.engine.results.check_result import CheckResult
from rcverify.engine.results.fingerprints import leaves
from rcverify.engine.results.measure import jsonable
from rcverify.engine.results.runs import Run
from rcverify.report.charts.style import run_title
from rcverify.report.document import Block, Figure, Heading, Json, Paragraph, facts, table
from rcverify.report.drawing.members import member_drawing
from rcverify.report.lookup import are_stated, case_named, first_format, is_by_format, loading_of
from rcverify.report.presentations import presentation_of
from rcverify.report.routes import bracketed
from rcverify.report.symbols import Symbolic
from rcverify.report.terminal.parts import amount, utilisation_text


def symbols(*texts: str) -> list[str]:
    return [Symbolic(text) for text in texts]


def drawing(member: Member, case: Case | None = None) -> list[Block]:
    """Of a member with named load cases, with the loads of that one."""
    key = " Entries are named as in the member file." if presentation_of(member.kind).names_entries else ""
    loads = getattr(member, "loads", ())
    if case and isinstance(member, ConcreteMember) and (names := member.case_names()):
        name = max((name for name in names if case.variant.startswith(name)), key=len)
        member, key = member.in_case(name), f"{key} The loads are those of the case {name}."
    traffic = " T is traffic." * any(load.action == "traffic" for load in loads)
    svg = member_drawing(member)
    return [Figure(svg, f"The member.{key} G is permanent, Q imposed, S snow and W wind.{traffic}")] if svg else []


def _load_name(load: FactoredLoad) -> str:
    return "self-weight" if load.source == "self_weight" else " ".join(filter(None, (load.source, load.part)))


def load_cases(result: CheckResult) -> list[Block]:
    first, by_format = first_format(result).format, is_by_format(result)
    rows = []
    for case in result.cases:
        found = case.formats.get(first)
        outcome = ["", "", "", ""]
        if found:
            loading = loading_of(found.runs[0]) if found.runs else ""
            utilisation = utilisation_text(found.utilisation, found.verdict)
            outcome = [
                loading,
                amount(found.design_resistance),
                utilisation,
                bracketed(found.verdict, counts=by_format),
            ]
        rows.append((case.id, case.title, outcome[0], amount(case.design_action), *outcome[1:]))
    governing = case_named(result, result.governing_case)
    loads = [
        (_load_name(load), load.action, f"{load.factor:.3f}", amount(load.value))
        for load in governing.combination.loads
    ]
    outcomes = ("R_d", "Utilisation", "Verdict") if by_format else (f"R_d, {first}", f"Util., {first}", "Non-linear")
    header = symbols("Case", "Combination", "Runs", "F_d", *outcomes)
    caption = f"By {first}" + (" on the non-linear route" if result.route else "")
    caption += ". " if by_format else ", which does not give the verdict. "
    caption += "F_d is the sum of the design loads that grow to failure. Proportional cases share runs."
    return [
        *table(header, rows, "wtwnnnv", Symbolic(caption if result.runs else "")),
        Heading(f"The governing case, {governing.id}: {governing.title}", 2),
        *table(("Load", "Action", "Factor", "Design value"), loads, "twnn", governing.combination.clause),
    ]


def _entries(keys: Sequence[str], every: Sequence[str]) -> str:
    """All of one table go by its name."""
    names = (key.partition(".")[0] for key in keys)
    mixed = {key.partition(".")[0] for key in every if key not in keys}
    return ", ".join(dict.fromkeys(key if name in mixed else name for key, name in zip(keys, names, strict=True)))


def material_values(runs: Sequence[Run]) -> list[Block]:
    """Runs of one name have the same values in every load case, and are listed once."""
    concrete: dict[tuple[str, ...], None] = {}
    steel: dict[tuple[str, ...], None] = {}
    for run in runs:
        if run.materials is None:
            continue
        name, values = run_title(run.name), run.materials.concrete
        cells = f"{values.fc:.2f}", f"{values.fct:.2f}", f"{values.Ec:.0f}", f"{1000 * values.GF:.1f}"
        concrete[name, *cells] = None
        every = list(run.materials.steels)
        alike: dict[tuple[str, ...], list[str]] = {}
        for key, each in run.materials.steels.items():
            cells = f"{each.fy:.1f}", f"{each.fu:.1f}", f"{100 * each.eps_u:.2f}", f"{each.Es:.0f}"
            alike.setdefault(cells, []).append(key)
        steel |= {
            (name, "all" if len(alike) == 1 else _entries(keys, every), *row): None for row, keys in alike.items()
        }
    caption = "The same in every load case."
    if are_stated(runs):
        caption = "The values that each run must have. Whether the other program used them is not known here."
    of_concrete = symbols("f_c (MPa)", "f_ct (MPa)", "E_c (MPa)", "G_F (N/m)")
    of_steel = symbols("f_y (MPa)", "f_u (MPa)", "eps_u (%)", "E_s (MPa)")
    if len(steel) == len(concrete) and all(row[1] == "all" for row in steel):
        rows = [(*first, *second[2:]) for first, second in zip(concrete, steel, strict=True)]
        return table(("Run", *of_concrete, *of_steel), rows, "tnnnnnnnn", caption)
    return [
        *table(("Concrete in the run", *of_concrete), concrete, "tnnnn"),
        *table(("Steel in the run", "Entries", *of_steel), steel, "ttnnnn", caption),
    ]


def _written(value: Any) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(_written, value))}]"
    return str(value).lower() if isinstance(value, bool) else str(value)


def _listing(content: Json) -> list[tuple[str, str]]:
    """A line for each table, or each entry of a list of tables."""
    lines: dict[str, list[str]] = {}
    for key, value in leaves(jsonable(content), ""):
        parts = key.split(".")
        depth = 2 if len(parts) > 2 and (parts[1].isdigit() or parts[0] == "results") else 1
        inner = ".".join(parts[depth:])
        if value != []:
            lines.setdefault(".".join(parts[:depth]), []).append(f"{inner} = " * bool(inner) + _written(value))
    return [(name, "; ".join(values)) for name, values in lines.items()]


def record(result: CheckResult | AnalysisResult) -> list[Block]:
    versions = result.versions
    blocks: list[Block] = [
        facts(
            [
                ("Program", f"rcverify {versions['rcverify']}"),
                ("Solver", versions.get("solver", "")),
                ("Strategy", versions.get("strategy", "")),
                ("Member file", result.file or ""),
                ("SHA-256 of the input", result.input_hash, "input_hash"),
            ]
        ),
        *table(("Input", "As read, in N and mm"), _listing(result.input), "wt"),
    ]
    if isinstance(result, CheckResult):
        for overlay in result.overlays:
            blocks += table(("Overlay", "Parameters"), _listing(overlay), "wt")
        text = "The command rcverify audit derives this report again from its HTML or JSON file."
        blocks.append(Paragraph(text, quiet=True))
    return blocks
