"""Validate the solvers on the public tests; write the shipped calibrations, and the figures of docs/validation.md."""

import os
from pathlib import Path
from typing import Annotated

import typer

from rcverify.cli.common import console, refusing_bad_input
from rcverify.cli.workers import Jobs, Scheduler, progress_bar

REPOSITORY = Path(__file__).resolve().parents[1]


def main(
    files: Annotated[list[Path], typer.Argument(help="The six public tables that docs/database.md lists.")],
    root: Annotated[Path, typer.Option(help="Write below this folder, to try it out.")] = REPOSITORY,
    subset: Annotated[int | None, typer.Option(min=3, help="Only this many tests of each family.")] = None,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
) -> None:
    from rcverify.engine.runs import Runner
    from rcverify.report.terminal.validation import surface_summaries
    from rcverify.report.validation.figures import write_figures
    from rcverify.report.validation.page import generated_part, with_generated_part
    from rcverify.validation.shipping import make_shipment
    from rcverify.validation.studies.exporting import write_text
    from rcverify.validation.studies.summary import summaries_of

    with refusing_bad_input(), Runner(jobs, scheduler=scheduler) as runner, progress_bar() as progress:
        shipment = make_shipment(files, runner, progress, subset)
    docs, shipped = root / "docs", root / "engine" / "calibration" / "shipped.toml"
    summaries = summaries_of(shipment.study)
    figures = {
        group.family: [path.relative_to(docs).as_posix() for path in write_figures(group, docs / "validation", summary)]
        for group, summary in zip(shipment.study.groups, summaries, strict=True)
    }
    page = (REPOSITORY / "docs" / "validation.md").read_text(encoding="utf-8")
    write_text(docs / "validation.md", with_generated_part(page, generated_part(shipment, summaries, figures)))
    shipped.parent.mkdir(parents=True, exist_ok=True)
    write_text(shipped, shipment.to_toml())
    console().print(surface_summaries(summaries))


if __name__ == "__main__":
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    typer.run(main)
