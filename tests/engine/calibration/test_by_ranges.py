"""Calibrations without a surface, which hold within their tested ranges."""

import math
from dataclasses import replace

import pytest
from calibration_cases import covering, example
from check_cases import beam, external, point
from scipy import stats

from rcverify.engine.calibration import trust
from rcverify.engine.calibration.by_ranges import choose_by_ranges
from rcverify.engine.calibration.question import Question
from rcverify.engine.calibration.value import Guessed, HeldOut
from rcverify.engine.errors import InputError
from rcverify.engine.kinds.table import kind_of, profile_of
from rcverify.engine.solvers.job import strategy_of
from rcverify.standards import Trace
from rcverify.standards.provenance import assumed

BEAM = example()
COVERING = covering(BEAM)


def chosen(calibrations, member=BEAM, modes=("shear",)):
    kind = kind_of(member)
    made_with = kind.solver and (kind.solver.label, strategy_of(member).label)
    profile = kind.profile and kind.profile(member)
    return choose_by_ranges(Question(member, modes, profile, made_with), calibrations)


def factor(choice, alpha=0.32, beta=3.8, trace=None):
    return choice.gamma_Rd(trace or Trace(), assumed("alpha", alpha), assumed("beta", beta))


def by_student(mean_ln, std_ln, n, alpha=0.32, beta=3.8):
    return math.exp(-mean_ln + stats.t.ppf(stats.norm.cdf(alpha * beta), n - 1) * std_ln * math.sqrt(1 + 1 / n))


@pytest.mark.parametrize(("alpha", "beta", "n"), [(0.32, 3.8, 200), (0.8, 3.8, 200), (0.8, 4.3, 5)])
def test_a_covered_member_takes_the_student_t_factor_with_every_number_traced(alpha, beta, n):
    calibration, trace = replace(COVERING, n=n, weight=n, dof=n - 1), Trace()
    expected = by_student(0, 0.12, n, alpha, beta)
    assert factor(chosen([calibration]), alpha, beta, trace) == pytest.approx(expected)
    assert calibration.gamma_Rd(alpha, beta) == pytest.approx(expected)
    assert {given.source.kind for step in trace.steps for given in step.inputs} == {"calibration", "step", "assumed"}


def test_the_factor_is_never_less_than_1_06():
    assert factor(chosen([replace(COVERING, mean_ln=0.3)])) == 1.06


def test_a_mode_takes_its_own_calibration_from_ten_tests_on_and_the_worst_mode_counts():
    shear, bending = replace(COVERING, mode="shear", std_ln=0.2), replace(COVERING, mode="bending", std_ln=0.08)
    entries = [COVERING, shear, bending, replace(COVERING, mode="crushing", std_ln=0.01, n=9)]
    for modes, std_ln in ((["shear"], 0.2), (["bending"], 0.08), (["bending", "shear"], 0.2), (["crushing"], 0.12)):
        assert factor(chosen(entries, modes=modes)) == pytest.approx(by_student(0, std_ln, 200))
    narrow = replace(bending, parameters={"d": (100.0,) * 7})
    assert factor(chosen([COVERING, narrow], modes=["bending"])) == pytest.approx(by_student(0, 0.12, 200))


@pytest.mark.parametrize(
    ("calibration", "named"),
    [
        (
            replace(COVERING, parameters={"d": (137, 200, 300, 400, 500, 900, 1000)}),
            "effective depth is 1480 mm (tested: 137 to 1000)",
        ),
        (replace(COVERING, solver="membrane 0"), "made for membrane 0"),
        (replace(COVERING, strategy="default 0"), "strategy default 0"),
    ],
)
def test_what_is_not_covered_takes_1_30_or_more_and_is_named(calibration, named):
    choice = chosen([calibration])
    assert (factor(choice), choice.covers_brittle_mode, choice.cov, choice.predictive()) == (1.30, False, None, None)
    assert named in choice.warnings[0]
    assert factor(chosen([replace(calibration, std_ln=0.3)])) == pytest.approx(by_student(0, 0.3, 200))


def test_a_forced_approach_cannot_get_round_1_30():
    choice = chosen([replace(COVERING, solver="membrane 0")], example(verification__approach="II"))
    assert choice.statistics(Trace(), assumed("", 0.8), assumed("", 3.8)) is None


@pytest.mark.parametrize(
    ("name", "changes", "words"),
    [
        ("openings-low-steel", {}, "openings"),
        ("prestressed-tee", {}, "tendons"),
        ("t-beam", {}, "not a rectangle"),
        ("wall-with-opening", {}, "openings"),
        ("panel", {}, "normal stresses"),
        ("transfer-beam", {"analysis__element_size": "400 mm"}, "element size"),
        ("transfer-beam", {"supports__1__type": "pin"}, "horizontally"),
        ("transfer-beam", {"bars__1__from": "1 m"}, "end within the span"),
        ("transfer-beam", {"web__0__to": "1 m"}, "only a part of the span"),
    ],
)
def test_tests_that_lack_a_feature_do_not_cover_it(name, changes, words):
    member = example(name, **changes)
    assert words in chosen([covering(member)], member).warnings[0]
    assert not chosen([covering(member, features=profile_of(member).features)], member).warnings


def test_a_region_is_never_covered_and_its_nearest_tests_are_deep_beams():
    choice = chosen([replace(COVERING, std_ln=0.3)], example("corbel"))
    assert factor(choice) > 1.30 and "it is a region" in choice.warnings[0]


def test_a_slender_beam_with_stirrups_that_bends_is_nearest_to_deep_beams_that_bend():
    member = beam([point("design", 50, 2700)])
    entries = [covering(member, std_ln=0.3, parameters={"rho_v": (0.0,) * 7}), replace(COVERING, mode="bending")]
    assert factor(chosen(entries, member, ["bending"])) == 1.30
    assert factor(chosen(entries, member, ["bending", "shear"])) == pytest.approx(by_student(0, 0.3, 200))
    assert "ratio of the stirrups" in chosen(entries, member, ["bending"]).warnings[0]


def test_the_longer_shear_span_decides_the_family():
    profile = profile_of(example("beam-5m", loads__0__x="700 mm"))
    assert (profile.family, profile.parameters["a_d"]) == ("beam", pytest.approx(4500 / 350))


def test_a_pin_ended_column_takes_the_published_statistics():
    """Miceli, Gino and Castaldo 2024, Table 6: 1.04 and 0.15."""
    column = example("column", geometry__ends="pinned")
    choice = chosen([covering(column)], column, ["instability"])
    assert (factor(choice), factor(choice, 0.8)) == pytest.approx((1.154, 1.517), abs=0.0005)


def test_a_stated_factor_wins_but_below_the_calibrated_one_it_lifts_no_limit():
    low, high = (chosen([COVERING], example(verification__gamma_Rd=value)) for value in (1.06, 1.2))
    assert (factor(low), low.covers_brittle_mode, factor(high), high.covers_brittle_mode) == (1.06, False, 1.2, True)
    assert "below the 1.16" in low.warnings[0]


def test_a_named_calibration_is_used_beyond_its_ranges_but_not_for_another_solver():
    member, narrow = example(verification__calibration="made-up"), replace(COVERING, parameters={"fc": (20.0,) * 7})
    choice = chosen([replace(COVERING, name="other", std_ln=0.3), narrow], member)
    assert factor(choice) == pytest.approx(by_student(0, 0.12, 200))
    assert "outside the tests" in choice.warnings[0] and not choice.covers_brittle_mode
    assert factor(chosen([replace(COVERING, solver="membrane 0")], member)) == 1.30
    with pytest.raises(InputError, match="not at hand"):
        chosen([], member)


def test_results_of_another_program_take_only_a_calibration_that_is_not_of_this_solver():
    member = external(calibration="made-up")
    assert factor(chosen([COVERING], member)) == factor(chosen([COVERING], external())) == 1.30
    assert factor(chosen([replace(COVERING, solver="other", strategy="")], member)) == pytest.approx(
        by_student(0, 0.12, 200)
    )
    assert factor(chosen([], external(calibration="gino-2019"))) == pytest.approx(1.146, abs=0.0005)


@pytest.mark.parametrize(
    "changes",
    [
        {"n": 29},
        {"series": 4},
        {"guessed": Guessed(n=20, series=8)},
        {"guessed": Guessed(n=171, series=2)},
        {"std_ln": 0.21},
        {"unfinished": 11},
        {"held_out": None},
        {"held_out": HeldOut(200, 21, 0)},
        {"held_out": HeldOut(200, 11, 3)},
    ],
)
def test_each_part_of_the_criterion_for_a_brittle_mode(changes):
    assert chosen([COVERING]).covers_brittle_mode
    assert len(trust.doubts(replace(COVERING, **changes))) == 1
    assert not chosen([replace(COVERING, **changes)]).covers_brittle_mode
