"""Where a stress field applies; and the nodes, anchorages and ties that follow from one, against statics by hand."""

import math
from dataclasses import replace

import pytest
from check_cases import beam, case, named, point, wall

from rcverify.engine import Runner, check
from rcverify.engine.code_checks.fields.plasticity import plane_obstacles
from rcverify.engine.code_checks.protocol import Review
from rcverify.engine.solvers.membrane import solve as membrane
from rcverify.standards import Trace

LEAST = 0.08 * math.sqrt(30) / 500
F_YD = 500 / 1.15


def links(ratio=LEAST, **keys):
    return {"direction": "vertical", "ratio": ratio} | keys


def obstacles(member):
    return " ".join(plane_obstacles(Review(Trace(), member, ())).obstacles)


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"web": [links(0.91 * LEAST)]}, ""),
        ({"web": [links(**{"from": "300 mm", "to": "5100 mm", "across": ["35 mm", "465 mm"]})]}, ""),
        ({"web": [links(to="2500 mm"), links(**{"from": "2800 mm"})]}, ""),
        ({"web": [links(0.85 * LEAST)]}, "the vertical steel is less"),
        ({"web": [links(to="2500 mm"), links(**{"from": "3100 mm"})]}, "Near x = 2"),
        ({"web": [links(across=["0 mm", "250 mm"])]}, "the vertical steel is less"),
        ({"web": [links(0.01, direction="horizontal")]}, "the vertical steel is less"),
        ({"web": [{"direction": "vertical", "diameter": "16 mm", "legs": 2, "spacing": "450 mm"}]}, "too far apart"),
        ({"web": [links(steel={"class": "B500A"})]}, "web.0 is less ductile than class B"),
    ],
)
def test_a_stress_field_needs_ductile_steel_across_the_member(tables, words):
    found = obstacles(beam([point("design", 100, 2700)], tables=tables))
    assert words in found and bool(found) == bool(words)


@pytest.mark.parametrize(
    ("places", "size", "applies"), [((2000,), 70, True), ((2000,), 90, False), ((2000, 2150), 70, False)]
)
def test_only_a_small_and_lone_opening_leaves_the_links_spacing_to_the_whole_depth(places, size, applies):
    """Links at 250 mm suit a depth of 500 mm, but no chord of about 210 mm: EN 1992-1-1:2004, (9.6N)."""
    holes = [{"x": f"{x} mm", "y": "250 mm", "shape": "circle", "diameter": f"{size} mm"} for x in places]
    web = [{"direction": "vertical", "diameter": "10 mm", "legs": 2, "spacing": "250 mm"}]
    assert (obstacles(beam([point("design", 100, 2700)], tables={"web": web, "openings": holes})) == "") == applies


def test_a_wall_needs_both_directions():
    loads = [{"action": "design", "direction": "horizontal", "force": "100 kN"}]
    assert obstacles(wall(loads)) == ""
    assert "the vertical steel" in obstacles(wall(loads, {"web": [links(0.005, direction="horizontal")]}))


def test_links_may_be_typed_as_bars():
    bars = [{"count": 2, "diameter": "10 mm", "x": f"{x} mm"} for x in range(150, 5400, 300)]
    assert obstacles(beam([point("design", 100, 2700)], tables={"web": [], "bars": bars})) == ""


def deep_beam(kilonewtons=600, end="plate", ratio=0.0015, plate=300, code="en1992-2004"):
    """A span of 2.7 m, with 250 mm of bar behind the face of each support."""
    tables = {
        "geometry": {"length": "3 m", "section": {"width": "300 mm", "height": "900 mm"}},
        "bars": [{"count": 3, "diameter": "25 mm", "y": "60 mm", "anchorage": end}],
        "web": [links(ratio)],
    }
    load = point("design", kilonewtons, 1500, plate=f"{plate} mm")
    return beam([load], (150, 2850), tables=tables, code=code)


@pytest.fixture(scope="module")
def plated():
    return check(deep_beam())


def test_the_tie_and_the_nodes_have_the_forces_of_statics(plated):
    field, area = plated.stress_field, 3 * math.pi * 25**2 / 4
    lever = 840 - area * F_YD / (2 * 300 * 20)
    tie = next(part for part in field.ties if part.key == "bars.0")
    assert tie.force.value == pytest.approx(300 * (1350 - 75) / lever, rel=0.03)
    assert tie.utilisation == pytest.approx(plated.routes["stress-field"].utilisation)
    assert {part.key: part.force.value for part in field.nodes} == pytest.approx(
        {"supports.0": 300, "supports.1": 300, "loads.0": 600}, rel=0.01
    )
    assert field.struts and all(0 < part.utilisation <= tie.utilisation * 1.001 for part in field.struts)


def test_a_node_with_a_tie_is_weaker(plated):
    """EN 1992-1-1:2004, (6.60) and (6.61), with nu' = 0.88."""
    assert named(plated, "bearing.loads.0").resistance.value == pytest.approx(0.88 * 20)
    assert named(plated, "bearing.supports.0").resistance.value == pytest.approx(0.85 * 0.88 * 20)


def test_a_short_plate_fails_the_stress_field_and_is_only_shown_on_the_non_linear_route():
    result = check(deep_beam(400, plate=60), route="stress-field")
    assert (result.verdict, result.governing_check, result.failure_mode) == ("fail", "bearing.loads.0", "bearing")
    assert result.utilisation == pytest.approx(400e3 / (60 * 300) / (0.88 * 20), rel=0.01)
    assert "bearing.loads.0" not in result.routes["non-linear"].checks


def test_a_short_straight_end_fails_a_beam_that_passes_with_plates(plated):
    """For all that the links hang up, the bars need 200 MPa at the support. (8.2) to (8.4) anchor about 140."""
    straight = check(deep_beam(end="straight"))
    assert (plated.verdict, straight.verdict) == ("pass", "fail")
    left = named(straight, "anchorage.bars.0.left")
    assert (left.verdict, left.counts) == ("fail", True) and 250 <= left.details["distance_from_end"].value < 400


def test_gravity_that_helps_does_not_grow():
    """A wall rocks about its compressed end: H h = (N + T) (l - x) / 2, with x from the stress block."""
    loads = [{"action": "design", "direction": "horizontal", "force": "200 kN"}]
    loads += [{"action": "design", "direction": "vertical", "force": "400 kN", "constant": True}]
    web = [links(0.002), links(0.005, direction="horizontal")]
    result = check(wall(loads, {"web": web, "geometry": {"length": "2 m", "height": "3 m", "thickness": "300 mm"}}))
    steel = 0.002 * 300 * 2000 * F_YD
    x = (400e3 + steel) / (300 * 20 + 2 * steel / 2000)
    resistance = (400e3 + steel) * (2000 - x) / 2 / 3000
    assert named(result, "stress-field").resistance.magnitude == pytest.approx(resistance, rel=0.05)


def test_a_lap_needs_half_as_much_again_as_an_anchorage():
    """EN 1992-1-1:2004, (8.10), with alpha_6 = 1.5, f_bd = 3.04 MPa and alpha_2 = 0.85."""
    bar = {"count": 3, "diameter": "20 mm", "y": "50 mm"}
    lapped = [bar | {"to": "2000 mm"}, bar | {"from": "1400 mm"}]
    result = check(beam([point("design", 150, 1700)], (200, 3200), 3400, {"bars": lapped}, code="en1992-2004"))
    right = named(result, "anchorage.bars.0.right")
    assert right.details["length_for_f_yd"].value == pytest.approx(1.5 * 0.85 * 20 / 4 * F_YD / 3.04, rel=0.002)
    # At each tip one bar is alone, with the moment there and the thrust of a strut at 45 degrees.
    anchored = 3 * math.pi * 100 * F_YD * 600 / right.details["length_for_f_yd"].value
    assert result.routes["stress-field"].utilisation == pytest.approx(75e3 * (1200 / 427 + 0.5) / anchored, rel=0.1)


def test_a_longer_tie_is_never_anchored_worse():
    """With perfect bond, the tip of this tie at mid-depth would be pulled ever harder as it nears the load.

    Brittle links spare the test the route of the stress field.
    """
    shorter = {"geometry.outline.1.0": "2700 mm", "geometry.outline.2.0": "2700 mm", "supports.1.x": "2500 mm"}
    shorter |= {
        "bars.0.points.1.0": "2670 mm",
        "bars.5.points.1.0": "2670 mm",
        "web.0.steel.class": "B500A",
        "loads.0.x": "1350 mm",
    }
    used = [
        named(check(case("dapped-end", shorter | {"bars.1.points.1.0": end}), formats="smvm"), "anchorage.bars.1.last")
        for end in ("1300 mm", "2000 mm")
    ]
    assert used[1].utilisation < used[0].utilisation < 1


def with_few_links():
    geometry = {"length": "6600 mm", "section": {"width": "400 mm", "height": "1200 mm"}}
    tables = {
        "geometry": geometry,
        "bars": [{"count": 6, "diameter": "32 mm", "y": "70 mm", "anchorage": "plate"}],
        "web": [links(0.0008)],
        "analysis": {"self_weight": False},
    }
    return beam([point("design", 1000, 3300) | {"plate": "500 mm"}], supports=(300, 6300), tables=tables)


def test_flat_struts_do_not_take_a_web_with_few_links_near_its_mean_strength():
    """EN 1992-1-1:2004, (6.8), with cot(theta) = 2.5 gives 708 kN."""
    result = check(with_few_links())
    assert result.verdict == "fail"
    assert named(result, "critical-crack").resistance.value < 1.2 * 708


def test_a_run_that_stops_does_not_lift_the_margin_on_the_critical_crack(monkeypatch):
    own = membrane.solve

    def stopping(job):
        return replace(own(job), load_factor=None, failure=None, indicators={})

    monkeypatch.setattr(membrane, "solve", stopping)
    result = check(with_few_links(), runner=Runner(1, cache=False))
    assert (named(result, "veto").verdict, named(result, "critical-crack").verdict) == ("pass", "inconclusive")
    assert result.verdict == "inconclusive"
