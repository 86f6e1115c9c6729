"""Jobs and stand-in solvers for the tests of runners. Importable, so that cluster workers can load them too."""

import os
import time
from dataclasses import replace
from pathlib import Path

from rcverify.engine.kinds.table import solver_of
from rcverify.engine.member import override, read_member
from rcverify.engine.results.analysis import Analysis, Convergence, Failure
from rcverify.engine.results.load_factors import LoadFactors, Loading
from rcverify.engine.results.material_set import ConcreteValues, MaterialSet, SteelValues
from rcverify.engine.solvers.job import Job
from rcverify.engine.solvers.job import solve as built_in_solve

EXAMPLES = Path(__file__).parents[2] / "examples"
BEAM = override(read_member(EXAMPLES / "beam-5m.toml"), {"analysis.element_size": "100 mm"})
COLUMN = read_member(EXAMPLES / "column.toml")


def job(fc=30.0, member=BEAM, **keys):
    concrete = ConcreteValues(fc, 0.3 * (fc - 8) ** (2 / 3), 22000 * (fc / 10) ** 0.3, 0.13, 16.0, fc)
    steels = dict.fromkeys(member.steel_specs(), SteelValues(550.0, 600.0, 0.05, 200000.0))
    count = len(member.loads)
    loading = Loading(LoadFactors((0.0,) * count), LoadFactors((1.0,) * count))
    return Job(solver_of(member), member, MaterialSet(concrete, steels), loading, **keys)


def real_jobs():
    return [job(fc, member) for fc in (24.0, 31.7, 38.1, 45.3) for member in (BEAM, COLUMN)]


def echo(job):
    """Answers with the concrete strength as the load factor, so that a result names its job."""
    fc = job.materials.concrete.fc
    convergence = Convergence(1, 2, 100.0, False, 3, 4, 0, 0.01, 0.001, "The load fell.")
    failure = Failure("bending", 2700.0, 50.0, 400.0, "The bars yielded.")
    return Analysis(fc, failure, ((0.0, 0.0), (fc / 7, fc)), convergence, "membrane 1", "default 1")


def stalled(job):
    return replace(echo(job), load_factor=None, failure=None)


def slow_echo(job):
    time.sleep(0.05)
    return echo(job)


def dies_once(job):
    """Ends its process in the middle of the job with f_c = 38.1 MPa, the first time that any worker meets it."""
    if job.materials.concrete.fc == 38.1:
        try:
            Path(os.environ["DEATH_MARK"]).touch(exist_ok=False)
            os._exit(1)
        except FileExistsError:
            pass
    return built_in_solve(job)


def always_dies(job):
    if job.materials.concrete.fc == 66.0:
        os._exit(1)
    return echo(job)


def tells_its_process(job):
    analysis = slow_echo(job)
    return replace(analysis, convergence=replace(analysis.convergence, steps=os.getpid()))
