"""The audit of someone else's report, from a member file with [claims]."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING

from rcverify.engine.errors import Fault, InputError
from rcverify.engine.formats.target import target_beta
from rcverify.engine.member import Formula, Member
from rcverify.engine.member.kinds import VerifiedMember
from rcverify.engine.results.check_result import CheckResult
from rcverify.engine.results.measure import jsonable
from rcverify.engine.results.routes import NON_LINEAR
from rcverify.engine.routes.choice import route_asked
from rcverify.engine.verification.checking import check
from rcverify.engine.verification.inputs import trace_for
from rcverify.report.auditing import usual_faults as usual
from rcverify.report.auditing.findings import (
    Audit,
    Finding,
    clause_at,
    format_at,
    is_unsafe,
    is_unsafe_route,
    magnitude,
)
from rcverify.report.auditing.stated import Claim, known_word, read_claim
from rcverify.report.lookup import are_stated, check_of, first_format, governing_check, is_by_format
from rcverify.validation.named import calibrations_named_by

if TYPE_CHECKING:
    from os import PathLike

    from rcverify.engine.runs import Progress, Runner

_FACTOR_OF = {usual.GAMMA_FM_LEFT_OUT: "gamma_FM", usual.MODEL_LEFT_OUT: "gamma_Rd"}
_OF_THE_VERDICT = ("verdict", "utilisation", "design_resistance")


def _holds(claim: Claim, result: CheckResult) -> bool:
    said, true = magnitude(claim.stated), magnitude(claim.derived)
    if said is None or true is None:
        return bool(claim.stated == claim.derived)
    if claim.name == "utilisation" and said <= 1 < true:
        return False  # No rounding turns a failure into a pass.
    found = format_at(result, claim.key)
    if claim.name in ("design_resistance", "utilisation") and usual.is_of_a_format(claim, result) and found.factors:
        reckoning = usual.Reckoning.of(found, usual.approach_at(claim.key))
        values = reckoning.values(claim.name)
        if abs(values[0] - true) <= 1e-9 * true:  # Otherwise a check of the code gives the value.
            spare = sum(
                0.005 / factor for factor in (reckoning.gamma_R, reckoning.gamma_Rd) if factor != round(factor, 2)
            )
            safe_side = true * (1 - spare if claim.name == "design_resistance" else 1 + spare)
            return usual.fits(claim, [*values, safe_side])
    return usual.fits(claim, [true]) if claim.name != "beta" else claim.allows(true, true)


def _remarks(claim: Claim, result: CheckResult) -> Iterator[str]:
    route = result.routes.get(claim.key.split(".")[1] if claim.key.startswith("routes.") else "")
    if route and not route.applies:
        yield f"That route does not apply. {route.reason}"
    if claim.key in _OF_THE_VERDICT and not is_by_format(result):
        yield f'This is by the route "{result.route}". For that of a safety format, claim route = "{NON_LINEAR}".'
    if usual.is_of_a_format(claim, result):
        yield from _remarks_on_a_format(claim, result)
    governing = governing_check(result)
    if claim.key in _OF_THE_VERDICT and governing is not check_of(result, first_format(result)):
        yield f'The check "{governing.title}" governs.'


def _remarks_on_a_format(claim: Claim, result: CheckResult) -> Iterator[str]:
    found, said = format_at(result, claim.key), magnitude(claim.stated)
    if found.reason:
        yield f"{found.format} gives no design resistance: {found.reason.rstrip('.')}."
    elif claim.name == "design_resistance" and said and found.resistance and said > found.resistance.value:
        yield "It exceeds even the resistance before any factor."
    elif claim.name == "gamma_FM":
        yield f"Here {next(factor.reason for factor in found.factors if factor.symbol == claim.name)}."


def _finding(claim: Claim, result: CheckResult, explainer: usual.Explainer, sound: Sequence[Claim]) -> Finding:
    explanations = explainer.explanations(claim)
    right = {each.name for each in sound if format_at(result, each.key) is format_at(result, claim.key)}
    # A factor that the report states rightly is the less likely one to be missing.
    explanations = [faults for faults in explanations if not right & set(map(_FACTOR_OF.get, faults))] or explanations
    named = ", or ".join(" and ".join(faults) for faults in explanations)
    note = " ".join([*([f"Likely cause: {named}."] if named else []), *_remarks(claim, result)])
    faults = tuple(dict.fromkeys(fault for faults in explanations for fault in faults))
    unsafe = is_unsafe(
        "achieved_beta" if claim.key.endswith("details.beta") else claim.name, claim.stated, claim.derived
    )
    if claim.key == "route":
        unsafe = is_unsafe_route(claim.stated, result)
    return Finding(claim.key, claim.stated, claim.derived, clause_at(result, claim.key), unsafe, note, faults)


def _faults_of_the_input(member: VerifiedMember, result: CheckResult) -> Iterator[Finding]:
    """The file repeats the report's premises, so its arithmetic can be right and the report wrong."""
    settings = member.verification
    target = target_beta(trace_for(member), settings.model_copy(update={"beta": None}))
    if settings.beta is not None and settings.beta < target - 0.05 and settings.structure == "new":
        note = f"The {usual.WRONG_BETA}: {settings.consequence_class} asks for {target:.2f}."
        yield Finding("beta", settings.beta, float(target), target.source.note, True, note, (usual.WRONG_BETA,))
    if "route" in member.claims and (route := result.routes.get(result.route or "")) and not route.applies:
        yield Finding(f"routes.{result.route}.applies", True, False, "", True, route.reason)
    for found in result.formats.values():
        if are_stated(result.runs) and found.V_m == 0:
            stated = next(jsonable(run.resistance) for run in result.runs if run.name == "characteristic")
            note = f"It is no lower than the mean run. Likely cause: {usual.MEAN_FOR_CHARACTERISTIC}."
            clause = clause_at(result, f"formats.{found.format}.V_m")
            yield Finding("results.characteristic", stated, None, clause, True, note, (usual.MEAN_FOR_CHARACTERISTIC,))
            break


def _warnings(result: CheckResult) -> Iterator[str]:
    for name, found in result.formats.items():
        if found.gamma_Rd == 1 and name != "grf":
            yield f"gamma_Rd = 1 leaves {usual.MODEL_LEFT_OUT}: fit to compare formats, not to verify a member."
        elif name == "pfm" and found.gamma_Rd:
            yield f"pfm has {usual.MODEL_TWICE}, in gamma_Rd and in a part of gamma_C and gamma_S. This is safe."
    for step in result.trace:
        if step.extrapolated:
            yield f"Step {step.number} uses a {usual.OUT_OF_RANGE}: {step.extrapolated}."
    if any(run.analysis for run in result.runs):
        yield "The derived values rest on rcverify's own analyses. To audit another program's, use kind = \"external\"."
    yield from result.warnings


def _read_claims(member: Member, result: CheckResult) -> list[Claim]:
    claims, faults = [], list[Fault]()
    for key, text in member.claims.items():
        try:
            claims.append(read_claim(result, key, text))
        except InputError as error:
            faults += error.faults
    if faults:
        raise InputError(faults)
    return claims


def _route_of_the_report(member: VerifiedMember) -> str:
    """A report need not have taken the best route. One that states the factors of a format took the non-linear one."""
    claimed = known_word("route", member.claims["route"]) if "route" in member.claims else None
    given = getattr(member.verification, "route", None) or claimed
    return route_asked(member, given, names_a_format=any(map(usual.names_a_format, member.claims)))


def _checker(
    member: VerifiedMember, folder: str | PathLike[str] | None, runner: Runner | None, progress: Progress | None
) -> Callable[[Member], CheckResult]:
    claimed = [key.split(".")[1] for key in member.claims if key.startswith("formats.")]
    formats = list(dict.fromkeys([*member.verification.format, *claimed]))
    calibrations, route = calibrations_named_by(member, folder), _route_of_the_report(member)
    return partial(check, formats=formats, calibrations=calibrations, runner=runner, progress=progress, route=route)


def audit_claims(
    member: Member,
    file: str | None,
    folder: str | PathLike[str] | None,
    runner: Runner | None,
    progress: Progress | None,
) -> Audit:
    if isinstance(member, Formula):
        raise InputError([Fault("kind", "a formula has no verification to audit", "Use `rcverify reliability`.")])
    if not member.claims:
        raise InputError(
            [Fault("claims", "there is nothing to audit", "Add a table [claims], or give a saved report.")]
        )
    verified = _checker(member, folder, runner, progress)
    result = verified(member)
    claims, explainer = _read_claims(member, result), usual.Explainer(member, result, verified)
    sound = [claim for claim in claims if _holds(claim, result)]
    findings = [_finding(claim, result, explainer, sound) for claim in claims if claim not in sound]
    findings = [*_faults_of_the_input(member, result), *findings]
    return Audit(
        name=member.name,
        file=file,
        subject="claims",
        outcome="faulty" if findings else "sound",
        findings=tuple(findings),
        verdict=result.verdict,
        examined=tuple(f"{claim.key} = {member.claims[claim.key]} holds" for claim in sound),
        warnings=tuple(dict.fromkeys(_warnings(result))),
        todays_verdict=result.verdict,
        route=result.route,
        routes=result.routes,
    )
