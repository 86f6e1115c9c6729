"""A panel as a problem in plane stress."""

from rcverify.engine.member import Panel
from rcverify.engine.member.openings import Box
from rcverify.engine.results.notices import assumption
from rcverify.engine.solvers.membrane.posing.parts import X, Y, scaled, webs_of
from rcverify.engine.solvers.membrane.problem import LineLoad, Problem, Support
from rcverify.engine.solvers.meshing.shape import Shape, rectangle

PANEL_SIZE = 100.0
"""A panel is one cell, as wide as a usual spacing of cracks."""


def panel_problem(panel: Panel) -> Problem:
    corners = a, b, c, d = rectangle(0.0, 0.0, PANEL_SIZE, PANEL_SIZE)
    face = PANEL_SIZE * panel.geometry.thickness
    loads = tuple(
        (
            LineLoad(b, c, scaled((load.normal_x, load.shear), face)),
            LineLoad(d, a, scaled((load.normal_x, load.shear), -face)),
            LineLoad(c, d, scaled((load.shear, load.normal_y), face)),
            LineLoad(a, b, scaled((load.shear, load.normal_y), -face)),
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
