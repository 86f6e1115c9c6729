import math

import pytest
from formula_members import STANDARD, afzal, formula
from scipy import integrate, stats

from rcverify.engine.errors import InputError
from rcverify.engine.probability.methods import METHODS
from rcverify.engine.verification.assessing import assess_reliability

PHI = stats.norm.cdf
FEW = {"monte-carlo": 100_000, "importance": 20_000, "subset": 2000, "lhs-fit": 90}


def assess(member, method="form", **options):
    return assess_reliability(member, method=method, **{"samples": FEW.get(method), **options})


def index(probability):
    return -stats.norm.ppf(probability)


@pytest.mark.parametrize("method", ["form", "rsm-form"])
@pytest.mark.parametrize(
    ("mode", "load", "beta"),
    [
        *zip(["bending"] * 5, (40, 45, 50, 55, 60), (7.232, 4.913, 2.621, 0.369, -1.833), strict=True),
        *zip(["shear"] * 3, (95, 100, 105), (5.107, 3.992, 2.932), strict=True),
    ],
)
def test_the_beam_of_afzal(method, mode, load, beta):
    """Afzal et al. 2016, with the limit states of their Appendix B."""
    assert assess(afzal(f"{mode} - P", load), method).beta == pytest.approx(beta, abs=0.01)


@pytest.mark.parametrize("limit_state", ["min(bending, shear) - P", {"M": "bending - P", "V": "shear - P"}], ids=str)
@pytest.mark.parametrize("method", ["form", "sorm", "rsm-form", "importance"])
def test_two_modes_get_a_surface_each(limit_state, method):
    """Afzal et al. 2016 found 2.873 by Monte Carlo, and 2.958 with one surface for both modes."""
    result = assess(afzal(limit_state, 105, span=2.3), method)
    assert result.beta == pytest.approx(2.873, abs=0.02)
    assert len(result.components) == 2


@pytest.mark.parametrize(("load", "published", "failures"), [(95, 5.100, 45), (100, 3.966, 45), (105, 2.873, 1000)])
def test_sampling_meets_the_published_monte_carlo(load, published, failures):
    """Their three simulations of each load had at least 15 failures each, which sets the error of their beta."""
    result = assess(afzal("min(bending, shear) - P", load, span=2.3), "importance")
    assert result.beta == pytest.approx(published, abs=2 / math.sqrt(failures) / published)


@pytest.mark.parametrize("method", METHODS)
def test_every_method_finds_a_closed_form(method):
    """Correlated lognormals: ln R - ln E is normal."""
    s_R, s_E = math.log(1 + 0.15**2), math.log(1 + 0.2**2)
    exact = (math.log(1.6) - s_R / 2 + s_E / 2) / math.sqrt(s_R + s_E - 2 * math.log(1 + 0.5 * 0.15 * 0.2))
    variables = {
        "R": {"distribution": "lognormal", "mean": "160 kN", "std": "24000 N"},
        "E": {"distribution": "lognormal", "mean": "0.1 MN", "cov": 0.2},
    }
    result = assess(formula("R - E", variables, correlations=[["R", "E", 0.5]]), method)
    low, high = result.beta_interval or (result.beta - 1e-3, result.beta + 1e-3)
    assert low < exact < high
    assert result.beta == pytest.approx(exact, abs=0.08)
    assert result.pf == pytest.approx(PHI(-result.beta))
    assert result.design_point["R"].value == pytest.approx(result.design_point["E"].value, rel=0.01)
    assert result.design_point["R"].unit == "kN"
    assert result.alpha["R"] == pytest.approx(math.sqrt(s_R / (s_R + s_E)), abs=0.01)


@pytest.mark.parametrize("scale", ["1", "1e-12", "1e12"])
def test_a_linear_limit_state_at_any_scale(scale):
    result = assess(formula(f"{scale} * (5 - X - Y)"))
    assert result.beta == pytest.approx(5 / math.sqrt(2))
    assert result.alpha == pytest.approx({"X": -math.sqrt(0.5), "Y": -math.sqrt(0.5)})


@pytest.mark.parametrize(("offset", "curvature"), [(3, 0.1), (3, -0.05), (-2, 0.05)])
def test_sorm_follows_a_parabola(offset, curvature):
    """Against the integral over Y of the normal probability in X."""
    exact = index(integrate.quad(lambda y: stats.norm.pdf(y) * PHI(-offset - curvature * y * y), -9, 9)[0])
    member = formula(f"{offset} - X + {curvature} * Y**2")
    assert assess(member).beta == pytest.approx(offset, abs=1e-4)
    assert assess(member, "sorm").beta == pytest.approx(exact, abs=0.01)


def test_a_flat_start_and_two_design_points():
    """3 - X Y has no slope at the origin, and its design points are at X = Y = +-sqrt(3)."""
    exact = index(2 * integrate.quad(lambda y: stats.norm.pdf(y) * PHI(-3 / y), 0, 12)[0])
    first = assess(formula("3 - X * Y"))
    assert first.beta == pytest.approx(math.sqrt(6), abs=1e-3)
    assert "more than one design point" in first.warnings[0]
    assert assess(formula("3 - X * Y"), "importance").beta == pytest.approx(exact, abs=0.02)


def test_a_saddle_on_the_axis_is_not_taken_for_the_design_point():
    """The nearest points of X = 5 - Y^2 / 2 have X = 1 and Y^2 = 8."""
    for method in ("form", "rsm-form"):
        assert assess(formula("5 - X - Y**2 / 2"), method).beta == pytest.approx(3, abs=0.01)


UNIFORM = {"distribution": "uniform", "mean": 10, "std": 1}


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("text", ["1 + X**2", "exp(X)", "(X - 3)**2", "U - 8", "5", "-1 - X**2", "sqrt(-1 - X**2)"])
def test_no_beta_without_a_limit_state_to_cross(method, text):
    samples = {"monte-carlo": 2000, "subset": 100}.get(method, FEW.get(method))
    result = assess(formula(text, {"X": STANDARD, "U": UNIFORM}), method, samples=samples)
    assert (result.converged, result.beta, result.pf, result.design_point) == (False, None, None, None)
    assert result.reason


def test_a_search_that_does_not_converge_gives_no_beta_and_sampling_still_does():
    step = formula("where(X > 2, -1, 1)")
    assert "did not converge" in assess(step).reason
    for method in ("monte-carlo", "importance"):
        assert assess(step, method).beta == pytest.approx(2, abs=0.03)


def test_the_stronger_of_two_is_a_parallel_system():
    assert assess(formula("max(3 - X, 2 - Y)")).pf == pytest.approx(PHI(-3) * PHI(-2), rel=1e-3)


def test_too_few_points_give_no_beta():
    assert "none of 1000 points failed" in assess(formula("5 - X"), "monte-carlo", samples=1000).reason


def test_undefined_values_count_as_failures():
    result = assess(formula("sqrt(X + 3.5) * (2 - Y)"), "monte-carlo")
    assert result.details["undefined"] > 0
    assert "count as failures" in result.warnings[-1]


@pytest.mark.parametrize("method", ["monte-carlo", "importance", "subset", "lhs-fit"])
def test_a_seed_decides_the_answer(method):
    first, again, other = (assess(formula("2 - X - Y**2 / 9"), method, seed=seed).beta for seed in (1, 1, 2))
    assert first == again != other
    assert first == pytest.approx(other, abs=0.5)


def both_fail(first, second, rho):
    return integrate.quad(lambda x: stats.norm.pdf(x) * PHI((rho * x - second) / math.sqrt(1 - rho**2)), first, 12)[0]


@pytest.mark.parametrize("method", ["form", "importance", "rsm-form", "lhs-fit"])
def test_systems_of_two_planes(method):
    """Against the bivariate normal integral, by quadrature."""
    states, both = {"a": "3 - X", "b": "3.2 - 0.6 * X - 0.8 * Y"}, both_fail(3, 3.2, 0.6)
    tolerance = 0.02 if method in FEW else 1e-3
    assert assess(formula(states), method).beta == pytest.approx(index(PHI(-3) + PHI(-3.2) - both), abs=tolerance)
    assert assess(formula(states, system="parallel"), method).beta == pytest.approx(index(both), abs=tolerance)


def test_bounds_enclose_an_equicorrelated_series():
    """With a common part X, the four components are independent given X."""
    variables = dict.fromkeys(("X", "A", "B", "C", "D"), STANDARD)
    result = assess(formula({name: f"3 - 0.8 * X - 0.6 * {name}" for name in "ABCD"}, variables))
    exact = 1 - integrate.quad(lambda x: stats.norm.pdf(x) * PHI((3 - 0.8 * x) / 0.6) ** 4, -9, 9)[0]
    single, both = PHI(-3), both_fail(3, 3, 0.64)
    assert result.pf == pytest.approx(exact, rel=2e-3)
    assert result.bounds["cornell"] == pytest.approx((single, 4 * single), rel=1e-3)
    assert result.bounds["ditlevsen"] == pytest.approx((4 * single - 6 * both, 4 * single - 3 * both), rel=1e-3)


def test_systems_with_a_twin_an_opposite_or_a_component_that_cannot_fail():
    assert assess(formula({"a": "3 - X", "b": "6 - 2 * X"})).beta == pytest.approx(3, abs=1e-3)
    assert assess(formula({"a": "3 - X", "b": "3 + X"})).pf == pytest.approx(2 * PHI(-3))
    assert assess(formula({"a": "3 - X", "b": "3 + X"}, system="parallel")).beta is None
    states = {"a": "3 - X", "b": "exp(Y)"}
    assert assess(formula(states)).components == {"a": pytest.approx(3), "b": None}
    assert assess(formula(states, system="parallel")).beta is None


@pytest.mark.parametrize(
    ("variable", "says"),
    [
        ({"distribution": "normal", "mean": "5 kN"}, "std|scatter"),
        ({"distribution": "normal", "mean": "5 kN", "std": 1}, "no unit"),
        ({"distribution": "normal", "mean": "5 kN", "std": "1 mm"}, "a force is needed"),
        ({"distribution": "lognormal", "mean": "-5 kN", "cov": 0.1}, "above its lower bound"),
        ({"distribution": "normal", "mean": 0, "cov": 0.1}, "mean of zero"),
    ],
)
def test_a_bad_variable_is_named(variable, says):
    with pytest.raises(InputError, match=rf"variables\.R.*({says})"):
        assess(formula("R", {"R": variable}))
