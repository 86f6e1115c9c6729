"""Exponential softening."""

import math


def strength_left(opening: float) -> float:
    return math.exp(-opening) if opening < 20.0 else 0.0
