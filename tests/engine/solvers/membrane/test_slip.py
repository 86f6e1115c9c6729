"""Bars that slip, against closed forms of pull-out and the values of Model Code 2010, 6.1.1."""

import math

import numpy as np
import pytest
from plane_cases import analysed, beam, point, stirrups
from structuralcodes.codes import mc2010 as oracle

from rcverify.engine import analyse
from rcverify.engine.materials.bond import law
from rcverify.engine.materials.bond.constants import bond_of
from rcverify.engine.materials.strategies import STRATEGIES
from rcverify.engine.member.reading.overrides import override
from rcverify.engine.results.material_set import ConcreteValues, MaterialSet, SteelValues
from rcverify.engine.solvers.membrane.model import build_model
from rcverify.engine.solvers.membrane.problem import Bar, BondedEnd, Problem, Support
from rcverify.engine.solvers.membrane.slip import with_slips
from rcverify.engine.solvers.membrane.stations import Effort, iterate, limits_for, unloaded
from rcverify.engine.solvers.membrane.structure import build_structure
from rcverify.engine.solvers.meshing.shape import Shape, rectangle
from rcverify.standards.mc2010 import bond as mc2010

FC, ES, PHI = 36.0, 200e3, 20.0
AREA, TAU = math.pi * PHI**2 / 4, 2.5 * math.sqrt(FC)
MATERIALS = MaterialSet(ConcreteValues(FC, 3.0, 30e3, 0.1, 16.0, FC), {"bars.0": SteelValues(2e3, 2.1e3, 0.05, ES)})
CONFINED = BondedEnd(PHI, 5 * PHI)


def block(points, end=CONFINED):
    edge, bar = ((0.0, 0.0), (0.0, 100.0)), Bar("bars.0", points, AREA, ends=(end, end))
    supports = tuple(Support(*edge, direction, "all") for direction in ((1.0, 0.0), (0.0, 1.0)))
    return with_slips(build_model(Problem(Shape(rectangle(0, 0, 800, 100), 200.0, 20.0), (bar,), (), supports, ())))


def pulled(model, slips):
    """The forces that draw the bar's last end out of rigid concrete by these slips."""
    structure = build_structure(model, MATERIALS, STRATEGIES["bond-slip"])
    structure.cells.elastic[:] = 1e9
    station, forces = unloaded(structure), []
    pull = np.zeros_like(station.response.forces)
    pull[model.spring_unknowns[-1]] = 1.0
    for slip in slips:
        guess, limits = station.state.displacements.copy(), limits_for(1e3, slip, 200)
        station = iterate(structure, station, guess, (0 * pull, pull), slip, limits, Effort())
        assert station.is_balanced
        forces.append(station.load)
    return np.array(forces)


@pytest.mark.parametrize(
    "points",
    [((0.0, 50.0), (800.0, 50.0)), ((790.0, 13.0), (170.0, 88.0), (7.0, 31.0))],
    ids=["straight", "bent and backwards"],
)
def test_a_long_bar_follows_the_closed_form_for_a_power_law(points):
    """s'' = 4 tau / (E phi), with s = s' = 0 far inside, gives sigma^2 = 8 E / phi times the integral of tau ds."""
    slips = np.array([0.1, 0.3, 0.9])
    stresses = np.sqrt(8 * ES / PHI * TAU * slips**1.4 / 1.4)
    assert pulled(block(points), slips) == pytest.approx(AREA * stresses, rel=0.01)


def test_a_short_bar_pulls_out_at_its_surface_times_the_strength_and_keeps_friction():
    forces = pulled(block(((700.0, 50.0), (800.0, 50.0))), [0.5, 1.5, 6.0, 14.0])
    assert forces[[1, 3]] == pytest.approx(math.pi * PHI * 100 * TAU * np.array([1.0, 0.4]), rel=0.005)


def test_a_short_bar_under_thin_cover_splits_it_and_keeps_nothing():
    forces = pulled(block(((740.0, 50.0), (800.0, 50.0)), BondedEnd(PHI, 30.0)), np.linspace(0.15, 0.4, 51))
    splitting = oracle.tau_bu_split(1.0, FC, PHI, 30.0, 30.0, 0.0, 0.0)
    assert forces.max() == pytest.approx(math.pi * PHI * 60 * splitting, rel=0.03)
    assert abs(forces[-1]) < 20


@pytest.mark.parametrize(("is_poor", "k", "s_1", "s_2"), [(False, 2.5, 1.0, 2.0), (True, 1.25, 1.8, 3.6)])
def test_the_law_is_the_rule_of_the_code_in_both_senses_and_unloads_to_the_origin(is_poor, k, s_1, s_2):
    bond, slips = bond_of(FC, PHI, 5 * PHI, 0.0, is_poor), np.geomspace(0.01, 20, 30)
    expected = mc2010.tau_b.plain(slips, k * math.sqrt(FC), 0.6 * PHI, s_1, s_2)
    assert [-law.response(bond, 0.0, -slip)[0] for slip in slips] == pytest.approx(expected)
    assert law.response(bond, 20.0, 5.0)[0] == pytest.approx(expected[-1] / 4)


def test_links_raise_the_splitting_strength_as_in_structuralcodes():
    bond, strength = bond_of(FC, PHI, 30.0, 0.02, False), oracle.tau_bu_split(1.0, FC, PHI, 30.0, 30.0, 6.0, 0.02)
    slip = oracle.s_tau_bu_split(TAU, strength, 0.4, 1.0)
    assert bond == pytest.approx((strength, 0.4 * strength, slip, slip, oracle.s_3("SP", "good", "stirrups", 12, slip)))


def test_a_bar_that_slips_does_not_stiffen_the_concrete_as_well():
    cells = build_structure(block(((0.0, 50.0), (800.0, 50.0))), MATERIALS, STRATEGIES["bond-slip"]).cells
    assert not cells.ties[..., :2].any()


def short_beam(anchorage, strategy="bond-slip"):
    """Its two bars of 25 mm end at the middle of the supports."""
    bars = [{"count": 2, "diameter": "25 mm", "y": "50 mm", "from": "200 mm", "to": "1400 mm", "anchorage": anchorage}]
    return override(beam(1200, [], [point(600)], web=stirrups(0.006)), {"bars": bars, "analysis.strategy": strategy})


def test_a_straight_end_pulls_out_of_a_beam_and_a_hook_or_plate_holds():
    straight, hook, plate = (analysed(short_beam(form)) for form in ("straight", "hook", "plate"))
    assert "pulls out" in straight[1].failure.evidence and straight[1].failure.x == 200
    assert straight[0] < 0.8 * min(hook[0], plate[0])
    assert plate[0] == pytest.approx(analysed(short_beam("plate", "default"))[0], rel=0.1)

    unlike = analysed(short_beam(["plate", "straight"]))
    assert straight[1].convergence.symmetric and not unlike[1].convergence.symmetric
    assert unlike[0] == pytest.approx(straight[0], rel=0.05) and unlike[1].failure.x == 1400


def test_the_result_states_the_slip_and_the_assumed_diameter_and_no_perfect_bond():
    member = override(beam(1200, [(300, 50)], [point(600)]), {"analysis.strategy": "bond-slip"})
    said = " ".join(analyse(member).assumptions)
    assert "Bars slip" in said and "No diameter is given for bars.0" in said and "is perfect" not in said
