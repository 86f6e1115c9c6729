"""As many worker processes as there are threads that want one."""

import threading
from collections.abc import Callable
from functools import partial

from rcverify.engine.runs.identity import solver_versions
from rcverify.engine.runs.worker_process import ProcessDied, Report, Result, WorkerProcess

SECONDS_WORTH_PROCESSES = 4.0
"""A new process needs over a second to load the solver."""


def _versions_there(sample: object, report: Report) -> tuple[str, ...]:
    return solver_versions()


def _call_there(task: Callable[[], Result], report: Report) -> Result:
    return task()


class Processes:
    """Where no process with the same solver can be had, or a task cannot travel, the calling thread does the work."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._started: list[WorkerProcess] = []
        self._idle: list[WorkerProcess] = []
        self._available = True
        self._closed = False

    def call(self, task: Callable[[], Result], lives: int = 2) -> Result:
        """Raises ProcessDied if the task is the death of two processes: one may have been killed from outside."""
        with self._lock:
            if self._closed:
                raise ProcessDied("the worker processes were stopped")
            process = self._idle.pop() if self._idle else None
        process = process or self._start(task)
        if process is None:
            return task()
        try:
            return process.call(partial(_call_there, task))
        except ProcessDied:
            if lives == 1:
                raise
            return self.call(task, lives - 1)
        finally:
            if process.is_alive:
                self._idle.append(process)

    def _start(self, task: object) -> WorkerProcess | None:
        try:
            if self._available:
                self._started.append(process := WorkerProcess())
                if process.call(partial(_versions_there, task)) == solver_versions():
                    return process
        except Exception:
            if self._closed:
                raise
        self._available = False
        return None

    def close(self) -> None:
        with self._lock:
            self._closed = True
        for process in self._started:
            process.kill()
