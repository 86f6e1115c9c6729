"""Monte Carlo, importance and subset sampling, through OpenTURNS."""

from __future__ import annotations

import math
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np
from scipy import stats

from rcverify.engine.probability.approximation import component_points, form
from rcverify.engine.probability.design_points import CannotFailError, crossings
from rcverify.engine.probability.distributions import Array
from rcverify.engine.probability.limit_state import (
    Estimate,
    NoResultError,
    System,
    failure_event,
    index_of,
    openturns,
    probability_of,
    probes,
)
from rcverify.engine.results.notices import warning

_BLOCK = 100_000
_TARGET_COV = 0.02
_WORST_COV = 0.35
"""Of the estimated probability: fewer than about eight failures in plain Monte Carlo."""
_MOST_MONTE_CARLO = 20_000_000
_MOST_IMPORTANCE = 2_000_000
_SUBSET_LEVEL = 20_000
_SMALLEST_PROBABILITY = 1e-20


class _Sampled:
    """A system's margin in which an undefined value counts as a failure."""

    def __init__(self, system: System) -> None:
        self.system = system
        self.count = self.undefined = self.failures = 0

    def __call__(self, u: Array) -> Array:
        margins = self.system.margin(u)
        self.count += len(u)
        self.undefined += int(np.isnan(margins).sum())
        margins = np.nan_to_num(margins, nan=-1e300, posinf=1e300, neginf=-1e300)
        self.failures += int((margins <= 0).sum())
        return margins


def _first_order(system: System) -> Estimate | None:
    """FORM gives the design point beside a sampled probability, where it can."""
    with suppress(NoResultError):
        return form(system)
    return None


def _estimate(sampled: _Sampled, probability: float, cov: float, first: Estimate | None) -> Estimate:
    if sampled.undefined > 0.1 * sampled.failures:
        raise NoResultError(f"the limit state is undefined at {sampled.undefined} of {sampled.count} points")
    if not sampled.failures:
        points = probes(sampled.system.size).reshape(-1, sampled.system.size)
        if first is None and not (sampled.system.margin(points) < 0).any():
            raise CannotFailError
        raise NoResultError(f"none of {sampled.count} points failed; take more, or use importance sampling")
    if not 0 < probability < 1:
        raise NoResultError(f"every one of {sampled.count} points failed" if probability else "the sampling broke down")
    error = cov * probability / min(probability, 1 - probability)
    if not 0 < error <= _WORST_COV:
        raise NoResultError(f"{sampled.count} points leave the probability uncertain by {error:.0%}; take more")
    margin = float(stats.norm.ppf(0.975)) * cov * probability
    wording = "The limit state is undefined at {count} points, which count as failures."
    return Estimate(
        beta=index_of(probability),
        plane=first.plane if first else None,
        components=first.components if first else {},
        bounds=first.bounds if first else {},
        beta_interval=(index_of(probability + margin), index_of(probability - margin)),
        details={"samples": sampled.count, "cov_of_pf": cov, "undefined": sampled.undefined},
        notices=(warning("undefined-points", wording, count=sampled.undefined),) if sampled.undefined else (),
    )


def _simulate(ot: Any, sampled: _Sampled, experiment: Any, samples: int | None, most: int) -> tuple[float, float]:
    """Exactly `samples` points, rounded up to whole blocks; or as many as the target precision needs."""
    blocks = math.ceil((samples or most) / _BLOCK)
    algorithm = ot.ProbabilitySimulationAlgorithm(failure_event(ot, sampled, sampled.system.size), experiment)
    algorithm.setBlockSize(math.ceil((samples or most) / blocks))
    algorithm.setMaximumOuterSampling(blocks)
    algorithm.setMaximumCoefficientOfVariation(-1 if samples else _TARGET_COV)
    algorithm.setConvergenceStrategy(ot.Null())
    algorithm.run()
    result = algorithm.getResult()
    return result.getProbabilityEstimate(), result.getCoefficientOfVariation()


def monte_carlo(system: System, samples: int | None, seed: int) -> Estimate:
    sampled, first = _Sampled(system), _first_order(system)
    hopeless = first is not None and probability_of(first.beta) * _MOST_MONTE_CARLO < 0.1
    with openturns(seed) as ot:
        most = 10 * _BLOCK if hopeless else _MOST_MONTE_CARLO
        probability, cov = _simulate(ot, sampled, ot.MonteCarloExperiment(), samples, most)
    return _estimate(sampled, probability, cov, first)


def _centres(system: System, first: Estimate | None) -> list[Array]:
    """Every design point, so that no mode is missed; or, where the search fails, the nearest failures known."""
    origin = np.zeros(system.size)
    if system.margin(origin[None, :])[0] <= 0:
        return [origin]
    if first is None:
        return crossings(system.margin, system.size, 1.0) or [origin]
    if system.parallel and first.plane:
        return [first.plane.point]
    return [plane.point for planes in component_points(system).values() for plane in planes]


def importance_sampling(system: System, samples: int | None, seed: int) -> Estimate:
    first, sampled = _first_order(system), _Sampled(system)
    centres = _centres(system, first)
    weights = np.array([probability_of(float(np.linalg.norm(centre))) for centre in centres])
    with openturns(seed) as ot:
        # A wide normal among them bounds the weights of failures that lie far from any design point.
        atoms = [*(ot.Normal(centre, [1.0] * system.size) for centre in centres)]
        atoms.append(ot.Normal([0.0] * system.size, [2.0] * system.size))
        density = ot.Mixture(atoms, [*np.maximum(weights / weights.sum(), 0.01), 0.1])
        probability, cov = _simulate(ot, sampled, ot.ImportanceSamplingExperiment(density), samples, _MOST_IMPORTANCE)
    return _estimate(sampled, probability, cov, first)


def subset_sampling(system: System, samples: int | None, seed: int) -> Estimate:
    """`samples` is the number of points at each level."""
    sampled, first = _Sampled(system), _first_order(system)
    block = 10 * math.ceil(min(max(samples or _SUBSET_LEVEL, 100), 10 * _BLOCK) / 100)

    # Named, because OpenTURNS keeps no reference to a callback and crashes once it is collected.
    def is_endless() -> bool:
        return sampled.count > 300 * block

    with openturns(seed) as ot:
        algorithm = ot.SubsetSampling(failure_event(ot, sampled, system.size))
        algorithm.setConditionalProbability(0.1)
        algorithm.setBlockSize(block)
        algorithm.setMaximumOuterSampling(10)
        algorithm.setMinimumProbability(_SMALLEST_PROBABILITY)
        algorithm.setStopCallback(is_endless)
        try:
            algorithm.run()
            result = algorithm.getResult()
            reached = algorithm.getThresholdPerStep()[-1] <= 0
            probability, cov = (
                (result.getProbabilityEstimate(), result.getCoefficientOfVariation()) if reached else (0, 0)
            )
        except Exception:  # OpenTURNS raises several unrelated types when the levels never reach failure.
            probability = cov = 0
    estimate = _estimate(sampled, probability, cov, first)
    return replace(estimate, details={**estimate.details, "levels": algorithm.getStepsNumber()})
