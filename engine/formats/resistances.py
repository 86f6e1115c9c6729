"""What a run contributes to a format: its resistance, or the reason why it has none."""

from rcverify.engine.results.runs import Run
from rcverify.standards.provenance import Traced, assumed, from_analysis

SOLVER_NOISE = 0.01
"""Peaks of the built-in solvers that differ by less than this share cannot be told apart."""


def resistance_of(run: Run) -> Traced:
    assert run.resistance is not None
    return from_analysis(run.id, run.resistance.magnitude, run.resistance.unit)


def noise_of(run: Run) -> Traced:
    if run.analysis is None:
        return assumed("results of another program are taken as stated", 0.0)
    return assumed("the noise of the solver's peak loads", SOLVER_NOISE)


def why_unusable(run: Run) -> str:
    """Empty for a run with a resistance."""
    if run.status == "missing":
        return f'the run "{run.name}" is missing'
    if run.status == "fails under held loads":
        return f'the run "{run.name}" fails under the held loads alone'
    if run.status == "stopped":
        ending = f" ({run.analysis.convergence.ending.rstrip('.')})" if run.analysis else ""
        return f'the run "{run.name}" stopped before a failure was shown{ending}'
    return ""
