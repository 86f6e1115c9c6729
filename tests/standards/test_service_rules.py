"""The rules for cracks, shrinkage and old steel, against structuralcodes and by hand."""

import pytest
from structuralcodes.codes import ec2_2004, ec2_2023

from rcverify.standards.basics import old_steel
from rcverify.standards.en1992_2004 import creep as creep_2004
from rcverify.standards.en1992_2004 import service as en2004
from rcverify.standards.en1992_2023 import creep as creep_2023
from rcverify.standards.en1992_2023 import service as en2023


def test_shrinkage_of_2004_is_that_of_structuralcodes():
    """C30, h_0 = 187.5 mm and 50 % humidity give 0.4166 + 0.0500 per mille."""
    assert creep_2004.shrinkage.plain(38, 187.5, 50, 18243) == pytest.approx(0.4666e-3, rel=1e-3)


def test_shrinkage_of_2023_is_near_the_codes_table():
    """structuralcodes tabulates 0.61 per mille for C30, class CN, dry air and h_n = 200 mm."""
    assert creep_2023.shrinkage.plain(38, 200, 50, 18250) == pytest.approx(0.61e-3, rel=0.06)


@pytest.mark.parametrize("compression", [-1.0, 0.0, 1.5])
def test_minimum_steel_is_that_of_structuralcodes(compression):
    force, k_c = compression * 300 * 600, en2004.k_c.plain(compression, 600, 2.9)
    assert k_c == pytest.approx(ec2_2004.kc_rect_area(600, 300, 2.9, force / 1e3))
    assert en2004.k_size.plain(600) == pytest.approx(ec2_2004.k(600))
    assert en2004.A_s_min_cracks.plain(k_c, 0.8, 2.9, 9e4, 500) == pytest.approx(
        ec2_2004.As_min(9e4, 500, 2.9, 0.8, k_c)
    )
    assert en2023.k_h.plain(450, 600) == pytest.approx(ec2_2023.kh(0.45, 0.6))
    by_hand = (0.2 * 0.7 * 2.9 - 0.3 * compression) * 18e4 / 500
    assert en2023.A_s_min_cracks.plain(-force, 0.7, 2.9, 18e4, 500) == pytest.approx(max(by_hand, 0))


def test_the_spacing_of_inclined_cracks_is_that_of_structuralcodes():
    assert en2004.s_r_inclined.plain(200, 350, 0.6) == pytest.approx(ec2_2004.sr_max_theta(200, 350, 0.6))


def test_without_creep_or_restraint_the_loss_of_prestress_is_that_of_free_steel():
    """The shrinkage times the modulus, and 0.8 of the relaxation."""
    free = {"creep": 0, "sigma_c_qp": 0, "A_p": 0, "A_c": 1e5, "z_cp": 0, "i_c": 100, "E_cm": 35e3}
    assert creep_2004.prestress_loss.plain(eps_cs=4e-4, Delta_sigma_pr=50, E_p=195e3, **free) == pytest.approx(118)


def test_sound_steel_loses_nothing():
    assert old_steel.corroded_strength.plain(500, 0) == old_steel.corroded_f_yk.plain(500, 0) == 500
    assert old_steel.corroded_strain.plain(0.05, 0) == pytest.approx(0.05)
    assert old_steel.corroded_strain.plain(0.05, 0.6) == pytest.approx(0.005)
