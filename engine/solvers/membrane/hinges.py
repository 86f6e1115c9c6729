"""Plastic hinges, and which of them make one mechanism of a continuous beam."""

import numpy as np

from rcverify.engine.results.analysis import Hinge
from rcverify.engine.solvers.membrane.layout import Floats
from rcverify.engine.solvers.membrane.problem import Problem

YIELDED = 0.95
"""Of the yield strain."""


def hinge_at(worst: Floats, yielded: Floats, axis: int, depth: float, mirror: float | None) -> Hinge:
    """A hinge may form anywhere along a stretch of even moment, so its place is the whole stretch about `worst`."""
    stations = np.sort(yielded[np.abs(yielded - worst)[:, 1 - axis] < depth / 2, axis])
    stretches = np.split(stations, np.flatnonzero(np.diff(stations) > depth) + 1)
    stretch = next(found for found in stretches if found[0] <= worst[axis] <= found[-1])
    if mirror is not None and mirror - stretch[-1] < depth / 2:
        stretch = np.array([stretch[0], 2 * mirror - stretch[0]])
    place = worst.copy()
    place[axis] = (stretch[0] + stretch[-1]) / 2
    return float(place[0]), float(place[1]), max(depth, float(np.ptp(stretch)) / 2)


def _seats(problem: Problem) -> Floats:
    seats = [(seat.start[0] + seat.end[0]) / 2 for seat in problem.supports if seat.direction[1]]
    mirrored = [] if problem.mirror is None else [2 * problem.mirror - x for x in seats]
    return np.unique(np.round(seats + mirrored))


def _spans_of(hinge: Hinge, seats: Floats, depth: float) -> set[int]:
    """Those in whose mechanism it turns. Span n ends at seat n. An overhang is a mechanism by itself."""
    x, y, _ = hinge
    if y < depth / 2:
        return {int(np.searchsorted(seats, x))} if seats[0] < x < seats[-1] else set()
    seat = int(np.abs(seats - x).argmin())
    return {seat, seat + 1} if 0 < seat < len(seats) - 1 else set()


def partners(own: Hinge, places: Floats, yielding: Floats, problem: Problem, depth: float) -> tuple[Hinge, ...]:
    """The other hinges of the spans that have yielded beside `own`. Of a halved beam, those of its left half."""
    seats, yielded = _seats(problem), places[yielding >= YIELDED]
    formed = {hinge_at(place, yielded, 0, depth, problem.mirror) for place in places[yielding >= 1]}
    sagging = {hinge for hinge in formed if hinge[1] < depth / 2}
    spans = _spans_of(own, seats, depth) & {span for hinge in sagging for span in _spans_of(hinge, seats, depth)}
    # Two hinges on one side of a span, or of a support, are alternatives, and so belong to different mechanisms.
    others = (hinge for hinge in formed if _spans_of(hinge, seats, depth) != _spans_of(own, seats, depth))
    return tuple(sorted(hinge for hinge in others if _spans_of(hinge, seats, depth) & spans))
