"""Steel must be wherever statics needs a tie, whichever place cracks first."""

import math

import pytest
from check_cases import beam, case, named, point, spread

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
