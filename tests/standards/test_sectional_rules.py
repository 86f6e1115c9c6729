"""Rules of the route `sections`, against structuralcodes and values worked by hand."""

import math

import pytest

from rcverify.standards.en1992_2023 import sections as en2023
from rcverify.standards.mc2010 import sections as mc2010


def test_shear_under_compression():
    """By hand: 300 x 500, d = 450, 1 % of steel, C30, d_dg = 32, a_cs,0 = 1500, and 2 MPa at the centroid."""
    tau_0 = en2023.tau_Rdc_0.plain(f_ck=30, b_w=300, d=450, A_sl=1350, d_dg=32)
    k_1 = en2023.k_1_compression.plain(e_p=0, d=450, a_cs_0=1500, A_c=150_000, b_w=300)
    tau, cap = (en2023.tau_Rd_c_compressed.plain(tau_0, k_1, sigma, 1500, 450, 0.5) for sigma in (-2, -50))
    assert (tau_0, k_1, tau, cap) == pytest.approx((0.607, 0.0617, 0.730, 1.595), rel=1e-3)


@pytest.mark.parametrize(("f_ck", "M", "V"), [(30, 1e8, 2e5), (60, 3e8, 3e5), (90, 1e7, 1e5)])
def test_level_III_against_structuralcodes(f_ck, M, V):
    oracle = pytest.importorskip("structuralcodes.codes.mc2010")
    loads, web = oracle.create_load_dict(M, V, 0, 0), {"f_ck": f_ck, "b_w": 300, "z": 450}
    strain = mc2010.eps_x.plain(M, V, 450, 2e5, 2000)
    cot = mc2010.cot_theta_III.plain(strain)
    struts = mc2010.V_Rd_max_III.plain(eps_x=strain, cot_theta=cot, **web)
    concrete = mc2010.V_Rd_c_III.plain(eps_x=strain, V_Ed=V, V_Rd_max=struts, **web)
    assert math.degrees(math.atan(1 / cot)) == pytest.approx(20 + 1e4 * oracle.epsilon_x(2e5, 2000, 450, loads))
    assert struts == pytest.approx(oracle.v_rd_max_approx3(f_ck, 300, 450, 2e5, 2000, loads))
    assert concrete == pytest.approx(oracle.v_rdc_approx3(3, f_ck, 450, 300, 2e5, 2000, loads))
