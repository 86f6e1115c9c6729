"""The fibre solver against closed forms and independent programs."""

import math

import numpy as np
import pytest
from column_cases import MODULUS, ROW_AREA, axial, column, lateral, resistance, row, run, ties
from scipy.optimize import brentq

EN1992 = {"strategy": "en1992", "tension": "none"}
STEEL_INERTIA = 2 * ROW_AREA * 110**2
CONCRETE_INERTIA = 300**4 / 12 - STEEL_INERTIA
NET_AREA = 300**2 - 2 * ROW_AREA
STIFFNESS = MODULUS * CONCRETE_INERTIA + 200e3 * STEEL_INERTIA
PEAK_STRAIN = 0.7e-3 * 38**0.31


def euler(stiffness, length):
    return math.pi**2 * stiffness / length**2 / 1000


def formula_3_14(strain):
    k, eta = 1.05 * MODULUS * PEAK_STRAIN / 38, np.maximum(strain, 0) / PEAK_STRAIN
    return 38 * (k * eta - eta**2) / (1 + (k - 2) * eta)


def section_capacity(force):
    """The largest moment up to a strain of 3.5 per mille, by quadrature of EN 1992-1-1:2004 (3.14)."""
    levers, bars = np.linspace(-150, 150, 601)[1::2], np.array([-110.0, 110.0])

    def forces(top, curvature):
        concrete = 300 * formula_3_14(top - curvature * (150 - levers))
        strain = top - curvature * (150 - bars)
        steel = ROW_AREA * (np.clip(200e3 * strain, -550, 550) - formula_3_14(strain))
        return concrete.sum() + steel.sum(), concrete @ levers + steel @ bars

    def moment(top):
        return forces(top, brentq(lambda curvature: forces(top, curvature)[0] - force, 0, 1e-3))[1]

    return max(map(moment, np.linspace(2e-3, 3.5e-3, 16)))


@pytest.mark.parametrize(
    ("length", "eccentricity", "opensees", "mode"), [(6000, 40, 1991.7, "crushing"), (15000, 30, 590.3, "instability")]
)
def test_pinned_columns_agree_with_opensees(length, eccentricity, opensees, mode):
    analysis = run(column(length, loads=[axial(eccentricity=eccentricity)], **EN1992))
    assert 1000 * analysis.load_factor == pytest.approx(opensees, rel=0.005)
    assert analysis.failure.mode == mode
    assert analysis.failure.x == length / 2
    peak = max(analysis.curve, key=lambda point: point[1])
    assert analysis.curve[-1][0] > peak[0]
    assert analysis.curve[-1][1] < 0.99 * peak[1]
    assert analysis.convergence.largest_residual <= analysis.convergence.tolerance


@pytest.mark.parametrize("imperfection", ["0 mm", "0.001 mm"])
@pytest.mark.parametrize(("ends", "length"), [("pinned", 24000), ("cantilever", 12000), ("fixed", 24000)])
def test_a_very_slender_column_reaches_eulers_load(ends, length, imperfection):
    analysis = run(column(length, ends, imperfection=imperfection))
    assert 0.99 < 1000 * analysis.load_factor / euler(STIFFNESS, 24000) <= 1
    assert analysis.failure.mode == "instability"


def test_eulers_load_of_a_circle():
    ring = {"count": 8, "diameter": "16 mm", "ring": "300 mm"}
    steel = 8 * math.pi * 64 * 150**2 / 2
    stiffness = MODULUS * (math.pi * 400**4 / 64 - steel) + 200e3 * steel
    member = column(28000, section={"shape": "circle", "diameter": "400 mm"}, bars=[ring])
    assert resistance(member) == pytest.approx(euler(stiffness, 28000), rel=0.005)


def test_eulers_load_of_an_i_section_about_each_axis():
    flange = {"width": "400 mm", "thickness": "100 mm"}
    section = {"shape": "i", "width": "100 mm", "height": "400 mm", "top_flange": flange, "bottom_flange": flange}
    bars = [row(y, count=2, diameter=12, side_distance="50 mm") for y in (50, 350)]
    added = (200e3 - MODULUS) * 4 * math.pi * 36 * 150**2
    inertias = {"height": (400**4 - 300 * 200**3) / 12, "width": (200 * 400**3 + 200 * 100**3) / 12}
    for plane, inertia in inertias.items():
        member = column(30000, section=section, bars=bars, planes=plane)
        assert resistance(member) == pytest.approx(euler(MODULUS * inertia + added, 30000), rel=0.005)


def test_creep_divides_the_modulus():
    stiffness = MODULUS / 3 * CONCRETE_INERTIA + 200e3 * STEEL_INERTIA
    assert resistance(column(24000, creep=2)) == pytest.approx(euler(stiffness, 24000), rel=0.005)


def test_own_weight_lowers_the_buckling_load_of_a_cantilever():
    """Timoshenko's approximation: three tenths of the weight count as a load at the top."""
    weight = 25e-9 * 300**2 * 20000
    member = column(20000, "cantilever", self_weight=True)
    assert resistance(member) == pytest.approx(euler(STIFFNESS, 40000) - 0.3 * weight, rel=0.005)


def test_a_straight_column_buckles_at_the_tangent_modulus_load():
    def load(strain):
        return (formula_3_14(strain) * NET_AREA + 200e3 * strain * 2 * ROW_AREA) / 1000

    def buckling(strain):
        tangent = (formula_3_14(strain + 1e-9) - formula_3_14(strain)) / 1e-9
        return euler(tangent * CONCRETE_INERTIA + 200e3 * STEEL_INERTIA, 6000)

    strain = brentq(lambda strain: load(strain) - buckling(strain), 1e-4, PEAK_STRAIN)
    assert resistance(column(6000, **EN1992)) == pytest.approx(load(strain), rel=0.003)


def test_double_curvature_unwinds_instead_of_passing_the_buckling_load():
    def peak(bottom):
        return resistance(column(15000, loads=[axial(eccentricity_top=30, eccentricity_bottom=bottom)]))

    assert peak(30) < peak(0) < peak(-29.99) < peak(-30) < euler(STIFFNESS, 15000)
    assert peak(-30) == pytest.approx(peak(-29.99), rel=0.01)


def test_a_stub_reaches_its_squash_load():
    analysis = run(column(600), fy=400.0)
    assert 1e6 * analysis.load_factor == pytest.approx(38 * NET_AREA + 400 * 2 * ROW_AREA, rel=0.001)
    assert analysis.failure.mode == "crushing"


@pytest.mark.parametrize(("length", "load"), [(600, 1.01 * 4385), (12000, 1.01 * euler(STIFFNESS, 24000))])
def test_no_resistance_above_the_squash_or_the_buckling_load(length, load):
    analysis = run(column(length, "cantilever", [axial(load, constant=True), lateral()]))
    assert analysis.load_factor is None
    assert analysis.fails_under_held_loads
    assert analysis.failure.mode == ("crushing" if length == 600 else "instability")


def test_lateral_resistance_vanishes_as_the_held_load_nears_eulers():
    """Up to cracking the column is elastic, and Timoshenko gives M = H tan(k L / 2) / (2 k)."""
    cracking_strain = 0.3 * 30 ** (2 / 3) / MODULUS
    for share in (0.9, 0.98):
        force = 1000 * share * euler(STIFFNESS, 24000)
        k = math.sqrt(force / STIFFNESS)
        moment = STIFFNESS * (cracking_strain + force / (MODULUS * NET_AREA + 200e3 * 2 * ROW_AREA)) / 150
        member = column(24000, loads=[axial(force / 1000, constant=True), lateral()], element_size="250 mm")
        assert 0.97 < 1000 * resistance(member) * math.tan(k * 12000) / (2 * k) / moment < 1.15


def test_no_resistance_where_nothing_grows():
    analysis = run(column(loads=[axial(constant=True), lateral()], planes="width"))
    assert (analysis.load_factor, analysis.failure, analysis.fails_under_held_loads) == (None, None, False)
    assert "No scaled load" in analysis.convergence.ending


DISTRIBUTED = {"action": "design", "direction": "lateral", "distributed": "5 N/mm"}


@pytest.mark.parametrize(
    ("ends", "load", "lever"),
    [
        ("cantilever", lateral(), 3000),
        ("cantilever", lateral(position="1000 mm"), 1000),
        ("cantilever", DISTRIBUTED, 1500),
        ("pinned", lateral(), 750),
        ("pinned", lateral(position="700 mm"), 700 * 2300 / 3000),
        ("pinned", DISTRIBUTED, 375),
        ("fixed", lateral(), 1500),
    ],
)
def test_lateral_loads_reach_the_capacity_of_the_section(ends, load, lever):
    analysis = run(member := column(3000, ends, [load], **EN1992))
    assert analysis.load_factor * member.load_totals()[0] * lever == pytest.approx(section_capacity(0), rel=0.003)
    assert analysis.failure.mode == "bending"
    assert analysis.largest_steel_strain > 550 / 200e3


def test_a_held_load_adds_its_second_order_moment():
    analysis = run(column(1500, "cantilever", [axial(800, constant=True), lateral(1)], **EN1992))
    moment = 1000 * analysis.load_factor * 1500 + 800e3 * analysis.field.deflection[-1]
    assert analysis.field.moment[0] == pytest.approx(moment, rel=1e-5)
    assert moment == pytest.approx(section_capacity(800e3), rel=0.005)


def test_equal_effective_lengths_give_equal_loads():
    pinned = resistance(column(8000, loads=[axial(eccentricity=50)]))
    assert resistance(column(4000, "cantilever", [axial(eccentricity=50)])) == pytest.approx(pinned, rel=0.003)
    held = [axial(600, constant=True), lateral()]
    assert resistance(column(8000, "fixed", held)) == pytest.approx(
        resistance(column(4000, "cantilever", held)), rel=0.01
    )


def test_light_bars_rupture_at_their_strength():
    """Both rows are in tension. Between the outer one alone at the lever 0.95 d, and both at their depth."""
    member = column(2000, "cantilever", [lateral()], bars=[row(40, 2, 8), row(260, 2, 8)], tension="none")
    analysis = run(member, hardening=1.2, eps_u=0.025)
    assert analysis.failure.mode == "rupture"
    assert analysis.largest_steel_strain == pytest.approx(0.025, rel=0.002)
    assert 0.95 * 260 < analysis.load_factor * 10e3 * 2000 / (660 * 2 * math.pi * 16) < 300


def test_a_peak_at_cracking_is_warned_of():
    analysis = run(column(2000, "cantilever", [lateral()], bars=[row(40, 1, 6), row(260, 1, 6)]))
    assert any("cracking load" in warning for warning in analysis.warnings)


def test_a_column_fails_where_its_bars_stop():
    bars = [row(40), row(260), row(60, 4, 25, to="1000 mm"), row(240, 4, 25, to="1000 mm")]
    analysis = run(column(3000, "cantilever", [lateral(1)], bars=bars, **EN1992))
    assert analysis.failure.x == 1000
    assert 1000 * analysis.load_factor * 2000 == pytest.approx(section_capacity(0), rel=0.003)
    assert any("end within the column" in warning for warning in analysis.warnings)


def test_only_close_ties_strengthen_a_stub():
    bars = [row(40), row(150, 2), row(260)]

    def stub(*web, **analysis):
        return resistance(column(900, loads=[axial(eccentricity=5)], bars=bars, web=web, **analysis))

    close, plain = ties(50, cross_legs=3), stub()
    assert stub(close) > 1.15 * plain
    assert stub(ties(600, 2)) == pytest.approx(plain, rel=0.001)
    assert stub(close, confinement=False) == stub({"ratio": 0.01}) == plain
    assert stub(close | {"to": "400 mm"}) == pytest.approx(plain, rel=0.003)
    assert stub(close, strategy="en1992") == stub(strategy="en1992")
