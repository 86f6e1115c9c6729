"""`rcverify rules`: browse and evaluate rules."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from rcverify.cli.common import BAD_INPUT, JsonOption, OverlayOption, print_error, print_json, print_message

if TYPE_CHECKING:
    from rcverify.standards import Parameters, Rule

app = typer.Typer(help="Browse and evaluate the rules that a verdict rests on.", no_args_is_help=True)

RuleId = Annotated[str, typer.Argument(metavar="RULE", help="Such as en1992-2004.V_Rd_c.")]
Words = Annotated[list[str] | None, typer.Argument(help="Only those whose id, title or citation has all these words.")]
Version = Annotated[int | None, typer.Option("--version", help="An earlier version of the rule.")]


@contextmanager
def _refusing_bad_input(as_json: bool) -> Iterator[None]:
    from rcverify.standards import OverlayError, RuleError
    from rcverify.standards.units import UnitError

    try:
        yield
    except (OverlayError, RuleError, UnitError) as error:
        print_error(error, as_json=as_json)
        raise typer.Exit(BAD_INPUT) from None


def _matching(entries: list[dict[str, Any]], words: Sequence[str] | None) -> list[dict[str, Any]]:
    def has_words(entry: dict[str, Any]) -> bool:
        text = f"{entry['id']} {entry['title']} {entry['citation']}".lower()
        return all(word.lower() in text for word in words or ())

    found = list(filter(has_words, entries))
    if not found:
        print_message("Nothing matches. Try fewer words, or none.")
    return found


def _parameters(overlays: Sequence[Path] | None) -> Parameters:
    from rcverify.standards import Parameters, read_overlay

    return Parameters(tuple(map(read_overlay, overlays or ())))


def _print_entries(entries: list[dict[str, Any]], headline: str, as_json: bool) -> None:
    width = max((len(entry["id"]) for entry in entries), default=0)
    for entry in entries:
        if as_json:
            print_json(entry)
        else:
            typer.echo(f"{entry['id']:{width}}  {headline.format(**entry)}\n{'':{width}}    {entry['citation']}")


@app.command("list")
def list_rules(words: Words = None, as_json: JsonOption = False) -> None:
    """List the rules with their citations."""
    from rcverify.standards import all_rules
    from rcverify.standards.reference import describe_rule

    _print_entries(_matching([describe_rule(rule) for rule in all_rules()], words), "{title}", as_json)


@app.command("parameters")
def list_parameters(words: Words = None, overlay: OverlayOption = None, as_json: JsonOption = False) -> None:
    """List the tabulated and the nationally determined parameters."""
    from rcverify.standards.parameters import all_parameters
    from rcverify.standards.reference import describe_parameter

    with _refusing_bad_input(as_json):
        values = _parameters(overlay)
    entries = [
        describe_parameter(each) | {"value": float(values[each.id]), "citation": values[each.id].source.note}
        for each in all_parameters()
    ]
    _print_entries(_matching(entries, words), "{value:g} {unit}  {title}", as_json)


@app.command()
def show(rule_id: RuleId, version: Version = None, as_json: JsonOption = False) -> None:
    """Show a rule's citation, formula, range and inputs."""
    from rcverify.standards import find_rule
    from rcverify.standards.reference import describe_rule, input_text

    with _refusing_bad_input(as_json):
        about = describe_rule(find_rule(rule_id, version))
    if as_json:
        print_json(about)
        return
    typer.echo(f"{about['id']}, version {about['version']}: {about['title']}\n{about['citation']}")
    if about["note"]:
        typer.echo(about["note"])
    parts = {
        "Formula": about["formula"].split("; "),
        "Range": about["range"],
        "Inputs": map(input_text, about["inputs"]),
    }
    for heading, lines in parts.items():
        if lines:
            typer.echo("\n  ".join([f"\n{heading}", *lines]))


def _texts(rule: Rule, assignments: Sequence[str]) -> dict[str, Any]:
    texts: dict[str, Any] = {}
    for assignment in assignments:
        name, equals, text = (part.strip() for part in assignment.partition("="))
        if not equals:
            raise rule.error(f'{assignment[:80]!r} is not NAME=VALUE. Quote a value with a space: "f_ck=30 MPa"')
        if name in rule.inputs and rule.inputs[name].many:
            texts.setdefault(name, []).append(text)
        elif texts.setdefault(name, text) != text:
            raise rule.error(f"{name} is given twice")
    return rule.bind((), texts)


@app.command("eval")
def evaluate(
    rule_id: RuleId,
    inputs: Annotated[
        list[str] | None, typer.Argument(metavar="NAME=VALUE...", help="Such as f_ck=30MPa. Repeat a name for a list.")
    ] = None,
    unit: Annotated[str | None, typer.Option("--unit", help="Of the result.")] = None,
    overlay: OverlayOption = None,
    version: Version = None,
    as_json: JsonOption = False,
) -> None:
    """Evaluate a rule and show the working."""
    from rcverify.standards import Trace, find_rule
    from rcverify.standards.provenance import derived
    from rcverify.standards.units import convert

    with _refusing_bad_input(as_json):
        rule, trace = find_rule(rule_id, version), Trace(_parameters(overlay))
        values, shared_unit = rule.read(_texts(rule, inputs or ()))
        given: dict[str, Any] = {}
        for name, value in values.items():
            kind = rule.inputs[name]
            items = [derived("given", item, rule.unit(kind, shared_unit)) for item in (value if kind.many else [value])]
            given[name] = items if kind.many else items[0]
        step = trace.step_of(trace.apply(rule, **given))
        result = {"value": convert(step.value, step.unit, unit or step.unit), "unit": unit or step.unit}
    if as_json:
        print_json(step.to_json() | {"result": result, "warnings": trace.cautions()})
        return
    typer.echo(f"{step.symbol} = {result['value']:.6g} {result['unit']}".rstrip())
    typer.echo(f"\n{step.title}, version {step.version}\n{step.citation}")
    for text in (step.formula, step.substituted):
        typer.echo("\n  ".join(["", *text.split("; ")]))
    for caution in trace.cautions():
        print_message(f"warning: {caution}")
