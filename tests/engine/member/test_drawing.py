"""Regions from DXF drawings."""

import math
import sys

import ezdxf
import pytest
from member_files import EXAMPLES, example, example_text, faults_of, refusal

from rcverify.engine.member import parse_member

MEMBER = """
format = 1
kind = "region"
concrete = { class = "C30/37" }
steel = { class = "B500B" }
geometry = { thickness = "200 mm", dxf = { file = "part.dxf", units = "m" } }
bars = [{ layer = "Bars", count = 2, diameter = "12 mm" }]
supports = [{ type = "fixed", edge = [["0 m", "0 m"], ["0 m", "1 m"]] }]
loads = [{ action = "design", force = "10 kN", x = "1 m", y = "1 m" }]
"""
CORNERS = [(0, 0), (2, 0), (2, 1), (0, 1)]


@pytest.fixture
def sheet():
    space = ezdxf.new().modelspace()
    space.add_line((0, 0.9), (1.5, 0.9), {"layer": "BARS"})
    space.add_text("2 x 12", dxfattribs={"layer": "BARS"})
    return space


def outlined(sheet, corners=CORNERS, close=True):
    sheet.add_lwpolyline(corners, format="xyb", close=close, dxfattribs={"layer": "OUTLINE"})
    return sheet


def in_nested_blocks(sheet, layer):
    sheet.doc.blocks.new("DUCT").add_circle((1, 0.5), 0.1, {"layer": layer})
    sheet.doc.blocks.new("SERVICES").add_blockref("DUCT", (0, 0))
    sheet.add_blockref("SERVICES", (0, 0))
    return sheet


def saved(sheet, folder):
    sheet.doc.saveas(folder / "part.dxf")
    return folder


def test_the_example_is_resolved_into_plain_coordinates():
    drawn, typed = example("dapped-end-dxf"), example("dapped-end")
    assert drawn.bar_paths()[:4] == typed.bar_paths()
    assert set(drawn.outline) ^ set(typed.outline) == {(350, 350), (270, 350), (350, 270)}
    assert (drawn.openings[0].x, drawn.openings[0].y, drawn.openings[0].diameter) == (2100, 400, 150)
    assert parse_member(drawn.to_toml()) == drawn


def test_loose_lines_and_arcs_are_joined(sheet, tmp_path):
    for first, last in zip(CORNERS, CORNERS[1:] + CORNERS[:1], strict=True):
        sheet.add_line(first, last, {"layer": "outline"})
    sheet.add_arc((1.5, 0.6), 0.3, 0, 90, dxfattribs={"layer": "BARS"})
    sheet.add_line((0, 0.1), (1.9, 0.1), {"layer": "BARS"})
    region = parse_member(MEMBER, folder=saved(sheet, tmp_path))
    straight, bent = region.bar_paths()
    assert set(region.outline) == {(0, 0), (2000, 0), (2000, 1000), (0, 1000)}
    assert straight == ((0, 100), (1900, 100))
    assert sum(map(math.dist, bent, bent[1:])) == pytest.approx(1500 + 150 * math.pi, rel=1e-3)


def test_the_layer_of_openings_is_read_without_being_named(sheet, tmp_path):
    outlined(sheet).add_circle((1, 0.5), 0.1, {"layer": "Openings"})
    (opening,) = parse_member(MEMBER, folder=saved(sheet, tmp_path)).openings
    assert (opening.x, opening.y, opening.diameter) == (1000, 500, 200)


def test_a_lap_and_a_block_on_other_layers_are_no_faults(sheet, tmp_path):
    in_nested_blocks(outlined(sheet), "TITLE").add_line((1, 0.9), (2, 0.9), {"layer": "BARS"})
    region = parse_member(MEMBER, folder=saved(sheet, tmp_path))
    assert region.bar_paths() == (((0, 900), (1500, 900)), ((1000, 900), (2000, 900)))


def test_a_rounded_side_adds_its_half_circle(sheet, tmp_path):
    region = parse_member(MEMBER, folder=saved(outlined(sheet, [(0, 0, 0), (2, 0, 1), (2, 1, 0), (0, 1, 0)]), tmp_path))
    assert region.self_weight_total() == pytest.approx(25_000 * 0.2 * (2 + math.pi / 8), rel=1e-3)


@pytest.mark.parametrize(
    ("draw", "words"),
    [
        (lambda sheet: outlined(sheet, close=False), "open by 1000 mm"),
        (lambda sheet: outlined(outlined(sheet), [(3, 0), (4, 0), (4, 1)]), "2 closed lines"),
        (lambda sheet: outlined(sheet).add_line((1.5, 0.9), (0, 0.9), {"layer": "BARS"}), "drawn twice"),
        (lambda sheet: outlined(sheet).add_line((0.2, 0.9), (1.5, 0.9), {"layer": "BARS"}), "drawn twice"),
        (lambda sheet: in_nested_blocks(outlined(sheet), "OPENINGS"), "Explode"),
        (lambda sheet: in_nested_blocks(outlined(sheet), "BARS"), "Explode"),
        (lambda sheet: outlined(sheet).add_blockref("BAR", (0, 0), {"layer": "BARS"}), "Explode"),
        (lambda sheet: outlined(sheet, [(0, 0), (2e5, 0), (0, 1)]), "over 10 km"),
        (lambda sheet: sheet.add_line((0, 0), (1, 1), {"layer": "OUTLINES"}), 'Did you mean "OUTLINES"'),
    ],
)
def test_a_doubtful_drawing_is_refused(draw, words, sheet, tmp_path):
    draw(sheet)
    (line,) = refusal(MEMBER, folder=saved(sheet, tmp_path)).splitlines()
    assert words in line


@pytest.mark.parametrize(
    ("key", "value", "words"),
    [
        ("geometry.dxf.units", None, "is missing"),
        ("geometry.dxf.units", "kN", "not a unit of length"),
        ("geometry.dxf.file", "absent.dxf", "there is no file"),
        ("geometry.dxf.file", "beam.toml", "not a DXF drawing"),
    ],
)
def test_a_fault_of_the_drawing_comes_with_the_others(key, value, words):
    faults = faults_of("dapped-end-dxf", {key: value, "concrete.class": "C1"})
    assert set(faults) == {key, "concrete.class"}
    assert words in faults[key]


def test_without_ezdxf_the_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "ezdxf", None)
    assert "rcverify[cad]" in refusal(example_text("dapped-end-dxf"), folder=EXAMPLES)
