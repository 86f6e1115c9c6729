"""Turns the layers of a DXF drawing into the plain coordinates of a region."""

import logging
import math
from collections import defaultdict
from pathlib import Path
from typing import Any, NoReturn

from rcverify.engine.errors import Fault, InputError
from rcverify.engine.member import polygons
from rcverify.engine.member.fields import Point, Polyline, shown
from rcverify.engine.member.keys import choose_from
from rcverify.engine.member.plane import Drawing
from rcverify.standards.units import UnitError, parse_value

MOST_BYTES = 20_000_000
MOST_LINES = 2000
"""On one layer."""
SAG = 1.0
"""In mm: how far the chords that stand for a curve may lie from it."""
SAME = 0.01
"""In mm: lines that lie closer are one on top of the other."""
FARTHEST = 1e7
"""In mm, from the origin."""

OPENINGS = "OPENINGS"
"""The layer that is read as openings unless another is named, since a forgotten opening would be solid concrete."""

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


def _lies_on_others(pieces: list[Polyline]) -> Polyline | None:
    """A piece that others cover from end to end, which would count its steel twice. A lap overlaps only in part."""
    from shapely import LineString, STRtree, buffer, union_all

    lines = [LineString(piece) for piece in pieces]
    bands = buffer(lines, SAME, cap_style="square")
    tree = STRtree(bands)
    for index, line in enumerate(lines):
        # One point of the line settles it for nearly all, and spares the union.
        if line.length > 2 * SAME and len(tree.query(line.interpolate(0.382 * line.length), "intersects")) > 1:
            near = [other for other in tree.query(line, "intersects") if other != index]
            if union_all(bands[near]).covers(line):
                return pieces[index]
    return None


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
        try:
            document = ezdxf.filemanagement.readfile(path)
            inside = _layers_in_blocks(document)
            for entity in document.modelspace():
                if entity.dxftype() not in _ANNOTATIONS:
                    within = inside.get(entity.dxf.name.upper(), ()) if entity.dxftype() == "INSERT" else ()
                    for layer in {entity.dxf.layer.upper(), *within}:
                        self.layers[layer].append(entity)
        except Exception:  # A damaged file fails in ezdxf with errors of every type.
            _stop("geometry.dxf.file", "is not a DXF drawing, or is damaged", "Save it again as DXF, not as DWG.")

    def entities(self, layer: str, key: str) -> list[Any]:
        entities = self.layers.get(layer.upper(), [])
        if not entities:
            mend = choose_from(layer, sorted(self.layers)[:30]) if self.layers else "Draw in the model space."
            _stop(key, f"nothing is drawn on layer {shown(layer)}", mend)
        if len(entities) > MOST_LINES:
            _stop(key, f"layer {shown(layer)} has more than {MOST_LINES} lines", "Simplify the drawing.")
        if others := {entity.dxftype() for entity in entities} - _LINES:
            _stop(key, f"layer {shown(layer)} holds {shown(min(others))}", "Explode it into polylines, lines and arcs.")
        return entities

    def point(self, vertex: Any) -> Point:
        """Rounded, so that ends which were snapped together are equal."""
        return round(vertex.x * self.scale, 3) + 0.0, round(vertex.y * self.scale, 3) + 0.0

    def _traced(self, entity: Any, key: str) -> Polyline:
        from ezdxf.path import make_path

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
        if copy := _lies_on_others(pieces):
            _stop(key, f"has a line that is drawn twice, from ({copy[0][0]:g}, {copy[0][1]:g}) mm", "Delete the copy.")
        joined = get_parts(line_merge(MultiLineString(pieces)))
        return sorted(min(line, line[::-1]) for line in (tuple(part.coords) for part in joined))

    def loops(self, entities: list[Any], key: str) -> list[Polyline]:
        lines = self.lines(entities, key)
        for line in lines:
            if line[0] != line[-1]:
                gap = f"{math.dist(line[0], line[-1]):g} mm"
                _stop(key, f"has a line that is open by {gap} at ({line[0][0]:g}, {line[0][1]:g}) mm", "Close it.")
        return [polygons.anticlockwise(line) for line in lines]


def trace_drawing(path: Path, drawing: Drawing, mapping: dict[str, Any]) -> None:
    """Replace `geometry.dxf`, and each entry of `bars` that names a layer. On a fault the mapping is left as it was."""
    sheet = _Sheet(path, drawing.units)
    key = "geometry.dxf.outline"
    outlines = sheet.loops(sheet.entities(drawing.outline, key), key)
    if len(outlines) != 1:
        _stop(key, f"has {len(outlines)} closed lines", "Keep one, and move openings to a layer of their own.")
    layer = drawing.openings or (OPENINGS if OPENINGS in sheet.layers else None)
    holes, circles = _openings(sheet, layer) if layer else ([], [])
    if isinstance(mapping.get("bars"), list):
        mapping["bars"] = [bar for index, entry in enumerate(mapping["bars"]) for bar in _bars(sheet, index, entry)]
    geometry = mapping["geometry"]
    del geometry["dxf"]
    geometry["outline"] = [_typed(point) for point in outlines[0]]
    for table, name, drawn in ((geometry, "holes", holes), (mapping, "openings", circles)):
        if isinstance(table.setdefault(name, []), list):
            table[name] += drawn


def _openings(sheet: _Sheet, layer: str) -> tuple[list[Any], list[Any]]:
    key = "geometry.dxf.openings"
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


def _bars(sheet: _Sheet, index: int, entry: Any) -> list[Any]:
    if not isinstance(entry, dict) or not isinstance(entry.get("layer"), str) or entry.keys() & {"points", "x", "y"}:
        return [entry]
    key = f"bars.{index}.layer"
    lines = sheet.lines(sheet.entities(entry["layer"], key), key)
    if not lines:
        _stop(key, "has only lines of no length", "Draw the bars on it.")
    rest = {name: value for name, value in entry.items() if name != "layer"}
    return [rest | {"points": [_typed(point) for point in line]} for line in lines]
