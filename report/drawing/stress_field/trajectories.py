"""Evenly spaced lines along the principal compression. Drawn as wide as their stress, they merge into struts."""

import math
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray
from scipy.interpolate import LinearNDInterpolator, NearestNDInterpolator
from scipy.spatial import QhullError

from rcverify.engine.results.analysis import PlaneField

SPACING = 5.0
"""Of the lines, in pixels."""
LEAST_SHOWN = 0.035
"""Of the highest compression. Concrete below it stays blank."""
_GRID, _STEP, _FEWEST_STEPS, _MOST_STEPS = 1.25, 2.0, 5, 1500
_SHARPEST_TURN = math.cos(math.radians(30))
_REACH = math.ceil(SPACING / _GRID)
_AROUND = np.array(list(product(range(-_REACH, _REACH + 1), repeat=2)))
_NEAREST = 0.6
"""Of the spacing: a line ends where it comes so near to another."""


class Station(NamedTuple):
    x: float
    y: float
    weight: float
    """The compression over the highest."""
    use: float


def centres_of(field: PlaneField) -> NDArray[np.float64]:
    return np.asarray(np.array(field.nodes)[np.array(field.cells)].mean(axis=1))


def _smoothed(field: PlaneField, places: NDArray[np.float64]) -> NDArray[np.float64]:
    """Compression, use, and the compression's components at twice its angle, which has no sense to flip."""
    stress, angle = np.array(field.compression), 2 * np.array(field.angle)
    values = np.column_stack([stress, field.strut_use, stress * np.cos(angle), stress * np.sin(angle)])
    centres = centres_of(field)
    nearest = NearestNDInterpolator(centres, values)(places)
    try:
        linear = LinearNDInterpolator(centres, values)(places)
    except QhullError:  # One row of cells.
        return np.asarray(nearest)
    return np.asarray(np.where(np.isnan(linear), nearest, linear))


class Trajectories:
    """`px` is a pixel in mm."""

    def __init__(self, field: PlaneField, concrete: shapely.Geometry, px: float) -> None:
        self._left, self._bottom, right, top = concrete.bounds
        self._grid, self._step, self._spacing = _GRID * px, _STEP * px, SPACING * px
        xs, ys = (np.arange(low, high, self._grid) for low, high in ((self._left, right), (self._bottom, top)))
        self._places = np.stack(np.meshgrid(xs, ys, indexing="ij"), axis=-1) + self._grid / 2
        inside = shapely.contains_xy(concrete, self._places[..., 0], self._places[..., 1])
        stress, self._use, cos, sin = np.moveaxis(_smoothed(field, self._places), -1, 0)
        self.highest = max(float((stress * inside).max()), 1e-9)
        self._weight, self._angle = stress * inside / self.highest, np.arctan2(sin, cos) / 2
        self._distance = np.full(inside.shape, np.inf)
        """To the nearest line so far, in spacings."""

    def _index(self, x: float, y: float) -> tuple[int, int] | None:
        column, row = math.floor((x - self._left) / self._grid), math.floor((y - self._bottom) / self._grid)
        return (column, row) if 0 <= column < self._weight.shape[0] and 0 <= row < self._weight.shape[1] else None

    def _followed(self, x: float, y: float, heading: float) -> Iterator[Station]:
        for _ in range(_MOST_STEPS):
            at = self._index(x, y)
            if at is None or self._weight[at] < LEAST_SHOWN or self._distance[at] < _NEAREST:
                return
            yield Station(x, y, float(self._weight[at]), float(self._use[at]))
            angle = float(self._angle[at])
            if abs(turn := math.cos(angle - heading)) < _SHARPEST_TURN:
                return
            heading = angle + math.pi * (turn < 0)
            x, y = x + self._step * math.cos(heading), y + self._step * math.sin(heading)

    def _occupy(self, line: list[Station]) -> None:
        stations = np.array(line)[:, None, :2]
        own = ((stations - (self._left, self._bottom)) // self._grid).astype(int)
        columns, rows = np.moveaxis((own + _AROUND).clip(0, np.array(self._weight.shape) - 1), -1, 0)
        distances = np.linalg.norm(self._places[columns, rows] - stations, axis=-1) / self._spacing
        np.minimum.at(self._distance, (columns, rows), distances)

    def lines(self) -> list[list[Station]]:
        """Each starts at the highest compression that has no line near it yet."""
        found, order = [], np.argsort(-self._weight.round(3), axis=None, kind="stable")
        for at in zip(*np.unravel_index(order, self._weight.shape), strict=True):
            if self._weight[at] < 1.2 * LEAST_SHOWN:
                break
            if self._distance[at] >= 1:
                (x, y), angle = self._places[at].tolist(), float(self._angle[at])
                back, forth = (list(self._followed(x, y, heading)) for heading in (angle + math.pi, angle))
                line = back[:0:-1] + forth
                if len(line) >= _FEWEST_STEPS:
                    self._occupy(line)
                    found.append(line)
        return found
