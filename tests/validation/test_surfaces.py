"""Fitting a surface. The expected values are those from which the ratios were drawn."""

import math
import tomllib
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from surface_cases import TYPICAL, made_up_study, true_mean

from rcverify.engine.calibration.documents import from_document
from rcverify.engine.calibration.evidence import evidence_for
from rcverify.engine.calibration.surface import coordinates
from rcverify.engine.errors import InputError
from rcverify.standards import Trace
from rcverify.validation import Treatment, calibrate
from rcverify.validation.recalibration import as_toml
from rcverify.validation.surfaces import pools_of

STUDY = made_up_study()
ENTRIES = calibrate(STUDY, "made-up")


def at(entries=ENTRIES, **quantities):
    return evidence_for(Trace(), entries[-1], TYPICAL | quantities)


def test_it_finds_the_mean_and_the_scatter():
    for size in (300, 600, 1200):
        assert at(size=size).mean_ln == pytest.approx(true_mean(size), abs=0.035)
    assert at(links=0.5).std_ln == pytest.approx(math.hypot(0.05, 0.07), abs=0.02)
    assert at(links=0.0).std_ln == pytest.approx(math.hypot(0.05, 0.16), abs=0.02)


def test_its_fractiles_hold_on_other_series():
    figures = pools_of(STUDY)[0].judgement.families["all"]
    assert figures.held_out.n == 300 and 5 <= figures.held_out.below_characteristic <= 23
    assert figures.corrected_cov < figures.cov - 0.005


def test_a_series_is_judged_without_itself():
    """Were it in the fit, its own scatter would widen the fractiles, and hide it."""
    (group,), (odd,) = STUDY.groups, made_up_study(1, 100, shift=-0.8, dataset="odd").groups
    study = replace(
        STUDY,
        groups=(group, replace(odd, outcomes=tuple(replace(it, family="odd") for it in odd.outcomes), family="odd")),
    )
    assert pools_of(study)[0].judgement.families["odd"].held_out.below_design > 85


def test_beyond_the_tests_the_scatter_grows_and_no_gain_is_kept():
    small = [at(size=size) for size in (200, 100, 50, 10)]
    assert small[0].mean_ln > 0.1 and small[-1].mean_ln == pytest.approx(0, abs=1e-4)
    assert all(near.weight > far.weight and near.std_ln < far.std_ln for near, far in pairwise(small))
    assert at(size=50_000).mean_ln == pytest.approx(at(size=2000).mean_ln) and at(size=2000).mean_ln < 0
    assert "size is 10 mm" in small[-1].far_out[0]


def test_guessed_series_count_for_half():
    assert at(calibrate(made_up_study(guessed=True))).series == pytest.approx(at().series / 2, rel=0.01)


def test_a_prior_is_updated_where_the_new_tests_are():
    new = made_up_study(10, seed=2, shift=-0.15, sizes=(3000, 6000), dataset="large")
    updated = calibrate(new, "both", Treatment(prior="made-up"), ENTRIES)
    assert (updated[-1].n, at(size=5000).weight < 0.3, at(updated, size=5000).weight) == (400, True, 1)
    assert at(updated, size=4500).mean_ln == pytest.approx(true_mean(4500) - 0.15, abs=0.07)
    assert at(updated, size=400).mean_ln == pytest.approx(at(size=400).mean_ln, abs=0.03)
    light = calibrate(new, "light", Treatment(prior="made-up", prior_weight=30), ENTRIES)
    assert at(light, size=400).tests == pytest.approx(at(size=400).tests / 10, rel=0.1)
    assert not any(each.surface for each in calibrate(new, "stated", Treatment(prior="1.0,0.12")))


def test_three_tests_give_a_surface_with_little_weight_and_heavy_tails():
    found = at(calibrate(made_up_study(1, 3, sizes=(500, 700))))
    assert 0 < found.weight < 0.3 and found.dof < 8 and found.std_ln > 0.13


def test_the_file_reads_back_and_gives_no_test_away():
    text = as_toml(ENTRIES)
    assert text.startswith("calibration_format = 2") and from_document(tomllib.loads(text), "file") == ENTRIES
    assert as_toml(calibrate(STUDY, "made-up")) == text and "made-up 0" not in text
    surface = ENTRIES[-1].surface
    points = coordinates(surface.axes, [each.quantities for each in STUDY.groups[0].outcomes])
    assert min(each.tests for each in surface.clusters) >= 5
    assert not np.isclose(points[:, None], surface.centres).all(axis=2).any()


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("coefficients = [", "coefficients = [0.1, ", "do not fit the clusters"),
        ("centre = [", "centre = [1.0, ", "a coordinate for each axis"),
        ("mean_reach = ", "mean_reach = -", "surface.mean_reach"),
    ],
)
def test_a_damaged_surface_is_refused(old, new, message):
    with pytest.raises(InputError, match=message):
        from_document(tomllib.loads(as_toml(ENTRIES).replace(old, new, 1)), "file")
