"""No softening at all: an upper bound, which spends any amount of energy."""


def strength_left(opening: float) -> float:
    return 1.0
