"""`rcverify check`"""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from rcverify.cli import common
from rcverify.cli.members import Files, Formats, member_files, output_path
from rcverify.cli.workers import Jobs, Scheduler, progress_bar
from rcverify.engine.errors import InputError

if TYPE_CHECKING:
    from rcverify.engine import CheckResult, Runner


def command(
    files: Files,
    formats: Formats = None,
    report: Annotated[
        list[Path] | None, typer.Option(metavar="OUT", help="Write a report: .html, .pdf or .json. May be repeated.")
    ] = None,
    overlay: common.OverlayOption = None,
    as_json: common.JsonOption = False,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
) -> None:
    """Verify members by non-linear analysis inside a safety format."""
    from rcverify.engine.runs import Runner

    with common.refusing_bad_input(as_json=as_json):
        paths = member_files(files)
        runner = Runner(jobs, scheduler=scheduler)
    codes = []
    with runner:
        for path in paths:
            try:
                result = check_file(path, formats, overlay or [], runner, picture=bool(report))
                print_result(result, as_json=as_json)
                codes.append(common.EXIT_CODES[result.verdict])
            except (InputError, OSError) as error:
                common.print_error(error, as_json=as_json, file=path)
                codes.append(common.BAD_INPUT)
                continue
            for out in report or []:
                codes.append(
                    common.write_output("write_report", result.to_json(), output_path(out, path, len(paths) > 1))
                )
    raise typer.Exit(common.worst_exit_code(codes))


def check_file(
    path: Path, formats: list[str] | None, overlays: list[Path], runner: Runner, *, picture: bool
) -> CheckResult:
    from rcverify.engine import check, read_member

    member = read_member(path)
    calibrations = ()
    if getattr(member.verification, "calibration", None):
        from rcverify.validation.named import calibrations_named_by

        calibrations = calibrations_named_by(member, path.parent)
    with progress_bar(member.name) as progress:
        return check(
            member,
            formats=formats,
            calibrations=calibrations,
            overlays=overlays,
            runner=runner,
            progress=progress,
            picture=picture,
            file=str(path),
        )


def print_result(result: CheckResult, *, as_json: bool) -> None:
    if as_json:
        common.print_json(result.to_json())
    else:
        from rcverify.report.terminal_check import check_summary

        common.console().print(check_summary(result.to_json()), "")
