"""Turns the layers of a DXF drawing into the plain coordinates of a region."""

import logging
import math
from collections import Counter, defaultdict
from pathlib import Path
from typing import Any, NoReturn

from rcverify.engine.errors import Fault, InputError
from rcverify.engine.member import polygons
from rcverify.engine.member.fields import Point, Polyline, shown
from rcverify.engine.member.keys import choose_from
from rcverify.engine.member.plane import MOST_DRAWING_NOTES, Drawing
from rcverify.engine.member.reading.overlaps import overlaps
from rcverify.standards.units import UnitError, parse_value

MOST_BYTES = 20_000_000
MOST_LINES = 2000
"""On one layer."""
SAG = 1.0
"""In mm: how far the chords that stand for a curve may lie from it."""
MOST_POINTS = 20_000
"""On one layer, with its curves as chords."""
SAME = 0.01
"""In mm: lines that lie closer are one on top of the other."""
COPY_SHARE = 0.8
"""A line with more of its length beside others adds too little to be one part of a lap."""
LONGEST_LAP = 100
"""In diameters."""
_SHORTEST_LAP = 10
"""In diameters. A shorter overlap is that of bars which cross at a flat angle."""
USUAL_DIAMETER = 16.0
"""In mm: stands for that of bars which are given by their area."""
LEAST_SPACING = 10.0
"""In mm: lines that lie closer are not two layers of bars, however thin."""
FARTHEST = 1e7
"""In mm, from the origin."""

OPENINGS = "OPENINGS"
"""The layer that is read as openings unless another is named, since a forgotten opening would be solid concrete."""

_FRAME_VERTEX = 16
_HEADER_UNITS = {1: "in", 2: "ft", 4: "mm", 5: "cm", 6: "m", 7: "km", 10: "yd", 13: "um", 14: "dm"}
_LINES = {"LINE", "LWPOLYLINE", "POLYLINE", "ARC", "CIRCLE"}
_ANNOTATIONS = {"TEXT", "MTEXT", "DIMENSION", "LEADER", "MULTILEADER", "HATCH", "POINT"}


def _stop(key: str, problem: str, mend: str) -> NoReturn:
    raise InputError([Fault(key, problem, mend)])


def _typed(point: Point) -> list[str]:
    return [f"{value!r} mm" for value in point]


def _layers_in_blocks(document: Any) -> dict[str, set[str]]:
    """For each block, the layers that it draws on, through other blocks too. They need not be the one it stands on."""
    users: dict[str, list[str]] = defaultdict(list)
    pending = []
    for block in document.blocks:
        for entity in block:
            if entity.dxftype() == "INSERT":
                users[entity.dxf.name.upper()].append(block.name.upper())
            # What a block draws on layer 0 appears on the layer where the block stands.
            if entity.dxftype() not in _ANNOTATIONS and entity.dxf.layer != "0":
                pending.append((block.name.upper(), entity.dxf.layer.upper()))
    layers: dict[str, set[str]] = defaultdict(set)
    while pending:
        name, layer = pending.pop()
        if layer not in layers[name]:
            layers[name].add(layer)
            pending += [(user, layer) for user in users[name]]
    return layers


def _place(point: Point) -> str:
    return f"({point[0]:g}, {point[1]:g}) mm"


def _drop_frame(entity: Any, key: str) -> None:
    """A smoothed polyline keeps the frame that it was made from among its vertices, and CAD does not show that."""
    drawn = [vertex for vertex in entity.vertices if not vertex.dxf.flags & _FRAME_VERTEX]
    if len(drawn) < min(2, len(entity.vertices)):
        _stop(key, "has a smoothed polyline that holds only its frame", "Draw it again as a plain polyline.")
    entity.vertices[:] = drawn


class _Sheet:
    """The model space of a drawing, by layer, in mm."""

    def __init__(self, path: Path, units: str) -> None:
        try:
            import ezdxf
        except ImportError:
            _stop("geometry.dxf", "reading a drawing needs ezdxf", 'Install it: pip install "rcverify[cad]".')
        try:
            self.scale = parse_value(f"1 {units}", "mm")
        except UnitError:
            _stop(
                "geometry.dxf.units", f"{shown(units)} is not a unit of length", 'Give one such as "mm", "m" or "in".'
            )
        if path.stat().st_size > MOST_BYTES:
            _stop(
                "geometry.dxf.file", f"is larger than {MOST_BYTES / 1e6:g} MB", "Save only the layers that are needed."
            )
        logging.getLogger("ezdxf").setLevel(logging.ERROR)
        self.layers: dict[str, list[Any]] = defaultdict(list)
        self.invisible: Counter[str] = Counter()
        self.notes: list[str] = []
        try:
            document = ezdxf.filemanagement.readfile(path)
            inside = _layers_in_blocks(document)
            self.hidden = {each.dxf.name.upper() for each in document.layers if each.is_off() or each.is_frozen()}
            # A drawing without a header is given ezdxf's own, which says nothing about it.
            has_units = b"$INSUNITS" in path.read_bytes()
            header_units = _HEADER_UNITS.get(document.header.get("$INSUNITS")) if has_units else None
            for entity in document.modelspace():
                if entity.dxftype() not in _ANNOTATIONS and not entity.dxf.paperspace:
                    within = inside.get(entity.dxf.name.upper(), ()) if entity.dxftype() == "INSERT" else ()
                    for layer in {entity.dxf.layer.upper(), *within}:
                        if entity.dxf.invisible:
                            self.invisible[layer] += 1
                        else:
                            self.layers[layer].append(entity)
        except Exception:  # A damaged file fails in ezdxf with errors of every type.
            _stop("geometry.dxf.file", "is not a DXF drawing, or is damaged", "Save it again as DXF, not as DWG.")
        if header_units and not math.isclose(parse_value(f"1 {header_units}", "mm"), self.scale):
            self.notes.append(
                f"The drawing's header gives its unit as {header_units}, but it was read in {units}, "
                "as geometry.dxf.units says. Check the member's size."
            )

    def entities(self, layer: str, key: str) -> list[Any]:
        entities = self.layers.get(layer.upper(), [])
        invisible = self.invisible[layer.upper()]
        if invisible and not entities:
            _stop(key, f"all that is drawn on layer {shown(layer)} is invisible", "Make it visible.")
        if not entities:
            mend = choose_from(layer, sorted(self.layers)[:30]) if self.layers else "Draw in the model space."
            _stop(key, f"nothing is drawn on layer {shown(layer)}", mend)
        if len(entities) > MOST_LINES:
            _stop(key, f"layer {shown(layer)} has more than {MOST_LINES} lines", "Simplify the drawing.")
        if others := {entity.dxftype() for entity in entities} - _LINES:
            _stop(key, f"layer {shown(layer)} holds {shown(min(others))}", "Explode it into polylines, lines and arcs.")
        if invisible:
            self.notes.append(f"On layer {shown(layer)} of the drawing, {invisible} invisible line(s) were left out.")
        if layer.upper() in self.hidden:
            self.notes.append(f"Layer {shown(layer)} of the drawing was read, although it is frozen or switched off.")
        return entities

    def point(self, vertex: Any) -> Point:
        """Rounded, so that ends which were snapped together are equal."""
        return round(vertex.x * self.scale, 3) + 0.0, round(vertex.y * self.scale, 3) + 0.0

    def _traced(self, entity: Any, key: str) -> Polyline:
        from ezdxf.path import make_path

        if entity.dxftype() == "POLYLINE":
            _drop_frame(entity, key)
        try:
            path = make_path(entity)
            reach = [abs(value) * self.scale for vertex in path.control_vertices() for value in vertex.xyz]
        except (ArithmeticError, TypeError, ValueError):
            _stop(key, f"has a {entity.dxftype()} that is not a plain line", "Draw it again as a 2D polyline.")
        if not all(value <= FARTHEST for value in reach):
            _stop(key, "has a line over 10 km from the origin", "Check `units`, or move the drawing to the origin.")
        points = [self.point(vertex) for vertex in path.flattening(SAG / self.scale, segments=2)]
        return tuple(point for index, point in enumerate(points) if not index or point != points[index - 1])

    def lines(self, entities: list[Any], key: str) -> list[Polyline]:
        """Pieces that meet end to end are joined."""
        from shapely import MultiLineString, get_parts, line_merge

        pieces = [piece for entity in entities if len(piece := self._traced(entity, key)) > 1]
        if sum(map(len, pieces)) > MOST_POINTS:
            _stop(key, f"has more than {MOST_POINTS} points", "Simplify the drawing.")
        joined = get_parts(line_merge(MultiLineString(pieces)))
        return sorted(min(line, line[::-1]) for line in (tuple(part.coords) for part in joined))

    def loops(self, entities: list[Any], key: str) -> list[Polyline]:
        lines = self.lines(entities, key)
        for overlap in overlaps(lines, SAME):
            if overlap.share > COPY_SHARE:
                _stop(key, f"has a line that is drawn twice, from {_place(overlap.start)}", "Delete the copy.")
        for line in lines:
            if line[0] != line[-1]:
                gap = f"{math.dist(line[0], line[-1]):g} mm"
                _stop(key, f"has a line that is open by {gap} at {_place(line[0])}", "Close it.")
        return [polygons.anticlockwise(line) for line in lines]


def trace_drawing(path: Path, drawing: Drawing, mapping: dict[str, Any]) -> None:
    """Replace `geometry.dxf`, and each entry of `bars` that names a layer. On a fault the mapping is left as it was."""
    sheet = _Sheet(path, drawing.units)
    key = "geometry.dxf.outline"
    outlines = sheet.loops(sheet.entities(drawing.outline, key), key)
    if len(outlines) != 1:
        _stop(key, f"has {len(outlines)} closed lines", "Keep one, and move openings to a layer of their own.")
    layer = drawing.openings or (OPENINGS if OPENINGS in {*sheet.layers, *sheet.invisible} else None)
    holes, circles = _openings(sheet, layer) if layer else ([], [])
    if isinstance(mapping.get("bars"), list):
        mapping["bars"] = [bar for index, entry in enumerate(mapping["bars"]) for bar in _bars(sheet, index, entry)]
    geometry = mapping["geometry"]
    del geometry["dxf"]
    geometry["outline"] = [_typed(point) for point in outlines[0]]
    notes = list(dict.fromkeys(sheet.notes))[:MOST_DRAWING_NOTES]
    additions = (geometry, "holes", holes), (mapping, "openings", circles), (geometry, "drawing_notes", notes)
    for table, name, drawn in additions:
        if isinstance(table.setdefault(name, []), list):
            table[name] += drawn
    if not geometry["drawing_notes"]:
        del geometry["drawing_notes"]


def _openings(sheet: _Sheet, layer: str) -> tuple[list[Any], list[Any]]:
    key = "geometry.dxf.openings"
    if sheet.invisible[layer.upper()]:  # Leaving it out would not be on the safe side, as it is for a bar.
        _stop(key, f"layer {shown(layer)} has an invisible line", "Make it visible if it is an opening, or delete it.")
    entities = sheet.entities(layer, key)
    loops = sheet.loops([entity for entity in entities if entity.dxftype() != "CIRCLE"], key)
    circles = []
    for entity in entities:
        if entity.dxftype() == "CIRCLE":
            sheet.lines([entity], key)  # Refuses one that is degenerate or far away.
            x, y = _typed(sheet.point(entity.ocs().to_wcs(entity.dxf.center)))
            diameter = round(2 * entity.dxf.radius * sheet.scale, 3)
            circles.append({"shape": "circle", "x": x, "y": y, "diameter": f"{diameter!r} mm"})
    return [[_typed(point) for point in loop] for loop in loops], circles


def _diameter(entry: dict[str, Any]) -> float:
    try:
        return parse_value(entry.get("diameter"), "mm")
    except UnitError:  # If there is one, it is reported with the faults of all other keys.
        return USUAL_DIAMETER


def _laps(lines: list[Polyline], diameter: float, layer: str, key: str) -> list[str]:
    """A note on the lines that run within a diameter of each other, as no two layers of bars do. Refuses copies."""
    reach = max(diameter, LEAST_SPACING) + SAME
    laps = []
    for overlap in overlaps(lines, reach):
        if overlap.share > COPY_SHARE or overlap.longest > LONGEST_LAP * diameter or overlap.retraced > reach:
            problem = f"has a line that is drawn twice, or nearly so, over {overlap.longest:.0f} mm"
            mend = "Delete the copy. Draw each bar by its centre line, and bars that touch on layers of their own."
            _stop(key, f"{problem} from {_place(overlap.start)}", mend)
        laps.append(overlap)
    longest = max(laps, key=lambda lap: lap.longest, default=None)
    if longest is None or longest.longest < _SHORTEST_LAP * diameter:
        return []
    return [
        f"Lines on layer {shown(layer)} of the drawing overlap, by up to {longest.longest:.0f} mm from "
        f"{_place(longest.start)}. They were read as lapped bars, so both count there."
    ]


def _bars(sheet: _Sheet, index: int, entry: Any) -> list[Any]:
    if not isinstance(entry, dict) or not isinstance(entry.get("layer"), str) or entry.keys() & {"points", "x", "y"}:
        return [entry]
    key = f"bars.{index}.layer"
    lines = sheet.lines(sheet.entities(entry["layer"], key), key)
    if not lines:
        _stop(key, "has only lines of no length", "Draw the bars on it.")
    sheet.notes += _laps(lines, _diameter(entry), entry["layer"], key)
    rest = {name: value for name, value in entry.items() if name != "layer"}
    return [rest | {"points": [_typed(point) for point in line]} for line in lines]
