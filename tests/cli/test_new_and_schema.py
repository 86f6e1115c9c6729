"""`rcverify new` and `rcverify schema`."""

import json
import tomllib

import pytest
from jsonschema import Draft202012Validator
from member_files import EXAMPLES, example_text
from typer.testing import CliRunner

from rcverify.cli.main import build_app
from rcverify.engine.member import parse_member, read_member
from rcverify.engine.member.kinds import KINDS
from rcverify.engine.member.reading.library import TEMPLATES, examples


def run(*arguments):
    return CliRunner().invoke(build_app(("new", "schema")), [str(argument) for argument in arguments])


@pytest.fixture(scope="module")
def validator():
    schema = json.loads(run("schema").stdout)
    Draft202012Validator.check_schema(schema)
    return Draft202012Validator(schema)


@pytest.mark.parametrize("kind", [*KINDS, "deep-beam"])
def test_every_kind_has_a_commented_template(kind):
    text = run("new", kind).stdout
    member = parse_member(text)
    assert (member.kind, member.warnings()) == (kind.removeprefix("deep-"), ())
    assert text.isascii()  # So that it survives the > of any shell.
    assert text.count("#") > 3


def test_the_help_lists_every_template():
    text = run("new", "--help").stdout
    assert all(kind in text for kind in TEMPLATES)


def test_a_file_is_written_but_never_overwritten(tmp_path):
    path = tmp_path / "mine.toml"
    assert run("new", "wall", path).exit_code == 0
    again = run("new", "beam", path)
    assert (again.exit_code, read_member(path).kind) == (2, "wall")
    assert "exists already" in again.stderr


def test_a_missing_folder_is_bad_input(tmp_path):
    assert run("new", "beam", tmp_path / "absent" / "mine.toml").exit_code == 2


@pytest.mark.parametrize("command", ["new", "schema"])
def test_an_unknown_kind_gets_the_nearest(command):
    result = run(command, "colum")
    assert (result.exit_code, result.stdout) == (2, "")
    assert 'Did you mean "column"' in result.stderr


def test_the_packaged_examples_need_no_other_file():
    names = {path.stem for path in EXAMPLES.glob("*.toml")}
    assert "dapped-end-dxf" in names - examples().keys()
    assert {parse_member(text).kind for text in examples().values()} == set(KINDS)


@pytest.mark.parametrize("name", [*examples(), "dapped-end-dxf", "column-from-table"])
def test_every_example_fits_the_schema_as_typed_and_as_dumped(name, validator):
    assert validator.is_valid(tomllib.loads(example_text(name)))
    assert validator.is_valid(read_member(EXAMPLES / f"{name}.toml").to_mapping())


@pytest.mark.parametrize(
    ("old", "new"), [('"5400 mm"', "5400"), ('"5400 mm"', '"5400"'), ("fcm", "fc"), ("pin", "hinge")]
)
def test_the_schema_refuses_mistakes(old, new, validator):
    assert not validator.is_valid(tomllib.loads(example_text("beam-5m").replace(old, new)))


def test_the_schema_of_one_kind():
    assert json.loads(run("schema", "panel").stdout)["properties"]["kind"]["const"] == "panel"


@pytest.mark.parametrize("kind", TEMPLATES)
def test_every_template_passes_as_it_stands(kind, tmp_path):
    run("new", kind, tmp_path / "mine.toml")
    command = ["reliability"] if kind == "formula" else ["check", "--jobs", "1"]
    result = CliRunner().invoke(build_app(("check", "reliability")), [*command, "--json", str(tmp_path / "mine.toml")])
    assert result.exit_code == 0, result.output
    document = json.loads(result.stdout)
    assert document["converged"] if kind == "formula" else document["verdict"] == "pass"
