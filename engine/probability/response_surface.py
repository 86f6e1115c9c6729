"""RSM-FORM: quadratic surfaces without mixed terms, moved to their design points until those settle.

The scheme is Bucher and Bourgund's, as Afzal et al. 2016, 2.3.2 describe it. Here each failure mode has a surface
of its own, and a surface is fitted to all runs near its centre, which averages out a solver's noise.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from rcverify.engine.probability.design_points import CannotFailError, design_points
from rcverify.engine.probability.distributions import Array
from rcverify.engine.probability.limit_state import Margin, NoResultError, Plane, gradient

Responses = Callable[[Array], tuple[Array, Sequence[str]]]
"""The response and the failure mode at each row of points. A run that fails gives NaN."""

MOST_FAILED = 0.1
"""The share of failed runs above which nothing is concluded."""
_ITERATIONS = 12
_LONGEST_MOVE = 5.0
_FEWEST_PAIRS = 8
_NEGLIGIBLE = 1.5
"""A mode whose beta is this far above the lowest needs no more runs."""


@dataclass(frozen=True)
class Scheme:
    first_arm: float
    """The distance of the runs from their centre, in standard deviations. It halves at each iteration."""
    last_arm: float
    tolerance: float
    """On beta."""
    damping: float
    """Of the curvatures, so that noise is not mistaken for them."""
    largest_noise: float
    furthest: float
    """No run is centred further from the medians than this."""


EXACT = Scheme(first_arm=3.0, last_arm=0.05, tolerance=0.002, damping=0.0, largest_noise=0.0, furthest=37.0)
NOISY = Scheme(first_arm=2.0, last_arm=1.5, tolerance=0.05, damping=0.3, largest_noise=0.02, furthest=10.0)


def _terms(offsets: Array) -> Array:
    # Beyond the runs a square continues as its tangent; a parabola would bend back and invent a failure.
    inner = np.clip(offsets, -1.5, 1.5)
    return np.hstack([np.ones((len(offsets), 1)), offsets, inner * (2 * offsets - inner)])


@dataclass(frozen=True, eq=False)
class Surface:
    centre: Array
    arm: float
    coefficients: Array
    noise: float

    def __call__(self, u: Array) -> Array:
        return np.asarray(_terms((u[:, : len(self.centre)] - self.centre) / self.arm) @ self.coefficients)


@dataclass
class _Runs:
    respond: Responses
    points: Array
    values: Array = field(default_factory=lambda: np.zeros(0))
    modes: list[str] = field(default_factory=list)

    def at(self, points: Array) -> Array:
        """The responses at these points, running those that are new."""
        known = {point.tobytes() for point in self.points}
        new = list({key: point for point in points if (key := point.tobytes()) not in known}.values())
        if new:
            values, modes = self.respond(np.array(new))
            self.points, self.values = np.vstack([self.points, new]), np.concatenate([self.values, values])
            self.modes += modes
        index = {point.tobytes(): i for i, point in enumerate(self.points)}
        return self.values[[index[point.tobytes()] for point in points]]

    @property
    def usable(self) -> NDArray[np.bool_]:
        return np.isfinite(self.values)

    def of(self, mode: str) -> NDArray[np.bool_]:
        return np.asarray(self.usable & (np.array(self.modes) == mode))


def _fit(runs: _Runs, mode: str, centre: Array, arm: float, scheme: Scheme) -> Surface:
    offsets = (runs.points - centre) / arm
    terms, size = _terms(offsets), len(centre)
    nearness = 1 / (1 + (offsets**2).sum(axis=1)) ** (1.5 if scheme.damping else 6)

    def solve(values: Array, weights: Array, prior: Array, pull: float) -> Surface:
        used = weights > 0
        ridge = np.diag(np.sqrt([0.0] + [pull] * size + [scheme.damping * 0.35] * size))
        roots = np.sqrt(weights[used])
        matrix = np.vstack([terms[used] * roots[:, None], ridge])
        coefficients = np.linalg.lstsq(matrix, np.concatenate([values[used] * roots, ridge @ prior]), rcond=None)[0]
        residuals = values[used] - terms[used] @ coefficients
        return Surface(centre, arm, coefficients, float(np.sqrt(np.average(residuals**2, weights=weights[used]))))

    prior = solve(runs.values, nearness * runs.usable, np.zeros(2 * size + 1), 0.0).coefficients.copy()
    prior[1 + size :] = 0
    # Along a direction in which the mode was never seen, it takes the slope of all the runs together.
    own, pull = runs.of(mode), 0.01 if scheme.damping else 0.0
    values, used = runs.values.copy(), own
    surface = solve(values, nearness * used, prior, pull)
    # A failed run may hide a weak spot, so it stands in below what the others lead one to expect.
    if scheme.largest_noise:
        failed = ~runs.usable
        values[failed] = surface(runs.points[failed]) - max(2 * surface.noise, scheme.largest_noise)
        used = used | failed
    # Where another mode came first, this one was at least as strong.
    for _ in range(4):
        used = used | (runs.usable & (surface(runs.points) < runs.values - surface.noise))
        surface = solve(values, nearness * used, prior, pull)
    return surface


@dataclass(frozen=True)
class Surfaces:
    margins: Mapping[str, Margin]
    """The limit state of each failure mode, with its surface in place of the response."""
    betas: tuple[float, ...]
    """The lowest beta of each iteration."""
    noise: float
    lowered_by: float = 0.0
    """To the weakest reading, where the response is too ragged for the surfaces to settle."""


def _design(varied: int, scheme: Scheme) -> Array:
    """The centre and both ends of each axis. With few variables, more points between them average out the noise."""
    pairs = max(_FEWEST_PAIRS - varied, 0) if scheme.largest_noise and varied else 0
    rays = np.random.default_rng(0).standard_normal((pairs, varied))
    rays *= (np.linspace(0.3, 0.8, pairs) / np.linalg.norm(rays, axis=1))[:, None]
    return np.vstack([np.zeros(varied), np.eye(varied), -np.eye(varied), rays, -rays])


def fit_surfaces(respond: Responses, varied: int, size: int, rest: Margin, scheme: Scheme) -> Surfaces:
    """Surfaces for g(u) = response(u[:varied]) + rest(u), where only the response is costly."""
    runs = _Runs(respond, np.zeros((0, varied)))
    star = _design(varied, scheme)
    arm, history = scheme.first_arm, []
    runs.at(arm * star)
    centres: dict[str, Array] = {}
    previous: dict[str, float] = {}
    for _ in range(_ITERATIONS):
        if not runs.usable.any() or (scheme.largest_noise and (~runs.usable).sum() > MOST_FAILED * len(runs.values)):
            raise NoResultError(f"{(~runs.usable).sum()} of {len(runs.values)} runs gave no result")
        modes = sorted({mode for mode, usable in zip(runs.modes, runs.usable, strict=True) if usable})
        surfaces = {mode: _fit(runs, mode, centres.get(mode, np.zeros(varied)), arm, scheme) for mode in modes}
        margins = {mode: _margin(surface, rest) for mode, surface in surfaces.items()}
        planes = _planes(margins, size)
        if not planes:
            raise NoResultError("the response surfaces show no failure")
        lowest = min(plane.beta for plane in planes.values())
        history.append(lowest)
        active = {mode: plane for mode, plane in planes.items() if plane.beta < lowest + _NEGLIGIBLE}
        centres.update({mode: _moved(surfaces[mode].centre, plane.point[:varied]) for mode, plane in active.items()})
        if any(np.linalg.norm(centres[mode]) > scheme.furthest for mode in active if active[mode].beta == lowest):
            raise NoResultError(f"no failure lies within {scheme.furthest:g} standard deviations; try lhs-fit")
        active = {mode: plane for mode, plane in active.items() if np.linalg.norm(centres[mode]) <= scheme.furthest}
        found = runs.at(np.array([centres[mode] for mode in active]))
        shortfalls = {
            mode: _shortfall(value, plane, surfaces[mode], margins, mode)
            for (mode, plane), value in zip(active.items(), found, strict=True)
        }
        slopes = {mode: float(np.linalg.norm(gradient(margins[mode], plane.point))) for mode, plane in active.items()}
        noise = max(surfaces[mode].noise for mode in active)
        settled = {
            mode: abs(plane.beta - previous.get(mode, np.inf)) <= scheme.tolerance * (1 + 4 * (plane.beta - lowest))
            and abs(shortfalls[mode]) <= scheme.tolerance * slopes[mode] + 2 * min(noise, scheme.largest_noise)
            for mode, plane in active.items()
        }
        arrived = all(np.allclose(centres[mode], plane.point[:varied], atol=1e-5) for mode, plane in active.items())
        if arrived and set(np.array(runs.modes)[runs.usable]) == set(modes):
            if all(settled.values()):
                return Surfaces({mode: margins[mode] for mode in planes}, tuple(history), noise)
            if _is_ragged(history, noise, list(shortfalls.values()), scheme):
                drop = max(*shortfalls.values(), (lowest - min(history[-3:])) * max(slopes.values()))
                lowered = {mode: _margin(surfaces[mode], rest, drop) for mode in planes}
                return Surfaces(lowered, tuple(history), noise, drop)
        previous = {mode: plane.beta for mode, plane in planes.items()}
        arm = max(arm / 2, scheme.last_arm)
        runs.at(
            np.vstack([centres[mode] + arm * star[: 1 if done and arrived else None] for mode, done in settled.items()])
        )
    raise NoResultError(f"the response surfaces did not settle in {_ITERATIONS} iterations")


def _is_ragged(betas: Sequence[float], noise: float, shortfalls: Sequence[float], scheme: Scheme) -> bool:
    """Small steps in a solver's resistance can keep a design point hopping, or in a dip, however many runs are made."""
    is_small = noise <= scheme.largest_noise and all(abs(each) < 2 * scheme.largest_noise for each in shortfalls)
    return is_small and len(betas) >= _ITERATIONS // 2 and max(betas[-3:]) - min(betas[-3:]) <= 5 * scheme.tolerance


def _margin(surface: Surface, rest: Margin, drop: float = 0.0) -> Margin:
    return lambda u: surface(u) + rest(u) - drop


def _planes(margins: Mapping[str, Margin], size: int) -> dict[str, Plane]:
    planes = {}
    for mode, margin in margins.items():
        try:
            planes[mode] = design_points(margin, size)[0]
        except CannotFailError:
            continue
    return planes


def _moved(centre: Array, goal: Array) -> Array:
    distance = float(np.linalg.norm(goal - centre))
    # Rounded, so that the last digits of an optimiser do not keep a repeated study from finding its cached runs.
    return np.round(centre + (goal - centre) * min(1, _LONGEST_MOVE / max(distance, 1e-12)), 5)


def _shortfall(value: float, plane: Plane, surface: Surface, margins: Mapping[str, Margin], mode: str) -> float:
    """How far the run at a design point lies below the surfaces, of which the weakest there decides."""
    u = plane.point[None, :]
    return float(surface(u)[0] - margins[mode](u)[0] + min(margin(u)[0] for margin in margins.values()) - value)
