"""Poisson's ratio against Hooke's law in plane stress, and its fading."""

import math

import numpy as np
import pytest

from rcverify.engine.materials.strategies import DEFAULT, STRATEGIES
from rcverify.engine.member.load_lines import LoadLine
from rcverify.engine.results.material_set import ConcreteValues, MaterialSet
from rcverify.engine.solvers.membrane.model import build_model
from rcverify.engine.solvers.membrane.output import plane_field
from rcverify.engine.solvers.membrane.problem import Problem, Support
from rcverify.engine.solvers.membrane.stations import Effort, iterate, limits_for, unloaded
from rcverify.engine.solvers.membrane.structure import build_structure
from rcverify.engine.solvers.meshing.shape import Shape, rectangle

E, FC, NU, SIDE = 30e3, 30.0, 0.2, 100.0
MATERIALS = MaterialSet(ConcreteValues(FC, 3.0, E, 0.1, 16.0, FC), {})
POISSON = STRATEGIES["poisson"]


def cell(strategy, x, y, xy):
    """Of unit thickness, free to expand, and with a load of these stresses."""
    corners = a, b, c, d = rectangle(0.0, 0.0, SIDE, SIDE)
    supports = Support(a, a, (1.0, 0.0), "all"), Support(a, a, (0.0, 1.0), "all"), Support(b, b, (0.0, 1.0), "all")
    sides = (b, c, (x, xy)), (d, a, (-x, -xy)), (c, d, (xy, y)), (a, b, (-xy, -y))
    loads = tuple(LoadLine(start, end, (SIDE * sx, SIDE * sy)) for start, end, (sx, sy) in sides)
    model = build_model(Problem(Shape(corners, 1.0, SIDE), (), (), supports, (loads,)))
    return model, build_structure(model, MATERIALS, strategy)


def stretched(strategy, strains):
    """In uniaxial stress along x. The stress and the lateral strain at each, and the last widths of cracks."""
    model, structure = cell(strategy, 1.0, 0.0, 0.0)
    station, found = unloaded(structure), []
    for strain in strains:
        guess, forces = station.state.displacements.copy(), (0 * model.loads[0], model.loads[0])
        station = iterate(structure, station, guess, forces, strain * SIDE**2, limits_for(0.01, 1, 200), Effort())
        found.append((station.load, station.response.strains[..., 1].mean()))
    return *np.transpose(found), plane_field(model, structure, station).crack_width


@pytest.mark.parametrize("stress", [(1.0, 0.0, 0.0), (0.0, 0.0, 0.01), (2.0, 1.0, 0.5), (-0.01, 0.02, -0.01)])
def test_uncracked_concrete_follows_hookes_law(stress):
    (x, y, xy), (model, structure) = stress, cell(POISSON, *stress)
    start, forces = unloaded(structure), (model.loads[0],) * 2
    limits = limits_for(1e-4, 1e-6, 50)
    station = iterate(structure, start, start.state.displacements.copy(), forces, math.nan, limits, Effort())
    hooke = np.array([x - NU * y, y - NU * x, 2 * (1 + NU) * xy]) / E
    assert station.response.strains[0].mean(axis=0) == pytest.approx(hooke, rel=1e-3, abs=1e-10)


def test_a_prism_expands_but_is_neither_cracked_nor_weakened_by_that():
    strains = -np.linspace(2e-4, 6e-3, 30)
    stresses, lateral, widths = stretched(POISSON, strains)
    assert stresses == pytest.approx(stretched(DEFAULT, strains)[0], rel=1e-3)
    assert stresses.min() == pytest.approx(-FC, rel=1e-3)
    assert lateral == pytest.approx(NU * np.minimum(-strains, 2 * FC / E), rel=0.01)
    assert widths == (0.0,)


def test_the_contraction_fades_as_a_crack_opens():
    strains = np.array([1e-4, 2e-4, 5e-4, 2e-3])
    stresses, lateral, _ = stretched(POISSON, strains)
    assert stresses == pytest.approx(stretched(DEFAULT, strains)[0], rel=1e-3)
    assert lateral[0] == pytest.approx(-NU * 1e-4, rel=1e-3)
    assert (np.diff(lateral) > 0).all() and abs(lateral[-1]) < 0.1 * abs(lateral[0])
