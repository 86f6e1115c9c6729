"""A limit state in standard normal space, and what is found out about it."""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cache
from typing import Any

import numpy as np
from scipy import special

from rcverify.engine.probability.distributions import Array
from rcverify.engine.results.notices import Noticed, Notices

Margin = Callable[[Array], Array]
"""g at each row of points u. Failure is g <= 0."""

LARGEST_BETA = 37.0
"""Beyond this a probability is zero in double precision."""

_STEP = 1e-4
_OPENTURNS = threading.RLock()


class NoResultError(Exception):
    """No reliability index can be trusted. The message says why."""


@dataclass(frozen=True)
class System:
    """Fails when any of its components does or, if parallel, when all of them do."""

    size: int
    components: Mapping[str, Margin]
    parallel: bool = False

    def margin(self, u: Array) -> Array:
        margins = np.array([component(u) for component in self.components.values()])
        return np.asarray(margins.max(axis=0) if self.parallel else margins.min(axis=0))


@dataclass(frozen=True, eq=False)
class Plane:
    """The linear limit state beta + alpha . u. So alpha is positive for a resistance, as in EN 1990."""

    beta: float
    alpha: Array

    @property
    def point(self) -> Array:
        return -self.beta * self.alpha

    @property
    def opposite(self) -> Plane:
        return Plane(-self.beta, -self.alpha)


@dataclass(frozen=True)
class Estimate(Noticed):
    """What a method finds."""

    beta: float
    plane: Plane | None
    """At the most likely point of failure."""
    components: Mapping[str, float | None] = field(default_factory=dict)
    """The index of each component; None for one that cannot fail."""
    bounds: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    beta_interval: tuple[float, float] | None = None
    details: Mapping[str, Any] = field(default_factory=dict)
    notices: Notices = ()


def probability_of(beta: float) -> float:
    return float(special.ndtr(-beta))


def index_of(probability: float) -> float:
    return float(-special.ndtri(probability))


def gradient(margin: Margin, u: Array) -> Array:
    steps = _STEP * np.eye(len(u))
    ahead, behind = margin(np.vstack([u + steps, u - steps])).reshape(2, -1)
    with np.errstate(all="ignore"):
        return np.asarray((ahead - behind) / (2 * _STEP))


@cache
def probes(size: int) -> Array:
    """Points along the axes and along fixed random rays: an array of radii by rays by coordinates."""
    scattered = np.random.default_rng(0).standard_normal((100 + 10 * size if size > 1 else 0, size))
    rays = np.vstack([np.eye(size), -np.eye(size), scattered / np.linalg.norm(scattered, axis=1, keepdims=True)])
    radii = np.concatenate([np.arange(0.25, 8, 0.25), np.arange(8, LARGEST_BETA + 1)])
    return np.asarray(radii[:, None, None] * rays)


@contextmanager
def openturns(seed: int = 0) -> Iterator[Any]:
    """OpenTURNS, quiet and seeded. Its generator and its log are global, so one thread has it at a time."""
    import openturns as ot

    with _OPENTURNS:
        flags, state = ot.Log.Flags(), ot.RandomGenerator.GetState()
        ot.Log.Show(ot.Log.NONE)
        ot.RandomGenerator.SetSeed(seed % 2**32)
        try:
            yield ot
        finally:
            ot.Log.Show(flags)
            ot.RandomGenerator.SetState(state)


def as_function(ot: Any, margin: Margin, size: int) -> Any:
    return ot.PythonFunction(
        size,
        1,
        func_sample=lambda u: margin(np.asarray(u))[:, None],
        gradient=lambda u: gradient(margin, np.asarray(u))[:, None],
    )


def failure_event(ot: Any, margin: Margin, size: int) -> Any:
    vector = ot.CompositeRandomVector(as_function(ot, margin, size), ot.RandomVector(ot.Normal(size)))
    return ot.ThresholdEvent(vector, ot.LessOrEqual(), 0.0)
