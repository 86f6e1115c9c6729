"""The drawing of each kind of member."""

from collections import defaultdict
from collections.abc import Callable
from typing import Any

from rcverify.engine.member import BondMember, Column, Member, Panel
from rcverify.engine.member.loads import ColumnLoad
from rcverify.engine.member.openings import Box
from rcverify.report.drawing import plane, sections
from rcverify.report.drawing import sketch as pen
from rcverify.report.drawing.labels import bar_label, load_label, web_label
from rcverify.report.drawing.sketch import Sketch, across, legend, moved, sheet

_ENDS = {"pinned": "Both ends pinned.", "cantilever": "Fixed base, free top.", "fixed": "Fixed ends, free to sway."}


def _axial_label(load: ColumnLoad) -> str:
    bottom, top = load.end_eccentricities
    label = load_label(load, load.force or 0)
    if bottom or top:
        label += f", e = {top:g}" if bottom == top else f", e = {top:g} (top), {bottom:g} (base)"
    return label + (f", e(z) = {load.eccentricity_z:g}" if load.eccentricity_z else "")


def _column_loads(sketch: Sketch, column: Column) -> None:
    length, depth, px = column.geometry.length, column.geometry.section.height, sketch.px
    lateral: dict[float, list[str]] = defaultdict(list)
    for load in column.loads:
        if load.direction == "lateral":
            label = load_label(load, load.force) if load.force else load_label(load, load.distributed or 0, "kN/m")
            lateral[column.load_position(load) if load.force else -1].append(label)
    if axial := [_axial_label(load) for load in column.loads if load.direction == "axial"]:
        sketch.force((depth / 2, length + 10 * px), (0, -1), axial)
    if labels := lateral.pop(-1, None):
        sketch.spread((depth + px, 0), (depth + px, length), (-1, 0))
        for row, label in enumerate(labels):
            sketch.text((depth + 22 * px, length / 4 - 13 * row * px), label, "start", pen.LOAD)
    for y, labels in lateral.items():
        sketch.force((depth + px, y), (-1, 0), labels)


def column_drawing(column: Column) -> str:
    geometry = column.geometry
    length, depth, middle = geometry.length, geometry.section.height, geometry.section.height / 2
    sketch = Sketch(max(length / 280, depth / 120))
    px = sketch.px
    sketch.shape(Box(0, depth, 0, length).corners)
    for ties in column.web:
        start, end = ties.span(0, length)
        count = max(1, round((end - start) / max(ties.spacing or 0, 4 * px)))
        for y in (start + (end - start) * (index + 0.5) / count for index in range(count)):
            sketch.line([(0.08 * depth, y), (0.92 * depth, y)], pen.WEB, 0.6)
    is_pinned = geometry.ends == "pinned"  # So that a lateral load, drawn to the left, adds to the moment of e.
    for bar in column.bars:
        for y in sorted({round(place.y) for place in column.bar_places(bar)}):
            sketch.line([(y if is_pinned else depth - y, height) for height in bar.span(0, length)], pen.STEEL, 1.0)
    if is_pinned:
        sketch.support((middle, 0), (0, -1), slides=False)
        sketch.support((0, length), (-1, 0), slides=True)
    else:
        sketch.ground((-14 * px, 0), (depth + 14 * px, 0), (0, -1))
    if geometry.ends == "fixed":
        for x in (-8 * px, middle, depth + 8 * px):
            sketch.circle((x, length + 5 * px), 2.2, "#fff", pen.INK)
        sketch.line([(-14 * px, length + px), (depth + 14 * px, length + px)], pen.INK, 2)
        sketch.ground((-14 * px, length + 8 * px), (depth + 14 * px, length + 8 * px), (0, 1))
    heights = [column.load_position(load) for load in column.loads if load.direction == "lateral" and load.force]
    sketch.chains([0, *heights, length], upright=True)
    _column_loads(sketch, column)
    places = (f"y = {bar.y:g}" if bar.ring is None else f"on a ring of Ø{bar.ring:g}" for bar in column.bars)
    entries = [
        (pen.STEEL, bar_label(f"bars.{index}", bar, place, with_ends=False))
        for index, (bar, place) in enumerate(zip(column.bars, places, strict=True))
    ]
    remarks = [f"Ties, {web_label(f'web.{i}', ties, column.web_thickness)}." for i, ties in enumerate(column.web)]
    side = "right" if is_pinned else "left"
    remarks += [f"{_ENDS[geometry.ends]} In the elevation y runs to the {side}; e is the eccentricity along y."]
    return sheet([sketch, sections.column_section(column)], [legend(entries, [*remarks, plane.UNITS], 104)])


def panel_drawing(panel: Panel) -> str:
    sketch = Sketch()
    sketch.shape(Box(-80, 80, -80, 80).corners)
    for number, web in enumerate(panel.web, 1):
        along = (0, 1) if web.direction == "vertical" else (1, 0)
        middles = [moved((0, 0), across(along), offset) for offset in range(-70, 71, 20)]
        for middle in middles:
            sketch.line([moved(middle, along, -77), moved(middle, along, 77)], pen.WEB, 0.8)
        sketch.mark(moved(middles[number % 8], along, -60), number, pen.LOAD)
    shear, normal_x, normal_y = (
        sum(getattr(load, key) for load in panel.loads) for key in ("shear", "normal_x", "normal_y")
    )
    for outwards, normal in (((1, 0), normal_x), ((-1, 0), normal_x), ((0, 1), normal_y), ((0, -1), normal_y)):
        along = outwards[1], outwards[0]
        if shear:
            sketch.arrow(moved(moved((0, 0), outwards, 90), along, 55), along, 110)
        if normal:
            direction = outwards if normal > 0 else (-outwards[0], -outwards[1])
            sketch.arrow(moved((0, 0), outwards, 128 if normal > 0 else 98), direction, 30)
    entries = [(pen.LOAD, web_label(f"web.{index}", web, panel.web_thickness)) for index, web in enumerate(panel.web)]
    stresses = [
        f"{name}: {load_label(load, value, 'MPa')}"
        for load in panel.loads
        for name, value in (("Shear", load.shear), ("Along x", load.normal_x), ("Along y", load.normal_y))
        if value
    ]
    remark = f"Thickness {panel.web_thickness:g} mm. Stresses as given, without factors; tension is positive."
    return sheet([sketch, legend(entries, [*stresses, remark], 56)])


def bond_drawing(member: BondMember) -> str:
    geometry, is_lap = member.geometry, member.kind == "lap"
    length, bar, cover = geometry.length, geometry.diameter, geometry.c_min
    depth = max(cover + 5 * bar, 0.22 * length)
    sketch = Sketch(max(length / 300, depth / 130))
    px, y, beyond = sketch.px, cover + bar / 2, 50 * sketch.px
    sketch.shape(Box(-beyond, length + (beyond if is_lap else 0), 0, depth).corners)
    if links := geometry.links:
        count = max(1, min(60, round(length / links.spacing)))
        for x in (length * (index + 0.5) / count for index in range(count)):
            sketch.line([(x, max(0, cover - links.diameter / 2)), (x, depth - 3 * px)], pen.WEB, 1.5)
    hook = [(0.0, min(depth - 4 * px, y + 8 * bar))] if geometry.end == "hook" else []
    sketch.line([*hook, (0, y), (length + beyond + 10 * px, y)], pen.STEEL, round(max(2, bar / px), 1))
    if is_lap:
        other = y + max(bar + px, 3.5 * px)
        sketch.line([(-beyond, other), (length, other)], pen.STEEL, round(max(2, bar / px), 1))
    sketch.arrow((length + beyond + 48 * px, y), (1, 0))
    for row, load in enumerate(member.loads):
        label = load_label(load, load.stress, "MPa")
        sketch.text((length + beyond + 54 * px, y + 13 * row * px), label, "start", pen.LOAD)
    sketch.chain([0, length])
    if cover:
        sketch.chain([0, cover], upright=True)
    remarks = [
        f"Bar Ø{bar:g}, {geometry.end} end, {geometry.bond} bond. Least cover or half spacing {cover:g}, "
        f"largest {cover if geometry.c_max is None else geometry.c_max:g}.",
        f"Links: {links.legs} × Ø{links.diameter:g} at {links.spacing:g}." if links else "",
        f"{geometry.share_lapped:.0%} of the bars are lapped in one section." if is_lap else "",
        "Dimensions in mm. Stresses in the bar as given, without factors.",
    ]
    return sheet([sketch], [legend([], list(filter(None, remarks)), 104)])


_DRAWINGS: dict[str, Callable[[Any], str]] = {
    "beam": plane.beam_drawing,
    "wall": plane.wall_drawing,
    "region": plane.region_drawing,
    "column": column_drawing,
    "panel": panel_drawing,
    "lap": bond_drawing,
    "anchorage": bond_drawing,
}


def member_drawing(member: Member) -> str | None:
    """A dimensioned drawing as standalone SVG. None for external results and formulas, which have no shape."""
    draw = _DRAWINGS.get(member.kind)
    return draw(member) if draw else None
