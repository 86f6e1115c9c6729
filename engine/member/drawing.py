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
FARTHEST = 1e7
"""In mm, from the origin."""

_LINES = {"LINE", "LWPOLYLINE", "POLYLINE", "ARC", "CIRCLE"}
_ANNOTATIONS = {"TEXT", "MTEXT", "DIMENSION", "LEADER", "MULTILEADER", "HATCH", "POINT"}


def _stop(key: str, problem: str, mend: str) -> NoReturn:
    raise InputError([Fault(key, problem, mend)])


def _typed(point: Point) -> list[str]:
    return [f"{value!r} mm" for value in point]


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
            for entity in ezdxf.filemanagement.readfile(path).modelspace():
                if entity.dxftype() not in _ANNOTATIONS:
                    self.layers[entity.dxf.layer.upper()].append(entity)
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
        if len({min(piece, piece[::-1]) for piece in pieces}) < len(pieces):
            _stop(key, "has a line that is drawn twice", "Delete the copy.")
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
    holes, circles = _openings(sheet, drawing.openings) if drawing.openings else ([], [])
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
