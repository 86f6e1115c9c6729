"""Checks of sections, outlines, openings and the mesh."""

from collections.abc import Sequence
from itertools import combinations

from rcverify.engine.errors import Fault
from rcverify.engine.member import polygons
from rcverify.engine.member.column import Column
from rcverify.engine.member.faults.registry import FORM, SHAPE, SLACK, Faults, check
from rcverify.engine.member.fields import Polyline
from rcverify.engine.member.openings import Opening
from rcverify.engine.member.panel import Panel
from rcverify.engine.member.plane import Beam, PlaneMember, Region, Wall
from rcverify.engine.member.sections import ISection, Tee

MOST_ELEMENTS = 20_000
FEWEST_ELEMENTS_ACROSS = 4
MOST_SLENDER = 200
THICKEST = 10_000.0
THINNEST_RIM = 5.0
"""In mm: of the concrete around an opening."""
_CHECK_UNIT = "Check the numbers and their units."


@check(Beam, Column, stage=FORM)
def flanges_fit(member: Beam | Column) -> Faults:
    section, key = member.geometry.section, "geometry.section"
    if not isinstance(section, Tee | ISection):
        return
    named = ("top_flange", section.top_flange), ("bottom_flange", section.bottom_flange)
    flanges = {name: flange for name, flange in named if flange is not None}
    if isinstance(section, Tee) and len(flanges) != 1:
        mend = 'Give top_flange = { width = ..., thickness = ... }, or bottom_flange. With both, the shape is "i".'
        yield Fault(key, f"is a tee with {len(flanges)} flanges", mend)
    for name, flange in flanges.items():
        if flange.width < section.width:
            problem = f"{flange.width:g} mm is less than the web's width, {section.width:g} mm"
            yield Fault(f"{key}.{name}.width", problem, "The section's own `width` is that of its web.")
    if sum(flange.thickness for flange in flanges.values()) >= section.height:
        yield Fault(key, "has flanges that leave no web", "The section's `height` includes its flanges.")


@check(Wall, stage=FORM)
def wall_flanges_fit(member: Wall) -> Faults:
    geometry = member.geometry
    if geometry.flanges is not None and 2 * geometry.flanges.length >= geometry.length:
        yield Fault("geometry.flanges.length", "leaves no web", "The wall's `length` includes both flanges.")
    if geometry.flanges is not None and geometry.flanges.width < geometry.thickness:
        yield Fault("geometry.flanges.width", "is less than the wall's thickness", "Its `width` is across the wall.")


@check(Wall)
def floors_meet_the_wall(member: Wall) -> Faults:
    height = member.geometry.height
    for index, level in enumerate(member.geometry.floors or ()):
        if level > height + SLACK:
            yield Fault(f"geometry.floors.{index}", f"{level:g} mm is above the wall", f"Give up to {height:g} mm.")


def _polygon_faults(key: str, polygon: Polyline) -> Faults:
    from shapely import Polygon

    corners = polygons.anticlockwise(polygon)
    if len(corners) < 3 or not Polygon(corners).is_valid or polygons.signed_area(corners) < 1:
        yield Fault(key, "crosses itself or encloses nothing", "List the corners in their order around it.")
    elif Polygon(corners).minimum_clearance < 0.5:
        yield Fault(key, "has a corner within 0.5 mm of another corner or side", _CHECK_UNIT)


@check(Region, stage=FORM)
def outline_is_a_polygon(member: Region) -> Faults:
    if not member.geometry.outline:
        yield Fault("geometry.outline", "is missing", 'Give corners like [["0 mm", "0 mm"], ...], or a dxf.')
    else:
        yield from _polygon_faults("geometry.outline", member.geometry.outline)


@check(Region, stage=FORM)
def holes_are_polygons(member: Region) -> Faults:
    for index, hole in enumerate(member.geometry.holes):
        yield from _polygon_faults(f"geometry.holes.{index}", hole)


@check(Region, stage=FORM)
def zones_are_polygons(member: Region) -> Faults:
    for index, zone in enumerate(member.geometry.zones):
        yield from _polygon_faults(f"geometry.zones.{index}.outline", zone.outline)


@check(Region, stage=SHAPE, needs=("geometry",))
def zones_lie_inside_and_apart(member: Region) -> Faults:
    from shapely import Polygon

    outline, zones = Polygon(member.outline), [Polygon(zone) for zone, _ in member.zones]
    for index, zone in enumerate(zones):
        if zone.difference(outline).area > 1:
            yield Fault(f"geometry.zones.{index}", "reaches outside the outline", "Keep its corners on or inside it.")
    for (first, one), (second, other) in combinations(enumerate(zones), 2):
        if one.intersection(other).area > 1:
            yield Fault(f"geometry.zones.{second}", f"overlaps zone {first}", "Let them only touch.")


def hole_keys(member: PlaneMember) -> Sequence[str]:
    """In the order of `member.holes`."""
    typed = len(member.geometry.holes) if isinstance(member, Region) else 0
    return [*(f"geometry.holes.{n}" for n in range(typed)), *(f"openings.{n}" for n in range(len(member.openings)))]


@check(Beam, Wall, each="openings", stage=SHAPE)
def opening_lies_inside(member: Beam | Wall, key: str, opening: Opening) -> Faults:
    box, hole = member.box, opening.box
    door = isinstance(member, Wall) and opening.shape == "rectangle" and abs(hole.bottom) <= SLACK
    rims = hole.left - box.left, box.right - hole.right, box.top - hole.top, THINNEST_RIM if door else hole.bottom
    if min(rims) < THINNEST_RIM:
        reach = f"x = {hole.left:g} to {hole.right:g} mm and y = {hole.bottom:g} to {hole.top:g} mm"
        mend = 'Keep it inside; x and y are those of its centre. A notch needs kind = "region".'
        yield Fault(key, f"covers {reach}, and so cuts the member's edge", mend)


@check(Region, stage=SHAPE, needs=("geometry",))
def holes_lie_inside(member: Region) -> Faults:
    from shapely import Polygon

    outline = Polygon(member.outline)
    for key, hole in zip(hole_keys(member), map(Polygon, member.holes), strict=True):
        if not outline.contains(hole) or outline.exterior.distance(hole) < THINNEST_RIM:
            yield Fault(key, "is not inside the outline", "Move it, or make the notch a part of the outline.")


@check(PlaneMember, stage=SHAPE, needs=("geometry",))
def holes_lie_apart(member: PlaneMember) -> Faults:
    if len(member.holes) < 2:
        return
    from shapely import Polygon

    for (first, one), (second, other) in combinations(
        zip(hole_keys(member), map(Polygon, member.holes), strict=True), 2
    ):
        if one.distance(other) < THINNEST_RIM:
            yield Fault(second, f"touches or overlaps {first}", "Move them apart, or make them one.")


@check(PlaneMember, Panel, Column, needs=("geometry",))
def thickness_is_plausible(member: PlaneMember | Panel | Column) -> Faults:
    if member.web_thickness > THICKEST:
        key = "geometry.section" if isinstance(member, Beam | Column) else "geometry.thickness"
        yield Fault(key, f"is {member.web_thickness / 1000:g} m thick", _CHECK_UNIT)


@check(PlaneMember, needs=("geometry",))
def proportions_are_plausible(member: PlaneMember) -> Faults:
    width, height = member.box.width, member.box.height
    if max(width, height) > MOST_SLENDER * min(width, height):
        yield Fault("geometry", f"is {width:g} mm long and {height:g} mm high, over {MOST_SLENDER} to 1", _CHECK_UNIT)


@check(PlaneMember, needs=("geometry",))
def mesh_is_sensible(member: PlaneMember) -> Faults:
    size = member.analysis.element_size
    if size is None:
        return
    area = member.box.width * member.box.height
    finest = (area / MOST_ELEMENTS) ** 0.5
    coarsest = min(member.box.width, member.box.height) / FEWEST_ELEMENTS_ACROSS
    mend = f"Give {finest + 0.5:.0f} to {coarsest // 1:.0f} mm, or leave it out."
    if size < finest:
        problem = f"{size:g} mm makes about {area / size**2:,.0f} elements, over the limit of {MOST_ELEMENTS:,}"
        yield Fault("analysis.element_size", problem, mend)
    elif size > coarsest + SLACK:
        problem = f"{size:g} mm leaves fewer than {FEWEST_ELEMENTS_ACROSS} elements across the member"
        yield Fault("analysis.element_size", problem, mend)
