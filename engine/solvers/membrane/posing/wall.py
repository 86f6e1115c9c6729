"""A wall as a problem in plane stress."""

from dataclasses import replace

from rcverify.engine.member import Wall
from rcverify.engine.member.load_lines import LoadLine
from rcverify.engine.results.notices import assumption
from rcverify.engine.solvers.membrane.posing.parts import X, Y, bars_of, shape_of, webs_of
from rcverify.engine.solvers.membrane.problem import Problem, Support
from rcverify.engine.solvers.meshing.shape import Zone, rectangle


def _on_the_beam(line: LoadLine, length: float) -> LoadLine:
    """A force without a length, over as much of the stiff beam as keeps its line of action."""
    x, y = line.start
    half = max(min(x, length - x), 1e-3 * length)
    return line._replace(start=(max(x - half, 0.0), y), end=(min(x + half, length), y))


def wall_problem(wall: Wall) -> Problem:
    length, height = wall.geometry.length, wall.geometry.height
    loads = [
        tuple(_on_the_beam(line, length) if line.start == line.end else line for line in entry)
        for entry in wall.load_lines()
    ]
    lines = [line for entry in loads for line in entry]
    shape = shape_of(wall, 12, ((line.start, line.end) for line in lines if line.start[1] < height))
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
        tuple((line.start, line.end) for line in lines if line.has_plate),
        notices=(
            assumption("wall-supports", "The base is fixed and a stiff beam spreads the loads on the top."),
            assumption("wall-in-plane", "In this analysis the wall stays in its plane, and slides on no joint."),
        ),
        failure_order=("early rupture", "bending", "plain bending", "chord crushing"),
        is_upright=True,
    )
