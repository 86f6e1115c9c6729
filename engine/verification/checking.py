"""`check`: from a member to a verdict."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from rcverify.engine.formats.overlaid import overlay_notices
from rcverify.engine.formats.study import Source
from rcverify.engine.results.cases import Case
from rcverify.engine.results.check_result import CheckResult
from rcverify.engine.results.checks import Check, most_severe, worst
from rcverify.engine.results.measure import Measure
from rcverify.engine.results.notices import Notice, notices_of, once, sentences, warning
from rcverify.engine.results.runs import Picture
from rcverify.engine.routes.commission import Commission, Verified
from rcverify.engine.verification.inputs import (
    MemberOrPath,
    OverlayOrPath,
    blamed_on,
    commission_for,
    member_and_file,
    product_version,
    runner_for,
    source_from,
)
from rcverify.standards.basics.non_linear import limiting_load
from rcverify.standards.codes import CODES
from rcverify.standards.provenance import derived

if TYPE_CHECKING:
    from rcverify.engine.calibration.value import Calibration
    from rcverify.engine.runs import Progress, Runner


NEXT_TO_UNLOADED = 0.02
"""A utilisation so small that a unit is probably wrong."""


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
        commission = replace(commission_for(member, file, "check", formats, overlays), calibrations=tuple(calibrations))
        runner = runner_for(commission, runner)
        return verify(commission, source_from(runner, progress), runner if picture else None)


def verify(commission: Commission, source: Source, painter: Runner | None = None) -> CheckResult:
    """`source` gives the analyses of a member that needs a solver. With `painter`, the result has a picture."""
    assert commission.kind.route
    verified = commission.kind.route(commission, source)
    result = _result(commission, verified)
    shown = verified.representative
    if painter and shown and (field := painter.run([replace(shown.job(), keep_field=True)])[0].field):
        return replace(result, picture=Picture(shown.id, field))
    return result


def _limited(
    commission: Commission, cases: Mapping[str, Case], counted: Sequence[Check]
) -> tuple[Case, Measure | None]:
    """The design resistance in terms of the load: that of the first check, unless another is met at a lower load."""
    first = counted[0]
    limits = [each for each in counted[1:] if each.scales_with_load and each.case]
    limit = most_severe([first, *limits])
    case = cases[limit.case or ""]
    if limit is first:
        return case, first.resistance
    if limit.utilisation is None:
        return case, None
    action = case.design_action
    load = commission.trace.apply(
        limiting_load,
        limit.title,
        F_d=derived(f"design action of case {case.id}", action.magnitude, action.unit),
        utilisation=derived(f'utilisation of the check "{limit.name}"', limit.utilisation),
    )
    return case, Measure.of(load, action.unit)


def _suspect_units(decisive: Check, case: Case) -> Iterator[Notice]:
    """The member's own weight would hide loads that are a hundred or a thousand times too small."""
    stated = sum(load.value.value for load in case.combination.loads if load.source != "self_weight")
    whole = sum(load.value.value for load in case.combination.loads)
    if (
        stated
        and decisive.utilisation is not None
        and (share := decisive.utilisation * stated / whole) < NEXT_TO_UNLOADED
    ):
        wording = "The stated loads use only {share:.2%} of the member. Check their units and decimal marks."
        yield warning("next-to-unloaded", wording, share=share)


def _result(commission: Commission, verified: Verified) -> CheckResult:
    member, trace = commission.member, commission.trace
    cases, formats, findings, runs = verified.cases, verified.formats, verified.findings, verified.runs
    counted = [each for each in findings.checks if each.counts]
    verdict = worst(each.verdict for each in counted)
    decisive = most_severe(counted)
    by_id = {case.id: case for case in cases}
    case, resistance = _limited(commission, by_id, counted)
    governing_case = by_id.get(decisive.case or "", case)
    overlaid = overlay_notices(trace, CODES[member.verification.code], formats.values(), runs)
    doubts = _suspect_units(decisive, governing_case)
    notices = once((*member.notices(), *findings.notices, *doubts, *overlaid, *notices_of(trace)))
    reasons = (f"{each.title}: {each.note.rstrip('.')}." for each in counted if each.utilisation is None)
    analysis = next((run.analysis for run in runs if run.analysis), None)
    solver = {"solver": analysis.solver, "strategy": analysis.strategy} if analysis else {}
    return CheckResult(
        name=member.name,
        file=commission.file,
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
        beta=float(verified.beta),
        reasons=tuple(dict.fromkeys(reasons)),
        warnings=sentences(notices, "warning"),
        assumptions=sentences(notices, "assumption"),
        not_checked=sentences(notices, "not checked"),
        checks=findings.checks,
        formats=formats,
        cases=cases,
        runs=runs,
        picture=None,
        trace=trace.steps,
        input=member.to_mapping(),
        input_hash=member.digest(),
        options={"formats": list(commission.formats), "calibrations": len(commission.calibrations)},
        overlays=tuple(overlay.to_mapping() for overlay in trace.parameters.overlays),
        calibrations=verified.calibrations,
        versions={"rcverify": product_version(), **solver},
        notices=notices,
    )
