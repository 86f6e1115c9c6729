import math
import os
import shutil
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from run_cases import echo, job

from rcverify.engine.results.analysis import LineField
from rcverify.engine.runs import Runner, Tally
from rcverify.engine.runs.cache import Cache, as_stored

KEY = "ab" + "1" * 62
ANALYSIS = echo(job())
FIXTURE = Path(__file__).parent / "fixtures" / "analysis-1.json"


def entry_in(folder):
    path = folder / "analyses-1" / "ab" / f"{KEY}.json"
    path.parent.mkdir(parents=True, exist_ok=True)
    return path


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("cache")


def test_an_entry_of_format_1_is_read(tmp_path):
    shutil.copy(FIXTURE, entry_in(tmp_path))
    assert Cache(tmp_path).get(KEY) == ANALYSIS


@settings(derandomize=True, deadline=None, max_examples=60)
@given(st.lists(st.floats(), max_size=20).map(tuple))
def test_every_float_comes_back_bit_for_bit(folder, numbers):
    analysis = replace(ANALYSIS, field=LineField(*[numbers] * 5))
    Cache(folder).put(KEY, analysis)
    assert repr(Cache(folder).get(KEY)) == repr(analysis)


def test_numpy_numbers_become_plain_ones():
    convergence = replace(ANALYSIS.convergence, steps=np.int64(3), symmetric=np.False_)
    mixed = replace(ANALYSIS, load_factor=np.float64(math.pi), convergence=convergence)
    assert repr(as_stored(mixed)) == repr(replace(ANALYSIS, load_factor=math.pi))


@settings(derandomize=True, deadline=None, max_examples=200)
@given(st.integers(0, 500), st.integers(0, 500), st.binary(max_size=4))
def test_a_damaged_entry_never_gives_another_analysis(folder, start, length, junk):
    sound = FIXTURE.read_bytes()
    entry_in(folder).write_bytes(sound[:start] + junk + sound[start + length :])
    assert Cache(folder).get(KEY) in (None, ANALYSIS)


@pytest.mark.parametrize(
    "damage",
    [
        lambda text: text.replace('"load_factor":30.0', '"load_factor":80.0'),
        lambda text: text.replace('"format":1', '"format":2'),
        lambda text: "[" * 100_000,
        lambda text: "[]",
        lambda text: "",
    ],
    ids=["one digit", "newer format", "deep nesting", "other JSON", "empty"],
)
def test_a_damaged_entry_is_solved_again_and_mended(tmp_path, damage):
    runner = Runner(cache=tmp_path, solve=echo)
    runner.run([job()])
    (path,) = tmp_path.rglob("*.json")
    path.write_text(damage(path.read_text(encoding="utf-8")), encoding="utf-8")
    assert runner.run([job()]) == runner.run([job()]) == [ANALYSIS]
    assert runner.tally == Tally(solved=2, cached=1)


def test_an_entry_under_another_name_is_not_believed(tmp_path):
    other = "ab" + "2" * 62
    shutil.copy(FIXTURE, entry_in(tmp_path).with_stem(other))
    assert Cache(tmp_path).get(other) is None


def test_a_folder_that_cannot_be_written_is_harmless(tmp_path):
    (tmp_path / "file").touch()
    assert Runner(cache=tmp_path / "file" / "cache", solve=echo).run([job()]) == [ANALYSIS]


def test_the_environment_names_the_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("RCVERIFY_CACHE", str(tmp_path))
    Runner(solve=echo).run([job()])
    assert [path.suffix for path in tmp_path.rglob("*") if path.is_file()] == [".json"]


def test_the_oldest_entries_go_when_the_cache_is_full(tmp_path):
    cache = Cache(tmp_path, size_limit=256 * int(2.5 * FIXTURE.stat().st_size))
    keys = [f"ab{number}0" for number in range(6)]
    for age, key in enumerate(keys):
        cache.put(key, ANALYSIS)
        os.utime(entry_in(tmp_path).with_stem(key), (age, age))
    assert [cache.get(key) is not None for key in keys] == [False] * 3 + [True] * 3
