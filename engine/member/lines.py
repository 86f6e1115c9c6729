"""Measuring along bars."""

import numpy as np
from numpy.typing import NDArray

from rcverify.engine.member.fields import Point, Polyline

Array = NDArray[np.float64]


class Line:
    """A polyline that can be measured along."""

    def __init__(self, path: Polyline) -> None:
        self.corners = np.array(path)
        self.sides = np.diff(self.corners, axis=0)
        self.marks = np.r_[0.0, np.cumsum(np.linalg.norm(self.sides, axis=1))]
        self.length = float(self.marks[-1])

    def at(self, along: Array) -> Array:
        return np.column_stack([np.interp(along, self.marks, axis) for axis in self.corners.T])

    def point(self, along: float) -> Point:
        x, y = self.at(np.array([along]))[0]
        return float(x), float(y)

    def direction(self, along: Array) -> Array:
        side = np.clip(np.searchsorted(self.marks, along) - 1, 0, len(self.sides) - 1)
        return np.asarray(self.sides[side] / np.diff(self.marks)[side, None])

    def nearest(self, points: Array) -> tuple[Array, Array]:
        """How far along the line each point's foot lies, and how far off the line the point is."""
        offsets, lengths = points[:, None] - self.corners[:-1], np.diff(self.marks)
        shares = np.clip((offsets * self.sides).sum(axis=2) / lengths**2, 0, 1)
        distances = np.linalg.norm(offsets - shares[..., None] * self.sides, axis=2)
        rows, side = np.arange(len(points)), distances.argmin(axis=1)
        return self.marks[side] + shares[rows, side] * lengths[side], distances[rows, side]
