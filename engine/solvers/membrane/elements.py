"""Quadrilaterals with four or eight nodes and straight sides, and lines that cross them."""

from dataclasses import dataclass

import numpy as np

from rcverify.engine.results.analysis import Point
from rcverify.engine.solvers.membrane.layout import Floats, Integers
from rcverify.engine.solvers.meshing.mesh import Mesh

_XI = np.array([-1.0, 1.0, 1.0, -1.0, 0.0, 1.0, 0.0, -1.0])
_ETA = np.array([-1.0, -1.0, 1.0, 1.0, -1.0, 0.0, 1.0, 0.0])
_GAUSS = {
    1: (np.array([0.0]), np.array([2.0])),
    2: (np.array([-1.0, 1.0]) / np.sqrt(3.0), np.ones(2)),
    3: (np.array([-1.0, 0.0, 1.0]) * np.sqrt(0.6), np.array([5.0, 8.0, 5.0]) / 9.0),
}


def shape_functions(natural: Floats, count: int) -> tuple[Floats, Floats]:
    """Values (point, node) and natural derivatives (point, direction, node)."""
    xi, eta = natural[:, :1], natural[:, 1:]
    a, b = 1 + xi * _XI[:count], 1 + eta * _ETA[:count]
    values, by_xi, by_eta = a * b / 4, _XI[:count] * b / 4, _ETA[:count] * a / 4
    if count == 8:
        on_xi_side = _XI[4:] == 0
        values[:, 4:] = np.where(on_xi_side, (1 - xi**2) * b[:, 4:], (1 - eta**2) * a[:, 4:]) / 2
        by_xi[:, 4:] = np.where(on_xi_side, -xi * b[:, 4:], (1 - eta**2) * _XI[4:] / 2)
        by_eta[:, 4:] = np.where(on_xi_side, (1 - xi**2) * _ETA[4:] / 2, -eta * a[:, 4:])
        for table in (values, by_xi, by_eta):
            table[:, :4] -= (table[:, 4:] + np.roll(table[:, 4:], 1, axis=1)) / 2
    return values, np.stack([by_xi, by_eta], axis=1)


def _inverse(jacobian: Floats) -> tuple[Floats, Floats]:
    (a, b), (c, d) = np.moveaxis(jacobian, (-2, -1), (0, 1))
    determinant = a * d - b * c
    return np.stack([np.stack([d, -b], -1), np.stack([-c, a], -1)], -2) / determinant[..., None, None], determinant


@dataclass(frozen=True)
class Integration:
    values: Floats
    """By point and node."""
    gradients: Floats
    volumes: Floats
    metric: Floats


def integrate(mesh: Mesh) -> Integration:
    count = mesh.cells.shape[1]
    abscissas, weights = _GAUSS[2 if count == 4 else 3]
    natural = np.stack(np.meshgrid(abscissas, abscissas), axis=-1).reshape(-1, 2)
    values, derivatives = shape_functions(natural, count)
    jacobians = shape_functions(natural, 4)[1] @ mesh.corners[:, None]
    inverses, determinants = _inverse(jacobians)
    volumes = determinants * np.outer(weights, weights).ravel() * mesh.thickness[:, None]
    sides = 2 * jacobians.mean(axis=1)
    squares = sides.transpose(0, 2, 1) @ sides
    xx, yy, xy = squares[:, 0, 0], squares[:, 1, 1], squares[:, 0, 1]
    metric = np.stack([(xx + yy) / 2, (xx - yy) / 2, xy], axis=1)
    return Integration(values, np.ascontiguousarray(inverses @ derivatives), volumes, metric)


@dataclass(frozen=True)
class LinePoints:
    """Integration points on those parts of a line that lie in the mesh, in order along it."""

    cells: Integers
    places: Floats
    lengths: Floats
    values: Floats
    gradients: Floats


def _crossings(mesh: Mesh, start: Floats, along: Floats) -> tuple[Integers, Floats, Floats]:
    """The stretches of a line, as shares of its length, and a cell that holds each."""
    corners = mesh.corners
    sides = np.roll(corners, -1, axis=1) - corners
    inward = np.stack([-sides[..., 1], sides[..., 0]], axis=-1) / np.linalg.norm(sides, axis=-1, keepdims=True)
    depth, rate = ((start - corners) * inward).sum(axis=-1), inward @ along
    is_parallel = np.abs(rate) < 1e-3
    share = -depth / np.where(is_parallel, 1.0, rate)
    enters = np.where(~is_parallel & (rate > 0), share, 0.0).max(axis=1).clip(0.0)
    leaves = np.where(~is_parallel & (rate < 0), share, 1.0).min(axis=1).clip(None, 1.0)
    crossed = np.flatnonzero((leaves - enters > 1e-7) & ~(is_parallel & (depth < -1e-2)).any(axis=1))
    if not len(crossed):
        return crossed, np.empty(0), np.empty(0)
    # Of two cells that share a side along the line, the member's own and then the outer one takes it, on either hand.
    outward = np.linalg.norm(mesh.centres[crossed] - mesh.nodes.mean(axis=0), axis=1)
    crossed = crossed[np.lexsort((-outward, mesh.is_stiff[crossed]))]
    cuts = np.unique(np.concatenate([enters[crossed], leaves[crossed]]).round(9))
    middles = (cuts[:-1] + cuts[1:])[:, None] / 2
    holds = (enters[crossed] <= middles) & (middles <= leaves[crossed])
    found = holds.any(axis=1) & (np.diff(cuts) > 1e-7)
    return crossed[holds.argmax(axis=1)[found]], cuts[:-1][found], cuts[1:][found]


def line_points(mesh: Mesh, start: Point, end: Point, order: int) -> LinePoints:
    origin, along = np.array(start), np.subtract(end, start)
    cells, enters, leaves = _crossings(mesh, origin, along)
    abscissas, weights = _GAUSS[order]
    halves = (leaves - enters)[:, None] / 2
    places = origin + (enters[:, None] + halves * (1 + abscissas)).reshape(-1, 1) * along
    cells = np.repeat(cells, order)
    corners = mesh.nodes[mesh.cells[cells, :4]]
    natural = np.zeros((len(cells), 2))
    for _ in range(20):
        values, derivatives = shape_functions(natural, 4)
        inverses = _inverse(derivatives @ corners)[0]
        miss = places - (values[:, None] @ corners)[:, 0]
        if np.abs(miss).max(initial=0.0) < 1e-9:
            break
        natural += (miss[:, None] @ inverses)[:, 0]
    values, derivatives = shape_functions(natural, mesh.cells.shape[1])
    lengths = (halves * weights).ravel() * np.linalg.norm(along)
    return LinePoints(cells, places, lengths, values, inverses @ derivatives)
