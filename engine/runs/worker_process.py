"""A second Python process that does what it is sent, and can be killed in the middle of compiled code.

It is not started through `multiprocessing`, which would run the caller's main script again.
"""

import os
import pickle
import subprocess
import sys
import threading
import weakref
from collections.abc import Callable
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import IO, Any, Literal, TypeVar, cast

Result = TypeVar("Result")
Report = Callable[..., None]
_Message = tuple[Literal["report", "result", "error", "end"], Any]
_ONE_THREAD = dict.fromkeys(("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"), "1")


class ProcessDied(RuntimeError):
    """The process ended, or could not be started."""


class WorkerProcess:
    """For one thread at a time. The process ends when this object does, or this program, however that ends."""

    def __init__(self) -> None:
        if getattr(sys, "frozen", False) or not sys.executable:
            raise ProcessDied("there is no Python interpreter to start")
        try:
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-c", f"from {__name__} import serve; serve()"],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                env=os.environ | _ONE_THREAD | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
                # Out of the reach of Ctrl-C, which is for the owner to handle.
                start_new_session=True,
                creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
            )
        except OSError as error:
            raise ProcessDied(f"no process could be started: {error}") from error
        self._messages: SimpleQueue[_Message] = SimpleQueue()
        threading.Thread(target=_listen, args=(self._process.stdout, self._messages), daemon=True).start()
        self.kill = weakref.finalize(self, _kill, self._process)

    @property
    def is_alive(self) -> bool:
        return self._process.poll() is None

    def call(
        self,
        task: Callable[[Report], Result],
        report: Report = lambda *_: None,
        watch: Callable[[], None] = lambda: None,
    ) -> Result:
        """What `task(report)` returns or raises over there. `watch` is called often, and kills it by raising."""
        parcel = pickle.dumps(task)
        try:
            with suppress(OSError, ValueError):  # If the process has gone, the listener says so.
                _send(cast(IO[bytes], self._process.stdin), parcel)
            kind, content = self._await_answer(report, watch)
        except BaseException:
            self.kill()
            raise
        if kind == "error":
            raise content
        return cast(Result, content)

    def _await_answer(self, report: Report, watch: Callable[[], None]) -> _Message:
        while True:
            watch()
            try:
                kind, content = self._messages.get(timeout=0.05)
            except Empty:
                continue
            if kind == "end":
                self._messages.put((kind, content))
                raise ProcessDied("the worker process died")
            if kind != "report":
                return kind, content
            report(*content)


def _kill(process: "subprocess.Popen[bytes]") -> None:
    process.kill()
    process.wait()
    with suppress(OSError):
        cast(IO[bytes], process.stdin).close()


def _send(pipe: IO[bytes], content: object) -> None:
    pipe.write(pickle.dumps(content))
    pipe.flush()


def _listen(pipe: IO[bytes], messages: SimpleQueue[_Message]) -> None:
    with pipe, suppress(Exception):
        while True:
            messages.put(pickle.load(pipe))
    messages.put(("end", None))


def serve() -> None:
    """The far side."""
    # The pipes move to other descriptors, so that nothing that prints or reads can disturb them.
    incoming, outgoing = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    parcels: SimpleQueue[bytes] = SimpleQueue()

    def listen() -> None:
        with suppress(Exception):
            while True:
                parcels.put(pickle.load(incoming))
        os._exit(0)  # The owner has gone, and nobody wants the work in hand.

    threading.Thread(target=listen, daemon=True).start()
    with suppress(BrokenPipeError):
        while True:
            try:
                task = pickle.loads(parcels.get())
                answer = "result", task(lambda *news: _send(outgoing, ("report", news)))
            except Exception as error:
                answer = "error", error
            _send(outgoing, answer)
