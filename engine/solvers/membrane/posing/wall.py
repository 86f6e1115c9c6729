"""A wall as a problem in plane stress."""

from dataclasses import replace

from rcverify.engine.member import Wall
from rcverify.engine.results.notices import assumption
from rcverify.engine.solvers.membrane.posing.parts import X, Y, bars_of, scaled, shape_of, webs_of
from rcverify.engine.solvers.membrane.problem import LineLoad, Problem, Support
from rcverify.engine.solvers.meshing.shape import Zone, rectangle


def wall_problem(wall: Wall) -> Problem:
    length, height = wall.geometry.length, wall.geometry.height
    loads = []
    for load in wall.loads:
        x, y = wall.load_point(load)
        half = max(min(x, length - x), 1e-3 * length)
        start, end = (x - half, x + half) if load.direction == "vertical" else (0.0, length)
        loads.append((LineLoad((max(start, 0.0), y), (min(end, length), y), scaled(load.unit_vector, load.force)),))
    shape = shape_of(wall, 12, ((load.start, load.start) for (load,) in loads if load.start[0] == 0.0))
    top = height + max(shape.element_size, length / 10)
    widest = max([shape.thickness, *(zone.thickness for zone in shape.zones)])
    loading_beam = Zone(rectangle(0.0, height, length, top), widest, is_stiff=True)
    supports = [Support((0.0, 0.0), (length, 0.0), direction, "all") for direction in (X, Y)]
    if wall.geometry.top == "restrained":
        supports.append(Support((0.0, top), (length, top), Y, "rotation"))
    return Problem(
        replace(shape, outline=rectangle(0.0, 0.0, length, top), zones=(*shape.zones, loading_beam)),
        bars_of(wall),
        webs_of(wall, wall.web_box),
        tuple(supports),
        tuple(loads),
        notices=(
            assumption("wall-supports", "The base is fixed and a stiff beam spreads the loads on the top."),
            assumption("wall-in-plane", "In this analysis the wall stays in its plane, and slides on no joint."),
        ),
        failure_order=("early rupture", "bending", "plain bending", "chord crushing"),
        is_upright=True,
    )
