import _thread
import math
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest
from run_cases import BEAM, EXAMPLES, echo, job, real_jobs, slow_echo, stalled

from rcverify.engine.errors import Fault, InputError
from rcverify.engine.member import override
from rcverify.engine.results.load_factors import LoadFactors, Loading
from rcverify.engine.runs import Runner, Tally, identity
from rcverify.engine.runs.identity import job_keys
from rcverify.engine.solvers.job import solve


def test_results_keep_the_order_of_the_jobs_whichever_finishes_first():
    second_is_done = threading.Event()

    def first_waits(job):
        if job.materials.concrete.fc == 20:
            assert second_is_done.wait(20)
        return echo(job)

    runner = Runner(2, cache=False, solve=first_waits)
    analyses = runner.run([job(20), job(21), job(22)], lambda done, _: done and second_is_done.set())
    assert [analysis.load_factor for analysis in analyses] == [20, 21, 22]
    assert runner.tally == Tally(solved=3)


def test_one_worker_two_workers_and_the_cache_give_the_solvers_own_numbers(tmp_path):
    jobs = [*real_jobs(), job(keep_field=True)]
    expected = [solve(job) for job in jobs]
    assert all(analysis.converged for analysis in expected)
    assert Runner(1, cache=False).run(jobs) == expected
    assert Runner(2, cache=tmp_path).run(jobs) == expected
    again = Runner(2, cache=tmp_path)
    assert again.run(jobs) == expected
    assert again.tally == Tally(cached=len(jobs))


def test_equal_jobs_run_once_and_progress_counts_them_all():
    seen = []
    runner = Runner(1, cache=False, solve=echo)
    analyses = runner.run([job(20), job(30), job(20)], lambda *counts: seen.append(counts))
    assert [analysis.load_factor for analysis in analyses] == [20, 30, 20]
    assert runner.tally.solved == 2
    assert (seen[0], seen[-1]) == ((0, 3), (3, 3))
    assert runner.run([]) == []


def test_threads_that_share_a_runner_share_its_analyses(tmp_path):
    runner = Runner(2, cache=tmp_path, solve=slow_echo)
    with ThreadPoolExecutor(4) as callers:
        found = list(callers.map(runner.run, [[job(20), job(21), job(22)]] * 4))
    assert found == [found[0]] * 4
    assert runner.tally.solved == 3


def test_the_key_ignores_only_what_no_solver_reads(monkeypatch):
    unseen = {"name": "B", "note": "n", "verification.format": "pfm", "claims.verdict": "pass"}
    assert job_keys([job(member=override(BEAM, unseen))]) == job_keys([job()])
    steel = job().materials.steels["bars.0"]
    different = [
        job(),
        job(math.nextafter(30, 31)),
        job(step_scale=0.5),
        job(keep_field=True),
        job(member=override(BEAM, {"bars.0.y": "50.000000000001 mm"})),
        job(member=override(BEAM, {"analysis.strategy": "en1992"})),
        replace(job(), loading=Loading(LoadFactors((0.0,), 1.0), LoadFactors((1.0,)))),
        replace(job(), materials=replace(job().materials, steels={"bars.0": replace(steel, fy=551.0)})),
    ]
    keys = job_keys(different)
    monkeypatch.setattr(identity, "source_digest", lambda *modules: "edited")
    monkeypatch.setattr(identity, "_version_of", identity._version_of.__wrapped__)
    assert len({*keys, *job_keys([job()])}) == len(different) + 1


def test_a_stand_in_solver_does_not_answer_for_another(tmp_path):
    Runner(cache=tmp_path, solve=echo).run([job()])
    assert not Runner(cache=tmp_path, solve=stalled).run([job()])[0].converged


@pytest.mark.parametrize("first_attempt", [stalled, lambda job: 1 / 0], ids=["stalls", "raises"])
def test_a_run_without_a_result_is_retried_with_smaller_steps(first_attempt):
    runner = Runner(cache=False, solve=lambda job: echo(job) if job.step_scale == 0.5 else first_attempt(job))
    (analysis,) = runner.run([job()])
    assert analysis.load_factor == 30
    assert "1/2 of the usual size" in analysis.assumptions[-1]
    assert runner.tally == Tally(solved=1, retried=1)


def test_a_run_that_never_converges_is_counted_and_not_repeated(tmp_path):
    scales = []

    def never(job):
        scales.append(job.step_scale)
        return stalled(job)

    runner = Runner(cache=tmp_path, solve=never)
    for _ in range(2):
        (analysis,) = runner.run([job()])
        assert analysis.load_factor is None
        assert "No result in 3 attempts" in analysis.warnings[-1]
    assert scales == [1, 0.5, 0.25]
    assert runner.tally == Tally(solved=1, cached=1, retried=1, failed=2)


def test_a_crash_says_why_spares_the_others_and_is_not_cached(tmp_path):
    def short_of_memory(job):
        if job.materials.concrete.fc == 20:
            raise MemoryError("no room")
        return echo(job)

    runner = Runner(cache=tmp_path, solve=short_of_memory)
    broken, sound = runner.run([job(20), job(30)])
    assert (broken.load_factor, sound.load_factor) == (None, 30)
    assert "MemoryError: no room" in broken.convergence.ending
    runner.run([job(20), job(30)])
    assert runner.tally.cached == 1


@pytest.mark.parametrize("factor", [math.nan, math.inf])
def test_a_load_factor_that_is_not_finite_is_no_result(factor):
    (analysis,) = Runner(cache=False, solve=lambda job: replace(echo(job), load_factor=factor)).run([job()])
    assert analysis.load_factor is None


def test_failure_under_held_loads_is_an_answer_and_is_not_retried():
    runner = Runner(cache=False, solve=lambda job: replace(stalled(job), fails_under_held_loads=True))
    assert runner.run([job()])[0].fails_under_held_loads
    assert runner.tally == Tally(solved=1)


def test_bad_input_passes_through_and_the_runner_stays_usable():
    def refuses(job):
        if job.materials.concrete.fc == 20:
            raise InputError([Fault("geometry", "cannot be meshed")])
        return echo(job)

    runner = Runner(1, cache=False, solve=refuses)
    with pytest.raises(InputError, match="cannot be meshed"):
        runner.run([job(20), job(30)])
    assert runner.run([job(30)])[0].load_factor == 30
    with pytest.raises(InputError, match="1 or more"):
        Runner(0)


def test_ctrl_c_does_not_wait_for_a_long_analysis_and_loses_no_finished_one(tmp_path):
    released, begun = threading.Event(), []

    def interrupted(job):
        begun.append(job.materials.concrete.fc)
        if begun == [20, 21, 22]:
            time.sleep(0.1)
            _thread.interrupt_main()
            released.wait(60)
        return echo(job)

    jobs = [job(fc) for fc in range(20, 26)]
    with pytest.raises(KeyboardInterrupt):
        Runner(1, cache=tmp_path, solve=interrupted).run(jobs)
    assert begun == [20, 21, 22]
    resumed = Runner(1, cache=tmp_path, solve=interrupted)
    assert [analysis.load_factor for analysis in resumed.run(jobs)] == list(range(20, 26))
    assert resumed.tally == Tally(solved=4, cached=2)
    released.set()


def test_cached_analyses_load_no_solver(tmp_path):
    Runner(cache=tmp_path).run([job()])
    script = (
        "import sys, pathlib; sys.path.append(sys.argv[1]); from run_cases import job;"
        "from rcverify.engine.runs import Runner; Runner(cache=pathlib.Path(sys.argv[2])).run([job()]);"
        "sys.exit(' '.join({'numba', 'distributed'} & sys.modules.keys()) or None)"
    )
    subprocess.run([sys.executable, "-c", script, EXAMPLES.parent / "tests" / "support", tmp_path], check=True)
