"""Where the sections of a column lie."""

import math
from itertools import pairwise

import numpy as np

from rcverify.engine.loading.column_planes import analysed_planes
from rcverify.engine.loading.column_statics import ENDS
from rcverify.engine.member import Column
from rcverify.engine.solvers.fibre.layout import Floats

ELEMENTS, FEWEST_ELEMENTS, MOST_ELEMENTS = 24, 8, 200
_NEAR_A_CLAMP = (0.2, 0.5)


def stations(column: Column) -> Floats:
    """Heights of the sections: the ends, the middle, each lateral force, each change of steel, and evenly between."""
    length = column.geometry.length
    size = min(max(column.analysis.element_size or length / ELEMENTS, length / MOST_ELEMENTS), length / FEWEST_ELEMENTS)
    wanted = [column.load_position(load) for load in column.loads if load.direction == "lateral"]
    wanted += [end for entry in (*column.bars, *column.web) for end in entry.span(0.0, length)]
    marks = [0.0, length]
    for mark in (*wanted, length / 2):
        if 0.0 < mark < length and all(abs(mark - other) > length / (4 * MOST_ELEMENTS) for other in marks):
            marks.append(mark)
    x = [0.0]
    for low, high in pairwise(sorted(marks)):
        count = math.ceil((high - low) / size - 1e-6)
        x += [low + (high - low) * step / count for step in range(1, count)] + [high]
    # Yielding gathers at a clamped end, and a long element there would lend it too much rotation.
    restrained = {each for plane in analysed_planes(column) for each in ENDS[plane.ends].restrained}
    first, last = x[1], length - x[-2]
    x += [first * share for share in _NEAR_A_CLAMP if 0 in restrained]
    x += [length - last * share for share in _NEAR_A_CLAMP if -1 in restrained]
    return np.array(sorted(x))
