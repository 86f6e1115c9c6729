import os

import pytest
from run_cases import dies_once, job, slow_echo, tells_its_process

from rcverify.engine.runs import Runner, Tally, local
from rcverify.engine.runs import process_pool as processes
from rcverify.engine.solvers.job import solve as built_in_solve

psutil = pytest.importorskip("psutil")


@pytest.fixture
def processes_at_once(monkeypatch):
    monkeypatch.setattr(processes, "SECONDS_WORTH_PROCESSES", 0.0)
    monkeypatch.setattr(local, "JOBS_WORTH_PROCESSES", 0)


def processes_of(analyses):
    return {analysis.convergence.steps for analysis in analyses}


def test_a_handful_of_analyses_starts_no_process(monkeypatch):
    monkeypatch.setattr(processes, "SECONDS_WORTH_PROCESSES", 0.0)
    analyses = Runner(2, cache=False, solve=tells_its_process).run([job(fc) for fc in range(20, 30)])
    assert processes_of(analyses) == {os.getpid()}


def test_much_work_goes_to_a_process_too_which_ends_with_the_runner(processes_at_once):
    with Runner(2, cache=False, solve=tells_its_process) as runner:
        analyses = runner.run([job(fc) for fc in range(20, 30)])
    (other,) = processes_of(analyses) - {os.getpid()}
    assert [analysis.load_factor for analysis in analyses] == list(range(20, 30))
    assert not psutil.pid_exists(other)


def test_a_solver_that_cannot_travel_stays_on_threads(processes_at_once):
    runner = Runner(2, cache=False, solve=lambda job: slow_echo(job))
    assert [analysis.load_factor for analysis in runner.run([job(fc) for fc in range(20, 28)])] == list(range(20, 28))
    assert runner.tally == Tally(solved=8)


def test_the_numbers_are_the_same_in_a_process_even_if_it_is_killed(tmp_path, monkeypatch):
    monkeypatch.setenv("DEATH_MARK", str(tmp_path / "died"))
    pool = local.LocalPool(2, dies_once)
    try:
        assert pool._solve_in_process(job(38.1)) == built_in_solve(job(38.1))
    finally:
        pool.close()
    assert (tmp_path / "died").exists()
