"""Each kind of member as a plane-stress problem."""

import math
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

from rcverify.engine.member import AnalysedMember, Beam, Panel, Region, Wall
from rcverify.engine.member.openings import CircularOpening
from rcverify.engine.member.plane import PlaneMember
from rcverify.engine.results.analysis import Point
from rcverify.engine.solvers.membrane.problem import Bar, LineLoad, Problem, Support, Web
from rcverify.engine.solvers.meshing.mesh import grid_cell_count
from rcverify.engine.solvers.meshing.shape import Circle, Shape, Zone, rectangle

X, Y = (1.0, 0.0), (0.0, 1.0)
CELLS_ACROSS = {"beam": 8, "wall": 12, "region": 16}
"""Over the smaller dimension of the member."""
MOST_DEFAULT_CELLS = 3000
PANEL_SIZE = 100.0
"""A panel is one cell, as wide as a usual spacing of cracks."""


def _element_size(member: PlaneMember, kind: str) -> float:
    if member.analysis.element_size:
        return member.analysis.element_size
    box = member.box
    width, height = box.right - box.left, box.top - box.bottom
    size = min(width, height) / CELLS_ACROSS[kind]
    for hole in member.holes:  # The chords beside an opening bend, which takes several cells through their depth.
        xs, ys = zip(*hole, strict=True)
        chords = min(xs) - box.left, box.right - max(xs), min(ys) - box.bottom, box.top - max(ys)
        size = min(size, max(min(chords) / 4, min(width, height) / CELLS_ACROSS[kind] / 2))
    return max(size, min(math.sqrt(width * height / MOST_DEFAULT_CELLS), min(width, height) / 6))


def _shape(member: PlaneMember, kind: str, contacts: Iterable[tuple[Point, Point]]) -> Shape:
    circles = [opening for opening in member.openings if isinstance(opening, CircularOpening)]
    rounds = {circle.polygon for circle in circles}
    size = _element_size(member, kind)
    return Shape(
        member.outline,
        member.web_thickness,
        size,
        tuple(Zone(outline, thickness) for outline, thickness in member.zones),
        tuple(hole for hole in member.holes if hole not in rounds),
        tuple(Circle(circle.x, circle.y, circle.diameter / 2) for circle in circles),
        tuple(sorted({end for contact in contacts for end in contact})),
    )


def _bars(member: PlaneMember) -> tuple[Bar, ...]:
    paths = member.bar_paths()
    return tuple(Bar(f"bars.{index}", paths[index], bar.total_area) for index, bar in enumerate(member.bars))


def _webs(member: PlaneMember | Panel) -> tuple[Web, ...]:
    webs = []
    for index, web in enumerate(member.web):
        left, right, bottom, top = (0.0, PANEL_SIZE) * 2 if isinstance(member, Panel) else member.web_box(web)
        area = web.ratio_in(member.web_thickness) * member.web_thickness
        webs.append(Web(f"web.{index}", int(web.direction == "vertical"), area, (left, bottom, right, top)))
    return tuple(webs)


def _scaled(direction: Point, size: float) -> Point:
    return direction[0] * size, direction[1] * size


def _beam(beam: Beam) -> Problem:
    height = beam.geometry.section.height
    halves = [beam.plate_length(support.plate) / 2 for support in beam.supports]
    seats = [((s.x - half, 0.0), (s.x + half, 0.0)) for s, half in zip(beam.supports, halves, strict=True)]
    spans = [((start, height), (end, height)) for start, end in map(beam.load_span, beam.loads)]
    plates = seats + [span for span, load in zip(spans, beam.loads, strict=True) if load.x is not None]
    tendons = zip(beam.tendons, beam.tendon_paths(), strict=True)
    return Problem(
        _shape(beam, "beam", plates),
        _bars(beam) + tuple(Bar(f"tendons.{i}", path, t.area, t.prestress) for i, (t, path) in enumerate(tendons)),
        _webs(beam),
        (*(Support(*seat, Y) for seat in seats), Support(*seats[0], X)),
        tuple((LineLoad(*span, (0.0, -total)),) for span, total in zip(spans, beam.load_totals(), strict=True)),
        tuple(plates),
        assumptions=("Supports take no horizontal thrust, and plates are free to rotate.",),
    )


def _wall(wall: Wall) -> Problem:
    length, height = wall.geometry.length, wall.geometry.height
    loads = []
    for load in wall.loads:
        x, y = wall.load_point(load)
        half = max(min(x, length - x), 1e-3 * length)
        start, end = (x - half, x + half) if load.direction == "vertical" else (0.0, length)
        loads.append((LineLoad((max(start, 0.0), y), (min(end, length), y), _scaled(load.unit_vector, load.force)),))
    shape = _shape(wall, "wall", ((load.start, load.start) for (load,) in loads if load.start[0] == 0.0))
    top = height + max(shape.element_size, length / 10)
    widest = max([shape.thickness, *(zone.thickness for zone in shape.zones)])
    loading_beam = Zone(rectangle(0.0, height, length, top), widest, is_stiff=True)
    supports = [Support((0.0, 0.0), (length, 0.0), direction, "all") for direction in (X, Y)]
    if wall.geometry.top == "restrained":
        supports.append(Support((0.0, top), (length, top), Y, "rotation"))
    return Problem(
        replace(shape, outline=rectangle(0.0, 0.0, length, top), zones=(*shape.zones, loading_beam)),
        _bars(wall),
        _webs(wall),
        tuple(supports),
        tuple(loads),
        assumptions=(
            "The base is fixed and a stiff beam spreads the loads on the top.",
            "The wall does not buckle out of its plane or slide on a construction joint.",
        ),
    )


def _panel(panel: Panel) -> Problem:
    corners = a, b, c, d = rectangle(0.0, 0.0, PANEL_SIZE, PANEL_SIZE)
    face = PANEL_SIZE * panel.geometry.thickness
    loads = tuple(
        (
            LineLoad(b, c, _scaled((load.normal_x, load.shear), face)),
            LineLoad(d, a, _scaled((load.normal_x, load.shear), -face)),
            LineLoad(c, d, _scaled((load.shear, load.normal_y), face)),
            LineLoad(a, b, _scaled((load.shear, load.normal_y), -face)),
        )
        for load in panel.loads
    )
    return Problem(
        Shape(corners, panel.geometry.thickness, PANEL_SIZE),
        (),
        _webs(panel),
        (Support(a, a, X, "all"), Support(a, a, Y, "all"), Support(b, b, Y, "all")),
        loads,
        assumptions=("The stresses are uniform over the panel.",),
    )


def _region(region: Region) -> Problem:
    supports = tuple(
        Support(*region.contact(support), direction, "all" if support.type == "fixed" else "mean")
        for support in region.supports
        for direction, is_held in zip((X, Y), support.holds, strict=True)
        if is_held
    )
    loads = tuple((LineLoad(*region.contact(load), _scaled(load.unit_vector, load.force)),) for load in region.loads)
    plates = [(s.start, s.end) for s in supports if s.holds == "mean"] + [(load.start, load.end) for (load,) in loads]
    return Problem(
        _shape(region, "region", plates + [(support.start, support.end) for support in supports]),
        _bars(region),
        _webs(region),
        supports,
        loads,
        tuple(plates),
        assumptions=("Supports are rigid in the directions that they hold, and plates are free to rotate.",),
    )


_KINDS: dict[str, Callable[[Any], Problem]] = {"beam": _beam, "wall": _wall, "panel": _panel, "region": _region}


def problem_of(member: AnalysedMember) -> Problem:
    return _KINDS[member.kind](member)


def element_count(member: AnalysedMember) -> int:
    """About how many elements the whole member gets, without meshing it."""
    return grid_cell_count(problem_of(member).shape)
