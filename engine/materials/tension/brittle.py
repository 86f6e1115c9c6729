"""Next to no tension after cracking."""

ENERGY_SHARE = 0.05
"""Of the fracture energy. Some is kept, since a vertical drop has no state of equilibrium."""


def strength_left(opening: float) -> float:
    return max(0.0, 1.0 - 0.5 * (opening / ENERGY_SHARE))
