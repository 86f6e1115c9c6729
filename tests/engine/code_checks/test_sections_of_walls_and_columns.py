"""The route `sections` for walls and columns. Expected values are statics and the codes' formulas by hand."""

import math

import pytest
from sectional_cases import COMMON, F_YD, checks, column, findings

from rcverify.engine.code_checks.sections.column import column_sections
from rcverify.engine.member import parse_member

MESH = [{"direction": way, "diameter": "10 mm", "legs": 2, "spacing": "250 mm"} for way in ("vertical", "horizontal")]
TILT = 2 / 3 / 200


def ends(area=1000, **keys):
    return [{"area": f"{area} mm2", "x": f"{x} mm", "anchorage": "plate"} | keys for x in (100, 2900)]


def wall(push=100, weight=1000, geometry=(), **tables):
    loads = [{"action": "design", "direction": "vertical", "force": f"{weight} kN"}]
    loads += [{"action": "design", "direction": "horizontal", "force": f"{push} kN"}] * bool(push)
    content = {
        "kind": "wall",
        "geometry": {"length": "3 m", "height": "9 m", "thickness": "200 mm", **dict(geometry)},
        "bars": ends(),
        "web": MESH,
        "loads": loads,
        "analysis": {"self_weight": False},
        "verification": {"code": "en1992-2004"},
    }
    return parse_member(COMMON | content | tables)


def test_bending_with_axial_force():
    """Both ends yield, so the concrete carries just the axial force."""
    bending = checks(wall(web=MESH[1:]))["bending"]
    x = 1e6 / (17 / 21 * 20 * 200)
    assert bending.resistance.magnitude == pytest.approx(1000 * F_YD * 2800 + 1e6 * (1500 - 99 / 238 * x), rel=1e-6)
    assert bending.action.value == pytest.approx(100 * 9 + 1000 * TILT * 9, rel=1e-5)


def test_a_level_with_curtailed_bars_governs_with_its_shift():
    bending = checks(wall(push=300, weight=10, bars=ends(200) + ends(4000, to="4.5 m")))["bending"]
    assert bending.place == "4500 mm above the base"
    assert bending.action.value > 300 * (4.5 + 0.9 * 2.25 / 2)


def test_a_restrained_top_halves_the_moment():
    assert checks(wall(geometry={"top": "restrained"}))["bending"].action.value == pytest.approx(465, rel=1e-4)


def test_compression_alone():
    found = checks(wall(push=0, weight=5000))
    assert found["compression"].resistance.magnitude == pytest.approx(20 * 6e5 + 400 * (2000 + 600 * math.pi))
    assert found["bending"].action.value == pytest.approx(5000 * 3 / 30)
    assert checks(wall(push=0, weight=14000))["compression"].verdict == "fail"


@pytest.mark.parametrize(
    ("web", "names"),
    [
        (MESH, set()),
        (MESH[:1], {"horizontal-min"}),
        (MESH[1:], {"vertical-spacing"}),
        ([MESH[0], MESH[1] | {"diameter": "16 mm", "spacing": "450 mm"}], {"horizontal-spacing"}),
        ([MESH[0] | {"diameter": "6 mm"}, MESH[1]], set()),
    ],
)
def test_detailing_of_a_wall(web, names):
    failing = {name for name, check in checks(wall(web=web)).items() if check.verdict != "pass"}
    assert failing == {f"detailing.{name}" for name in names}


def test_a_squat_wall_keeps_its_checks_for_comparison():
    found = findings(wall(geometry={"height": "4.5 m"}))
    assert "1.50 times geometry.length" in found.obstacles[0]
    assert [check.name for check in found.checks] == ["bending", "shear"]


def tied(count=2, diameter=16, axial=300, **ties):
    bars = [{"count": count, "diameter": f"{diameter} mm", "y": f"{y} mm"} for y in (50, 500)]
    web = [{"diameter": "6 mm", "legs": 2, "spacing": "200 mm"} | ties]
    return findings(column(axial=axial, bars=bars, web=web), run=column_sections)


@pytest.mark.parametrize(
    ("changes", "names"),
    [
        ({}, set()),
        ({"diameter": 10}, {"steel-min"}),
        ({"axial": 3600}, {"steel-min"}),
        ({"count": 5, "diameter": 32}, {"steel-max", "tie-diameter-min"}),
        ({"spacing": "310 mm"}, {"tie-spacing"}),
        ({"to": "2.9 m"}, set()),
        ({"to": "2 m"}, {"tie-spacing"}),
    ],
)
def test_detailing_of_a_column(changes, names):
    """0.002 A_c = 330 mm2, 0.04 A_c = 6600 mm2, and four bars of 16 mm suffice for 3497 kN."""
    assert {c.name for c in tied(**changes).checks if c.verdict != "pass"} == {f"detailing.{name}" for name in names}


def test_a_column_without_ties_or_too_short_says_so():
    assert "ties" in findings(column(), run=column_sections).not_checked[0]
    geometry = {"length": "1.5 m", "ends": "pinned", "section": {"width": "300 mm", "height": "550 mm"}}
    assert "geometry.length" in findings(column(geometry=geometry), run=column_sections).obstacles[0]
