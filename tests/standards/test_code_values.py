"""Published and hand-computed values of the codes' rules, and mistakes that users of other tools have met."""

import math

import pytest
from scipy import stats

from rcverify.standards import RangeError, RuleError, Trace, find_rule
from rcverify.standards.basics import general
from rcverify.standards.classes import concrete_class, steel_class
from rcverify.standards.codes import CODES
from rcverify.standards.combinations import FORMULAS
from rcverify.standards.en1992_2004 import bond, materials, sections
from rcverify.standards.mc2010 import bond as mc2010
from rcverify.standards.research import bond as research
from rcverify.standards.units import quantity


def value(rule_id, *arguments, **named):
    return find_rule(rule_id).plain(*arguments, **named)


@pytest.mark.parametrize(("compression", "expected"), [(0, 91.30), (-300, 50.39), (300, 132.21), (-1000, 0)])
def test_shear_with_axial_force_and_a_depth_in_metres(compression, expected):
    """EN 1992-1-1:2004 (6.2.a) by hand: (0.6087 MPa + 0.15 N / A_c) 300 mm 500 mm, and never below zero."""
    stress = general.mean_stress(quantity(compression, "kN"), "1650 cm2")
    found = sections.V_Rd_c("30 MPa", "300 mm", "0.5 m", "1500 mm2", sigma_N=stress)
    assert found.m_as("kN") == pytest.approx(expected, abs=0.005)


def test_a_strut_of_ten_degrees_is_refused():
    cot = general.cot_theta("10 degrees")
    for rule, inputs in ((sections.V_Rd_s, (0.002, 300, 450, 435)), (sections.V_Rd_max, (300, 450, 0.528, 20))):
        with pytest.raises(RangeError, match=r"at most 2\.5 .*6\.2\.3"):
            rule.plain(*inputs, cot)


def test_the_ultimate_strain_takes_the_mean_strength():
    """EN 1992-1-1:2004 Table 3.1: 3.0 per mille for C60, 3.5 for C45."""
    strains = [materials.eps_cu1(materials.f_cm(f"{f_ck} MPa")) for f_ck in (60, 45)]
    assert strains == pytest.approx([0.003019, 0.0035], abs=5e-7)
    with pytest.raises(RangeError, match=r"Table 3\.1"):
        materials.eps_cu2("150 MPa")


@pytest.mark.parametrize(("f_ck", "expected"), [(90, 475), (60, 475), (30, 715)])
def test_bond_strength_stops_growing_at_c60(f_ck, expected):
    """EN 1992-1-1:2004 (8.2) and (8.3) by hand."""
    f_bd = bond.f_bd.plain(materials.f_ctk.plain(materials.f_ctm.plain(f_ck)), 20)
    assert bond.l_b_rqd.plain(20, 434.8, f_bd) == pytest.approx(expected, abs=0.5)


def rectangle(N_Ed):
    return sections.M_Rd.plain([300], [500], [942.48], [450], [434.8], [2e5], 20, 0.002, 0.0035, 2, N_Ed) / 1e6


def test_moments_are_about_the_centroid():
    """The parabola-rectangle block in closed form: 17/21 of f_cd, at 99/238 of x."""
    assert [rectangle(0), rectangle(5e5)] == pytest.approx([170.0, 238.5], abs=0.05)


def test_above_the_squash_load_there_is_no_resistance():
    squash = 20 * 300 * 500 + 400 * 942.48
    assert rectangle(squash) == pytest.approx(-400 * 942.48 * 200 / 1e6, rel=1e-2)
    with pytest.raises(RangeError, match="N_Ed"):
        rectangle(1.01 * squash)


def test_a_negative_capacity_gives_no_utilisation():
    with pytest.raises(RuleError, match="above zero"):
        general.utilisation("2 kN", "-2 kN")


@pytest.mark.parametrize(
    ("rule_id", "inputs", "by_hand"),
    [
        ("en1992-2004.theta_i", (6000,), 2 / math.sqrt(6) / 200),
        ("en1992-2004.theta_i", (15000,), 1 / 300),
        ("en1992-2004.e_0", (900,), 30),
        ("en1992-2004.sigma_c", (0.002, 38, 33000, 0.002, 0.0035), 38),
        ("en1992-2004.alpha_6", (0.5,), math.sqrt(2)),
        ("en1992-2023.d_dg", (16, 80), 25),
        ("en1992-2023.tau_Rdc_min", (30, 435, 500, 32), 0.52200),
        ("en1992-2023.tau_Rd_c", (30, 300, 500, 1500, 32, 500, 0.522), 0.58594),
        ("en1992-2023.a_v", (1000, 500), 353.55),
        ("en1992-2023.k_vp", (-9e6, 1e5, 500, 1000), 0.1),
        ("en1992-2023.l_bd", (20, 435, 25, 30), 1000),
        ("en1992-2023.l_bd", (8, 435, 100, 80), 50 * 8 * math.sqrt(0.3) * 0.6 ** (1 / 3) * math.sqrt(0.4)),
        ("en1992-2023.l_bd", (20, 50, 25, 30), 200),
        ("en1990-2002.combination", (100, 50), 210),
        ("fib-mc2010.tau_b", (0.5, 10, 8), 7.5786),
        ("fib-mc2010.tau_b", (5, 10, 8), 7),
        ("fib-mc2010.tau_b", (20, 10, 8), 4),
        ("fib-mc2010.f_bd_0", (25, 16, 500), 1.75 / 1.5),
        ("fib-bulletin-80.gamma_M", (3.8, 0.15, 1.21), 1.4916),
        ("fib-bulletin-80.gamma_G", (3.8, 0.1, 1.07), 1.3546),
        ("fib-bulletin-80.omega", (2.3, 0.15, 3.8, 0.15), math.exp(-0.18)),
    ],
)
def test_by_hand(rule_id, inputs, by_hand):
    assert value(rule_id, *inputs) == pytest.approx(by_hand, rel=1e-4)


@pytest.mark.parametrize(
    ("scatters", "biases", "table"),
    [
        ([0.045, 0.05, 0.045], (0.045, 1, 0.95, 1.09), 1.15),
        ([0.1, 0.12, 0.04, 0.07], (0.1, 0.95, 1, 1.02), 1.5),
        ([0.1 / 3, 0.04, 0.05, 0.107, 0.046], (0.1, 0.95, 0.95, 1.1, 1 / 3), 1.4),
    ],
)
def test_annex_a_gives_the_partial_factors_of_table_4_3(scatters, biases, table):
    V, mu = value("en1992-2023.combined_scatter", scatters), value("en1992-2023.combined_bias", *biases)
    assert value("en1992-2023.gamma_M", V, mu) == pytest.approx(table, abs=0.011)


@pytest.mark.parametrize(
    ("formula", "consequences", "permanent", "leading"),
    [
        ("6.10", "CC2", [1.35], [1.5]),
        ("6.10", "CC3", [1.485], [1.65]),
        ("6.10a/b", "CC2", [1.35, 1.1475], [1.05, 1.5]),
        ("8.12", "CC1", [1.215], [1.35]),
        ("8.13", "CC2", [1.35, 1.1475], [1.05, 1.5]),
    ],
)
def test_combination_factors(formula, consequences, permanent, leading):
    trace, lines = Trace(), FORMULAS[formula]
    assert [line.permanent(trace, consequences) for line in lines] == pytest.approx(permanent)
    assert [line.variable(trace, consequences, "imposed", leading=True) for line in lines] == pytest.approx(leading)
    assert lines[0].permanent(trace, consequences, favourable=True) == 1


def test_accompanying_actions_take_their_own_psi():
    [line], trace = FORMULAS["8.12"], Trace()
    kinds = [("imposed", "E"), ("imposed", "H"), ("snow", None), ("snow", "high"), ("wind", None)]
    assert [line.variable(trace, "CC2", *kind, leading=False) for kind in kinds] == pytest.approx(
        [1.5, 0, 0.75, 1.05, 0.9]
    )
    assert [line.has_variable for line in FORMULAS["8.14"]] == [False, True]


def test_targets():
    """EN 1990 Table B2, and the Model Code's through Gino 2019, Table 1.1."""
    euro, model = CODES["en1992-2004"], CODES["fib-mc2010"]
    assert [euro.target_beta(Trace(), name) for name in ("CC1", "CC2", "CC3")] == [3.3, 3.8, 4.3]
    assert [model.target_beta(Trace(), "CC1", years=1), model.target_beta(Trace(), "CC2", "existing", 15)] == [4.1, 4.1]
    assert euro.target_beta(Trace(), years=100) == pytest.approx(stats.norm.ppf(stats.norm.cdf(3.8) ** 2))
    assert value("en1990-2002.beta_for_period", [4.2, 4.7, 5.2], 50) == pytest.approx([3.21, 3.83, 4.42], abs=0.005)


@pytest.mark.parametrize("n", [4, 5, 6, 8, 10, 20, 30])
def test_annex_d_tables_are_the_prediction_fractiles(n):
    spread = math.sqrt(1 + 1 / n)
    exact = [1.645, stats.t.ppf(0.95, n - 1), 3.04, stats.t.ppf(0.999, n - 1)]
    found = [value(f"en1990-2002.{name}", n) for name in ("k_n_known", "k_n_unknown", "k_dn_known", "k_dn_unknown")]
    assert found == pytest.approx([k * spread for k in exact], rel=0.016)


@pytest.mark.parametrize(
    ("theta", "exact", "published", "C_d"),
    [
        ((0.98, 0.13), [1.031, 0.826, 0.684, 0.648], [1.03, 0.83, 0.69, 0.65], 178),
        ((1.02, 0.17), [1.067, 0.803, 0.631, 0.589], [1.07, 0.80, 0.63, 0.59], 154),
    ],
)
def test_zeta_of_gino_2019_tables_3_10_3_11_and_3_13(theta, exact, published, C_d):
    """C_d is (3.25) of the exact zeta. The table has 182 MPa for new structures, from a zeta just above 0.69."""
    found = research.zeta.plain(*theta, [0, 1.645, 0.8 * 3.8, 0.8 * 4.3])
    assert found == pytest.approx(exact, abs=6e-4)
    assert found == pytest.approx(published, abs=6e-3)
    assert research.C_p.plain(found[2]) == pytest.approx(C_d, abs=0.5)


def test_the_lap_of_gino_2019_table_3_12():
    """Published: 388 MPa, with zeta rounded and 25 / phi = 2.08 above its limit of 2."""
    zeta, uncapped = research.zeta.plain(0.98, 0.13, 3.04), (25 / 24) ** 0.2
    mean, design = mc2010.f_stm.plain(30, 12, 600, 12, 12), research.f_st.plain(zeta, 30, 12, 600)
    assert (mean, mean * uncapped) == pytest.approx((558.2, 562.8), abs=0.05)
    assert (design, design * uncapped, 0.69 * mean * uncapped) == pytest.approx((382, 385, 388), abs=0.5)
    assert research.l_b.plain(zeta, 30, 12, design) == pytest.approx(600)
    f_b = research.f_b_0.plain(research.C_p.plain(zeta), design, 30, 12)
    assert 12 * design / (4 * f_b) == pytest.approx(600, rel=0.01)


def test_the_ranges_of_the_lap_rule_include_their_ends():
    assert mc2010.f_stm.plain([15, 110], 25, 250, [12.5, 87.5], [62.5, 87.5], 12, 0.05).min() > 0
    for inputs in ((14, 25, 250, 25, 25), (30, 25, 249, 25, 25), (30, 25, 250, 12, 25), (30, 25, 250, 25, 126)):
        with pytest.raises(RangeError, match=r"6\.1-19"):
            mc2010.f_stm.plain(*inputs)


def test_classes():
    assert (concrete_class("C30/37"), concrete_class("c 45"), steel_class("B500C").eps_uk) == (30, 45, 0.075)
    for read, name in ((concrete_class, "C30/35"), (steel_class, "B5000")):
        with pytest.raises(ValueError, match="is not a"):
            read(name)
