"""What is asked of a solver."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from rcverify.engine.materials.values import MaterialSet

if TYPE_CHECKING:
    from rcverify.engine.member import AnalysedMember


@dataclass(frozen=True)
class LoadFactors:
    """A factor on each entry of `[[loads]]`, and one on the self-weight."""

    loads: tuple[float, ...]
    self_weight: float = 0.0


@dataclass(frozen=True)
class Loading:
    """Prestress and `held` are applied first and kept; then `scaled` grows from zero to failure."""

    held: LoadFactors
    scaled: LoadFactors


@dataclass(frozen=True)
class Job:
    """Everything that decides one analysis. Equal jobs give equal results on any worker."""

    member: AnalysedMember
    materials: MaterialSet
    loading: Loading
    step_scale: float = 1.0
    """Multiplies the size of the steps along the path; a retry halves it."""
    keep_field: bool = False
