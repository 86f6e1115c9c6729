"""Traffic and its moving axles, against influence lines by hand and a fine sweep."""

import numpy as np
import pytest
from sectional_cases import BOTTOM, LINKS, TOP, beam, sectional_checks

from rcverify.engine import InputError, analyse
from rcverify.engine.code_checks.protocol import DesignLoads, Review
from rcverify.engine.kinds.table import kind_of
from rcverify.engine.loading.beam_statics import Statics, weights
from rcverify.engine.loading.load_cases import load_cases
from rcverify.engine.member import override
from rcverify.standards import Trace

DEAD = {"action": "design", "distributed": "5 kN/m"}


def axles(*forces, spacing=1200, **keys):
    spacings = [f"{spacing} mm"] * (len(forces) - 1)
    return {"action": "design", "axles": [f"{it} kN" for it in forces], "spacings": spacings, "plate": "100 mm", **keys}


def cases_of(member):
    return load_cases(Trace(), member, kind_of(member).loads)


def largest(member, effect):
    found = []
    for case in cases_of(member):
        statics = Statics(case.member)
        found.append((effect(statics, statics.stations(())) @ weights(case.factors)).max())
    return max(found)


def used_by_sections(member):
    loads = [DesignLoads(it.id, it.member, it.factors, it.design_action, None) for it in cases_of(member)]
    checks = sectional_checks(Review(Trace(), member, loads)).checks
    return max(check.utilisation for check in checks if check.scales_with_load)


def test_two_axles_give_the_largest_moment_and_reaction_of_the_textbook():
    """2 P / l (l / 2 - a / 4)^2, of which a plate takes under 0.5 %; and the reaction P (2 - a / l)."""
    member = beam(loads=[axles(100, 100, **{"from": "150 mm", "to": "6250 mm"})])
    assert largest(member, Statics.moment) / 1e6 == pytest.approx(200 / 6 * 2.7**2, rel=0.005)
    assert largest(member, lambda statics, x: statics.reactions) / 1e3 == pytest.approx(180, rel=0.002)
    assert len(cases_of(member)) <= 8


def test_one_axle_on_two_spans_gives_the_largest_hogging_of_the_textbook():
    """P l / (6 sqrt 3)."""
    member = beam(supports=(50, 4050, 8050), length=8100, loads=[axles(100)], bars=[BOTTOM, TOP])
    assert largest(member, lambda statics, x: -statics.moment(x)) / 1e6 == pytest.approx(400 / 6 / 3**0.5, rel=0.002)


@pytest.mark.parametrize(
    "tables",
    [
        {"bars": [BOTTOM | {"area": "500 mm2"}, BOTTOM | {"from": "1900 mm", "to": "5600 mm"}], "web": [LINKS]},
        {"bars": [BOTTOM | {"area": "4000 mm2"}], "web": [LINKS | {"spacing": "300 mm"}, LINKS | {"to": "5 m"}]},
    ],
)
def test_a_fine_sweep_finds_no_worse_position(tables):
    standing = [
        {"action": "design", "case": f"{first:.0f}", "force": "150 kN", "x": f"{first} mm", "plate": "100 mm"}
        for first in np.linspace(250, 6150, 60)
    ]
    chosen, swept = (used_by_sections(beam(loads=[DEAD, *loads], **tables)) for loads in ([axles(150)], standing))
    assert swept <= 1.01 * chosen


def test_traffic_has_its_own_factors_and_its_axles_come_together():
    loads = [axles(100, 60, action="traffic"), {"action": "imposed", "distributed": "5 kN/m"}]
    cases = cases_of(beam(loads=loads))
    of_axles = [{it.factor for it in case.combination.loads if it.action == "traffic"} for case in cases]
    assert all(len(each) == 1 for each in of_axles)
    assert sorted(set.union(*of_axles)) == pytest.approx([0.75 * 1.35, 1.35])


def test_one_analysis_puts_the_axles_where_their_moment_is_largest():
    result = analyse(beam(loads=[axles(100)], web=[LINKS]))
    assert any("x = 3200 mm" in text for text in result.assumptions)
    assert result.load_factor == pytest.approx(analyse(beam(web=[LINKS])).load_factor)


@pytest.mark.parametrize(
    ("loads", "said"),
    [
        ([axles(100, 100, spacings=[])], "has 0 lengths for 2 axles"),
        ([axles(100, x="1 m")], "no meaning for axles"),
        ([axles(100), axles(50)], "moves together with loads.0"),
        ([axles(100, to="7 m")], "outside the member"),
        ([axles(100, to="50 mm")], "less room to move"),
        ([DEAD | {"spacings": ["1 m"]}], "no meaning without axles"),
    ],
)
def test_bad_input_is_named(loads, said):
    with pytest.raises(InputError, match=said):
        beam(loads=loads)


def test_an_axle_over_an_end_bearing_needs_no_top_bars():
    """With the reaction spread evenly, the hogging is 11 - 220 x 0.25 / 8 = 4.1 kNm, a tenth of the cracking moment."""
    member = beam(supports=(150, 4150), length=4300, loads=[axles(220, plate="200 mm")], web=[LINKS])
    member = override(member, {"supports.0.plate": "250 mm", "supports.1.plate": "250 mm"})
    loads = [DesignLoads(it.id, it.member, it.factors, it.design_action, None) for it in cases_of(member)]
    checks = {check.name: check for check in sectional_checks(Review(Trace(), member, loads)).checks}
    assert checks["detailing.steel-min"].verdict == "pass"
