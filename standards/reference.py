"""Rules and parameters described for people and programs: the command line and the reference page read this."""

import inspect
from typing import Any

from rcverify.standards.citation import EDITIONS
from rcverify.standards.formula import size_of
from rcverify.standards.library import all_rules
from rcverify.standards.parameters import Parameter, all_parameters
from rcverify.standards.rules import REGISTERED, Rule

_INTRODUCTION = """\
# Rules

Every rule and parameter that a verdict can rest on. `python scripts/refresh_rules.py` writes this page from the rules
themselves. [Extending the rules](extending-rules.md) tells how to add one, and how to replace a parameter.

```sh
rcverify rules list shear
rcverify rules show en1992-2004.V_Rd_c
rcverify rules eval en1992-2004.V_Rd_c f_ck=30MPa b_w=300mm d=0.5m A_sl=15cm2
rcverify rules eval en1992-2004.f_cd f_ck=4.5ksi --unit psi --json
rcverify rules parameters en1992-2023
```

In `eval`, an input that is a list is given once for each item. A parameter that is left out takes its recommended
value, or that of an `--overlay`.

**The text of the standards was not available.** Check a clause against your own copy before you rely on it.

| A citation reads | It means |
|---|---|
| plainly | A public source that cites the clause shows this content: mostly the structuralcodes and Blueprints libraries. A research edition was read itself |
| number not confirmed | No such source was seen for the number |
| as given by | The content was read in that publication |
| from memory | That part rests on a language model's memory alone. A result that uses the rule says so |
"""  # noqa: E501


def describe_parameter(parameter: Parameter) -> dict[str, Any]:
    return {
        "id": parameter.id,
        "title": parameter.title,
        "value": parameter.value,
        "unit": parameter.unit,
        "citation": str(parameter.citation),
        "overlay_limits": parameter.limits,
    }


def _describe_input(rule: Rule, name: str) -> dict[str, Any]:
    kind, parameter = rule.inputs[name], rule.parameters.get(name)
    default = parameter.value if parameter else rule.defaults.get(name)
    return {
        "name": name,
        "unit": kind.unit,
        "list": kind.many,
        "default": None if default is None else default / size_of(kind.unit or ""),
        "parameter": parameter.id if parameter else None,
    }


def describe_rule(rule: Rule) -> dict[str, Any]:
    """A unit of null stands for any dimension, which all such inputs and the result share."""
    return {
        "id": rule.id,
        "version": rule.version,
        "versions": sorted(REGISTERED[rule.id]),
        "title": rule.title,
        "citation": str(rule.citation),
        "is_code": rule.citation.edition.is_code,
        "confirmed": rule.citation.confirmed and not rule.citation.memory,
        "from_memory": rule.citation.memory,
        "note": " ".join(inspect.cleandoc(rule.__doc__ or "").split()),
        "formula": rule.formula.text,
        "range": [guard.text for guard in rule.formula.guards],
        "inputs": [_describe_input(rule, name) for name in rule.inputs],
        "unit": rule.result.unit,
    }


def input_text(given: dict[str, Any]) -> str:
    """Such as "f_ck [MPa]" or "gamma_C = 1.5"."""
    unit = "any unit" if given["unit"] is None else given["unit"]
    notes = ", ".join(filter(None, (unit, "list" if given["list"] else "")))
    default = "" if given["default"] is None else f" = {given['default']:g}"
    return f"{given['name']}{default}{f' [{notes}]' if notes else ''}"


def _rule_section(rule: Rule) -> list[str]:
    about = describe_rule(rule)
    lines = [f"### `{rule.id}`", "", f"{rule.title}. {about['citation']}. Version {rule.version}.", ""]
    lines += [about["note"], ""] if about["note"] else []
    lines += ["```text", *about["formula"].split("; "), ""]
    lines += [f"range:  {'; '.join(about['range'])}"] if about["range"] else []
    return [*lines, f"inputs: {', '.join(map(input_text, about['inputs']))}", "```", ""]


def _parameter_table(parameters: list[Parameter]) -> list[str]:
    lines = ["| Parameter | Value | An overlay may give | Meaning | Source |", "|---|---|---|---|---|"]
    for each in parameters:
        limits = "{:g} to {:g}".format(*each.limits) if each.limits else ""
        source = str(each.citation).removeprefix(each.citation.edition.title).lstrip(", ")
        value = f"{each.value:g} {each.unit}".rstrip()
        lines.append(f"| `{each.id.partition('.')[2]}` | {value} | {limits} | {each.title} | {source} |")
    return [*lines, ""]


def reference_page() -> str:
    contents, body = ["| Edition | Prefix | Kind |", "|---|---|---|"], []
    for edition in EDITIONS.values():
        rules = [rule for rule in all_rules() if rule.citation.edition is edition]
        parameters = [each for each in all_parameters() if each.citation.edition is edition]
        if not rules and not parameters:
            continue
        contents.append(
            f"| {edition.title} | [`{edition.key}`](#{edition.key}) | {'code' if edition.is_code else 'not code'} |"
        )
        body += [
            f"## {edition.key}",
            "",
            f"{edition.title}.",
            "",
            *(_parameter_table(parameters) if parameters else []),
        ]
        body += [line for rule in rules for line in _rule_section(rule)]
    return "\n".join([_INTRODUCTION, *contents, "", *body])
