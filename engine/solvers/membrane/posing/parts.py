"""The parts that the problems of several kinds of member share."""

import math
from collections.abc import Callable, Iterable
from typing import Any

from rcverify.engine.member import Panel
from rcverify.engine.member.openings import Box, CircularOpening
from rcverify.engine.member.plane import PlaneMember
from rcverify.engine.results.analysis import Point
from rcverify.engine.solvers.membrane.problem import Bar, Web
from rcverify.engine.solvers.meshing.shape import Circle, Shape, Zone

X, Y = (1.0, 0.0), (0.0, 1.0)
MOST_DEFAULT_CELLS = 3000


def _element_size(member: PlaneMember, cells_across: float) -> float:
    if member.analysis.element_size:
        return member.analysis.element_size
    box = member.box
    width, height = box.right - box.left, box.top - box.bottom
    size = min(width, height) / cells_across
    for hole in member.holes:  # The chords beside an opening bend, which takes several cells through their depth.
        xs, ys = zip(*hole, strict=True)
        chords = min(xs) - box.left, box.right - max(xs), min(ys) - box.bottom, box.top - max(ys)
        size = min(size, max(min(chords) / 4, min(width, height) / cells_across / 2))
    return max(size, min(math.sqrt(width * height / MOST_DEFAULT_CELLS), min(width, height) / 6))


def shape_of(member: PlaneMember, cells_across: float, contacts: Iterable[tuple[Point, Point]]) -> Shape:
    """By default it has `cells_across` over its smaller dimension."""
    circles = [opening for opening in member.openings if isinstance(opening, CircularOpening)]
    rounds = {circle.polygon for circle in circles}
    size = _element_size(member, cells_across)
    return Shape(
        member.outline,
        member.web_thickness,
        size,
        tuple(Zone(outline, thickness) for outline, thickness in member.zones),
        tuple(hole for hole in member.holes if hole not in rounds),
        tuple(Circle(circle.x, circle.y, circle.diameter / 2) for circle in circles),
        tuple(sorted({end for contact in contacts for end in contact})),
    )


def bars_of(member: PlaneMember) -> tuple[Bar, ...]:
    paths = member.bar_paths()
    return tuple(Bar(f"bars.{index}", paths[index], bar.total_area) for index, bar in enumerate(member.bars))


def webs_of(member: PlaneMember | Panel, box_of: Callable[[Any], Box]) -> tuple[Web, ...]:
    webs = []
    for index, web in enumerate(member.web):
        left, right, bottom, top = box_of(web)
        area = web.ratio_in(member.web_thickness) * member.web_thickness
        webs.append(Web(f"web.{index}", int(web.direction == "vertical"), area, (left, bottom, right, top)))
    return tuple(webs)
