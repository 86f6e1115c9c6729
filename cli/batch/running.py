"""Checking members side by side.

A short batch, or one on a cluster, shares one runner among threads, so that the analyses of one member fill the gaps
that another leaves. A long one gives whole members to worker processes, because the rules run in Python too.
"""

import threading
import time
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, wait
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any

from rcverify.cli.batch.entries import Entry
from rcverify.engine.errors import InputError
from rcverify.engine.results.check_result import CheckResult
from rcverify.engine.results.searches import Rating, Sizing
from rcverify.engine.runs import Progress, Runner, Tally
from rcverify.engine.runs import process_pool as processes
from rcverify.engine.runs.threads import Threads
from rcverify.engine.runs.worker_process import ProcessDied

Result = CheckResult | Rating | Sizing
ResultOrError = Result | Exception
"""The result, or whatever kept a member from having one."""

_MOST_THREADS = 64


def is_bad_input(error: Exception) -> bool:
    return isinstance(error, InputError | OSError)


@dataclass(frozen=True)
class Options:
    formats: Sequence[str] | None
    overlays: Sequence[Path]
    picture: bool
    route: str | None
    task: Callable[..., Result]
    """`check`, or another function that takes its arguments."""

    def check(self, entry: Entry, runner: Runner, progress: Progress | None = None) -> ResultOrError:
        try:
            member = entry.read()
            calibrations: Sequence[Any] = ()
            if getattr(member.verification, "calibration", None):
                from rcverify.validation.named import calibrations_named_by

                calibrations = calibrations_named_by(member, entry.folder)
            return self.task(
                member,
                formats=self.formats,
                calibrations=calibrations,
                overlays=self.overlays,
                runner=runner,
                progress=progress,
                picture=self.picture,
                file=entry.file,
                route=self.route,
            )
        except Exception as error:
            return error

    def check_on_one_core(self, entry: Entry) -> tuple[ResultOrError, Tally]:
        with Runner(workers=1) as runner:
            return self.check(entry, runner), runner.tally


class Batch:
    def __init__(self, entries: Sequence[Entry], options: Options, runner: Runner, *, is_local: bool) -> None:
        self.entries = entries
        self._options = options
        self._runner = runner
        self._is_local = is_local
        self._tallies: list[Tally] = []
        self._this_process = threading.Lock()

    @property
    def tally(self) -> Tally:
        return sum(self._tallies, self._runner.tally)

    def check(self, entry: Entry, progress: Progress | None = None) -> ResultOrError:
        return self._options.check(entry, self._runner, progress)

    def outcomes(self) -> Iterator[ResultOrError]:
        """In the order of the entries."""
        # The first member loads the packages, which two threads must not do at once. The second sets the pace.
        seconds = 0.0
        for entry in self.entries[:2]:
            start = time.process_time()
            outcome = self.check(entry)
            seconds = time.process_time() - start
            yield outcome
        rest, workers = self.entries[2:], self._runner.workers
        is_long = len(rest) >= 4 * workers and len(rest) * seconds >= processes.SECONDS_WORTH_PROCESSES
        if self._is_local and workers > 1 and is_long:
            with closing(processes.Processes()) as others:
                yield from self._side_by_side(partial(self._check_in_any_process, others), rest, workers)
        else:
            yield from self._side_by_side(self.check, rest, min(workers + (workers > 1), _MOST_THREADS))

    def _check_in_any_process(self, others: processes.Processes, entry: Entry) -> ResultOrError:
        task = partial(self._options.check_on_one_core, entry)
        is_here = self._this_process.acquire(blocking=False)
        try:
            outcome, tally = task() if is_here else others.call(task)
        except ProcessDied as error:
            return error
        finally:
            if is_here:
                self._this_process.release()
        self._tallies.append(tally)
        return outcome

    def _side_by_side(
        self, check: Callable[[Entry], ResultOrError], entries: Sequence[Entry], size: int
    ) -> Iterator[ResultOrError]:
        """Runs only so far ahead of the caller, since a result can be large."""
        threads = Threads(size)
        started = ((entry, threads.submit(partial(check, entry))) for entry in entries)
        ahead: deque[tuple[Entry, Future[ResultOrError]]] = deque(islice(started, 8 * size))
        try:
            while ahead:
                entry, future = ahead.popleft()
                while not wait([future], timeout=0.1).done:  # A wait without an end is deaf to Ctrl-C on Windows.
                    pass
                ahead.extend(islice(started, 1))
                outcome = future.result()
                # An internal error is met again here: that gives its traceback, or shows it was a clash of imports.
                is_internal = isinstance(outcome, Exception) and not is_bad_input(outcome)
                yield self.check(entry) if is_internal and not isinstance(outcome, ProcessDied) else outcome
        finally:
            for _, future in ahead:
                future.cancel()
