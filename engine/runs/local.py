"""Analyses on this machine: on threads at first, and on processes too once there is work enough to pay for them.

Threads start at once, and the kernels release the interpreter's lock. But meshing and stepping along the path hold
it, for up to half of an analysis. A process is free of that, and needs over a second to load the solver.
"""

import statistics
import threading
import time
from collections import deque
from collections.abc import Callable
from concurrent.futures import Future
from functools import partial

from rcverify.engine.runs.attempts import Outcome, Solve, attempt, portable
from rcverify.engine.runs.identity import solver_versions
from rcverify.engine.runs.process import ProcessDied, Report, WorkerProcess
from rcverify.engine.runs.threads import Threads
from rcverify.engine.solution.analysis import Analysis
from rcverify.engine.solution.job import Job

SECONDS_WORTH_PROCESSES = 4.0
JOBS_WORTH_PROCESSES = 24
"""Fewer jobs that take as long are large ones, which spend their time in the kernels."""


def _versions_there(solve: Solve, report: Report) -> tuple[str, ...]:
    """Takes `solve` to show that it can make the journey."""
    return solver_versions()


def _solve_there(solve: Solve, job: Job, report: Report) -> Analysis:
    return solve(job)


class LocalPool:
    """A single worker is a thread too, so that Ctrl-C always finds the caller waiting and not in compiled code."""

    def __init__(self, workers: int, solve: Solve) -> None:
        self._threads = Threads(workers)
        self._solve = solve
        self._lock = threading.Lock()
        self._submitted = 0
        self._seconds: deque[float] = deque(maxlen=15)
        self._solving_here = 0
        self._may_use_processes = workers > 1
        self._processes: list[WorkerProcess] = []
        self._idle: list[WorkerProcess] = []
        self._closed = False

    @property
    def workers(self) -> int:
        return self._threads.size

    def submit(self, job: Job, keep: Callable[[Outcome], Outcome]) -> Future[Outcome]:
        with self._lock:
            self._submitted += 1
        return self._threads.submit(lambda: keep(self._run(job)))

    def close(self) -> None:
        with self._lock:
            self._closed = True
        for process in self._processes:
            process.kill()

    def _processes_pay(self) -> bool:
        """Work that is done counts too: a batch hands over its analyses a few at a time."""
        # The first jobs also load the solver, hence the median.
        if not self._may_use_processes or self._submitted < JOBS_WORTH_PROCESSES or len(self._seconds) < 3:
            return False
        return bool(self._idle) or self._submitted * statistics.median_low(self._seconds) >= SECONDS_WORTH_PROCESSES

    def _run(self, job: Job) -> Outcome:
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

    def _solve_in_process(self, job: Job, lives: int = 2) -> Analysis:
        job = portable(job)
        with self._lock:
            if self._closed:
                raise ProcessDied("the runner was closed")
            process = self._idle.pop() if self._idle else None
        process = process or self._start_process()
        if process is None:
            return self._solve(job)
        try:
            return process.call(partial(_solve_there, self._solve, job))
        except ProcessDied:
            if lives == 1:
                raise
            # Perhaps it was killed from outside. The same job again, with the same steps, keeps the numbers the same.
            return self._solve_in_process(job, lives - 1)
        finally:
            if process.is_alive:
                self._idle.append(process)

    def _start_process(self) -> WorkerProcess | None:
        try:
            process = WorkerProcess()
            self._processes.append(process)
            if process.call(partial(_versions_there, self._solve)) == solver_versions():
                return process
        except Exception:  # Whatever the cause, threads can do the work.
            pass
        self._may_use_processes = False
        return None
