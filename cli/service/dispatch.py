"""The queue of jobs, and the threads that hand them to the workers."""

import logging
import threading
from functools import partial

from rcverify.cli.service.refusals import Refusal
from rcverify.cli.service.settings import Limits
from rcverify.cli.service.store import CUT_OFF, Store
from rcverify.cli.service.worker import Task, Worker, internal_error

_log = logging.getLogger(__name__)


class Dispatcher:
    def __init__(self, store: Store, limits: Limits, workers: int) -> None:
        self._store = store
        self._limits = limits
        self._changed = threading.Condition()
        self._waiting: dict[str, Task] = {}
        self._running: dict[str, threading.Event] = {}
        self._closed = False
        self._threads = [threading.Thread(target=self._work, daemon=True) for _ in range(workers)]
        for thread in self._threads:
            thread.start()

    def load(self) -> tuple[int, int]:
        """How many jobs wait, and how many run. Takes no lock, so that the health route never waits."""
        return len(self._waiting), len(self._running)

    def require_room(self) -> None:
        if sum(self.load()) >= self._limits.queue + len(self._threads):
            error = f"The queue is full: {self._limits.queue} jobs may wait. Try again shortly."
            raise Refusal(429, "queue-full", error, headers={"Retry-After": "5"})

    def submit(self, kind: str, name: str, task: Task) -> str:
        with self._changed:
            self.require_room()
            job = self._store.add(kind, name)
            self._waiting[job] = task
            self._changed.notify()
        return job

    def cancel(self, job: str) -> None:
        with self._changed:
            self._store.finish(job, "cancelled", "The job was cancelled.")
            self._waiting.pop(job, None)
            if job in self._running:
                self._running[job].set()

    def close(self) -> None:
        with self._changed:
            self._closed = True
            for job, unwanted in self._running.items():
                self._store.finish(job, "interrupted", CUT_OFF)
                unwanted.set()
            self._changed.notify_all()
        for thread in self._threads:
            thread.join()

    def _work(self) -> None:
        worker = Worker()
        while True:
            with self._changed:
                self._changed.wait_for(lambda: self._waiting or self._closed)
                if self._closed:
                    return worker.stop()
                job = next(iter(self._waiting))
                task = self._waiting.pop(job)
                unwanted = self._running[job] = threading.Event()
            try:
                self._run(worker, job, task, unwanted)
            except Exception:  # Even the ending could not be stored. The next job may find room on the disk.
                _log.exception("Job %s could not be recorded", job)
            with self._changed:
                del self._running[job]

    def _run(self, worker: Worker, job: str, task: Task, unwanted: threading.Event) -> None:
        try:
            self._store.advance(job, 0, 0)
            ending = worker.run(task, self._limits.seconds, partial(self._store.advance, job), unwanted)
            self._store.finish(job, ending.state, ending.error, ending.result, ending.report)
        except Exception as error:
            self._store.finish(job, "crashed", internal_error(error).error)
