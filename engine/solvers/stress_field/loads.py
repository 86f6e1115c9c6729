"""The loads of a stress field. Concrete without tension could not even hold its own weight up."""

import numpy as np
from numpy.typing import NDArray

from rcverify.engine.solvers.membrane.layout import Floats, Integers
from rcverify.engine.solvers.membrane.model import Model
from rcverify.engine.solvers.meshing.mesh import boundary_sides

STUB = 0.5
"""In depths beyond an end support. So short an end passes its spread load straight to the bearing."""


def _next_side(nodes: Floats, ends: Integers, places: Floats, sense: int) -> tuple[Integers, Floats]:
    """Of the sides with these `ends`, the nearest above (sense 1) or below each place, and the share along it."""
    (x0, y0), (x1, y1) = nodes[ends[:, 0]].T, nodes[ends[:, 1]].T
    share = (places[:, :1] - x0) / (x1 - x0)
    distance = sense * (y0 + share * (y1 - y0) - places[:, 1:])
    side = np.where((share >= 0) & (share <= 1) & (distance > 0), distance, np.inf).argmin(axis=1)
    return ends[side], share[np.arange(len(places)), side]


def _weight_on_top(model: Model) -> Floats:
    """The weight of each cell acts on the face above it, unless the cell stands on a support."""
    mesh, sides = model.mesh, boundary_sides(model.mesh)
    run = np.diff(mesh.nodes[sides, 0], axis=1)[:, 0]
    weights = model.integration.volumes.sum(axis=1) * ~mesh.is_stiff
    weights *= model.loads[-1].sum() / weights.sum()
    held = np.zeros(mesh.nodes.size, dtype=bool)
    for support, rows in zip(model.problem.supports, model.support_rows, strict=True):
        if support.direction[1]:
            held[model.spring_unknowns[model.spring_starts[rows.start] : model.spring_starts[rows.stop]]] = True
    stands = held[1::2][_next_side(mesh.nodes, sides[run > 1e-6], mesh.centres, -1)[0]].all(axis=1)
    ends, share = _next_side(mesh.nodes, sides[run < -1e-6], mesh.centres, 1)
    forces = np.zeros_like(mesh.nodes)
    np.add.at(forces[:, 1], mesh.cells[stands], weights[stands, None] / 4)
    np.add.at(forces[:, 1], ends[~stands], (weights * np.array([1 - share, share])).T[~stands])
    return forces.ravel()


def _on_stubs(model: Model) -> NDArray[np.bool_]:
    """For each unknown, whether it lies on a short end of a beam."""
    problem, x = model.problem, np.repeat(model.mesh.nodes[:, 0], 2)
    length, height = problem.shape.outline[2]
    seats = [support for support in problem.supports if support.direction[1]]
    first, last = min(seat.start[0] for seat in seats), max(seat.end[0] for seat in seats)
    left = (x < first - 1e-3) & (first <= STUB * height)
    right = (x > last + 1e-3) & (length - last <= STUB * height) & (problem.mirror is None)
    return np.asarray(left | right)


def field_loads(model: Model) -> Floats:
    """The nodal forces of each entry of `[[loads]]`, and last of the self-weight."""
    problem, loads = model.problem, model.loads.copy()
    loads[-1] = 0.0 if problem.is_uniform else _weight_on_top(model)
    if problem.is_beam:
        is_spread = [lines[0].is_distributed for lines in problem.loads]
        loads[np.ix_(np.array([*is_spread, True]), _on_stubs(model))] = 0.0
    return loads
