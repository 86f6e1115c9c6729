import math

import numpy as np
import openturns as ot
import pytest
from scipy import stats

from rcverify.engine.errors import InputError
from rcverify.engine.probability.distributions import FAMILIES, Marginal, lognormal_parameters
from rcverify.engine.probability.fit import LognormalFit, anderson_darling, fit_lognormal
from rcverify.engine.probability.hypercube import latin_hypercube
from rcverify.engine.probability.joint import gaussian_correlation, join

NORMAL = Marginal("normal", 0, 1)
CONCRETE = {  # Cosma 2018, Table 1
    "fc": Marginal("gumbel-min", 77, 0.164 * 77),
    "ft": Marginal("gumbel-max", 3.9, 0.206 * 3.9),
    "Ec": Marginal("weibull", 34.8, 0.206 * 34.8, lower=15),
    "fy": Marginal("normal", 610, 0.04 * 610),
}
CORRELATIONS = [("fc", "ft", 0.7), ("fc", "Ec", 0.6), ("ft", "Ec", 0.5)]


@pytest.mark.parametrize("family", FAMILIES)
def test_each_family_has_the_moments_asked_for(family):
    z, weights = np.polynomial.hermite_e.hermegauss(80)
    values = Marginal(family, 38, 5.7, lower=20 if FAMILIES[family].bounded_below else 0).from_normal(z)
    assert np.average(values, weights=weights) == pytest.approx(38, rel=1e-7)
    assert math.sqrt(np.average((values - 38) ** 2, weights=weights)) == pytest.approx(5.7, rel=1e-6)


def test_lognormal_parameters_are_those_of_the_logarithm():
    """Closed form: sigma = sqrt(ln(1 + 0.15^2))."""
    assert lognormal_parameters(38, 0.15)[1] == pytest.approx(0.14917, abs=5e-6)
    assert Marginal("lognormal", 38, 5.7).fractile(0.05) == pytest.approx(29.403, abs=5e-4)


def test_fractiles_agree_with_openturns():
    gumbel = ot.GumbelMuSigma(100, 26).getDistribution()
    weibull = ot.WeibullMinMuSigma(34.8, 7.0, 15).getDistribution()
    for p in (1e-6, 0.05, 0.98):
        assert Marginal("gumbel", 100, 26).fractile(p) == pytest.approx(gumbel.computeQuantile(p)[0])
        assert Marginal("gumbel-min", 100, 26).fractile(p) == pytest.approx(200 - gumbel.computeQuantile(1 - p)[0])
        assert Marginal("weibull", 34.8, 7.0, 15).fractile(p) == pytest.approx(weibull.computeQuantile(p)[0])


def test_the_far_tail_stays_finite():
    """Gumbel: x = mode - scale ln(q) for a small probability q of exceedance."""
    scale = 26 * math.sqrt(6) / math.pi
    expected = 100 - np.euler_gamma * scale - scale * stats.norm.logsf(12)
    assert Marginal("gumbel", 100, 26).from_normal([12])[0] == pytest.approx(expected)


@pytest.mark.parametrize(
    "arguments", [("lognormal", -1, 1), ("normal", 1, 0), ("weibull", 5, 1, 6), ("normal", 5, 1, 2)]
)
def test_impossible_distributions_are_refused(arguments):
    with pytest.raises(ValueError, match=r"bound|scatter"):
        Marginal(*arguments)


def test_the_copula_gives_the_physical_correlation():
    """Closed forms: ln(1 + rho V1 V2) / (s1 s2) for lognormals, and 2 sin(pi rho / 6) for uniforms."""
    first, second = Marginal("lognormal", 200, 30), Marginal("lognormal", 100, 20)
    assert gaussian_correlation(first, second, 0.5) == pytest.approx(0.50399, abs=5e-6)
    uniform = Marginal("uniform", 0, 1)
    assert gaussian_correlation(uniform, uniform, 0.6) == pytest.approx(2 * math.sin(math.pi * 0.1))


@pytest.mark.parametrize(
    ("rows", "says"),
    [
        ([("a", "b", 0.9), ("b", "c", 0.9), ("a", "c", -0.9)], "not positive definite"),
        ([("a", "b", 1.0)], "not positive definite"),
        ([("a", "b", 0.2), ("b", "a", 0.3)], "twice"),
        ([("a", "a", 0.2)], "itself"),
        ([("a", "skew", 0.9)], "can only have a correlation between"),
        ([("a", "skev", 0.1)], "did you mean 'skew'"),
    ],
)
def test_impossible_correlations_are_refused(rows, says):
    with pytest.raises(InputError, match=says):
        join({"a": NORMAL, "b": NORMAL, "c": NORMAL, "skew": Marginal("lognormal", 1, 2)}, rows)


@pytest.mark.parametrize("count", [30, 31, 90])
def test_a_hypercube_fills_each_stratum_once_and_has_the_correlations(count):
    joint = join(CONCRETE, CORRELATIONS)
    u = latin_hypercube(joint, count, seed=3)
    for name, values in joint.values(u).items():
        assert np.sort(CONCRETE[name].distribution.cdf(values)) == pytest.approx((np.arange(count) + 0.5) / count)
    scores = np.corrcoef(u @ joint.cholesky.T, rowvar=False)
    assert scores == pytest.approx(joint.cholesky @ joint.cholesky.T, abs=0.01)  # By chance alone: about 0.18.


def test_an_extended_sample_keeps_every_point_and_a_seed_decides_it():
    joint = join(CONCRETE, CORRELATIONS)
    small, large = latin_hypercube(joint, 30, seed=1), latin_hypercube(joint, 90, seed=1)
    assert np.array_equal(large[:30], small)
    assert not np.array_equal(latin_hypercube(joint, 30, seed=2), small)


def test_the_fit_agrees_with_scipy_and_openturns():
    sample = np.random.default_rng(5).gamma(9, size=60)
    sigma, _, median = stats.lognorm.fit(sample, floc=0)
    fit = fit_lognormal(sample, ddof=0)
    assert (fit.sigma_ln, fit.median, fit.mean) == pytest.approx(
        (sigma, median, stats.lognorm(sigma, 0, median).mean())
    )
    oracle = ot.NormalityTest.AndersonDarlingNormal(ot.Sample(np.log(sample)[:, None]))
    assert fit.anderson_darling.p_value == pytest.approx(oracle.getPValue(), rel=1e-3)


def test_the_tests_reject_two_humps_and_are_absent_for_few_values():
    random = np.random.default_rng(0)
    fit = fit_lognormal(np.concatenate([random.lognormal(0, 0.05, 50), random.lognormal(0.5, 0.05, 50)]))
    assert fit.anderson_darling.rejects(0.001)
    assert fit.chi_square.rejects(0.001)
    assert anderson_darling(np.arange(4.0)) is None
    assert fit_lognormal([2.0] * 30) == LognormalFit(30, pytest.approx(math.log(2)), 0.0)


def test_intervals_cover_the_true_values_as_often_as_they_say():
    random, true = np.random.default_rng(1), LognormalFit(12, 1.0, 0.2)
    covered = []
    for _ in range(300):
        logs = random.normal(1.0, 0.2, 12)
        fit = LognormalFit(12, logs.mean(), logs.std(ddof=1))
        intervals = (fit.fractile_interval(0.001, 0.8), fit.mean_interval(0.8), fit.cov_interval(0.8))
        values = (true.fractile(0.001), true.mean, true.cov)
        covered.append([low < value < high for (low, high), value in zip(intervals, values, strict=True)])
    assert np.mean(covered, axis=0) == pytest.approx([0.8] * 3, abs=0.06)
