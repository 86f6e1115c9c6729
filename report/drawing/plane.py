"""Elevations of beams, walls and regions."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby, pairwise
from typing import Any

from rcverify.engine.loading.wall_statics import load_levels
from rcverify.engine.member import Beam, Region, Wall
from rcverify.engine.member.reinforcement import LOOPS, Bar, Tendon, Web
from rcverify.report.drawing import sections
from rcverify.report.drawing import sketch as pen
from rcverify.report.drawing.actions import beam_actions, region_actions, wall_actions
from rcverify.report.drawing.labels import bar_label, web_label
from rcverify.report.drawing.sketch import Point, Sketch, across, direction_of, figure_text, legend, moved, sheet

Plane = Beam | Wall | Region
Steel = tuple[str, str, Sequence[Sequence[Point]]]
"""A colour, a label, and the lines that it stands for."""
_FEW_BARS = 6
UNITS = "Dimensions in mm. Loads as given, without factors."


def concrete_of(member: Plane) -> Any:
    """As a shapely geometry."""
    from shapely import Polygon

    concrete = Polygon(member.outline)
    for hole in member.holes:
        concrete -= Polygon(hole)
    return concrete


def _web_lines(sketch: Sketch, member: Plane, web: Web) -> list[Sequence[Point]]:
    """At their true spacing where it is known and can be seen, and cut to the concrete."""
    from shapely import LineString, get_parts

    box, is_vertical = member.web_box(web), web.direction == "vertical"
    low, high = (box.left, box.right) if is_vertical else (box.bottom, box.top)
    count = max(1, round((high - low) / max(web.spacing or 14 * sketch.px, 4 * sketch.px)))
    concrete = concrete_of(member).buffer(-2.5 * sketch.px, join_style="mitre")
    places = (low + (high - low) * (index + 0.5) / count for index in range(count))
    lines = ([(at, box.bottom), (at, box.top)] if is_vertical else [(box.left, at), (box.right, at)] for at in places)
    return [list(part.coords) for line in lines for part in get_parts(LineString(line) & concrete) if part.length]


def _bar_ends(sketch: Sketch, bar: Bar, path: Sequence[Point], middle: Point) -> None:
    for kind, (end, before) in zip(bar.anchorage, (path[:2], path[:-3:-1]), strict=True):
        side = across(direction_of(before, end))
        inwards = math.copysign(sketch.px, (middle[0] - end[0]) * side[0] + (middle[1] - end[1]) * side[1])
        if kind == "hook":
            sketch.line([end, moved(end, side, 11 * inwards)], pen.STEEL, 1.8)
        elif kind in LOOPS:
            sketch.line(
                pen.loop(end, direction_of(end, before), moved((0, 0), side, inwards / sketch.px), 4.5 * sketch.px),
                pen.STEEL,
                1.8,
            )
        elif kind == "plate":
            sketch.line([moved(end, side, 3.5 * inwards), moved(end, side, -3.5 * inwards)], pen.STEEL, 2.5)


def _mark_place(lines: Sequence[Sequence[Point]], taken: Sequence[Point], px: float) -> Point | None:
    """On one of the lines, clear of the other marks if it can be."""
    sides = sorted((side for line in lines for side in pairwise(line)), key=lambda side: -round(math.dist(*side)))
    shares = (0.3, 0.7, 0.4, 0.6, 0.2, 0.8, 0.5, 0.1, 0.9)
    ordered = sides if len(lines) == 1 else [*sides[len(sides) // 6 :], *sides]
    places = [
        moved(start, direction_of(start, end), share * math.dist(start, end))
        for start, end in ordered[:12]
        for share in (shares if len(lines) == 1 else (0.5, *shares))
    ]
    clear = (place for place in places if all(math.dist(place, other) > 24 * px for other in taken[-40:]))
    return next(clear, places[0] if places else None)


def _place(entries: Sequence[Bar | Tendon]) -> str:
    """Of entries that lie alike."""
    first = entries[0]
    if points := first.points or getattr(first, "parabola", None):
        shown = " ".join(f"({figure_text(x)}, {figure_text(y)})" for x, y in points[:6])
        return f"{'through' if first.points else 'a parabola through'} {shown}{' …' * (len(points) > 6)}"
    axis = "x" if first.y is None else "y"
    return f"{axis} = {', '.join(f'{getattr(entry, axis):g}' for entry in entries)}"


def _bar_entries(member: Plane) -> Iterator[Steel]:
    """Among many, neighbours in the file that differ only in their place share a mark."""

    def likeness(index: int) -> object:
        bar = member.bars[index]
        return (bar_label("", bar, ""), bar.y is None) if len(member.bars) > _FEW_BARS and not bar.points else index

    paths = member.bar_paths()
    for _, group in groupby(range(len(paths)), likeness):
        indices = list(group)
        bars = [member.bars[index] for index in indices]
        key = f"bars.{indices[0]}" + (f" to {indices[-1]}, each" if len(indices) > 1 else "")
        yield pen.STEEL, bar_label(key, bars[0], _place(bars)), [paths[index] for index in indices]


def _tendon_entries(beam: Beam) -> Iterator[Steel]:
    for index, (tendon, path) in enumerate(zip(beam.tendons, beam.tendon_paths(), strict=True)):
        size = f"{tendon.area:.0f} mm² at {tendon.prestress:g} MPa after losses"
        yield pen.TENDON, f"tendons.{index}: {size}, {_place([tendon])}", [path]


def _elevation(
    member: Plane, width: float, height: float, tendons: Iterable[Steel] = ()
) -> tuple[Sketch, list[tuple[str, str]]]:
    """The concrete and its steel, and the entries of the legend."""
    box = member.box
    sketch = Sketch(max(box.width / width, box.height / height))
    sketch.shape(member.outline)
    for zone, _ in member.zones:
        sketch.shape(zone, pen.FLANGE, pen.GREY)
    for hole in member.holes:
        sketch.shape(hole, "#fff")
    steel = [*_bar_entries(member), *tendons]
    steel += [
        (pen.WEB, web_label(f"web.{index}", web, member.web_thickness), _web_lines(sketch, member, web))
        for index, web in enumerate(member.web)
    ]
    for colour, _, lines in reversed(steel):
        for line in lines:
            sketch.line(line, colour, 0.6 if colour == pen.WEB else 1.5)
    for bar, path in zip(member.bars, member.bar_paths(), strict=True):
        _bar_ends(sketch, bar, path, ((box.left + box.right) / 2, (box.bottom + box.top) / 2))
    taken: list[Point] = []
    entries = [(pen.LOAD if colour == pen.WEB else colour, text) for colour, text, _ in steel]
    for number, (_, _, lines) in enumerate(steel, 1):
        if place := _mark_place(lines, taken, sketch.px):
            sketch.mark(place, number, entries[number - 1][0])
            taken.append(place)
    return sketch, entries


def _openings(member: Plane) -> list[str]:
    sizes: dict[str, list[str]] = defaultdict(list)
    for each in member.openings:
        size = f"Ø{each.diameter:g}" if each.shape == "circle" else f"{each.width:g} × {each.height:g}"
        sizes[size].append(f"({each.x:g},\xa0{each.y:g})")
    return [f"Openings {size}, centred at {', '.join(centres)}." for size, centres in sizes.items()]


def beam_drawing(beam: Beam) -> str:
    sketch, entries = _elevation(beam, 630, 240, _tendon_entries(beam))
    beam_actions(sketch, beam)
    stops = [support.x for support in beam.supports]
    for load in beam.loads:
        stops += beam.load_span(load) if load.x is None else [load.x]
    sketch.chains([0, *stops, beam.box.right])
    sketch.chain([0, beam.box.top], upright=True)
    return sheet([sketch], [sections.beam_section(beam), legend(entries, [*_openings(beam), UNITS], 60)])


def wall_drawing(wall: Wall) -> str:
    sketch, entries = _elevation(wall, 400, 320)
    wall_actions(sketch, wall)
    edges = [opening.box for opening in wall.openings]
    levels = load_levels(wall)
    sketch.chains([0, wall.box.right, *(x for box in edges for x in (box.left, box.right))])
    sketch.chains([0, wall.box.top, *levels, *(y for box in edges for y in (box.bottom, box.top))], upright=True)
    top = f"The stiff loading beam is {'free to rotate' if wall.geometry.top == 'free' else 'held against rotation'}."
    held = ", ".join(f"{level:g}" for level in wall.geometry.floors or ())
    floors = [f"Floors hold it out of its plane at y = {held}."] if held else []
    return sheet([sketch], [sections.wall_section(wall), legend(entries, [*_openings(wall), top, *floors, UNITS], 58)])


def region_drawing(region: Region) -> str:
    sketch, entries = _elevation(region, 480, 340)
    region_actions(sketch, region)
    placed = [x for x in (*(it.x for it in region.loads), *(it.x for it in region.supports)) if x is not None]
    sketch.chains([*placed, *(x for x, _ in region.outline)])
    sketch.chains((y for _, y in region.outline), upright=True)
    zones = ", ".join(f"{thickness:g}" for _, thickness in region.zones)
    thickness = f"Thickness {region.web_thickness:g}{f'; in the darker zones {zones}' if zones else ''}."
    corner = f"The drawing spans from ({region.box.left:g}, {region.box.bottom:g}), x to the right and y up."
    return sheet([sketch], [legend(entries, [*_openings(region), f"{thickness} {corner}", UNITS], 104)])
