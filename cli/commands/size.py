"""`rcverify size`"""

from __future__ import annotations

from functools import partial
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from rcverify.cli import common
from rcverify.cli.batch.request import Details, Reports, Request, Schedule, Summaries
from rcverify.cli.members import Files, Formats, Route, output_path
from rcverify.cli.workers import Jobs, Scheduler
from rcverify.engine.errors import Fault, InputError

if TYPE_CHECKING:
    from rcverify.cli.batch.entries import Entry
    from rcverify.engine import Sizing


def command(
    files: Files,
    vary: Annotated[
        list[str],
        typer.Option(
            metavar="KEY[=A,B,C]",
            help="A key such as bars.0.count, with its candidates or with the usual ones. May be repeated.",
        ),
    ],
    beta: Annotated[float | None, typer.Option(help="The target reliability index, in place of the file's.")] = None,
    output: Annotated[
        Path | None,
        typer.Option(
            "--output", "-o", metavar="OUT", help="The sized member file. By default NAME-sized.toml beside the member."
        ),
    ] = None,
    route: Route = None,
    formats: Formats = None,
    report: Reports = None,
    overlay: common.OverlayOption = None,
    schedule: Schedule = None,
    summary: Summaries = None,
    details: Details = False,
    as_json: common.JsonOption = False,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
) -> None:
    """Find the least values of some keys with which a member passes, and write its member file."""
    from rcverify.engine import size
    from rcverify.report.files import require_output

    if output:
        with common.refusing_bad_input(as_json=as_json):
            require_output(output, (".toml",))
            if output.exists() and any(file.exists() and output.samefile(file) for file in files):
                raise InputError(
                    [Fault("--output", "would replace the member file", "Choose another name.")], str(output)
                )
    request = Request(files, route, formats, report, overlay, schedule, summary, details, as_json, jobs, scheduler)
    keep = partial(_write_member, output, request.is_batch or len(files) > 1)
    raise request.run(partial(size, vary=vary, beta=beta), keep=keep)


def _free_name(folder: Path, stem: str, content: bytes) -> Path:
    """It replaces no other member."""
    names = (folder / f"{stem}-sized{f'-{number}' * (number > 1)}.toml" for number in count(1))
    return next(path for path in names if not path.exists() or (path.is_file() and path.read_bytes() == content))


def _write_member(output: Path | None, several: bool, result: Sizing, entry: Entry, stem: str) -> int:
    from rcverify.standards.sheets.errors import DataError
    from rcverify.standards.sheets.writing import replacing

    if result.member_file is None:
        return common.DONE
    content = result.member_file.encode("utf-8")
    try:
        path = output_path(output, Path(f"{stem}.toml"), several) if output else _free_name(entry.folder, stem, content)
        with replacing(path) as scratch:
            scratch.write_bytes(content)
    except (DataError, OSError) as error:
        common.print_error(error)
        return common.BAD_INPUT
    common.print_message(f"Wrote {path}")
    return common.DONE
