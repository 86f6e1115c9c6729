"""The stress field against closed forms of plasticity. benchmarks/stress_field.py halves every mesh too."""

from dataclasses import replace

import numpy as np
import pytest
from field_cases import CLOSED_FORMS, F_C, F_Y, PLASTIC, corbel, crushing_panel, field, in_bending, plastic_moment
from plane_cases import beam, example, point, stirrups

from rcverify.engine.kinds.table import solver_of
from rcverify.engine.solvers.job import Development
from rcverify.engine.solvers.membrane.model import build_model
from rcverify.engine.solvers.stress_field.loads import field_loads


@pytest.mark.parametrize("name", CLOSED_FORMS)
def test_a_member_reaches_its_plastic_load_in_its_own_way(name):
    member, load_factor, mode = CLOSED_FORMS[name]()
    found = field(member)
    assert (found.load_factor, found.failure.mode) == (pytest.approx(load_factor, rel=0.05), mode)


@pytest.mark.parametrize("member", [corbel(400)[0], example("wall")], ids=["corbel", "wall"])
def test_half_the_mesh_changes_little(member):
    assert field(member, mesh=0.5).load_factor == pytest.approx(field(member).load_factor, rel=0.05)


def test_struts_that_do_not_soften_reach_half_their_strength_in_shear():
    assert field(crushing_panel()[0], PLASTIC).load_factor == pytest.approx(F_C / 2, rel=0.01)


def test_the_limit_of_strain_keeps_too_much_steel_from_yielding():
    """By plane sections with 3.5 per mille and the parabola-rectangle, whose block has 0.81 and 0.416."""
    area, b, d = 3000, 200, 350
    x = np.roots([0.81 * b * F_C, area * 700, -area * 700 * d]).max()
    member = in_bending(area)[0]
    moment = field(member, mesh=1.5).load_factor * 10e3 * 1500
    assert 0.9 < moment / (0.81 * b * x * F_C * (d - 0.416 * x)) < 1.03


def test_a_tie_carries_no_more_than_bond_anchors():
    """A tied arch without links, whose tie is held to a third of its strength throughout."""
    member = beam(2000, [(600, 50)], [point(950), point(1050)])
    slipping = (Development("bars.0", (0.0, 2400.0), (F_Y / 3, F_Y / 3)),)
    found = field(member, PLASTIC, developed=slipping)
    assert found.load_factor == pytest.approx(plastic_moment(200) / (10e3 * 950), rel=0.06)
    assert "slips" in found.failure.evidence


@pytest.mark.parametrize("x", [1000, 700], ids=["by its half", "whole"])
def test_the_plates_carry_what_statics_gives_them(x):
    found = field(beam(2000, [(600, 50)], [point(x)], web=stirrups(0.003)), PLASTIC)
    forces = {round(spot.x): spot.force / found.load_factor for spot in found.spots if spot.key == "plate"}
    assert forces == pytest.approx({200: 10e3 - 5 * x, x + 200: 10e3, 2200: 5 * x}, rel=0.01)


@pytest.mark.parametrize("name", ["wall-with-opening", "corbel", "deep-beam"])
def test_the_weight_keeps_its_size_and_its_line_of_action(name):
    member = example(name)
    model = build_model(solver_of(member).pose(member))
    model = replace(model, problem=replace(model.problem, is_beam=False))
    before, after = model.loads[-1][1::2], field_loads(model)[-1][1::2]
    x = model.mesh.nodes[:, 0]
    assert np.array([after.sum(), after @ x]) == pytest.approx([before.sum(), before @ x], rel=1e-3)
