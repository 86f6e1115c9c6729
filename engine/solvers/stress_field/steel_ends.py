"""Steel ties only the cells that it crosses. A mesh would let it pull on the whole of the cell in which it ends, and
so carry tension over a gap."""

from collections.abc import Iterator, Mapping

import numpy as np
from numpy.typing import NDArray

from rcverify.engine.solvers.membrane.elements import line_points
from rcverify.engine.solvers.membrane.layout import Floats, Integers
from rcverify.engine.solvers.membrane.model import BarPoints, Model
from rcverify.engine.solvers.membrane.problem import Problem, Web
from rcverify.engine.solvers.meshing.mesh import distance_to_segment, is_inside
from rcverify.engine.solvers.meshing.shape import Zone

NEAR_A_FACE = 2.0
"""In cells. So close to a free face, nothing lies beyond an end that it could pull on."""
COVER = 75.0
"""In mm. Web steel that ends so close to a free face is closed there as a link is, and holds the cover too."""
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
    for start, end in np.array(problem.joined_edges):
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


class _Webs:
    """Each array has a value for each cell, which is taken as the box round it."""

    def __init__(self, model: Model) -> None:
        self.mesh, self.problem = model.mesh, model.problem
        self.low, self.high = self.mesh.corners.min(axis=1), self.mesh.corners.max(axis=1)

    def covered(self, axis: int, start: Floats | float, end: Floats | float) -> Floats:
        low, high = self.low[:, axis], self.high[:, axis]
        return np.asarray((high.clip(start, end) - low.clip(start, end)) / (high - low))

    def in_line(self, web: Web) -> Floats:
        """Its ratio, wherever it starts and ends."""
        covered = self.covered(1 - web.axis, *web.box[1 - web.axis :: 2])
        return np.asarray(covered * web.area_per_length / self.mesh.thickness * ~self.mesh.is_stiff)

    def crossing(self, axis: int, place: float) -> Floats:
        webs = (web for web in self.problem.webs if web.axis == axis and web.box[axis] <= place <= web.box[axis + 2])
        return sum(map(self.in_line, webs), np.zeros(len(self.low)))

    def anchored(self, web: Web, anchorage_length: float) -> tuple[Floats, Floats]:
        """Its ratio, and the most that all the steel can have where its end leaves a weaker section."""
        problem, axis, ends = self.problem, web.axis, web.box[web.axis :: 2]
        low, high = self.low[:, axis], self.high[:, axis]
        share, weakest, reaches = np.ones(len(low)), np.full(len(low), np.inf), []
        for end, sense in zip(ends, (-1.0, 1.0), strict=True):
            tips, outward = self.mesh.centres, sense * np.eye(2)[axis]
            tips[:, axis] = end
            is_closed = _meets_a_free_face(problem, tips, COVER * outward)
            reaches.append(end + sense * COVER * is_closed)
            is_open = ~is_closed & is_inside(tips + _TOUCHING * outward, problem.shape.outline)
            for zone in _stiff(problem):
                is_open &= ~is_inside(tips + _TOUCHING * outward, zone.outline)
            goes_on = self.crossing(axis, end + sense * _TOUCHING)
            lapped = goes_on / np.maximum(self.crossing(axis, end - sense * _TOUCHING), 1e-30)
            bonded = np.abs((low.clip(*ends) + high.clip(*ends)) / 2 - end) / anchorage_length
            share[is_open] = np.minimum(share, lapped + bonded)[is_open]
            is_near = _meets_a_free_face(problem, tips, NEAR_A_FACE * problem.shape.element_size * outward)
            is_cut = is_open & ~is_near & (low < end) & (end < high)
            weakest[is_cut] = np.minimum(weakest, goes_on)[is_cut]
        ratios = share * self.in_line(web) * self.covered(axis, *reaches)
        return ratios, np.where(self.in_line(web) > 0, weakest, np.inf)


def anchored_web_ratios(model: Model, anchorage_lengths: Mapping[str, float]) -> Floats:
    """By cell and axis. Where one entry ends and another goes on, the two are taken to be lapped."""
    webs, shape = _Webs(model), (len(model.mesh.cells), 2)
    anchored, weakest = np.zeros(shape), np.full(shape, np.inf)
    for web in model.problem.webs:
        ratios, most = webs.anchored(web, anchorage_lengths.get(web.key, _TOUCHING))
        anchored[:, web.axis] += ratios
        weakest[:, web.axis] = np.minimum(weakest[:, web.axis], most)
    return np.asarray(np.minimum(anchored, weakest))
