"""Whatever is read gives a usable member or an InputError, and nothing else."""

import copy
import json
import math
import os
import pickle

import pytest
from floors import floor, reached
from hypothesis import HealthCheck, example, given, settings
from hypothesis import strategies as st
from member_files import EXAMPLES, example_text, known_keys
from random_members import BY_KIND, in_other_units, mappings, members, mirrored

from rcverify.engine.errors import InputError
from rcverify.engine.member import override, parse_member, read_member
from rcverify.engine.member.kinds import KINDS
from rcverify.engine.member.reading.library import examples

DEPTH = int(os.environ.get("RCVERIFY_FUZZ", "1"))


def seeded(count):
    return settings(
        max_examples=count * DEPTH,
        derandomize=True,
        database=None,
        deadline=None,
        report_multiple_bugs=False,
        suppress_health_check=list(HealthCheck),
    )


KEYS = sorted(known_keys())
SAMPLES = [read_member(path).to_mapping() for path in sorted(EXAMPLES.glob("*.toml"))]
LENGTHS = [f"{value} mm" for value in (0, -50, 1e-300, 5, 50, 200, 400, 900, 5400, 1e7)]
WORDS = ["", "fixed", "pin", "roller", "circle", "tee", "i", "lateral", "vertical", "high", "\x1b[2J", "\ud800", *KINDS]
ODD = [True, False, 0, 1, -1, 0.5, 10**400, math.nan, math.inf, "nan mm", "0 kN", "0 MPa", "2000 MPa", "1e400 mm"]
VALUES = st.recursive(
    st.sampled_from(LENGTHS) | st.sampled_from(WORDS + ODD),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(KEYS), inner, max_size=3),
    max_leaves=6,
)


def slots(entry):
    for key in list(entry) if isinstance(entry, dict) else range(len(entry)):
        yield entry, key
        if isinstance(entry[key], dict | list):
            yield from slots(entry[key])


def assert_usable(member):
    assert parse_member(json.loads(json.dumps(member.to_mapping(), allow_nan=False))) == member
    assert all(isinstance(warning, str) for warning in member.warnings())
    assert 0 <= member.self_weight_total() < math.inf
    if member.kind != "formula":
        assert 0 < sum(member.load_totals()) < math.inf
        assert all(steel.has_strength for steel in member.steel_specs().values())
    if member.kind in ("beam", "wall", "region"):
        assert all(len(path) > 1 for path in member.bar_paths())


def assert_read_or_refused(read):
    try:
        member = read()
    except InputError as error:
        assert error.faults
        assert str(error).replace("\n", "").isprintable()
        assert "_Faulty" not in str(error)
    else:
        assert_usable(member)
        reached()


@pytest.mark.parametrize("kind", BY_KIND)
@seeded(12)
@given(data=st.data())
def test_a_random_member_comes_back_bit_for_bit(kind, data):
    member = data.draw(members(kind))
    assert_usable(member)
    for again in (parse_member(member.to_toml()), pickle.loads(pickle.dumps(member))):
        assert (again, again.digest(), hash(again)) == (member, member.digest(), hash(member))


@seeded(30)
@given(members("beam", "wall", "region"))
def test_mirror_and_other_units_keep_the_member(member):
    for other in (parse_member(mirrored(member)), parse_member(in_other_units(member))):
        assert other.load_totals() == pytest.approx(member.load_totals(), rel=1e-12)
        assert other.self_weight_total() == pytest.approx(member.self_weight_total(), rel=1e-9)
    twice = parse_member(mirrored(parse_member(mirrored(member))))
    for path, first in zip(twice.bar_paths(), member.bar_paths(), strict=True):
        assert sum(path, ()) == pytest.approx(sum(first, ()))


@floor(3)
@seeded(300)
@given(
    st.sampled_from(SAMPLES) | mappings(), st.randoms(use_true_random=True), st.lists(VALUES, min_size=1, max_size=3)
)
def test_damaged_mappings(mapping, random, values):
    mapping = copy.deepcopy(mapping)
    for value in values:
        entry, key = random.choice(list(slots(mapping)))
        damage = random.choice(["replace", "replace", "delete", "add", "rename"])
        if damage == "delete":
            del entry[key]
        elif damage == "replace" or isinstance(entry, list):
            entry[key] = value
        else:
            entry[random.choice(KEYS)] = value if damage == "add" else entry.pop(key)
    assert_read_or_refused(lambda: parse_member(mapping))


@floor(5)
@seeded(150)
@given(st.sampled_from(sorted(examples())), st.randoms(use_true_random=True), st.binary(max_size=4))
def test_damaged_bytes(name, random, junk):
    content = example_text(name).encode(random.choice(["utf-8", "utf-8", "utf-16"]))
    at = random.randrange(len(content))
    assert_read_or_refused(lambda: parse_member(content[:at] + junk + content[at + random.choice([0, 1, 9, 9999]) :]))


@floor(1)
@seeded(150)
@given(
    st.sampled_from(SAMPLES),
    st.lists(st.sampled_from(["bars", "loads", "geometry", "0", "1", "99", ""]) | st.sampled_from(KEYS), max_size=4),
    VALUES | st.none() | st.text(max_size=8),
)
@example(SAMPLES[0], ["name"], "Another name")
def test_odd_overrides(mapping, path, value):
    assert_read_or_refused(lambda: override(mapping, {".".join(path): value}))


@seeded(60)
@given(st.randoms(use_true_random=True), st.sampled_from(["", "nan", "1e300", "-5", "0", "EOF", "ARC", "70", "42"]))
def test_damaged_drawings(tmp_path_factory, random, junk):
    lines = (EXAMPLES / "dapped-end.dxf").read_text(encoding="utf-8").splitlines()
    lines[random.randrange(len(lines))] = junk
    folder = tmp_path_factory.getbasetemp()
    (folder / "dapped-end.dxf").write_text("\n".join(lines), encoding="utf-8")
    assert_read_or_refused(lambda: parse_member(example_text("dapped-end-dxf"), folder=folder))
