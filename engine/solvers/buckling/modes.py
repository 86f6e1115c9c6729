"""The first mode of elastic buckling, and its account as an analysis."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.sparse import csc_array
from scipy.sparse.linalg import ArpackNoConvergence, LinearOperator, eigsh, splu

from rcverify.engine.results.analysis import Analysis, Convergence, Failure
from rcverify.engine.solvers.buckling.matrices import InPlane
from rcverify.engine.solvers.job import Job
from rcverify.engine.solvers.membrane.layout import Floats
from rcverify.engine.solvers.membrane.model import Model, build_model

LARGEST_FACTOR = 1e4
"""A member that is stable beyond this has no compression to speak of."""
_TOLERANCE = 1e-4


class Mode(NamedTuple):
    factor: float
    node: int
    """The one that moves most."""
    shape: Floats


def first_mode(stiffness: csc_array, softened: csc_array, per_node: int) -> Mode:
    inverse = LinearOperator(stiffness.shape, splu(stiffness).solve)
    # The shift keeps the eigenvalue clear of zero, where a tolerance that is relative to it could not be met.
    start, shifted = np.random.default_rng(0).normal(size=stiffness.shape[0]), softened + 0.01 * stiffness
    values, shapes = eigsh(shifted, 1, stiffness, Minv=inverse, which="LA", v0=start, tol=_TOLERANCE, maxiter=500)
    moves = np.abs(shapes[:, 0]).reshape(-1, per_node)
    node = int((moves.max(axis=1) if per_node == 2 else moves[:, 0]).argmax())
    return Mode(1 / max(float(values[0]) - 0.01, 1 / LARGEST_FACTOR), node, shapes[:, 0])


def stressed(model: Model, job: Job) -> tuple[csc_array, Floats]:
    """The stiffness in the plane, and the forces under the scaled loads. No others act."""
    member, scaled = InPlane(model, job.materials), job.loading.scaled
    loads = np.array([*scaled.loads, scaled.self_weight * job.member.analysis.self_weight]) @ model.loads
    return member.stiffness, member.forces(splu(member.stiffness).solve(loads))


def analysis_of(job: Job, mode_of: Callable[[Model, Job], Mode], evidence: str) -> Analysis:
    assert job.solver.pose
    model = build_model(job.solver.pose(job.member))
    mesh, size = model.mesh, model.problem.shape.element_size
    convergence = Convergence(len(mesh.cells), mesh.nodes.size, size, False, 1, 1, 0, _TOLERANCE, 0.0, "")
    analysis = Analysis(None, None, (), convergence, job.solver.label, "elastic 1")
    try:
        mode = mode_of(model, job)
    except ArpackNoConvergence:
        return replace(analysis, convergence=replace(convergence, ending="No mode of buckling was found."))
    x, y = mesh.nodes[mode.node].tolist()
    failure = Failure("instability", x, y, size, evidence)
    convergence = replace(convergence, ending="The first mode of buckling was found.")
    return replace(analysis, load_factor=mode.factor, failure=failure, convergence=convergence)
