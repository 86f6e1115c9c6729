"""The stress field against closed forms of plasticity. benchmarks/stress_field.py halves every mesh too."""

from dataclasses import replace

import numpy as np
import pytest
from field_cases import (
    CLOSED_FORMS,
    F_C,
    F_Y,
    PLASTIC,
    corbel,
    corbel_on_a_column,
    crushing_panel,
    field,
    in_bending,
    plastic_moment,
)
from plane_cases import beam, example, point, stirrups

from rcverify.engine import parse_member
from rcverify.engine.kinds.table import solver_of
from rcverify.engine.solvers.job import Development
from rcverify.engine.solvers.membrane.model import build_model
from rcverify.engine.solvers.stress_field.field import Field
from rcverify.engine.solvers.stress_field.loads import field_loads


@pytest.mark.parametrize("name", CLOSED_FORMS)
def test_a_member_reaches_its_plastic_load_in_its_own_way(name):
    member, load_factor, mode = CLOSED_FORMS[name]()
    found = field(member)
    assert (found.load_factor, found.failure.mode) == (pytest.approx(load_factor, rel=0.05), mode)


@pytest.mark.parametrize(
    "member",
    [corbel(400)[0], corbel(900)[0], corbel_on_a_column(), example("wall")],
    ids=["tie", "strut", "corner", "wall"],
)
def test_half_the_mesh_changes_little(member):
    assert field(member, mesh=0.5).load_factor == pytest.approx(field(member).load_factor, rel=0.05)


@pytest.mark.parametrize(
    ("path", "place", "width"),
    [
        ([(0, 450), (470, 450)], (470, 450), 300 * F_Y / (0.5 * F_C * 300)),
        ([(0, 485), (470, 485)], (470, 485), 2 * 15),
        ([(0, 400), (400, 400), (400, 30)], (400, 400), 2**0.5 * 300 * F_Y / (0.5 * F_C * 300)),
    ],
    ids=["end", "near a face", "bend"],
)
def test_an_anchor_spreads_its_force_evenly_and_keeps_its_line_of_action(path, place, width, monkeypatch):
    """By statics, and the variance of an even spread: the square of its width over 12."""
    bar = {"area": "300 mm2", "points": [[f"{value} mm" for value in corner] for corner in path]}
    member = parse_member(corbel(300)[0].to_mapping() | {"bars": [bar]})
    monkeypatch.setattr("field_cases.solve", Field)
    found = field(member, mesh=0.2)
    springs, nodes, rows = found.structure.springs, found.model.mesh.nodes - place, found.model.bars[0].rows
    pulls = np.repeat(springs.volumes / 300 * (np.arange(len(springs.volumes)) < rows.stop), np.diff(springs.starts))
    forces = np.bincount(springs.unknowns, springs.weights * pulls, nodes.size).reshape(-1, 2)
    near = np.linalg.norm(nodes, axis=1) < 100
    (x, y), (along, up), resultant = nodes[near].T, forces[near].T, forces[near].sum(axis=0)
    assert resultant == pytest.approx([1, len(path) - 2], abs=1e-6)
    assert x @ up - y @ along == pytest.approx(0, abs=1e-3)
    across = nodes[near] @ [-resultant[1], resultant[0]] / np.linalg.norm(resultant)
    assert (12 * along @ across**2) ** 0.5 == pytest.approx(width, rel=0.06)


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
