"""One job in a worker process, which is killed if the job runs out of time or is no longer wanted."""

import logging
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Protocol

from rcverify.cli.service.store import State
from rcverify.engine.errors import InputError
from rcverify.engine.runs import Progress
from rcverify.engine.runs.worker_process import ProcessDied, WorkerProcess

PREPARING_SECONDS = 900.0


@dataclass(frozen=True)
class Ending:
    state: State
    error: str | None = None
    result: str | None = None
    report: str | None = None


class Task(Protocol):
    """Is pickled, and runs in the worker."""

    def prepare(self, progress: Progress, /) -> None:
        """Work that the next job will not need again, such as compiling a solver. The clock starts after it."""

    def run(self, progress: Progress, /) -> Ending: ...


class _Stopped(Exception):
    def __init__(self, ending: Ending) -> None:
        self.ending = ending


def internal_error(error: Exception) -> Ending:
    logging.getLogger(__name__).error("A job failed", exc_info=error)  # The details name files of the server.
    return Ending("crashed", f"Internal error ({type(error).__name__}). The service's log has the details.")


def _run_there(task: Task, progress: Progress) -> Ending:
    try:
        return task.run(progress)
    except InputError as error:
        return Ending("refused", str(error))
    except Exception as error:
        return internal_error(error)


def _watch(seconds: float, unwanted: threading.Event) -> Callable[[], None]:
    deadline = time.monotonic() + seconds

    def watch() -> None:
        if unwanted.is_set():
            raise _Stopped(Ending("cancelled"))
        if time.monotonic() > deadline:
            error = f"The job was stopped at the limit of {seconds:g} s. The command line has no such limit."
            raise _Stopped(Ending("timed-out", error))

    return watch


class Worker:
    """Belongs to one thread. The process starts with the first job, and again after it had to be killed."""

    def __init__(self) -> None:
        self._process: WorkerProcess | None = None

    def run(self, task: Task, seconds: float, progress: Progress, unwanted: threading.Event) -> Ending:
        try:
            if self._process is None or not self._process.is_alive:
                self._process = WorkerProcess()
            self._process.call(task.prepare, progress, _watch(PREPARING_SECONDS, unwanted))
            return self._process.call(partial(_run_there, task), progress, _watch(seconds, unwanted))
        except _Stopped as stopped:
            return stopped.ending
        except ProcessDied:
            return Ending("crashed", "The process that ran this job died, perhaps for lack of memory.")

    def stop(self) -> None:
        if self._process is not None:
            self._process.kill()
