"""A sketch whose labels find their own places, where they hide the least."""

import math
import zlib
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rcverify.report.drawing.sketch import LETTER, Point, Sketch

Room = tuple[float, float, float, float]
"""Left, bottom, right and top."""
Places = NDArray[np.float64]
_HALF_HEIGHT, _GRID, _GAPS = 7.0, 2.0, range(5, 110, 6)
_DIRECTIONS = np.array([(math.cos(turn * math.pi / 16), math.sin(turn * math.pi / 16)) for turn in range(32)])
_COVERING, _CROSSING = 12.0, 6.0
"""What it costs, in pixels of leader, to lay a label on a spot of a sign, and a pixel of a leader across one."""


class Label(NamedTuple):
    at: Point
    text: str
    colour: str


def _spots(line: Sequence[Point], step: float) -> Places:
    points = np.array(line)
    along = np.r_[0, np.hypot(*np.diff(points, axis=0).T).cumsum()]
    return np.column_stack([np.interp(np.arange(0, along[-1] + step, step), along, each) for each in points.T])


class Annotated(Sketch):
    """`sheet` is the room for labels."""

    def __init__(self, px: float, sheet: Room) -> None:
        super().__init__(px)
        self._sheet, self._grid = sheet, _GRID * px
        shape = tuple(math.ceil((sheet[axis + 2] - sheet[axis]) / self._grid) + 1 for axis in (0, 1))
        self._ink, self._signs = np.zeros(shape), np.zeros(shape)
        self._is_reserving, self._drawn = False, 0

    def _indices(self, spots: Sequence[Point] | Places) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
        found = ((np.array(spots).reshape(-1, 2) - self._sheet[:2]) / self._grid).round().astype(int)
        columns, rows = found.clip(0, np.array(self._ink.shape) - 1).T
        return columns, rows

    def _slices(self, room: Room) -> tuple[slice, slice]:
        (left, right), (bottom, top) = self._indices([room[:2], room[2:]])
        return slice(left, right + 1), slice(bottom, top + 1)

    def inked(self, lines: Iterable[Sequence[Point]], weight: float) -> None:
        """Labels will shun these lines: to hide a spot of them costs `weight` pixels of leader."""
        for line in lines:
            at = self._indices(_spots(line, self._grid))
            self._ink[at] = np.maximum(self._ink[at], weight)

    @contextmanager
    def reserving(self) -> Iterator[None]:
        """What is drawn meanwhile is a sign, which no label should cover."""
        self._is_reserving = True
        yield
        self._is_reserving = False

    def _add(self, markup: str) -> None:
        points, self._drawn = self._seen[self._drawn :], len(self._seen)
        if self._is_reserving:
            xs, ys = zip(*((x * self.px, -y * self.px) for x, y in points), strict=True)
            self._signs[self._slices((min(xs) - self.px, min(ys), max(xs) + self.px, max(ys)))] = 1
        super()._add(markup)

    @contextmanager
    def clipped(self, rings: Sequence[Sequence[Point]]) -> Iterator[None]:
        """What is drawn meanwhile stays inside them."""
        data = "".join(f"M{self._points(ring)}" for ring in rings)
        name = f"concrete-{zlib.crc32(data.encode()):x}"  # A notebook may hold many pictures in one page.
        self._add(f'<clipPath id="{name}"><path d="{data}" clip-rule="evenodd"/></clipPath>')
        self._add(f'<g clip-path="url(#{name})">')
        count = len(self._seen)
        yield
        del self._seen[count:]
        self._drawn = count
        self._add("</g>")

    def _room(self, centre: Point, half: float) -> Room:
        x, y = centre
        return x - half * self.px, y - _HALF_HEIGHT * self.px, x + half * self.px, y + _HALF_HEIGHT * self.px

    def _hidden(self, lows: Places, highs: Places) -> Places:
        """The cost of what lies under each of these rooms, from a table of summed areas."""
        sums = np.pad((self._ink + _COVERING * self._signs).cumsum(axis=0).cumsum(axis=1), ((1, 0), (1, 0)))
        (left, bottom), (right, top) = self._indices(lows), np.add(self._indices(highs), 1)
        return np.asarray(sums[right, top] - sums[left, top] - sums[right, bottom] + sums[left, bottom])

    def _place(self, label: Label) -> Point:
        """Of the places on some rings around its point, the one that costs least."""
        at, half = np.array(label.at), self.px * np.array([LETTER * len(label.text) / 2 + 1, _HALF_HEIGHT])
        edges = (half / np.maximum(np.abs(_DIRECTIONS), 1e-9)).min(axis=1, keepdims=True)
        centres = np.vstack([at + _DIRECTIONS * (edges + gap * self.px) for gap in _GAPS])
        lows, highs = centres - half, centres + half
        ends = at.clip(lows, highs)
        lengths, spots = np.hypot(*(ends - at).T) / self.px, at + np.linspace(0, 1, 40)[:, None, None] * (ends - at)
        crossed = (_CROSSING * self._signs + self._ink / 4)[self._indices(spots)].reshape(len(spots), -1)
        is_clear = np.linalg.norm(spots - at, axis=2) > 8 * self.px  # Of the sign that it points at.
        costs = lengths * (1 + (crossed * is_clear).mean(axis=0)) + 0.15 * np.hypot(*(centres - at).T) / self.px
        costs += self._hidden(lows, highs) + 1e6 * ((lows[:, 0] < self._sheet[0]) | (highs[:, 0] > self._sheet[2]))
        best = int(costs.round(3).argmin())
        self._signs[self._slices((*lows[best], *highs[best]))] = 1
        leader = [label.at, ends[best].tolist()]
        self.inked([leader], 8)
        self.path([leader], label.colour, 0.6)
        return float(centres[best, 0]), float(centres[best, 1])

    def call_out(self, labels: Sequence[Label]) -> None:
        """The first ones get the best places."""
        for label in labels:
            self._ink[self._slices(self._room(label.at, 7))] += 1
        centres = [self._place(label) for label in labels]
        for (at, text, colour), centre in zip(labels, centres, strict=True):
            left, bottom, right, top = self._room(centre, LETTER * len(text) / 2 - 1)
            self.path([[(left, bottom), (right, bottom), (right, top), (left, top)]], "#fff")
            self.text(centre, text, colour=colour)
            dot = [at, (at[0] + 0.3 * self.px, at[1])]  # A PDF leaves out a line of no length.
            self.path([dot], "#fff", 4.5)
            self.path([dot], colour, 3)
        self._points((x, self.lowest) for x in self._sheet[::2])  # So that rows of one width stand in line.
