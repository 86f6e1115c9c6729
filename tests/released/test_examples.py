"""The examples give the recorded results. scripts/record_examples.py compares the slow ones too, and exactly."""

import json
import math
from pathlib import Path
from runpy import run_path

import pytest

from rcverify.engine import Runner

SCRIPT = run_path(str(Path(__file__).parents[2] / "scripts" / "record_examples.py"))
RECORD = json.loads(SCRIPT["RECORD"].read_text(encoding="utf-8"))

# Processors round differently, and in plane stress that can move a crack. These are the allowances of `audit --rerun`.
OF_A_PEAK, OF_WHAT_FOLLOWS = 0.01, 0.03
EXACT = ("anchorage", "audit", "external", "formula", "lap")
COLUMNS = ("circular-column",)
PLANE_STRESS = ("beam-5m", "corbel", "deep-beam", "panel", "transfer-beam", "wall")


def allowance(name, description):
    if name in PLANE_STRESS:
        return OF_A_PEAK if description.startswith(("check.runs", "analyse")) else OF_WHAT_FOLLOWS
    return 1e-3 if name in COLUMNS else 1e-6


def test_every_example_has_a_record():
    assert sorted(RECORD) == sorted(path.stem for path in SCRIPT["EXAMPLES"].glob("*.toml"))


@pytest.mark.parametrize("name", EXACT + COLUMNS + PLANE_STRESS)
def test_an_example_gives_its_recorded_figures(name):
    changed = SCRIPT["differences"](RECORD[name], SCRIPT["figures"](name, Runner(1)))
    assert [description for size, description in changed if size > allowance(name, description)] == []


def test_a_changed_number_a_changed_word_and_a_lost_figure_are_differences():
    found = SCRIPT["differences"]({"a": 4.0, "b": "pass", "c": None, "d": 1.0}, {"a": 3.0, "b": "fail", "d": 1.0})
    assert [size for size, _ in found] == [0.25, math.inf, math.inf]
