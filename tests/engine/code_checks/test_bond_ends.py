"""Bar ends under given stresses, as release 0.1 checked them, against EN 1992-1-1:2004 (8.2) to (8.4) by hand."""

from types import SimpleNamespace

import numpy as np
import pytest

from rcverify.engine.code_checks.protocol import DesignLoads, Review
from rcverify.engine.kinds.release_0_1.bar_ends import bar_end_checks
from rcverify.engine.member import parse_member
from rcverify.engine.member.reinforcement import Web
from rcverify.engine.results.analysis import BarStress
from rcverify.standards import Trace
from rcverify.standards.replay import replay

COMMON = {"format": 1, "name": "B", "concrete": {"class": "C30/37"}, "steel": {"class": "B500B"}}
BAR = {"count": 2, "diameter": "20 mm", "y": "30 mm"}
PER_MM = 4 * 2.25 * 0.7 * 0.3 * 30 ** (2 / 3) / 1.5 / 20
"""The stress that a millimetre anchors, under a cover of one diameter."""


def beam(*bars, support=250, force=100):
    content = {
        "kind": "beam",
        "geometry": {"length": "3 m", "section": {"shape": "rectangle", "width": "300 mm", "height": "900 mm"}},
        "bars": list(bars),
        "supports": [
            {"x": f"{x} mm", "type": kind, "plate": "200 mm"}
            for x, kind in ((support, "pin"), (3000 - support, "roller"))
        ],
        "loads": [{"action": "design", "force": f"{force} kN", "x": "1.5 m", "plate": "300 mm"}],
        "web": [{"direction": "vertical", "ratio": 0.004}],
        "verification": {"code": "en1992-2004", "format": "pfm", "gamma_Rd": 1.0},
    }
    return parse_member(COMMON | content)


def findings(member, stress, load_factor=2.0, nominal_share=1.0):
    """`stress(x)` is that of every bar at the design load, if the member stays linear."""
    bars = []
    for index, path in enumerate(member.bar_paths()):
        points = np.linspace(path[0], path[-1], 601)
        at = np.broadcast_to(stress(points[:, 0]), 601)
        bars.append(BarStress(f"bars.{index}", tuple(map(tuple, points)), at * load_factor, at * nominal_share))
    trace, analysis = Trace(), SimpleNamespace(bars=bars, load_factor=load_factor)
    found = bar_end_checks(Review(trace, member, [DesignLoads("1", member, None, None, analysis)]))
    assert replay(trace.steps) == []
    return found


def tied_arch(stress):
    return lambda x: np.interp(np.minimum(x, 3000 - x), [150, 350], [0, stress])


@pytest.mark.parametrize(("stress", "verdict"), [(190, "pass"), (235, "fail")])
def test_the_stress_at_the_support_must_be_anchored_behind_it(stress, verdict):
    left, right = findings(beam(BAR), tied_arch(stress)).checks
    assert (left.name, right.name) == ("anchorage.bars.0.left", "anchorage.bars.0.right")
    assert (left.verdict, left.counts) == (verdict, True)
    assert [left.utilisation, right.utilisation] == pytest.approx([stress / (350 * PER_MM)] * 2, rel=1e-6)


def test_uncracked_concrete_at_the_design_load_hides_nothing():
    assert findings(beam(BAR), tied_arch(235), nominal_share=0.05).checks[0].verdict == "fail"


def test_a_top_bar_has_poor_bond_unless_stated():
    top = BAR | {"y": "870 mm"}
    poor, good = (findings(beam(bar), tied_arch(100)).checks[0] for bar in (top, top | {"bond": "good"}))
    assert good.utilisation / poor.utilisation == pytest.approx(0.7)


def test_plates_areas_and_compression():
    found = findings(beam(BAR | {"anchorage": ["plate", "straight"]}, {"area": "5 cm2", "y": "90 mm"}), tied_arch(300))
    assert [each.name for each in found.checks] == ["anchorage.bars.0.right"]
    assert "bars.1: only an area" in found.not_checked[0] and "plates of bars.0" in found.not_checked[1]
    assert findings(beam(BAR), tied_arch(-300)).checks == ()


def test_the_minimum_length_behind_an_end_support():
    short = BAR | {"from": "200 mm"}
    left = findings(beam(short), lambda x: np.interp(x, [400, 1500], [0, 50])).checks[0]
    assert (left.verdict, left.action.value, left.resistance.value) == ("fail", 200, pytest.approx(150))
    assert {each.verdict for each in findings(beam(short, BAR), tied_arch(20)).checks} == {"pass"}


@pytest.mark.parametrize(("stress", "verdict"), [(200, "pass"), (300, "fail")])
def test_bars_that_run_on_take_over_from_a_curtailed_one(stress, verdict):
    member = beam(BAR | {"anchorage": "plate"}, BAR | {"from": "1 m", "to": "2 m"})
    left = findings(member, lambda x: stress).checks[0]
    assert (left.verdict, left.resistance.value) == (verdict, pytest.approx((500 / 1.15 + 100 * PER_MM) / 2))


def test_distributed_steel_takes_over_but_not_at_its_own_ends():
    mesh = Web(direction="horizontal", ratio=0.01)
    curtailed = beam(BAR | {"y": "450 mm", "from": "1 m", "to": "2 m", "cover": "20 mm"})
    left = findings(curtailed.model_copy(update={"web": (mesh,)}), lambda x: 100).checks[0]
    bars, band = 200 * np.pi, 0.01 * 300 * 90
    assert left.resistance.value == pytest.approx((bars * 100 * PER_MM + band * 500 / 1.15) / (bars + band))
    at_support = findings(beam(BAR).model_copy(update={"web": (mesh,)}), tied_arch(235)).checks[0]
    assert at_support.resistance.value == pytest.approx(350 * PER_MM)


def test_the_bars_of_a_wall_run_on_into_its_foundation():
    wall = {
        "kind": "wall",
        "geometry": {"length": "1 m", "height": "2 m", "thickness": "200 mm"},
        "bars": [{"count": 2, "diameter": "16 mm", "x": "50 mm"}],
        "loads": [{"action": "design", "force": "50 kN", "direction": "horizontal"}],
    }
    found = findings(parse_member(COMMON | wall), lambda x: 400)
    assert found.checks == () and "beyond the member" in found.not_checked[0]
