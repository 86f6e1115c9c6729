import json
import math
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import pytest
from calibration_cases import covering, example
from floors import floor, reached
from hypothesis import example as also_given
from hypothesis import given, settings
from hypothesis import strategies as st
from run_cases import echo, stalled

from rcverify.database.records import StoredCalibration
from rcverify.engine import Runner
from rcverify.engine.errors import InputError
from rcverify.engine.solvers.solver import MEMBRANE
from rcverify.validation import Recipe, Treatment, calibrate, recalibration, validate
from rcverify.validation.studies import solving
from rcverify.validation.studies.filters import parse_condition
from rcverify.validation.studies.summary import summarise

PANELS = Recipe(families=("panel",))
GINO = Recipe(stored=("gino-2019/*",), datasets=("gino-2019",))


def only_group(recipe, store, **options):
    (group,) = validate(recipe, db=store, **options).groups
    return group


@pytest.mark.parametrize(
    ("recipe", "expected"),
    [
        (GINO, (225, 25, 0.915, 0.198)),
        (replace(GINO, where=("series != Pang*",)), (180, 20, 0.951, 0.133)),
        (Recipe(stored=("castaldo-2024/*",)), (288, 16, 0.872, 0.141)),
        (Recipe(stored=("miceli-2024/atena",)), (16, 16, 1.056, 0.091)),
    ],
)
def test_the_fits_of_the_published_ratios(bundled_store, recipe, expected):
    """Gino 2019, Tables 4.2 to 4.6; Castaldo 2024, cyclic walls; Miceli, Gino and Castaldo 2024, Table 4."""
    study = validate(recipe, db=bundled_store)
    fit, (calibration,) = summarise(study.groups[0]).fit, calibrate(study)
    assert (fit.n, fit.specimens, fit.mean, fit.cov) == pytest.approx(expected, abs=0.0005)
    assert (calibration.n, calibration.mean, calibration.cov) == pytest.approx(expected[1:], abs=0.0005)


def test_a_rule_and_the_same_formula_give_the_ratios_of_sarkhosh_2014(store):
    """His last column is the test over the EN 1992 formula with C = 0.163, but without its limit on k."""
    where = ("rho <= 0.02", "rho >= 0.005", "d >= 200 mm", "d <= 300 mm", "fc <= 60 MPa")
    formula = "0.163 * min(1 + sqrt(200 * mm / d), 2) * (100 * rho * fc / MPa)**(1/3) * MPa * b * d"
    recipes = (
        {"stored": ("en1992-c0.163",)},
        {"formula": formula},
        {"rule": "en1992-2004.V_Rd_c", "inputs": ("c_Rd_c=0.163",)},
    )
    published, own, rule = (
        {each.name: each.theta for each in only_group(Recipe(families=("beam",), where=w, **model), store).outcomes}
        for model, w in zip(recipes, ((), where, where), strict=True)
    )
    assert len(own) > 50 and own == pytest.approx(rule)
    assert own == pytest.approx({name: published[name] for name in own}, rel=0.01)


def test_a_rule_that_gives_a_stress_needs_an_area(store):
    recipe = Recipe(
        families=("beam",), subset=3, rule="en1992-2023.tau_Rd_c", inputs=("d_dg=32 mm", "a_v=d", "tau_Rdc_min=0 MPa")
    )
    with pytest.raises(InputError, match="--times"):
        validate(recipe, db=store)
    first = only_group(replace(recipe, times="b * 0.9 * d"), store).outcomes[0]
    b, d, rho, fc = (first.numbers[name] for name in ("b", "d", "rho", "fc"))
    assert first.predicted == pytest.approx(0.66 * (100 * rho * fc * 32 / d) ** (1 / 3) * b * 0.9 * d / 1e3)


def test_a_fixed_subset_of_the_bundled_tests_is_predicted_by_the_solver(store):
    """The limits are the targets for whole families, widened by two standard errors of the subset."""
    beams, panels = map(summarise, validate(Recipe(families=("beam", "panel"), subset=12), db=store).groups)
    assert (beams.finished, panels.finished) == (12, 12)
    assert 0.95 - 0.10 < beams.fit.mean < 1.15 + 0.10 and beams.fit.cov < 0.17 + 0.07
    assert 0.95 < panels.fit.mean < 1.08 and panels.fit.cov <= 0.08


def test_a_stopped_run_resumes_from_the_stored_predictions(store, monkeypatch):
    def stop(done, _):
        if done > 5:
            raise KeyboardInterrupt

    monkeypatch.setattr(solving, "AT_A_TIME", 5)
    with pytest.raises(KeyboardInterrupt):
        validate(PANELS, db=store, runner=Runner(1, solve=echo, cache=False), progress=stop)
    assert [each.solver_version for each in store.predictions("membrane")] == [str(MEMBRANE.version)] * 5
    runner = Runner(1, solve=echo, cache=False)
    group = only_group(PANELS, store, runner=runner)
    assert (group.analysed, runner.tally.solved, len(group.outcomes)) == (7, 7, 12)
    assert all(each.theta == pytest.approx(1 / each.parameters["fc"]) for each in group.outcomes)
    assert only_group(replace(PANELS, strategy="en1992"), store, runner=runner).analysed == 12


def test_a_prediction_of_another_job_is_not_used(store):
    validate(PANELS, db=store, runner=Runner(solve=echo, cache=False))
    store.add_predictions(replace(each, details={"job": "older code"}) for each in store.predictions())
    assert only_group(PANELS, store, runner=Runner(solve=echo, cache=False)).analysed == 12


def test_analyses_without_a_failure_are_counted_and_give_no_ratio(store):
    def solve(job):
        return stalled(job) if job.materials.concrete.fc > 25 else echo(job)

    study = validate(PANELS, db=store, runner=Runner(solve=solve, cache=False))
    assert sorted(name[-3:] for name in summarise(study.groups[0]).unfinished) == ["PV4", "PV6"]
    assert [(each.mode, each.n, each.unfinished) for each in calibrate(study)] == [(None, 10, 2), ("bending", 10, 2)]


def test_a_prior_is_updated_as_by_hand():
    study = validate(Recipe(ratios=(1.2,)))
    (found,) = calibrate(study, treatment=Treatment(prior="1.0,0.1", prior_weight=4))
    variance = math.log(1.01)
    squares = 3 * variance + 4 / 5 * (math.log(1.2) + variance / 2) ** 2
    expected = ((math.log(1.2) - 2 * variance) / 5, math.sqrt(squares / 4), 5, 4)
    assert (found.mean_ln, found.std_ln, found.weight, found.dof) == pytest.approx(expected, abs=1e-6)
    with pytest.raises(InputError, match="too few"):
        calibrate(study)


@pytest.mark.parametrize(("ratio", "n"), [(0.6, 201), (1.05, 200)])
def test_a_ratio_without_a_mode_can_only_raise_the_factor_of_a_mode(ratio, n):
    whole = covering(example())
    priors = [whole, replace(whole, mode="shear")]
    family, shear = calibrate(
        validate(Recipe(families=("deep-beam",), ratios=(ratio,))), "a", Treatment(prior="b"), priors
    )
    assert (family.n, family.solver, shear.n) == (201, whole.solver, n)
    assert shear.gamma_Rd() >= whole.gamma_Rd()


def test_a_stored_calibration_of_format_1_is_read_with_its_recipe(store):
    payload = json.loads(Path(__file__).with_name("stored-calibration-format-1.json").read_text(encoding="utf-8"))
    store.add_calibration(StoredCalibration("old", 1, payload, {}))
    record = recalibration.load(store, "old")
    assert (record.recipe, record.treatment) == (Recipe(ratios=(0.8, 1.0, 1.25)), Treatment())
    assert [each.theta for each in record.ratios] == [0.8, 1.0, 1.25]
    assert record.calibrations[0].std_ln == pytest.approx(math.log(1.25), abs=1e-6)
    store.add_calibration(StoredCalibration("new", 3, payload | {"calibration_format": 3}, {}))
    with pytest.raises(InputError, match="newer rcverify"):
        recalibration.load(store, "new")


def test_a_prior_may_not_hold_the_same_tests_or_be_of_another_model(store):
    study = validate(PANELS, db=store, runner=Runner(solve=echo, cache=False))
    priors = calibrate(study, "first")
    with pytest.raises(InputError, match="count twice"):
        calibrate(study, "second", Treatment(prior="first"), priors)
    with pytest.raises(InputError, match="is for membrane 0"):
        calibrate(study, "second", Treatment(prior="first"), [replace(each, solver="membrane 0") for each in priors])


@pytest.mark.parametrize(
    ("recipe", "message"),
    [
        (Recipe(families=("slab",)), "no family 'slab'"),
        (Recipe(families=("wall",)), "no tests of the family wall"),
        (Recipe(datasets=("nothing",)), "no dataset"),
        (Recipe(strategy="defualt"), "Did you mean 'default'"),
        (Recipe(stored=("atena",)), "no stored model"),
        (Recipe(formula="b * d"), "one family"),
        (Recipe(families=("beam",), formula="b * d"), "must be a force"),
        (Recipe(families=("beam",), formula="fc * b * dd"), "did you mean 'd'"),
        (Recipe(families=("beam",), rule="V_Rd_c"), "Did you mean"),
        (Recipe(families=("beam",), rule="en1992-2004.V_Rd_s"), "needs cot_theta"),
        (Recipe(families=("beam",), rule="x", formula="y"), "only one of"),
        (replace(PANELS, where=("theta > 0.8",)), "bias"),
        (replace(PANELS, where=("fc > 20",)), "unit"),
        (replace(PANELS, where=("fcc > 20 MPa",)), "Did you mean fc"),
        (replace(PANELS, where=("fc > 90 MPa",)), r"filter: fc > 90 MPa \(12\)"),
        (Recipe(ratios=(1.0, math.nan)), "not between"),
    ],
)
def test_a_bad_recipe_is_refused_with_its_cause(bundled_store, recipe, message):
    with pytest.raises(InputError, match=message):
        validate(recipe, db=bundled_store)


_PIECES = st.sampled_from(
    ["fc", "series", "rho", "axial_load", "<", ">=", "=", "!=", " ", "20", ",5", "1e999", "MPa", "[", "*"]
)


@floor(1)
@settings(derandomize=True, max_examples=300, deadline=None, database=None)
@given(st.lists(_PIECES | st.text(max_size=3), max_size=7).map("".join))
@also_given("fc >= 20 MPa")
def test_any_text_is_a_condition_or_is_refused(text):
    with suppress(InputError):
        value = parse_condition(text, ["wall"]).value
        assert isinstance(value, str) or math.isfinite(value)
        reached()
