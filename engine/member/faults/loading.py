"""Checks of loads and supports."""

import math
from itertools import combinations, pairwise

from rcverify.engine.errors import Fault
from rcverify.engine.member import polygons
from rcverify.engine.member.base import ConcreteMember
from rcverify.engine.member.bond import BondMember
from rcverify.engine.member.external import External
from rcverify.engine.member.faults.registry import FORM, SLACK, Faults, check, one_form, stretch_within, unused, within
from rcverify.engine.member.fields import Point, shown
from rcverify.engine.member.kinds import AnalysedMember
from rcverify.engine.member.load_lines import wall_lines
from rcverify.engine.member.loads import BeamLoad, BeamSupport, Load, PanelLoad, RegionLoad, RegionSupport, WallLoad
from rcverify.engine.member.panel import Panel
from rcverify.engine.member.plane import Beam, Region, Wall

ON_THE_OUTLINE = 1.0
"""In mm: how far from it a typed point may lie."""


@check(ConcreteMember, BondMember, External, stage=FORM)
def has_loads(member: AnalysedMember | BondMember | External) -> Faults:
    if not member.loads:
        yield Fault("loads", "there are no loads", "Add a [[loads]] entry.")


@check(ConcreteMember, BondMember, External, needs=("loads", "geometry"))
def some_load_grows(member: AnalysedMember | BondMember | External) -> Faults:
    totals = member.load_totals()
    if all(load.constant for load in member.loads):
        yield Fault("loads", "every load is constant, so none can grow to failure", "Remove `constant` from one.")
    elif not any(abs(total) > 1e-9 for total, load in zip(totals, member.loads, strict=True) if not load.constant):
        yield Fault("loads", "the loads that grow are all zero", "Give one a size.")


@check(BondMember, External, each="loads")
def has_one_load_case(member: object, key: str, load: Load) -> Faults:
    yield from unused(key, load, "case", "for this kind of member")


@check(ConcreteMember, needs=("loads", "geometry"))
def every_case_has_a_load(member: AnalysedMember) -> Faults:
    for name in member.case_names():
        own = member.in_case(name)
        if not any(
            abs(total) > 1e-9 for total, load in zip(own.load_totals(), own.loads, strict=True) if not load.constant
        ):
            yield Fault("loads", f"no load grows in the case {shown(name)}", "Give one a size, or leave the case out.")


@check(ConcreteMember, BondMember, External, each="loads")
def category_fits_action(member: object, key: str, load: Load) -> Faults:
    if load.category is not None and load.action != ("snow" if load.category == "high" else "imposed"):
        mend = 'A to H are for imposed loads, "high" is for snow.'
        yield Fault(f"{key}.category", f'"{load.category}" does not fit the action "{load.action}"', mend)


@check(Beam, each="loads", stage=FORM)
def beam_load_has_a_form(member: Beam, key: str, load: BeamLoad) -> Faults:
    if load.is_on_the_ends:
        yield from unused(key, load, "force x plate distributed axles spacings start end y", "beside end forces")
    elif load.axles is not None:
        yield from unused(key, load, "force x distributed", "for axles, which move")
        if (given := len(load.spacings or ())) != len(load.axles) - 1:
            problem = f"has {given} lengths for {len(load.axles)} axles"
            yield Fault(f"{key}.spacings", problem, "Give the distance from each axle to the next.")
    else:
        yield from unused(key, load, "spacings", "without axles")
        yield from one_form(key, load, "force x", "distributed", extras={"force x": "plate", "distributed": "from to"})


@check(Beam, each="loads", needs=("supports", "geometry"))
def end_forces_act_on_cuts(member: Beam, key: str, load: BeamLoad) -> Faults:
    ends = {member.place_of(support) > 0: support.type for support in member.supports if support.is_an_end}
    for is_right, name in enumerate(("moment_left", "moment_right")):
        if getattr(load, name) and ends.get(bool(is_right)) != "cut":
            mend = f'Give a support of type = "cut" at x = {is_right * member.geometry.length:g} mm.'
            yield Fault(f"{key}.{name}", "acts on an end that is not cut", mend)
    if load.axial and len(ends) < 2:
        yield Fault(f"{key}.axial", "needs two ends to act on", 'Give a "cut" or "fixed" support at each end.')


def _plate_faults(member: Beam, key: str, x: float, plate: float | None) -> Faults:
    length = member.geometry.length
    if not within(x, 0, length):
        yield Fault(f"{key}.x", f"{x:g} mm is outside the beam", f"Keep it between 0 and {length:g} mm.")
        return
    half = member.plate_length(plate) / 2
    if not within(x, half, length - half):
        problem = f"its {'' if plate else 'assumed '}plate of {2 * half:g} mm reaches past the end of the beam"
        yield Fault(key, problem, f"Keep x at least {half:g} mm from the end: `length` includes the overhangs.")


@check(Beam, each="loads")
def beam_load_is_on_the_beam(member: Beam, key: str, load: BeamLoad) -> Faults:
    if load.x is None:
        yield from stretch_within(key, member.load_span(load), 0, member.geometry.length)
    else:
        yield from _plate_faults(member, key, load.x, load.plate)
    if load.y is not None and not within(load.y, 0, height := member.geometry.section.height):
        yield Fault(f"{key}.y", f"{load.y:g} mm is outside the beam", f"Give 0 for the soffit, up to {height:g} mm.")


@check(Beam, needs=("loads", "geometry"))
def one_group_of_axles_moves(member: Beam) -> Faults:
    moving = [(f"loads.{index}", load) for index, load in enumerate(member.loads) if load.axles]
    for (first, one), (second, other) in combinations(moving, 2):
        if one.case == other.case or None in (one.case, other.case):
            mend = "Give them as one group, or give each a `case` of its own."
            yield Fault(second, f"moves together with {first}", mend)
    for key, load in moving:
        start, end = member.load_span(load)
        if any(each.is_on_the_ends for each in member.loads):
            yield Fault(key, "moves, but the forces on the ends cannot follow it", "Give its positions as load cases.")
        elif 1 <= end - start < member.plate_length(load.plate):
            yield Fault(key, "has less room to move than its plate is long", "Give it as forces that stand.")


@check(Beam, each="supports")
def support_is_under_the_beam(member: Beam, key: str, support: BeamSupport) -> Faults:
    if support.type != "fixed":
        yield from unused(key, support, "rotational_stiffness", "for a support that is not fixed")
    if not support.is_an_end:
        yield from _plate_faults(member, key, support.x, support.plate)
        return
    yield from unused(key, support, "plate", f"for a {support.type} end")
    if abs(support.x - member.place_of(support)) > ON_THE_OUTLINE:
        mend = f"A {support.type} support is at 0 or at {member.geometry.length:g} mm."
        yield Fault(f"{key}.x", f"{support.x:g} mm is not an end of the beam", mend)


@check(Beam)
def beam_is_no_mechanism(member: Beam) -> Faults:
    if any(support.type == "fixed" for support in member.supports):
        return
    if len(member.supports) < 2:
        problem = f"with {'one support' if member.supports else 'no supports'} the beam is a mechanism"
        yield Fault("supports", problem, 'Give at least a pin and a roller. A cantilever has one of type = "fixed".')
    elif all(support.type == "roller" for support in member.supports):
        yield Fault("supports", "on rollers alone the beam is a mechanism", 'Make one of them type = "pin".')


@check(Beam)
def supports_lie_apart(member: Beam) -> Faults:
    in_order = sorted(enumerate(member.supports), key=lambda pair: pair[1].x)
    for (first, left), (second, right) in pairwise(in_order):
        if right.x - left.x < max((member.seat_length(left) + member.seat_length(right)) / 2, 3.0) - SLACK:
            mechanism = ", so the beam is a mechanism" * (len(in_order) == 2)
            yield Fault(f"supports.{second}", f"overlaps supports.{first}{mechanism}", "Move them apart.")


@check(Wall, each="loads", stage=FORM)
def wall_load_has_a_form(member: Wall, key: str, load: WallLoad) -> Faults:
    yield from one_form(
        key, load, "force", "distributed", "moment", extras={"force": "x plate", "distributed": "from to"}
    )
    if load.moment is not None:
        yield from unused(key, load, "direction", "for a moment")
    elif load.direction is None:
        yield Fault(f"{key}.direction", "is missing", 'Give "horizontal" or "vertical".')
    elif not load.is_lateral:
        yield from unused(key, load, "towards", "for a vertical load")
        if load.force is not None and (load.x is None or member.is_on_top(load)):
            yield from unused(key, load, "plate", "on the stiff beam at the top, or without x")
    elif load.force is not None:
        yield from unused(key, load, "x plate", "for a horizontal load")
    else:
        yield from unused(key, load, "y", "for a horizontal load that runs `from` one level `to` another")


@check(Wall, each="loads")
def wall_load_is_on_the_wall(member: Wall, key: str, load: WallLoad) -> Faults:
    length, height = member.geometry.length, member.geometry.height
    line = wall_lines(member, load)[0]
    if load.distributed is not None:
        reach = height if load.is_lateral else length
        yield from stretch_within(key, load.span(0.0, reach), 0, reach)
    elif load.x is not None and not within(load.x, 0, length):
        yield Fault(f"{key}.x", f"{load.x:g} mm is outside the wall", f"Give 0 to {length:g} mm.")
    elif not (within(line.start[0], 0, length) and within(line.end[0], 0, length)):
        yield Fault(key, "its plate reaches past the end of the wall", "Move it, or shorten the plate.")
    if load.y is not None and not within(load.y, 5, height):
        yield Fault(
            f"{key}.y", f"{load.y:g} mm is outside the wall", f"Give a level above the base, up to {height:g} mm."
        )


@check(Beam, Wall, needs=("loads", "geometry", "openings"))
def no_load_stands_in_an_opening(member: Beam | Wall) -> Faults:
    """A horizontal force is left to the concrete beside the opening."""
    for index, lines in enumerate(member.load_lines()):
        for number, box in enumerate(opening.box for opening in member.openings):
            level = (line for line in lines if line.force[1] and box.bottom + SLACK < line.start[1] < box.top - SLACK)
            if any(line.start[0] < box.right - SLACK and line.end[0] > box.left + SLACK for line in level):
                mend = "Change its level, or give the parts beside the opening as entries of their own."
                yield Fault(f"loads.{index}", f"passes through openings.{number}", mend)


@check(Panel, each="loads", stage=FORM)
def panel_load_has_a_stress(member: Panel, key: str, load: PanelLoad) -> Faults:
    if len(member.loads) == 1 and not (load.shear or load.normal_x or load.normal_y):
        yield Fault(key, "has no stress", "Give shear, normal_x or normal_y.")


@check(Region, each="supports", stage=FORM)
def region_support_has_a_form(member: Region, key: str, support: RegionSupport) -> Faults:
    where = f"for a {support.type} support"
    if support.type == "fixed":
        yield from one_form(key, support, "edge")
        yield from unused(key, support, "x y plate direction stiffness", where)
    else:
        yield from one_form(key, support, "x y")
        yield from unused(key, support, "edge direction" if support.type == "pin" else "edge", where)


@check(Region, each="loads", stage=FORM)
def region_load_has_a_form(member: Region, key: str, load: RegionLoad) -> Faults:
    if load.moment is not None:
        yield from one_form(key, load, "moment edge")
        yield from unused(key, load, "force distributed x y plate angle", "beside a moment")
    elif load.force is not None and load.edge is not None:
        yield from unused(key, load, "distributed x y plate", "beside a force on an edge")
    else:
        yield from one_form(key, load, "force x y", "distributed edge", extras={"force x y": "plate"})


def _off_the_outline(member: Region, key: str, point: Point) -> Faults:
    side = polygons.nearest_side(member.outline, point)
    if side.distance > ON_THE_OUTLINE:
        mend = f"The nearest point on it is ({side.foot[0]:g}, {side.foot[1]:g}) mm."
        yield Fault(key, f"({point[0]:g}, {point[1]:g}) mm is not on the outline", mend)


def contact_is_on_one_side(member: Region, key: str, entry: RegionLoad | RegionSupport) -> Faults:
    if entry.edge is not None:
        off = [fault for end in entry.edge for fault in _off_the_outline(member, f"{key}.edge", end)]
        yield from off
        (x0, y0), (x1, y1) = entry.edge
        side = polygons.nearest_side(member.outline, ((x0 + x1) / 2, (y0 + y1) / 2))
        ends = (polygons.nearest_side((side.first, side.last), end) for end in entry.edge)
        if not off and (math.dist(*entry.edge) < 5 or any(end.distance > ON_THE_OUTLINE for end in ends)):
            yield Fault(f"{key}.edge", "does not run along one side of the outline", "Give one entry for each side.")
        return
    assert entry.x is not None and entry.y is not None
    off = list(_off_the_outline(member, key, (entry.x, entry.y)))
    yield from off
    side, half = polygons.nearest_side(member.outline, (entry.x, entry.y)), member.plate_length(entry.plate) / 2
    if not off and not half - 0.01 <= side.along <= side.length - half + 0.01:
        problem = f"its {'' if entry.plate else 'assumed '}plate of {2 * half:g} mm reaches past a corner"
        yield Fault(key, problem, f"Keep its centre at least {half:g} mm from the corners, or shorten the plate.")


for _table in ("supports", "loads"):
    check(Region, each=_table, needs=("geometry",))(contact_is_on_one_side)


@check(Region, needs=("geometry", "supports"))
def region_is_no_mechanism(member: Region) -> Faults:
    """Three reactions hold a body unless they are parallel or meet in a point."""
    if any(support.type == "fixed" for support in member.supports):
        return
    levels = [support.y or 0.0 for support in member.supports if support.holds[0]]
    places = [support.x or 0.0 for support in member.supports if support.holds[1]]
    if not levels or not places:
        motion = "move vertically" if levels else "slide horizontally"
    elif max(max(levels) - min(levels), max(places) - min(places)) < 5:
        motion = "turn"
    else:
        return
    yield Fault("supports", f"the region is a mechanism: it can {motion}", "Give a fixed edge, or a pin and a roller.")


@check(Region, needs=("geometry", "supports"))
def region_supports_lie_apart(member: Region) -> Faults:
    from shapely import LineString

    lines = [LineString(member.contact(support)) for support in member.supports]
    for (first, one), (second, other) in combinations(enumerate(lines), 2):
        if one.intersection(other.buffer(0.01, cap_style="flat")).length > 1:
            yield Fault(f"supports.{second}", f"overlaps supports.{first}", "Move them apart.")


@check(Region, needs=("geometry", "supports", "loads"))
def cuts_lie_apart(member: Region) -> Faults:
    """A moment on a fixed edge would pass straight into the support."""
    from shapely import LineString

    others = {f"supports.{index}": member.contact(support) for index, support in enumerate(member.supports)}
    for index, load in enumerate(member.loads):
        own = LineString(member.contact(load)).buffer(0.01, cap_style="flat")
        for key, ends in others.items() if load.moment is not None else ():
            if LineString(ends).intersection(own).length > 1:
                yield Fault(f"loads.{index}.edge", f"overlaps {key}", "Put the moment on an edge that is free.")
