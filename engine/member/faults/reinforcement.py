"""Checks of bars, distributed steel and tendons."""

import math
from itertools import pairwise

from rcverify.engine.errors import Fault
from rcverify.engine.member.base import ConcreteMember
from rcverify.engine.member.column import Column
from rcverify.engine.member.faults.geometry import hole_keys
from rcverify.engine.member.faults.registry import FORM, SLACK, Faults, check, one_form, stretch_within, unused, within
from rcverify.engine.member.kinds import AnalysedMember
from rcverify.engine.member.panel import Panel
from rcverify.engine.member.plane import Beam, PlaneMember, Region, Wall
from rcverify.engine.member.reinforcement import MOST_WEB_RATIO, Bar, BarGroup, RegionBar, Tendon, Web

MOST_STEEL = 0.2
"""Of the cross-section."""
_ON_THE_LINE = 0.01
"""In mm: drawings are rounded to less than this."""


@check(PlaneMember, Column, each="bars", stage=FORM)
def bars_have_an_area(member: ConcreteMember, key: str, bar: BarGroup) -> Faults:
    yield from one_form(key, bar, "area", "count diameter")


@check(PlaneMember, each="bars", stage=FORM)
def bars_have_a_path(member: PlaneMember, key: str, bar: Bar) -> Faults:
    drawn = ("layer",) if isinstance(bar, RegionBar) else ()
    yield from one_form(key, bar, "y", "x", "points", *drawn, extras={"y": "from to", "x": "from to"})
    if isinstance(member, Region) and isinstance(bar, RegionBar) and bar.layer is not None and member.geometry.outline:
        yield Fault(f"{key}.layer", "needs a drawing", "Give geometry.dxf, or type the bar's points.")


@check(Beam, each="tendons", stage=FORM)
def tendons_have_a_path(member: Beam, key: str, tendon: Tendon) -> Faults:
    yield from one_form(key, tendon, "y", "points", "parabola", extras={"y": "from to"})
    if tendon.parabola is not None and any(after[0] - before[0] < 1 for before, after in pairwise(tendon.parabola)):
        yield Fault(f"{key}.parabola", "does not run from left to right", "Give three points with growing x.")


def level_faults(key: str, level: float, diameter: float | None, first: float, last: float) -> Faults:
    """Of the centre of a bar between two faces."""
    margin = (diameter or 1.0) / 2
    if not within(level, first + margin, last - margin):
        problem = f"{level:g} mm puts the bar outside the section, which runs from {first:g} to {last:g} mm"
        yield Fault(key, problem, f"Keep its centre between {first + margin:g} and {last - margin:g} mm.")


def _path_faults(member: PlaneMember, key: str, steel: Bar | Tendon) -> Faults:
    if isinstance(steel, RegionBar) and steel.layer is not None:
        return
    box, x = member.box, steel.x if isinstance(steel, Bar) else None
    diameter = steel.diameter if isinstance(steel, Bar) and isinstance(steel.diameter, float) else None
    found: list[Fault] = []
    if steel.y is not None or x is not None:
        across, along = ((box.bottom, box.top), (box.left, box.right))[:: 1 if x is None else -1]
        name, level = ("y", steel.y) if x is None else ("x", x)
        assert level is not None
        found += level_faults(f"{key}.{name}", level, diameter, *across)
        yield from found
        found += (stretch := list(stretch_within(key, steel.span(*along), *along)))
        yield from stretch
        if found or not (isinstance(member, Region) or member.openings):
            return
    yield from _crossing_faults(member, key, steel)


def _crossing_faults(member: PlaneMember, key: str, steel: Bar | Tendon) -> Faults:
    from shapely import LineString, Polygon

    path = steel.path(member.box)
    if any(math.dist(*segment) < _ON_THE_LINE for segment in pairwise(path)) or LineString(path).length < 1:
        yield Fault(f"{key}.points", "has the same point twice in a row", "Remove one.")
        return
    line = LineString(path)
    # A bar may end on a face, but not run along it.
    outside = line.difference(Polygon(member.outline).buffer(-_ON_THE_LINE))
    if outside.length > 1:
        at = outside.representative_point() if outside.geom_type == "LineString" else outside.geoms[0].centroid
        problem = f"lies outside the concrete, or on its face, near ({at.x:g}, {at.y:g}) mm"
        yield Fault(key, problem, "Keep its centre line inside the outline.")
    for hole_key, hole in zip(hole_keys(member), member.holes, strict=True):
        if line.intersection(Polygon(hole).buffer(_ON_THE_LINE)).length > 1:
            yield Fault(key, f"passes through {hole_key}", "Move it, or end it on each side with `from` and `to`.")


@check(Beam, Wall, each="bars")
def bars_lie_in_the_section(member: Beam | Wall, key: str, bar: Bar) -> Faults:
    yield from _path_faults(member, key, bar)


@check(Region, each="bars", needs=("geometry",))
def bars_lie_in_the_outline(member: Region, key: str, bar: Bar) -> Faults:
    yield from _path_faults(member, key, bar)


@check(Beam, each="tendons")
def tendons_lie_in_the_section(member: Beam, key: str, tendon: Tendon) -> Faults:
    yield from _path_faults(member, key, tendon)


def steel_is_plausible(member: PlaneMember, key: str, steel: Bar | Tendon) -> Faults:
    if isinstance(member, Beam):
        section = member.geometry.section.area
    else:
        section = member.web_thickness * max(member.box.width, member.box.height)
    area = steel.total_area if isinstance(steel, Bar) else steel.area
    if area > MOST_STEEL * section:
        problem = f"{area:g} mm2 is {area / section:.0%} of the section"
        yield Fault(key, problem, "Check the area, the section and their units.")


check(PlaneMember, each="bars", needs=("geometry",))(steel_is_plausible)
check(Beam, each="tendons", needs=("geometry",))(steel_is_plausible)


@check(ConcreteMember, each="web", stage=FORM)
def web_has_an_amount(member: ConcreteMember, key: str, web: Web) -> Faults:
    yield from one_form(key, web, "ratio", "diameter legs spacing")
    if isinstance(member, Panel | Column):
        yield from unused(key, web, "across", f"in a {member.kind}")
    if isinstance(member, Panel) and (web.start is not None or web.end is not None):
        yield Fault(key, "has `from` or `to`, but a panel is uniform", "Remove them.")


@check(ConcreteMember, each="web", needs=("geometry",))
def web_is_plausible(member: AnalysedMember, key: str, web: Web) -> Faults:
    if web.diameter is not None and web.spacing is not None and web.spacing < web.diameter:
        yield Fault(f"{key}.spacing", f"{web.spacing:g} mm is less than the bar's diameter", "Check its unit.")
    elif (ratio := web.ratio_in(member.web_thickness)) > MOST_WEB_RATIO:
        yield Fault(key, f"is {ratio:.0%} of the web", "Check the diameter, the legs and the spacing.")


@check(PlaneMember, each="web", needs=("geometry",))
def web_lies_in_the_member(member: PlaneMember, key: str, web: Web) -> Faults:
    box = member.box
    along, across = ((box.left, box.right), (box.bottom, box.top))[:: -1 if isinstance(member, Wall) else 1]
    yield from stretch_within(key, web.span(*along), *along)
    if web.across is not None and not across[0] - SLACK <= web.across[0] <= web.across[1] - 1 < across[1] - 1 + SLACK:
        mend = f"Give two growing values between {across[0]:g} and {across[1]:g} mm."
        yield Fault(f"{key}.across", "is not a stretch across the member", mend)
