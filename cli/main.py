"""The `rcverify` command: it loads only the command that was asked for."""

import gc
import os
import sys
import warnings
from importlib import import_module
from typing import TYPE_CHECKING, Annotated

from rcverify.cli.exit_codes import exit_code_of
from rcverify.cli.streams import guard_streams

if TYPE_CHECKING:
    import typer

COMMANDS = (
    *("check", "rate", "size", "analyse", "reliability", "plan", "audit"),
    *("rules", "db", "validate", "calibrate"),
    *("new", "schema", "serve"),
)


def build_app(names: tuple[str, ...] = COMMANDS) -> "typer.Typer":
    import typer  # Here, so that even a broken installation does not end with the exit code of a failed member.

    def print_version(asked: bool) -> None:
        if asked:
            from importlib.metadata import version

            typer.echo(f"rcverify {version('rcverify')}")
            raise typer.Exit

    def options(
        version: Annotated[
            bool, typer.Option("--version", callback=print_version, is_eager=True, help="Print the version.")
        ] = False,
    ) -> None:
        """Verify reinforced-concrete members by non-linear analysis.

        Exit codes: 0 passed or done, 1 failed, 2 bad input or lost output, 3 inconclusive.
        """

    app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)
    app.callback()(options)
    for name in names:
        module = import_module(f"rcverify.cli.commands.{name}")
        if hasattr(module, "app"):
            app.add_typer(module.app, name=name)
        else:
            app.command(name)(module.command)
    return app


def main() -> None:
    # The work is parallel by analysis, so BLAS threads would only compete with the workers.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    guard_streams()
    warnings.formatwarning = lambda message, *_, **__: f"warning: {message}\n"
    asked = tuple(name for name in COMMANDS if sys.argv[1:2] == [name])
    # Start-up makes some 200,000 objects that live to the end. Searching them for garbage, on the way and again at
    # exit, took a quarter of a whole check.
    gc.set_threshold(200_000, 3, 3)
    code = exit_code_of(lambda: build_app(asked or COMMANDS)())
    gc.freeze()
    sys.exit(code)
