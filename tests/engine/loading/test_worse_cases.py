"""The worse case is tried without being asked for: wind from behind, a turned ring, held gravity, and creep."""

import pytest
from check_cases import axial, case, column, named, wall

from rcverify.engine import check, parse_member
from rcverify.engine.kinds.table import kind_of
from rcverify.engine.loading.load_cases import load_cases
from rcverify.standards import Trace
from rcverify.standards.en1992_2004 import creep as creep_2004
from rcverify.standards.en1992_2023 import creep as creep_2023

WIND = {"action": "wind", "direction": "horizontal", "force": "50 kN"}
GRAVITY = {"action": "permanent", "direction": "vertical", "force": "500 kN"}


def cases_of(member):
    return load_cases(Trace(), member, kind_of(member).loads)


def test_imposed_load_leaves_short_overhangs():
    assert named(check(case("short-overhangs"), formats="smvm"), "bending").action.value == pytest.approx(950.4)


def test_wind_blows_on_a_column_from_both_sides():
    free, relieving, adverse = (
        check(case("column-wind", {"loads.1.sense": it})) for it in (None, "positive", "negative")
    )
    assert free.verdict == "fail" and free.utilisation == adverse.utilisation > 1.2 * relieving.utilisation


@pytest.mark.parametrize(
    ("loads", "tables", "sides"),
    [
        ([WIND], {}, {1}),
        ([WIND], {"bars": [{"area": "800 mm2", "x": "100 mm"}]}, {1, -1}),
        ([WIND], {"openings": [{"x": "600 mm", "y": "1500 mm", "width": "300 mm", "height": "300 mm"}]}, {1, -1}),
        ([WIND, GRAVITY | {"x": "500 mm"}], {}, {1, -1}),
        ([WIND, WIND | {"action": "permanent"}], {}, {1, -1}),
        ([WIND | {"towards": "left"}], {"bars": [{"area": "800 mm2", "x": "100 mm"}]}, {-1}),
    ],
)
def test_wind_blows_on_a_wall_from_both_sides_unless_they_are_alike_or_one_is_stated(loads, tables, sides):
    assert {each.member.loads[0].unit_vector[0] for each in cases_of(wall(loads, tables))} == sides


def test_gravity_that_helps_a_wall_is_held():
    result = check(case("wall-helped-by-gravity", {"geometry.floors": ["3 m", "6 m", "9 m", "12 m", "15 m"]}))
    assert result.verdict == "fail" and result.governing_combination == "1.00 G + 1.50 W; favourable gravity held"
    assert result.utilisation >= 1.09 * 0.99  # What the file gives with constant = true.


@pytest.mark.parametrize("action", ["permanent", "design"])
def test_whatever_its_action_gravity_is_held_once_and_the_wind_never(action):
    held = [
        each.loading.held
        for each in cases_of(wall([WIND, GRAVITY | {"action": action}], {"analysis": {}}))
        if each.holds_loads
    ]
    assert [(each.loads, each.self_weight) for each in held] == [((0.0, 1.0), 1.0)]


def test_a_ring_is_turned_as_badly_as_any_stated_turn():
    def used(turn):
        return check(case("ring-of-four", {"bars.0.turn": turn, "analysis.creep": 0})).utilisation

    found = used(None)
    assert found == pytest.approx(1.07, abs=0.02)
    assert max(used(f"{turn} deg") for turn in range(0, 90, 8)) <= 1.005 * found


def test_creep_coefficients():
    """C30, h_0 = 187.5 mm, 50 % humidity, from 28 days for 50 years. structuralcodes 0.7.2 gives 2.369 for 2004. Its
    Table 5.2 of 2023 gives 2.2 (35 / f_ck)^0.79 for 200 mm."""
    conditions = {"f_cm": 38.0, "RH": 50.0, "t_0": 28.0, "duration": 18_222.0}
    assert creep_2004.creep_coefficient.plain(h_0=187.5, **conditions) == pytest.approx(2.369, abs=0.001)
    assert creep_2023.creep_coefficient.plain(h_0=200.0, **conditions) == pytest.approx(
        2.2 * (35 / 30) ** 0.79, rel=0.04
    )


def test_each_case_creeps_by_the_share_of_its_quasi_permanent_loads():
    """EN 1992-1-1:2004 (5.19), with psi_2 = 0.3 for offices."""
    member = column([axial("permanent", 300), axial("imposed", 200, category="B")], code="en1992-2004")
    final = creep_2004.creep_coefficient.plain(f_cm=38.0, h_0=150.0, RH=50.0, t_0=28.0, duration=18_250.0)
    found = {each.combination.name: each.member.analysis.creep for each in cases_of(member)}
    assert found["1.35 G + 1.50 Q"] == pytest.approx(final * (300 + 0.3 * 200) / (1.35 * 300 + 1.5 * 200))
    assert found["1.35 G"] == pytest.approx(final / 1.35)


def test_creep_is_derived_unless_it_is_stated():
    derived, none = check(case("column-creep")), check(case("column-creep", {"analysis.creep": 0}))
    assert (derived.verdict, none.verdict) == ("fail", "pass")
    as_in_the_file = check(case("column-creep", {"analysis.creep": 2, "verification.code": "en1992-2004"}))
    assert named(as_in_the_file, "cracked").resistance.value == pytest.approx(359, rel=0.03)
    assert "derived-creep" in [notice.code for notice in derived.notices]
    assert "slender-without-creep" in [notice.code for notice in none.notices]


@pytest.mark.parametrize("stated", [None, 0])
def test_a_member_that_is_written_and_read_again_states_no_more_creep_than_before(stated):
    member = case("column-creep", {"analysis.creep": stated})
    assert parse_member(member.to_toml()).analysis.states_creep == member.analysis.states_creep == (stated == 0)
