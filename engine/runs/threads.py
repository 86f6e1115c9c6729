"""Threads that never keep the program from ending.

The standard library's pool waits for its threads at exit, and compiled code cannot be interrupted: Ctrl-C would hang
for as long as the slowest analysis takes.
"""

import os
import threading
from collections import deque
from collections.abc import Callable
from concurrent.futures import Future
from queue import Empty, SimpleQueue
from typing import Any, TypeVar

Result = TypeVar("Result")


def usable_cores() -> int:
    affinity = getattr(os, "sched_getaffinity", None)
    return len(affinity(0)) if affinity else os.cpu_count() or 1


def next_from(queue: SimpleQueue[Result]) -> Result:
    """Like `queue.get()`, which on Windows is deaf to Ctrl-C."""
    while True:
        try:
            return queue.get(timeout=0.1)
        except Empty:
            continue


class Threads:
    """Runs tasks in order on at most `size` threads, which exist only while there is work."""

    def __init__(self, size: int) -> None:
        self.size = size
        self._lock = threading.Lock()
        self._waiting: deque[tuple[Future[Any], Callable[[], Any]]] = deque()
        self._alive = 0

    def submit(self, task: Callable[[], Result]) -> Future[Result]:
        future: Future[Result] = Future()
        with self._lock:
            self._waiting.append((future, task))
            if self._alive < self.size:
                self._alive += 1
                threading.Thread(target=self._work, name="rcverify", daemon=True).start()
        return future

    def _work(self) -> None:
        while True:
            with self._lock:
                if not self._waiting:
                    self._alive -= 1
                    return
                future, task = self._waiting.popleft()
            if future.set_running_or_notify_cancel():
                try:
                    future.set_result(task())
                except BaseException as error:
                    future.set_exception(error)
