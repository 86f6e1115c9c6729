"""The loads of one analysis, as factors on those of the member file."""

from __future__ import annotations

from dataclasses import dataclass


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
