"""The laws of the fibres."""

import math

import numpy as np
import pytest
from column_cases import column, job, row, ties
from structuralcodes.materials.constitutive_laws import Sargin

from rcverify.engine.materials.fibre_concrete import law
from rcverify.engine.materials.fibre_concrete.adjustments import with_tension
from rcverify.engine.materials.fibre_concrete.confinement import confined
from rcverify.engine.materials.fibre_concrete.table import COMPRESSION_LAWS
from rcverify.engine.results.material_set import SteelValues
from rcverify.engine.solvers.fibre.confinement import core_of

CONCRETE = job(column()).materials.concrete
CURVE = with_tension(COMPRESSION_LAWS["parabola"].curve(CONCRETE, 300.0), CONCRETE, 150.0)


def response(curve, strains, most=0.0, least=0.0):
    constants = law.constants_of(curve)
    return np.array([law.response.py_func(constants, law.Memory(most, least), strain) for strain in strains]).T


def test_en1992_curve_is_that_of_structuralcodes():
    peak, strains = 0.7e-3 * 38**0.31, np.linspace(-1e-5, -3.49e-3, 30)
    oracle = Sargin(fc=38, eps_c1=-peak, eps_cu1=-3.5e-3, k=1.05 * CONCRETE.Ec * peak / 38)
    curve = COMPRESSION_LAWS["en1992"].curve(CONCRETE, 300.0)
    assert response(curve, strains)[0] == pytest.approx(oracle.get_stress(strains))


def test_softening_spends_the_fracture_energies():
    crushing, opening = np.linspace(-CURVE.peak_strain, -0.01, 2001), np.linspace(0, 0.002, 2001)
    assert -300 * response(CURVE, crushing)[0].mean() * np.ptp(crushing) == pytest.approx(250 * CONCRETE.GF, rel=0.002)
    assert 150 * response(CURVE, opening)[0].mean() * 0.002 == pytest.approx(CONCRETE.GF, rel=0.002)


@pytest.mark.parametrize(("most", "least"), [(0.0, 0.0), (0.0004, -0.004)])
def test_the_tangent_is_the_slope_of_the_stress(most, least):
    strains = np.linspace(0.00103, -0.00811, 157)
    stress, tangent = response(CURVE, strains, most, least)
    assert tangent == pytest.approx((response(CURVE, strains + 1e-10, most, least)[0] - stress) / 1e-10, abs=0.1)


def test_softened_concrete_does_not_regain_its_strength():
    assert response(CURVE, [-0.003], least=-0.006)[0] == pytest.approx(response(CURVE, [-0.006])[0] / 2)
    assert response(CURVE, [0.0001], most=0.002)[0] == 0


def test_a_small_pressure_adds_about_seven_times_itself():
    """The slope of Mander's formula at no pressure is 2.254 x 7.94 / 2 - 2."""
    core = confined(CURVE, 0.01 / 200, SteelValues(200.0, 200.0, 0.05, 200e3))
    assert core.strength - 38 == pytest.approx(6.948 * 0.01, rel=0.002)


def test_ties_that_cannot_yield_give_no_more_strength():
    strong, stronger = (confined(CURVE, 0.002, SteelValues(fy, fy, 0.05, 200e3)) for fy in (700.0, 1400.0))
    assert stronger.strength == pytest.approx(strong.strength, rel=1e-4)


def test_the_effective_core_of_a_square_cage():
    """Eight bars, all held: the core is 250 mm square, with eight arches over 90 mm and ties 70 mm apart."""
    member = column(bars=[row(40), row(150, 2), row(260)], web=[ties(80, 3, cross_legs=3)])
    core = core_of(member, member.web[0])
    effectiveness = (1 - 8 * 90**2 / 6 / 250**2) * (1 - 70 / 500) ** 2
    assert core.profile.faces == pytest.approx((-125, 125))
    assert core.effective_ratio == pytest.approx(effectiveness * 3 * math.pi * 25 / (80 * 250))
