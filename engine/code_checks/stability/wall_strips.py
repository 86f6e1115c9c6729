"""A wall cut into upright strips, each of which must stand by itself out of the wall's plane."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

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
    length, height = wall.geometry.length, wall.geometry.height
    force, moment, on_top = factors.self_weight * wall.self_weight_total() * (1 - level / height), 0.0, 0.0
    for load, factor in zip(wall.loads, factors.loads, strict=True):
        (x, y), (right, up), size = wall.load_point(load), load.unit_vector, factor * load.force
        force -= size * up * (y > level)
        moment += size * (right * (y - level) - up * (x - length / 2)) * (y > level)
        on_top += size * (right * y**2 / (2 * height) - up * (x - length / 2))
    # A top that cannot rotate takes some moment, up to the elastic one that keeps it level.
    return force, [moment, moment - on_top] if wall.geometry.top == "restrained" else [moment]


def compressions(wall: Wall, cut: Sequence[Strip], factors: LoadFactors) -> Array:
    """The largest force on each strip of one storey, by plane sections at its bottom and top.

    A pier takes the larger of its share of the net section, and of what the solid wall would carry in its reach.
    """
    storey, length = cut[0].storey, wall.geometry.length
    marks = np.unique(np.r_[np.linspace(0, length, _SLICES + 1), [x for s in cut for x in (s.left, s.right)]])
    x, holes = (marks[1:] + marks[:-1]) / 2, openings_in(wall, storey)
    gross = np.diff(marks) * [wall.thickness_at(at, storey.bottom + storey.height / 2) for at in x]
    outside = np.array([np.maximum(strip.left - x, x - strip.right) for strip in cut])
    nearest = outside == outside.min(axis=0)
    largest = np.zeros(len(cut))
    for level in (storey.bottom, storey.top - 1):
        force, moments = _resultants(wall, factors, level)
        for areas, reach in ((gross * _is_solid(x, holes), outside < 0), (gross, nearest)):
            centre = areas @ x / areas.sum()
            for moment in moments:
                bending = (moment + force * (length / 2 - centre)) / (areas @ (x - centre) ** 2)
                largest = np.maximum(largest, reach @ (areas * (force / areas.sum() + bending * (x - centre))))
    return largest
