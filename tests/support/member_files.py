"""The example files, and the faults of changed copies."""

from pathlib import Path

import pytest

from rcverify.engine.errors import InputError
from rcverify.engine.member import override, parse_member
from rcverify.engine.member.keys import keys_of, tables_in
from rcverify.engine.member.kinds import KINDS
from rcverify.engine.member.reading.files import read_mapping

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"


def example(name, changes=None):
    return override(read_mapping(EXAMPLES / f"{name}.toml"), changes or {}, folder=EXAMPLES)


def example_text(name):
    return (EXAMPLES / f"{name}.toml").read_text(encoding="utf-8")


def known_keys(tables=None):
    tables = tables or KINDS.values()
    inner = [sub for table in tables for annotation in keys_of(table).values() for sub in tables_in(annotation)]
    return {key for table in tables for key in keys_of(table)} | (known_keys(inner) if inner else set())


def faults_of(name, changes):
    """The message for each key at fault."""
    with pytest.raises(InputError) as caught:
        example(name, changes)
    return {fault.key: str(fault) for fault in caught.value.faults}


def refusal(source, **options):
    with pytest.raises(InputError) as caught:
        parse_member(source, **options)
    return str(caught.value)
