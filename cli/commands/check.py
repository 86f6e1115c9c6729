"""`rcverify check`"""

from pathlib import Path
from typing import Annotated

import typer

from rcverify.cli import common
from rcverify.cli.members import Files, Formats, Route
from rcverify.cli.workers import Jobs, Scheduler
from rcverify.engine.errors import Fault, InputError


def command(
    files: Files,
    route: Route = None,
    formats: Formats = None,
    report: Annotated[
        list[Path] | None, typer.Option(metavar="OUT", help="Write a report: .html, .pdf or .json. May be repeated.")
    ] = None,
    overlay: common.OverlayOption = None,
    schedule: Annotated[
        Path | None,
        typer.Option(metavar="TABLE", help="A CSV or xlsx table: each row is the member file with some keys replaced."),
    ] = None,
    summary: Annotated[
        list[Path] | None,
        typer.Option(metavar="OUT", help="Write a line for each member: .csv, .xlsx or .xml (JUnit). May be repeated."),
    ] = None,
    details: Annotated[
        bool, typer.Option("--details", help="Print each member of a folder or schedule, not only the summary.")
    ] = False,
    as_json: common.JsonOption = False,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
) -> None:
    """Verify members by their sections, by a stress field, and by non-linear analysis in a safety format."""
    from rcverify.cli.batch.entries import entries_of
    from rcverify.cli.batch.output import Output
    from rcverify.cli.batch.running import Batch, Options
    from rcverify.engine.routes.choice import require_route
    from rcverify.engine.runs import Runner

    with common.refusing_bad_input(as_json=as_json):
        require_route(route, "--route")
        _require_outputs(report or [], summary or [], schedule)
        if schedule is None:
            entries = list(entries_of(files))
        elif len(files) == 1 and not files[0].is_dir():
            from rcverify.cli.batch.schedule import read_schedule

            entries = read_schedule(files[0], schedule)
        else:
            raise InputError([Fault("--schedule", "goes with exactly one member file")])
        runner = Runner(jobs, scheduler=scheduler)
    is_batch = schedule is not None or any(path.is_dir() for path in files)
    output = Output(as_json, details or not is_batch, is_batch or len(entries) > 1, report or [], summary or [])
    options = Options(formats, overlay or [], picture=bool(report), route=route)
    with runner:
        code = output.show(Batch(entries, options, runner, is_local=scheduler is None))
    raise typer.Exit(code)


def _require_outputs(reports: list[Path], summaries: list[Path], schedule: Path | None) -> None:
    from rcverify.report.batch_summary import WRITERS
    from rcverify.report.files import REPORTS, require_output

    for path in reports:
        require_output(path, REPORTS)
    for path in summaries:
        require_output(path, WRITERS)
        if schedule and path.exists() and path.samefile(schedule):
            raise InputError([Fault("--summary", "would replace the schedule", "Choose another name.")], str(path))
