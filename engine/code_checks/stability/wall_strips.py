"""A wall cut into upright strips, each of which must stand by itself out of the wall's plane."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from rcverify.engine.loading.wall_statics import load_levels, mean_moment, wall_forces
from rcverify.engine.member import Wall
from rcverify.engine.member.lines import Array
from rcverify.engine.member.openings import Box
from rcverify.engine.results.load_factors import LoadFactors

WIDEST = 1000.0
"""In mm. The compression is averaged over no more than this."""
_SLICES = 400


@dataclass(frozen=True)
class Storey:
    bottom: float
    top: float
    is_held_on_top: bool

    @property
    def height(self) -> float:
        return self.top - self.bottom


@dataclass(frozen=True)
class Strip:
    storey: Storey
    left: float
    right: float
    thickness: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def place(self) -> str:
        return f"x = {self.left:.0f} to {self.right:.0f} mm, y = {self.storey.bottom:.0f} to {self.storey.top:.0f} mm"


class Compression(NamedTuple):
    """Of one strip in one case."""

    force: float
    """The largest in its storey."""
    axial: float
    """The part of that which stems from the wall's axial force. The rest pairs with tension elsewhere."""
    far_end: float
    """The share of `force` that is left at the other end of the storey, on a line that no level exceeds."""


def storeys(wall: Wall) -> list[Storey]:
    """Without `floors` the top is held. With them, only where one of them lies."""
    height, floors = wall.geometry.height, wall.geometry.floors
    held = [0.0, height] if floors is None else sorted({0.0, *floors})
    found = [Storey(bottom, top, True) for bottom, top in pairwise(held) if top - bottom > 1]
    return found + [Storey(held[-1], height, False)] * (height - held[-1] > 1)


def openings_in(wall: Wall, storey: Storey) -> list[Box]:
    boxes = (opening.box for opening in wall.openings)
    return [box for box in boxes if box.bottom < storey.top and box.top > storey.bottom]


def _is_solid(x: Array, holes: Sequence[Box]) -> Array:
    return np.asarray(
        np.all([np.ones(len(x), dtype=bool), *((x < box.left) | (x > box.right) for box in holes)], axis=0)
    )


def strips(wall: Wall, storey: Storey) -> Iterator[Strip]:
    """Of the flanges, the web and the piers between openings. A strip also ends where its web steel does."""
    length, holes = wall.geometry.length, openings_in(wall, storey)
    boxes = [*holes, *(Box.around(zone) for zone, _ in wall.zones)]
    boxes += [wall.web_box(web) for web in wall.web if web.direction == "vertical"]
    edges = sorted({0.0, length, *(round(x, 3) for box in boxes for x in (box.left, box.right))})
    for left, right in pairwise(edges):
        middle = (left + right) / 2
        if right - left > 1 and _is_solid(np.array([middle]), holes)[0]:
            thickness = wall.thickness_at(middle, (storey.bottom + storey.top) / 2)
            count = int(np.ceil((right - left) / min(WIDEST, length / 4) - 1e-6))
            for start, end in pairwise(np.linspace(left, right, count + 1).tolist()):
                yield Strip(storey, start, end, thickness)


def _resultants(wall: Wall, factors: LoadFactors, level: float) -> tuple[float, list[float]]:
    """The compression just above a level, and the moments about the wall's middle that press on its right end."""
    found = wall_forces(wall, factors, np.array([level]))
    force, moment = float(found.compression[0]), float(found.lateral[0] + found.eccentric[0])
    # A top that cannot rotate takes some moment, up to the elastic one that keeps it level.
    return force, [moment, moment - mean_moment(wall, factors)] if wall.geometry.top == "restrained" else [moment]


def _local_excess(wall: Wall, cut: Sequence[Strip], factors: LoadFactors, level: float) -> Array:
    """What the strips below a load on a part of the wall carry beyond their even share of it.

    The load spreads at one in two to each side, and counts as it is half a storey below it.
    """
    storey, length, excess = cut[0].storey, wall.geometry.length, np.zeros(len(cut))
    left, right = np.array([(strip.left, strip.right) for strip in cut]).T
    for load, (line, *_), factor in zip(wall.loads, wall.load_lines(), factors.loads, strict=True):
        if not (load.is_lateral or wall.is_on_top(load)) and (y := line.start[1]) > level:
            spread = (max(y - storey.top, 0.0) + storey.height / 2) / 2
            start, end = max(line.start[0] - spread, 0.0), min(line.end[0] + spread, length)
            shares = (np.minimum(right, end) - np.maximum(left, start)).clip(0.0) / (end - start)
            excess -= factor * line.force[1] * (shares - (right - left) / length).clip(0.0)
    return excess


def _forces(wall: Wall, cut: Sequence[Strip], factors: LoadFactors, levels: Array) -> tuple[Array, Array]:
    """By level and strip, the compression by plane sections and its axial part.

    A pier takes the larger of its share of the net section, and of what the solid wall would carry in its reach.
    """
    storey, length = cut[0].storey, wall.geometry.length
    marks = np.unique(np.r_[np.linspace(0, length, _SLICES + 1), [x for s in cut for x in (s.left, s.right)]])
    x, holes = (marks[1:] + marks[:-1]) / 2, openings_in(wall, storey)
    gross = np.diff(marks) * [wall.thickness_at(at, storey.bottom + storey.height / 2) for at in x]
    outside = np.array([np.maximum(strip.left - x, x - strip.right) for strip in cut])
    nearest = outside == outside.min(axis=0)
    whole, axial = np.zeros((2, len(levels), len(cut)))
    for row, level in enumerate(levels):
        force, moments = _resultants(wall, factors, level)
        for areas, reach in ((gross * _is_solid(x, holes), outside < 0), (gross, nearest)):
            centre = areas @ x / areas.sum()
            for moment in moments:
                bending = (moment + force * (length / 2 - centre)) / (areas @ (x - centre) ** 2)
                found = (reach @ (areas * (force / areas.sum() + bending * (x - centre)))).clip(0.0)
                # Cracked strips take none of the axial force, so the pressed ones share all of it.
                whole[row] = np.maximum(whole[row], found)
                axial[row] = np.maximum(axial[row], found * min(force / max(found.sum(), 1e-9), 1.0))
        whole[row], axial[row] = np.array([whole[row], axial[row]]) + _local_excess(wall, cut, factors, level)
    return whole, axial


def _far_end(heights: Array, shares: Array) -> float:
    """Of the steepest line that falls from 1 at either end and stays above the shares. Heights run from 0 to 1."""
    falls = (((1 - shares[away > 0]) / away[away > 0]).min() for away in (heights, 1 - heights))
    return float(np.clip(1 - max(falls), 0.0, 1.0))


def compressions(wall: Wall, cut: Sequence[Strip], factors: LoadFactors) -> list[Compression]:
    """Of each strip of one storey. Between the levels of the loads, the force lies on or below a straight line."""
    bottom, top = cut[0].storey.bottom, cut[0].storey.top - 1
    beside_loads = (level + side for level in load_levels(wall) for side in (-1, 0))
    levels = np.unique([bottom, top, *(level for level in beside_loads if bottom < level < top)])
    heights = (levels - bottom) / (top - bottom)
    whole, axial = _forces(wall, cut, factors, levels)
    return [
        Compression(float(forces.max()), float(parts.max()), _far_end(heights, forces / max(forces.max(), 1e-9)))
        for forces, parts in zip(whole.T, axial.T, strict=True)
    ]
