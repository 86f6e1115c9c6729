"""Beams, walls and regions: members in plane stress, with a shape."""

import math
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Annotated, Literal

from pydantic import Field

from rcverify.engine.member import polygons
from rcverify.engine.member.base import MOST_ENTRIES, UNIT_WEIGHT, ConcreteMember
from rcverify.engine.member.fields import Place, Point, Polyline, Size, Table, Text
from rcverify.engine.member.load_lines import LoadLine, end_lines, region_lines, wall_lines
from rcverify.engine.member.loads import BeamLoad, BeamSupport, RegionLoad, RegionSupport, WallLoad
from rcverify.engine.member.materials import Steel
from rcverify.engine.member.openings import Box, Opening
from rcverify.engine.member.reinforcement import MOST_POINTS, Bar, BarGroup, RegionBar, Tendon, Web
from rcverify.engine.member.sections import BeamSection
from rcverify.engine.member.settings import AnalysisSettings
from rcverify.engine.results.notices import Notices, warning

DEFAULT_PLATE = 100.0
"""In mm, but no more than a quarter of the member's depth."""
MOST_DRAWING_NOTES = 50
_AT_THE_FACE = 1.0
"""In mm."""
Polygon = Annotated[tuple[Place, ...], Field(min_length=3, max_length=MOST_POINTS)]
Zone = tuple[Polyline, float]


class PlaneMember(ConcreteMember):
    bars: tuple[Bar, ...] = Field((), max_length=MOST_ENTRIES)
    openings: tuple[Opening, ...] = Field((), max_length=100)
    analysis: AnalysisSettings = Field(default_factory=AnalysisSettings.model_construct)

    if TYPE_CHECKING:

        @property
        def box(self) -> Box:
            """The smallest rectangle around the member."""

        @property
        def web_thickness(self) -> float:
            """The thickness outside `zones`, to which the ratios of distributed steel refer."""

        @property
        def zones(self) -> tuple[Zone, ...]:
            """Polygons of another thickness, which do not overlap."""

        def load_lines(self) -> tuple[tuple[LoadLine, ...], ...]:
            """For each entry of `loads`."""

    @property
    def outline(self) -> Polyline:
        """Anticlockwise."""
        return self.box.corners

    @property
    def holes(self) -> tuple[Polyline, ...]:
        return tuple(opening.polygon for opening in self.openings)

    @property
    def rigid_edges(self) -> tuple[tuple[Point, Point], ...]:
        """Where it is cut from a larger structure. They stay straight, and steel that reaches them is anchored."""
        return ()

    def thickness_at(self, x: float, y: float) -> float:
        """Of a point in the concrete."""
        return next(
            (thickness for zone, thickness in self.zones if polygons.contains(zone, (x, y))), self.web_thickness
        )

    def bar_paths(self) -> tuple[Polyline, ...]:
        return tuple(bar.path(self.box) for bar in self.bars)

    def web_box(self, web: Web) -> Box:
        """Where this distributed steel lies."""
        box = self.box
        return Box(*web.span(box.left, box.right), *(web.across or (box.bottom, box.top)))

    def plate_length(self, stated: float | None) -> float:
        return stated or min(DEFAULT_PLATE, min(self.box.width, self.box.height) / 4)

    def steel_entries(self) -> Mapping[str, Sequence[BarGroup | Web]]:
        return {"bars": self.bars, "web": self.web}

    def self_weight_total(self) -> float:
        if not self.analysis.self_weight:
            return 0.0
        volume = self.web_thickness * polygons.solid_area(self.outline, self.holes)
        for zone, thickness in self.zones:
            volume += (thickness - self.web_thickness) * polygons.solid_area(zone, self.holes)
        return UNIT_WEIGHT * volume

    def _plate_warnings(self, keys: Sequence[str]) -> Notices:
        wording = "No plate is given for {keys}: a length of {length:g} mm is assumed."
        return (warning("no-plate", wording, keys=", ".join(keys), length=self.plate_length(None)),) if keys else ()


class BeamGeometry(Table):
    """x runs from the left end, y up from the soffit."""

    length: Size = Field(description="From end to end, not the span")
    section: BeamSection


class Beam(PlaneMember):
    """A beam or deep beam."""

    kind: Literal["beam"]
    geometry: BeamGeometry
    tendons: tuple[Tendon, ...] = Field((), max_length=MOST_ENTRIES)
    supports: tuple[BeamSupport, ...] = Field((), max_length=50)
    loads: tuple[BeamLoad, ...] = Field((), max_length=MOST_ENTRIES)

    @property
    def box(self) -> Box:
        return Box(0.0, self.geometry.length, 0.0, self.geometry.section.height)

    @property
    def web_thickness(self) -> float:
        return self.geometry.section.width

    @property
    def zones(self) -> tuple[Zone, ...]:
        flanges = (layer for layer in self.geometry.section.layers if layer.width != self.web_thickness)
        return tuple((Box(0.0, self.geometry.length, bottom, top).corners, width) for bottom, top, width in flanges)

    def tendon_paths(self) -> tuple[Polyline, ...]:
        return tuple(tendon.path(self.box) for tendon in self.tendons)

    def steel_specs(self) -> dict[str, Steel]:
        tendons = {f"tendons.{index}": tendon.steel.as_steel() for index, tendon in enumerate(self.tendons)}
        return super().steel_specs() | tendons

    def load_span(self, load: BeamLoad) -> tuple[float, float]:
        """The stretch of the beam that carries the load."""
        if load.x is None:
            return load.span(0.0, self.geometry.length)
        half = self.plate_length(load.plate) / 2
        return load.x - half, load.x + half

    @property
    def rigid_edges(self) -> tuple[tuple[Point, Point], ...]:
        ends = (self.place_of(support) for support in self.supports if support.is_an_end)
        return tuple(((x, 0.0), (x, self.geometry.section.height)) for x in ends)

    def place_of(self, support: BeamSupport) -> float:
        """An end is exactly at the end, whatever rounding its unit gave it."""
        length = self.geometry.length
        return length * (support.x > length / 2) if support.is_an_end else support.x

    def seat_length(self, support: BeamSupport) -> float:
        return 0.0 if support.is_an_end else self.plate_length(support.plate)

    def downward_totals(self) -> tuple[float, ...]:
        """The whole force of each entry of `loads`."""
        spans = (self.load_span(load) for load in self.loads)
        return tuple(
            (load.force or 0.0) + (load.distributed or 0.0) * (end - start) + sum(load.axles or ())
            for load, (start, end) in zip(self.loads, spans, strict=True)
        )

    def load_totals(self) -> tuple[float, ...]:
        """End moments count as the larger one over the length."""
        moments = (max(abs(load.moment_left or 0.0), abs(load.moment_right or 0.0)) for load in self.loads)
        return tuple(
            downward + moment / self.geometry.length + abs(load.axial or 0.0)
            for load, downward, moment in zip(self.loads, self.downward_totals(), moments, strict=True)
        )

    def load_level(self, load: BeamLoad) -> float:
        return self.geometry.section.height if load.y is None else load.y

    def hangs(self, load: BeamLoad) -> bool:
        """Whether it acts below the top face, so that steel must lift it."""
        return self.load_level(load) < self.geometry.section.height - _AT_THE_FACE

    def load_lines(self) -> tuple[tuple[LoadLine, ...], ...]:
        """A force at the soffit pulls, so it bears on nothing."""
        found = []
        for load, total in zip(self.loads, self.downward_totals(), strict=True):
            (start, end), y, is_force = self.load_span(load), self.load_level(load), load.x is not None
            line = LoadLine((start, y), (end, y), (0.0, -total), is_force and y > _AT_THE_FACE, not is_force)
            found.append(end_lines(self, load) if load.is_on_the_ends else (line,))
        return tuple(found)

    def notices(self) -> Notices:
        keys = [
            f"supports.{index}" for index, entry in enumerate(self.supports) if not (entry.plate or entry.is_an_end)
        ]
        plated = ((index, load) for index, load in enumerate(self.loads) if load.x is not None or load.axles)
        keys += [f"loads.{index}" for index, load in plated if not load.plate]
        found = super().notices() + self._plate_warnings(keys)
        if not self.rigid_edges and self._overturns():
            wording = "The loads on the overhang lift the far support: it is taken to hold the beam down."
            found += (warning("overturning", wording),)
        return found

    def _overturns(self) -> bool:
        forces = (*self.load_totals(), self.self_weight_total())
        places = (*(sum(self.load_span(load)) / 2 for load in self.loads), self.geometry.length / 2)
        resultant = sum(force * x for force, x in zip(forces, places, strict=True)) / sum(forces)
        return (
            not min(support.x for support in self.supports) <= resultant <= max(support.x for support in self.supports)
        )


class WallFlanges(Table):
    """Flanges or boundary columns, the same at both ends."""

    length: Size = Field(description="Along the wall, as a part of its length")
    width: Size = Field(description="Across the wall")


class WallGeometry(Table):
    """x runs from the left end, y up from the fixed base."""

    length: Size = Field(description="From end to end, flanges included")
    height: Size = Field(description="From the base to the load")
    thickness: Size
    flanges: WallFlanges | None = None
    top: Literal["free", "restrained"] = Field("free", description="Whether the loading beam may rotate")
    floors: Annotated[tuple[Size, ...], Field(max_length=200)] | None = Field(
        None, description="The levels at which it is held out of its plane; by default the top"
    )

    @property
    def area(self) -> float:
        """Of a horizontal section without openings."""
        overhangs = 2 * self.flanges.length * (self.flanges.width - self.thickness) if self.flanges else 0.0
        return self.length * self.thickness + overhangs


class Wall(PlaneMember):
    """A wall with a fixed base and a stiff loading beam."""

    kind: Literal["wall"]
    geometry: WallGeometry
    loads: tuple[WallLoad, ...] = Field((), max_length=MOST_ENTRIES)

    @property
    def box(self) -> Box:
        return Box(0.0, self.geometry.length, 0.0, self.geometry.height)

    @property
    def web_thickness(self) -> float:
        return self.geometry.thickness

    @property
    def zones(self) -> tuple[Zone, ...]:
        length, height, flanges = self.geometry.length, self.geometry.height, self.geometry.flanges
        if flanges is None:
            return ()
        ends = (0.0, flanges.length), (length - flanges.length, length)
        return tuple((Box(left, right, 0.0, height).corners, flanges.width) for left, right in ends)

    def web_box(self, web: Web) -> Box:
        return Box(*(web.across or (0.0, self.geometry.length)), *web.span(0.0, self.geometry.height))

    def load_point(self, load: WallLoad) -> Point:
        x = self.geometry.length / 2 if load.x is None else load.x
        return x, self.geometry.height if load.y is None else load.y

    def is_on_top(self, load: WallLoad) -> bool:
        return self.load_point(load)[1] > self.geometry.height - _AT_THE_FACE

    def load_lines(self) -> tuple[tuple[LoadLine, ...], ...]:
        return tuple(wall_lines(self, load) for load in self.loads)

    def load_totals(self) -> tuple[float, ...]:
        """A moment counts as the force of a couple on the two halves of the wall."""
        return tuple(math.hypot(*lines[0].force) for lines in self.load_lines())

    def notices(self) -> Notices:
        plated = (index for index, lines in enumerate(self.load_lines()) if lines[0].has_plate)
        return super().notices() + self._plate_warnings([f"loads.{i}" for i in plated if not self.loads[i].plate])


class ThicknessZone(Table):
    """A part of a region with another thickness."""

    outline: Polygon
    thickness: Size


class Drawing(Table):
    """A DXF drawing. Reading replaces it by plain coordinates."""

    file: Text = Field(description="Relative to the member file")
    units: Text = Field(description='Length of one drawing unit, such as "mm" or "m"')
    outline: Text = Field("OUTLINE", description="Layer with the one closed outline")
    openings: Text | None = Field(None, description="Layer with closed polylines and circles; by default OPENINGS")


class RegionGeometry(Table):
    """A polygon, typed or drawn. y points up."""

    thickness: Size
    outline: Polygon = Field((), description="Corners [x, y], in either sense")
    holes: tuple[Polygon, ...] = Field((), max_length=100)
    zones: tuple[ThicknessZone, ...] = Field((), max_length=100)
    dxf: Drawing | None = None
    drawing_notes: Annotated[tuple[Text, ...], Field(max_length=MOST_DRAWING_NOTES)] | None = Field(
        None, description="What was noticed in reading the drawing, which fills this in. Each becomes a warning"
    )


class Region(PlaneMember):
    """Any polygon with bars: a corbel, a dapped end, a frame corner."""

    kind: Literal["region"]
    geometry: RegionGeometry
    bars: tuple[RegionBar, ...] = Field((), max_length=MOST_ENTRIES)
    supports: tuple[RegionSupport, ...] = Field((), max_length=50)
    loads: tuple[RegionLoad, ...] = Field((), max_length=MOST_ENTRIES)

    @property
    def outline(self) -> Polyline:
        return polygons.anticlockwise(self.geometry.outline)

    @property
    def box(self) -> Box:
        return Box.around(self.geometry.outline)

    @property
    def holes(self) -> tuple[Polyline, ...]:
        return (*(polygons.anticlockwise(hole) for hole in self.geometry.holes), *super().holes)

    @property
    def web_thickness(self) -> float:
        return self.geometry.thickness

    @property
    def zones(self) -> tuple[Zone, ...]:
        return tuple((polygons.anticlockwise(zone.outline), zone.thickness) for zone in self.geometry.zones)

    def contact(self, entry: RegionLoad | RegionSupport) -> tuple[Point, Point]:
        """The ends of the plate or edge, exactly on the outline."""
        if entry.edge is not None:
            first, last = (polygons.nearest_side(self.outline, end).foot for end in entry.edge)
            return first, last
        assert entry.x is not None and entry.y is not None
        side = polygons.nearest_side(self.outline, (entry.x, entry.y))
        half, length = self.plate_length(entry.plate) / 2, math.dist(side.first, side.last)
        return side.point_at(max(0.0, side.along - half)), side.point_at(min(length, side.along + half))

    @property
    def rigid_edges(self) -> tuple[tuple[Point, Point], ...]:
        edges = (sorted(self.contact(load)) for load in self.loads if load.moment is not None)
        return tuple(dict.fromkeys((start, end) for start, end in edges))

    def load_totals(self) -> tuple[float, ...]:
        """A moment counts as the force of a couple on the two halves of its edge."""
        pairs = zip(self.loads, self.load_lines(), strict=True)
        return tuple(math.hypot(*lines[0].force) if load.force is None else load.force for load, lines in pairs)

    def load_lines(self) -> tuple[tuple[LoadLine, ...], ...]:
        return tuple(region_lines(self, load) for load in self.loads)

    def notices(self) -> Notices:
        keys = [f"supports.{index}" for index, entry in enumerate(self.supports) if not (entry.plate or entry.edge)]
        keys += [f"loads.{index}" for index, load in enumerate(self.loads) if not (load.plate or load.edge)]
        drawn = tuple(warning("drawing", "{note}", note=note) for note in self.geometry.drawing_notes or ())
        return super().notices() + self._plate_warnings(keys) + drawn
