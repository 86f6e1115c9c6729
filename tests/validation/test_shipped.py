"""If these fail, run scripts/ship_calibrations.py as docs/validation.md says."""

import re
import tomllib
from dataclasses import replace
from pathlib import Path

import pytest

from rcverify.engine import Runner
from rcverify.engine.calibration.documents import SHIPPED_FILE, shipped_calibrations
from rcverify.engine.materials.strategies import DEFAULT
from rcverify.engine.solvers.solver import FIBRE, MEMBRANE
from rcverify.validation.families import FAMILIES
from rcverify.validation.references import reference_resistances
from rcverify.validation.statistics import holdout
from rcverify.validation.surfaces import LAYOUTS


def test_every_family_is_calibrated_with_todays_solver_and_strategy():
    expected = {(family, (FIBRE if family == "column" else MEMBRANE).label, DEFAULT.label) for family in FAMILIES}
    assert {(it.family, it.solver, it.strategy) for it in shipped_calibrations() if not it.surface} == expected


def test_each_solver_has_a_surface_on_todays_quantities_that_holds_on_unseen_series():
    found = {each.solver: each for each in shipped_calibrations() if each.surface}
    assert found.keys() == {MEMBRANE.label, FIBRE.label}
    for solver in (MEMBRANE, FIBRE):
        axes = found[solver.label].surface.axes
        assert tuple(replace(axis, tested=(0, 0, 0)) for axis in axes) == LAYOUTS[solver.name].axes
    counts = holdout.total([each.held_out for each in found.values()])
    assert counts.below_characteristic <= 0.065 * counts.n and counts.below_design <= 0.003 * counts.n


def test_the_reference_members_still_give_the_resistances_behind_the_calibrations():
    """Half a percent leaves room for another platform's rounding along the path."""
    stored = tomllib.loads(SHIPPED_FILE.read_text(encoding="utf-8"))["references"]
    assert all(stored.values())
    assert reference_resistances(Runner()) == pytest.approx(stored, rel=0.005)


def test_they_rest_on_all_the_tests_without_any_treatment():
    assert not any(each.notes for each in shipped_calibrations())


def test_the_manual_shows_the_shipped_figures():
    page = (Path(__file__).parents[2] / "docs" / "validation.md").read_text(encoding="utf-8")
    for each in (each for each in shipped_calibrations() if each.surface):
        row = re.search(rf"^\| all \| {each.n} \| {each.mean:.3f} \| {each.cov:.3f} \|.*", page, re.MULTILINE)
        assert f"| {each.held_out.below_characteristic / each.n:.1%} | {each.held_out.below_design} |" in row[0]
    figures = re.findall(r"\]\((validation/[\w-]+\.png)\)", page)
    assert figures and all((Path(__file__).parents[2] / "docs" / name).is_file() for name in figures)
