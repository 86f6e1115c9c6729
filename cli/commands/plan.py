"""`rcverify plan`"""

from pathlib import Path
from typing import Annotated

import typer

from rcverify.cli import common
from rcverify.cli.members import Formats


def command(
    file: Annotated[Path, typer.Argument(help="A member file.", show_default=False)],
    formats: Formats = None,
    as_csv: Annotated[bool, typer.Option("--csv", help="Print one row for each analysis.")] = False,
    overlay: common.OverlayOption = None,
    as_json: common.JsonOption = False,
) -> None:
    """List the analyses that a safety format needs, with their material values, for another program."""
    if as_csv and as_json:
        raise typer.BadParameter("Choose one of --csv and --json.")
    from rcverify.engine import plan
    from rcverify.report.terminal.plan import plan_csv, plan_summary

    with common.refusing_bad_input(as_json=as_json, file=file):
        found = plan(file, formats=formats, overlays=overlay or [])
    if as_json:
        common.print_json(found.to_json())
    elif as_csv:
        common.print_data(plan_csv(found))
        for warning in found.warnings:
            common.print_message(f"warning: {warning}")
    else:
        common.console().print(plan_summary(found))
