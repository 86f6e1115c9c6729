"""The formats on published resistances, through `check`."""

import math

import pytest
from check_cases import answer, axial, column, external, result_of, solving, total

from rcverify.engine import InputError, check
from rcverify.standards.en1992_2_2005.formats import f_c_non_linear

SHEAR = {"design_concrete_mean_steel": result_of(286.2, "shear")}


@pytest.mark.parametrize(
    ("beam", "pfm", "grf", "ecov", "V_R"),
    [
        ("SL", 65.1, 62.8, 70.9, 0.060),
        ("SM", 73.1, 66.4, 74.5, 0.099),
        ("SH", 69.1, 70.5, 79.0, 0.108),
        ("CLX", 72.0, 70.9, 79.0, 0.058),
        ("T", 349.4, 348.9, 376.1, 0.065),
    ],
)
def test_design_loads_of_gino_table_4_18(beam, pfm, grf, ecov, V_R):
    formats = check(external(beam, format=["pfm", "grf", "ecov"], gamma_Rd=1.0)).formats
    without_gamma_FM = [found.design_resistance.value * found.gamma_FM for found in formats.values()]
    assert without_gamma_FM == pytest.approx([pfm, grf, ecov], abs=0.12)
    assert pytest.approx(V_R, abs=5e-4) == formats["ecov"].V_R


def test_t_beam_in_every_direct_format():
    """Gino 2019 (4.3), with gamma_FM = gamma_Rd = 1.15."""
    result = check(external("T", "335 kN", results=SHEAR, format=["gfm", "ecov", "pfm", "grf", "smvm"], gamma_Rd=1.15))
    V_m = math.log(458.6 / 411.8) / 1.65
    expected = {
        "gfm": 458.6 / math.exp(3.04 * math.hypot(V_m, 0.05)) / 1.15**2,
        "ecov": 458.6 / math.exp(3.04 * V_m) / 1.15**2,
        "pfm": 349.4 / 1.15**2,
        "grf": 443.0 / 1.2 / 1.15**2,
        "smvm": 458.6 / math.exp(3.04 * 0.15) / 1.15,
    }
    assert {name: found.design_resistance.value for name, found in result.formats.items()} == pytest.approx(expected)
    assert result.formats["smvm"].gamma_R == pytest.approx(1.58, abs=0.005)
    assert (result.verdict, result.utilisation) == ("fail", pytest.approx(335 / expected["gfm"]))


@pytest.mark.parametrize(("gamma_Rd", "product"), [(1.0, 1.27), (1.06, 1.272), (1.3, 1.56)])
def test_grf_counts_the_model_once(gamma_Rd, product):
    found = check(external(format="grf", gamma_Rd=gamma_Rd)).formats["grf"]
    assert found.gamma_R * found.gamma_Rd == pytest.approx(product)


def test_the_bridge_code_rounds_to_the_same_concrete_strength():
    """EN 1992-2, 5.7: gamma_cf = 1.1 gamma_S / gamma_C = 0.843, which the Model Code gives as 0.85."""
    assert f_c_non_linear.plain(100.0) == pytest.approx(84.3, abs=0.05)


def test_pfm_says_that_it_counts_the_model_twice():
    assert any("twice" in line for line in check(external(format="pfm")).assumptions)


def test_only_the_first_format_gives_the_verdict():
    member = external(load="68 kN", gamma_Rd=1.0)
    assert [check(member, formats=order).verdict for order in ("ecov,pfm", ["pfm", "ecov"])] == ["pass", "fail"]


def test_an_unknown_format_is_refused_with_the_nearest():
    with pytest.raises(InputError, match='Did you mean "ecov"'):
        check(external(), formats="ecv")


@pytest.mark.parametrize(
    ("beam", "results", "gamma_FM", "reason"),
    [
        ("SL", {}, 1.0, "both fail by bending"),
        ("SH", {}, 1.0, "both fail by bending"),
        ("CLX", {}, 1.0, "both fail by bending"),
        ("T", SHEAR, 1.15, "different modes"),
        ("SM", {}, 1.15, "less than the all-design run"),
        ("SL", {"mean_concrete_design_steel": result_of(65.0)}, 1.15, "less than the all-design run"),
        ("SL", {"mean_concrete_design_steel": result_of(72.3, place="support")}, 1.15, "different places"),
        ("SL", {"mean_concrete_design_steel": "72.3 kN"}, 1.15, "no failure mode"),
        ("SL", {"design": None}, 1.15, '"design" is missing'),
        ("SL", {"design_concrete_mean_steel": {"failed": True}}, 1.15, '"design_concrete_mean_steel" stopped'),
    ],
)
def test_failure_mode_factor(beam, results, gamma_FM, reason):
    """Gino 2019, Tables 4.19 and 4.20."""
    found = check(external(beam, results=results)).formats["gfm"]
    assert found.gamma_FM == gamma_FM
    assert reason in found.factors[1].reason


@pytest.mark.parametrize(
    ("results", "reason"),
    [
        ({"characteristic": None}, '"characteristic" is missing'),
        ({"mean": {"failed": True}}, '"mean" stopped'),
        ({"characteristic": result_of(88.0)}, "exceeds the mean run"),
        ({"characteristic": result_of(50.0)}, "exceeds 0.3"),
    ],
)
@pytest.mark.parametrize("format", ["gfm", "ecov"])
def test_inconclusive_results_hold_no_number(results, reason, format):
    result = check(external(load="1 kN", results=results, format=format))
    assert (result.verdict, result.utilisation, result.design_resistance) == ("inconclusive", None, None)
    assert reason in result.reasons[0]


def test_scatter_is_never_negative_within_the_noise():
    found = check(external(results={"characteristic": result_of(85.5)})).formats["gfm"]
    assert (found.V_m, found.V_R) == (0, 0.05)


@pytest.mark.parametrize(
    ("statistics", "non_dominant", "dominant"),
    [
        ("gino-2019", (1.115, 1.146, 1.168), 1.426),
        ("miceli-2024-non-slender", (1.094, 1.123, 1.145), 1.398),
        ("miceli-2024-slender", (1.116, 1.154, 1.182), 1.517),
    ],
)
def test_model_factors_of_the_published_statistics(statistics, non_dominant, dominant):
    """exp(alpha beta V) / mu, for Gino 2019, 4.2.5, and Miceli et al. 2024, Table 6."""

    def gamma_Rd(approach, beta):
        return check(external(calibration=statistics, approach=approach, beta=beta)).formats["gfm"].gamma_Rd

    assert [gamma_Rd("I", beta) for beta in (3.1, 3.8, 4.3)] == pytest.approx(non_dominant, abs=6e-4)
    assert gamma_Rd("I/b", 3.8) == pytest.approx(dominant, abs=6e-4)


def test_without_statistics_the_general_factor_and_approach_one_apply():
    result = check(external(approach="II"))
    assert (result.formats["gfm"].gamma_Rd, result.formats["gfm"].approach) == (1.30, "I")
    assert any("Approach II needs" in line for line in result.warnings)


def test_fixed_material_factors_keep_approach_one():
    found = check(external(format="pfm", calibration="miceli-2024-slender")).formats["pfm"]
    assert (found.approach, found.gamma_Rd) == ("I", pytest.approx(1.154, abs=1e-3))


def column_2l20_30(job):
    """R_m = 694.3 kN, and runs that give V_R = 0.1373 and delta_R = 0.909."""
    V_m = math.sqrt(0.1373**2 - 0.091**2)
    materials = 1.0 if job.materials.concrete.fc == 38 else math.exp(-1.65 * V_m)
    moved = job.member.loads[0].end_eccentricities != (40, 40) or job.member.analysis.imperfection != 10
    return answer(694.3e3 * materials * (0.909 if moved else 1) / total(job, job.loading.scaled))


@pytest.mark.parametrize(("approach", "factor"), [("I", 1.93), ("I/b", 1.97), ("II", 1.96), ("auto", 1.96)])
def test_approaches_for_column_2l20_30(approach, factor):
    """Miceli et al. 2024, Table B1, which prints 1.92, 1.98 and 1.96 from unrounded statistics."""
    analysis = {"analysis": {"self_weight": False, "planes": "height", "imperfection": "10 mm"}}
    loads = [axial("design", 300, eccentricity="40 mm")]
    member = column(loads, tables=analysis, calibration="miceli-2024-slender", approach=approach)
    found = check(member, runner=solving(column_2l20_30)).formats["gfm"]
    assert (found.V_R, found.delta_R, found.gamma_FM) == pytest.approx((0.1373, 0.909, 1.0))
    assert 694.3 / found.design_resistance.value == pytest.approx(factor, abs=0.006)
    assert set(found.approaches) == {"I", "I/b", "II"}


@pytest.mark.parametrize(("code", "consequences", "beta"), [("en1992-2004", "CC1", 3.3), ("fib-mc2010", "CC1", 3.1)])
def test_the_target_follows_code_and_consequences(code, consequences, beta):
    """EN 1990:2002, Table B2; Gino 2019, Table 1.1."""
    result = check(external(format="smvm", code=code, consequence_class=consequences))
    assert (result.beta, result.formats["smvm"].gamma_R) == pytest.approx((beta, math.exp(0.8 * beta * 0.15)))


def test_a_stated_beta_below_the_class_is_pointed_out():
    assert any("below the target of 3.80" in line for line in check(external(beta=3.0)).warnings)
