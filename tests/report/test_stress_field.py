"""The stress field as it is shown. Expected values follow from statics, or from fields that are made by hand."""

import json
import math
import re
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
import shapely
from check_cases import beam, carrying, point, solving, spread, wall
from report_cases import SAVED, audited, by_key, printed, result_of, visible_text, with_value

from rcverify.engine import InputError, check
from rcverify.engine.member import override, read_member
from rcverify.engine.results.analysis import BarStress, PlaneField
from rcverify.engine.results.reading import read_check
from rcverify.report import audit, html_report
from rcverify.report.contents.stress_field import picture
from rcverify.report.drawing.stress_field.callouts import Annotated, Label
from rcverify.report.drawing.stress_field.design_state import tie_of, with_design_loads
from rcverify.report.drawing.stress_field.key import OVERUSED
from rcverify.report.drawing.stress_field.trajectories import SPACING, Trajectories
from rcverify.report.terminal.check import check_summary

MEMBER = read_member(SAVED / "beam.toml")


@cache
def by_field():
    return check(MEMBER, route="stress-field", picture=True)


def half_stressed(angle):
    """A square of 200 mm in 20 by 20 cells, compressed evenly in its left half."""
    nodes = tuple((10.0 * column, 10.0 * row) for row in range(21) for column in range(21))
    firsts = [21 * row + column for row in range(20) for column in range(20)]
    cells = tuple((first, first + 1, first + 22, first + 21) for first in firsts)
    stress = tuple(8.0 * (first % 21 < 10) for first in firsts)
    return PlaneField(nodes, cells, (), (), stress, (angle,) * 400, tuple(each / 16 for each in stress))


@pytest.mark.parametrize("degrees", [90, -30])
def test_lines_follow_the_compression_evenly_and_leave_the_rest_blank(degrees):
    concrete = shapely.box(0, 0, 200, 200) - shapely.box(30, 80, 60, 120)
    lines = Trajectories(half_stressed(math.radians(degrees)), concrete, px=1.0).lines()
    assert {round(math.degrees(math.atan2(b.y - a.y, b.x - a.x))) for a, *_, b in lines} == {degrees}
    places = np.array([station[:2] for line in lines for station in line])
    assert places[:, 0].max() < 106 and shapely.contains_xy(concrete.buffer(1.5), places).all()
    length = sum(math.dist(line[0][:2], line[-1][:2]) for line in lines)
    assert length == pytest.approx((105 * 200 - 30 * 40) / SPACING, rel=0.2)
    assert {station[2:] for line in lines for station in line if station.x < 90} == {(1.0, 0.5)}


def test_labels_of_one_point_do_not_cover_each_other():
    sketch = Annotated(1.0, (-200, -200, 200, 200))
    sketch.call_out([Label((0, 0), f"bars.{index}: 100 kN", "red") for index in range(8)])
    centres = [tuple(map(float, each)) for each in re.findall(r'<text x="(.*?)" y="(.*?)"', "".join(sketch.parts))]
    pairs = [(one, other) for index, one in enumerate(centres) for other in centres[:index]]
    assert len(pairs) == 28 and all(abs(a[0] - b[0]) > 88 or abs(a[1] - b[1]) > 13 for a, b in pairs)


def test_the_loads_are_those_of_the_case_added_up():
    loads = [spread("permanent", 10), spread("imposed", 20), point("permanent", 100, 900), point("imposed", 40, 900)]
    member = beam(loads, supports=(100, 2700, 5300))
    cases = check(member, runner=solving(carrying(4000)), formats="pfm").cases
    drawn = [
        [(load.start, load.end, load.distributed) if load.x is None else load.force for load in each.loads]
        for each in (with_design_loads(member, case) for case in cases)
    ]
    assert [(0, 5400, 43.5), 195e3] in drawn
    assert [(0, 2700, 43.5), (2700, 5400, 13.5), 195e3] in drawn


def test_wind_is_drawn_from_the_side_of_its_case():
    gravity = {"action": "permanent", "direction": "vertical", "force": "300 kN", "x": "500 mm"}
    member = wall([gravity, {"action": "wind", "direction": "horizontal", "force": "100 kN"}])
    cases = check(member, runner=solving(carrying(4000)), formats="pfm").cases
    winds = {
        ("wind reversed" in case.variant, load.unit_vector, load.force)
        for case in cases
        for load in with_design_loads(member, case).loads
        if load.direction == "horizontal"
    }
    assert winds == {(False, (1, 0), 150e3), (True, (-1, 0), 150e3)}


def test_a_tendon_keeps_its_prestress_when_the_field_is_scaled():
    steel = {"fp01k": "1640 MPa", "fpk": "1860 MPa"}
    tendon = {"area": "1000 mm^2", "prestress": "1000 MPa", "y": "100 mm", "steel": steel}
    member = beam([spread("design", 10)], tables={"tendons": [tendon]})
    tie = tie_of(member, BarStress("tendons.0", ((0, 100), (9, 100)), (1000, 1400), None), scale=0.5)
    assert tie.forces.tolist() == [1000, 1200]


def test_the_page_has_every_part_and_the_picture_has_the_same_forces():
    result = by_field()
    found, page = result.stress_field, html_report(result)
    svg = next(each for each in re.findall("<svg.*?</svg>", page) if "Use of the struts" in each)
    main = max((tie for tie in found.ties if tie.force.unit == "kN"), key=lambda tie: tie.force.value)
    assert f"{main.key}: {main.force.value:.0f} kN" in svg and "design 250 kN" in svg
    assert svg.count(">node: ") == len(found.nodes) == 3
    for part in (*found.ties, *found.struts, *found.nodes):
        assert re.search(rf"{part.key} C1 [^A-Z]*(kN\S* )?{part.stress.value:.1f} MPa", visible_text(page)), part.key
    assert "for comparison: the verdict" not in visible_text(page)
    assert audit(page.encode()).findings == ()


def test_concrete_beyond_its_strength_stands_out():
    result = by_field()
    overloaded = replace(result, stress_field=replace(result.stress_field, scale=5.0))
    counts = [picture(each, MEMBER)[0].svg.count(f'stroke="{OVERUSED}"') for each in (result, overloaded)]
    assert counts[0] == 0 < counts[1]


def test_the_terminal_has_the_field_only_on_its_route():
    tie = max(by_field().stress_field.ties, key=lambda tie: round(tie.utilisation, 3))
    assert f"tie {tie.key} {tie.x.value:.0f}, {tie.y.value:.0f} {tie.force}" in printed(check_summary(by_field()))
    worst = max(by_field().stress_field.nodes, key=lambda node: node.utilisation)
    assert re.findall(r"Bearing of \S+ \D+3\)|Bearing", printed(check_summary(by_field()))) == [
        f"Bearing of {worst.key} (worst of 3)"
    ]
    other = read_check(result_of("beam"))
    assert other.stress_field and "tie " not in printed(check_summary(other))


@pytest.mark.parametrize(("share", "unsafe"), [(0.8, True), (1.2, False)])
def test_an_edited_tie_force_is_found(share, unsafe):
    saved = json.loads(json.dumps(by_field().to_json()))
    saved["stress_field"]["ties"][0]["force"]["value"] *= share
    findings = by_key(audited(saved))
    assert {key: each.unsafe for key, each in findings.items()} == {"stress_field.ties.0.force": unsafe}


def test_a_tie_force_can_be_claimed_by_its_key():
    force = by_field().stress_field.ties[0].force.value
    claims = {"route": "stress-field", "stress_field.ties.bars.0.force": f"{0.8 * force:.1f} kN"}
    (finding,) = audit(override(MEMBER, {"claims": claims}).to_toml().encode()).findings
    assert (finding.derived["value"], finding.unsafe) == (pytest.approx(force), True)


@pytest.mark.parametrize(
    ("key", "value"), [("stress_field.run", "none"), ("field_picture.field.strut_use", [1.0]), ("route", "other")]
)
def test_a_damaged_field_is_refused(key, value):
    with pytest.raises(InputError, match="the saved result is damaged"):
        html_report(with_value(by_field().to_json(), key, value))
