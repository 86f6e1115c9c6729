"""The least factor on the loads at which the elastic member buckles, in its plane or out of it."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.sparse import csc_array
from scipy.sparse.linalg import ArpackNoConvergence, LinearOperator, eigsh, splu

from rcverify.engine.results.analysis import Analysis, Convergence, Failure
from rcverify.engine.solvers.buckling.matrices import InPlane, plate_stiffness, softening
from rcverify.engine.solvers.job import Job
from rcverify.engine.solvers.membrane.layout import Integers
from rcverify.engine.solvers.membrane.model import Model, build_model
from rcverify.engine.solvers.meshing.mesh import distance_to_segment

LARGEST_FACTOR = 1e4
"""A member that is stable beyond this has no compression to speak of."""
_TOLERANCE = 1e-4


class _Mode(NamedTuple):
    factor: float
    node: int
    """The one that moves most."""
    way: str


def _first_mode(stiffness: csc_array, softened: csc_array, per_node: int, way: str) -> _Mode:
    inverse = LinearOperator(stiffness.shape, splu(stiffness).solve)
    # The shift keeps the eigenvalue clear of zero, where a tolerance that is relative to it could not be met.
    start, shifted = np.random.default_rng(0).normal(size=stiffness.shape[0]), softened + 0.01 * stiffness
    values, shapes = eigsh(shifted, 1, stiffness, Minv=inverse, which="LA", v0=start, tol=_TOLERANCE, maxiter=500)
    moves = np.abs(shapes[:, 0]).reshape(-1, per_node)
    node = int((moves.max(axis=1) if per_node == 2 else moves[:, 0]).argmax())
    return _Mode(1 / max(float(values[0]) - 0.01, 1 / LARGEST_FACTOR), node, way)


def _held_out_of_plane(model: Model) -> Integers:
    """A fixed edge is clamped and a plate is hinged. With no fixed edge, the loading plates must hold it upright."""
    problem, nodes = model.problem, model.mesh.nodes
    axis = int(np.ptp(nodes, axis=0).argmax())
    edges = [(support.start, support.end) for support in problem.supports if support.holds == "all"]
    bearings = [(support.start, support.end) for support in problem.supports if support.holds != "all"]
    # A loading plate close to a bearing is one hinge with it, and the two must not clamp the member.
    near, seats = np.ptp(nodes, axis=0).min() / 2 + problem.shape.thickness, np.mean(bearings or edges, axis=1)
    loaded = [line for line in problem.plates if np.linalg.norm(seats - np.mean(line, axis=0), axis=1).min() > near]
    held = []
    for line in edges + bearings + ([] if edges else loaded):
        start, end = np.array(line)
        distances = distance_to_segment(nodes, start, end)
        on = np.flatnonzero(distances < distances.min() + 1e-2)
        if line in edges:
            held += [3 * on, 3 * on + 1, 3 * on + 2]
        elif np.abs(end - start).argmax() != axis:
            held.append(3 * on)
        else:  # Held all along, a plate in line with the member would clamp it. A bearing keeps it from twisting.
            middle = on[[np.linalg.norm(nodes[on] - (start + end) / 2, axis=1).argmin()]]
            held += [3 * middle, *[3 * middle + 2 - axis] * (line in bearings)]
    return np.unique(np.concatenate(held))


def _held_by_a_floor(model: Model) -> Integers:
    """A beam is hinged along its top, and on its seats."""
    nodes = model.mesh.nodes
    seats = [distance_to_segment(nodes, *np.array([seat.start, seat.end])) for seat in model.problem.supports]
    distances = np.array([np.ptp(nodes[:, 1]) - nodes[:, 1], *seats])
    return 3 * np.flatnonzero((distances < distances.min(axis=1, keepdims=True) + 1e-2).any(axis=0))


def _modes(model: Model, job: Job) -> list[_Mode]:
    member, scaled = InPlane(model, job.materials), job.loading.scaled
    loads = np.array([*scaled.loads, scaled.self_weight * job.member.analysis.self_weight]) @ model.loads
    forces = member.forces(splu(member.stiffness).solve(loads))
    modes = [_first_mode(member.stiffness, softening(model, forces, 2, (0, 1)), 2, "in")]
    if model.problem.may_buckle_sideways:
        held = _held_by_a_floor(model) if model.problem.is_beam else _held_out_of_plane(model)
        plate = plate_stiffness(model, job.materials.concrete.Ec, held)
        modes.append(_first_mode(plate, softening(model, forces, 3, (0,)), 3, "out of"))
    return modes


def solve(job: Job) -> Analysis:
    """Only the scaled loads act."""
    assert job.solver.pose
    model = build_model(job.solver.pose(job.member))
    mesh, size = model.mesh, model.problem.shape.element_size
    convergence = Convergence(len(mesh.cells), mesh.nodes.size, size, False, 1, 1, 0, _TOLERANCE, 0.0, "")
    analysis = Analysis(None, None, (), convergence, job.solver.label, "elastic 1")
    try:
        mode = min(_modes(model, job))
    except ArpackNoConvergence:
        return replace(analysis, convergence=replace(convergence, ending="No mode of buckling was found."))
    x, y = mesh.nodes[mode.node].tolist()
    failure = Failure("instability", x, y, size, f"It buckles {mode.way} its plane.")
    convergence = replace(convergence, ending="The first mode of buckling was found.")
    return replace(analysis, load_factor=mode.factor, failure=failure, convergence=convergence)
