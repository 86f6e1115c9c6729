"""The least factor on the loads at which the elastic member buckles in its plane."""

from rcverify.engine.results.analysis import Analysis
from rcverify.engine.solvers.buckling.matrices import softening
from rcverify.engine.solvers.buckling.modes import Mode, analysis_of, first_mode, stressed
from rcverify.engine.solvers.job import Job
from rcverify.engine.solvers.membrane.model import Model


def _mode(model: Model, job: Job) -> Mode:
    stiffness, forces = stressed(model, job)
    return first_mode(stiffness, softening(model, forces, 2, (0, 1)), 2)


def solve(job: Job) -> Analysis:
    return analysis_of(job, _mode, "It buckles in its plane.")
