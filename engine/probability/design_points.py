"""The search for design points. An optimiser's answer counts only after it is checked on the limit state."""

from __future__ import annotations

import numpy as np
from scipy import optimize

from rcverify.engine.probability.distributions import Array
from rcverify.engine.probability.limit_state import (
    LARGEST_BETA,
    Margin,
    NoResultError,
    Plane,
    System,
    as_function,
    gradient,
    openturns,
    probes,
)

_STARTS = 4
_OFF_SURFACE = 1e-3
_NOT_CONVERGED = "the search for the design point did not converge"


class CannotFailError(NoResultError):
    def __init__(self) -> None:
        super().__init__(f"the limit state cannot fail: no failure lies within {LARGEST_BETA:g} standard deviations")


def design_points(margin: Margin, size: int) -> list[Plane]:
    """The points of the limit state that are locally nearest the origin, the nearest first."""
    at_origin = float(margin(np.zeros((1, size)))[0])
    if not np.isfinite(at_origin):
        raise NoResultError("the limit state is undefined at the median values")
    side = 1.0 if at_origin >= 0 else -1.0
    nearest = crossings(margin, size, side)
    found: list[Plane] = []
    for start in (np.zeros(size), *nearest):
        plane = _search(margin, start)
        if plane and side * plane.beta > -_OFF_SURFACE and all(plane.alpha @ old.alpha < 0.99 for old in found):
            found.append(plane)
    found.sort(key=lambda plane: abs(plane.beta))
    if not found and not nearest:
        raise CannotFailError if side > 0 else NoResultError("the limit state fails whatever the variables are")
    if not found or (nearest and np.linalg.norm(nearest[0]) < abs(found[0].beta) - 0.01):
        raise NoResultError(_NOT_CONVERGED)
    return found


def nearest_crossing(margin: Margin, size: int) -> float:
    """A distance from the origin within which the limit state is known to change sign; infinite if none is."""
    side = 1.0 if margin(np.zeros((1, size)))[0] >= 0 else -1.0
    return min((float(np.linalg.norm(point)) for point in crossings(margin, size, side)), default=np.inf)


def crossings(margin: Margin, size: int, side: float) -> list[Array]:
    """The nearest probes on the other side of the limit state than the origin, in different directions."""
    points = probes(size).reshape(-1, size)
    remaining = points[side * margin(points) < 0]
    chosen: list[Array] = []
    while len(remaining) and len(chosen) < _STARTS:
        chosen.append(remaining[0])
        cosines = remaining @ remaining[0] / np.linalg.norm(remaining, axis=1) / np.linalg.norm(remaining[0])
        remaining = remaining[cosines < 0.7]
    return chosen


def _search(margin: Margin, start: Array) -> Plane | None:
    # Scaled to a unit slope, the optimisers' tolerances mean the same in any units.
    slope = float(np.linalg.norm(gradient(margin, start)))
    if not 0 < slope < np.inf:
        return None
    with openturns() as ot:
        function = as_function(ot, lambda u: margin(u) / slope, len(start))
        for solver in (ot.AbdoRackwitz(), ot.Cobyla()):
            solver.setProblem(ot.NearestPointProblem(function, 0.0))
            solver.setStartingPoint(start)
            solver.setMaximumIterationNumber(100)
            solver.setMaximumCallsNumber(200 + 100 * len(start))
            for error in ("Absolute", "Relative", "Residual", "Constraint"):
                getattr(solver, f"setMaximum{error}Error")(1e-6)
            try:
                solver.run()
                point = np.array(solver.getResult().getOptimalPoint())
            except Exception:  # OpenTURNS raises several unrelated types when a search breaks down.
                continue
            if len(point) == len(start) and (plane := _checked(margin, point)):
                return plane
    return None


def _checked(margin: Margin, u: Array) -> Plane | None:
    """The tangent plane, if the limit state changes sign at u and its normal there points at the origin."""
    if not np.linalg.norm(u) <= LARGEST_BETA:
        return None
    plane = tangent(margin, u)
    if plane is None or np.linalg.norm(plane.point - u) > 0.01 * max(1, abs(plane.beta)):
        return None
    safe, failed = margin(np.array([u + _OFF_SURFACE * plane.alpha, u - _OFF_SURFACE * plane.alpha]))
    return plane if safe > 0 > failed else None


def tangent(margin: Margin, u: Array) -> Plane | None:
    slope = gradient(margin, u)
    length, value = float(np.linalg.norm(slope)), float(margin(u[None, :])[0])
    if not (0 < length < np.inf and np.isfinite(value)):
        return None
    return Plane(float(value - slope @ u) / length, slope / length)


def joint_design_point(system: System, starts: list[Array]) -> Array:
    """The nearest point at which every component fails."""
    points = probes(system.size).reshape(-1, system.size)
    failing = points[system.margin(points) < 0]
    found = []
    for start in (*failing[:1], *starts):
        slopes = np.array([np.linalg.norm(gradient(each, start)) or 1 for each in system.components.values()])

        def depths(u: Array, slopes: Array = slopes) -> Array:
            return np.asarray(-np.array([each(u[None, :])[0] for each in system.components.values()]) / slopes)

        constraint = {"type": "ineq", "fun": depths}
        result = optimize.minimize(lambda u: u @ u / 2, start, jac=lambda u: u, constraints=constraint, method="SLSQP")
        if result.success and depths(result.x).min() > -_OFF_SURFACE and np.linalg.norm(result.x) <= LARGEST_BETA:
            found.append(np.array(result.x))
    if not found:
        raise NoResultError(_NOT_CONVERGED) if len(failing) else CannotFailError
    return min(found, key=lambda u: float(u @ u))
