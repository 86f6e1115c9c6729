"""A panel under uniform stress."""

from collections.abc import Sequence
from typing import Literal

from pydantic import Field

from rcverify.engine.member.base import MOST_ENTRIES, ConcreteMember
from rcverify.engine.member.fields import Size, Table
from rcverify.engine.member.loads import PanelLoad
from rcverify.engine.member.settings import AnalysisSettings


class PanelGeometry(Table):
    """A panel has no size but its thickness."""

    thickness: Size


class Panel(ConcreteMember):
    """A uniformly reinforced panel under uniform shear and normal stresses."""

    kind: Literal["panel"]
    geometry: PanelGeometry
    loads: tuple[PanelLoad, ...] = Field((), max_length=MOST_ENTRIES)
    analysis: AnalysisSettings = Field(default_factory=AnalysisSettings.model_construct)

    @property
    def web_thickness(self) -> float:
        return self.geometry.thickness

    def load_totals(self) -> tuple[float, ...]:
        """In MPa: the shear of each entry; or, where no shear grows, its larger normal stress."""
        if any(load.shear and not load.constant for load in self.loads):
            return tuple(load.shear for load in self.loads)
        return tuple(max(abs(load.normal_x), abs(load.normal_y)) for load in self.loads)

    def load_sizes(self, factors: Sequence[float]) -> tuple[float, ...]:
        """Where the shear is absent, the normal stresses count."""
        if any(size * factor for size, factor in zip(self.load_totals(), factors, strict=True)):
            return self.load_totals()
        return tuple(max(load.shear, abs(load.normal_x), abs(load.normal_y)) for load in self.loads)
