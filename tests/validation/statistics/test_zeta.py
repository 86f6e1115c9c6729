import math

import numpy as np
import pytest
from scipy import stats

from rcverify.engine.errors import InputError
from rcverify.standards.research.bond import zeta as lap_zeta
from rcverify.validation.factors import Targets, published_laps
from rcverify.validation.statistics.updating import Belief
from rcverify.validation.statistics.zeta import RandomInput, zeta_table
from rcverify.validation.studies.study import Recipe

KNOWN = Belief(0.0, 0.1, math.inf, math.inf)


@pytest.mark.parametrize(
    ("structure", "theta", "unrounded", "published"),
    [
        ("new", (0.98, 0.13), (1.031, 0.826, 0.684, 0.648), (1.03, 0.83, 0.69, 0.65)),
        ("existing", (1.02, 0.17), (1.067, 0.803, 0.631, 0.589), (1.07, 0.80, 0.63, 0.59)),
    ],
)
def test_the_lap_coefficients_of_gino_2019_tables_3_10_and_3_11(structure, theta, unrounded, published):
    (entry,) = published_laps(Recipe(families=("lap",), structure=structure), Targets(betas=(3.8, 4.3))).entries
    on_fck = [each for each in entry.zeta if each.representative == "characteristic"]
    assert [each.closed_form for each in on_fck] == pytest.approx(unrounded, abs=0.0005)
    assert [each.sampled for each in on_fck] == pytest.approx(unrounded, abs=0.0015)
    assert [each.sampled for each in on_fck] == pytest.approx(published, abs=0.006)
    assert on_fck[2].closed_form == pytest.approx(lap_zeta.plain(*theta, 3.04, 0.15))


def test_a_formula_that_is_no_power_law_is_sampled_as_plain_monte_carlo_finds():
    rng = np.random.default_rng(0)
    x, y = rng.normal(30, 3, 400_000), stats.lognorm(0.19804, scale=10 / math.sqrt(1.04)).rvs(400_000, rng)
    expected = np.quantile(rng.lognormal(0, 0.1, 400_000) * (x + y) / 40, 0.05)
    inputs = {"x": RandomInput(0.1, distribution="normal"), "y": RandomInput(0.2)}
    table = zeta_table(lambda v: v["x"] + v["y"], {"x": 30.0, "y": 10.0}, inputs, KNOWN)
    found = next(each for each in table if (each.fractile, each.representative) == ("5 %", "mean"))
    assert found.sampled == pytest.approx(expected, abs=0.002)
    assert found.closed_form == pytest.approx(expected, abs=0.01)


def test_few_tests_lower_zeta_and_a_remote_fractile_is_not_sampled():
    few = zeta_table(lambda v: v["x"], {"x": 1.0}, {}, Belief(0.0, 0.1, 6, 5), betas=(3.8, 7.0))
    assert few[2].closed_form == pytest.approx(math.exp(stats.t.ppf(stats.norm.cdf(-3.04), 5) * 0.1 * math.sqrt(7 / 6)))
    assert few[2].sampled == pytest.approx(few[2].closed_form, rel=0.003)
    assert few[3].sampled is None


def test_a_formula_that_turns_negative_is_refused():
    with pytest.raises(InputError, match="not positive"):
        zeta_table(lambda v: v["x"] - 0.7, {"x": 1.0}, {"x": RandomInput(0.2)}, KNOWN)
