"""What is asked of a solver."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from rcverify.engine.results.load_factors import Loading
from rcverify.engine.results.material_set import MaterialSet

if TYPE_CHECKING:
    from rcverify.engine.member import AnalysedMember


@dataclass(frozen=True)
class Job:
    """Everything that decides one analysis. Equal jobs give equal results on any worker."""

    member: AnalysedMember
    materials: MaterialSet
    loading: Loading
    step_scale: float = 1.0
    """Multiplies the size of the steps along the path; a retry halves it."""
    keep_field: bool = False
