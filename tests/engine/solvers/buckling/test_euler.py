"""Elastic buckling against Euler and Greenhill."""

import math

import pytest
from check_cases import case

from rcverify.engine.kinds.table import solver_of
from rcverify.engine.results.load_factors import LoadFactors, Loading
from rcverify.engine.results.material_set import ConcreteValues, MaterialSet, SteelValues
from rcverify.engine.solvers.job import Job, solve
from rcverify.engine.solvers.solver import BUCKLING, PLATE

E, HEIGHT = 10_000.0, 6000.0
STEEL = 200_000.0 * 4 * math.pi * 8**2 * 60**2


def buckled(changes, load=1.0, weight=0.0, solver=BUCKLING, fc=1e9):
    member = case("post-above-euler", {"analysis.element_size": "50 mm", **changes})
    steels = dict.fromkeys(member.steel_specs(), SteelValues(500.0, 500.0, 0.05, 200_000.0))
    materials = MaterialSet(ConcreteValues(fc, 1.0, E, 0.1, 16.0, 38.0), steels)
    loading = Loading(LoadFactors((0.0,)), LoadFactors((load,), weight))
    return solve(Job(solver.posing(solver_of(member).pose), member, materials, loading))


def test_a_cantilever_in_its_plane_with_its_steel():
    found = buckled({})
    assert found.load_factor * 800e3 == pytest.approx(
        math.pi**2 * (E * 300 * 200**3 / 12 + STEEL) / (2 * HEIGHT) ** 2, rel=0.01
    )
    assert (found.failure.y, found.failure.evidence) == (HEIGHT, "It buckles in its plane.")


def test_a_thin_cantilever_out_of_its_plane():
    found = buckled({"geometry.thickness": "120 mm"}, solver=PLATE)
    assert found.load_factor * 800e3 == pytest.approx(math.pi**2 * E * 200 * 120**3 / 12 / (2 * HEIGHT) ** 2, rel=0.01)
    assert found.failure.evidence == "It buckles out of its plane."


def test_a_plate_lies_between_buckling_and_crushing_as_rankine_has_it():
    found = buckled({"geometry.thickness": "120 mm"}, solver=PLATE, fc=1.0)
    euler, squash = math.pi**2 * E * 200 * 120**3 / 12 / (2 * HEIGHT) ** 2, 1.0 * 200 * 120
    assert found.load_factor * 800e3 == pytest.approx(1 / (1 / euler + 1 / squash), rel=0.01)


def test_a_strut_between_plates_is_hinged_out_of_its_plane():
    supports = [
        {"type": "pin", "x": "100 mm", "y": "0 mm", "plate": "200 mm"},
        {"type": "roller", "direction": "horizontal", "x": "0 mm", "y": "5975 mm", "plate": "50 mm"},
    ]
    found = buckled({"geometry.thickness": "120 mm", "supports": supports}, solver=PLATE)
    assert found.load_factor * 800e3 == pytest.approx(math.pi**2 * E * 200 * 120**3 / 12 / HEIGHT**2, rel=0.08)


def test_a_cantilever_under_its_own_weight():
    """Greenhill: the whole weight is 7.837 E I / l^2."""
    found = buckled({"analysis.self_weight": True}, load=0.0, weight=1.0)
    weight = 25e-6 * 300 * 200 * HEIGHT
    assert found.load_factor * weight == pytest.approx(7.837 * (E * 300 * 200**3 / 12 + STEEL) / HEIGHT**2, rel=0.01)


def test_a_tie_does_not_buckle():
    assert buckled({"loads.0.direction": "up"}).load_factor > 100
