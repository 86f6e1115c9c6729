"""`check`: from a member to a verdict."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from rcverify.engine.code_checks.protocol import Findings
from rcverify.engine.errors import InputError
from rcverify.engine.formats.study import Source, external_source, solver_source
from rcverify.engine.formats.table import unknown_format
from rcverify.engine.formats.target import target_beta
from rcverify.engine.loading.load_cases import load_cases
from rcverify.engine.member import BondMember, External
from rcverify.engine.results.cases import Case
from rcverify.engine.results.check_result import CheckResult
from rcverify.engine.results.checks import Check, severity, worst
from rcverify.engine.results.formats import FormatResult
from rcverify.engine.results.measure import Measure
from rcverify.engine.results.runs import Picture, Run
from rcverify.engine.routes.commission import (
    Brief,
    MemberOrPath,
    OverlayOrPath,
    blamed_on,
    brief_for,
    member_and_file,
    product_version,
)
from rcverify.engine.routes.non_linear import NonLinear
from rcverify.engine.verification.kinds import KINDS
from rcverify.standards.basics.non_linear import limiting_load
from rcverify.standards.provenance import derived

if TYPE_CHECKING:
    from rcverify.engine.calibration.value import Calibration
    from rcverify.engine.runs import Progress, Runner

BOND_FORMATS = ("code", "calibrated")


def check(
    member: MemberOrPath,
    *,
    formats: str | Sequence[str] | None = None,
    calibrations: Sequence[Calibration] = (),
    overlays: Sequence[OverlayOrPath] = (),
    runner: Runner | None = None,
    progress: Progress | None = None,
    picture: bool = False,
    file: str | None = None,
) -> CheckResult:
    """Verify a member, or the member file at a path. Raises InputError if it cannot be used.

    `formats` replaces those of the file; the first gives the verdict. `picture` costs one more analysis, and keeps
    the cracks and stresses at the governing peak. `file` names a member that was not read from a path.
    """
    member, file = member_and_file(member, file)
    with blamed_on(file):
        brief = replace(brief_for(member, file, formats, overlays), calibrations=tuple(calibrations))
        if isinstance(member, BondMember | External):
            return verify(brief, None)
        from rcverify.engine.runs import Runner

        runner = runner or Runner()
        return verify(brief, solver_source(runner, progress), runner if picture else None)


def verify(brief: Brief, source: Source | None, painter: Runner | None = None) -> CheckResult:
    """`source` gives the analyses of a member that needs a solver. With `painter`, the result has a picture."""
    member = brief.member
    if isinstance(member, BondMember):
        return _verify_bond(brief, member)
    source = external_source(member) if isinstance(member, External) else source
    assert source is not None
    verification = NonLinear(brief, source)
    cases, formats, findings = verification.verify()
    result = _result(brief, verification.beta, cases, formats, findings, verification.study.runs)
    picture = None
    if painter and (shown := next(iter(formats.values())).runs):
        job = replace(verification.study.orders[shown[0]].job(), keep_field=True)
        field = painter.run([job])[0].field
        picture = Picture(shown[0], field) if field else None
    return replace(result, picture=picture, calibrations=verification.consulted_calibrations())


def _verify_bond(brief: Brief, member: BondMember) -> CheckResult:
    from rcverify.engine.code_checks.bond.single_bar import bond_checks

    if unknown := [name for name in brief.formats if name not in (*BOND_FORMATS, "all")]:
        raise InputError([unknown_format(name, [*BOND_FORMATS, "all"]) for name in unknown])
    names = list(dict.fromkeys(each for name in brief.formats for each in (BOND_FORMATS if name == "all" else [name])))
    trace = brief.trace
    beta = target_beta(trace, member.verification)
    every_case = load_cases(trace, KINDS[member.kind].models(trace, member))
    largest = max(every_case, key=lambda case: case.demand)
    findings = bond_checks(trace, member, names, largest.demand, beta)
    findings = replace(findings, checks=tuple(replace(each, case=largest.id) for each in findings.checks))
    by_name = {each.name: each for each in findings.checks}
    formats = {name: _as_format(by_name[name], largest.id, largest.design_action) for name in names if name in by_name}
    cases = tuple(
        Case(case.id, case.title, case.combination, "", case.design_action, formats if case is largest else {})
        for case in every_case
    )
    return _result(brief, beta, cases, formats, findings, ())


def _as_format(found: Check, case: str, action: Measure) -> FormatResult:
    reason = found.note if found.utilisation is None else ""
    result = FormatResult(found.name, found.title, 1, case, found.verdict, action, found.utilisation, found.resistance)
    return replace(result, details=found.details, reason=reason)


def _limited(brief: Brief, cases: Mapping[str, Case], counted: Sequence[Check]) -> tuple[Case, Measure | None]:
    """The design resistance in terms of the load: that of the first check, unless another is met at a lower load."""
    first = counted[0]
    limits = [each for each in counted[1:] if each.scales_with_load and each.case]
    limit = max([first, *limits], key=lambda each: severity(each.verdict, each.utilisation))
    case = cases[limit.case or ""]
    if limit is first:
        return case, first.resistance
    if limit.utilisation is None:
        return case, None
    action = case.design_action
    load = brief.trace.apply(
        limiting_load,
        limit.title,
        F_d=derived(f"design action of case {case.id}", action.magnitude, action.unit),
        utilisation=derived(f'utilisation of the check "{limit.name}"', limit.utilisation),
    )
    return case, Measure.of(load, action.unit)


def _once(lines: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(lines))


def _result(
    brief: Brief,
    beta: float,
    cases: tuple[Case, ...],
    formats: Mapping[str, FormatResult],
    findings: Findings,
    runs: tuple[Run, ...],
) -> CheckResult:
    member, trace = brief.member, brief.trace
    counted = [each for each in findings.checks if each.counts]
    verdict = worst(each.verdict for each in counted)
    decisive = max(counted, key=lambda each: severity(each.verdict, each.utilisation))
    by_id = {case.id: case for case in cases}
    case, resistance = _limited(brief, by_id, counted)
    cautions = trace.cautions()
    extrapolations = [line for line in cautions if line.startswith("Extrapolated")]
    analysis = next((run.analysis for run in runs if run.analysis), None)
    solver = {"solver": analysis.solver, "strategy": analysis.strategy} if analysis else {}
    governing_case = by_id.get(decisive.case or "", case)
    return CheckResult(
        name=member.name,
        file=brief.file,
        kind=member.kind,
        code=member.verification.code,
        verdict=verdict,
        utilisation=decisive.utilisation,
        design_action=case.design_action,
        design_resistance=None if verdict == "inconclusive" else resistance,
        governing_check=decisive.name,
        governing_case=governing_case.id,
        governing_combination=governing_case.title,
        failure_mode=next((result.failure_mode for result in formats.values()), None),
        beta=float(beta),
        reasons=_once(f"{each.title}: {each.note.rstrip('.')}." for each in counted if each.utilisation is None),
        warnings=_once((*member.warnings(), *findings.warnings, *extrapolations)),
        assumptions=_once((*findings.assumptions, *(line for line in cautions if line not in extrapolations))),
        not_checked=_once(findings.not_checked),
        checks=findings.checks,
        formats=formats,
        cases=cases,
        runs=runs,
        picture=None,
        trace=trace.steps,
        input=member.to_mapping(),
        input_hash=member.digest(),
        options={"formats": list(brief.formats), "calibrations": len(brief.calibrations)},
        overlays=tuple(overlay.to_mapping() for overlay in trace.parameters.overlays),
        calibrations=(),
        versions={"rcverify": product_version(), **solver},
    )
