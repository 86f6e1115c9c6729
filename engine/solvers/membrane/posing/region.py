"""A region as a problem in plane stress."""

from rcverify.engine.member import Region
from rcverify.engine.results.notices import assumption
from rcverify.engine.solvers.membrane.posing.parts import X, Y, bars_of, scaled, shape_of, webs_of
from rcverify.engine.solvers.membrane.problem import LineLoad, Problem, Support


def region_problem(region: Region) -> Problem:
    supports = tuple(
        Support(*region.contact(support), direction, "all" if support.type == "fixed" else "mean")
        for support in region.supports
        for direction, is_held in zip((X, Y), support.holds, strict=True)
        if is_held
    )
    loads = tuple((LineLoad(*region.contact(load), scaled(load.unit_vector, load.force)),) for load in region.loads)
    plates = [(s.start, s.end) for s in supports if s.holds == "mean"] + [(load.start, load.end) for (load,) in loads]
    wording = "Supports are rigid in the directions that they hold, and plates are free to rotate."
    return Problem(
        shape_of(region, 16, plates + [(support.start, support.end) for support in supports]),
        bars_of(region),
        webs_of(region, region.web_box),
        supports,
        loads,
        tuple(plates),
        notices=(assumption("region-supports", wording),),
        failure_order=("brittle rupture", "tie yielding", "rupture", "bearing", "crushing"),
    )
