"""The same formulas in structuralcodes, an independent program, over each clause's range."""

import math
import random

import pytest
from structuralcodes.codes import ec2_2004 as ec04
from structuralcodes.codes import ec2_2023 as ec23
from structuralcodes.codes import mc2010 as mc
from structuralcodes.codes.ec2_2004 import shear as shear04
from structuralcodes.codes.mc2010 import _concrete_shear as shear10
from structuralcodes.codes.mc2010 import _interface_concrete_steel_rebar as bond10

from rcverify.standards import find_rule

CK90, CK100, CK120 = ({"f_ck": (12, top)} for top in (90, 100, 120))
CM98, CM108, CM128 = ({"f_cm": (20, top)} for top in (98, 108, 128))
CTM, GAMMA = {"f_ctm": (1, 6)}, {"gamma_C": (1, 1.6)}
STEEL = {"f_yk": (400, 700), "gamma_S": (1, 1.3)}
WEB = {"b_w": (100, 600), "z": (150, 2000)}
LINKS = WEB | {"rho_w": (0.001, 0.02), "f_ywd": (200, 500)}
BOND = {"f_cm": (15.1, 109.9), "phi": (16, 25), "c_min": (13, 40), "c_max": (40, 64), "k_m": (0, 12), "K_tr": (0, 0.05)}


def degrees(cot):
    return math.degrees(math.atan(1 / cot))


def loads(M, V, N=0.0):
    return shear10.create_load_dict(M, V, N, 0.0)


CASES = {
    "en1992-2004.f_cm": (CK90, ec04.fcm),
    "en1992-2004.f_ctm": (CK90, ec04.fctm),
    "en1992-2004.f_ctk": (CTM, ec04.fctk_5),
    "en1992-2004.f_ctk_95": (CTM, ec04.fctk_95),
    "en1992-2004.E_cm": (CM98, ec04.Ecm),
    "en1992-2004.eps_c1": (CM98, ec04.eps_c1),
    "en1992-2004.eps_cu1": (CM98, lambda f_cm: ec04.eps_cu1(f_cm - 8)),
    "en1992-2004.eps_c2": (CK90, ec04.eps_c2),
    "en1992-2004.eps_cu2": (CK90, ec04.eps_cu2),
    "en1992-2004.n_parabola": (CK90, ec04.n_parabolic_rectangular),
    "en1992-2004.f_cd": (CK90 | {"alpha_cc": (0.8, 1)} | GAMMA, ec04.fcd),
    "en1992-2004.f_ctd": ({"f_ctk": (1, 4), "alpha_ct": (0.8, 1)} | GAMMA, ec04.fctd),
    "en1992-2004.f_yd": (STEEL, ec04.fyd),
    "en1992-2004.nu": (CK90, shear04.v),
    "en1992-2004.V_Rd_c": (
        CK90 | {"b_w": (100, 600), "d": (100, 2000), "A_sl": (0, 9000), "sigma_N": (-6, 15)},
        lambda f, b, d, A, s: max(shear04.VRdc(f, d, A, b, s * 1e5, 1e5, f / 1.5), 0),
    ),
    "en1992-2004.V_Ed_max": (
        {"b_w": (100, 600), "d": (100, 2000), "nu": (0.4, 0.57), "f_cd": (8, 60)},
        lambda b, d, nu, f_cd: shear04.VEdmax_unreinf(b, d, 250 * (1 - nu / 0.6), f_cd),
    ),
    "en1992-2004.alpha_cw": ({"sigma_N": (0, 19.9), "f_cd": (20, 30)}, lambda s, f: shear04.alpha_cw(s, 1, f)),
    "en1992-2004.V_Rd_s": (
        LINKS | {"cot_theta": (1, 2.49)},
        lambda b, z, rho, f, cot: shear04.VRds(rho * b, 1, z, degrees(cot), f, gamma_s=1),
    ),
    "en1992-2004.V_Rd_s_inclined": (
        {"A_sw": (50, 400), "s": (50, 300), "z": (150, 900), "f_ywd": (200, 500), "cot_theta": (1, 2.49)}
        | {"alpha": (0.79, 1.57)},
        lambda A, s, z, f, cot, alpha: shear04.VRds(A, s, z, degrees(cot), f, math.degrees(alpha), gamma_s=1),
    ),
    "en1992-2004.V_Rd_max": (
        WEB | {"nu": (0.4, 0.57), "f_cd": (8, 60), "cot_theta": (1, 2.49)},
        lambda b, z, nu, f, cot: shear04.VRdmax(b, z, 250 * (1 - nu / 0.6), degrees(cot), 0, 1e5, f),
    ),
    "en1992-2023.f_cm": (CK100, ec23.fcm),
    "en1992-2023.f_ctm": (CK100, ec23.fctm),
    "en1992-2023.f_ctk": (CTM, ec23.fctk_5),
    "en1992-2023.f_ctk_95": (CTM, ec23.fctk_95),
    "en1992-2023.E_cm": (CM108 | {"k_E": (5000, 13000)}, ec23.Ecm),
    "en1992-2023.eps_c1": (CM108, ec23.eps_c1),
    "en1992-2023.eps_cu1": (CM108, ec23.eps_cu1),
    "en1992-2023.eps_c2": (CK100, lambda _: ec23.eps_c2()),
    "en1992-2023.eps_cu2": (CK100, lambda _: ec23.eps_cu2()),
    "en1992-2023.n_parabola": (CK100, lambda _: ec23.n_parabolic_rectangular()),
    "en1992-2023.f_cd": (CK100 | {"k_tc": (0.85, 1)} | GAMMA, lambda f, k, g: ec23.fcd(f, ec23.eta_cc(f), k, g)),
    "en1992-2023.f_ctd": ({"f_ctk": (1, 4), "k_tt": (0.7, 0.8)} | GAMMA, ec23.fctd),
    "en1992-2023.f_yd": (STEEL, ec23.fyd),
    "fib-mc2010.f_cm": (CK120, mc.fcm),
    "fib-mc2010.f_ctm": (CK120, mc.fctm),
    "fib-mc2010.f_ctk": (CTM, mc.fctkmin),
    "fib-mc2010.f_ctk_95": (CTM, mc.fctkmax),
    "fib-mc2010.G_F": (CM128, lambda f_cm: mc.Gf(f_cm - 8) / 1000),
    "fib-mc2010.E_ci": (CM128, mc.Eci),
    "fib-mc2010.eps_c2": (CK90, mc.eps_c2),
    "fib-mc2010.eps_cu2": (CK90, mc.eps_cu2),
    "fib-mc2010.n_parabola": (CK90, mc.n_parabolic_rectangular),
    "fib-mc2010.f_cd": (CK120 | {"alpha_cc": (0.8, 1)} | GAMMA, mc.fcd),
    "fib-mc2010.f_yd": (STEEL, mc.fyd),
    "fib-mc2010.k_c": (CK120, lambda f: 0.55 * shear10.eta_fc(f)),
    "fib-mc2010.eps_x": (
        {
            "M_Ed": (0, 1e9),
            "V_Ed": (0, 1e6),
            "z": (150, 900),
            "E_s": (2e5, 2e5),
            "A_s": (500, 5000),
            "N_Ed": (-4e6, 1e6),
        },
        lambda M, V, z, E, A, N: shear10.epsilon_x(E, A, z, loads(M, V, N)),
    ),
    "fib-mc2010.V_Rd_c_I": ({"f_ck": (12, 70)} | WEB, lambda f, b, z: shear10.v_rdc_approx1(f, z, b)),
    "fib-mc2010.V_Rd_c": (
        CK120 | WEB | {"d_g": (0, 32), "eps_x": (0, 0.003)},
        lambda f, b, z, d_g, eps: shear10.v_rdc_approx2(f, z, b, d_g, 1, 1, loads(0, 2 * eps)),
    ),
    "fib-mc2010.V_Rd_s": (
        LINKS | {"cot_theta": (1, 2.7)},
        lambda b, z, rho, f, cot: shear10.v_rds(rho * b, 1, z, f, degrees(cot), 90, 1),
    ),
    "fib-mc2010.V_Rd_max": (
        {"k_c": (0.55, 0.55), "f_ck": (12, 30)} | WEB | {"cot_theta": (1, 2.7)},
        lambda _, f, b, z, cot: shear10.v_rd_max_approx1(f, b, degrees(cot), z),
    ),
    "fib-mc2010.tau_bmax": (CM128, lambda f_cm: bond10.tau_bmax("good", f_cm)),
    "fib-mc2010.K_tr": (
        {"n_t": (1, 4), "A_st": (28, 113), "n_b": (1, 5), "phi": (8, 32), "s_t": (50, 300)},
        bond10.K_tr,
    ),
    "fib-mc2010.tau_bu_split": ({"eta_2": (0.7, 1)} | BOND, bond10.tau_bu_split),
    "fib-mc2010.f_stm": (BOND | {"l_b": (250, 2000)}, lambda f, phi, *rest: bond10.f_stm(f, phi, rest[-1], *rest[:-1])),
}


@pytest.mark.parametrize("rule_id", CASES)
def test_agreement(rule_id):
    (ranges, oracle), rule, generator = CASES[rule_id], find_rule(rule_id), random.Random(rule_id)
    for _ in range(60):
        inputs = {name: generator.uniform(*span) for name, span in ranges.items()}
        assert rule.plain(**inputs) == pytest.approx(float(oracle(*inputs.values())), rel=1e-9, abs=1e-12), inputs


@pytest.mark.parametrize("prefix", ["en1992-2004", "en1992-2023", "fib-mc2010"])
def test_agreement_where_the_formulas_change_at_c50(prefix):
    for name in ("f_ctm", "eps_cu2", "n_parabola"):
        assert find_rule(f"{prefix}.{name}").plain(50) == pytest.approx(CASES[f"{prefix}.{name}"][1](50))


@pytest.mark.parametrize("N_Ed", [0.0, 8e5, -2e5])
def test_bending_of_a_tee(N_Ed):
    from shapely import Polygon
    from structuralcodes.geometry import SurfaceGeometry, add_reinforcement
    from structuralcodes.materials.concrete import ConcreteEC2_2004
    from structuralcodes.materials.reinforcement import ReinforcementEC2_2004
    from structuralcodes.sections import BeamSection

    top = (800 * 80 * 40 + 250 * 520 * 340) / (800 * 80 + 250 * 520)  # Its moments are about the origin.
    corners = [(-400, 0), (-400, -80), (-125, -80), (-125, -600), (125, -600), (125, -80), (400, -80), (400, 0)]
    geometry = SurfaceGeometry(Polygon([(x, y + top) for x, y in corners]), ConcreteEC2_2004(30))
    steel = ReinforcementEC2_2004(fyk=500, Es=2e5, ftk=500, epsuk=0.5)
    for depth, diameter in ((540, 55), (50, 20)):
        geometry = add_reinforcement(geometry, (0, top - depth), diameter, steel)
    expected = BeamSection(geometry).section_calculator.calculate_bending_strength(theta=0, n=-N_Ed).m_y
    areas = [math.pi * diameter**2 / 4 for diameter in (55, 20)]
    found = find_rule("en1992-2004.M_Rd").plain(
        [800, 250], [80, 520], areas, [540, 50], [500 / 1.15], [2e5], 20, 0.002, 0.0035, 2, N_Ed
    )
    assert found == pytest.approx(abs(expected), rel=1e-4)
