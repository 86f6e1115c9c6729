"""The ends and bends of bars, with a size. At a point, their force would crush a fine mesh however small it were."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from rcverify.engine.solvers.membrane.elements import line_points
from rcverify.engine.solvers.membrane.layout import Floats, Structure
from rcverify.engine.solvers.membrane.model import BarPoints, Model
from rcverify.engine.solvers.membrane.skyline import empty_skyline
from rcverify.engine.solvers.meshing.mesh import Mesh

PRESSURE = 0.5
"""Of the concrete's strength, under an anchor whose bar yields. A strut that ties cross keeps about so much."""
_POINT = 0.5
"""In mm, half the width of what counts as a point."""


class _Anchor(NamedTuple):
    place: Floats
    rows: list[int]
    """The springs that meet there, counted along their bar."""
    pulls: Floats
    """The direction in which each pulls."""


def _anchors(points: BarPoints, is_live: NDArray[np.bool_]) -> Iterator[_Anchor]:
    """Wherever the bar's direction changes from one spring to the next. A loose spring has none."""
    directions = np.pad(points.tangents * is_live[:, None], ((1, 1), (0, 0)))
    corners = np.array(points.bar.points)
    for joint in np.flatnonzero(np.linalg.norm(np.diff(directions, axis=0), axis=1) > 1e-6).tolist():
        rows = [row for row in (joint - 1, joint) if directions[row + 1].any()]
        pulls = np.array([directions[row + 1] * (1 if row == joint else -1) for row in rows])
        half = points.lengths[rows[0]] / 2
        end = points.places[rows[0]] - half * pulls[0]
        off = np.linalg.norm(corners - end, axis=1)
        yield _Anchor(corners[off.argmin()] if off.min() < half else end, rows, pulls)


def _room(mesh: Mesh, place: Floats, ray: Floats) -> float:
    """How far the ray runs before it first leaves the mesh."""
    line = line_points(mesh, tuple(place), tuple(place + ray), 1)
    gaps = np.linalg.norm(line.places - place, axis=1) + line.lengths / 2 - np.cumsum(line.lengths)
    return float(line.lengths[gaps < _POINT].sum())


def _shares(mesh: Mesh, place: Floats, half: Floats) -> Floats:
    """Each node's, of a force spread evenly to both sides of a place."""
    line = line_points(mesh, tuple(place - half), tuple(place + half), 2)
    shares = line.values * line.lengths[:, None] / line.lengths.sum()
    return np.bincount(mesh.cells[line.cells].ravel(), shares.ravel(), len(mesh.nodes)).astype(float)


def _spreading(model: Model, structure: Structure, points: BarPoints, reach: float) -> Iterator[sparse.coo_array]:
    """What the springs at each anchor gain in weights, when it moves with the mean of the concrete across its force."""
    mesh, springs = model.mesh, structure.springs
    forces = points.bar.area * springs.of_steel.fy[points.rows]
    for place, rows, pulls in _anchors(points, springs.volumes[points.rows] > 0):
        cell, (x, y) = points.cells[rows[0]], pulls.sum(axis=0)
        across = np.array([-y, x]) / np.hypot(x, y)
        needed = forces[rows].min() * np.hypot(x, y) / (PRESSURE * structure.cells.struts[cell] * mesh.thickness[cell])
        half = min(_room(mesh, place, side * min(needed / 2, reach) * across) for side in (-1, 1))
        if half > _POINT:
            moved = _shares(mesh, place, half * across) - _shares(mesh, place, _POINT * across)
            for row, pull in zip(rows, pulls, strict=True):
                weights = -np.outer(moved, pull).ravel() / points.lengths[row]
                (unknowns,) = np.nonzero(weights)
                at = np.full_like(unknowns, points.rows.start + row), unknowns
                yield sparse.coo_array((weights[unknowns], at), shape=(len(springs.volumes), mesh.nodes.size))


def with_wide_anchors(model: Model, structure: Structure, reach: float) -> Structure:
    """Each is centred on its bar, stays in the concrete, and extends at most `reach` to either side."""
    springs = structure.springs
    parts = springs.weights, springs.unknowns.astype(np.int64), springs.starts.astype(np.int64)
    table = sparse.csr_array(parts, shape=(len(springs.volumes), model.mesh.nodes.size), copy=True)
    for points in model.bars:
        table = sum(_spreading(model, structure, points, reach), table)
    table.sum_duplicates()
    nodes, lowest = table.indices // 2, model.lowest_neighbour.copy()
    np.minimum.at(lowest, nodes, np.repeat(np.minimum.reduceat(nodes, table.indptr[:-1]), np.diff(table.indptr)))
    springs = springs._replace(
        starts=table.indptr.astype(np.uint32), unknowns=table.indices.astype(np.uint32), weights=table.data
    )
    return structure._replace(springs=springs, skyline=empty_skyline(lowest))
