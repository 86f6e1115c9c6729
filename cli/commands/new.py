"""`rcverify new`: a commented member file to start from."""

from pathlib import Path
from typing import Annotated

import typer

from rcverify.cli.common import print_data, print_message, refusing_bad_input
from rcverify.engine.errors import Fault, InputError


def command(
    kind: Annotated[
        str,
        typer.Argument(help="beam, deep-beam, wall, panel, column, region, lap, anchorage, external or formula."),
    ],
    file: Annotated[Path | None, typer.Argument(help="The file to create.", show_default="standard output")] = None,
) -> None:
    """Write a commented member file that runs as it stands. Never overwrites a file."""
    from rcverify.engine.member.reading.library import template

    with refusing_bad_input():
        text = template(kind)
        if file is None:
            print_data(text)
            return
        _create(file, text)
    print_message(f"Wrote {file}.")


def _create(file: Path, text: str) -> None:
    try:
        stream = file.open("x", encoding="utf-8")
    except FileExistsError:
        raise InputError([Fault("", "exists already, and is left as it is", "Give another name.")], str(file)) from None
    try:
        with stream:
            stream.write(text)
    except OSError:
        file.unlink()
        raise
