"""The options that `check`, `rate` and `size` share, and the way from them to an exit code."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

import typer

from rcverify.cli import common
from rcverify.engine.errors import Fault, InputError

Reports = Annotated[
    list[Path] | None, typer.Option(metavar="OUT", help="Write a report: .html, .pdf or .json. May be repeated.")
]
Schedule = Annotated[
    Path | None,
    typer.Option(metavar="TABLE", help="A CSV or xlsx table: each row is the member file with some keys replaced."),
]
Summaries = Annotated[
    list[Path] | None,
    typer.Option(metavar="OUT", help="Write a line for each member: .csv, .xlsx or .xml (JUnit). May be repeated."),
]
Details = Annotated[
    bool, typer.Option("--details", help="Print each member of a folder or schedule, not only the summary.")
]


@dataclass(frozen=True)
class Request:
    files: list[Path]
    route: str | None
    formats: list[str] | None
    reports: list[Path] | None
    overlays: list[Path] | None
    schedule: Path | None
    summaries: list[Path] | None
    details: bool
    as_json: bool
    jobs: int | None
    scheduler: str | None

    @property
    def is_batch(self) -> bool:
        return self.schedule is not None or any(path.is_dir() for path in self.files)

    def _require_outputs(self) -> None:
        from rcverify.report.batch_summary import WRITERS
        from rcverify.report.files import REPORTS, require_output

        for path in self.reports or ():
            require_output(path, REPORTS)
        for path in self.summaries or ():
            require_output(path, WRITERS)
            if self.schedule and path.exists() and path.samefile(self.schedule):
                raise InputError([Fault("--summary", "would replace the schedule", "Choose another name.")], str(path))

    def run(self, task: Callable[..., Any], **output: Any) -> typer.Exit:
        """`task` takes the arguments of `check`."""
        from rcverify.cli.batch.entries import entries_of
        from rcverify.cli.batch.output import Output
        from rcverify.cli.batch.running import Batch, Options
        from rcverify.engine.routes.choice import require_route
        from rcverify.engine.runs import Runner

        with common.refusing_bad_input(as_json=self.as_json):
            require_route(self.route, "--route")
            self._require_outputs()
            if self.schedule is None:
                entries = list(entries_of(self.files))
            elif len(self.files) == 1 and not self.files[0].is_dir():
                from rcverify.cli.batch.schedule import read_schedule

                entries = read_schedule(self.files[0], self.schedule)
            else:
                raise InputError([Fault("--schedule", "goes with exactly one member file")])
            runner = Runner(self.jobs, scheduler=self.scheduler)
        details, several = self.details or not self.is_batch, self.is_batch or len(entries) > 1
        shown = Output(self.as_json, details, several, self.reports or [], self.summaries or [], **output)
        options = Options(self.formats, self.overlays or [], bool(self.reports), self.route, task)
        with runner:
            return typer.Exit(shown.show(Batch(entries, options, runner, is_local=self.scheduler is None)))
