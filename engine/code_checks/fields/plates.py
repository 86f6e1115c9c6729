"""The plates through which loads and reactions enter a member, and the bars that pass through their nodes."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple, cast

import numpy as np

from rcverify.engine.loading.patterns import Model
from rcverify.engine.member import Beam, Region
from rcverify.engine.member.bar_ends import Plane
from rcverify.engine.member.fields import Point
from rcverify.engine.member.lines import Array, Line

_NODE_DEPTH = 0.2
"""Of the member's depth."""


class Plate(NamedTuple):
    key: str
    ends: tuple[Point, Point]
    is_stated: bool
    node_depth: float
    least_ties: int = 0

    def behind(self, bar: Line) -> Array:
        """Places along the bar that lie in the node, to the millimetre."""
        face = Line(self.ends)
        if bar.nearest(np.array(self.ends))[1].min() > self.node_depth + face.length:
            return np.empty(0)
        along = np.linspace(0, bar.length, math.ceil(bar.length) + 1)
        foot, distance = face.nearest(bar.at(along))
        return np.asarray(along[(foot > 0) & (foot < face.length) & (distance <= self.node_depth)])


def _of_a_beam(beam: Beam, depth: float) -> Iterator[Plate]:
    """A support near an end anchors a tie, if only one of web steel."""
    for index, support in enumerate(beam.supports):
        half = beam.plate_length(support.plate) / 2
        is_at_an_end = min(support.x, beam.box.width - support.x) < half + beam.box.height / 2
        ends = (support.x - half, 0.0), (support.x + half, 0.0)
        if not support.is_an_end:
            yield Plate(f"supports.{index}", ends, support.plate is not None, depth, int(is_at_an_end))


def _of_a_region(region: Region, depth: float) -> Iterator[Plate]:
    for index, support in enumerate(region.supports):
        if support.type != "fixed":
            yield Plate(f"supports.{index}", region.contact(support), support.plate is not None, depth)


def _of_the_loads(member: Plane, depth: float) -> Iterator[Plate]:
    for index, (line, *_) in enumerate(member.load_lines()):
        if line.has_plate:
            yield Plate(f"loads.{index}", (line.start, line.end), member.loads[index].plate is not None, depth)


def plates_of(member: Plane) -> list[Plate]:
    """Of the entries that share a plate, the first names it."""
    depth = _NODE_DEPTH * min(member.box.width, member.box.height)
    distinct: dict[tuple[Point, Point], Plate] = {}
    plates = [*_of_a_beam(member, depth)] if isinstance(member, Beam) else []
    plates += _of_a_region(member, depth) if isinstance(member, Region) else ()
    for plate in (*plates, *_of_the_loads(member, depth)):
        distinct.setdefault(plate.ends, plate)
    return list(distinct.values())


def plates_in(model: Model, of_the_file: Sequence[Plate]) -> list[Plate]:
    """Named as in the file, where a plate that moves has the name of its entry."""
    known = {plate.ends: plate for plate in of_the_file}
    names = {f"loads.{index}": f"loads.{origin.index}" for index, origin in enumerate(model.origins)}
    own = plates_of(cast("Plane", model.member))
    return [known.get(plate.ends) or plate._replace(key=names[plate.key]) for plate in own]
