"""`rcverify calibrate`: from the ratios of test to model, to factors."""

from pathlib import Path
from typing import Annotated, Any

import typer

from rcverify.cli import common
from rcverify.cli.commands import recipe as options
from rcverify.cli.commands.db import DbOption
from rcverify.cli.commands.validate import run_study
from rcverify.cli.common import JsonOption
from rcverify.cli.workers import Jobs, Scheduler


def _statistics(flag: str, text: str, **more: Any) -> Any:
    return typer.Option(flag, help=text, rich_help_panel="Statistics", **more)


def _keeping(flag: str, text: str) -> Any:
    return typer.Option(flag, help=text, rich_help_panel="Calibrations")


def _print_catalogue(db: Path | None, as_json: bool) -> None:
    from rcverify.report.terminal.validation import calibration_list
    from rcverify.validation.tasks import catalogue

    rows = catalogue(db)
    if not as_json:
        common.console().print(calibration_list(rows))
        return
    for row in rows:
        common.print_json(dict(zip(("name", "for", "model"), row, strict=True)))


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
    ratios: Annotated[list[float] | None, _statistics("--ratio", "A test over model of your own. Repeat it.")] = None,
    alpha: Annotated[
        list[float] | None, _statistics("--alpha", "A sensitivity factor. May be repeated.", show_default="0.32, 0.8")
    ] = None,
    beta: Annotated[
        list[float] | None, _statistics("--beta", "A target reliability index. May be repeated.", show_default="3.8")
    ] = None,
    test_cov: Annotated[float, _statistics("--test-cov", "The tests' own uncertainty, to be taken out.")] = 0.0,
    prior: Annotated[str | None, _statistics("--prior", "Update a calibration, or MEAN,COV, with the tests.")] = None,
    prior_weight: Annotated[float | None, _statistics("--prior-weight", "How many tests the prior is worth.")] = None,
    basic_cov: Annotated[float, _statistics("--basic-cov", "V_rt of the basic variables, for Annex D.")] = 0.0,
    random: Annotated[list[str] | None, _statistics("--random", "A random input for zeta, such as fc=0.15.")] = None,
    name: Annotated[str | None, _keeping("--name", "Store the calibration for ever under this name.")] = None,
    out: Annotated[Path | None, _keeping("--out", "Write the calibration as a .toml file.")] = None,
    update: Annotated[str | None, _keeping("--update", "Repeat this stored calibration on today's data.")] = None,
    compare: Annotated[str | None, _keeping("--compare", "Show how the factors moved from this calibration.")] = None,
    show: Annotated[str | None, _keeping("--show", "Only give the factors of a calibration, or of MEAN,COV.")] = None,
    listing: Annotated[bool, _keeping("--list", "List the calibrations at hand.")] = False,
    reports: options.Reports = None,
    full: options.Full = False,
    db: DbOption = None,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    as_json: JsonOption = False,
) -> None:
    """Turn the ratios of test to model into gamma_Rd, Annex D values and zeta coefficients."""
    from rcverify.report.files import REPORTS, require_output, write_documents
    from rcverify.report.terminal.validation import calibration_summary
    from rcverify.validation import Recipe, Study, Treatment
    from rcverify.validation.factors import Targets
    from rcverify.validation.tasks import Task, perform

    with common.refusing_bad_input(as_json=as_json):
        if listing:
            _print_catalogue(db, as_json)
            return
        for path in reports or ():
            require_output(path, REPORTS)
        recipe = options.recipe_of(context.params)
        task = Task(
            recipe=recipe,
            treatment=Treatment(test_cov=test_cov, prior=prior, prior_weight=prior_weight),
            targets=Targets(
                tuple(alpha or Targets.alphas), tuple(beta or Targets.betas), tuple(random or ()), basic_cov
            ),
            show=show,
            update=update,
            compare=compare,
            name=name,
            out=out,
            db=db,
        )
        studies: list[Study] = []

        def run(recipe: Recipe) -> Study:
            studies.append(run_study(recipe, db, jobs, scheduler))
            return studies[-1]

        report = perform(task, run)
        if reports:
            from rcverify.report.contents.validation import calibration_document

            write_documents(calibration_document(report, studies[-1] if studies else None), reports)
    if as_json:
        common.print_json(report.to_json())
    else:
        common.console().print(calibration_summary(report, full=full))
    if db and (name or update):
        common.print_message(f"`rcverify check` looks for it in the store that RCVERIFY_DB names: set that to {db}")
