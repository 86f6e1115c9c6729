"""The reliability index of a member, or of a limit state given as a formula."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from rcverify.engine.errors import Fault, InputError
from rcverify.engine.kinds.table import kind_of
from rcverify.engine.member import Member
from rcverify.engine.probability.limit_state import NoResultError, probability_of
from rcverify.engine.probability.methods import METHODS, Problem
from rcverify.engine.results.notices import once, sentences
from rcverify.engine.results.reliability import Reliability
from rcverify.engine.verification.inputs import (
    MemberOrPath,
    blamed_on,
    commission_for,
    member_and_file,
    runner_for,
    source_from,
)

if TYPE_CHECKING:
    from rcverify.engine.calibration.value import Calibration
    from rcverify.engine.runs import Progress, Runner


def assess_reliability(
    member: MemberOrPath,
    *,
    method: str | None = None,
    samples: int | None = None,
    seed: int | None = None,
    calibrations: Sequence[Calibration] = (),
    runner: Runner | None = None,
    progress: Progress | None = None,
    file: str | None = None,
) -> Reliability:
    """The reliability index by one of `METHODS`. Raises InputError for bad input.

    By default the method is FORM for a formula, RSM-FORM for a member and LHS-fit for external results.
    """
    member, file = member_and_file(member, file)
    with blamed_on(file):
        return replace(_assess(member, method, samples, seed, calibrations, runner, progress), file=file)


def _assess(
    member: Member,
    name: str | None,
    samples: int | None,
    seed: int | None,
    calibrations: Sequence[Calibration],
    runner: Runner | None,
    progress: Progress | None,
) -> Reliability:
    kind = kind_of(member, "assess")
    name = name or kind.method
    if name == "lhs-fit" and samples is None:
        samples = member.verification.samples
    seed = member.verification.seed if seed is None else seed
    _check_options(name, samples, seed)
    problem: Problem
    if kind.limit_state:
        problem = kind.limit_state(member)
    else:
        from rcverify.engine.routes.reliability.member_problem import MemberProblem

        commission = replace(commission_for(member, None, "assess", "smvm"), calibrations=tuple(calibrations))
        problem = MemberProblem(commission, source_from(runner_for(commission, runner), progress))
    result = Reliability(member.name, None, member.kind, name, seed, converged=False)
    try:
        estimate = METHODS[name].estimate(problem, samples, seed)
    except NoResultError as error:
        result = replace(result, reason=str(error))
    else:
        variables, plane = problem.variables, estimate.plane
        result = replace(
            result,
            converged=True,
            beta=estimate.beta + 0.0,
            pf=probability_of(estimate.beta),
            beta_interval=estimate.beta_interval,
            alpha=variables.joint.sensitivities(plane.alpha) if plane else None,
            design_point=variables.shown(variables.joint.point(plane.point)) if plane else None,
            components=estimate.components,
            bounds=estimate.bounds,
            details=estimate.details,
            notices=estimate.notices,
        )
    account = problem.account()
    notices = once((*account.notices, *result.notices))
    return replace(
        result,
        variables=problem.variables.described(),
        correlations=problem.variables.correlations,
        details={**account.details, **result.details},
        assumptions=sentences(notices, "assumption"),
        warnings=sentences(notices, "warning"),
        notices=notices,
    )


def _check_options(name: str, samples: int | None, seed: int) -> None:
    if name not in METHODS:
        raise InputError([Fault("method", f"there is no method {name!r}", f"Choose from {', '.join(METHODS)}.")])
    limits = METHODS[name].samples
    if samples is not None and limits is None:
        raise InputError([Fault("samples", f"{name} takes no samples", "Leave them out, or choose a sampling method.")])
    if samples is not None and limits and not limits[0] <= samples <= limits[1]:
        raise InputError([Fault("samples", f"{name} takes {limits[0]} to {limits[1]} samples, not {samples}")])
    if not 0 <= seed < 2**32:
        raise InputError([Fault("seed", f"{seed} is not between 0 and {2**32 - 1}")])
