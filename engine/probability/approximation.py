"""FORM and SORM, for one limit state or a system."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from rcverify.engine.probability.design_points import CannotFailError, design_points, joint_design_point, tangent
from rcverify.engine.probability.limit_state import (
    Estimate,
    Margin,
    NoResultError,
    Plane,
    System,
    failure_event,
    index_of,
    openturns,
)
from rcverify.engine.probability.systems import all_fail, parallel_bounds, series_bounds, series_index
from rcverify.engine.results.notices import warning

_FAR = 3.0
"""A design point this much further out than the nearest adds under a hundredth to the probability."""


def component_points(system: System) -> dict[str, list[Plane]]:
    """The design points of each component; none for one that cannot fail, which a series system can ignore."""
    found: dict[str, list[Plane]] = {}
    for name, margin in system.components.items():
        try:
            found[name] = design_points(margin, system.size)
        except NoResultError as error:
            if system.parallel or not isinstance(error, CannotFailError):
                raise NoResultError(f"{name}: {error}") if len(system.components) > 1 else error from None
            found[name] = []
    if not any(found.values()):
        raise CannotFailError
    return found


def combined(planes: Mapping[str, Plane | None], parallel: bool = False) -> Estimate:
    """The system whose components are these planes."""
    present = [plane for plane in planes.values() if plane]
    if len(planes) == 1:
        return Estimate(present[0].beta, present[0])
    components = {name: plane.beta if plane else None for name, plane in planes.items()}
    if parallel:
        beta, governing = index_of(all_fail(present)), max(present, key=lambda plane: plane.beta)
    else:
        beta, governing = series_index(present), min(present, key=lambda plane: plane.beta)
    if not math.isfinite(beta):
        raise CannotFailError if beta > 0 else NoResultError("the system fails whatever the variables are")
    return Estimate(beta, governing, components, parallel_bounds(present) if parallel else series_bounds(present))


def _parallel(system: System, points: Mapping[str, list[Plane]], second_order: bool) -> Estimate:
    """Each component is linearised where they all fail, which is seldom at its own design point."""
    own = {name: planes[0] for name, planes in points.items()}
    u = joint_design_point(system, [np.zeros(system.size), *(plane.point for plane in own.values())])
    planes = {name: tangent(margin, u) or own[name] for name, margin in system.components.items()}
    estimate, distance = combined(planes, parallel=True), float(np.linalg.norm(u))
    note = "The components of a parallel system are taken as planes; check it by importance sampling."
    return replace(
        estimate,
        plane=Plane(distance, -u / distance) if distance > 1e-6 else estimate.plane,
        components={name: plane.beta for name, plane in own.items()},
        notices=(warning("parallel-planes", note),) if second_order else (),
    )


def form(system: System) -> Estimate:
    points = component_points(system)
    if system.parallel:
        return _parallel(system, points, second_order=False)
    estimate = combined({name: planes[0] if planes else None for name, planes in points.items()})
    if estimate.beta <= 0:
        return estimate
    with_all = series_index([plane for planes in points.values() for plane in planes])
    if with_all > estimate.beta - 0.01:
        return estimate
    wording = "There is more than one design point; with all of them beta is about {beta:.2f}. Check by sampling."
    return replace(estimate, notices=(warning("several-design-points", wording, beta=with_all),))


def _curved(margin: Margin, plane: Plane) -> Plane:
    """The plane that has the second-order probability of failure, by Hohenbichler's formula."""
    size = len(plane.alpha)
    if size == 1 or abs(plane.beta) < 1e-6:
        return plane
    if plane.beta < 0:  # The formula holds for the rare event, which here is survival.
        return _curved(lambda u: -margin(u), plane.opposite).opposite
    slope = float(np.diff(margin(plane.point + np.outer([-0.005, 0.005], plane.alpha)))[0]) / 0.01
    with openturns() as ot:
        event = failure_event(ot, lambda u: margin(u) / slope, size)
        try:
            beta = float(ot.SORMResult(plane.point, event, False).getGeneralisedReliabilityIndexHohenbichler())
        except Exception:  # OpenTURNS raises several unrelated types for a curvature that is too large.
            beta = math.nan
    if not abs(beta - plane.beta) < 1:
        raise NoResultError("the limit state is too strongly curved for SORM; use a sampling method")
    return Plane(beta, plane.alpha)


def sorm(system: System) -> Estimate:
    points = component_points(system)
    if system.parallel:
        return _parallel(system, points, second_order=True)
    first = combined({name: planes[0] if planes else None for name, planes in points.items()})
    corrected: dict[str, Plane | None] = dict.fromkeys(points)
    for name, planes in points.items():
        if not planes or planes[0].beta > first.beta + _FAR:
            corrected[name] = planes[0] if planes else None
            continue
        near = [plane for plane in planes if 0 < plane.beta < planes[0].beta + 1] or planes[:1]
        beta = series_index([_curved(system.components[name], plane) for plane in near])
        corrected[name] = Plane(beta, planes[0].alpha)
    return replace(combined(corrected), plane=first.plane, details={"beta_form": first.beta})
