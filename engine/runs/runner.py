"""The one way to run analyses, wherever they run."""

from __future__ import annotations

import threading
from collections import Counter
from collections.abc import Callable, Sequence
from concurrent.futures import CancelledError, Future, wait
from dataclasses import astuple, dataclass
from functools import partial
from pathlib import Path
from queue import SimpleQueue
from typing import Protocol, Self

from rcverify.engine.errors import Fault, InputError
from rcverify.engine.results.analysis import Analysis
from rcverify.engine.runs.attempts import Attempted, Solve, is_settled
from rcverify.engine.runs.cache import Cache, default_folder
from rcverify.engine.runs.identity import job_keys
from rcverify.engine.runs.local import LocalPool
from rcverify.engine.runs.threads import next_from, usable_cores
from rcverify.engine.solvers.job import Job
from rcverify.engine.solvers.job import solve as built_in_solve

Progress = Callable[[int, int], None]
"""Told how many jobs of one `run` are done, and how many there are."""

_GRACE_SECONDS = 1.0


class Backend(Protocol):
    @property
    def workers(self) -> int: ...

    def submit(self, job: Job, keep: Callable[[Attempted], Attempted]) -> Future[Attempted]:
        """Start a job. Its outcome passes through `keep`, in this process, before the future is done."""

    def close(self) -> None: ...


@dataclass(frozen=True)
class Tally:
    """Distinct analyses since the runner was made."""

    solved: int = 0
    cached: int = 0
    retried: int = 0
    """Of those solved, how many took more than one attempt."""
    failed: int = 0
    """Of those solved or cached, how many have no result."""

    def __add__(self, other: Tally) -> Tally:
        return Tally(*map(sum, zip(astuple(self), astuple(other), strict=True)))


class Runner:
    """Runs analyses on `workers` cores of this machine (all by default), or on the Dask cluster at `scheduler`.

    `cache` is a folder, True for the user's own, or False for none. `solve` stands in for the built-in solvers; its
    results are cached under its name. Several threads may share one runner, and so its workers.
    """

    def __init__(
        self,
        workers: int | None = None,
        *,
        scheduler: str | None = None,
        cache: Path | bool = True,
        solve: Solve = built_in_solve,
    ) -> None:
        if workers is not None and workers < 1:
            raise InputError([Fault("workers", f"must be 1 or more, not {workers}")])
        self._cache = Cache(default_folder() if cache is True else Path(cache)) if cache else None
        self._salt = f"{solve.__module__}.{getattr(solve, '__qualname__', repr(solve))}"
        self._lock = threading.Lock()
        self._started: dict[str, Future[Attempted]] = {}
        self._wanted: Counter[str] = Counter()
        self._counts: Counter[str] = Counter()
        self._closed = False
        self._backend: Backend
        if scheduler is None:
            self._backend = LocalPool(workers or usable_cores(), solve)
        else:
            from rcverify.engine.runs.cluster import Cluster

            self._backend = Cluster(scheduler, solve)

    @property
    def workers(self) -> int:
        return self._backend.workers

    @property
    def tally(self) -> Tally:
        with self._lock:
            return Tally(**self._counts)

    def run(self, jobs: Sequence[Job], progress: Progress | None = None) -> list[Analysis]:
        """One analysis for each job, in order. One that gave no result has no load factor, and says why."""
        keys = job_keys(jobs, self._salt)
        copies = Counter(keys)
        results: dict[str, Analysis] = {}
        awaited: dict[Future[Attempted], str] = {}
        finished: SimpleQueue[Future[Attempted]] = SimpleQueue()
        try:
            for key, job in dict(zip(keys, jobs, strict=True)).items():
                found = self._find_or_start(key, job)
                if isinstance(found, Analysis):
                    results[key] = found
                else:
                    awaited[found] = key
                    found.add_done_callback(finished.put)
            done = sum(copies[key] for key in results)
            if progress:
                progress(done, len(keys))
            for _ in awaited:
                future = next_from(finished)
                results[awaited[future]] = future.result().analysis
                done += copies[awaited[future]]
                if progress:
                    progress(done, len(keys))
        finally:
            self._let_go(awaited)
        return [results[key] for key in keys]

    def close(self) -> None:
        """Drop the analyses that have not begun, and leave the cluster."""
        with self._lock:
            self._closed = True
            started = list(self._started.values())
        _stop(started)
        self._backend.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _find_or_start(self, key: str, job: Job) -> Analysis | Future[Attempted]:
        with self._lock:
            if self._closed:
                raise CancelledError("The runner is closed.")
            if key not in self._started:
                if self._cache and (stored := self._cache.get(key)):
                    self._counts.update(cached=1, failed=int(not is_settled(stored)))
                    return stored
                self._started[key] = self._backend.submit(job, partial(self._keep, key))
            self._wanted[key] += 1
            return self._started[key]

    def _keep(self, key: str, outcome: Attempted) -> Attempted:
        if self._cache and outcome.repeatable:
            self._cache.put(key, outcome.analysis)
        with self._lock:
            self._counts.update(
                solved=1, retried=int(outcome.attempts > 1), failed=int(not is_settled(outcome.analysis))
            )
        return outcome

    def _let_go(self, awaited: dict[Future[Attempted], str]) -> None:
        """Stop those of a run's analyses that no other run waits for."""
        unwanted = []
        with self._lock:
            for key in awaited.values():
                self._wanted[key] -= 1
                if not self._wanted[key]:
                    del self._wanted[key]
                    unwanted.append(self._started.pop(key))
        _stop(unwanted)


def _stop(futures: list[Future[Attempted]]) -> None:
    """Cancel what has not begun, and give the rest a moment to reach the cache."""
    wait([future for future in futures if not future.cancel()], timeout=_GRACE_SECONDS)
