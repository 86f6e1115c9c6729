"""`rcverify reliability`: the reliability index of a member or of a formula."""

from collections.abc import Sequence
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from rcverify.cli.common import DONE, INCONCLUSIVE, JsonOption, console, print_json, print_message, refusing_bad_input
from rcverify.cli.workers import Jobs, Scheduler, progress_bar


class Method(StrEnum):
    FORM = "form"
    SORM = "sorm"
    MONTE_CARLO = "monte-carlo"
    IMPORTANCE = "importance"
    SUBSET = "subset"
    RSM_FORM = "rsm-form"
    LHS_FIT = "lhs-fit"


def command(
    file: Annotated[Path, typer.Argument(help="A member file, or a limit state as a formula.")],
    method: Annotated[
        Method | None, typer.Option(help="By default form for a formula, and rsm-form for a member.")
    ] = None,
    samples: Annotated[int | None, typer.Option(help="Points of a sampling method; for subset, of each level.")] = None,
    seed: Annotated[int | None, typer.Option(help="The same seed gives the same answer.")] = None,
    as_json: JsonOption = False,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
) -> None:
    """Find the reliability index and the probability of failure."""
    from rcverify.engine import Calibration, Runner, assess_reliability, read_member

    with (
        refusing_bad_input(as_json=as_json, file=file),
        Runner(jobs, scheduler=scheduler) as runner,
        progress_bar() as progress,
    ):
        member = read_member(file)
        calibrations: Sequence[Calibration] = ()
        if getattr(member.verification, "calibration", None):
            from rcverify.validation.named import calibrations_named_by

            calibrations = calibrations_named_by(member, file.parent)
        result = assess_reliability(
            member,
            method=method.value if method else None,
            samples=samples,
            seed=seed,
            calibrations=calibrations,
            runner=runner,
            progress=progress,
            file=str(file),
        )
    if as_json:
        print_json(result.to_json())
        if not result.converged:
            print_message(f"{file}: no reliability index: {result.reason}.")
    else:
        from rcverify.report.terminal.reliability import show_reliability

        show_reliability(console(), result)
    raise typer.Exit(DONE if result.converged else INCONCLUSIVE)
