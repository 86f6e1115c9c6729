import json
import math

import numpy as np
import pytest
from check_cases import answer, beam, carrying, external, f_y, no_answer, point, result_of, solving, total
from formula_members import formula
from scipy import stats

from rcverify.engine import InputError, assess_reliability, check, plan
from rcverify.engine.verification.replay import rederive

MATERIALS = {"concrete": {"class": "C30/37"}, "steel": {"class": "B500B"}}


def lognormal_runs(mean, cov, count=30):
    """Runs whose mean, and whose fitted coefficient of variation, are exactly these."""
    z = stats.norm.ppf((np.arange(count) + 0.5) / count)
    values = np.exp(z / z.std(ddof=1) * math.sqrt(math.log(1 + cov**2)))
    return [result_of(value) for value in values * mean / values.mean()]


def sampled(runs, name="pm", **keys):
    keys = keys if "calibration" in keys else {"gamma_Rd": 1.0, **keys}
    return check(external(results={"samples": runs}, format=name, **keys)).formats[name]


def loaded(kilonewtons=300, tables=None, **verification):
    return beam([point("design", kilonewtons, 2700)], tables=tables, **verification)


@pytest.mark.parametrize(
    ("name", "mean", "cov", "gsf", "pm"),
    [
        ("SL", 80.7, 0.054, 72.2, 68.5),
        ("SM", 97.8, 0.107, 72.7, 70.6),
        ("SH", 103.0, 0.102, 80.6, 75.5),
        ("CLX", 92.8, 0.052, 80.4, 79.2),
        ("T", 413.7, 0.086, 353.1, 318.5),
    ],
)
def test_the_beams_of_gino(name, mean, cov, gsf, pm):
    """Gino 2019, Tables 4.17 to 4.19, without gamma_Rd and gamma_FM."""
    member = external(name, results={"samples": lognormal_runs(mean, cov)}, format=["gsf", "pm"], gamma_Rd=1.0)
    found = check(member).formats
    assert found["gsf"].design_resistance.value * found["gsf"].gamma_FM == pytest.approx(gsf, abs=0.06)
    assert found["pm"].design_resistance.value == pytest.approx(pm, abs=0.06)
    assert (found["gsf"].gamma_FM, found["pm"].gamma_FM) == (1.15 if name in ("SM", "T") else 1.0, 1.0)


@pytest.mark.parametrize(
    ("peaks", "expected"),
    [
        ((153.71, 178.26, 186.07, 194.59, 217.39, 210.74, 212.88), 132.2),
        ((162.39, 169.18, 176.30, 198.26, 198.50, 221.49, 232.83), 127.4),
        ((165.98, 189.55, 202.87, 198.12, 215.65, 233.70, 220.80), 143.9),
        ((119.92, 126.50, 142.11, 163.31, 177.75, 205.31, 250.76), 73.25),
    ],
)
def test_the_girder_of_cosma(peaks, expected):
    """Cosma 2018, Tables 23, 27, 35 and 39."""
    member = external(results={"fractiles": [f"{peak} kN" for peak in peaks]}, format=["fbsp", "fbsp-mc"], gamma_Rd=1.0)
    assert [each.design_resistance.value for each in check(member).formats.values()] == pytest.approx(
        [expected] * 2, abs=0.06
    )


def test_what_a_sampled_format_reports():
    runs = lognormal_runs(100, 0.1)
    runs[:6] = [run | {"failure_mode": "shear"} for run in runs[:6]]
    result = sampled(runs)
    assert result.details["failure_modes"] == {"bending": 0.8, "shear": 0.2}
    assert result.details["fit"]["test"]["p_value"] > 0.5
    low, high = (end["value"] for end in result.details["design_resistance_interval"])
    # The usual approximation to the error of a normal fractile: s sqrt(1/n + k^2 / 2n).
    assert math.log(high / low) == pytest.approx(2 * 1.96 * 0.1 * math.sqrt((1 + 3.04**2 / 2) / 30), rel=0.08)
    assert low < result.design_resistance.value < high


@pytest.mark.parametrize("lost", [(0,), (15,), (29,), (0, 1, 2), (0, 15, 29), (27, 28, 29)])
@pytest.mark.parametrize("name", ["gsf", "pm", "fpm"])
def test_failed_runs_never_raise_the_design_resistance(name, lost):
    runs = lognormal_runs(85, 0.1)
    result = sampled([{"failed": True} if index in lost else run for index, run in enumerate(runs)], name)
    assert result.design_resistance.value < sampled(runs, name).design_resistance.value
    assert result.details["failed_runs"] == [f"samples.{index}" for index in lost]
    assert any(f"{len(lost)} of 30 runs gave no resistance" in warning for warning in result.warnings)


@pytest.mark.parametrize(
    ("runs", "keys", "says"),
    [
        (lognormal_runs(100, 0.1)[4:] + [{"failed": True}] * 4, {}, "4 of 30 runs gave no resistance"),
        (lognormal_runs(100, 0.1, 12), {}, "too few"),
        (lognormal_runs(100, 0.1), {"samples": 90}, "60 of the 90 runs are missing"),
        ([], {}, "missing"),
        (["80 kN"] * 30, {}, "the same resistance"),
        (lognormal_runs(100, 0.4), {}, "exceeds 0.3"),
    ],
)
def test_a_sample_that_cannot_be_trusted_is_inconclusive(runs, keys, says):
    result = sampled(runs, **keys)
    assert (result.verdict, result.design_resistance) == ("inconclusive", None)
    assert says in result.reason


def test_a_weak_second_mode_is_not_averaged_away():
    """The plain fit would give an R_d above the weakest of only sixty runs."""
    result = sampled([*lognormal_runs(100, 0.02, 57), *(result_of(value, "shear") for value in (70, 78, 85))])
    assert result.details["fit"]["lower_tail_used"]
    assert result.design_resistance.value < 70 < 100 * math.exp(-3.04 * result.details["fit"]["cov"])


def test_fpm_against_design_loads_is_the_fractile_of_theta_r():
    s_R, s_theta = math.sqrt(math.log(1 + 0.1**2)), math.sqrt(math.log(1 + 0.12**2))
    median, s = 1.01 * 100 * math.exp(-(s_R**2 + s_theta**2) / 2), math.hypot(s_R, s_theta)
    result = sampled(lognormal_runs(100, 0.1), "fpm", calibration="gino-2019")
    assert result.design_resistance.value == pytest.approx(median * math.exp(-3.04 * s), rel=1e-3)
    assert result.details["beta"] == pytest.approx(math.log(median / 50) / s, abs=0.005)
    assert (result.verdict, result.achieved_beta) == ("pass", pytest.approx(3.8, abs=0.005))
    assert sampled(lognormal_runs(75, 0.1), "fpm", calibration="gino-2019").verdict == "fail"


def test_fpm_samples_the_loads():
    """Against importance sampling of the same limit state, written as a formula."""
    loads = [{"action": "permanent", "force": "25 kN"}, {"action": "imposed", "force": "15 kN"}]
    moments = {"R": (100, 0.1), "theta_R": (1.01, 0.12), "theta_E": (1, 0.1), "theta_Q": (1, 0.1)}
    variables = {name: {"distribution": "lognormal", "mean": mean, "cov": cov} for name, (mean, cov) in moments.items()}
    variables["G"] = {"distribution": "normal", "mean": 25, "cov": 0.1}
    variables["Q"] = {"distribution": "gumbel", "mean": 15 / 1.35, "cov": 0.26}
    exact = assess_reliability(formula("theta_R * R - theta_E * (G + theta_Q * Q)", variables), method="importance")
    result = sampled(lognormal_runs(100, 0.1), "fpm", loads=loads, calibration="gino-2019")
    assert result.details["beta"] == pytest.approx(exact.beta, abs=0.02)
    assert result.details["target_beta"] == 3.8


def test_approach_three_is_the_factor_of_a_sample_of_theta_r():
    """Miceli, Gino and Castaldo 2024, Formulae (6) and (10), by brute force."""
    random = np.random.default_rng(0)
    R, theta = (
        random.lognormal(math.log(m / math.sqrt(1 + v**2)), math.sqrt(math.log(1 + v**2)), 400_000)
        for m, v in ((80, 0.1), (1.03, 0.12))
    )
    expected = (theta * R).mean() / math.exp(3.04 * stats.variation(theta * R))
    result = sampled(lognormal_runs(80, 0.1), "gfm", approach="III", calibration="miceli-2024-non-slender")
    assert (result.approach, result.design_resistance.value) == ("III", pytest.approx(expected, rel=0.002))
    assert result.utilisation == pytest.approx(50 / expected, rel=0.002)
    assert sampled([], "gfm", approach="III", calibration="gino-2019").verdict == "inconclusive"


def by_concrete(job):
    return answer(15_000 * job.materials.concrete.fc / total(job, job.loading.scaled), "crushing")


@pytest.mark.parametrize(("solve", "leading"), [(by_concrete, "concrete.fc"), (carrying(1000), "steel.fy")])
def test_fbsp_finds_its_leading_variable(solve, leading):
    result = check(loaded(gamma_Rd=1.0), formats="fbsp", runner=solving(solve))
    assert result.formats["fbsp"].details["leading"] == leading
    marginal = {"concrete.fc": (38, 0.15), "steel.fy": (550, 0.05)}[leading]
    distribution = stats.lognorm(
        math.sqrt(math.log(1 + marginal[1] ** 2)), scale=marginal[0] / math.hypot(1, marginal[1])
    )
    picked = [distribution.cdf(run.varied[leading].value) for run in result.runs if run.name.startswith("fractiles")]
    assert picked == pytest.approx([0.05, 0.15, 0.30, 0.50, 0.70, 0.85, 0.95], abs=0.0025)


@pytest.mark.parametrize("seed", range(3))
def test_fbsp_survives_a_wrong_leading_variable(seed):
    """The steel decides, so the true design value is its fractile."""
    member = loaded(gamma_Rd=1.0, leading="concrete.fc", seed=seed)
    found = check(member, formats="fbsp", runner=solving(carrying(1000))).formats["fbsp"]
    assert 0.93 < found.design_resistance.value / (550 * math.exp(-3.04 * 0.05)) < 1.01


def test_the_model_code_variant_derives_the_concrete_from_the_leading_variable():
    """fib Model Code 2010: f_ctm = 0.3 (f_cm - 8)^(2/3) and G_F = 73 f_cm^0.18."""
    tables = {"variables": {"concrete.fct": {"cov": 0.1}}}
    for leading in ("concrete.fc", "concrete.fct"):
        result = check(
            loaded(tables=tables, gamma_Rd=1.0, leading=leading), formats="fbsp-mc", runner=solving(by_concrete)
        )
        concretes = [run.materials.concrete for run in result.runs if run.id in result.formats["fbsp-mc"].runs]
        assert len(concretes) == 7
        assert [each.fct for each in concretes] == pytest.approx([0.3 * (each.fc - 8) ** (2 / 3) for each in concretes])
        assert [each.GF for each in concretes] == pytest.approx([0.073 * each.fc**0.18 for each in concretes])
        assert [each.fct for each in concretes] == sorted(each.fct for each in concretes)
    with pytest.raises(InputError, match=r"verification\.leading"):
        check(loaded(leading="fc"), formats="fbsp", runner=solving(by_concrete))


def test_all_formats_share_their_runs_and_state_the_beta_they_achieve():
    result = check(loaded(gamma_Rd=1.0), formats="all", runner=solving(carrying(1000)))
    assert list(result.formats) == ["gfm", "pfm", "grf", "smvm", "ecov", "fbsp", "fbsp-mc", "gsf", "pm", "fpm"]
    assert sum(run.name.startswith("samples") for run in result.runs) == 30
    s = math.sqrt(math.log(1 + 0.05**2))
    for each in result.formats.values():
        exact = (math.log(550 / each.design_resistance.value) - s * s / 2) / s / 0.8
        assert each.achieved_beta == pytest.approx(exact, rel=0.01)
    assert result.formats["pm"].details["sensitivities"]["steel.fy"] == pytest.approx(1, abs=0.001)
    assert not [step.rule for step in result.trace for given in step.inputs if given.source.kind == "unstated"]
    saved = json.loads(json.dumps(result.to_json(), allow_nan=False))
    assert rederive(saved).to_json()["formats"] == saved["formats"]


def test_a_run_that_fails_under_held_loads_is_no_pass():
    def solve(job):
        return no_answer(fails_under_held_loads=True) if f_y(job) < 500 else carrying(1000)(job)

    assert check(loaded(100, gamma_Rd=1.0), formats="pm", runner=solving(solve)).formats["pm"].verdict == "inconclusive"


def test_gsf_does_not_keep_a_mean_run_that_the_variables_contradict():
    tables = {"variables": {"steel.fy": {"mean": "440 MPa"}}}
    found = check(loaded(tables=tables, gamma_Rd=1.0), formats="gsf", runner=solving(carrying(1000))).formats["gsf"]
    assert found.design_resistance.value == pytest.approx(440 * math.exp(-3.04 * 0.05), rel=0.005)


@pytest.mark.parametrize(
    ("name", "table", "count"),
    [("pm", "samples", 30), ("fpm", "samples", 30), ("fbsp", "fractiles", 7), ("fbsp-mc", "fractiles", 7)],
)
def test_a_plan_run_elsewhere_gives_the_verdict(name, table, count):
    settings = {"format": name, "gamma_Rd": 1.0, "tables": MATERIALS}
    runs = plan(external(**settings)).runs
    assert [run.name for run in runs] == [f"{table}.{index}" for index in range(count)]
    results = {table: [f"{2 * run.concrete['fc'].value} kN" for run in runs]}
    found = check(external(results=results, **settings))
    # The resistance is lognormal, and the scores of the seven fractiles have a deviation of 1.163.
    s = math.sqrt(math.log(1 + 0.15**2))
    exponent = {"pm": 3.04 * 0.15, "fpm": s * s / 2 + 3.04 * s}.get(name, s * s / 2 + 3.04 * 1.163 * s)
    assert found.design_resistance.value == pytest.approx(76 * math.exp(-exponent), rel=0.005)


def test_extending_a_plan_keeps_its_runs():
    few, many = (plan(external(format="pm", samples=count, tables=MATERIALS)).runs for count in (30, 90))
    assert many[:30] == few


def test_the_reliability_of_external_results():
    member = external(results={"samples": lognormal_runs(70, 0.1)}, gamma_Rd=1.0)
    s = math.sqrt(math.log(1 + 0.1**2))
    assert assess_reliability(member).beta == pytest.approx((math.log(70 / 50) - s * s / 2) / s, abs=0.005)
    with pytest.raises(InputError, match="needs a solver"):
        assess_reliability(member, method="rsm-form")
