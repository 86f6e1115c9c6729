"""What the commands share: options, exit codes, and what goes to which stream."""

from __future__ import annotations

import json
import sys
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from rcverify.cli import exit_codes
from rcverify.engine.errors import InputError
from rcverify.report.spelling import spelled_for

if TYPE_CHECKING:
    from rich.console import Console

DONE, FAILED = exit_codes.DONE, exit_codes.FAILED
BAD_INPUT, INCONCLUSIVE = exit_codes.BAD_INPUT, exit_codes.INCONCLUSIVE
EXIT_CODES = {"pass": DONE, "fail": FAILED, "inconclusive": INCONCLUSIVE}

JsonOption = Annotated[bool, typer.Option("--json", help="Print one JSON object per line, and nothing else.")]
OverlayOption = Annotated[
    list[Path] | None, typer.Option("--overlay", help="A TOML file of nationally determined parameters.")
]


def worst_exit_code(codes: Iterable[int]) -> int:
    found = set(codes)
    return next((code for code in (BAD_INPUT, INCONCLUSIVE, FAILED) if code in found), DONE)


def console(*, stderr: bool = False) -> Console:
    """Markup is off, so that brackets in users' text stay text. Style with rich.text.Text."""
    from rich.console import Console

    return Console(stderr=stderr, markup=False, emoji=False, highlight=False)


def print_json(document: Mapping[str, Any]) -> None:
    typer.echo(json.dumps(document, allow_nan=False))


def print_data(text: str) -> None:
    """A table or a member file must keep every letter, so it goes as UTF-8 where the stream's encoding would not."""
    if spelled_for(sys.stdout.encoding or "utf-8", text) != text and hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(encoding="utf-8")
    typer.echo(text, nl=False)


def print_message(text: str) -> None:
    typer.echo(text, err=True)


def print_error(error: Exception, *, as_json: bool = False, file: str | Path | None = None) -> None:
    """Say what is wrong on standard error and, with --json, in the member's line too."""
    name = getattr(error, "file", None) or (str(file) if file else None)
    if isinstance(error, InputError):
        text = str(InputError(error.faults, name))
    elif isinstance(error, OSError) and error.strerror:
        text = f"{error.filename or name}: {error.strerror}"
    else:
        text = f"{name}: {error}" if name else str(error)
    for line in text.splitlines():
        print_message(f"error: {line}")
    if as_json:
        print_json({"file": name, "error": text})


@contextmanager
def refusing_bad_input(*, as_json: bool = False, file: str | Path | None = None) -> Iterator[None]:
    """End the command with a message and exit code 2 if the input, or a file it names, cannot be used."""
    try:
        yield
    except (InputError, OSError) as error:
        print_error(error, as_json=as_json, file=file)
        raise typer.Exit(BAD_INPUT) from None


def write_output(writer: str, result: object, path: Path) -> int:
    """Write a file with the function of that name in `rcverify.report`. Gives the exit code."""
    try:
        getattr(import_module("rcverify.report"), writer)(result, path)
    except (InputError, OSError) as error:
        print_error(error, file=path)
        return BAD_INPUT
    except Exception as error:
        print_error(exit_codes.as_internal(error), file=path)
        return INCONCLUSIVE
    print_message(f"Wrote {path}")
    return DONE
