"""A panel as a problem in plane stress."""

from rcverify.engine.member import Panel
from rcverify.engine.member.load_lines import LoadLine, along
from rcverify.engine.member.openings import Box
from rcverify.engine.results.notices import assumption
from rcverify.engine.solvers.membrane.posing.parts import X, Y, webs_of
from rcverify.engine.solvers.membrane.problem import Problem, Support
from rcverify.engine.solvers.meshing.shape import Shape, rectangle

PANEL_SIZE = 100.0
"""A panel is one cell, as wide as a usual spacing of cracks."""


def panel_problem(panel: Panel) -> Problem:
    corners = a, b, c, d = rectangle(0.0, 0.0, PANEL_SIZE, PANEL_SIZE)
    face = PANEL_SIZE * panel.geometry.thickness
    loads = tuple(
        (
            LoadLine(b, c, along((load.normal_x, load.shear), face)),
            LoadLine(d, a, along((load.normal_x, load.shear), -face)),
            LoadLine(c, d, along((load.shear, load.normal_y), face)),
            LoadLine(a, b, along((load.shear, load.normal_y), -face)),
        )
        for load in panel.loads
    )
    return Problem(
        Shape(corners, panel.geometry.thickness, PANEL_SIZE),
        (),
        webs_of(panel, lambda _: Box(0.0, PANEL_SIZE, 0.0, PANEL_SIZE)),
        (Support(a, a, X, "all"), Support(a, a, Y, "all"), Support(b, b, Y, "all")),
        loads,
        notices=(assumption("uniform-stresses", "The stresses are uniform over the panel."),),
        failure_order=("brittle rupture", "web yielding", "rupture", "panel crushing"),
        is_uniform=True,
    )
