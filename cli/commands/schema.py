"""`rcverify schema`: the JSON Schema of the member file."""

import json
from typing import Annotated

import typer

from rcverify.cli.common import refusing_bad_input


def command(
    kind: Annotated[str | None, typer.Argument(help="A kind of member, such as beam.", show_default="all")] = None,
) -> None:
    """Print the JSON Schema of the member file, for editors and other programs."""
    from rcverify.engine.member import member_schema

    with refusing_bad_input():
        typer.echo(json.dumps(member_schema(kind), indent=2))
