"""A region as a problem in plane stress."""

from collections.abc import Iterator

from rcverify.engine.member import Region
from rcverify.engine.member.loads import RegionSupport
from rcverify.engine.member.polygons import signed_area
from rcverify.engine.results.notices import assumption
from rcverify.engine.solvers.membrane.posing.parts import X, Y, bars_of, shape_of, webs_of
from rcverify.engine.solvers.membrane.problem import Problem, Support


def _cells_across(region: Region) -> float:
    """As many as in a beam for a rectangle on plates, and twice that for limbs, notches and fixed edges."""
    missing = 1 - abs(signed_area(region.outline)) / (region.box.width * region.box.height)
    return (
        16.0 if any(support.type == "fixed" for support in region.supports) else 8 + min(8.0, round(400 * missing, 6))
    )


_SUPPORTS = "Supports are rigid in the directions that they hold, and plates are free to rotate."
_CUTS = assumption("region-cuts", "An edge with a moment stays straight, and anchors the steel that reaches it.")


def _supports(region: Region, support: RegionSupport) -> Iterator[Support]:
    ends, springs = region.contact(support), (None if support.type == "pin" else support.stiffness, support.stiffness)
    for direction, is_held, stiffness in zip((X, Y), support.holds, springs, strict=True):
        if is_held:
            yield Support(*ends, direction, "all" if support.type == "fixed" else "mean", stiffness)


def region_problem(region: Region) -> Problem:
    supports = tuple(each for support in region.supports for each in _supports(region, support))
    loads = region.load_lines()
    plates = [(s.start, s.end) for s in supports if s.holds == "mean"]
    plates += [(line.start, line.end) for line, *_ in loads if line.has_plate]
    contacts = [(each.start, each.end) for each in supports] + [region.contact(load) for load in region.loads]
    wording = "Plates are free to rotate." if any(each.stiffness for each in supports) else _SUPPORTS
    return Problem(
        shape_of(region, _cells_across(region), contacts),
        bars_of(region),
        webs_of(region, region.web_box),
        supports,
        loads,
        tuple(plates),
        notices=(assumption("region-supports", wording), *[_CUTS] * bool(region.rigid_edges)),
        failure_order=("brittle rupture", "tie yielding", "rupture", "bearing", "crushing"),
        rigid_edges=region.rigid_edges,
    )
