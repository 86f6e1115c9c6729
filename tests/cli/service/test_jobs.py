"""The queue, the workers and the store, with real processes."""

import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from service_cases import EXTERNAL, Misbehaving, ended, eventually, in_process, served

from rcverify.cli.service.settings import Limits
from rcverify.cli.service.store import Store
from rcverify.engine.errors import InputError
from rcverify.engine.member.reading.library import examples

pytest.importorskip("fastapi", reason='needs the extra "serve"')
httpx = pytest.importorskip("httpx")
psutil = pytest.importorskip("psutil")


@pytest.fixture
def start(tmp_path):
    from rcverify.cli.service.dispatch import Dispatcher

    store, dispatchers = Store(tmp_path, 100), []

    def start(**limits):
        dispatchers.append(Dispatcher(store, Limits(**limits), workers=1))
        return store, dispatchers[-1]

    yield start
    dispatchers[0].close()
    store.close()


def final(store, job):
    eventually(lambda: store.status(job).finished)
    return store.status(job)


def test_the_time_limit_kills_the_work_and_the_next_job_runs(start):
    store, dispatcher = start(seconds=0.7)
    spinning, following = (dispatcher.submit("check", "", Misbehaving(how)) for how in ("spins", "prepares slowly"))
    status = final(store, spinning)
    assert (status.state, "limit of 0.7 s" in status.error) == ("timed-out", True)
    assert status.done and not psutil.pid_exists(status.done)
    assert final(store, following).state == "done"


def test_a_job_that_crashes_says_so_and_shows_nothing_of_the_server(start):
    store, dispatcher = start()
    jobs = [dispatcher.submit("check", "", Misbehaving(how)) for how in ("dies", "raises", "not at all")]
    assert [final(store, job).state for job in jobs] == ["crashed", "crashed", "done"]
    assert "/a/path" not in store.status(jobs[1]).error


def test_a_full_queue_refuses_and_cancelling_makes_room_and_stops_the_work(start):
    from rcverify.cli.service.refusals import Refusal

    store, dispatcher = start(queue=1)
    running, waiting = (dispatcher.submit("check", "", Misbehaving("spins")) for _ in range(2))
    with pytest.raises(Refusal) as refused:
        dispatcher.submit("check", "", Misbehaving("spins"))
    assert (refused.value.status, refused.value.headers) == (429, {"Retry-After": "5"})
    process = eventually(lambda: store.status(running).done)
    for job in (waiting, running):
        dispatcher.cancel(job)
    eventually(lambda: dispatcher.load() == (0, 0))
    assert [store.status(job).state for job in (running, waiting)] == ["cancelled"] * 2
    assert not psutil.pid_exists(process)


def test_results_survive_a_kill_and_jobs_that_were_cut_off_say_so(tmp_path):
    endless = examples()["beam-5m"] + '\n[verification]\nformat = "pm"\nsamples = 1000\n'
    with (
        served(tmp_path / "data") as (process, address),
        httpx.Client(base_url=address, trust_env=False, timeout=60) as client,
    ):
        finished = ended(client, client.post("/v1/checks?report=false", content=EXTERNAL))["id"]
        result = client.get(f"/v1/jobs/{finished}/result").json()
        cut_off = [client.post("/v1/checks", content=endless).json()["id"] for _ in range(2)]
        eventually(lambda: client.get(f"/v1/jobs/{cut_off[0]}").json()["state"] == "running")
        with pytest.raises(InputError, match="in use by another service"):
            Store(tmp_path / "data", 10)
        (worker,) = psutil.Process(process.pid).children()
        process.kill()

    def worker_has_gone():
        try:
            return worker.status() == psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return True

    eventually(worker_has_gone, 60)
    with in_process(tmp_path / "data") as client:
        assert client.get(f"/v1/jobs/{finished}/result").json() == result
        for job in cut_off:
            assert client.get(f"/v1/jobs/{job}").json()["state"] == "interrupted"
            answer = client.get(f"/v1/jobs/{job}/result")
            assert (answer.status_code, answer.json()["code"]) == (409, "interrupted")
            assert "stopped before this job finished" in answer.json()["error"]


def test_only_the_newest_ended_jobs_are_kept(tmp_path):
    with closing(Store(tmp_path, kept_jobs=2)) as store:
        jobs = [store.add("check", "'); DROP TABLE jobs; --") for _ in range(5)]
        for job in jobs[1:]:
            store.finish(job, "done", result="{}")
        assert [store.status(job) is not None for job in jobs] == [True, False, False, True, True]


def stored_as(folder, script):
    with closing(sqlite3.connect(folder / "jobs.sqlite")) as connection:
        connection.executescript(script)


def test_a_store_of_format_1_is_read(tmp_path):
    stored_as(tmp_path, (Path(__file__).parent / "fixtures" / "jobs-1.sql").read_text(encoding="utf-8"))
    with closing(Store(tmp_path, 10)) as store:
        assert [store.status(job).state for job in ("a1", "b2")] == ["done", "interrupted"]
        assert store.part("a1", "result") == '{"verdict": "pass"}'


def test_a_newer_or_damaged_store_is_refused_and_left_alone(tmp_path):
    stored_as(tmp_path, "PRAGMA user_version = 2")
    with pytest.raises(InputError, match="format 2"):
        Store(tmp_path, 10)
    (tmp_path / "jobs.sqlite").write_bytes(b"something else" * 100)
    with pytest.raises(InputError, match="cannot be opened"):
        Store(tmp_path, 10)
    assert (tmp_path / "jobs.sqlite").read_bytes() == b"something else" * 100
