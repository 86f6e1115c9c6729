"""The check at a crack: cracked concrete carries only the tension that the steel could take over, on every plane.

The reserve is a tensor, R = sum of ratio (fy - stress) d d' over the directions d of the steel. If the concrete's
stress less R has no tension, the whole stress meets the yield condition of plasticity.
"""

import math
from typing import NamedTuple

from rcverify.engine.compiled import compiled
from rcverify.engine.materials.plane_concrete.axes import Direction

_TINY = 1e-12


class Reserve(NamedTuple):
    """The tension that the steel can still take over from the concrete, in the axes of the crack."""

    across: float
    along: float
    shear: float
    across_first_crack: float


@compiled
def with_tie(reserve: Reserve, left: float, tie: Direction, normal: Direction, first_crack: Direction) -> Reserve:
    """With the tension `left` in one more direction."""
    facing = 0.5 + 0.5 * (normal.cos * tie.cos + normal.sin * tie.sin)
    return Reserve(
        reserve.across + left * facing,
        reserve.along + left * (1.0 - facing),
        reserve.shear + left * 0.5 * (normal.cos * tie.sin - normal.sin * tie.cos),
        reserve.across_first_crack + left * (0.5 + 0.5 * (first_crack.cos * tie.cos + first_crack.sin * tie.sin)),
    )


@compiled
def most_along(reserve: Reserve) -> float:
    """The tension along the crack that leaves the same share of the reserve across it."""
    return max(
        0.0, reserve.along - abs(reserve.shear) * math.sqrt(max(0.0, reserve.along) / max(reserve.across, _TINY))
    )


@compiled
def most_across(reserve: Reserve, along_stress: float) -> float:
    """The tension across the crack at which the reserve of some plane is used up."""
    return max(0.0, reserve.across - reserve.shear**2 / max(reserve.along - along_stress, _TINY))


@compiled
def most_shear(reserve: Reserve, across_stress: float, along_stress: float, sense: float) -> float:
    """The size of the shear on a fixed crack, of the sign of `sense`, at which the reserve of some plane is used up."""
    spare = max(0.0, reserve.across - across_stress) * max(0.0, reserve.along - along_stress)
    return max(0.0, math.sqrt(spare) + (reserve.shear if sense > 0.0 else -reserve.shear))
