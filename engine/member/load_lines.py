"""Where each load of a beam, wall or region acts: as forces that are spread evenly along straight lines."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, NamedTuple

from rcverify.engine.member.fields import Point

if TYPE_CHECKING:
    from rcverify.engine.member.loads import BeamLoad, RegionLoad, WallLoad
    from rcverify.engine.member.plane import Beam, Region, Wall


class LoadLine(NamedTuple):
    start: Point
    end: Point
    force: Point
    """The total."""
    has_plate: bool = False
    """It presses on the concrete through a plate, whose pressure is limited."""
    is_distributed: bool = False

    @property
    def middle(self) -> Point:
        return (self.start[0] + self.end[0]) / 2, (self.start[1] + self.end[1]) / 2


def along(direction: Point, size: float) -> Point:
    return direction[0] * size, direction[1] * size


def end_lines(beam: Beam, load: BeamLoad) -> tuple[LoadLine, ...]:
    """On the lower and the upper half of each face."""
    section, axial, found = beam.geometry.section, load.axial or 0.0, []
    half = section.height / 2
    for x, inward, moment in ((0.0, 1, load.moment_left), (beam.geometry.length, -1, load.moment_right)):
        upper = ((moment or 0.0) + axial * (section.centroid - half / 2)) / half
        found.append(LoadLine((x, 0.0), (x, half), (inward * (axial - upper), 0.0)))
        found.append(LoadLine((x, half), (x, 2 * half), (inward * upper, 0.0)))
    return tuple(found)


def region_lines(region: Region, load: RegionLoad) -> tuple[LoadLine, ...]:
    start, end = region.contact(load)
    length = math.dist(start, end)
    if load.moment is None:
        total = (load.distributed or 0.0) * length if load.force is None else load.force
        return (LoadLine(start, end, along(load.unit_vector, total), not load.edge, bool(load.edge)),)
    middle, to_the_left = LoadLine(start, end, (0.0, 0.0)).middle, (start[1] - end[1], end[0] - start[0])
    size = 2 * load.moment / length**2
    return LoadLine(start, middle, along(to_the_left, -size)), LoadLine(middle, end, along(to_the_left, size))


def wall_lines(wall: Wall, load: WallLoad) -> tuple[LoadLine, ...]:
    """A force on the top has no length of its own, since the stiff beam spreads it."""
    length, height, (x, y) = wall.geometry.length, wall.geometry.height, wall.load_point(load)
    sense = load.unit_vector
    if load.moment is not None:
        couple = sense[0] * load.moment / (length / 2)
        return LoadLine((0.0, y), (x, y), (0.0, couple)), LoadLine((x, y), (length, y), (0.0, -couple))
    if load.distributed is not None:
        first, last = load.span(0.0, height if load.is_lateral else length)
        face = 0.0 if sense[0] > 0 else length
        ends = ((face, first), (face, last)) if load.is_lateral else ((first, y), (last, y))
        return (LoadLine(*ends, along(sense, load.distributed * (last - first)), is_distributed=True),)
    force = along(sense, load.force or 0.0)
    if load.is_lateral or (load.x is None and not wall.is_on_top(load)):
        return (LoadLine((0.0, y), (length, y), force),)
    if wall.is_on_top(load):
        return (LoadLine((x, y), (x, y), force),)
    half = wall.plate_length(load.plate) / 2
    return (LoadLine((x - half, y), (x + half, y), force, has_plate=True),)
