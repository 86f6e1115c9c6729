"""Loads at any level, line loads, moments and inclined forces, against statics by hand."""

import math

import numpy as np
import pytest
from check_cases import beam, named, point, spread, wall
from plane_cases import example

from rcverify.engine import InputError, check
from rcverify.engine.code_checks.stability.wall_strips import compressions, storeys, strips
from rcverify.engine.kinds.table import solver_of
from rcverify.engine.loading.wall_statics import mean_forces, mean_moment, wall_forces
from rcverify.engine.results.load_factors import LoadFactors
from rcverify.engine.solvers.membrane.model import build_model

WINDOW = {"openings": [{"x": "1000 mm", "y": "1500 mm", "width": "800 mm", "height": "800 mm"}]}


def design(direction=None, **keys):
    return {"action": "design", **({"direction": direction} if direction else {}), **keys}


def on_the_mesh(member, index=0, about=(0, 0)):
    """The forces to the right and down in kN, and the clockwise moment in kNm."""
    model = build_model(solver_of(member).pose(member))
    (x, y), (right, up) = (model.mesh.nodes - about).T, model.loads[index].reshape(-1, 2).T
    return right.sum() / 1e3, -up.sum() / 1e3, (right @ y - up @ x) / 1e6


@pytest.mark.parametrize(
    ("load", "at_the_base", "at_2_m"),
    [
        (design("vertical", force="100 kN", y="1500 mm"), (0, 100, 0), (0, 0, 0)),
        (design("vertical", force="100 kN", x="1600 mm", y="2500 mm"), (0, 100, 60), (0, 100, 60)),
        (design("vertical", distributed="50 kN/m", to="800 mm", y="1 m"), (0, 40, -24), (0, 0, 0)),
        (design("horizontal", distributed="10 kN/m"), (30, 0, 45), (10, 0, 5)),
        (design("horizontal", distributed="10 kN/m", to="1 m", towards="left"), (-10, 0, -5), (0, 0, 0)),
        (design(moment="80 kNm"), (0, 0, 80), (0, 0, 80)),
        (design(moment="80 kNm", y="1 m", towards="left"), (0, 0, -80), (0, 0, 0)),
    ],
)
def test_a_walls_mesh_and_its_sections_have_the_forces_of_statics(load, at_the_base, at_2_m):
    member, factors = wall([load]), LoadFactors((1.0,))
    found, mean = wall_forces(member, factors, np.array([0.0, 2000.0])), mean_forces(member, factors)
    sections = np.array([found.shear / 1e3, found.compression / 1e3, (found.lateral + found.eccentric) / 1e6]).T
    assert sections == pytest.approx(np.array([at_the_base, at_2_m]), abs=1e-6)
    assert on_the_mesh(member, about=(1000, 0)) == pytest.approx(at_the_base, abs=1e-6)
    assert mean_moment(member, factors) == pytest.approx(mean.lateral + mean.eccentric, rel=2e-3, abs=1)


def test_a_horizontal_force_at_the_level_of_a_window_acts_in_full():
    member = wall([design("horizontal", force="100 kN", y="1500 mm")], WINDOW)
    assert on_the_mesh(member) == pytest.approx((100, 0, 150), abs=1e-6)


def test_the_strips_below_a_beam_carry_its_reaction():
    """It spreads over its plate and half the storey, 1700 mm, which reaches all of a strip of 1 m."""
    geometry = {"length": "6 m", "height": "6 m", "thickness": "200 mm", "floors": ["3 m", "6 m"]}
    member = wall([design("vertical", force="1700 kN", x="2500 mm", y="3 m", plate="200 mm")], {"geometry": geometry})
    cut = list(strips(member, storeys(member)[0]))
    assert compressions(member, cut, LoadFactors((1.0,)))[2].force == pytest.approx(1000e3, rel=0.03)


def test_a_regions_inclined_force_and_line_load():
    member, turn = example("inclined-load"), math.radians(11)
    right, down = 250 * math.sin(turn), 250 * math.cos(turn)
    assert on_the_mesh(member, 0) == pytest.approx((right, down, 0.5 * right + 0.4 * down))
    assert on_the_mesh(member, 1) == pytest.approx((0, 25, 25 * 0.125), abs=1e-9)


@pytest.mark.parametrize("y", [0, 170])
def test_a_beams_load_acts_at_its_level(y):
    member = beam([point("design", 80, 2000, y=f"{y} mm")])
    model = build_model(solver_of(member).pose(member))
    down = -model.loads[0][1::2]
    assert (down.sum(), *(down @ model.mesh.nodes / down.sum())) == pytest.approx((80e3, 2000, y), abs=1e-6)


def test_a_hung_load_needs_links_that_lift_it():
    """The same beam without links carries the load on its top face."""
    bare = {"web": []}
    assert check(beam([spread("design", 15)], tables=bare, structure="existing")).verdict == "pass"
    hung = check(beam([spread("design", 15, y="0 mm")], tables=bare, structure="existing"))
    assert (hung.verdict, named(hung, "cracked").verdict) == ("fail", "fail")
    assert "below the top face" in hung.routes["sections"].reason


def test_links_lift_no_more_than_their_yield_force():
    """Two legs of 10 mm at 150 mm lift 455 kN/m, here over 400 mm, with some help from the cells beside the load."""
    strong = {"bars": [{"area": "4000 mm2", "y": "50 mm", "anchorage": "plate"}]}
    load = spread("design", 400, y="0 mm", to="1600 mm") | {"from": "1200 mm"}
    result = check(beam([load], supports=(200, 2600), length=2800, tables=strong), route="stress-field")
    assert 1.0 < named(result, "stress-field").resistance.value / (0.4 * 455.3) < 1.3


@pytest.mark.parametrize(
    ("make", "said"),
    [
        (lambda: beam([point("design", 10, 2000, y="600 mm")]), "loads.0.y: 600 mm is outside the beam"),
        (lambda: wall([design(force="10 kN")]), "loads.0.direction: is missing"),
        (lambda: wall([design("vertical", moment="10 kNm")]), "has no meaning for a moment"),
        (lambda: wall([design("vertical", force="10 kN", moment="1 kNm")]), "has both force and moment"),
        (lambda: wall([design("vertical", force="10 kN", x="1 m", plate="200 mm")]), "on the stiff beam"),
        (lambda: wall([design("vertical", force="10 kN", x="20 mm", y="1 m")]), "reaches past the end"),
        (lambda: wall([design("horizontal", distributed="1 kN/m", to="4 m")]), "loads.0.to: 4000 mm is outside"),
        (lambda: wall([design("horizontal", distributed="1 kN/m", y="1 m")]), "loads.0.y: has no meaning"),
        (lambda: wall([design("vertical", force="10 kN", y="1500 mm")], WINDOW), "passes through openings.0"),
        (lambda: example("inclined-load", {"loads.1.x": "100 mm"}), "has both x and distributed"),
        (lambda: example("inclined-load", {"loads.1.edge": [["0 m", "0 m"], ["600 mm", "500 mm"]]}), "one side"),
        (lambda: example("inclined-load", {"loads.0.angle": 11}), "has no unit"),
    ],
)
def test_bad_input_is_named(make, said):
    with pytest.raises(InputError, match=said):
        make()
