"""Finding the member files that a command names."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

import typer

from rcverify.engine.errors import Fault, InputError

Files = Annotated[list[Path], typer.Argument(help="Member files, or folders of them.", show_default=False)]
Formats = Annotated[
    list[str] | None,
    typer.Option(
        "--format",
        "-f",
        metavar="NAME[,NAME]",
        help="Safety formats in place of the file's, or `all`. The first is that of the non-linear route.",
    ),
]
Route = Annotated[
    str | None,
    typer.Option(
        metavar="NAME",
        help="The route to the verdict in place of the file's: best, sections, stress-field or non-linear. "
        "By default best, but non-linear where a format is named.",
    ),
]


def member_files(paths: Sequence[Path]) -> list[Path]:
    """A folder stands for the TOML files in it, by name."""
    found = []
    for path in paths:
        inside = (
            [each for each in sorted(path.iterdir()) if each.suffix.lower() == ".toml"] if path.is_dir() else [path]
        )
        if not inside:
            raise InputError([Fault("", "the folder holds no member file (*.toml)")], str(path))
        found += inside
    return found


def output_path(template: Path, file: Path, several: bool) -> Path:
    """With several members, each one's name joins that of the output."""
    return template.with_name(f"{template.stem}-{file.stem}{template.suffix}") if several else template
