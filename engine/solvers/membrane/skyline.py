"""Cholesky factorisation of the stiffness in skyline form, a node at a time.

At the small bandwidths of a beam this is several times as fast as LAPACK's banded routine, and it can be cached
inside compiled code.
"""

import math

import numpy as np

from rcverify.engine.compiled import compiled
from rcverify.engine.solvers.membrane.layout import Floats, Integers, Skyline

unsigned = np.uint64  # Unsigned indices spare numba its test for negative ones.
ONE, TWO = unsigned(1), unsigned(2)


def empty_skyline(lowest_neighbour: Integers) -> Skyline:
    first = 2 * lowest_neighbour
    lengths = 2 * np.arange(len(first)) + 2 - first
    ends = np.cumsum(lengths)
    return Skyline(first, ends - lengths - first, np.zeros((2, ends[-1])), np.zeros((len(first), 3)))


@compiled
def factorise(matrix: Skyline) -> None:
    first, offsets, values, pivots = matrix
    upper, lower = values[0], values[1]
    for i in range(len(first)):
        for j in range(first[i] // 2, i + 1):
            start = max(first[i], first[j])
            mine, other = unsigned(offsets[i] + start), unsigned(offsets[j] + start)
            count = unsigned(2 * j - start)
            xx = xy = yx = yy = 0.0
            for block in range(count // TWO):
                p, q = mine + TWO * block, other + TWO * block
                xx += upper[p] * upper[q] + upper[p + ONE] * upper[q + ONE]
                xy += upper[p] * lower[q] + upper[p + ONE] * lower[q + ONE]
                yx += lower[p] * upper[q] + lower[p + ONE] * upper[q + ONE]
                yy += lower[p] * lower[q] + lower[p + ONE] * lower[q + ONE]
            at, beside = mine + count, mine + count + ONE
            if j < i:
                x = (upper[at] - xx) * pivots[j, 0]
                y = (lower[at] - yx) * pivots[j, 0]
                upper[at], lower[at] = x, y
                upper[beside] = (upper[beside] - xy - x * pivots[j, 1]) * pivots[j, 2]
                lower[beside] = (lower[beside] - yy - y * pivots[j, 1]) * pivots[j, 2]
            else:  # Rounding must not turn a pivot negative where the concrete has lost all stiffness.
                pivots[i, 0] = 1.0 / math.sqrt(max(upper[at] - xx, 1e-14 * upper[at]))
                pivots[i, 1] = (lower[at] - yx) * pivots[i, 0]
                pivots[i, 2] = 1.0 / math.sqrt(max(lower[beside] - yy - pivots[i, 1] ** 2, 1e-14 * lower[beside]))


@compiled
def substitute(matrix: Skyline, vector: Floats) -> None:
    """Replace forces by the displacements that they cause."""
    first, offsets, values, pivots = matrix
    upper, lower = values[0], values[1]
    for i in range(len(first)):
        start, row = unsigned(first[i]), unsigned(offsets[i] + first[i])
        x = y = 0.0
        for block in range(unsigned(i - first[i] // 2)):
            p, q = row + TWO * block, start + TWO * block
            x += upper[p] * vector[q] + upper[p + ONE] * vector[q + ONE]
            y += lower[p] * vector[q] + lower[p + ONE] * vector[q + ONE]
        x = (vector[2 * i] - x) * pivots[i, 0]
        vector[2 * i] = x
        vector[2 * i + 1] = (vector[2 * i + 1] - y - x * pivots[i, 1]) * pivots[i, 2]
    for i in range(len(first) - 1, -1, -1):
        start, row = unsigned(first[i]), unsigned(offsets[i] + first[i])
        y = vector[2 * i + 1] * pivots[i, 2]
        x = (vector[2 * i] - y * pivots[i, 1]) * pivots[i, 0]
        vector[2 * i], vector[2 * i + 1] = x, y
        for k in range(unsigned(2 * i - first[i])):
            vector[start + k] -= upper[row + k] * x + lower[row + k] * y
