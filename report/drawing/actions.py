"""The supports and loads on the elevation of a beam, wall or region."""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import accumulate

from rcverify.engine.member import Beam, Region, Wall, polygons
from rcverify.engine.member.load_lines import LoadLine
from rcverify.engine.member.loads import BeamLoad, BeamSupport, RegionLoad, WallLoad
from rcverify.engine.member.openings import Box
from rcverify.report.drawing import sketch as pen
from rcverify.report.drawing.labels import action_label, load_label
from rcverify.report.drawing.sketch import Point, Sketch, across, direction_of, figure_text, moved

_DOWN, _UP = (0.0, -1.0), (0.0, 1.0)


def _spread_label(load: BeamLoad) -> str:
    if not load.axles:
        return load_label(load, load.distributed or 0, "kN/m")
    forces, spacings = (
        " + ".join(figure_text(it / unit) for it in each)
        for each, unit in ((load.axles, 1e3), (load.spacings or (), 1))
    )
    return f"{action_label(load)} {forces} kN{f' at {spacings}' * bool(spacings)}, moving"


def _even(sketch: Sketch, load: BeamLoad, start: Point, end: Point) -> None:
    sketch.spread(start, end, _DOWN)


def _axles(sketch: Sketch, load: BeamLoad, start: Point, end: Point) -> None:
    """In the middle of their travel."""
    offsets, y = [0.0, *accumulate(load.spacings or ())], start[1] + 14 * sketch.px
    sketch.line([(start[0], y), (end[0], y)], pen.LOAD, 0.9, "5 3")
    for x in ((start[0] + end[0] - offsets[-1]) / 2 + offset for offset in offsets):
        if start[0] <= x <= end[0]:
            sketch.arrow((x, start[1]), _DOWN, 14)
            sketch.circle((x, y), 3, "#fff", pen.LOAD)


def _hung_loads(sketch: Sketch, beam: Beam) -> None:
    """Each pulls on a line at its level, and has its label below the soffit."""
    reaches: list[float] = []
    for load in sorted(filter(beam.hangs, beam.loads), key=beam.load_span):
        (start, end), y = beam.load_span(load), beam.load_level(load)
        size = load_label(load, load.force or 0) if load.x else _spread_label(load)
        label, left = f"{size} at y = {figure_text(y)}", load.x or start + 16 * sketch.px
        row = next((row for row, reach in enumerate(reaches) if reach <= left), len(reaches))
        reaches[row : row + 1] = [left + (pen.LETTER * len(label) + 12) * sketch.px]
        sketch.line([(start, y), (end, y)], pen.LOAD, 2.2)
        if load.x:
            sketch.arrow((load.x, -24 * sketch.px), _DOWN, 24 + y / sketch.px)
        else:
            sketch.spread((start, y - 14 * sketch.px), (end, y - 14 * sketch.px), _DOWN)
        sketch.text((left, -(34 + 13 * row) * sketch.px), label, "start", pen.LOAD)


def _beam_loads(sketch: Sketch, beam: Beam) -> None:
    top = beam.box.top
    reaches: list[float] = []  # How far each level of distributed loads is taken, with its labels.
    points: dict[float, list[str]] = defaultdict(list)
    _hung_loads(sketch, beam)
    for load in (load for load in beam.loads if not (beam.hangs(load) or load.is_on_the_ends)):
        start, end = beam.load_span(load)
        if load.x is None:
            label = _spread_label(load)
            level = next((level for level, reach in enumerate(reaches) if reach <= start), len(reaches))
            reaches[level : level + 1] = [max(end, start + (pen.LETTER * len(label) + 6) * sketch.px)]
            y = top + (4 + 30 * level) * sketch.px
            (_axles if load.axles else _even)(sketch, load, (start, y), (end, y))
            sketch.text((start, y + 22 * sketch.px), label, "start", pen.LOAD)
        else:
            sketch.plate((start, top), (end, top), _UP)
            points[load.x].append(load_label(load, load.force or 0))
    last, extra = -math.inf, 0
    for x, labels in sorted(points.items()):
        extra = 14 * max(map(len, points.values())) if x - last < 100 * sketch.px and not extra else 0
        sketch.force((x, top + 3 * sketch.px), _DOWN, labels, max(32, 30 * len(reaches) + 12) + extra)
        last = x


def _stiffness(sketch: Sketch, at: Point, anchor: str, *springs: tuple[float | None, float, str]) -> None:
    if label := ", ".join(f"{figure_text(size / unit)} {name}" for size, unit, name in springs if size):
        sketch.text(at, label, anchor, pen.GREY)


def _end_forces(beam: Beam, name: str) -> Iterator[str]:
    for load in beam.loads:
        for symbol, size, unit in (("M", getattr(load, name), "kNm"), ("N", load.axial, "kN")):
            if size:
                yield f"{symbol}: {load_label(load, size, unit)}"


def _beam_end(sketch: Sketch, beam: Beam, support: BeamSupport) -> None:
    """Its end forces stand below it."""
    x, top, px = beam.place_of(support), beam.box.top, sketch.px
    outwards, anchor = ((1.0, 0.0), "end") if x else ((-1.0, 0.0), "start")
    if support.type == "fixed":
        sketch.ground((x, -8 * px), (x, top + 8 * px), outwards)
    else:
        sketch.line([(x, -8 * px), (x, top + 8 * px)], pen.INK, 1.8, "6 2")
    for row, label in enumerate(_end_forces(beam, "moment_right" if x else "moment_left")):
        sketch.text((x, -(32 + 13 * row) * px), label, anchor, pen.LOAD)
    springs = (support.stiffness, 1e3, "kN/mm"), (support.rotational_stiffness, 1e6, "kNm/rad")
    _stiffness(sketch, (x, -18 * px), anchor, *springs)


def beam_actions(sketch: Sketch, beam: Beam) -> None:
    for support in beam.supports:
        if support.is_an_end:
            _beam_end(sketch, beam, support)
            continue
        half = beam.plate_length(support.plate) / 2
        foot = sketch.plate((support.x - half, 0), (support.x + half, 0), _DOWN)
        sketch.support(foot, _DOWN, slides=support.type == "roller")
        _stiffness(sketch, (support.x, -36 * sketch.px), "middle", (support.stiffness, 1e3, "kN/mm"))
    _beam_loads(sketch, beam)


def _wall_load(sketch: Sketch, wall: Wall, load: WallLoad, line: LoadLine) -> str:
    """Draws it, and gives its label. What is horizontal stands on the right, clear of the dimensions."""
    right, px, (x, y), sense = wall.box.right, sketch.px, line.middle, load.unit_vector
    sign = "→" if sense[0] > 0 else "←" if sense[0] else "↓"
    if load.moment is not None:
        sketch.arrow((right / 4, y + 12 * px * sense[0]), (0.0, sense[0]), 24)
        sketch.arrow((3 * right / 4, y - 12 * px * sense[0]), (0.0, -sense[0]), 24)
        return f"{'↻' if sense[0] > 0 else '↺'} {load_label(load, load.moment, 'kNm')}"
    if not load.is_lateral:
        lift = 5 * px * wall.is_on_top(load)
        if line.has_plate:
            sketch.arrow(sketch.plate(line.start, line.end, _UP), _DOWN, 22)
        else:
            sketch.spread((line.start[0], y + lift), (line.end[0], y + lift), _DOWN)
    elif line.is_distributed:
        x = right + (16 if sense[0] > 0 else 2) * px
        sketch.spread((x, line.start[1]), (x, line.end[1]), sense)
    else:
        sketch.arrow((right + (36 if sense[0] > 0 else 2) * px, y), sense)
        return load_label(load, load.force or 0)
    size = load_label(load, load.distributed, "kN/m") if load.distributed else load_label(load, load.force or 0)
    return f"{sign} {size}"


def wall_actions(sketch: Sketch, wall: Wall) -> None:
    length, height, px = wall.box.right, wall.box.top, sketch.px
    sketch.ground((-12 * px, 0), (length + 12 * px, 0), _DOWN)
    sketch.shape(Box(0, length, height, height + 5 * px).corners, pen.GREY, "none")
    on_top: dict[float, list[str]] = defaultdict(list)
    beside: dict[float, list[str]] = defaultdict(list)
    for load, (line, *_) in zip(wall.loads, wall.load_lines(), strict=True):
        if line.start == line.end:
            on_top[line.start[0]].append(load_label(load, load.force or 0))
        else:
            beside[line.middle[1]].append(_wall_load(sketch, wall, load, line))
    for x, labels in on_top.items():
        sketch.force((x, height + 5 * px), _DOWN, labels)
    for y, labels in beside.items():
        for row, label in enumerate(labels):
            sketch.text((length + 42 * px, y + 13 * (len(labels) // 2 - row) * px), label, "start", pen.LOAD)


def _outwards(region: Region, start: Point, end: Point) -> Point:
    side = polygons.nearest_side(region.outline, ((start[0] + end[0]) / 2, (start[1] + end[1]) / 2))
    return across(direction_of(side.last, side.first))


def _along_an_edge(sketch: Sketch, ends: tuple[Point, Point], direction: Point, outwards: Point) -> Point:
    """Draws a distributed load outside the concrete, and gives the middle of the edge."""
    presses = direction[0] * outwards[0] + direction[1] * outwards[1] < -0.1
    start, end = (
        each if presses else moved(moved(each, outwards, 3 * sketch.px), direction, 14 * sketch.px) for each in ends
    )
    sketch.spread(start, end, direction)
    return (ends[0][0] + ends[1][0]) / 2, (ends[0][1] + ends[1][1]) / 2


def _on_a_cut(load: RegionLoad) -> str:
    if load.moment is not None:
        return f"{'↺' if load.moment > 0 else '↻'} {load_label(load, abs(load.moment), 'kNm')}"
    sign = "→↗↑↖←↙↓↘"[round(math.atan2(*load.unit_vector[::-1]) / (math.pi / 4)) % 8]
    size = load_label(load, load.distributed, "kN/m") if load.distributed else load_label(load, load.force or 0)
    return f"{sign} {size}"


def region_actions(sketch: Sketch, region: Region) -> None:
    for support in region.supports:
        start, end = region.contact(support)
        outwards = _outwards(region, start, end)
        if support.type == "fixed":
            sketch.ground(start, end, outwards)
            continue
        foot = sketch.plate(start, end, outwards)
        if support.type == "roller":
            axis = int(support.holds[1])
            sign = math.copysign(1, outwards[axis]) if abs(outwards[axis]) > 1e-6 else -1.0
            outwards = (0.0, sign) if axis else (sign, 0.0)
        sketch.support(foot, outwards, slides=support.type == "roller")
        _stiffness(sketch, moved(foot, outwards, 34 * sketch.px), "middle", (support.stiffness, 1e3, "kN/mm"))
    for edge in region.rigid_edges:
        sketch.line(edge, pen.INK, 1.8, "6 2")
    loads: dict[tuple[Point, Point, Point], list[str]] = defaultdict(list)
    on_cuts: dict[tuple[Point, Point], list[str]] = defaultdict(list)
    for load in region.loads:
        start, end = region.contact(load)
        outwards = _outwards(region, start, end)
        middle = (start[0] + end[0]) / 2, (start[1] + end[1]) / 2
        if tuple(sorted((start, end))) in region.rigid_edges:
            on_cuts[middle, outwards].append(_on_a_cut(load))
            continue
        if load.edge is None:
            at = sketch.plate(start, end, outwards)
        else:
            at = _along_an_edge(sketch, (start, end), load.unit_vector, outwards)
        label = load_label(load, load.distributed, "kN/m") if load.distributed else load_label(load, load.force or 0)
        loads[at, load.unit_vector, outwards].append(label)
    for (middle, outwards), labels in on_cuts.items():
        x, y = moved(middle, outwards, (8 + abs(outwards[1]) * 7 * len(labels)) * sketch.px)
        anchor = "middle" if abs(outwards[0]) < 0.5 else "start" if outwards[0] > 0 else "end"
        for row, label in enumerate(labels):
            sketch.text((x, y + 13 * ((len(labels) - 1) / 2 - row) * sketch.px), label, anchor, pen.LOAD)
    for (at, direction, outwards), labels in loads.items():
        if direction[0] * outwards[0] + direction[1] * outwards[1] < -0.1:
            sketch.force(at, direction, labels)
            continue
        tip = moved(moved(at, outwards, 6 * sketch.px), direction, 36 * sketch.px)  # It pulls, or drags along the face.
        sketch.arrow(tip, direction)
        anchor = "end" if direction[0] + outwards[0] < -0.5 else "start"
        for row, label in enumerate(labels):
            x, y = moved(tip, (-1 if anchor == "end" else 1, 0), 6 * sketch.px)
            sketch.text((x, y + (4 + 13 * row) * sketch.px), label, anchor, pen.LOAD)
