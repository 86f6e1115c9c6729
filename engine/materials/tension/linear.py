"""Linear softening."""


def strength_left(opening: float) -> float:
    return max(0.0, 1.0 - 0.5 * opening)
