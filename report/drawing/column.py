"""The drawing of a column."""

from collections import defaultdict
from collections.abc import Iterator

from rcverify.engine.member import Column
from rcverify.engine.member.loads import END_MOMENTS, ColumnLoad
from rcverify.engine.member.openings import Box
from rcverify.engine.member.reinforcement import ColumnBar
from rcverify.report.drawing import plane, sections
from rcverify.report.drawing import sketch as pen
from rcverify.report.drawing.labels import action_label, bar_label, load_label, web_label
from rcverify.report.drawing.sketch import Sketch, figure_text, legend, sheet

_ENDS = {"pinned": "both ends pinned", "cantilever": "fixed base, free top", "fixed": "fixed ends, free to sway"}


def _end_moments(load: ColumnLoad) -> list[str]:
    found = []
    for symbol, names in zip(("M", "M(z)"), END_MOMENTS.values(), strict=True):
        bottom, top = (figure_text(load.sign * (getattr(load, name) or 0) / 1e6) for name in names)
        if getattr(load, names[0]) or getattr(load, names[1]):
            found.append(f"{symbol} = {top} (top), {bottom} (base) kNm")
    return found


def _axial_label(load: ColumnLoad) -> str:
    bottom, top = load.end_eccentricities
    label = load_label(load, load.force or 0)
    if bottom or top:
        label += f", e = {top:g}" if bottom == top else f", e = {top:g} (top), {bottom:g} (base)"
    return label + (f", e(z) = {load.eccentricity_z:g}" if load.eccentricity_z else "")


def _lateral_label(load: ColumnLoad) -> str:
    return load_label(load, load.force) if load.force else load_label(load, load.distributed or 0, "kN/m")


def _unseen(column: Column) -> Iterator[str]:
    """What the elevation cannot show."""
    geometry = column.geometry
    for load in column.loads:
        parts = _end_moments(load)
        if load.pushes_across("width"):
            height = f" at {figure_text(column.load_position(load))}" if load.force else ""
            parts.append(f"{_lateral_label(load).partition(' ')[2]} across the width{height}")
        if parts:
            yield f"{action_label(load).capitalize()}: {'; '.join(parts)}."
    if geometry.ends_z:
        yield f"Across the width: {_ENDS[geometry.ends_z]}."
    for side, length in (("height", geometry.effective_length), ("width", geometry.effective_length_z)):
        if length:
            yield f"Effective length across the {side}: {figure_text(length)}."


def _column_loads(sketch: Sketch, column: Column) -> None:
    length, depth, px = column.geometry.length, column.geometry.section.height, sketch.px
    lateral: dict[tuple[float, float], list[str]] = defaultdict(list)
    for load in column.loads:
        if load.pushes_across("height"):
            lateral[column.load_position(load) if load.force else -1, load.sign].append(_lateral_label(load))
    if axial := [_axial_label(load) for load in column.loads if load.direction == "axial"]:
        sketch.force((depth / 2, length + 10 * px), (0, -1), axial)
    for (y, sign), labels in lateral.items():
        face = depth + px if sign > 0 else -px
        if y >= 0:
            sketch.force((face, y), (-sign, 0), labels)
            continue
        sketch.spread((face, 0), (face, length), (-sign, 0))
        for row, label in enumerate(labels):
            place = face + sign * 21 * px, length / 4 - 13 * row * px
            sketch.text(place, label, "start" if sign > 0 else "end", pen.LOAD)


def _place(bar: ColumnBar) -> str:
    if bar.ring is not None:
        return f"on a ring of Ø{bar.ring:g}"
    return f"y = {bar.y:g}" + (f", z = {' / '.join(map(figure_text, bar.z))}" if bar.z else "")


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
    heights = [column.load_position(load) for load in column.loads if load.pushes_across("height") and load.force]
    sketch.chains([0, *heights, length], upright=True)
    _column_loads(sketch, column)
    places = map(_place, column.bars)
    entries = [
        (pen.STEEL, bar_label(f"bars.{index}", bar, place, with_ends=False))
        for index, (bar, place) in enumerate(zip(column.bars, places, strict=True))
    ]
    remarks = [f"Ties, {web_label(f'web.{i}', ties, column.web_thickness)}." for i, ties in enumerate(column.web)]
    side = "right" if is_pinned else "left"
    remarks += [
        f"{_ENDS[geometry.ends].capitalize()}. In the elevation y runs to the {side}; e is the eccentricity along y.",
        *_unseen(column),
    ]
    return sheet([sketch, sections.column_section(column)], [legend(entries, [*remarks, plane.UNITS], 104)])
