"""Describes the installed rcverify as its users see it, without a word on where anything is defined."""

import dataclasses
import inspect
import json
from collections.abc import Mapping
from importlib import import_module
from pathlib import Path

import pydantic
import typer
from service_cases import ended, in_process
from typer.testing import CliRunner

from rcverify.cli.main import build_app
from rcverify.engine import analyse, assess_reliability, check, plan, read_member
from rcverify.engine.member import member_schema
from rcverify.report import audit
from rcverify.standards import all_rules

RELEASED = Path(__file__).parents[1] / "released"
MEMBERS = RELEASED / "stored" / "members"
REQUIRED = "required"
_NAMED_BY_THE_DATA = {"inputs", "factors", "approaches", "steels", "formats", "alpha", "design_point", "variables"}
_NOT_PROMISED = {"details", "fingerprints", "input", "varied"}
_METHODS = ("form", "sorm", "monte-carlo", "importance", "subset", "rsm-form", "lhs-fit")
_COMMANDS = {
    "check": [f"check {name}.toml --format gfm" for name in ("beam", "column", "external")] + ["check lap.toml"],
    "check, sampled": ["check column.toml --format gsf"],
    "check, unreadable": ["check absent.toml"],
    "analyse": ["analyse beam.toml", "analyse column.toml"],
    "plan": ["plan external.toml"],
    "reliability": [f"reliability formula.toml --method {method} --samples 2000" for method in _METHODS],
    "audit": ["audit audit.toml"],
    "rules list": ["rules list V_Rd_c"],
    "rules show": ["rules show en1992-2004.f_cd"],
    "rules eval": ["rules eval en1992-2004.f_cd f_ck=30MPa"],
    "rules parameters": ["rules parameters"],
    "db import": ["db import ../laps.csv --mapping ../mapping.toml"],
    "db list": ["db list"],
    "db list, one": ["db list our-laps"],
    "db query": ["db query SELECT(1)n"],
    "db export": ["db export {folder}/laps.csv --dataset our-laps"],
    "db verify": ["db verify our-laps"],
    "validate": ["validate panel --subset 5"],
    "calibrate": ["calibrate panel --subset 5 --name five"],
    "calibrate, list": ["calibrate --list"],
}


def _default(value):
    if value is inspect.Parameter.empty:
        return REQUIRED
    parts = value if isinstance(value, tuple) else [value]
    return repr(value) if all(each is None or type(each) in (bool, int, float, str) for each in parts) else "optional"


def arguments(function):
    """Each as its name, kind and default. None for what has no signature of its own."""
    if inspect.isclass(function) and issubclass(function, pydantic.BaseModel):
        return None  # It takes the keys of the member file.
    try:
        found = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return None
    return [[each.name, each.kind.name, _default(each.default)] for each in found if each.name != "self"]


def _fields(kind):
    if issubclass(kind, pydantic.BaseModel):
        return list(kind.model_fields)
    return [each.name for each in dataclasses.fields(kind)] if dataclasses.is_dataclass(kind) else []


def _attributes(kind):
    own = [base for base in kind.__mro__ if base.__module__.startswith("rcverify")]
    names = {*_fields(kind), *(name for base in own for name in vars(base))}
    return sorted(name for name in names if name == "__call__" or not name.startswith(("_", "model_")))


def python_names(exports):
    """The arguments of each name that exists, and of each attribute of the classes among them."""
    found = {}
    for module, names in exports.items():
        for name in filter(lambda name: hasattr(import_module(module), name), names):
            value = getattr(import_module(module), name)
            is_own = str(getattr(value, "__module__", "")).startswith("rcverify")
            found[f"{module}.{name}"] = arguments(value) if is_own else None
            for attribute in _attributes(value) if is_own and inspect.isclass(value) else ():
                inner = getattr(value, attribute, None)
                found[f"{module}.{name}.{attribute}"] = arguments(inner) if inspect.isroutine(inner) else None
    return found


def rule_inputs():
    return {rule.id: sorted(rule.inputs) for rule in all_rules()}


def flags(command=None, path="rcverify"):
    """Options are keyed by each of their spellings, and arguments by their place."""
    command = command or typer.main.get_command(build_app())
    found = {path: {}}
    places = [each for each in command.params if each.param_type_name == "argument"]
    for each in command.params:
        for name in [str(places.index(each))] if each in places else [*each.opts, *each.secondary_opts]:
            found[path][name] = {
                "required": each.required,
                "switch": bool(getattr(each, "is_flag", False)),
                "several": each.multiple or each.nargs == -1,
            }
    for name, inner in getattr(command, "commands", {}).items():
        found |= flags(inner, f"{path} {name}")
    return found


def _type(value):
    kinds = {"boolean": bool, "number": int | float, "text": str, "list": list | tuple}
    return next((name for name, kind in kinds.items() if isinstance(value, kind)), "object")


def keys(node, path=""):
    """The type at each path of a JSON value. That of a null is not known."""
    found = {path: None if node is None else _type(node)} if path else {}
    last = path.rpartition(".")[2]
    if isinstance(node, list):
        return merged(found, *(keys(each, f"{path}[]") for each in node))
    if isinstance(node, dict) and last not in _NOT_PROMISED:
        named = [("*" if last in _NAMED_BY_THE_DATA else name, inner) for name, inner in node.items()]
        return merged(found, *(keys(inner, f"{path}.{name}".lstrip(".")) for name, inner in named))
    return found


def merged(*several):
    found = {}
    for each in several:
        found |= {path: kind or found.get(path) for path, kind in each.items()}
    return dict(sorted(found.items()))


def attributes(value, plain, path=""):
    """The type of each attribute of a result that its JSON form `plain` names."""
    found = {path: None if value is None else _type(value)} if path else {}
    last = path.rpartition(".")[2]
    if isinstance(plain, list) and isinstance(value, list | tuple):
        return merged(found, *(attributes(*pair, f"{path}[]") for pair in zip(value, plain, strict=False)))
    if not isinstance(plain, dict) or last in _NOT_PROMISED:
        return found
    for name, inner in plain.items():
        if isinstance(value, Mapping) and name in value:
            found = merged(
                found, attributes(value[name], inner, f"{path}[{'*' * (last in _NAMED_BY_THE_DATA) or name}]")
            )
        elif hasattr(value, name):
            found = merged(found, attributes(getattr(value, name), inner, f"{path}.{name}".lstrip(".")))
    return found


def result_attributes():
    results = {
        "check": [check(MEMBERS / f"{name}.toml", formats="gfm") for name in ("beam", "column", "external")],
        "analyse": [analyse(MEMBERS / f"{name}.toml") for name in ("beam", "column")],
        "plan": [plan(MEMBERS / "external.toml")],
        "reliability": [assess_reliability(MEMBERS / "formula.toml")],
        "audit": [audit(MEMBERS / "audit.toml")],
    }
    found = {name: merged(*(attributes(each, each.to_json()) for each in kept)) for name, kept in results.items()}
    members = [read_member(path) for path in sorted(MEMBERS.glob("*.toml"))]
    return found | {"member": merged(*(attributes(each, each.model_dump()) for each in members))}


def command_keys(folder):
    """To be called in MEMBERS, with an empty database."""
    found = {}
    for name, lines in _COMMANDS.items():
        for line in lines:
            words = [word.format(folder=folder) for word in line.split()]
            printed = CliRunner().invoke(build_app(), [*words, "--json"], catch_exceptions=False).stdout
            assert printed, line
            found[name] = merged(found.get(name, {}), *(keys(json.loads(each)) for each in printed.splitlines()))
    return found


def service(folder):
    """The routes with their parameters, and the keys of the answers."""
    member = (MEMBERS / "external.toml").read_bytes()
    with in_process(folder) as client:
        routes = {
            f"{method.upper()} {path}": {each["name"]: each["required"] for each in operation.get("parameters", ())}
            for path, methods in client.get("/openapi.json").json()["paths"].items()
            for method, operation in methods.items()
        }
        listed = ("/health", "/v1/rules", "/v1/rules/en1992-2004.f_cd", "/v1/calibrations", "/v1/examples")
        answers = {path: client.get(path).json() for path in listed} | {
            "job": ended(client, client.post("/v1/checks?report=false", content=member)),
            "preview": client.post("/v1/preview", content=member).json(),
            "refusal": client.post("/v1/checks", content=b"format = 1").json(),
        }
    return routes, {name: keys(answer) for name, answer in answers.items()}


def member_keys():
    """Each key that a kind of member file may have, and each word that the key takes."""
    schema = member_schema()

    def walk(node, path):
        if "$ref" in node:
            node = schema["$defs"][node["$ref"].rpartition("/")[2]]
        if not path and (kind := node.get("properties", {}).get("kind")):
            for name in kind.get("enum") or [kind["const"]]:
                yield from walk(node, name)
            return
        yield from (f"{path} = {word}" for word in node.get("enum", ()))
        for name, inner in node.get("properties", {}).items():
            yield f"{path}.{name}"
            yield from walk(inner, f"{path}.{name}")
        single = [node.get(key) for key in ("items", "additionalProperties", "then")]
        for inner in [*single, *node.get("anyOf", ()), *node.get("oneOf", ()), *node.get("allOf", ())]:
            yield from walk(inner, path) if isinstance(inner, dict) else ()

    return sorted(set(walk(schema, "")))
