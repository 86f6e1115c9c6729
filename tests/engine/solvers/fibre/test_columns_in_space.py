"""Columns that bend about both axes, their end moments and their effective lengths."""

import math

import numpy as np
import pytest
from column_cases import MODULUS, ROW_AREA, axial, column, job, lateral, rectangle, resistance, row, run, ties
from space_cases import by_structuralcodes, seeded

from rcverify.engine import InputError, check, parse_member
from rcverify.engine.loading.column_statics import first_order
from rcverify.engine.member import override
from rcverify.engine.solvers.fibre.interaction import Interaction

GENERAL = {"strategy": "en1992", "tension": "none"}
CORNERS = [row(40, 2), row(260, 2)]


def moments(bottom, top, z=""):
    return {f"moment{z}_bottom": f"{bottom} kNm", f"moment{z}_top": f"{top} kNm"}


@pytest.mark.parametrize("seed", [0, 1])
def test_a_short_column_carries_what_structuralcodes_finds(seed):
    assert seeded(seed).by_rcverify() == pytest.approx(by_structuralcodes(seeded(seed)), rel=0.03)


@pytest.mark.parametrize("degrees", [20, 45, 160])
def test_a_round_column_carries_the_same_in_every_direction(degrees):
    def carried(**eccentricities):
        section, ring = {"shape": "circle", "diameter": "400 mm"}, {"count": 24, "diameter": "12 mm", "ring": "320 mm"}
        return resistance(column(8000, loads=[axial(**eccentricities)], section=section, bars=[ring]))

    y, z = 80 * math.cos(math.radians(degrees)), 80 * math.sin(math.radians(degrees))
    assert carried(eccentricity=y, eccentricity_z=z) == pytest.approx(carried(eccentricity=80), rel=0.01)


def test_the_two_axes_can_be_exchanged():
    def carried(width, height, y, z):
        bars = [row(40, 2), row(height - 40, 2)]
        load = axial(eccentricity=y, eccentricity_z=z)
        return resistance(column(loads=[load], section=rectangle(width, height), bars=bars, imperfection="10 mm"))

    assert carried(250, 400, 90, 30) == pytest.approx(carried(400, 250, 30, 90), rel=0.002)


@pytest.mark.parametrize("length", [2000, 7000])
def test_the_resistance_tends_to_that_of_one_plane(length):
    sizes = 0, 0.01, 1, 2, 4, 8
    loads = ([axial(eccentricity=60, eccentricity_z=z)] for z in sizes)
    found = [resistance(column(length, loads=each, web=[ties()], imperfection="12 mm")) for each in loads]
    assert found[1] == pytest.approx(found[0], rel=0.005)
    assert found[2] > 0.99 * found[0] and found[-1] > 0.9 * found[0]
    assert found[1:] == sorted(found[1:], reverse=True)


def test_a_millimetre_across_the_width_hardly_moves_the_verdict():
    def checked(z):
        return check(column(loads=[axial(800, eccentricity=60, eccentricity_z=z)], web=[ties(200)], imperfection=None))

    plane, skew = checked(0), checked(1)
    assert (plane.verdict, skew.verdict) == ("pass", "pass")
    assert skew.utilisation == pytest.approx(plane.utilisation, rel=0.01)


def test_a_column_that_each_plane_alone_would_pass_fails_in_space():
    def used(**eccentricities):
        return check(column(3000, loads=[axial(750, **eccentricities)], bars=CORNERS, web=[ties(200)])).utilisation

    assert max(used(eccentricity=90), used(eccentricity_z=90)) < 1 < used(eccentricity=90, eccentricity_z=90)


def test_end_moments_are_those_of_statics():
    loads = [axial(500, **moments(-20, 40), **moments(6, 12, "_z")), lateral(8, plane="width")]
    member, x = column(4000, loads=loads), np.array([0.0, 2000.0, 4000.0])
    factors = job(member).loading.scaled
    assert first_order(member, factors, x)[1] / 1e6 == pytest.approx([-20, 10, 40])
    assert first_order(member.seen_across("width"), factors, x)[1] / 1e6 == pytest.approx([6, 9 + 8 * 4 / 4, 12])


def test_end_moments_act_as_the_eccentricities_that_they_are():
    stated, eccentric = axial(**moments(-15, 50)), axial(eccentricity_top=50, eccentricity_bottom=-15)
    assert resistance(column(loads=[stated])) == pytest.approx(resistance(column(loads=[eccentric])), rel=1e-6)


@pytest.mark.parametrize(
    ("keys", "buckles_over"),
    [
        ({"effective_length": "21 m"}, 21000),
        ({"effective_length": "15 m", "effective_length_z": "24 m"}, 24000),
        ({"ends_z": "cantilever"}, 60000),
        ({"ends_z": "cantilever", "effective_length_z": "70 m"}, 70000),
    ],
)
def test_each_axis_buckles_at_eulers_load_of_its_effective_length(keys, buckles_over):
    plane = "height" if set(keys) == {"effective_length"} else "width"
    member = column(30000, bars=CORNERS, planes=plane)
    member = override(member, {f"geometry.{key}": value for key, value in keys.items()})
    stiffness = MODULUS * 300**4 / 12 + (200e3 - MODULUS) * 4 / 3 * ROW_AREA * 110**2
    assert resistance(member) == pytest.approx(math.pi**2 * stiffness / buckles_over**2 / 1000, rel=0.01)


def test_bars_to_one_side_bend_a_centric_column_across_its_width():
    lopsided = [row(y, 2, 25, z=["40 mm", "110 mm"]) for y in (40, 260)]
    even = [row(y, 2, 25, z=["-75 mm", "75 mm"]) for y in (40, 260)]
    assert resistance(column(bars=lopsided)) < 0.95 * resistance(column(bars=even))


def test_the_interaction_diagram_holds_the_squash_load_and_the_peak_of_a_short_column():
    member = column(200, loads=[axial(eccentricity=100, eccentricity_z=70)], **GENERAL)
    section = Interaction(member, job(member).materials, 100.0, 0.0)
    peak_strain, steel = 0.7e-3 * 38**0.31, 2 * ROW_AREA
    assert section.in_plane(0)[:, 1].max() == pytest.approx(
        38 * (300**2 - steel) + 200e3 * peak_strain * steel, rel=0.02
    )
    _, force, *peak = run(member).load_path[-1]
    outline = section.at_force(force)
    reach = np.interp(math.atan2(70, 100), np.arctan2(*outline.T[::-1]), np.hypot(*outline.T), period=2 * math.pi)
    assert math.hypot(*peak) == pytest.approx(reach, rel=0.02)


def test_shear_in_both_planes_is_combined():
    loads = [axial(300), lateral(60), lateral(60, plane="width")]
    result = check(column(1200, "cantilever", loads, bars=CORNERS, web=[ties(150, 2)]))
    used = {each.name: each.utilisation for each in result.checks}
    assert used["shear.both-planes"] == pytest.approx(math.sqrt(2) * used["shear"], rel=0.01)


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"loads.0.moment_top": "5 kNm"}, "moment_bottom"),
        ({"loads.0.moment_top": "5 kN", "loads.0.moment_bottom": "0 kNm"}, "loads.0.moment_top"),
        ({"geometry.ends_z": "fixed", "loads.0.eccentricity_z": "5 mm"}, "no effect between fixed ends"),
        ({"geometry.effective_length_z": "9 m"}, "is not 0.5 to 1 times the length"),
        ({"bars.0.z": ["-100 mm", "0 mm", "145 mm"]}, "outside the section"),
        ({"bars.0.z": ["0 mm"]}, "1 places for 3 bars"),
        ({"bars.0.z": ["-100 mm", "50 mm", "50 mm"]}, "two bars in one place"),
        ({"bars.0.diameter": "3Ø20"}, "`count`"),
        ({"loads.0.plane": "width"}, "for an axial load"),
        ({"analysis.imperfection_z": "2 m"}, "over a fifth of the length"),
    ],
)
def test_bad_input_is_named(changes, said):
    with pytest.raises(InputError, match=said):
        override(parse_member(column().to_toml()), changes)


def test_the_imperfection_across_the_width_acts_with_the_moment_across_the_height():
    """The same imperfection, typed as an eccentricity, is the same column."""

    def used(z, **settings):
        loads, bars = [axial(1000, eccentricity=150, eccentricity_z=z)], [row(50, 3), row(450, 3)]
        member = column(7000, loads=loads, section=rectangle(300, 500), bars=bars, web=[ties(200)], **settings)
        return check(member, route="sections").utilisation

    typed = used(13, imperfection="0 mm")
    assert used(0, imperfection="13 mm") == pytest.approx(typed, rel=0.01)
    assert used(0, imperfection="13 mm", planes="height") < 0.9 * typed
