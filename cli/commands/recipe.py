"""The options by which `validate` and `calibrate` choose tests and a model."""

from collections.abc import Mapping
from dataclasses import fields
from pathlib import Path
from typing import Annotated, Any

import typer

from rcverify.validation.studies.study import Recipe


def _tests(flag: str, text: str, **more: Any) -> Any:
    return typer.Option(flag, help=text, rich_help_panel="Tests", **more)


def _model(flag: str, text: str, **more: Any) -> Any:
    return typer.Option(flag, help=text, rich_help_panel="Model (by default the built-in solver)", **more)


Families = Annotated[
    list[str] | None,
    typer.Argument(
        help="deep-beam, beam, bending-beam, corbel, wall, shear-column, column, panel or lap.",
        show_default="all",
    ),
]
Datasets = Annotated[list[str] | None, _tests("--dataset", "Only this dataset. May be repeated.")]
Where = Annotated[list[str] | None, _tests("--where", 'A condition, such as "fc >= 20 MPa" or "series != Clark".')]
Structure = Annotated[str | None, _tests("--structure", "For laps: the filters for new or existing structures.")]
Subset = Annotated[int | None, _tests("--subset", "At most this many tests of each family, always the same.", min=1)]
Strategy = Annotated[str | None, _model("--strategy", "A strategy of the solver.")]
Rule = Annotated[str | None, _model("--rule", "A rule of a code, such as en1992-2004.V_Rd_c.")]
Inputs = Annotated[list[str] | None, _model("--input", 'An input of the rule, such as "z=0.85*d".')]
Times = Annotated[str | None, _model("--times", "A formula that the rule is multiplied by.")]
Formula = Annotated[str | None, _model("--formula", "Your own formula for the test's result.")]
Stored = Annotated[list[str] | None, _model("--stored", 'Stored results of another program, such as "gino-2019/*".')]
Reports = Annotated[
    list[Path] | None, typer.Option("--report", metavar="OUT", help="Write a report: .html, .pdf or .json.")
]
Full = Annotated[bool, typer.Option("--all", help="Show each series and every assumption.")]


def recipe_of(options: Mapping[str, Any]) -> Recipe:
    """From a command's options, which have the names of the recipe's fields."""
    given = {each.name: options[each.name] for each in fields(Recipe) if options.get(each.name) is not None}
    values: dict[str, Any] = {name: tuple(value) if isinstance(value, list) else value for name, value in given.items()}
    return Recipe(**values)
