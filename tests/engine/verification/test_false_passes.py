"""Members that a bare analysis would pass, though an engineer would not. All but the external ones use the solvers."""

import math
from dataclasses import replace

import pytest
from calibration_cases import covering
from check_cases import EXAMPLES, axial, beam, column, external, named, point, result_of, spread, wall
from random_members import in_other_units

from rcverify.engine import InputError, analyse, check, parse_member, read_member
from rcverify.engine.materials.plane_concrete.struts import TENSION_LEFT
from rcverify.engine.member import override
from rcverify.engine.verification.replay import rederive

F_YD = 500 / 1.15


def bars(count, diameter, y, **keys):
    return {"count": count, "diameter": f"{diameter} mm", "y": f"{y} mm", **keys}


def says(lines, words):
    return any(words in line for line in lines)


def panel(ratio, shear, **verification):
    member = read_member(EXAMPLES / "panel.toml").to_mapping()
    web = [{"direction": direction, "ratio": ratio} for direction in ("horizontal", "vertical")]
    tables = {"concrete": {"class": "C30/37"}, "steel": {"class": "B500B"}, "verification": verification}
    return parse_member(member | tables | {"web": web, "loads": [{"action": "design", "shear": f"{shear} MPa"}]})


@pytest.mark.parametrize(("shear", "verdict"), [(0.3, "pass"), (0.7, "fail")])
def test_a_lightly_reinforced_panel_has_the_resistance_of_its_steel(shear, verdict):
    result = check(panel(0.001, shear))
    assert (result.verdict, result.governing_check) == (verdict, "cracked")
    assert named(result, "non-linear").verdict == "pass"
    # Plasticity: tau = rho f_y where both directions yield.
    assert result.design_resistance.value == pytest.approx(0.001 * F_YD + TENSION_LEFT, rel=0.005)
    assert rederive(result.to_json()).to_json() == result.to_json()


def test_a_beam_below_minimum_steel_has_the_moment_of_its_bars():
    result = check(beam([point("design", 18, 2700)], tables={"bars": [bars(2, 8, 50)]}))
    moment = 2 * math.pi * 8**2 / 4 * F_YD * 450
    assert result.verdict == "fail"
    assert named(result, "cracked").resistance.magnitude == pytest.approx(moment / (5000 / 4 - 200 / 8), rel=0.02)


def test_bars_that_stop_short_of_the_supports_carry_nothing():
    short = bars(3, 20, 50, **{"from": "700 mm", "to": "4700 mm"})
    member = beam([spread("design", 10)], tables={"bars": [short]})
    result = check(member)
    assert result.verdict != "pass"
    assert named(result, "bending").resistance.value < 0.001
    assert says(check(member, formats="gfm").warnings, "next to no resistance")


def test_a_column_whose_bars_cannot_carry_its_cracking_moment():
    load = {"action": "design", "direction": "lateral", "force": "2 kN"}
    result = check(column([load], 2000, ends="cantilever", tables={"bars": [bars(2, 4, 40), bars(2, 4, 260)]}))
    assert (result.verdict, result.governing_check) == ("fail", "cracked")
    assert result.design_resistance.magnitude < 4 * math.pi * 4 * F_YD * 150 / 2000


@pytest.mark.parametrize(("overlap", "is_joined"), [(0, False), (-30, False), (200, False), (1200, True)])
def test_bars_that_meet_end_to_end_are_no_tie(overlap, is_joined):
    halves = [
        bars(3, 20, 50, to=f"{2700 + overlap / 2} mm"),
        bars(3, 20, 50, **{"from": f"{2700 - overlap / 2} mm"}),
    ]
    result = check(beam([spread("design", 10)], tables={"bars": halves}))
    assert (result.verdict == "pass") == is_joined
    assert says(result.reasons, "less than the least lap of 300 mm") != is_joined


def test_an_upper_bound_verifies_nothing_but_can_be_analysed():
    member = override(panel(0.01, 2), {"analysis.strategy": "plastic"})
    with pytest.raises(InputError, match=r"analysis\.strategy.*upper bound"):
        check(member)
    assert analyse(member).converged


def test_fixed_cracks_do_not_raise_a_design_resistance():
    """They lock where there is no web steel. The column keeps its ties, or the critical crack would end both runs."""
    corbel = override(read_member(EXAMPLES / "corbel.toml"), {"web.0.to": "400 mm"})
    locking = override(corbel, {"analysis.strategy": "fixed-variable"})
    usual, result = check(corbel), check(locking)
    assert result.formats["gfm"].resistance.value > 1.3 * usual.formats["gfm"].resistance.value
    assert result.design_resistance.value < 1.1 * usual.design_resistance.value
    assert rederive(result.to_json()).to_json() == result.to_json()
    stated = check(override(locking, {"verification.gamma_Rd": 1.5}))
    assert not named(stated, "default-settings").counts
    assert says(stated.warnings, "covers these settings")


def test_a_coarse_mesh_does_not_strengthen_a_beam_with_openings():
    member = override(read_member(EXAMPLES / "openings-high-steel.toml"), {"analysis.element_size": "100 mm"})
    result, usual = (
        check(each, formats="smvm") for each in (member, override(member, {"analysis.element_size": None}))
    )
    assert result.design_resistance.value <= usual.design_resistance.value
    assert usual.design_resistance.value < result.formats["smvm"].design_resistance.value


def test_an_opening_without_links_is_inconclusive_and_says_why():
    opening = {"x": "1300 mm", "y": "250 mm", "width": "150 mm", "height": "150 mm"}
    member = beam([point("design", 20, 2700)], tables={"web": [], "openings": [opening]})
    result = check(member, formats="smvm")
    assert (result.verdict, result.utilisation) == ("inconclusive", None)
    assert says(result.reasons, "no rule for an opening")


def test_the_minimum_eccentricity_of_the_2004_edition():
    def checked(load, **analysis):
        return check(column([load], 1500, tables={"analysis": {"self_weight": False, **analysis}}, code="en1992-2004"))

    centric = axial("design", 1500)
    by_code = checked(centric)
    assert by_code.design_resistance == checked(centric, imperfection="20 mm").design_resistance
    assert says(by_code.assumptions, "at least 20 mm")
    # It bounds an eccentricity, and is not added to a larger one. The imperfection is l / 400.
    eccentric = axial("design", 1000, eccentricity="60 mm")
    stated = checked(eccentric, imperfection="3.75 mm")
    assert checked(eccentric).design_resistance == stated.design_resistance
    assert says(stated.not_checked, "minimum eccentricity")
    nearly_centric = checked(axial("design", 1500, eccentricity="2 mm"), planes="height")
    assert "minimum eccentricity" in nearly_centric.governing_combination
    assert says(checked(centric, imperfection="0 mm").warnings, "below the code's 3.8 mm")


def test_a_slender_column_without_creep_or_ties_is_told_so():
    bare = column([axial("permanent", 500)], tables={"analysis": {"creep": 0}})
    assert says(check(bare).warnings, "creep is left out") and says(check(bare).warnings, "no ties")
    whole = override(bare, {"analysis.creep": 1.5, "web": [{"diameter": "8 mm", "legs": 2, "spacing": "200 mm"}]})
    assert not says(check(whole).warnings, "creep") and not says(check(whole).warnings, "no ties")


@pytest.mark.parametrize(("plane", "key"), [("height", "eccentricity_z"), ("width", "eccentricity")])
def test_a_plane_that_the_loads_bend_cannot_be_left_out(plane, key):
    result = check(column([axial("design", 800, **{key: "300 mm"})], tables={"analysis": {"planes": plane}}))
    assert result.verdict == "inconclusive"
    assert says(result.reasons, "analysis.planes")


@pytest.mark.parametrize(("thickness", "verdict"), [(100, "fail"), (250, "pass")])
def test_a_wall_beyond_its_buckling_load_does_not_pass(thickness, verdict):
    geometry = {"length": "2000 mm", "height": "6000 mm", "thickness": f"{thickness} mm"}
    result = check(wall([{"action": "design", "direction": "vertical", "force": "2000 kN"}], {"geometry": geometry}))
    assert result.verdict == verdict  # Uncracked, the thin one buckles at 1500 kN by Euler.
    assert result.governing_check == "buckling"


@pytest.mark.parametrize(("format", "run"), [("pfm", "design"), ("grf", "grf")])
def test_weaker_materials_cannot_give_more_than_the_mean_ones(format, run):
    result = check(external(results={run: result_of(200)}, format=format))
    assert result.verdict == "inconclusive"
    assert says(result.reasons, "2.35 times the mean run")


def test_doubtful_external_results_are_pointed_out():
    assert says(check(external(results={"characteristic": result_of(85.1)})).warnings, "nearly the mean run")
    assert says(check(external(results={"design": result_of(20)})).warnings, "do not reach the design action")
    assert says(check(external(gamma_Rd=1.0)).warnings, "below 1.06")
    assert check(external(gamma_Rd=1.15)).warnings == ()


def test_a_stated_model_factor_without_support_is_pointed_out():
    assert says(check(panel(0.01, 2, gamma_Rd=1.1)).warnings, "gamma_Rd of 1.1 is below")


def test_a_beam_that_meets_the_sectional_rules_is_told_why_it_fails():
    flange = {"width": "2500 mm", "thickness": "100 mm"}
    section = {"shape": "tee", "width": "300 mm", "height": "500 mm", "top_flange": flange}
    moment = 3 * math.pi * 100 * F_YD * 445
    load = point("design", round(0.99 * 4 * moment / 5000 / 1000), 2700)
    tables = {"geometry": {"length": "5400 mm", "section": section}, "bars": [bars(3, 20, 50, anchorage="plate")]}
    result = check(beam([load], tables=tables, gamma_Rd=1.6))
    assert (result.verdict, named(result, "bending").verdict) == ("fail", "pass")
    assert says(result.warnings, "sectional checks are met")
    assert says(result.warnings, "effective width, which is under 2300 mm")


def test_fpm_heeds_the_nearest_calibration_as_the_other_formats_do():
    member = panel(0.01, 2)
    apart = covering(member, std_ln=0.25)
    apart = replace(apart, parameters=apart.parameters | {"fc": (60.0,) * 7})
    found = check(member, formats="pm,fpm", calibrations=[apart]).formats
    without = check(member, formats="pm").formats["pm"]
    assert found["pm"].gamma_Rd > 1.1 * without.gamma_Rd and not found["fpm"].model["covered"]
    assert found["fpm"].design_resistance.value == pytest.approx(found["pm"].design_resistance.value, rel=0.1)


def test_a_lap_of_just_the_least_length_passes_in_any_units():
    geometry = {"diameter": "16 mm", "length": "240 mm", "c_min": "16 mm"}
    tables = {"geometry": geometry, "loads": [{"action": "design", "stress": "100 MPa"}], "verification": {}}
    lap = parse_member(read_member(EXAMPLES / "lap.toml").to_mapping() | tables)
    assert check(lap).verdict == check(parse_member(in_other_units(lap))).verdict == "pass"


@pytest.mark.parametrize(
    ("force", "mend"), [("110 k", '"kip" or "kN"'), ("110 kpi", "Convert the value"), ("1 1/2 kip", "decimal")]
)
def test_no_mend_of_a_unit_leads_to_a_smaller_load(force, mend):
    with pytest.raises(InputError, match=mend):
        external(load=force)


def squat_wall(kilonewtons, horizontal=0.002, **verification):
    flanges = {"length": "300 mm", "width": "400 mm"}
    tables = {
        "concrete": {"class": "C30/37"},
        "steel": {"class": "B500B"},
        "geometry": {"length": "3000 mm", "height": "2000 mm", "thickness": "150 mm", "flanges": flanges},
        "bars": [{"area": "4000 mm2", "x": f"{x} mm"} for x in (150, 2850)],
        "web": [{"direction": "horizontal", "ratio": horizontal}],
    }
    return wall([{"action": "design", "direction": "horizontal", "force": f"{kilonewtons} kN"}], tables, **verification)


@pytest.mark.parametrize("code", ["en1992-2023", "en1992-2004"])
def test_the_code_limits_a_wall_that_fails_in_shear_while_tests_do_not_vouch_for_the_solver(code):
    """Links at cot(theta) = 2.5: rho b 0.9 d f_yd 2.5, by EN 1992-1-1:2004 (6.8) and 2023 (8.42)."""
    result = check(squat_wall(950, code=code, gamma_Rd=1.06))
    shear = named(result, "shear")
    assert shear.resistance.value == pytest.approx(0.002 * 150 * 0.9 * 2850 * F_YD * 2.5 / 1e3, rel=1e-3)
    assert (named(result, "non-linear").verdict, shear.counts, result.verdict) == ("pass", True, "fail")
    assert "limits the verdict" in shear.note
    assert rederive(result.to_json()).to_json() == result.to_json()


def test_the_shear_check_of_a_wall_that_bends_is_only_for_comparison():
    result = check(wall([{"action": "design", "direction": "horizontal", "force": "100 kN"}]))
    assert (result.failure_mode, named(result, "shear").counts) == ("bending", False)
    assert named(result, "shear").action.value == pytest.approx(100)


@pytest.mark.parametrize(("kilonewtons", "is_suspect"), [(0.15, True), (150, False)])
def test_loads_that_use_next_to_nothing_are_pointed_out_even_beside_the_weight(kilonewtons, is_suspect):
    result = check(beam([point("imposed", kilonewtons, 2700)], tables={"analysis": {}}), formats="smvm")
    assert result.utilisation > 0.05
    assert ("next-to-unloaded" in [notice.code for notice in result.notices]) == is_suspect
