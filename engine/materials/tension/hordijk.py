"""Hordijk's softening, as given by Cosma 2018, (15)."""

import math

_FULLY_OPEN = 5.136
_LEFT_AT_THE_END = 28.0 * math.exp(-6.93)


def strength_left(opening: float) -> float:
    share = min(opening / _FULLY_OPEN, 1.0)
    return max(0.0, (1.0 + 27.0 * share**3) * math.exp(-6.93 * share) - share * _LEFT_AT_THE_END)
