"""Judging a surface on series that it has not seen."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.special import stdtr

from rcverify.engine.calibration.surface import Array, Surface
from rcverify.engine.calibration.value import HeldOut
from rcverify.standards.basics import evidence as rules
from rcverify.validation.statistics.holdout import CHARACTERISTIC, DESIGN
from rcverify.validation.statistics.surface_fit import Observed

MOST_FOLDS = 20


class Foreseen(NamedTuple):
    """One test, and what `check` would have expected of it."""

    theta: float
    mean_ln: float
    probability: float
    """Of a lower theta."""
    design_fractile: float
    weight: float


@dataclass(frozen=True)
class Figures:
    """Of some tests, each under a surface that has not seen its series."""

    mean: float
    cov: float
    """These two are of the solver's own theta."""
    corrected_mean: float
    corrected_cov: float
    """These two are of theta over its predicted median."""
    held_out: HeldOut
    design_fractile: float
    """The median over the tests."""
    weight: float
    """The mean of the evidence weight."""


def foreseen(surface: Surface, tests: Sequence[Observed]) -> list[Foreseen]:
    """By the rules of `check`, before the factor fades into the general value, which can only add safety."""
    local, thetas = surface.at([each.quantities for each in tests]), np.array([each.theta for each in tests])
    weight = rules.evidence_weight.plain(local.tests, local.series, list(local.beyond.values()))
    mean = rules.supported_mean.plain(local.mean, weight)
    deviation = rules.predictive_deviation.plain(local.scatter, local.fit_error, weight)
    probability = stdtr(surface.dof, (np.log(thetas) - mean) / deviation)
    design = np.exp(mean - 0.8 * 3.8 * rules.tailed_scatter.plain(0.8, 3.8, deviation, surface.dof))
    return [Foreseen(*row) for row in np.column_stack([thetas, mean, probability, design, weight]).tolist()]


def _folds(tests: Sequence[Observed]) -> dict[str, int]:
    """Whole series, the largest first, each into the fold that has the fewest tests so far."""
    sizes, found = [0] * MOST_FOLDS, {}
    for series, count in sorted(Counter(each.series for each in tests).items(), key=lambda item: (-item[1], item[0])):
        found[series] = sizes.index(min(sizes))
        sizes[found[series]] += count
    return found


def leave_series_out(
    tests: Sequence[Observed], fit: Callable[[Sequence[Observed]], Surface | None]
) -> list[Foreseen | None]:
    """`fit` does the whole fit again for each fold, and gives None where too few tests are left."""
    folds = _folds(tests)
    found: dict[int, Foreseen] = {}
    for fold in sorted(set(folds.values())):
        unseen = [index for index, each in enumerate(tests) if folds[each.series] == fold]
        if surface := fit([each for each in tests if folds[each.series] != fold]):
            found |= zip(unseen, foreseen(surface, [tests[index] for index in unseen]), strict=True)
    return [found.get(index) for index in range(len(tests))]


def _moments(logs: Array) -> tuple[float, float]:
    return math.exp(logs.mean() + logs.var() / 2), math.sqrt(math.expm1(logs.var()))


def figures_of(tests: Sequence[Foreseen]) -> Figures:
    theta, mean_ln, probability, design, weight = np.array(tests).T
    own, corrected = _moments(np.log(theta)), _moments(np.log(theta) - mean_ln)
    counts = HeldOut(len(tests), int((probability < CHARACTERISTIC).sum()), int((probability < DESIGN).sum()))
    return Figures(*own, *corrected, counts, float(np.median(design)), float(weight.mean()))
