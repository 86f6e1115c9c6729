"""Where the lines of a drawing run along each other: a copy would count its steel twice, and a lap is meant to."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from rcverify.engine.member.fields import Point, Polyline

_PARALLEL = np.cos(np.radians(20))
"""The chords of two copies of a curve may differ in direction by this much."""
_NEGLIGIBLE = 0.01
"""In mm."""


@dataclass(frozen=True)
class Overlap:
    """How much of one line has another line, or another part of itself, beside it. Lengths are in mm."""

    start: Point
    """Of the longest stretch."""
    longest: float
    share: float
    """Of the line's length, in all stretches together."""
    retraced: float
    """The length over which the line runs back along itself."""


def overlaps(lines: Sequence[Polyline], reach: float) -> Iterator[Overlap]:
    """One for each line that has a nearly parallel neighbour within `reach`. Lines that cross do not overlap."""
    from shapely import LineString, STRtree, linestrings

    if not lines:
        return
    segments = np.concatenate([np.stack([line[:-1], line[1:]], axis=1) for line in lines])
    owners = np.repeat(np.arange(len(lines)), [len(line) - 1 for line in lines])
    lengths = np.linalg.norm(segments[:, 1] - segments[:, 0], axis=1)
    shapes = np.asarray(linestrings(segments))
    tree = STRtree(shapes)
    for index, line in enumerate(lines):
        stretches: list[tuple[float, float]] = []
        walked = retraced = 0.0
        for own in np.flatnonzero(owners == index):
            near = tree.query(shapes[own], "dwithin", reach)
            near = near[near != own]
            first, last, backwards = _beside(segments[own], segments[near], reach)
            found = last - first > _NEGLIGIBLE
            stretches += _merged(list(zip(walked + first[found], walked + last[found], strict=True)), 0)
            retraced += float((last - first)[found & backwards & (owners[near] == index)].sum())
            walked += lengths[own]
        if stretches := _merged(stretches, reach):
            begin, end = max(stretches, key=lambda stretch: stretch[1] - stretch[0])
            start = LineString(line).interpolate(begin)
            share = sum(last - first for first, last in stretches) / walked
            yield Overlap((start.x, start.y), end - begin, share, retraced / 2)


def _beside(
    segment: NDArray[np.float64], others: NDArray[np.float64], reach: float
) -> tuple[NDArray[np.float64], NDArray[np.float64], NDArray[np.bool_]]:
    """From where to where along the segment each of the others runs beside it, and whether in the opposite sense."""
    length = np.linalg.norm(segment[1] - segment[0])
    tangent = (segment[1] - segment[0]) / length
    along, across = (others - segment[0]) @ tangent, (others - segment[0]) @ np.array([-tangent[1], tangent[0]])
    run, rise = along[:, 1] - along[:, 0], across[:, 1] - across[:, 0]
    parallel = np.abs(run) >= _PARALLEL * np.hypot(run, rise)
    # The shares of each other segment at which it enters and leaves the band around this one.
    crossings = (np.array([-reach, reach]) - across[:, :1]) / np.where(rise == 0, 1e-12, rise)[:, None]
    ends = np.clip(along[:, :1] + np.clip(crossings, 0, 1) * run[:, None], 0, length) * parallel[:, None]
    return ends.min(axis=1), ends.max(axis=1), run < 0


def _merged(stretches: list[tuple[float, float]], gap: float) -> list[tuple[float, float]]:
    merged: list[tuple[float, float]] = []
    for first, last in sorted(stretches):
        if merged and first <= merged[-1][1] + gap:
            merged[-1] = merged[-1][0], max(merged[-1][1], last)
        else:
            merged.append((first, last))
    return merged
