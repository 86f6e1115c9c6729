"""The reliability of members, with closed forms in place of the solver."""

import itertools
import math
import zlib

import numpy as np
import pytest
from check_cases import EXAMPLES, answer, axial, beam, carrying, column, f_y, no_answer, point, solving, total, wall
from formula_members import AFZAL_VARIABLES, afzal, formula
from scipy import stats

from rcverify.engine import InputError, Runner, assess_reliability, parse_member, read_member
from rcverify.engine.formats.geometry import NOMINAL
from rcverify.engine.formats.sampled.member_model import MemberModel
from rcverify.engine.kinds.table import kind_of
from rcverify.engine.materials.cores import updated_by_cores
from rcverify.engine.probability.approximation import form
from rcverify.engine.probability.formulas.evaluation import parse_formula
from rcverify.engine.probability.limit_state import System
from rcverify.engine.probability.response_surface import NOISY, fit_surfaces
from rcverify.standards import Trace

S_Y = math.sqrt(math.log(1 + 0.05**2))
MEDIAN = 550 * math.exp(-(S_Y**2) / 2)
"""kN that `carrying(1000)` carries with the median yield strength of B500."""
FIXED = {"distribution": "fixed"}


def loaded(kilonewtons, tables=None, **verification):
    return beam([point("design", kilonewtons, 2700)], tables=tables, **{"gamma_Rd": 1.0, **verification})


def assess(member, solve=None, **options):
    return assess_reliability(member, runner=solving(solve or carrying(1000)), **options)


def model(member):
    return MemberModel(member, kind_of(member).geometry or NOMINAL, Trace())


def chance(job):
    """Uniform on 0 to 1, and the same for the same job."""
    return zlib.crc32(repr((job.materials, job.member.geometry, job.member.bars)).encode()) / 2**32


@pytest.mark.parametrize(
    ("method", "samples"), [("rsm-form", None), ("lhs-fit", 90), ("sorm", None), ("importance", 20_000)]
)
def test_a_plain_member_needs_no_statistics(method, samples):
    result = assess(loaded(470), method=method, samples=samples)
    assert result.beta == pytest.approx(math.log(MEDIAN / 470) / S_Y, abs=0.02)
    assert result.alpha["steel.fy"] == pytest.approx(1, abs=0.01)
    assert result.design_point["steel.fy"].value == pytest.approx(470, rel=0.003)
    assert all(variable.source for variable in result.variables.values())
    assert (result.details["failed_runs"], result.details["failure_modes"]) == ([], {"bending": 1.0})


def test_model_uncertainty_is_a_variable():
    """Gino 2019 gives theta a mean of 1.01 and a CoV of 0.12, and a product of lognormals is lognormal."""
    s_theta = math.sqrt(math.log(1 + 0.12**2))
    exact = (math.log(1.01 * MEDIAN / 350) - s_theta**2 / 2) / math.hypot(S_Y, s_theta)
    member = beam([point("design", 350, 2700)], calibration="gino-2019")
    assert assess(member).beta == pytest.approx(exact, abs=0.01)


def test_a_model_factor_without_statistics_divides_the_resistance():
    assert assess(loaded(400, gamma_Rd=1.2)).beta == pytest.approx(math.log(MEDIAN / 480) / S_Y, abs=0.01)


def test_loads_count_by_their_effect_and_not_by_their_force():
    """The wall carries 0.2 kN/MPa of wind and a tenth of its vertical load: against the same as a formula."""

    def solve(job):
        vertical, wind = (f * size for f, size in zip(job.loading.scaled.loads, job.member.load_totals(), strict=True))
        return answer(200 * f_y(job) / (wind + 0.01 * vertical))

    loads = [
        {"action": "permanent", "direction": "vertical", "force": "1000 kN"},
        {"action": "wind", "direction": "horizontal", "force": "40 kN"},
    ]
    stated = {"loads.1": {"distribution": "gumbel", "mean": "35 kN", "cov": 0.3}}
    variables = {
        "fy": {"distribution": "lognormal", "mean": 550, "cov": 0.05},
        "W": {"distribution": "gumbel", "mean": 35, "cov": 0.3},
        "G": {"distribution": "normal", "mean": 1000, "cov": 0.1},
        "theta": {"distribution": "lognormal", "mean": 1, "cov": 0.1},
    }
    exact = assess_reliability(formula("0.2 * fy - theta * (W + 0.01 * G)", variables))
    result = assess(wall(loads, {"variables": stated}, gamma_Rd=1.0), solve)
    assert result.beta == pytest.approx(exact.beta, abs=0.01)
    assert result.alpha["loads.1"] == pytest.approx(exact.alpha["W"], abs=0.01)


def afzal_solver(span, noise=0.0):
    """The weaker of the two modes of Afzal et al. 2016, Appendix B: as with a solver, the other stays unseen."""
    source = afzal("bending", 1, span)
    constants = {"b": (200, "mm"), "d": (350, "mm"), "rho": (0.005, ""), "E_s": (200, "GPa"), "eps_cu": (0.0035, "")}
    units, constants = {"fc": "MPa", "fy": "MPa"}, constants | {"L": (span, "m")}
    modes = {mode: parse_formula(mode, units, constants, source.definitions) for mode in ("bending", "shear")}

    def solve(job):
        values = {"fc": job.materials.concrete.fc, "fy": f_y(job)}
        resistance, mode = min((float(each.evaluate(values)), mode) for mode, each in modes.items())
        return answer(resistance * (1 + noise * stats.norm.ppf(chance(job))) / total(job, job.loading.scaled), mode)

    return solve


AFZAL = {"variables": {"concrete.fc": AFZAL_VARIABLES["fc"], "steel.fy": AFZAL_VARIABLES["fy"]}}


def test_each_failure_mode_of_a_member_gets_a_surface():
    """Afzal et al. 2016: 2.873 by Monte Carlo, where one surface gives 2.958."""
    result = assess(loaded(105, AFZAL), afzal_solver(2.3))
    assert result.beta == pytest.approx(2.873, abs=0.02)
    assert result.components["shear"] == pytest.approx(2.932, abs=0.02)
    assert set(result.components) == {"bending", "shear"}
    assert result.bounds["cornell"][0] < result.pf <= result.bounds["cornell"][1]


def test_surfaces_average_out_the_noise_of_a_solver():
    assert assess(loaded(50, AFZAL), afzal_solver(5.0, noise=0.01)).beta == pytest.approx(2.621, abs=0.25)


def test_surfaces_that_cannot_settle_are_lowered_to_the_weakest_reading():
    """The plane has beta = 3, but the runs that check a design point are 2.5 % off by turns, as far as beta = 2.5."""
    errors = itertools.cycle([0.025, -0.025])

    def respond(u):
        return 0.15 + 0.05 * u[:, 0] + (next(errors) if len(u) == 1 else 0), ["bending"] * len(u)

    fitted = fit_surfaces(respond, 8, 8, lambda u: np.zeros(len(u)), NOISY)
    assert fitted.lowered_by > 0
    assert form(System(8, fitted.margins)).beta == pytest.approx(2.5, abs=0.02)


@pytest.mark.parametrize("method", ["rsm-form", "lhs-fit"])
def test_failed_runs_are_shown_and_never_raise_beta(method):
    def failing(share):
        return lambda job: no_answer() if f_y(job) != 550 and chance(job) < share else carrying(1000)(job)

    sound, some = assess(loaded(470), method=method), assess(loaded(470), failing(0.05), method=method)
    assert some.details["failed_runs"]
    assert some.beta < sound.beta
    assert any("gave no resistance" in warning for warning in some.warnings)
    many = assess(loaded(470), failing(0.4), method=method)
    assert (many.converged, many.beta) == (False, None)
    assert len(many.details["failed_runs"]) > 0.1 * many.details["runs"]


def test_a_member_far_from_failure_or_with_erratic_runs_has_no_beta():
    assert "no failure lies within" in assess(loaded(200)).reason
    erratic = assess(loaded(400), lambda job: answer(1.5 * (0.6 + 0.8 * chance(job))))
    assert erratic.beta is None


def test_the_real_solver_gives_the_same_answer_on_any_number_of_workers():
    member = column([axial("design", 1200, eccentricity="40 mm")], tables={"analysis": {"planes": "height"}})
    one, two = (
        assess_reliability(member, method="lhs-fit", samples=10, runner=Runner(workers, cache=False))
        for workers in (1, 2)
    )
    assert one.converged
    assert one.to_json() == two.to_json()


def test_the_defaults_are_those_of_the_publications():
    """Miceli, Gino and Castaldo 2024, Table 5."""
    variables = model(column([axial("design", 1000)])).variables
    moments = {name: (each.family, each.mean, each.std) for name, each in variables.each.items()}
    assert moments["concrete.fc"] == ("lognormal", 38, pytest.approx(5.7))
    assert moments["steel.Es"] == ("lognormal", 200_000, 6000)
    assert moments["geometry.height"] == ("normal", 300.9, pytest.approx(5.8))
    assert moments["geometry.eccentricity_deviation"] == ("normal", 0, 6)
    assert ("steel.fy", "steel.fu", 0.85) in variables.correlations


def test_properties_follow_the_strength_unless_they_are_sampled():
    plain = model(loaded(1))
    mean, weak = (
        plain.request_with("x", plain.variables.joint.point(np.zeros(8)) | {"concrete.fc": fc}) for fc in (38, 19)
    )
    assert weak.materials.concrete.fct / mean.materials.concrete.fct == pytest.approx(0.5 ** (2 / 3))
    own = model(loaded(1, {"variables": {"concrete.fct": {"distribution": "gumbel", "cov": 0.2}}}))
    values = own.variables.joint.point(np.zeros(9)) | {"concrete.fc": 19, "concrete.fct": 3.3}
    assert own.request_with("x", values).materials.concrete.fct == 3.3
    assert "independently" in own.notices[0].text


@pytest.mark.parametrize(
    "name", ["t-beam", "prestressed-tee", "openings-low-steel", "wall", "corbel", "circular-column", "panel"]
)
def test_sampled_members_are_valid_members(name):
    sampled = model(read_member(EXAMPLES / f"{name}.toml"))
    for sign in (1, -1):
        request = sampled.request("x", np.full(sampled.variables.joint.size, 2.0 * sign))
        assert parse_member(request.member.to_mapping()).kind == sampled.member.kind
        assert all(steel.fu >= steel.fy for steel in request.materials.steels.values())


def test_bars_keep_their_cover_in_a_deeper_beam():
    sampled = model(loaded(1))
    values = sampled.variables.joint.point(np.zeros(8)) | {"geometry.height": 520, "geometry.cover_deviation": 4}
    assert [bar.y for bar in sampled.request_with("x", values).member.bars] == [54, 466]


def test_in_situ_strength():
    """Afzal et al. 2016, Table 2.1: ln f_c of (3.65, 0.164) becomes (3.28, 0.158)."""
    cylinders = {"mean": f"{math.exp(3.65 + 0.164**2 / 2)} MPa", "cov": math.sqrt(math.expm1(0.164**2))}
    fc = (
        model(loaded(1, {"variables": {"concrete.fc": cylinders}}, in_situ=True)).variables.each["concrete.fc"].marginal
    )
    assert math.log(fc.fractile(0.5)) == pytest.approx(3.28, abs=0.005)
    assert math.log(fc.from_normal(1.0) / fc.fractile(0.5)) == pytest.approx(0.158, abs=0.001)


def test_cores_update_the_strength():
    """Against the posterior predictive distribution, integrated on a grid over the mean and the deviation."""
    cores, s_0 = [41.0, 47.0, 44.0, 52.0], math.sqrt(math.log(1 + 0.15**2))
    mu, sigma = np.meshgrid(np.linspace(3, 4.5, 300), np.linspace(0.03, 0.8, 300))
    density = stats.invgamma.pdf(sigma**2, 5, scale=5 * s_0**2) * sigma
    density *= stats.norm.pdf(mu, math.log(38) - s_0**2 / 2, sigma / math.sqrt(3))
    density *= np.prod([stats.norm.pdf(math.log(core), mu, sigma) for core in cores], axis=0)
    member = loaded(
        1, {"concrete": {"class": "C30/37", "cores": [f"{core} MPa" for core in cores]}}, structure="existing"
    )
    fractile = model(member).variables.each["concrete.fc"].marginal.fractile(0.05)
    assert np.average(stats.norm.cdf(math.log(fractile), mu, sigma), weights=density) == pytest.approx(0.05, abs=2e-4)
    assert updated_by_cores(38, 0.15, cores).characteristic == pytest.approx(fractile)
    assert math.exp(updated_by_cores(38, 0.15, [20.0]).location) == pytest.approx(20)


@pytest.mark.parametrize(
    ("tables", "says"),
    [
        ({"variables": {"concrete.fck": {"cov": 0.2}}}, 'Did you mean "concrete.fc"'),
        ({"variables": {"loads.snow": {"cov": 0.2}}}, "no variable 'loads.snow'"),
        ({"variables": {"concrete.fc": {"mean": "38 kN"}}}, "a stress is needed"),
        ({"variables": {"concrete.fc": {"mean": "38 GPa"}}}, "times the member's own"),
        ({"correlations": [["concrete.fc", "model.resistance", 0.3]]}, "independent of the resistance"),
        ({"correlations": [["steel.fy", "steel.eps_u", 0.9]]}, "not positive definite"),
    ],
)
def test_bad_statistics_are_refused_before_any_analysis(tables, says):
    with pytest.raises(InputError, match=says):
        assess(loaded(400, tables), lambda job: pytest.fail("an analysis ran"))
