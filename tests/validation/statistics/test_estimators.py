"""The estimators recover the parameters of seeded samples, and agree with closed forms."""

import math

import numpy as np
import pytest
from scipy import stats

from rcverify.engine.errors import InputError
from rcverify.validation.statistics.annex_d import annex_d
from rcverify.validation.statistics.components import variance_components, without_test_uncertainty
from rcverify.validation.statistics.holdout import leave_each_series_out, total
from rcverify.validation.statistics.trends import trend
from rcverify.validation.statistics.updating import Belief
from rcverify.validation.studies.study import Comparison
from rcverify.validation.studies.summary import fit_of


def lognormal(rng, mean, cov, size):
    sigma = math.sqrt(math.log1p(cov**2))
    return rng.lognormal(math.log(mean) - sigma**2 / 2, sigma, size)


def outcomes(thetas):
    return tuple(Comparison(str(i), "beam", "", "", "", "m", float(theta)) for i, theta in enumerate(thetas))


def test_the_fit_recovers_mean_and_cov_and_rejects_two_populations():
    rng = np.random.default_rng(1)
    fit = fit_of(outcomes(lognormal(rng, 1.05, 0.15, 5000)))
    assert (fit.mean, fit.cov) == pytest.approx((1.05, 0.15), abs=0.005)
    assert not fit.anderson_darling.rejects() and not fit.chi_square.rejects()
    mixed = fit_of(outcomes([*lognormal(rng, 1.0, 0.05, 150), *lognormal(rng, 0.6, 0.05, 50)]))
    assert mixed.anderson_darling.rejects() and mixed.chi_square.rejects()


def test_the_intervals_hold_the_true_values_95_times_in_100():
    rng = np.random.default_rng(2)
    fits = [fit_of(outcomes(lognormal(rng, 1.05, 0.15, 12))) for _ in range(400)]
    assert np.mean([low < 1.05 < high for low, high in (fit.mean_interval for fit in fits)]) == pytest.approx(
        0.95, abs=0.03
    )
    assert np.mean([low < 0.15 < high for low, high in (fit.cov_interval for fit in fits)]) == pytest.approx(
        0.95, abs=0.03
    )


def test_the_prediction_from_five_tests_is_undercut_as_often_as_it_says():
    samples = lognormal(np.random.default_rng(3), 1.0, 0.2, (8000, 6))
    below = [row[5] < Belief.of_sample(row[:5]).fractile(0.05) for row in samples]
    assert np.mean(below) == pytest.approx(0.05, abs=0.007)


@pytest.mark.parametrize(("n", "k_n"), [(3, 3.37), (5, 2.33), (10, 1.92), (30, 1.73)])
def test_the_prediction_gives_table_d1_of_en_1990(n, k_n):
    assert -math.log(Belief(0.0, 1.0, n, n - 1).fractile(0.05)) == pytest.approx(k_n, abs=0.01)


@pytest.mark.parametrize("first", [1, 2, 17])
def test_updating_gives_what_the_pooled_sample_gives(first):
    thetas = lognormal(np.random.default_rng(4), 1.0, 0.15, 20)
    posterior = Belief.of_sample(thetas[first:]).updated(Belief.of_sample(thetas[:first]))
    logs = np.log(thetas)
    assert tuple(vars(posterior).values()) == pytest.approx((logs.mean(), logs.std(ddof=1), 20, 19))


def test_a_specimen_under_several_models_counts_once():
    belief = Belief.of_sample([0.9, 1.0, 1.2] * 9, specimens=3)
    assert tuple(vars(belief).values()) == pytest.approx(tuple(vars(Belief.of_sample([0.9, 1.0, 1.2])).values()))


def test_variance_components_are_recovered_from_unequal_groups():
    rng = np.random.default_rng(5)
    groups = np.repeat(np.arange(600), rng.integers(2, 20, 600))
    thetas = lognormal(rng, 1, 0.08, 600)[groups] * lognormal(rng, 1, 0.12, len(groups))
    found = variance_components(thetas, groups.astype(str))
    assert (found.between, found.within, found.total) == pytest.approx((0.08, 0.12, math.hypot(0.08, 0.12)), abs=0.005)
    assert variance_components([1.0, 1.1], ["a", "a"]) is None


def test_the_uncertainty_of_the_tests_is_taken_out():
    rng = np.random.default_rng(6)
    logs = np.log(lognormal(rng, 1.04, 0.12, 40_000) * lognormal(rng, 1.0, 0.07, 40_000))
    mean_ln, std_ln = without_test_uncertainty(logs.mean(), logs.std(), 0.07)
    assert (math.exp(mean_ln + std_ln**2 / 2), math.sqrt(math.expm1(std_ln**2))) == pytest.approx(
        (1.04, 0.12), abs=0.002
    )
    with pytest.raises(InputError, match="no scatter is left"):
        without_test_uncertainty(0.0, 0.05, 0.07)


def test_a_trend_is_recovered_with_the_p_value_of_pearson():
    rng = np.random.default_rng(7)
    x = rng.uniform(100, 1100, 500)
    thetas = np.exp(-2e-4 * x + rng.normal(0, 0.1, 500))
    found = trend("d", x, thetas)
    assert found.slope == pytest.approx(-2e-4, rel=0.15)
    assert found.p_value == pytest.approx(stats.pearsonr(x, np.log(thetas)).pvalue, rel=1e-6)
    assert trend("d", [1.0] * 500, thetas) is None


def test_series_that_err_together_are_not_mistaken_for_a_trend():
    rng = np.random.default_rng(8)
    series, naive, clustered = np.repeat(np.arange(25), 15), [], []
    for _ in range(200):
        x, thetas = rng.uniform(size=25)[series], np.exp(rng.normal(0, 0.1, 25)[series] + rng.normal(0, 0.05, 375))
        naive.append(trend("x", x, thetas).significant)
        clustered.append(trend("x", x, thetas, series.astype(str)).significant)
    assert np.mean(clustered) < 0.12 < 0.4 < np.mean(naive)


def test_a_low_series_shows_only_when_it_is_left_out():
    thetas = [*lognormal(np.random.default_rng(9), 1.0, 0.05, 60), *[0.7] * 20]
    found = leave_each_series_out(thetas, [name for name in "abcd" for _ in range(20)], list(map(str, range(80))))
    assert [each.held_out.below_design for each in found] == [0, 0, 0, 20]
    assert total([each.held_out for each in found]).n == 80
    assert min(thetas) > Belief.of_sample(thetas).fractile(0.0012)


def test_annex_d_tends_to_the_lognormal_fractiles():
    rng = np.random.default_rng(10)
    model = rng.uniform(100, 900, 50_000)
    found = annex_d(model * lognormal(rng, 1.1, 0.12, len(model)), model, V_rt=0.09)
    sigma = math.sqrt(math.log1p(0.12**2) + math.log1p(0.09**2))
    assert (found.b, found.V_delta) == pytest.approx((1.1, 0.12), abs=0.003)
    expected = [1.1 * math.exp(-k * sigma - sigma**2 / 2) for k in (1.64, 3.04)]
    assert [found.characteristic, found.design] == pytest.approx(expected, abs=0.004)


def test_annex_d_takes_the_tables_for_few_tests():
    five, three = annex_d([90, 100, 110, 95, 105], [100] * 5), annex_d([90, 100, 110], [100] * 3)
    assert (five.k_n, five.k_dn, three.k_n, three.design) == pytest.approx((2.33, 7.85, 3.37, None))
