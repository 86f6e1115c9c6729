"""A real scheduler and real worker processes, on loopback."""

import socket
import sys
import threading

import pytest
from run_cases import EXAMPLES, always_dies, dies_once, echo, job, real_jobs, slow_echo
from typer.testing import CliRunner

from rcverify.cli.main import build_app
from rcverify.engine.errors import InputError
from rcverify.engine.runs import Runner, Tally
from rcverify.engine.runs import cluster as backend

distributed = pytest.importorskip("distributed", reason='needs the extra "cluster"')
dask = pytest.importorskip("dask")
pytestmark = pytest.mark.filterwarnings("ignore:Port 8787 is already in use")
ON_LOOPBACK = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1, "silence_logs": 50}


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    folder = tmp_path_factory.mktemp("cluster")
    environment = {"DEATH_MARK": str(folder / "died"), "RCVERIFY_CACHE": str(folder / "cache-of-workers")}
    with (
        dask.config.set({"distributed.scheduler.allowed-failures": 1}),
        distributed.LocalCluster(n_workers=2, env=environment, local_directory=folder, **ON_LOOPBACK) as cluster,
    ):
        cluster.folder = folder
        yield cluster


@pytest.fixture
def client(cluster):
    with distributed.Client(cluster, set_as_default=False) as client:
        client.wait_for_workers(2, timeout=120)
        yield client


def test_the_numbers_are_those_of_one_local_worker_even_if_a_worker_is_killed(cluster, client, tmp_path):
    jobs = real_jobs()
    expected = Runner(1, cache=False).run(jobs)
    before = set(client.nthreads())
    with Runner(scheduler=cluster.scheduler_address, cache=tmp_path, solve=dies_once) as runner:
        assert runner.workers == 2
        assert runner.run(jobs) == expected
    assert (cluster.folder / "died").exists()
    assert len(before - set(client.nthreads())) == 1
    assert runner.tally == Tally(solved=len(jobs))
    assert len(list(tmp_path.rglob("*.json"))) == len(jobs)
    assert not (cluster.folder / "cache-of-workers").exists()


@pytest.mark.parametrize(
    "command", [["check"], ["reliability", "--method=lhs-fit", "--samples=30"]], ids=lambda c: c[0]
)
def test_commands_print_the_same_with_a_scheduler(cluster, client, command, tmp_path):
    def printed(option, cache):
        arguments = [*command, str(EXAMPLES / "panel.toml"), "--json", option]
        result = CliRunner().invoke(build_app((command[0],)), arguments, env={"RCVERIFY_CACHE": str(tmp_path / cache)})
        assert result.exit_code == 0, result.stderr
        return result.stdout

    tasks_before = cluster.scheduler.n_tasks
    assert printed(f"--scheduler={cluster.scheduler_address}", "there") == printed("--jobs=1", "here")
    assert cluster.scheduler.n_tasks - tasks_before >= len(list((tmp_path / "here").rglob("*.json"))) > 0


def test_a_worker_with_another_solver_version_is_refused_at_the_start_and_later(cluster, client):
    def pose_as_another_release():
        from rcverify.engine.runs import identity

        identity.true_versions = identity.solver_versions
        identity.solver_versions = lambda: ("membrane 0 (old)", *identity.true_versions()[1:])

    def restore():
        from rcverify.engine.runs import identity

        identity.solver_versions = identity.true_versions

    with Runner(scheduler=cluster.scheduler_address, cache=False, solve=echo) as connected_before:
        client.run(pose_as_another_release)
        try:
            message = r"worker tcp://127\.0\.0\.1:\d+ is refused: it has solver membrane 0 .* has membrane \d"
            with pytest.raises(InputError, match=message):
                Runner(scheduler=cluster.scheduler_address)
            with pytest.raises(InputError, match=message):
                connected_before.run([job()])
        finally:
            client.run(restore)


def test_an_analysis_that_kills_every_worker_is_reported_and_not_cached(cluster, client, tmp_path):
    with Runner(scheduler=cluster.scheduler_address, cache=tmp_path, solve=always_dies) as runner:
        (deadly,) = runner.run([job(66.0)])
    assert deadly.load_factor is None
    assert "died" in deadly.convergence.ending
    assert not list(tmp_path.rglob("*.json"))


def test_losing_the_scheduler_is_an_error_and_finished_analyses_are_kept(tmp_path, monkeypatch):
    monkeypatch.setattr(backend, "CONNECT_SECONDS", 2.0)
    jobs = [job(fc) for fc in range(20, 120)]
    with distributed.LocalCluster(n_workers=1, processes=False, protocol="tcp", **ON_LOOPBACK) as cluster:
        closing = threading.Thread(target=cluster.close)
        runner = Runner(scheduler=cluster.scheduler_address, cache=tmp_path, solve=slow_echo)
        with runner, pytest.raises(InputError, match="was lost"):
            runner.run(jobs, lambda done, _: done == 2 and closing.start())
        closing.join()
    assert 2 <= len(list(tmp_path.rglob("*.json"))) < len(jobs)


def test_an_address_where_nothing_listens_is_bad_input(monkeypatch):
    monkeypatch.setattr(backend, "CONNECT_SECONDS", 0.2)
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))
        with pytest.raises(InputError, match="cannot connect"):
            Runner(scheduler=f"tcp://127.0.0.1:{ours.getsockname()[1]}")
    with pytest.raises(InputError, match="empty"):
        Runner(scheduler="")


@pytest.mark.parametrize(("side", "named"), [("scheduler", "the scheduler"), ("workers", "worker tcp://127.0.0.1")])
def test_another_version_of_dask_is_named_with_the_right_mend(cluster, client, side, named, monkeypatch):
    found = client.get_versions()
    other = found["scheduler"] if side == "scheduler" else next(iter(found["workers"].values()))
    other["packages"]["distributed"] = "2024.1.0"
    monkeypatch.setattr(distributed.Client, "get_versions", lambda self: found)
    with pytest.raises(InputError, match=f"{named}.* has Dask 2024.1.0 .*distributed=={distributed.__version__}"):
        Runner(scheduler=cluster.scheduler_address)


def test_a_scheduler_too_old_to_understand_the_client_is_bad_input(cluster, monkeypatch):
    def of_2024():  # Dask 2024.1.0 answers so to a later client.
        raise TypeError("Scheduler.identity() got an unexpected keyword argument 'n_workers'")

    monkeypatch.setitem(cluster.scheduler.handlers, "identity", lambda **_: of_2024())
    with pytest.raises(InputError, match=r"another version of Dask.*pip install") as refusal:
        Runner(scheduler=cluster.scheduler_address)
    assert "release of rcverify" not in str(refusal.value)


def test_a_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match=r"rcverify\[cluster\]"):
        Runner(scheduler="")
