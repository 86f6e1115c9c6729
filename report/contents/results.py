"""The reports of `check` and `analyse`, chapter by chapter."""

from collections.abc import Iterable, Sequence

from rcverify.engine.member import parse_member
from rcverify.engine.results.analysis_result import AnalysisResult, Variant
from rcverify.engine.results.check_result import CheckResult
from rcverify.engine.results.routes import STRESS_FIELD
from rcverify.report.contents import analyses, inputs, safety, service, stress_field
from rcverify.report.contents.calculations import calculations
from rcverify.report.contents.front import front_page
from rcverify.report.contents.interaction import interaction_diagram
from rcverify.report.contents.model_factor import model_factor
from rcverify.report.document import Banner, Block, Document, Heading, Notes, Signatures, notes, table
from rcverify.report.lookup import case_named, is_by_format
from rcverify.report.presentations import noun_of
from rcverify.report.symbols import Symbolic
from rcverify.report.terminal.parts import amount, number


def chapters(parts: Iterable[tuple[str, Sequence[Block]]], *, new_page: bool = False) -> list[Block]:
    """Those that have any content."""
    blocks: list[Block] = []
    for title, content in parts:
        if content:
            blocks += [Heading(title, new_page=new_page and not blocks), *content]
    return blocks


def _document(result: CheckResult | AnalysisResult, activity: str, blocks: Sequence[Block]) -> Document:
    footer = f"rcverify {result.versions['rcverify']} · input {result.input_hash[:12]}"
    return Document(result.name or result.file or "Member", f"{activity} of {noun_of(result.kind)}", footer, blocks)


def check_document(result: CheckResult, *, brief: bool = False) -> Document:
    """`brief` keeps to the first page and the pictures of the member."""
    member, is_analysed = parse_member(result.input), bool(result.runs)
    drawing = inputs.drawing(member, case_named(result, result.governing_case))
    if brief:
        field, failure = stress_field.picture(result, member), analyses.pictures(result, member) if is_analysed else []
        pictures = [*field, *failure] if result.route == STRESS_FIELD else [*failure, *field]
        return _document(result, "Verification", [*front_page(result, member), *drawing, *pictures])
    governing_steps, other_steps = calculations(result)
    aside = "" if is_by_format(result) else ", of the non-linear route"
    of_the_format = [
        ("Analyses", [*analyses.pictures(result, member), *analyses.record(result)] if is_analysed else []),
        (f"Safety format{aside}", safety.formats(result) if is_analysed else []),
        (Symbolic(f"The model factor gamma_Rd{aside}"), model_factor(result)),
    ]
    by_the_code = [
        ("Stress field", stress_field.chapter(result, member)),
        ("Interaction diagram", interaction_diagram(result, member)),
        ("Checks by the code", [*safety.further_checks(result), *safety.code_checks(result)]),
    ]
    parts = [
        ("Member and loads", [*drawing, *inputs.load_cases(result)]),
        ("Material values", [*inputs.material_values(result.runs), *analyses.perturbations(result.runs)]),
        *(of_the_format + by_the_code if is_by_format(result) else by_the_code + of_the_format),
        ("In service", service.chapter(result, member)),
        ("Assumptions and limits", [*notes("Assumed", result.assumptions), *notes("Not checked", result.not_checked)]),
        ("Calculations", governing_steps),
        ("Input and versions", inputs.record(result)),
        ("Calculations of the other load cases", other_steps),
    ]
    blocks = [*front_page(result, member), Signatures(), *chapters(parts, new_page=True)]
    return _document(result, "Verification", blocks)


def _variants(variants: Sequence[Variant]) -> list[Block]:
    rows = [
        (
            *(each.strategy, amount(each.element_size), str(each.elements)),
            *(amount(each.resistance), number(each.ratio, 3), each.failure_mode or "no failure shown"),
        )
        for each in variants
    ]
    return table(("Strategy", "Element size", "Elements", "Resistance", "Ratio", "Failure mode"), rows, "tnnnnw")


def analysis_document(result: AnalysisResult, *, brief: bool = False) -> Document:
    member, run = parse_member(result.input), result.run
    head: list[Block] = [Banner("NO RESISTANCE", "", "inconclusive"), Notes("Why", [result.reason], "inconclusive")]
    if result.converged:
        detail = f"{result.failure_mode}; with mean strengths and no safety factor"
        head = [Banner(amount(result.resistance), detail, "plain")]
    blocks = [
        *head,
        *notes("Warnings", result.warnings, "inconclusive"),
        *inputs.drawing(member),
        *analyses.curve_figure(member.kind, [run], None, ""),
        *analyses.state_at_failure(member, result.picture, run),
        *_variants(result.variants),
    ]
    parts = [
        ("Material values", inputs.material_values([run])),
        ("Mesh and convergence", [*analyses.mesh_record([run]), *analyses.run_table(member.kind, [run])]),
        ("Assumptions and limits", notes("Assumed", result.assumptions)),
        ("Input and versions", inputs.record(result)),
    ]
    return _document(result, "Analysis", blocks if brief else [*blocks, *chapters(parts)])
