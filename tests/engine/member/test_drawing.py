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


BARS = {"layer": "BARS"}
BAR = ((0, 900), (1500, 900))


def read(sheet, folder):
    return parse_member(MEMBER, folder=saved(outlined(sheet), folder))


def notes(region):
    return " ".join(map(str, region.warnings()))


@pytest.mark.parametrize(
    "pieces",
    [
        [[(0.001, 0.9), (1.501, 0.9)]],
        [[(1.5, 0.899), (0, 0.899)]],
        [[(0, 0.888), (1.5, 0.888)]],
        [[(0.2, 0.9), (1.7, 0.9)]],
        [[(0, 0.898), (1.5, 0.903)]],
        [[(0, 0.898), (0.4, 0.898)], [(0.41, 0.898), (1.5, 0.898)]],
        [[(0.5, 0.895), (0.7, 0.895)]],
        [[(1.5, 0.9), (1.2, 0.9)]],
        [[(0, 0.1), (1.9, 0.1), (1.5, 0.1)]],
        [[(0, 0.1), (1.9, 0.1), (1.9, 0.11), (0, 0.11), (0, 0.1)]],
        [[(0, 0.1), (1.6, 0.1)], [(0.35, 0.1), (1.95, 0.1)]],
    ],
    ids=[
        *("along", "reversed and beside", "a diameter away", "far along", "askew", "subdivided", "short"),
        *("from the same end", "running back", "the bar's contour", "longer than a lap"),
    ],
)
def test_a_near_copy_is_refused(pieces, sheet, tmp_path):
    for points in pieces:
        sheet.add_lwpolyline(points, dxfattribs=BARS)
    assert "drawn twice" in refusal(MEMBER, folder=saved(outlined(sheet), tmp_path))


def test_a_near_copy_of_a_curve_is_refused(sheet, tmp_path):
    sheet.add_arc((1, 0.4), 0.2, 0, 180, dxfattribs=BARS)
    sheet.add_arc((1.002, 0.4), 0.2, 7, 175, dxfattribs=BARS)
    assert "drawn twice" in refusal(MEMBER, folder=saved(outlined(sheet), tmp_path))


@pytest.mark.parametrize(
    ("points", "is_lap"),
    [
        ([(0, 0.868), (1.5, 0.868)], False),
        ([(0.5, 0.1), (0.5, 0.95)], False),
        ([(0, 0.7), (1, 0.98)], False),
        ([(0.1, 0.1), (1.9, 0.1), (1.9, 0.16), (1.5, 0.16)], False),
        ([(0.9, 0.9), (1.95, 0.9)], True),
        ([(1.95, 0.888), (0.9, 0.888)], True),
    ],
    ids=["second layer", "crossing", "flat crossing", "hook", "lap", "lap drawn beside"],
)
def test_real_bars_near_each_other_are_kept(points, is_lap, sheet, tmp_path):
    sheet.add_lwpolyline(points, dxfattribs=BARS)
    region = read(sheet, tmp_path)
    assert len(region.bar_paths()) == 2
    assert ("overlap, by up to 600 mm" in notes(region)) == ("overlap" in notes(region)) == is_lap


@pytest.mark.parametrize("add", ["add_polyline2d", "add_polyline3d"])
def test_the_frame_of_a_smoothed_polyline_is_no_steel(add, sheet, tmp_path):
    frame, curve = [(0.1, 0.3), (1, 0.1), (1.9, 0.3)], [(0.1, 0.3), (1, 0.2), (1.9, 0.3)]
    line = getattr(sheet, add)(frame + curve, dxfattribs=BARS)
    line.dxf.flags |= 4
    for index, vertex in enumerate(line.vertices):
        vertex.dxf.flags |= 16 if index < len(frame) else 8
    assert read(sheet, tmp_path).bar_paths() == (BAR, ((100, 300), (1000, 200), (1900, 300)))


def test_what_the_model_does_not_show_is_no_steel(sheet, tmp_path):
    sheet.add_line((0, 0.1), (2, 0.1), BARS | {"invisible": 1})
    sheet.add_blockref("BAR", (0, 0), BARS | {"invisible": 1})
    sheet.doc.paperspace().add_line((0, 0.2), (2, 0.2), BARS)
    sheet.doc.blocks.new("UNUSED").add_line((0, 0.3), (2, 0.3), BARS)
    region = read(sheet, tmp_path)
    assert region.bar_paths() == (BAR,)
    assert "2 invisible line(s) were left out" in notes(region)


def test_an_invisible_opening_is_refused(sheet, tmp_path):
    outlined(sheet).add_circle((1, 0.5), 0.1, {"layer": "OPENINGS", "invisible": 1})
    assert "invisible" in refusal(MEMBER, folder=saved(sheet, tmp_path))


@pytest.mark.parametrize("hide", ["freeze", "off"])
def test_a_hidden_layer_that_the_file_names_is_read_with_a_warning(hide, sheet, tmp_path):
    getattr(sheet.doc.layers.add("BARS"), hide)()
    region = read(sheet, tmp_path)
    assert region.bar_paths() == (BAR,)
    assert "frozen or switched off" in notes(region)


@pytest.mark.parametrize(("code", "warned"), [(0, False), (6, False), (4, True)])
def test_a_header_that_contradicts_the_units_gives_a_warning_that_is_saved(code, warned, sheet, tmp_path):
    sheet.doc.units = code
    region = parse_member(read(sheet, tmp_path).to_toml())
    assert ("its unit as mm, but it was read in m" in notes(region)) == ("header" in notes(region)) == warned


def test_a_drawing_without_a_header_contradicts_nothing():
    assert example("dapped-end-dxf").geometry.drawing_notes is None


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
