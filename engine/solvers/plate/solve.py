"""The load that a member carries as a plate, between crushing and elastic buckling out of its plane."""

import numpy as np

from rcverify.engine.results.analysis import Analysis
from rcverify.engine.solvers.buckling.matrices import plate_stiffness, softening
from rcverify.engine.solvers.buckling.modes import Mode, analysis_of, first_mode, stressed
from rcverify.engine.solvers.job import Job
from rcverify.engine.solvers.membrane.layout import Integers
from rcverify.engine.solvers.membrane.model import Model
from rcverify.engine.solvers.meshing.mesh import distance_to_segment


def _held_at_plates(model: Model) -> Integers:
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


def _mode(model: Model, job: Job) -> Mode:
    """Rankine's sum: the inverse of the load is that of the buckling load plus that of the crushing load.

    What crushes is the buckle. Its compression is the even one that would do the same work on it.
    """
    concrete, (_, forces) = job.materials.concrete, stressed(model, job)
    held = _held_by_a_floor(model) if model.problem.is_beam else _held_at_plates(model)
    softened = softening(model, forces, 3, (0,))
    mode = first_mode(plate_stiffness(model, concrete.Ec, held), softened, 3)
    even = softening(model, -model.integration.volumes.sum(axis=1)[:, None, None] * np.eye(2), 3, (0,))
    compression = float(mode.shape @ softened @ mode.shape / (mode.shape @ even @ mode.shape))
    return mode._replace(factor=1 / (1 / mode.factor + max(compression, 0.0) / concrete.fc))


def solve(job: Job) -> Analysis:
    return analysis_of(job, _mode, "It buckles out of its plane.")
