"""Fitting a surface: Bayesian regression on bells around clusters of tests, with each series as a random effect."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import block_diag

from rcverify.engine.calibration.quantities import UNUSUAL
from rcverify.engine.calibration.surface import MOST_CLUSTERS, Array, Axis, Cluster, Surface, basis, coordinates
from rcverify.engine.errors import Fault, InputError

Indices = NDArray[np.intp]

MOST_NEW_CLUSTERS, FEWEST_IN_A_CLUSTER = 64, 5
FEWEST_WITH_THE_UNUSUAL = 10
GUESSED_SERIES = 0.5
"""What a series counts whose name was guessed."""
_CONSTANT_DEVIATION = 0.5
_USUAL_SCATTER, _USUAL_TESTS = 0.15, 20
"""The scatter of a solver before any test, and the number of tests that this belief is worth."""
_STRAYS = 4
"""So many tests at each end of a quantity, and at most 1 % of all, do not extend its tested range."""
_ROUNDS = 3


@dataclass(frozen=True)
class Settings:
    """They are fixed, and not estimated, so that a few tests cannot drive them to an extreme."""

    mean_reach: float = 1.5
    bell_deviation: float = 0.04
    """Of each coefficient before any test."""
    between_series: float = 0.3
    """The share of the variance that all tests of a series have in common."""
    evidence_reach: float = 0.85
    scatter_reach: float = 0.65
    far_tests: float = 8.0
    tail_dof: float = 20.0


class Observed(NamedTuple):
    quantities: Mapping[str, float]
    theta: float
    series: str
    is_guessed: bool
    kind: str


def _rounded(values: Sequence[float] | Array, digits: int = 4) -> tuple[float, ...]:
    return tuple(float(f"{value:.{digits}g}") for value in values)


def _halves(points: Array, members: Indices) -> tuple[Indices, Indices] | None:
    offsets = points[members] - points[members].mean(axis=0)
    side = offsets @ np.linalg.eigh(offsets.T @ offsets)[1][:, -1] > 0
    return (members[side], members[~side]) if min(side.sum(), (~side).sum()) >= FEWEST_IN_A_CLUSTER else None


def _clustered(points: Array) -> list[Indices]:
    """The widest cluster is halved across its longest direction, again and again."""
    whole: list[Indices] = []
    open_ = [(0.0, np.arange(len(points)))]
    while open_ and len(whole) + len(open_) < MOST_NEW_CLUSTERS:
        open_.sort(key=lambda each: each[0])
        members = open_.pop()[1]
        if halves := _halves(points, members):
            open_ += [(float(points[half].var(axis=0).sum() * math.sqrt(len(half))), half) for half in halves]
        else:
            whole.append(members)
    return sorted((*whole, *(members for _, members in open_)), key=lambda members: tuple(points[members].mean(axis=0)))


def _with_ranges(axes: Sequence[Axis], tests: Sequence[Observed], prior: Surface | None) -> tuple[Axis, ...]:
    found, tail = [], min(0.01, _STRAYS / len(tests))
    for axis in axes:
        values = np.minimum([each.quantities[axis.name] for each in tests], axis.most)
        low, median, high = _rounded(np.quantile(values, (tail, 0.5, 1 - tail)).round(4), 3)
        if prior:
            low, median, high = min(low, axis.tested[0]), axis.tested[1], max(high, axis.tested[2])
        found.append(replace(axis, tested=(low, median, high)))
    return tuple(found)


def _unusual(tests: Sequence[Observed], prior: Surface | None) -> dict[str, float]:
    """The size of each that enough tests reach."""
    place = -min(FEWEST_WITH_THE_UNUSUAL, len(tests) // 2 + 1)
    own = {name: round(sorted(each.quantities.get(name, 0.0) for each in tests)[place], 2) for name in UNUSUAL}
    return {name: max(size, prior.unusual.get(name, 0.0) if prior else 0.0) for name, size in own.items()}


def _overall_scatter(logs: Array) -> float:
    own = float(logs.std(ddof=1))
    pooled = math.sqrt((len(logs) * own**2 + _USUAL_TESTS * _USUAL_SCATTER**2) / (len(logs) + _USUAL_TESTS))
    return round(max(own, pooled), 3)


def _before(count: int, settings: Settings, prior: Surface | None, share: float) -> tuple[Array, Array]:
    """The mean and the precision of the coefficients before these tests, with `count` new bells."""
    old = len(prior.clusters) if prior else 0
    blank = np.diag([_CONSTANT_DEVIATION**-2, *[settings.bell_deviation**-2] * (old + count)])
    if prior is None:
        return np.zeros(count + 1), blank
    inverse = np.linalg.inv(prior.root + 1e-9 * np.eye(old + 1))
    known = block_diag(inverse.T @ inverse, blank[old + 1 :, old + 1 :])
    precision = share * known + (1 - share) * blank
    return np.linalg.solve(precision, share * known @ np.r_[prior.coefficients, np.zeros(count)]), precision


def _regression(
    terms: Array, logs: Array, in_series: Array, variances: Array, between: float, before: tuple[Array, Array]
) -> tuple[Array, Array]:
    """The coefficients and their covariance, with the effects of the series integrated out."""
    weights = 1 / ((1 - between) * variances)
    of_series = 1 / (in_series.T @ weights + 1 / (between * variances.mean()))
    sums = in_series.T @ (terms * weights[:, None])
    precision = before[1] + terms.T @ (terms * weights[:, None]) - sums.T @ (sums * of_series[:, None])
    pull = before[1] @ before[0] + terms.T @ (weights * logs) - sums.T @ (of_series * (in_series.T @ (weights * logs)))
    covariance = np.linalg.inv(precision)
    return covariance @ pull, (covariance + covariance.T) / 2


def fit_surface(
    axes: Sequence[Axis],
    tests: Sequence[Observed],
    prior: Surface | None = None,
    prior_share: float = 1.0,
    settings: Settings | None = None,
) -> Surface:
    """A `prior` keeps its axes and its clusters, and counts with `prior_share` of its tests. Raises InputError."""
    settings = settings or Settings()
    axes = _with_ranges(prior.axes if prior else axes, tests, prior)
    points, logs = coordinates(axes, [each.quantities for each in tests]), np.log([each.theta for each in tests])
    low, _, high = np.array([axis.coordinate(axis.tested) for axis in axes]).T
    points = points.clip(low, high)
    names = np.array([each.series for each in tests])
    in_series = (names[:, None] == np.unique(names)).astype(float)
    credits = in_series @ (1 / in_series.sum(axis=0)) * [GUESSED_SERIES if each.is_guessed else 1.0 for each in tests]
    groups = _clustered(points)
    # The centres are rounded, so that even a cluster of one test does not give it away.
    new = [
        Cluster(
            tuple(points[each].mean(axis=0).round(1).tolist()), len(each), round(float(credits[each].sum()), 3), 0.0
        )
        for each in groups
    ]
    old = [
        replace(each, tests=prior_share * each.tests, series=prior_share * each.series)
        for each in (prior.clusters if prior else ())
    ]
    if len(old) + len(new) > MOST_CLUSTERS:
        raise InputError([Fault("--prior", "has been updated too often", "Calibrate on all the new tests at once.")])
    reach, count = prior.mean_reach if prior else settings.mean_reach, sum(each.tests for each in (*old, *new))
    terms = basis(points, np.array([each.centre for each in (*old, *new)]), reach)
    before = _before(len(new), settings, prior, prior_share)
    far = prior.far_scatter if prior else _overall_scatter(logs)
    variances = np.full(len(tests), far**2)
    for _ in range(_ROUNDS):
        coefficients, covariance = _regression(terms, logs, in_series, variances, settings.between_series, before)
        # The fit has come closer to its own tests than it will to others, by about its own variance.
        squares = (logs - terms @ coefficients) ** 2 + ((terms @ covariance) * terms).sum(axis=1)
        own = _rounded([squares[each].mean() for each in groups], 3)
        surface = Surface(
            kinds=tuple(sorted({*(each.kind for each in tests), *(prior.kinds if prior else ())})),
            axes=axes,
            unusual=_unusual(tests, prior),
            clusters=(*old, *(replace(each, variance=value) for each, value in zip(new, own, strict=True))),
            mean_reach=reach,
            coefficients=_rounded(coefficients),
            covariance_root=tuple(
                (np.linalg.cholesky(covariance)[np.tril_indices_from(covariance)].round(6) + 0.0).tolist()
            ),
            evidence_reach=prior.evidence_reach if prior else settings.evidence_reach,
            scatter_reach=prior.scatter_reach if prior else settings.scatter_reach,
            far_scatter=far,
            far_tests=settings.far_tests,
            dof=round(1 / (1 / settings.tail_dof + 1 / (count + settings.far_tests)), 2),
        )
        variances = surface.scatter_at(points) ** 2
    return surface
