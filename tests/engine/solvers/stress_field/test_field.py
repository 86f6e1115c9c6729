"""The stress field against closed forms of plasticity."""

import math
from dataclasses import replace

import numpy as np
import pytest
from plane_cases import beam, example, job_of, point, stirrups

from rcverify.engine.kinds.table import solver_of
from rcverify.engine.results.load_factors import LoadFactors, Loading
from rcverify.engine.results.material_set import ConcreteValues, MaterialSet, SteelValues
from rcverify.engine.solvers.job import Development, Struts, solve
from rcverify.engine.solvers.membrane.model import build_model
from rcverify.engine.solvers.solver import STRESS_FIELD
from rcverify.engine.solvers.stress_field.loads import field_loads

F_C, F_Y = 20.0, 435.0


def field(member, **options):
    """The load factor, with steel that does not harden."""
    steels = dict.fromkeys(member.steel_specs(), SteelValues(F_Y, F_Y, 0.05, 200_000.0))
    materials = MaterialSet(ConcreteValues(F_C, 1.3, 27_000.0, 0.1, 16.0, 38.0), steels)
    count = len(member.loads)
    loading = Loading(LoadFactors((0.0,) * count), LoadFactors((1.0,) * count))
    job = replace(job_of(member, materials, **options), loading=loading, struts=Struts(False, 0.02))
    return solve(replace(job, solver=STRESS_FIELD.posing(solver_of(member).pose))).load_factor


@pytest.mark.parametrize("area", [300, 900])
def test_a_beam_in_bending_reaches_its_plastic_moment(area):
    """With a rectangular block of stress, under two loads at the third points."""
    member = beam(4500, [(area, 50)], [point(1500), point(3000)], web=stirrups(0.004))
    moment = area * F_Y * (350 - area * F_Y / (2 * 200 * F_C))
    assert field(member) == pytest.approx(moment / (10e3 * 1500), rel=0.05)


def test_a_tie_carries_no_more_than_bond_anchors():
    """A tied arch without links, whose tie is held to a third of its strength throughout."""
    member = beam(2000, [(600, 50)], [point(950), point(1050)])
    slipping = (Development("bars.0", (0.0, 2400.0), (F_Y / 3, F_Y / 3)),)
    force = 600 * F_Y / 3
    moment = force * (350 - force / (2 * 200 * F_C))
    assert field(member, developed=slipping) == pytest.approx(moment / (10e3 * 950), rel=0.06)


@pytest.mark.parametrize("tension", [0.0, 0.5])
def test_a_panel_meets_nielsens_condition(tension):
    """tau^2 = (rho_x f_y - sigma_x) (rho_y f_y - sigma_y)."""
    web = [{"direction": "horizontal", "ratio": 0.01}, {"direction": "vertical", "ratio": 0.005}]
    member = example(
        "panel", {"web": web, "loads": [{"action": "design", "shear": "1 MPa", "normal_x": f"{tension} MPa"}]}
    )
    x, y = 0.01 * F_Y, 0.005 * F_Y
    assert field(member) == pytest.approx((math.sqrt((tension * y) ** 2 + 4 * x * y) - tension * y) / 2, rel=0.02)


@pytest.mark.parametrize("name", ["wall-with-opening", "corbel", "deep-beam"])
def test_the_weight_keeps_its_size_and_its_line_of_action(name):
    member = example(name)
    model = build_model(solver_of(member).pose(member))
    model = replace(model, problem=replace(model.problem, is_beam=False))
    before, after = model.loads[-1][1::2], field_loads(model)[-1][1::2]
    x = model.mesh.nodes[:, 0]
    assert np.array([after.sum(), after @ x]) == pytest.approx([before.sum(), before @ x], rel=1e-3)
