"""All that the first release offered is still there. Additions are allowed, if no caller has to know of them."""

import json
from importlib import import_module

import public_interface as today
import pytest
from public_interface import MEMBERS, RELEASED, REQUIRED

PINNED = json.loads((RELEASED / "interface.json").read_text(encoding="utf-8"))
BY_PLACE = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD", "VAR_POSITIONAL")


def broken_arguments(old, new):
    """The names of the arguments at which a call that once worked would fail, or mean something else."""
    now = {name: (place, kind, default) for place, (name, kind, default) in enumerate(new or ())}
    for place, (name, kind, default) in enumerate(old):
        new_place, new_kind, new_default = now.pop(name, (None, None, None))
        is_passed_alike = new_kind == kind or (new_kind == "POSITIONAL_OR_KEYWORD" and not kind.startswith("VAR"))
        if not is_passed_alike or (kind in BY_PLACE and new_place != place) or default not in (REQUIRED, new_default):
            yield name
    yield from (name for name, (_, kind, default) in now.items() if default == REQUIRED and not kind.startswith("VAR"))


def lost_keys(pinned, found):
    """Keys that are gone or hold another type. A list may be empty, and a value null."""
    return [
        f"{name}: {path}"
        for name, paths in pinned.items()
        for path, kind in paths.items()
        if (path not in found[name] and not path.endswith("[]")) or (kind and found[name].get(path) not in (kind, None))
    ]


@pytest.mark.parametrize(
    ("function", "broken"),
    [
        (lambda a, b=1, extra=0, *, c=None, more=0: 0, []),
        (lambda a, b=2, *, c=None: 0, ["b"]),
        (lambda a, extra=0, b=1, *, c=None: 0, ["b"]),
        (lambda a, *, b=1, c=None: 0, ["b"]),
        (lambda a, b=1, *, c=None, more: 0, ["more"]),
        (lambda a, b=1: 0, ["c"]),
    ],
)
def test_the_comparison_tells_an_addition_from_a_break(function, broken):
    old = today.arguments(lambda a, b=1, *, c=None: 0)
    assert list(broken_arguments(old, today.arguments(function))) == broken


def test_names_and_their_arguments():
    found = today.python_names(PINNED["exports"])
    assert sorted(PINNED["python"].keys() - found.keys()) == []
    signatures = {name: old for name, old in PINNED["python"].items() if old is not None}
    assert [(name, each) for name, old in signatures.items() for each in broken_arguments(old, found[name])] == []


@pytest.mark.parametrize("package", ["engine", "engine.member", "standards", "database", "validation", "report"])
def test_a_star_import_gives_every_name(package):
    assert set(PINNED["exports"][f"rcverify.{package}"]) <= set(import_module(f"rcverify.{package}").__all__)


def test_attributes_of_results_and_members():
    assert lost_keys(PINNED["attributes"], today.result_attributes()) == []


def test_rules_and_their_inputs():
    found = today.rule_inputs()
    assert [rule for rule, inputs in PINNED["rules"].items() if not set(inputs) <= set(found.get(rule, ()))] == []
    assert PINNED["rules"].keys() <= found.keys()


def test_keys_of_the_member_file():
    assert sorted(set(PINNED["member_keys"]) - set(today.member_keys())) == []


@pytest.mark.parametrize("command", PINNED["flags"])
def test_a_command_and_its_flags(command):
    pinned, found = PINNED["flags"][command], today.flags()[command]
    for flag, old in pinned.items():
        new = found[flag]
        assert new["switch"] == old["switch"] and new["several"] >= old["several"], flag
    assert [flag for flag, new in found.items() if new["required"] and not pinned.get(flag, {}).get("required")] == []


def test_json_keys_of_the_commands(tmp_path, monkeypatch):
    monkeypatch.chdir(MEMBERS)
    monkeypatch.setenv("RCVERIFY_DB", str(tmp_path / "empty.duckdb"))
    assert lost_keys(PINNED["json"], today.command_keys(tmp_path)) == []


def test_routes_of_the_service_and_their_answers(tmp_path):
    routes, answers = today.service(tmp_path)
    for route, parameters in PINNED["routes"].items():
        assert parameters.keys() <= routes[route].keys(), route
        assert [name for name, required in routes[route].items() if required and not parameters.get(name)] == []
    assert lost_keys(PINNED["answers"], answers) == []
