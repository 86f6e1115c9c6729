"""A column. Heights run up from its base; in its section, y runs across the height and z across the width."""

import math
from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple

from pydantic import Field

from rcverify.engine.member.base import MOST_ENTRIES, UNIT_WEIGHT, ConcreteMember
from rcverify.engine.member.fields import Size, Table
from rcverify.engine.member.loads import ColumnLoad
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


class ColumnGeometry(Table):
    """The column bends in the plane of the section's height."""

    length: Size
    section: ColumnSection
    ends: Literal["pinned", "cantilever", "fixed"] = Field(description="Fixed ends cannot rotate, but may sway")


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

    def bar_places(self, bar: ColumnBar) -> tuple[BarPlace, ...]:
        """Each single bar of an entry. A ring's turn counts from its lowest point; a row is evenly spaced."""
        section = self.geometry.section
        if bar.ring is not None:
            count, radius = bar.count or BARS_IN_A_RING, bar.ring / 2
            angles = (math.radians(bar.turn or 0.0) + 2 * math.pi * index / count for index in range(count))
            places = [(section.height / 2 - radius * math.cos(angle), radius * math.sin(angle)) for angle in angles]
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
        return self.geometry.length / 2 if self.geometry.ends == "pinned" else self.geometry.length

    def steel_entries(self) -> Mapping[str, Sequence[BarGroup | Web]]:
        return {"bars": self.bars, "web": self.web}

    def load_totals(self) -> tuple[float, ...]:
        length = self.geometry.length
        return tuple((load.distributed or 0.0) * length if load.force is None else load.force for load in self.loads)

    def self_weight_total(self) -> float:
        return UNIT_WEIGHT * self.geometry.section.area * self.geometry.length if self.analysis.self_weight else 0.0
