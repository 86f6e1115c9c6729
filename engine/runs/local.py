"""Analyses on this machine. The kernels release the interpreter's lock, so threads run side by side."""

from collections.abc import Callable
from concurrent.futures import Future

from rcverify.engine.runs.attempts import Outcome, Solve, attempt
from rcverify.engine.runs.threads import Threads
from rcverify.engine.solution.job import Job


class LocalPool:
    """A single worker is a thread too, so that Ctrl-C always finds the caller waiting and not in compiled code."""

    def __init__(self, workers: int, solve: Solve) -> None:
        self._threads = Threads(workers)
        self._solve = solve

    @property
    def workers(self) -> int:
        return self._threads.size

    def submit(self, job: Job, keep: Callable[[Outcome], Outcome]) -> Future[Outcome]:
        return self._threads.submit(lambda: keep(attempt(job, self._solve)))

    def close(self) -> None:
        """The threads end by themselves."""
