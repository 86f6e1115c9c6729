"""Steel must be wherever statics needs a tie, whichever place cracks first."""

import math

import pytest
from check_cases import beam, case, named, point, spread, wall

from rcverify.engine import check
from rcverify.engine.verification.replay import rederive

QUICK = {"formats": "smvm"}
SHORTER = {"geometry.outline.1.0": "2700 mm", "geometry.outline.2.0": "2700 mm", "bars.0.points.1.0": "2670 mm"}
SHORTER |= {"supports.1.x": "2500 mm", "loads.0.x": "1350 mm"}


def test_an_overhang_without_top_bars():
    result = check(case("no-top-steel"), **QUICK)
    assert (result.verdict, result.governing_check) == ("fail", "cracked")
    # The sections give 23.0 / 6.4. The mesh cannot resolve so short a lever arm.
    assert 2 < result.utilisation < 5
    assert named(result, "cracked").details["x"].value == pytest.approx(6300, abs=300)
    assert rederive(result.to_json()).to_json() == result.to_json()
    mended = case("no-top-steel", {"bars.1": {"count": 2, "diameter": "12 mm", "y": "550 mm"}})
    assert named(check(mended, **QUICK), "cracked").verdict == "pass"


def test_a_dapped_end_without_hangers():
    """The file's, over a third of its length, which is quicker."""
    result = check(case("dapped-no-hanger", SHORTER), **QUICK)
    assert (result.verdict, result.governing_check) == ("fail", "cracked") and result.utilisation > 3


@pytest.mark.parametrize("start", [700, 410])
@pytest.mark.parametrize("anchorage", ["straight", "plate"])
def test_bars_that_stop_short_of_a_bearing(start, anchorage):
    changes = {"bars.0.from": f"{start} mm", "bars.0.to": f"{8600 - start} mm", "bars.0.anchorage": anchorage}
    result = check(case("bars-short-of-supports", changes), **QUICK)
    assert result.verdict == "fail"
    assert [named(result, f"tie.supports.{index}").verdict for index in (0, 1)] == ["fail", "fail"]


def test_a_longer_anchorage_never_carries_less():
    def carried(start):
        bars = [{"count": 3, "diameter": "25 mm", "y": "50 mm", "from": f"{start} mm", "to": f"{3200 - start} mm"}]
        member = beam([point("design", 300, 1600)], (600, 2600), 3200, {"bars": bars})
        return named(check(member, **QUICK), "cracked").resistance.value

    short, middle, long = map(carried, (600, 400, 0))
    assert short < 0.8 * middle and middle <= long * 1.01


def test_a_beam_without_links_or_top_bars_keeps_the_moment_of_its_bars():
    """Tension may help in shear, and the load on a short end goes straight to the bearing."""
    bars = [{"count": 2, "diameter": "16 mm", "y": "50 mm", "anchorage": "plate"}]
    result = check(beam([spread("design", 20)], (300, 5300), 5600, {"bars": bars, "web": [], "analysis": {}}), **QUICK)
    force = 2 * math.pi * 64 * 500 / 1.15
    plastic = (20 + 1.35 * 3.75) * 5000**2 / 8 / (force * (450 - force / (2 * 300 * 20)))
    assert named(result, "cracked").utilisation == pytest.approx(plastic, rel=0.03)


def upright(**extent):
    return {"direction": "vertical", "ratio": 0.005, **{key.rstrip("_"): f"{at} mm" for key, at in extent.items()}}


def pushed_wall(*webs, **tables):
    loads = [{"action": "design", "direction": "horizontal", "force": "60 kN"}]
    return wall(loads, {"web": [{"direction": "horizontal", "ratio": 0.005}, *webs], **tables})


@pytest.mark.parametrize(
    "member",
    [
        pushed_wall(upright(from_=20)),
        pushed_wall(upright(to=1030), upright(from_=1050)),
        pushed_wall(bars=[{"area": "800 mm2", "x": f"{x} mm", "from": "20 mm"} for x in (100, 1900)]),
        pushed_wall(
            upright(from_=1050), bars=[{"area": "800 mm2", "x": f"{x} mm", "to": "1030 mm"} for x in (100, 1900)]
        ),
    ],
    ids=["web short of the base", "gap in the web", "bars short of the base", "gap between bars and web"],
)
def test_no_tension_crosses_a_gap_smaller_than_a_cell(member):
    """By statics, a weightless wall that no steel ties across some level carries no push at all."""
    assert named(check(member, **QUICK), "cracked").utilisation > 10


def test_web_entries_that_meet_act_as_one():
    whole, parted = (
        named(check(pushed_wall(*webs), **QUICK), "cracked").resistance.value
        for webs in ([upright()], [upright(to=1040), upright(from_=1040)])
    )
    assert parted == pytest.approx(whole, rel=0.01)


def test_a_tie_of_web_steel_needs_its_anchorage_as_bars_do():
    def carried(start):
        tie = {"direction": "horizontal", "diameter": "25 mm", "legs": 3, "spacing": "100 mm"}
        tie |= {"across": ["0 mm", "100 mm"], "from": f"{start} mm", "to": f"{3200 - start} mm"}
        links = {"direction": "vertical", "ratio": 0.003}
        member = beam([point("design", 300, 1600)], (600, 2600), 3200, {"bars": [], "web": [tie, links]})
        return named(check(member, **QUICK), "cracked").resistance.value

    assert carried(600) < 0.7 * carried(0)


def test_a_support_that_pulls_needs_steel_to_hang_on():
    """By statics the back support pulls on the soffit with 25 kN, and the only bars lie at the top."""
    top = [{"count": 3, "diameter": "20 mm", "y": "450 mm", "anchorage": "plate"}]
    loads, supports = [point("design", 50, 3200)], (200, 2200)
    assert named(check(beam(loads, supports, 3400, {"bars": top, "web": []}), **QUICK), "cracked").utilisation > 5
    assert named(check(beam(loads, supports, 3400), **QUICK), "cracked").verdict == "pass"


def test_an_opening_that_only_the_stiff_beam_bridges_is_named():
    openings = [{"shape": "rectangle", "x": "1000 mm", "y": "2300 mm", "width": "1000 mm", "height": "800 mm"}]
    result = check(pushed_wall(upright(), openings=openings), **QUICK)
    assert [each.values["keys"] for each in result.notices if each.code == "bridged-openings"] == ["openings.0"]


def test_a_slab_may_lift_off_a_support_that_it_does_not_need():
    """Lifted, it is a span of 4 m with an overhang, whose moment is a little below that of the span alone."""
    bars = [{"count": 2, "diameter": "16 mm", "y": f"{y} mm", "anchorage": "plate"} for y in (50, 450)]
    member = beam([spread("design", 20)], (200, 1200, 5200), 5400, {"bars": bars, "web": []})
    moment = 20 * 4000**2 / 8 - 20 * (1200**2 + 200**2) / 4
    result = check(member, **QUICK)
    assert named(result, "cracked").utilisation <= 1.05 * moment / (2 * math.pi * 64 * 500 / 1.15 * 435)
    assert "cracked_lifted" in [run.name for run in result.runs]
    assert rederive(result.to_json()).to_json() == result.to_json()


def test_links_hold_their_cover():
    def carried(**extent):
        links = {"direction": "vertical", "diameter": "8 mm", "legs": 2, "spacing": "200 mm", **extent}
        return named(check(beam([point("design", 50, 3200)], (200, 2200), 3400, {"web": [links]}), **QUICK), "cracked")

    assert carried(across=["40 mm", "460 mm"]).utilisation == pytest.approx(carried().utilisation, rel=0.01)
