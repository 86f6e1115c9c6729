"""A column. Heights run up from its base; in its section, y runs across the height and z across the width."""

import math
from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple

from pydantic import Field

from rcverify.engine.member.base import MOST_ENTRIES, UNIT_WEIGHT, ConcreteMember
from rcverify.engine.member.fields import Size, Table
from rcverify.engine.member.loads import END_MOMENTS, ColumnLoad
from rcverify.engine.member.reinforcement import BarGroup, ColumnBar, Ties, Web
from rcverify.engine.member.sections import ColumnSection
from rcverify.engine.member.settings import ColumnAnalysisSettings

# Bars given only by their area are taken as this many.
BARS_IN_A_ROW = 4
BARS_IN_A_RING = 12


class BarPlace(NamedTuple):
    y: float
    z: float
    """From the section's axis of symmetry."""
    area: float


Ends = Literal["pinned", "cantilever", "fixed"]


class ColumnGeometry(Table):
    """A key that ends in `_z` is for bending across the width."""

    length: Size
    section: ColumnSection
    ends: Ends = Field(description="Fixed ends cannot rotate, but may sway")
    ends_z: Ends | None = Field(None, description="By default `ends`")
    effective_length: Size | None = Field(None, description="Across the height; by default that of its ends")
    effective_length_z: Size | None = Field(None, description="Across the width; by default that of its ends")

    def ends_in(self, plane: str) -> Ends:
        return self.ends_z if plane == "width" and self.ends_z else self.ends


class Column(ConcreteMember):
    """A column with second-order effects."""

    kind: Literal["column"]
    geometry: ColumnGeometry
    bars: tuple[ColumnBar, ...] = Field((), max_length=MOST_ENTRIES)
    web: tuple[Ties, ...] = Field((), max_length=MOST_ENTRIES)
    loads: tuple[ColumnLoad, ...] = Field((), max_length=MOST_ENTRIES)
    analysis: ColumnAnalysisSettings = Field(default_factory=ColumnAnalysisSettings.model_construct)

    @property
    def web_thickness(self) -> float:
        return self.geometry.section.width

    @property
    def plane(self) -> str:
        """The one in which it is seen."""
        return "width" if self.analysis.planes == "width" else "height"

    @property
    def ends(self) -> Ends:
        return self.geometry.ends_in(self.plane)

    def seen_across(self, plane: str) -> "Column":
        return self.model_copy(update={"analysis": self.analysis.model_copy(update={"planes": plane})})

    def bar_places(self, bar: ColumnBar) -> tuple[BarPlace, ...]:
        """Each single bar of an entry. A ring's turn counts from its lowest point; a row is evenly spaced."""
        section = self.geometry.section
        if bar.ring is not None:
            count, radius = bar.count or BARS_IN_A_RING, bar.ring / 2
            angles = (math.radians(bar.turn or 0.0) + 2 * math.pi * index / count for index in range(count))
            places = [(section.height / 2 - radius * math.cos(angle), radius * math.sin(angle)) for angle in angles]
        elif bar.z is not None:
            count, places = len(bar.z), [(bar.y or 0.0, z) for z in bar.z]
        else:
            assert bar.y is not None
            count = bar.count or BARS_IN_A_ROW
            reach = max(0.0, section.width_at(bar.y) - 2 * (bar.side_distance or self._least_face_distance()))
            places = [(bar.y, reach * (index / (count - 1) - 0.5) if count > 1 else 0.0) for index in range(count)]
        return tuple(BarPlace(y, z, bar.total_area / count) for y, z in places)

    def _least_face_distance(self) -> float:
        return min(min(bar.y, self.geometry.section.height - bar.y) for bar in self.bars if bar.y is not None)

    def load_position(self, load: ColumnLoad) -> float:
        """The height of a lateral load."""
        if load.position is not None:
            return load.position
        return (
            self.geometry.length / 2
            if self.geometry.ends_in(load.plane or "height") == "pinned"
            else self.geometry.length
        )

    def steel_entries(self) -> Mapping[str, Sequence[BarGroup | Web]]:
        return {"bars": self.bars, "web": self.web}

    def _total(self, load: ColumnLoad) -> float:
        """End moments without a force count as the larger one over the length."""
        if load.force is not None:
            return load.force
        if load.distributed is not None:
            return load.distributed * self.geometry.length
        return max(abs(each) for plane in END_MOMENTS for each in load.end_moments(plane)) / self.geometry.length

    def load_totals(self) -> tuple[float, ...]:
        return tuple(map(self._total, self.loads))

    def self_weight_total(self) -> float:
        return UNIT_WEIGHT * self.geometry.section.area * self.geometry.length if self.analysis.self_weight else 0.0
