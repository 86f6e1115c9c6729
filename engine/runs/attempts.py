"""One job, tried until a failure of the member has been shown or the attempts are spent."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

from rcverify.engine.errors import InputError
from rcverify.engine.results.analysis import Analysis, Convergence
from rcverify.engine.results.notices import assumption, warning
from rcverify.engine.runs.cache import as_stored
from rcverify.engine.solvers.job import Job, strategy_of

Solve = Callable[[Job], Analysis]
STEP_DIVISORS = (1, 2, 4)


@dataclass(frozen=True)
class Attempted:
    analysis: Analysis
    attempts: int
    repeatable: bool
    """False after a crash, whose cause (memory, a lost worker) may be gone next time. Such a result is not cached."""


def portable(job: Job) -> Job:
    """The job in a form that can be sent to another process: not every mapping can be pickled."""
    return replace(job, materials=replace(job.materials, steels=dict(job.materials.steels)))


def is_settled(analysis: Analysis) -> bool:
    return analysis.converged or analysis.fails_under_held_loads or analysis.in_service is not None


def crashed(job: Job, reason: str) -> Analysis:
    """Stands in for an analysis that gave no answer at all."""
    convergence = Convergence(
        elements=0,
        unknowns=0,
        element_size=0.0,
        symmetric=False,
        steps=0,
        iterations=0,
        cutbacks=0,
        tolerance=0.0,
        largest_residual=0.0,
        ending=reason,
    )
    solver, strategy = job.solver.label, strategy_of(job.member).label
    notice = warning("crash", "{reason}", reason=reason)
    return Analysis(None, None, (), convergence, solver, strategy, notices=(notice,))


def _solved(job: Job, solve: Solve) -> Analysis:
    analysis = as_stored(solve(job))
    if analysis.load_factor is not None and not math.isfinite(analysis.load_factor):
        raise ArithmeticError(f"the load factor is {analysis.load_factor}")
    return analysis


def attempt(job: Job, solve: Solve) -> Attempted:
    """Raises nothing but InputError, which no retry can mend."""
    unsettled: Analysis | None = None
    crash = ""
    for count, divisor in enumerate(STEP_DIVISORS, start=1):
        try:
            analysis = _solved(replace(job, step_scale=job.step_scale / divisor), solve)
        except InputError:
            raise
        except Exception as error:
            crash = f"The solver stopped with an internal error ({type(error).__name__}: {error})."
            continue
        if is_settled(analysis):
            if count > 1:
                wording = "Steps are 1/{divisor} of the usual size, because larger steps gave no result."
                notice = assumption("smaller-steps", wording, divisor=divisor)
                analysis = replace(analysis, notices=(*analysis.notices, notice))
            return Attempted(analysis, count, repeatable=not crash)
        unsettled = analysis
    analysis = unsettled or crashed(job, crash)
    wording = "No result in {count} attempts, with steps down to 1/{divisor} of the usual size."
    notice = warning("no-result", wording, count=count, divisor=divisor)
    return Attempted(replace(analysis, notices=(*analysis.notices, notice)), count, repeatable=not crash)
