"""Drawings are to scale, and say what the member file says."""

from xml.etree import ElementTree

import pytest
from hypothesis import HealthCheck, given, settings
from member_files import EXAMPLES, example
from random_members import members

from rcverify.report import member_drawing

SVG = "{http://www.w3.org/2000/svg}"


def texts_of(member):
    return ["".join(each.itertext()) for each in ElementTree.fromstring(member_drawing(member)).iter(f"{SVG}text")]


def test_a_beam_has_its_dimensions_bars_and_loads():
    changes = {"geometry.length": "7 m", "supports.1.x": "6.5 m", "supports.0.x": "0.3 m", "loads.1.x": "2.8 m"}
    member = example("beam", changes | {"loads.1.force": "0.031 MN", "bars.0.count": 5, "bars.0.diameter": "20 mm"})
    texts = texts_of(member)
    assert {"7000", "300", "2500", "3700", "500", "Q 31 kN"} <= set(texts)
    assert any(text.startswith("bars.0: 5 Ø20 (1571 mm²)") for text in texts)
    outline = next(ElementTree.fromstring(member_drawing(member)).iter(f"{SVG}polygon")).get("points")
    x, y = map(float, outline.split()[2].split(","))
    assert -y / x == pytest.approx(member.geometry.section.height / 7000, abs=1e-3)


@pytest.mark.parametrize("name", [path.stem for path in sorted(EXAMPLES.glob("*.toml")) if "dxf" not in path.stem])
def test_every_example_with_a_shape_is_drawn(name):
    member = example(name)
    if member.kind in ("external", "formula"):
        assert member_drawing(member) is None
    else:
        assert "without factors" in " ".join(texts_of(member))


@settings(derandomize=True, max_examples=40, deadline=None, database=None, suppress_health_check=list(HealthCheck))
@given(members("beam", "wall", "column", "panel", "region"))
def test_any_member_is_drawn_with_each_of_its_loads(member):
    assert "nan" not in member_drawing(member).replace("Verdana", "")
    if member.kind != "panel":
        assert sum(" kN" in text for text in texts_of(member)) == len(member.loads)
