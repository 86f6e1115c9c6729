"""`rcverify check`"""

from rcverify.cli import common
from rcverify.cli.batch.request import Details, Reports, Request, Schedule, Summaries
from rcverify.cli.members import Files, Formats, Route
from rcverify.cli.workers import Jobs, Scheduler


def command(
    files: Files,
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
    """Verify members by their sections, by a stress field, and by non-linear analysis in a safety format."""
    from rcverify.engine import check

    request = Request(files, route, formats, report, overlay, schedule, summary, details, as_json, jobs, scheduler)
    raise request.run(check)
