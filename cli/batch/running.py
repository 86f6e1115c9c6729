"""Checking members side by side, so that the analyses of one fill the gaps that another leaves."""

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, wait
from dataclasses import dataclass
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any

from rcverify.cli.batch.entries import Entry
from rcverify.engine import check
from rcverify.engine.errors import InputError
from rcverify.engine.runs import Progress, Runner
from rcverify.engine.runs.threads import Threads

Document = dict[str, Any]
_MOST_AT_ONCE = 64


@dataclass(frozen=True)
class Checker:
    runner: Runner
    formats: Sequence[str] | None = None
    overlays: Sequence[Path] = ()
    picture: bool = False

    def __call__(self, entry: Entry, progress: Progress | None = None) -> Document | Exception:
        """The JSON result, or whatever kept this member from having one."""
        try:
            member = entry.read()
            calibrations = ()
            if getattr(member.verification, "calibration", None):
                from rcverify.validation.named import calibrations_named_by

                calibrations = calibrations_named_by(member, entry.folder)
            return check(
                member,
                formats=self.formats,
                calibrations=calibrations,
                overlays=self.overlays,
                runner=self.runner,
                progress=progress,
                picture=self.picture,
                file=entry.file,
            ).to_json()
        except Exception as error:
            return error


def is_bad_input(error: Exception) -> bool:
    return isinstance(error, InputError | OSError)


def side_by_side(
    checker: Callable[[Entry], Document | Exception], entries: Sequence[Entry], workers: int
) -> Iterator[Document | Exception]:
    """In order, and only a few members ahead of the caller, since a result can be large."""
    # Two threads that import one package can fail each other, so the first member loads the packages alone.
    yield from map(checker, entries[:1])
    threads = Threads(min(workers + 1, _MOST_AT_ONCE))
    started = ((entry, threads.submit(partial(checker, entry))) for entry in entries[1:])
    ahead: deque[tuple[Entry, Future[Document | Exception]]] = deque(islice(started, 4 * threads.size))
    try:
        while ahead:
            entry, future = ahead.popleft()
            while not wait([future], timeout=0.1).done:  # A wait without an end is deaf to Ctrl-C on Windows.
                pass
            ahead.extend(islice(started, 1))
            outcome = future.result()
            is_internal = isinstance(outcome, Exception) and not is_bad_input(outcome)
            yield checker(entry) if is_internal else outcome  # Such a clash of imports does not happen twice.
    finally:
        for _, future in ahead:
            future.cancel()
