"""Every entry of the tables of laws against what its folder promises, and the steel against closed forms."""

import numpy as np
import pytest
from structuralcodes.materials.constitutive_laws import Sargin

from rcverify.engine.materials import steel
from rcverify.engine.materials.compression.table import COMPRESSION
from rcverify.engine.materials.crack_shear.crack import Crack
from rcverify.engine.materials.crack_shear.table import FIXED_CRACKS
from rcverify.engine.materials.fibre_concrete.table import COMPRESSION_LAWS
from rcverify.engine.materials.strategies import STRATEGIES
from rcverify.engine.materials.tension.table import TENSION

SHARE_OF_ENERGY = {"brittle": 0.05, "plastic": 20.0}
"""The two bounds. Up to an opening of 20, the plastic law has spent that many times the fracture energy."""
BAR = steel.Steel(fy=500.0, fu=595.0, eps_u=0.05, modulus=200e3)


@pytest.mark.parametrize("name", TENSION)
def test_softening_starts_at_the_strength_and_spends_the_fracture_energy(name):
    left = np.array([TENSION[name](opening) for opening in np.linspace(0, 20, 4001)])
    assert left[0] == 1 and (np.diff(left) <= 0).all()
    assert (left[1:] + left[:-1]).sum() / 2 * 0.005 == pytest.approx(SHARE_OF_ENERGY.get(name, 1.0), rel=1e-3)


@pytest.mark.parametrize(("fc", "modulus", "peak"), [(20, 30e3, 1.8e-3), (38, 33e3, 2.2e-3), (98, 36e3, 2.8e-3)])
@pytest.mark.parametrize("name", COMPRESSION)
def test_compression_leaves_with_the_modulus_and_peaks_at_the_strength(name, fc, modulus, peak):
    law = COMPRESSION[name]
    fit = law.fit(fc, modulus, peak, 3.5e-3)
    initial = law.curve(0.0, fit.shape)[1] * fc / fit.peak_strain
    assert initial == pytest.approx(modulus * (1.05 if name == "en1992" else 1.0))
    assert law.curve(1.0, fit.shape) == pytest.approx((1.0, 0.0))
    for ratio in np.linspace(0.01, fit.end - 0.01, 23):
        (low, slope), (high, _) = law.curve(ratio, fit.shape), law.curve(ratio + 1e-8, fit.shape)
        assert slope == pytest.approx((high - low) / 1e-8, abs=1e-5)


def test_en1992_curve_is_that_of_structuralcodes():
    ratios, oracle = np.linspace(0.01, 1.5, 30), Sargin(fc=1.0, eps_c1=-2e-3, eps_cu1=-3.5e-3, k=1.9)
    assert COMPRESSION["en1992"].curve(ratios, 1.9)[0] == pytest.approx(-oracle.get_stress(-2e-3 * ratios))


@pytest.mark.parametrize("name", FIXED_CRACKS)
def test_a_crack_is_never_stiffer_in_shear_than_the_concrete(name):
    moduli = [FIXED_CRACKS[name](Crack(width, 1e-3, 50.0, 15e3, 30.0, 16.0)) for width in (0.0, 0.1, 1.0, 20.0)]
    assert 0 < moduli[0] <= 15e3 and min(moduli) >= 0
    assert moduli == sorted(moduli, reverse=True)


@pytest.mark.parametrize("strategy", STRATEGIES.values(), ids=STRATEGIES)
def test_a_strategy_names_laws_that_exist(strategy):
    assert strategy.tension in TENSION and strategy.compression in COMPRESSION
    assert strategy.cracks in ("rotating", *FIXED_CRACKS)
    assert not strategy.is_for_fibres or strategy.compression in COMPRESSION_LAWS


@pytest.mark.parametrize(
    ("extreme", "strain", "stress"),
    [
        (0.0, 0.001, 200.0),
        (0.0, 0.0125, 520.0),  # Hardening by 95 MPa over a strain of 0.0475.
        (0.0, -0.0125, -520.0),
        (0.0125, 0.0115, 320.0),
        (0.0125, 0.0, -520.0),
        (0.0, 0.05625, 297.5),  # Halfway down the ramp of rupture.
        (0.0, -0.07, -595.0),
    ],
)
def test_steel_hardens_unloads_elastically_and_ruptures_only_in_tension(extreme, strain, stress):
    assert steel.stress_at(BAR, steel.Memory(extreme), strain) == pytest.approx(stress)
