"""Cross-sections with their bars."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise

from rcverify.engine.member import Beam, Column, Wall
from rcverify.engine.member.openings import Box
from rcverify.engine.member.reinforcement import BarGroup
from rcverify.engine.member.sections import BeamSection, Circle
from rcverify.report.drawing.sketch import CONCRETE, INK, STEEL, TENDON, Point, Sketch, figure_text


def _outline(section: BeamSection | Circle, pixels: float) -> tuple[Sketch, list[float], list[float]]:
    """With the places across and up it that are worth a dimension."""
    if isinstance(section, Circle):
        radius, sketch = section.diameter / 2, Sketch(section.diameter / pixels)
        sketch.circle((0, radius), pixels / 2, CONCRETE, INK)
        return sketch, [-radius, radius], [0, section.diameter]
    right = [(width / 2, y) for bottom, top, width in section.layers for y in (bottom, top)]
    sketch = Sketch(max(section.height, *(1.2 * x for x, _ in right)) / pixels)
    sketch.shape([*right, *((-x, y) for x, y in reversed(right))])
    return sketch, [sign * x for x, _ in right for sign in (1, -1)], [y for _, y in right]


def _dots(sketch: Sketch, bar: BarGroup, places: Sequence[Point]) -> None:
    diameter = bar.diameter or math.sqrt(4 * bar.total_area / len(places) / math.pi)
    for place in places:
        sketch.circle(place, max(1.6, diameter / 2 / sketch.px), STEEL)


def _row(bar: BarGroup, width: float) -> list[float]:
    """Evenly over the width, since a member in plane stress does not say where."""
    count = min(bar.count or 1, 30)
    return [0.72 * width * (index / (count - 1) - 0.5) if count > 1 else 0.0 for index in range(count)]


def _heights_at(path: Sequence[Point], x: float) -> Iterable[float]:
    for (x0, y0), (x1, y1) in pairwise(path):
        if x0 != x1 and min(x0, x1) <= x <= max(x0, x1):
            yield y0 + (y1 - y0) * (x - x0) / (x1 - x0)


def beam_section(beam: Beam) -> Sketch:
    first, second, *_ = *sorted(support.x for support in beam.supports), beam.geometry.length / 4
    x, section = (first + second) / 2, beam.geometry.section
    sketch, across, up = _outline(section, 130)
    for bar, path in zip(beam.bars, beam.bar_paths(), strict=True):
        for y in _heights_at(path, x):
            width = section.width_at(y)
            if bar.count:
                _dots(sketch, bar, [(z, y) for z in _row(bar, width)])
            else:
                sketch.line([(-0.36 * width, y), (0.36 * width, y)], STEEL, 2.5)
            up.append(y)
    for y in (y for path in beam.tendon_paths() for y in _heights_at(path, x)):
        sketch.circle((0, y), 3.5, TENDON)
    sketch.chains(across)
    sketch.chains(up, upright=True)
    sketch.title(0, f"Section at x = {figure_text(x)}")
    return sketch


def column_section(column: Column) -> Sketch:
    sketch, across, up = _outline(column.geometry.section, 170)
    for number, bar in enumerate(column.bars, 1):
        places = [(place.z, place.y) for place in column.bar_places(bar)]
        _dots(sketch, bar, places)
        z, y = max(places)
        beside = max(across) + (18 + 17 * sum(other.y == bar.y for other in column.bars[: number - 1])) * sketch.px
        sketch.line([(z, y), (beside, y)], STEEL, 0.5)
        sketch.mark((beside, y), number, STEEL)
        up += [] if bar.y is None else [bar.y]
    sketch.chains(across)
    sketch.chains(up, upright=True)
    sketch.title(0, "Section: y up, z across")
    return sketch


def wall_section(wall: Wall) -> Sketch:
    length, flanges, thickness = wall.geometry.length, wall.geometry.flanges, wall.geometry.thickness
    widest = max(thickness, flanges.width if flanges else 0)
    sketch = Sketch(max(length / 210, widest / 110))
    sketch.shape(Box(0, length, -thickness / 2, thickness / 2).corners)
    stops, sides = [0.0, length], [-thickness / 2, thickness / 2]
    if flanges:
        for left in (0, length - flanges.length):
            sketch.shape(Box(left, left + flanges.length, -flanges.width / 2, flanges.width / 2).corners)
        stops += [flanges.length, length - flanges.length]
    for bar in wall.bars:
        if bar.x is not None:
            _dots(sketch, bar, [(bar.x, z) for z in _row(bar, 0.8 * wall.thickness_at(bar.x, 1.0))])
    sketch.chains(stops)
    sketch.chain(sides, upright=True)
    if flanges:
        sketch.chain([-flanges.width / 2, flanges.width / 2], upright=True)
    sketch.title(length / 2, "Horizontal section")
    return sketch
