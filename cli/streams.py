"""Standard output and error, made safe against a narrow encoding, a full disk and a reader that has left."""

import os
import sys
from contextlib import suppress
from typing import Any, TextIO, cast

from rcverify.report.spelling import spelled_for


class OutputLost(BaseException):
    """No OSError, because typer and rich answer a closed pipe with exit code 1, which here means "fails"."""

    def __init__(self, cause: OSError) -> None:
        self.cause = cause


class _Guarded:
    def __init__(self, stream: TextIO, *, is_vital: bool) -> None:
        self._stream, self._is_vital = stream, is_vital

    def __getattr__(self, name: str) -> Any:
        if name == "buffer":  # typer would write UTF-8 to it, past the guard.
            raise AttributeError(name)
        return getattr(self._stream, name)

    def write(self, text: str) -> int:
        if not isinstance(text, str):
            raise TypeError("only text can be written")
        try:
            self._stream.write(spelled_for(self._stream.encoding or "utf-8", text))
        except OSError as error:
            self._give_up(error)
        return len(text)

    def flush(self) -> None:
        try:
            self._stream.flush()
        except OSError as error:
            self._give_up(error)

    def _give_up(self, error: OSError) -> None:
        with suppress(OSError):  # Python flushes once more at exit, and would change the exit code if that failed.
            os.dup2(os.open(os.devnull, os.O_WRONLY), self._stream.fileno())
        if self._is_vital:
            raise OutputLost(error) from None


def _guarded(stream: TextIO | None, *, is_vital: bool) -> TextIO:
    """A stream that was closed before the start is one that nobody wants."""
    wanted = stream or os.fdopen(os.open(os.devnull, os.O_WRONLY), "w", encoding="utf-8")
    return cast("TextIO", _Guarded(wanted, is_vital=is_vital))


def guard_streams() -> None:
    """A result that cannot be written raises OutputLost. A message that cannot be written changes no result."""
    sys.stdout, sys.stderr = _guarded(sys.stdout, is_vital=True), _guarded(sys.stderr, is_vital=False)
