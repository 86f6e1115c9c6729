"""Analyses on a Dask cluster. A job travels whole and its result is cached here, so workers share no disk with us."""

import pickle
import sys
import uuid
import warnings
from collections.abc import Callable, Mapping
from concurrent.futures import CancelledError, Future
from functools import partial
from importlib.metadata import version
from typing import Any

from rcverify.engine.errors import Fault, InputError
from rcverify.engine.runs import identity
from rcverify.engine.runs.attempts import Attempted, Solve, attempt, crashed, portable
from rcverify.engine.solvers.job import Job

CONNECT_SECONDS = 10.0
_SAME_RELEASE = "Install the same release of rcverify on every worker."


def _refusal(problem: str, mend: str = "") -> InputError:
    return InputError([Fault("scheduler", problem, mend)])


def _same_dask() -> str:
    pinned = f"distributed=={version('distributed')}"
    return f'Use this Python and Dask on the scheduler and on every worker: pip install "{pinned}"'


def _other_dask(found: Mapping[str, Any]) -> str:
    """Who differs from this machine, by what `Client.get_versions` found. Empty if nobody does."""

    def stack(side: Mapping[str, Any]) -> str:
        python = ".".join(side["packages"]["python"].split(".")[:2])
        return f"Dask {side['packages']['distributed']} on Python {python}"

    sides = {"the scheduler": found["scheduler"], **{f"worker {name}": it for name, it in found["workers"].items()}}
    ours = stack(found["client"])
    others = (
        f"{name} has {stack(side)}, and this machine has {ours}" for name, side in sides.items() if stack(side) != ours
    )
    return next(others, "")


def _require_versions(worker: str, found: tuple[str, ...], expected: tuple[str, ...]) -> None:
    if found != expected:
        theirs, ours = (", ".join(v for v in a if v not in b) for a, b in ((found, expected), (expected, found)))
        raise _refusal(
            f"worker {worker} is refused: it has solver {theirs}, and this machine has {ours}", _SAME_RELEASE
        )


# Workers find the next two functions by name, also those of other releases: keep their names and arguments.
def versions_on_worker() -> tuple[str, ...]:
    return identity.solver_versions()


def run_on_worker(expected: tuple[str, ...], parcel: bytes) -> Attempted:
    """Checks the version for every job, because a worker may join at any time."""
    from distributed import get_worker

    _require_versions(get_worker().address, versions_on_worker(), expected)
    return attempt(*pickle.loads(parcel))


class Cluster:
    def __init__(self, address: str, solve: Solve) -> None:
        try:
            from distributed import Client
            from distributed.versions import VersionMismatchWarning
        except ImportError:
            raise _refusal("Dask is not installed", 'Run: pip install "rcverify[cluster]"') from None
        if not address.strip():
            raise _refusal("the address is empty", "Give it as tcp://HOST:PORT.")
        self._address = address
        self._solve = solve
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", VersionMismatchWarning)  # The differences that matter are refused.
                self._client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError, RuntimeError) as error:
            mend = "Give the address that `dask scheduler` prints, as tcp://HOST:PORT."
            raise _refusal(f"cannot connect to {address} ({error})", mend) from error
        except Exception as error:
            raise self._misunderstood(error) from error
        try:
            self._check_dask()
            self._check_workers()
        except BaseException:
            self.close()
            raise

    def _misunderstood(self, error: Exception) -> InputError:
        cause = f"{type(error).__name__}: {error}"
        problem = f"{self._address} answers, but not as Dask {version('distributed')} expects ({cause})"
        return _refusal(f"{problem}; it probably runs another version of Dask", _same_dask())

    def _check_dask(self) -> None:
        """Dask's messages change between its releases, and pickled code between Python's."""
        try:
            other = _other_dask(self._client.get_versions())
        except Exception as error:
            raise self._misunderstood(error) from error
        if other:
            raise _refusal(other, _same_dask())

    def _check_workers(self) -> None:
        try:
            found = self._client.run(versions_on_worker)
        except Exception as error:
            raise _refusal(f"a worker is refused: it cannot run rcverify ({error})", _SAME_RELEASE) from error
        for worker, versions in found.items():
            _require_versions(worker, tuple(versions), identity.solver_versions())
        if not found:  # An adaptive cluster starts its workers only when there is work.
            print(f"The scheduler at {self._address} has no workers yet. Waiting for one.", file=sys.stderr)
        self._workers = max(1, sum(self._client.nthreads().values()))

    @property
    def workers(self) -> int:
        return self._workers

    def submit(self, job: Job, keep: Callable[[Attempted], Attempted]) -> Future[Attempted]:
        if self._client.status != "running":
            raise self._lost()
        parcel = pickle.dumps((portable(job), self._solve))
        name = f"analysis-{uuid.uuid4().hex}"
        remote = self._client.submit(run_on_worker, identity.solver_versions(), parcel, key=name)
        future: Future[Attempted] = Future()
        # Dask drops a task once nobody holds it, which is all that cancelling needs.
        future.add_done_callback(lambda _: remote.release())
        remote.add_done_callback(partial(self._collect, job, keep, future))
        return future

    def _collect(
        self, job: Job, keep: Callable[[Attempted], Attempted], future: Future[Attempted], remote: Any
    ) -> None:
        if future.set_running_or_notify_cancel():
            try:
                future.set_result(keep(self._outcome(job, remote)))
            except BaseException as error:
                future.set_exception(error)

    def _outcome(self, job: Job, remote: Any) -> Attempted:
        from distributed import KilledWorker

        try:
            outcome: Attempted = remote.result()
        except KilledWorker as error:  # The scheduler has by now tried it, unchanged, on several workers.
            deaths = error.allowed_failures + 1
            return Attempted(crashed(job, f"Every worker that ran this analysis died ({deaths})."), deaths, False)
        except (CancelledError, OSError) as error:
            raise self._lost() from error
        return outcome

    def _lost(self) -> InputError:
        mend = "Finished analyses are in the cache: run the command again to go on."
        return _refusal(f"the connection to {self._address} was lost", mend)

    def close(self) -> None:
        self._client.close()
