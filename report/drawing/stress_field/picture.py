"""The picture of a stress field: struts, ties and nodes on the member's outline, at the design load."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import groupby, pairwise

import numpy as np
import shapely
from scipy.spatial import KDTree

from rcverify.engine.member import Beam
from rcverify.engine.results.analysis import BarStress, PlaneField
from rcverify.engine.results.cases import Case
from rcverify.engine.results.stress_field import Part, StressField
from rcverify.report.drawing import sketch as pen
from rcverify.report.drawing.plane import Plane, concrete_of
from rcverify.report.drawing.sketch import Point, Sketch, sheet
from rcverify.report.drawing.stress_field.callouts import Annotated, Label
from rcverify.report.drawing.stress_field.design_state import Tie, tie_of, with_design_loads
from rcverify.report.drawing.stress_field.key import (
    NODE,
    OVERUSED,
    PULLED_WEB,
    STRUT,
    TIE,
    WEB_LABEL,
    WIDEST_STRUT,
    WIDEST_TIE,
    YIELDING_WEB,
    colour_of_use,
    key_of,
)
from rcverify.report.drawing.stress_field.trajectories import Station, Trajectories, centres_of
from rcverify.report.routes import part_use

Actions = Callable[[Sketch, Plane], None]
_SHEET, _WIDTH, _HEIGHT, _LEAST_DEPTH, _MOST_ROWS = 706, 620, 560, 85, 4
"""In pixels. A beam that would be shallower is drawn in several rows."""
_WEB_SPACING, _PULLED, _YIELDING = 11.0, 0.5, 0.97
_MOST_TIES, _MOST_WEBS, _MOST_STRUTS, _LEAST_TIE = 14, 4, 2, 0.03
"""That get a label, and the share of the largest force below which a tie gets none."""


def _place(part: Part) -> Point:
    return part.x.value, part.y.value


def _force_text(force: float, unit: str = "kN") -> str:
    return f"{force:.{int(force < 10)}f} {unit}"


def _stretch_of(member: Plane, left: float, right: float) -> Plane:
    """With the supports and loads of that stretch."""
    if not isinstance(member, Beam):
        return member
    loads = []
    for load in member.loads:
        start, end = member.load_span(load)
        if load.x is None and max(start, left) < min(end, right):
            loads.append(load.model_copy(update={"start": max(start, left), "end": min(end, right)}))
        elif load.x is not None and left < load.x <= right:
            loads.append(load)
    supports = tuple(support for support in member.supports if left <= support.x <= right)
    return member.model_copy(update={"loads": tuple(loads), "supports": supports})


def _runs(places: Sequence[Point], is_kept: Sequence[bool]) -> Iterator[list[Point]]:
    for kept, group in groupby(zip(places, is_kept, strict=True), key=lambda pair: pair[1]):
        if kept:
            yield [place for place, _ in group]


class _Picture:
    def __init__(self, member: Plane, found: StressField, field: PlaneField, bars: Sequence[BarStress]) -> None:
        self.member, self.found, self.field, box = member, found, field, member.box
        rows = math.ceil(_LEAST_DEPTH * box.width / (_WIDTH * box.height)) if isinstance(member, Beam) else 1
        # The last row is shorter, so that no cut falls at midspan or on a support between equal spans.
        length = box.width / max(1, (rows := min(rows, _MOST_ROWS)) - 0.25)
        self.cuts = [*(box.left + row * length for row in range(rows)), box.right]
        width = _WIDTH if isinstance(member, Beam) else 0.85 * _WIDTH  # The others have loads at their sides.
        self.px = max(length / width, box.height / _HEIGHT)
        self.concrete = concrete_of(member)
        self.trajectories = Trajectories(field, self.concrete, self.px)
        self.struts = self.trajectories.lines()
        ties = (tie_of(member, bar, found.scale) for bar in bars if len(bar.points) > 1)
        self.ties = sorted(ties, key=lambda tie: -round(tie.forces.max(), 6))
        self.largest = max([1e-9, *(float(tie.forces.max()) for tie in self.ties)])
        self.pulled, self.yielding = (list(self._web_lines(least)) for least in (_PULLED, _YIELDING))

    def _web_lines(self, least: float) -> Iterator[list[Point]]:
        """Along the steel that is used so far, at an even spacing that is not its own."""
        box, cells, uses = self.member.box, KDTree(centres_of(self.field)), np.array(self.field.web_use)
        spans = (box.left, box.right), (box.bottom, box.top)
        for axis in (0, 1):
            along, (low, high) = np.arange(*spans[axis], self.px), spans[1 - axis]
            count = max(1, round((high - low) / (_WEB_SPACING * self.px)))
            for level in low + (np.arange(count) + 0.5) * (high - low) / count:
                places = np.column_stack([along, np.full_like(along, level)][:: 1 - 2 * axis])
                is_used = (uses[cells.query(places)[1], axis] >= least) & shapely.contains_xy(self.concrete, places)
                yield from ([run[0], run[-1]] for run in _runs(places.tolist(), is_used.tolist()))

    def _draw_struts(self, sketch: Annotated, is_near: Callable[[float], bool]) -> None:
        def style(pair: tuple[Station, Station]) -> tuple[float, str] | None:
            first, last = pair
            width = max(0.4, 0.4 * round(WIDEST_STRUT * (first.weight + last.weight) / 2 / 0.4))
            return (width, colour_of_use(self.found.scale * (first.use + last.use) / 2)) if is_near(first.x) else None

        strokes: dict[tuple[float, str], list[list[Point]]] = defaultdict(list)
        for line in self.struts:
            for look, group in groupby(pairwise(line), style):
                pairs = list(group)
                if look:
                    strokes[look].append([*(first[:2] for first, _ in pairs[::3]), pairs[-1][1][:2]])
        for (width, colour), lines in sorted(strokes.items()):
            sketch.path(lines, colour, width)
            sketch.inked(lines, 0.4 + 0.5 * width)

    def _draw_tie(self, sketch: Annotated, tie: Tie) -> None:
        """As wide as its force, over a hairline for the whole bar."""
        sketch.path([tie.points.tolist()], pen.GREY, 0.6)
        along = np.gradient(tie.points, axis=0)
        across = along[:, ::-1] * (-1, 1) / np.maximum(np.hypot(*along.T), 1e-9)[:, None]
        half = across * (tie.forces / self.largest * WIDEST_TIE * self.px / 2)[:, None]
        sides = (tie.points + half).tolist(), (tie.points - half).tolist()[::-1]
        sketch.path([[*sides[0], *sides[1]]], _colour_of(tie))
        sketch.inked(_runs(tie.points.tolist(), (tie.forces > _LEAST_TIE * self.largest).tolist()), 4)
        sketch.inked(sides, 1)

    def _labels(self) -> Iterator[Label]:
        found = self.found
        for tie in self.ties[:_MOST_TIES]:
            if (force := float(tie.forces.max())) >= max(_LEAST_TIE * self.largest, 0.05):
                level = np.flatnonzero(tie.forces >= 0.999 * force)
                x, y = tie.points[level[(len(level) - 1) // 2]].tolist()
                yield Label((x, y), f"{tie.key}: {_force_text(force)}", _colour_of(tie))
        for node in found.nodes:
            text = f"node: {part_use(node)}" + f" in {node.case}" * (node.case != found.case)
            yield Label(_place(node), text, OVERUSED if node.utilisation > 1 else NODE)
        for strut in sorted(found.struts, key=lambda part: -part.utilisation)[:_MOST_STRUTS]:
            yield Label(_place(strut), f"{strut.key}: {part_use(strut)}", OVERUSED if strut.utilisation > 1 else STRUT)
        for web in [tie for tie in found.ties if tie.key.startswith("web") and tie.case == found.case][:_MOST_WEBS]:
            if web.force and web.force.value >= 0.05:
                yield Label(_place(web), f"{web.key}: {_force_text(web.force.value, web.force.unit)}", WEB_LABEL)

    def row(self, left: float, right: float, actions: Actions) -> Sketch:
        box, px, band = self.member.box, self.px, _upright_band(self.member, left, right)
        start = left - (_SHEET * px - (self.cuts[1] - box.left)) / 2
        sketch = Annotated(px, (start, box.bottom - 100 * px, start + _SHEET * px, box.top + 100 * px))

        def is_here(place: Point) -> bool:
            return (left < place[0] or left == box.left) and (place[0] <= right or right == box.right)

        with sketch.clipped(_rings(self.concrete & band)):
            sketch.path((zone for zone, _ in self.member.zones), "#f1f2f4")
            sketch.path(self.pulled, *PULLED_WEB)
            self._draw_struts(sketch, lambda x: left - 5 * px <= x <= right + 5 * px)
            sketch.path(self.yielding, *YIELDING_WEB)
            sketch.inked(self.yielding, 0.7)
            for tie in self.ties:
                self._draw_tie(sketch, tie)
        edges = [list(edge.coords) for edge in shapely.get_parts(self.concrete.boundary & band)]
        sketch.path(edges, pen.INK, 1.1)
        sketch.inked(edges, 9)
        for x in (x for x in (left, right) if box.left < x < box.right):
            sketch.line([(x, box.bottom - 8 * px), (x, box.top + 8 * px)], pen.GREY, 0.8, "7 2 1.5 2")
        with sketch.reserving():
            actions(sketch, _stretch_of(self.member, left, right))
            for node in (node for node in self.found.nodes if is_here(_place(node))):
                sketch.circle(_place(node), 4.5, "#fff", NODE)
        sketch.call_out([label for label in self._labels() if is_here(label.at)])
        return sketch


def _colour_of(tie: Tie) -> str:
    return pen.TENDON if tie.key.startswith("tendons") else TIE


def _upright_band(member: Plane, left: float, right: float) -> shapely.Geometry:
    return shapely.box(left, member.box.bottom - 1, right, member.box.top + 1)


def _rings(area: shapely.Geometry) -> list[list[Point]]:
    polygons = (part for part in shapely.get_parts(area) if isinstance(part, shapely.Polygon))
    return [list(ring.coords) for polygon in polygons for ring in shapely.get_rings(polygon)]


def field_drawing(
    member: Plane, actions: Actions, case: Case, found: StressField, field: PlaneField, bars: Sequence[BarStress]
) -> str:
    """As SVG. `actions` draws a member's supports and loads."""
    picture = _Picture(with_design_loads(member, case), found, field, bars)
    rows = [[picture.row(left, right, actions)] for left, right in pairwise(picture.cuts)]
    key = key_of(
        stress=found.scale * picture.trajectories.highest,
        force=_force_text(picture.largest) if picture.largest >= 0.05 else "",
        has_web=bool(picture.pulled),
    )
    # As a chart, since an audit must not compare lines whose last digits depend on the processor.
    return sheet(*rows, [key]).replace("<svg", '<svg class="chart"', 1)
