"""`check`: from a member to a verdict."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from rcverify.engine.formats.overlaid import overlay_notices
from rcverify.engine.formats.study import Source
from rcverify.engine.formats.target import assessment_notices
from rcverify.engine.results.cases import Case
from rcverify.engine.results.check_result import CheckResult
from rcverify.engine.results.notices import Notice, notices_of, once, sentences, warning
from rcverify.engine.results.runs import Picture
from rcverify.engine.routes.choice import chosen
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
from rcverify.engine.verification.verdict import judged, merged, refused
from rcverify.standards.codes import CODES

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
    route: str | None = None,
) -> CheckResult:
    """Verify a member, or the member file at a path. Raises InputError if it cannot be used.

    `route` and `formats` replace those of the file. Without a route the best one gives the verdict, unless a format
    or a calibration is named: then the first format does. `picture` costs up to two more analyses, and keeps the
    governing peak and the stress field. `file` names a member that was not read from a path.
    """
    member, file = member_and_file(member, file)
    with blamed_on(file):
        commission = commission_for(member, file, "check", formats, overlays, route=route, calibrations=calibrations)
        runner = runner_for(commission, runner)
        return verify(commission, source_from(runner, progress), runner if picture else None)


def verify(commission: Commission, source: Source, painter: Runner | None = None) -> CheckResult:
    """`source` gives the analyses of a member that needs a solver. With `painter`, the result has a picture."""
    assert commission.kind.procedure
    verified = commission.kind.procedure(commission, source)
    result = _result(commission, verified)
    if not painter:
        return result
    shown = verified.representative, verified.stress_field[1] if verified.stress_field else None
    analyses = iter(painter.run([replace(order.job(), keep_field=True) for order in shown if order]))
    picture, field_picture = (
        Picture(order.id, field) if order and (field := next(analyses).field) else None for order in shown
    )
    return replace(result, picture=picture, field_picture=field_picture)


def _suspect_units(utilisation: float | None, case: Case) -> Iterator[Notice]:
    """The member's own weight would hide loads that are a hundred or a thousand times too small."""
    stated = sum(load.value.value for load in case.combination.loads if load.source != "self_weight")
    whole = sum(load.value.value for load in case.combination.loads)
    if stated and utilisation is not None and (share := utilisation * stated / whole) < NEXT_TO_UNLOADED:
        wording = "The stated loads use only {share:.2%} of the member. Check their units and decimal marks."
        yield warning("next-to-unloaded", wording, share=share)


def _result(commission: Commission, verified: Verified) -> CheckResult:
    member, trace = commission.member, commission.trace
    cases, formats, findings, runs = verified.cases, verified.formats, verified.findings, verified.runs
    by_id = {case.id: case for case in cases}
    of_routes = {name: judged(trace, by_id, found) for name, found in verified.routes.items()}
    routes = {name: each.result for name, each in of_routes.items()}
    route = chosen(commission.route, routes) if routes else None
    if route and routes[route].applies:
        (found, reasons), findings = of_routes[route], merged(verified.routes[route], verified.routes, findings)
    else:
        if route:
            refusal = refused(route, verified.routes[route], by_id[next(iter(formats.values())).case])
            findings = merged(refusal, verified.routes, findings)
        found, reasons = judged(trace, by_id, findings)
    assert found.verdict
    governing_case = by_id[found.governing_case or ""]
    decisive = next(check for check in findings.checks if check.name == found.governing_check)
    overlaid = overlay_notices(trace, CODES[member.verification.code], formats.values(), runs)
    adjusted = assessment_notices(trace, member.verification)
    doubts = _suspect_units(found.utilisation, governing_case)
    notices = once((*member.notices(), *findings.notices, *doubts, *overlaid, *adjusted, *notices_of(trace)))
    analysis = next((run.analysis for run in runs if run.analysis), None)
    solver = {"solver": analysis.solver, "strategy": analysis.strategy} if analysis else {}
    return CheckResult(
        name=member.name,
        file=commission.file,
        kind=member.kind,
        code=member.verification.code,
        verdict=found.verdict,
        utilisation=found.utilisation,
        design_action=found.design_action,
        design_resistance=found.design_resistance,
        governing_check=found.governing_check,
        governing_case=governing_case.id,
        governing_combination=decisive.details.get("combination", governing_case.title),
        failure_mode=found.failure_mode,
        beta=float(verified.beta),
        reasons=reasons,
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
        options={
            "formats": list(commission.formats),
            "calibrations": len(commission.calibrations),
            "route": commission.route,
            **({} if commission.is_by_ranges else {"model_factor": "surface"}),
        },
        overlays=tuple(overlay.to_mapping() for overlay in trace.parameters.overlays),
        calibrations=verified.calibrations,
        versions={"rcverify": product_version(), **solver},
        notices=notices,
        route=route,
        routes=routes,
        stress_field=verified.stress_field[0] if verified.stress_field else None,
    )
