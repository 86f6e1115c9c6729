"""Expected values are closed forms of statics, and the codes' formulas by hand."""

import math

import numpy as np
import pytest
from sectional_cases import (
    BOTTOM,
    CODES,
    F_YD,
    LINKS,
    TOP,
    UNIFORM,
    beam,
    checks,
    column,
    findings,
    plastic_moment,
    point,
)

from rcverify.engine.loading.beam_statics import Statics


def test_two_equal_spans():
    statics = Statics(beam(supports=(200, 3200, 6200), loads=[UNIFORM | {"from": "200 mm", "to": "6200 mm"}]))
    assert statics.reactions[:, 0] == pytest.approx(np.array([3 / 8, 10 / 8, 3 / 8]) * 20 * 3000)
    assert statics.moment(np.array([3200.0]))[0, 0] == pytest.approx(-20 * 3000**2 / 8)


@pytest.mark.parametrize("code", CODES)
def test_bending_at_the_worst_case(code):
    check = checks(beam(code), (0.5, 1.0, 0.7))["bending"]
    assert check.action.value == pytest.approx(50 * (3 - 0.025))
    assert check.resistance.value == pytest.approx(plastic_moment(1500), rel=1e-6)
    assert (check.case, check.details["x"].value, check.counts) == ("case 1", 3200, True)
    assert check.details["load_factor"] == pytest.approx(1 / check.utilisation)


def test_a_flange_counts_only_in_compression():
    tee = {"shape": "tee", "top_flange": {"width": "900 mm", "thickness": "150 mm"}}
    assert checks(beam(section=tee))["bending"].resistance.value == pytest.approx(plastic_moment(1500, 900), rel=1e-6)
    overhang = checks(beam(section=tee, supports=(200, 4200), bars=[TOP], loads=[point(6200)]))["bending"]
    assert (overhang.place, overhang.action.value) == ("hogging at x = 4200 mm", pytest.approx(200))
    assert overhang.resistance.value == pytest.approx(plastic_moment(1500), rel=1e-6)


def test_without_links_the_moment_is_shifted_by_d():
    bars = [BOTTOM | {"area": "500 mm2"}, BOTTOM | {"area": "1000 mm2", "from": "1700 mm", "to": "4700 mm"}]
    check = checks(beam(bars=bars))["bending"]
    assert (check.details["x"].value, check.action.value) == pytest.approx((1700, 100), rel=1e-4)
    assert check.resistance.value == pytest.approx(plastic_moment(500), rel=1e-6)


def test_shear_without_links():
    assert checks(beam())["shear.no-links"].resistance.value == pytest.approx(91.30, abs=0.005)
    assert checks(beam("en1992-2023"))["shear.no-links"].resistance.value == pytest.approx(0.58594 * 135, rel=1e-4)
    # Level II at the edge of the loading plate, where M / V = 2950 mm: V (1 + 1500 a V) = C.
    a, C = (2950 / 450 + 1) / (2 * 2e5 * 1500), 0.4 * 1300 / 1450 * math.sqrt(30) / 1.5 * 450 * 300
    exact = (math.sqrt(1 + 6000 * a * C) - 1) / (3000 * a)
    assert checks(beam("fib-mc2010"))["shear.no-links"].resistance.magnitude == pytest.approx(exact, rel=1e-4)


def test_a_uniform_load_is_taken_at_d_from_the_support():
    check = checks(beam(loads=[UNIFORM]))["shear.no-links"]
    assert check.action.value == pytest.approx(20 * (3 - 0.05 - 0.5))


@pytest.mark.parametrize("x", [900, 5500])
def test_a_load_near_a_support(x):
    """The clear distance is 600 mm, so beta = 0.6."""
    assert checks(beam(loads=[point(x)]))["shear.no-links"].action.value == pytest.approx(0.6 * 100 * 5300 / 6000)


@pytest.mark.parametrize(("code", "cot"), [("en1992-2004", 2.5), ("en1992-2023", 2.5), ("fib-mc2010", 1.732)])
def test_shear_with_links(code, cot):
    found = checks(beam(code, web=[LINKS]))
    assert "shear.no-links" not in found
    assert found["shear"].resistance.magnitude == pytest.approx(32 * math.pi / 200 * 450 * F_YD * cot)


@pytest.mark.parametrize(("code", "nu"), [("en1992-2004", 0.528), ("en1992-2023", 0.5), ("fib-mc2010", 0.55)])
def test_heavy_links_leave_the_struts_to_govern(code, nu):
    check = checks(beam(code, web=[{"direction": "vertical", "ratio": 0.03}]))["shear"]
    assert check.resistance.magnitude == pytest.approx(300 * 450 * nu * 20 / 2)


@pytest.mark.parametrize(
    "web",
    [
        LINKS | {"to": "3200 mm"},
        LINKS | {"diameter": "16 mm", "spacing": "600 mm"},
        LINKS | {"across": ["0 mm", "200 mm"]},
        LINKS | {"direction": "horizontal"},
        {"direction": "vertical", "ratio": 0.0002},
    ],
)
def test_token_or_partial_links_do_not_lift_the_limit(web):
    assert checks(beam(web=[web]))["shear.no-links"].resistance.value == pytest.approx(91.30, abs=0.005)


def test_a_gap_of_one_spacing_between_zones_is_no_gap():
    assert "shear.no-links" not in checks(beam(web=[LINKS | {"to": "2 m"}, LINKS | {"from": "2.2 m"}]))


def test_what_the_rules_do_not_cover_is_said():
    opening = {"shape": "circle", "x": "1.5 m", "y": "275 mm", "diameter": "200 mm"}
    found = findings(beam(openings=[opening]))
    assert found.checks[-1].verdict == "inconclusive" and "openings" in found.not_checked[0]
    fine = checks(beam("en1992-2023", concrete={"class": "C30/37", "aggregate": "4 mm"}))["shear.no-links"]
    assert fine.verdict == "inconclusive" and "D_lower" in fine.note


def test_prestress_raises_the_shear_resistance():
    """300 kN on beam B, fully transmitted at the supports: the 132.21 kN of (6.2.a)."""
    tendon = {"area": "500 mm2", "prestress": "600 MPa", "y": "50 mm", "steel": {"fp01k": "1.6 GPa", "fpk": "1.86 GPa"}}
    member = beam(supports=(1000, 5400), bars=[BOTTOM | {"area": "1000 mm2"}], tendons=[tendon])
    assert checks(member)["shear.no-links"].resistance.value == pytest.approx(132.21, abs=0.005)


def test_a_columns_shear_counts_and_gains_from_compression():
    check = checks(column())["shear"]
    assert (check.verdict, check.counts) == ("fail", True)
    assert (check.action.value, check.resistance.value) == pytest.approx((140, 132.21), abs=0.005)


@pytest.mark.parametrize("code", CODES)
def test_ties_and_compression_help_in_every_code(code):
    light, heavy = (checks(column(code, axial))["shear"].resistance.value for axial in (1, 600))
    assert light < heavy
    tied = checks(column(code, 1, web=[{"diameter": "8 mm", "legs": 2, "spacing": "200 mm"}]))["shear"]
    assert tied.resistance.magnitude == pytest.approx(
        32 * math.pi / 200 * 450 * F_YD * (1.732 if "mc" in code else 2.5)
    )


def test_a_column_with_fixed_ends_has_the_shear_resistance_of_a_cantilever_of_half_its_length():
    """Both have the same moments, from which EN 1992-1-1:2023, (8.31), takes the gain by compression."""
    half = column("en1992-2023", 900)
    geometry = half.to_mapping()["geometry"] | {"length": "6 m", "ends": "fixed"}
    whole = column("en1992-2023", 900, geometry=geometry)
    assert checks(whole)["shear"].resistance.value == pytest.approx(checks(half)["shear"].resistance.value, rel=0.02)


def test_a_circular_column_says_what_was_assumed():
    geometry = {"length": "3 m", "ends": "cantilever", "section": {"shape": "circle", "diameter": "500 mm"}}
    ring, hoops = (
        {"count": 8, "diameter": "20 mm", "ring": "400 mm"},
        {"diameter": "8 mm", "legs": 2, "spacing": "100 mm"},
    )
    found = findings(column(geometry=geometry, bars=[ring], web=[hoops]))
    d = 250 + 200 * (1 + math.sqrt(2)) / 3
    assert found.checks[0].resistance.magnitude == pytest.approx(8 * math.pi**2 / 100 * 0.9 * d * F_YD * 2.5)
    assert "circle" in found.assumptions[0]
