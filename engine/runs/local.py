"""Analyses on this machine: on threads at first, and on processes too once there is work enough to pay for them.

Threads start at once, and the kernels release the interpreter's lock. But meshing and stepping along the path hold
it, for up to half of an analysis.
"""

import statistics
import threading
import time
from collections import deque
from collections.abc import Callable
from concurrent.futures import Future
from functools import partial

from rcverify.engine.results.analysis import Analysis
from rcverify.engine.runs import process_pool as processes
from rcverify.engine.runs.attempts import Attempted, Solve, attempt, portable
from rcverify.engine.runs.threads import Threads
from rcverify.engine.solvers.job import Job

JOBS_WORTH_PROCESSES = 24
"""Fewer jobs that take as long are large ones, which spend their time in the kernels."""


class LocalPool:
    """A single worker is a thread too, so that Ctrl-C always finds the caller waiting and not in compiled code."""

    def __init__(self, workers: int, solve: Solve) -> None:
        self._threads = Threads(workers)
        self._processes = processes.Processes()
        self._solve = solve
        self._lock = threading.Lock()
        self._submitted = 0
        self._seconds: deque[float] = deque(maxlen=15)
        self._solving_here = 0

    @property
    def workers(self) -> int:
        return self._threads.size

    def submit(self, job: Job, keep: Callable[[Attempted], Attempted]) -> Future[Attempted]:
        with self._lock:
            self._submitted += 1
        return self._threads.submit(lambda: keep(self._run(job)))

    def close(self) -> None:
        self._processes.close()

    def _processes_pay(self) -> bool:
        """Work that is done counts too, since a search hands over its analyses a few at a time."""
        if self._submitted < JOBS_WORTH_PROCESSES or len(self._seconds) < 3:
            return False
        typical = statistics.median_low(self._seconds)  # The first jobs also load the solver.
        return self._submitted * typical >= processes.SECONDS_WORTH_PROCESSES

    def _run(self, job: Job) -> Attempted:
        with self._lock:
            # This process has the solver loaded already, so it stays one of the workers.
            is_here = not (self._solving_here and self._processes_pay())
            self._solving_here += is_here
        if not is_here:
            return attempt(job, self._solve_in_process)
        start = time.thread_time()
        try:
            return attempt(job, self._solve)
        finally:
            with self._lock:
                self._solving_here -= 1
                self._seconds.append(time.thread_time() - start)

    def _solve_in_process(self, job: Job) -> Analysis:
        return self._processes.call(partial(self._solve, portable(job)))
