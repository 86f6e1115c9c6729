"""`rcverify rate`"""

from functools import partial
from typing import Annotated

import typer

from rcverify.cli import common
from rcverify.cli.batch.request import Details, Reports, Request, Schedule, Summaries
from rcverify.cli.members import Files, Formats, Route
from rcverify.cli.workers import Jobs, Scheduler


def command(
    files: Files,
    action: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="The action to rate, such as traffic. By default all variable ones."),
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
    """Find the factor on the variable loads that just uses a member up. Below 1, the exit code is 1."""
    from rcverify.engine import rate

    request = Request(files, route, formats, report, overlay, schedule, summary, details, as_json, jobs, scheduler)
    raise request.run(partial(rate, action=action))
