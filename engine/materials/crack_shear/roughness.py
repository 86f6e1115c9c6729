"""Interlock on the first crack of concrete whose cracks rotate. docs/theory.md gives the source."""

import math

from rcverify.engine.compiled import compiled


@compiled
def contact(aggregate: float, movement: float) -> float:
    """The faces of the crack part at half the size of the aggregate."""
    return max(0.0, 1.0 - 2.0 * movement / aggregate)


@compiled
def shear_strength(fc: float, aggregate: float, width: float) -> float:
    return contact(aggregate, width) * 0.18 * math.sqrt(fc) / (0.31 + 24.0 * width / (aggregate + 16.0))
