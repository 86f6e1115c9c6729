"""Steel ties only the cells that it crosses. A mesh would let it pull on the whole of the cell in which it ends, and
so carry tension over a gap."""

from collections.abc import Iterator, Mapping

import numpy as np
from numpy.typing import NDArray

from rcverify.engine.solvers.membrane.elements import line_points
from rcverify.engine.solvers.membrane.layout import Floats, Integers
from rcverify.engine.solvers.membrane.model import BarPoints, Model
from rcverify.engine.solvers.membrane.problem import Problem
from rcverify.engine.solvers.meshing.mesh import distance_to_segment, is_inside
from rcverify.engine.solvers.meshing.shape import Zone

NEAR_A_FACE = 2.0
"""In cells. So close to a free face, nothing lies beyond an end that it could pull on."""
COVER = 100.0
"""In mm. Web steel that ends so close to a free face is taken to be closed there, as a link is."""
_TOUCHING = 1.0


def _stiff(problem: Problem) -> list[Zone]:
    return [zone for zone in problem.shape.zones if zone.is_stiff]


def _meets_a_free_face(problem: Problem, tips: Floats, ray: Floats) -> NDArray[np.bool_]:
    """Whether the ray from each tip leaves the concrete, other than into something that holds it."""
    shape, ends = problem.shape, tips + ray
    leaves = ~is_inside(ends, shape.outline)
    for hole in shape.holes:
        leaves |= is_inside(ends, hole)
    for circle in shape.circles:
        leaves |= np.linalg.norm(ends - (circle.x, circle.y), axis=1) < circle.radius
    is_clamped = any(support.holds == "rotation" for support in problem.supports)
    for zone in _stiff(problem):
        enters = np.any([is_inside(tips + share * ray, zone.outline) for share in (0.25, 0.5, 0.75, 1)], axis=0)
        leaves = leaves & ~enters if is_clamped else leaves | enters
    for support in (support for support in problem.supports if support.holds == "all"):
        start, end = np.array([support.start, support.end])
        normal = np.array([end[1] - start[1], start[0] - end[0]])
        if towards := float(ray @ normal):
            crossings = tips + np.outer(((start - tips) @ normal / towards).clip(0, 1), ray)
            leaves &= distance_to_segment(crossings, start, end) > _TOUCHING
    return np.asarray(leaves)


def loose_rows(model: Model, points: BarPoints) -> Iterator[Integers]:
    """The springs of a bar in each cell that it enters and does not cross."""
    reach, rows = NEAR_A_FACE * model.problem.shape.element_size, np.r_[points.rows]
    for tip, before in (points.bar.points[:2], points.bar.points[:-3:-1]):
        ray = reach * np.subtract(tip, before) / np.linalg.norm(np.subtract(tip, before))
        if not _meets_a_free_face(model.problem, np.array([tip]), ray)[0]:
            beyond = line_points(model.mesh, tip, (tip[0] + ray[0], tip[1] + ray[1]), 1)
            yield rows[np.isin(points.cells, beyond.cells[beyond.lengths > _TOUCHING])]


def anchored_web_ratios(model: Model, anchorage_lengths: Mapping[str, float]) -> Floats:
    """By cell and axis. Where one entry ends and another goes on, the two are taken to be lapped."""
    mesh, problem = model.mesh, model.problem
    low, high = mesh.corners.min(axis=1), mesh.corners.max(axis=1)
    boxes = [np.reshape(web.box, (2, 2)) for web in problem.webs]

    def crossing(axis: int, place: float) -> Floats:
        """The ratio in that section, in line with each cell."""
        found, side = np.zeros(len(low)), 1 - axis
        for web, box in zip(problem.webs, boxes, strict=True):
            if web.axis == axis and box[0, axis] <= place <= box[1, axis]:
                found += web.area_per_length * (high[:, side].clip(*box[:, side]) - low[:, side].clip(*box[:, side]))
        return np.asarray(found / (high - low)[:, side] / mesh.thickness)

    anchored, weakest = np.zeros((len(low), 2)), np.full((len(low), 2), np.inf)
    for web, box, ratios in zip(problem.webs, boxes, model.web_ratios, strict=True):
        axis, share = web.axis, np.ones(len(low))
        middles = (low[:, axis].clip(*box[:, axis]) + high[:, axis].clip(*box[:, axis])) / 2
        for end, sense in zip(box[:, axis], (-1.0, 1.0), strict=True):
            tips, outward = mesh.centres, sense * np.eye(2)[axis]
            tips[:, axis] = end
            is_within = is_inside(tips + _TOUCHING * outward, problem.shape.outline)
            is_within &= np.all([~is_inside(tips + _TOUCHING * outward, z.outline) for z in _stiff(problem)], axis=0)
            is_open = is_within & (ratios > 0) & ~_meets_a_free_face(problem, tips, COVER * outward)
            goes_on = crossing(axis, end + sense * _TOUCHING)
            lapped = goes_on / np.maximum(crossing(axis, end - sense * _TOUCHING), 1e-30)
            bonded = np.abs(middles - end) / anchorage_lengths.get(web.key, _TOUCHING)
            share[is_open] = np.minimum(share, lapped + bonded)[is_open]
            is_cut = is_open & (low[:, axis] < end) & (end < high[:, axis])
            is_cut &= ~_meets_a_free_face(problem, tips, NEAR_A_FACE * problem.shape.element_size * outward)
            weakest[is_cut, axis] = np.minimum(weakest[:, axis], goes_on)[is_cut]
        anchored[:, axis] += share * ratios
    return np.asarray(np.minimum(anchored, weakest))
