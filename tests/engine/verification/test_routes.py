"""Which route gives the verdict. The solvers are stand-ins whose answers the tests choose."""

import pytest
from calibration_cases import covering
from check_cases import EXAMPLES, answer, axial, beam, column, external, named, no_answer, point, solving

from rcverify.engine import InputError, check, parse_member
from rcverify.engine.verification.replay import rederive

MOMENT = 3 * 314.16 * 500 / 1.15 * 414.5e-6
"""In kNm, about that of the beam's sections."""


def loaded(share=0.8, **verification):
    """Its sections are used by about that share."""
    return beam([point("design", share * MOMENT / 1.25, 2700)], **verification)


def runs(mean=1.5, characteristic=1.35, field=1.1, cracked=1.6):
    """Load factors. The other runs with mean strengths answer as the characteristic one does."""

    def solve(job):
        if job.struts:
            factor = field if job.struts.do_soften else cracked
        else:
            factor = (
                mean if job.materials.concrete.fc > 35 and job.materials.steels["bars.0"].fy > 520 else characteristic
            )
        return answer(factor) if factor else no_answer()

    return solving(solve)


@pytest.mark.parametrize(
    ("factors", "route"),
    [({}, "sections"), ({"field": 1.3}, "stress-field"), ({"mean": 3.0, "characteristic": 2.8}, "non-linear")],
)
def test_the_lowest_utilisation_gives_the_verdict(factors, route):
    result = check(loaded(), runner=runs(**factors))
    found = result.routes[route]
    assert (result.route, list(result.routes)) == (route, ["sections", "stress-field", "non-linear"])
    assert result.utilisation == min(each.utilisation for each in result.routes.values()) == found.utilisation
    assert result.design_action.value / result.design_resistance.value == pytest.approx(result.utilisation)
    assert {each.name for each in result.checks if each.counts} == {
        name for name in found.checks if "detailing" not in name
    }
    assert list(result.formats) == ["gfm"]
    assert rederive(result.to_json()).to_json() == result.to_json()


@pytest.mark.parametrize(
    "stated", [{"format": "gfm"}, {"approach": "I"}, {"gamma_Rd": 1.3}, {"beta": 3.8}, {"route": "non-linear"}], ids=str
)
def test_a_file_that_names_a_format_or_its_factors_means_the_non_linear_route(stated):
    assert check(loaded(**stated), runner=runs()).route == "non-linear"
    assert check(loaded(**stated), runner=runs(), route="best").route == "sections"


def test_so_does_an_argument_unless_a_route_is_named():
    member = loaded()
    assert check(member, runner=runs(), formats="gfm").route == "non-linear"
    assert check(member, runner=runs(), calibrations=[covering(member)]).route == "non-linear"
    assert check(loaded(route="best"), runner=runs(), formats="pfm").route == "sections"


def test_a_member_keeps_its_route_through_its_mapping():
    for member, route in ((loaded(), "sections"), (loaded(format="gfm"), "non-linear")):
        assert check(parse_member(member.to_mapping()), runner=runs()).route == route


@pytest.mark.parametrize(("characteristic", "verdict"), [(0.97, "fail"), (None, "inconclusive")])
def test_no_route_passes_unless_the_characteristic_run_reaches_the_design_load(characteristic, verdict):
    result = check(loaded(), runner=runs(1.05, characteristic, field=1.3))
    assert [each.verdict for each in result.routes.values()] == [verdict] * 3
    assert result.routes["sections"].governing_check == result.routes["stress-field"].governing_check == "veto"


def test_a_missing_tie_fails_the_routes_that_would_not_see_it():
    result = check(loaded(), runner=runs(3.0, 2.8, field=0.5, cracked=0.6))
    assert (result.verdict, result.governing_check) == ("fail", "cracked")


def test_a_route_without_a_verdict_might_have_passed():
    assert check(loaded(), runner=runs(field=None)).verdict == "pass"
    result = check(loaded(1.2), runner=runs(field=None))
    assert (result.verdict, result.route, result.design_resistance) == ("inconclusive", "stress-field", None)


def test_a_route_that_is_asked_for_and_does_not_apply_says_why():
    result = check(column([axial("design", 500)]), runner=runs(), route="stress-field")
    assert (result.verdict, result.route, result.routes["stress-field"].applies) == (
        "inconclusive",
        "stress-field",
        False,
    )
    assert '"column"' in result.reasons[0]
    assert check(external(), route="sections").verdict == "inconclusive"


def test_partial_factors_do_not_reach_a_higher_beta():
    result = check(loaded(beta=4.5, route="best"), runner=runs())
    assert result.route == "non-linear" and "beta = 3.80" in result.routes["sections"].reason


def test_a_lap_has_no_routes():
    result = check(EXAMPLES / "lap.toml", route="sections")
    assert (result.verdict, result.route, result.routes) == ("pass", None, {})


def test_an_unknown_route_is_refused_with_the_nearest():
    with pytest.raises(InputError, match='Did you mean "stress-field"'):
        check(loaded(), route="stress_field")


def test_the_headline_names_the_mode_of_the_check_that_governs():
    sparse = {"web": [{"direction": "vertical", "diameter": "6 mm", "legs": 2, "spacing": "200 mm"}]}
    member = beam([point("design", 150, 1500)], tables=sparse, route="sections")
    result = check(member, runner=runs(3.0, 2.8, cracked=2.0))
    assert (result.governing_check, result.failure_mode) == ("shear", "shear")
    assert named(result, "non-linear").failure_mode == "bending"


def test_a_rule_that_is_not_met_is_named_when_another_route_passes():
    result = check(loaded(1.1), runner=runs())
    assert (result.verdict, result.route) == ("pass", "stress-field")
    assert any("Sectional bending (1.0" in line for line in result.warnings)
    assert not any("not met" in line for line in check(loaded(), runner=runs(field=1.3)).warnings)


def test_less_than_minimum_steel_is_not_plastic():
    light = {"bars": [{"count": 2, "diameter": "8 mm", "y": "50 mm"}]}
    result = check(beam([point("design", 10, 2700)], tables=light), runner=runs(3.0, 2.8))
    assert (result.routes["sections"].verdict, result.routes["stress-field"].applies) == ("fail", False)
    assert any("Minimum tension steel" in line for line in result.warnings)


def test_a_stress_field_that_fails_in_shear_does_not_limit_the_non_linear_route():
    result = check(loaded(), runner=solving(lambda job: answer(2.0, "shear" if job.struts else "bending")))
    assert "shear" not in result.routes["non-linear"].checks


def test_no_route_passes_without_the_field_that_nodes_and_anchorages_rest_on():
    result = check(loaded(), runner=runs(3.0, 2.8, field=1.3, cracked=None))
    assert [each.verdict for each in result.routes.values()] == ["inconclusive"] * 3


def test_a_design_run_that_fails_under_the_held_loads_is_a_failure():
    def solve(job):
        is_held_design = any(job.loading.held.loads) and job.member.analysis.tension == "none"
        return no_answer(fails_under_held_loads=True) if is_held_design else answer(3.0)

    loads = [axial("design", 300, constant=True), {"action": "design", "direction": "lateral", "force": "5 kN"}]
    result = check(column(loads), runner=solving(solve), route="sections")
    assert (result.verdict, result.governing_check) == ("fail", "cracked")
