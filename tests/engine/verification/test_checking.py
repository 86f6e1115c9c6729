"""`check` on solvers whose answers are known in closed form, and on the fibre solver."""

import json
import math

import numpy as np
import pytest
from check_cases import answer, axial, beam, carrying, column, external, f_y, no_answer, point, solving, total, wall

from rcverify.engine import InputError, check
from rcverify.engine.formats.assessment import Assessment
from rcverify.engine.results.checks import worst
from rcverify.engine.results.compare import compare
from rcverify.standards import Trace
from rcverify.standards.provenance import derived

GAMMA_R = math.exp(3.04 * math.hypot(math.log(1.1) / 1.65, 0.05))
TWO_ACTIONS = [point("permanent", 40, 2000), point("imposed", 30, 3400)]
HEIGHT_ONLY = {"analysis": {"self_weight": False, "planes": "height"}}


def pushed_wall(vertical, **verification):
    loads = [
        {"action": "design", "direction": "vertical", "force": f"{vertical} kN", "constant": True},
        {"action": "design", "direction": "horizontal", "force": "10 kN"},
    ]
    return wall(loads, gamma_Rd=1.15, **verification)


def test_a_beam_end_to_end():
    result = check(beam(TWO_ACTIONS, gamma_Rd=1.15), runner=solving(carrying(300)))
    assert result.design_resistance.value == pytest.approx(165 / GAMMA_R / 1.15)
    assert (result.verdict, result.governing_combination) == ("pass", "1.35 G + 1.50 Q")
    assert result.utilisation == pytest.approx(99 / result.design_resistance.value)
    assert any("Bond" in line and "perfect" in line for line in result.assumptions)


def test_every_input_of_the_trace_has_a_source():
    results = [
        check(beam(TWO_ACTIONS), formats="gfm,pfm,grf,ecov,smvm", runner=solving(carrying(300))),
        check(column([axial("permanent", 300)]), runner=solving(carrying(3000))),
    ]
    steps = [step for result in results for step in result.trace]
    assert [(step.rule, given.name) for step in steps for given in step.inputs if given.source.kind == "unstated"] == []
    assert all(step.citation for step in steps)


def test_the_json_result():
    document = json.loads(json.dumps(check(external()).to_json(), allow_nan=False))
    assert (document["result"], document["result_format"]) == ("check", 1)
    assert document["design_action"] == {"value": 50.0, "unit": "kN"}
    assert {"design_resistance", "gamma_R", "gamma_Rd", "gamma_FM"} <= document["formats"]["gfm"].keys()
    assert document["input_hash"] == external().digest()


def shifting_with_the_pattern(job):
    """Without the imposed load the beam is weak, and weak concrete crushes well before the steel yields."""
    alone = not job.loading.scaled.loads[1]
    if alone and job.materials.concrete.fc < 25:
        return answer(100 / total(job, job.loading.scaled), "crushing")
    return answer((170 if alone else 300) * f_y(job) / total(job, job.loading.scaled), "bending")


def test_leaving_out_crossed_runs_never_changes_the_result(monkeypatch):
    member = beam(TWO_ACTIONS, gamma_Rd=1.15)
    screened = check(member, runner=solving(shifting_with_the_pattern))
    monkeypatch.setattr(Assessment, "gather_crossed", lambda self: self.gather_needs(all_crossed=True))
    whole = check(member, runner=solving(shifting_with_the_pattern))
    assert screened.formats == whole.formats
    assert (whole.governing_combination, whole.formats["gfm"].gamma_FM) == ("1.35 G", 1.15)
    assert len(screened.runs) < len(whole.runs)


def test_a_run_that_stops_in_any_case_is_named_and_never_a_pass():
    def solve(job):
        return carrying(3000)(job) if job.loading.scaled.loads[1] else no_answer()

    result = check(beam(TWO_ACTIONS), runner=solving(solve), formats="gfm")
    assert (result.verdict, result.utilisation, result.design_resistance) == ("inconclusive", None, None)
    assert '"mean" stopped before a failure was shown' in result.reasons[0]


def test_a_shown_failure_stands_though_another_case_is_unknown():
    def solve(job):
        return carrying(100)(job) if job.loading.scaled.loads[1] else no_answer()

    result = check(beam(TWO_ACTIONS), runner=solving(solve), formats="gfm")
    assert result.verdict == "fail"
    assert any("is inconclusive" in line for line in result.warnings)


def test_failure_under_held_loads_is_a_fail_without_a_resistance():
    result = check(pushed_wall(600), runner=solving(carrying(1000)))
    assert (result.verdict, result.utilisation, result.design_resistance) == ("fail", None, None)
    assert "fails under the held loads" in result.reasons[0]


def test_a_constant_load_does_not_escape_the_global_factor():
    result = check(pushed_wall(400, format="smvm"), runner=solving(carrying(1000)))
    held, scaled = (case.formats["smvm"] for case in result.cases)
    assert (held.verdict, scaled.verdict, result.verdict) == ("pass", "fail", "fail")


def test_a_crossed_run_that_stops_is_named_and_takes_the_larger_factor():
    def solve(job):
        return no_answer() if job.materials.concrete.fc < 25 and f_y(job) > 500 else carrying(1000)(job)

    result = check(pushed_wall(10), runner=solving(solve))
    assert result.formats["gfm"].gamma_FM == 1.15
    assert any("L1/design_concrete_mean_steel" in line for line in result.warnings)


def test_a_negative_capacity_fails():
    found = compare(Trace(), "any", "Any", derived("demand", 2.0, "kN"), derived("capacity", -2.0, "kN"), "")
    assert (found.verdict, found.utilisation) == ("fail", None)


def test_nothing_checked_is_no_pass():
    assert worst([]) == worst(["pass", "inconclusive"]) == "inconclusive"


def test_the_code_limits_a_beam_without_stirrups():
    """EN 1992-1-1:2004 (6.2.a), for 300 x 450 with three 20 mm bars in C30."""
    member = beam([point("design", 180, 2700)], tables={"web": []}, code="en1992-2004", gamma_Rd=1.15)
    result = check(member, runner=solving(carrying(1000)))
    V_Rd_c = 0.12 * (1 + math.sqrt(200 / 450)) * (100 * 942.48 / 135000 * 30) ** (1 / 3) * 135
    assert (result.formats["gfm"].verdict, result.verdict) == ("pass", "fail")
    assert result.governing_check.startswith("shear")
    assert result.design_resistance.value == pytest.approx(2 * V_Rd_c, rel=1e-3)
    assert result.utilisation == pytest.approx(180 / result.design_resistance.value)


def test_a_result_far_above_the_sectional_check_is_pointed_out():
    member = beam(TWO_ACTIONS, gamma_Rd=1.15)
    modest, bold = (check(member, runner=solving(carrying(strength))) for strength in (400, 1000))
    assert [any("sectional check" in line for line in each.warnings) for each in (modest, bold)] == [False, True]


def test_an_overlay_changes_the_result_and_is_named(tmp_path):
    overlay = tmp_path / "annex.toml"
    overlay.write_text('format = 1\nname = "Ours"\n[en1990-2023]\ngamma_G = 1.2\n', encoding="utf-8")
    result = check(external(loads=[{"action": "permanent", "force": "10 kN"}]), overlays=[overlay])
    assert result.design_action.value == pytest.approx(12)
    assert result.overlays[0]["name"] == "Ours"


def test_faults_name_the_file():
    with pytest.raises(InputError, match=r"^mine\.toml: format"):
        check(external(), formats="code", file="mine.toml")


def test_a_column_is_verified_about_its_weak_axis_too():
    result = check(column([axial("design", 300, eccentricity="20 mm")], width=200))
    assert [case.variant for case in result.cases] == [
        "across the height",
        "across the width",
        "across the height and the width at once",
    ]
    height, width, both = (case.formats["gfm"].utilisation for case in result.cases)
    assert height < min(width, both) and result.governing_case != "C1"


def test_geometry_matters_only_in_a_slender_column():
    loads = [axial("design", 100, eccentricity="20 mm")]
    stocky, slender = (check(column(loads, length, tables=HEIGHT_ONLY)).formats["gfm"] for length in (2000, 12000))
    assert (stocky.V_g, stocky.delta_R) == (0.05, 1.0)
    assert 0.08 < slender.V_g < 0.25
    assert slender.delta_R <= 1


def test_a_column_above_its_squash_load_has_no_resistance():
    loads = [axial("design", 6000, constant=True), {"action": "design", "direction": "lateral", "force": "1 kN"}]
    result = check(column(loads, 2000, tables=HEIGHT_ONLY))
    assert (result.verdict, result.design_resistance) == ("fail", None)


@pytest.mark.parametrize(("friction", "is_held"), [(0.5, True), (-0.5, False)])
def test_a_compression_is_held_only_where_it_helps(friction, is_held):
    def solve(job):
        """It carries a lateral load of 1000 f_y, plus `friction` times the compression."""
        (held, _), (growing, lateral) = (np.multiply(it.loads, 1e4) for it in (job.loading.held, job.loading.scaled))
        return answer((1000 * f_y(job) + friction * held) / (lateral - friction * growing) if lateral else 100.0)

    member = wall([{"action": "design", "direction": way, "force": "10 kN"} for way in ("vertical", "horizontal")])
    result = check(member, runner=solving(lambda job: solve(job) if job.member.kind == "wall" else answer(1.0)))
    assert any("gravity held" in case.title for case in result.cases) == is_held
