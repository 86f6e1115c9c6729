"""`rcverify validate`: a model against the stored tests."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from rcverify.cli import common
from rcverify.cli.commands import recipe as options
from rcverify.cli.commands.db import DbOption
from rcverify.cli.common import JsonOption
from rcverify.cli.workers import Jobs, Scheduler, progress_bar

if TYPE_CHECKING:
    from rcverify.validation import Recipe, Study


def run_study(recipe: Recipe, db: Path | None, jobs: int | None, scheduler: str | None) -> Study:
    from rcverify.engine.runs import Runner
    from rcverify.validation import validate

    with Runner(jobs, scheduler=scheduler) as runner, progress_bar() as progress:
        return validate(recipe, db=db, runner=runner, progress=progress)


def _write_member(recipe: Recipe, wanted: str, out: Path | None, db: Path | None, as_json: bool) -> None:
    from rcverify.validation.studies.exporting import find_specimen, member_file, write_text
    from rcverify.validation.studies.validating import checked, open_store

    text = member_file(find_specimen(open_store(db), checked(recipe), wanted), recipe.strategy)
    if out:
        write_text(out, text)
        common.print_message(f"Wrote {out}")
    if as_json:
        common.print_json({"member": text})
    elif not out:
        common.print_data(text)


def command(
    context: typer.Context,
    families: options.Families = None,
    datasets: options.Datasets = None,
    where: options.Where = None,
    structure: options.Structure = None,
    subset: options.Subset = None,
    strategy: options.Strategy = None,
    rule: options.Rule = None,
    inputs: options.Inputs = None,
    times: options.Times = None,
    formula: options.Formula = None,
    stored: options.Stored = None,
    plots: Annotated[Path | None, typer.Option(help="A folder for the figures.")] = None,
    out: Annotated[Path | None, typer.Option(help="A table of every test (.csv, .xlsx), or the member file.")] = None,
    member: Annotated[str | None, typer.Option(help="Analyse nothing: give this specimen as a member file.")] = None,
    reports: options.Reports = None,
    full: options.Full = False,
    db: DbOption = None,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    as_json: JsonOption = False,
) -> None:
    """Run the solver, a rule, a formula or stored results against the tests, and give theta = test / model."""
    from rcverify.report.files import REPORTS, require_output, write_documents
    from rcverify.report.terminal.validation import surface_summaries, validation_summary
    from rcverify.validation.studies.exporting import write_ratios
    from rcverify.validation.studies.summary import summaries_of

    recipe = options.recipe_of(context.params)
    with common.refusing_bad_input(as_json=as_json):
        if member is not None:
            _write_member(recipe, member, out, db, as_json)
            return
        for path in reports or ():
            require_output(path, REPORTS)
        study = run_study(recipe, db, jobs, scheduler)
        summaries = summaries_of(study)
        if out:
            write_ratios(study, out)
        if reports:
            from rcverify.report.contents.validation import validation_document

            write_documents(validation_document(study, summaries), reports)
        if plots:
            from rcverify.report.validation.figures import write_figures

            for group, summary in zip(study.groups, summaries, strict=True):
                write_figures(group, plots, summary)
    for summary in summaries:
        if as_json:
            common.print_json(summary.to_json())
        else:
            common.console().print(validation_summary(summary, full=full))
    if not as_json:
        common.console().print(surface_summaries(summaries))
    for note in study.notes:
        common.print_message(note)
    if not all(summary.finished for summary in summaries):
        raise typer.Exit(common.INCONCLUSIVE)
