"""`rcverify audit`"""

from pathlib import Path
from typing import Annotated

import typer

from rcverify.cli import common
from rcverify.cli.exit_codes import as_internal
from rcverify.cli.workers import Jobs, Scheduler, progress_bar
from rcverify.engine.errors import InputError

_EXIT_CODES = {"sound": common.DONE, "faulty": common.FAILED, "inconclusive": common.INCONCLUSIVE}


def command(
    files: Annotated[
        list[Path],
        typer.Argument(help="Saved .html or .json reports, or member files with claims.", show_default=False),
    ],
    rerun: Annotated[bool, typer.Option("--rerun", help="Repeat the analyses too, without the cache.")] = False,
    as_json: common.JsonOption = False,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
) -> None:
    """Derive a saved report again, or the claims of someone else's."""
    from rcverify.engine.runs import Runner
    from rcverify.report import audit

    with common.refusing_bad_input(as_json=as_json):
        runner = Runner(jobs, scheduler=scheduler, cache=not rerun)
    codes = []
    with runner:
        for path in files:
            try:
                with progress_bar() as progress:
                    found = audit(path, rerun=rerun, runner=runner, progress=progress)
            except InputError as error:
                common.print_error(error, as_json=as_json, file=path)
                codes.append(common.BAD_INPUT)
                continue
            except Exception as error:
                common.print_error(as_internal(error), as_json=as_json, file=path)
                codes.append(common.INCONCLUSIVE)
                continue
            codes.append(_EXIT_CODES[found.outcome])
            if as_json:
                common.print_json(found.to_json())
            else:
                from rcverify.report.terminal.audit import audit_summary

                common.console().print(audit_summary(found), "")
    raise typer.Exit(common.worst_exit_code(codes))
