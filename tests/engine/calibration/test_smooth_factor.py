"""The model factor of a surface inside a whole check, with made-up tests and a stand-in solver."""

import gzip
import json
import math
from dataclasses import replace
from functools import cache
from itertools import pairwise
from pathlib import Path

import pytest
from calibration_cases import example
from check_cases import axial, beam, column, named, point
from scipy import stats
from surface_cases import made_up_study, placing

from rcverify.engine import check
from rcverify.engine.calibration import documents
from rcverify.engine.calibration.quantities import of_member
from rcverify.engine.kinds.table import solver_of
from rcverify.engine.member import override
from rcverify.engine.results.fingerprints import fingerprints
from rcverify.report import audit, html_report
from rcverify.validation import calibrate

SHIPPED = calibrate(made_up_study(), "shipped")
BEAM = beam([point("design", 100, 2700)])
BARE = override(BEAM, {"web": []})


@pytest.fixture(autouse=True)
def made_up_tests(monkeypatch):
    monkeypatch.setattr(documents, "shipped_calibrations", lambda: SHIPPED)


def checked(member=BEAM, formats="gfm", calibrations=(), **indicators):
    return check(member, formats=formats, calibrations=calibrations, runner=placing(**indicators))


@cache
def gfm(**indicators):
    return checked(**indicators).formats["gfm"]


def whole(factors):
    return factors.gamma_R * factors.gamma_Rd


def test_among_the_tests_auto_is_approach_II_with_the_predicted_fractile():
    found = gfm(links=0.0)
    here = found.model["evidence"]
    V = stats.t.ppf(stats.norm.cdf(3.04), here["dof"]) * here["std_ln"] / 3.04
    assert (found.approach, here["weight"], found.model["covered"]) == ("II", 1, True)
    assert whole(found) == pytest.approx(math.exp(3.04 * math.hypot(found.V_R, V) - here["mean_ln"]))


def test_far_from_the_tests_no_approach_or_format_gets_round_the_general_value():
    result = checked(formats="gfm,pfm", size=5.0)
    found, family = result.formats["gfm"], SHIPPED[0]
    by_tests = math.exp(0.32 * 3.8 * found.V_R) * family.gamma_Rd(0.8, 3.8)
    general = max(math.exp(0.8 * 3.8 * found.V_R) * 1.30, by_tests)
    assert whole(found) == pytest.approx(general)
    assert all(whole(each) > general - 1e-6 for each in found.approaches.values())
    assert result.formats["pfm"].gamma_Rd == pytest.approx(1.30)
    assert found.says("little-evidence") and "size is 5 mm" in found.warnings[0]


def test_far_from_the_tests_the_brittle_modes_count_unless_the_member_is_ductile(monkeypatch):
    family, brittle = (replace(SHIPPED[0], mode=mode, std_ln=s) for mode, s in ((None, 0.2), ("crushing", 0.3)))
    monkeypatch.setattr(documents, "shipped_calibrations", lambda: (family, brittle, SHIPPED[-1]))
    for steel_use, entry in ((1.0, family), (0.5, brittle)):
        found = checked(size=5.0, steel_use=steel_use, crack_use=0.0, work_shear=0.0).formats["gfm"]
        assert found.approaches["I/b"].gamma_Rd == pytest.approx(entry.gamma_Rd(0.8, 3.8))


def test_on_the_way_there_factor_and_verdict_have_no_step():
    """A member without links, which the code's rule allows a third of what the analysis finds."""
    results = [checked(BARE, size=300 / 1.25**step) for step in range(14)]
    for figures, most in (([whole(it.formats["gfm"]) for it in results], 0.5), ([it.utilisation for it in results], 3)):
        slopes = [math.log(far / near) / math.log(1.25) for near, far in pairwise(figures)]
        assert min(slopes) > -0.05 and 0.05 < max(slopes) < most
    assert [it.governing_check for it in results[::6]] == ["non-linear", "shear.no-links.in-part", "shear.no-links"]
    assert results[-1].utilisation == pytest.approx(named(results[0], "shear.no-links").utilisation)


def test_with_links_the_codes_rule_comes_in_as_the_analysis_nears_a_failure_in_shear():
    found = [checked(strength=9.0, size=5.0, work_shear=0.0, crack_use=use) for use in (0.1, 0.65, 1.0)]
    by_analysis, between, by_rule = (1 / each.utilisation for each in found)
    assert [each.governing_check for each in found] == ["non-linear", "shear.in-part", "shear"]
    assert between == pytest.approx((by_analysis + by_rule) / 2, rel=1e-3)


def test_a_stated_factor_keeps_the_trust_of_the_tests_only_if_it_is_as_large_as_theirs():
    low, high = (checked(override(BARE, {"verification.gamma_Rd": value}), links=0.0) for value in (1.0, 1.3))
    assert (low.governing_check, high.governing_check) == ("shear.no-links", "non-linear")
    assert low.formats["gfm"].says("low-stated-factor") and not high.formats["gfm"].says("low-stated-factor")


def test_the_sampled_formats_fade_alike():
    for size in (600.0, 100.0, 5.0):
        found = checked(formats="pm", size=size).formats["pm"]
        assert whole(found.approaches["III"]) == pytest.approx(whole(found.approaches["II"]), rel=0.02)


@pytest.mark.parametrize(
    ("name", "unusual", "slight", "marked"),
    [
        (
            "prestressed-tee",
            "prestress",
            {f"tendons__{index}__prestress": "1 MPa" for index in range(len(example("prestressed-tee").tendons))},
            {},
        ),
        ("transfer-beam", "mesh", {"analysis__element_size": "201 mm"}, {"analysis__element_size": "400 mm"}),
        ("transfer-beam", "tension", {"concrete__fctm": "3.21 MPa"}, {"concrete__fctm": "4.5 MPa"}),
        ("column", "creep", {"analysis__creep": 0.001}, {"analysis__creep": 2.0}),
    ],
)
def test_what_no_test_has_counts_by_its_size(name, unusual, slight, marked):
    members = example(name, **slight), example(name, **marked)
    small, large = (of_member(member, solver_of(member))[unusual] for member in members)
    assert small < 0.05 and large > 0.4


def test_openings_reduce_the_weight_by_their_size():
    def weight(side):
        hole = {"x": "1500 mm", "y": "250 mm", "width": f"{side} mm", "height": f"{side} mm"}
        return checked(override(BEAM, {"openings": [hole]})).formats["gfm"].model["evidence"]["weight"]

    assert weight(20) > 0.98 and 0.3 < weight(150) < 0.4


def test_another_strategy_has_no_evidence():
    found = checked(override(BEAM, {"analysis.strategy": "fixed"})).formats["gfm"]
    assert found.says("no-calibration") and found.design_resistance.value < gfm().design_resistance.value
    assert found.approaches["I"].gamma_Rd >= 1.30 and found.approach != "II"


def test_a_users_surface_serves_when_named_or_handed_over_for_its_kind():
    own = calibrate(made_up_study(8, shift=-0.2), "own")
    for_walls = (*own[:-1], replace(own[-1], surface=replace(own[-1].surface, kinds=("wall",))))
    member = override(BEAM, {"verification.calibration": "own"})
    found = [checked(*given).formats["gfm"] for given in ((BEAM, "gfm", own), (member, "gfm", for_walls))]
    assert all(whole(each) > 1.15 * whole(gfm()) for each in found)
    assert checked(calibrations=for_walls).formats["gfm"].model == gfm().model


def test_a_pin_ended_column_keeps_the_published_statistics():
    """Miceli, Gino and Castaldo 2024, Table 6: 1.04 and 0.15."""
    found = checked(column([axial("design", 300, eccentricity="40 mm")])).formats["gfm"]
    assert (found.model["mean"], found.model["cov"], found.approach) == (1.04, 0.15, "II")


def test_a_report_shows_the_evidence_and_its_audit_finds_a_forged_factor(monkeypatch):
    result = checked(BARE, size=100.0)
    page = html_report(result)
    assert "Evidence weight" in page and "the size is 100 mm" in page

    def findings(edit):
        saved = result.to_json()
        edit(saved)
        return [each.key for each in audit(json.dumps(saved).encode()).findings]

    def better_tests(saved):
        saved["calibrations"][-1]["surface"]["coefficients"][0] += 0.2
        saved["fingerprints"] = fingerprints(saved)

    monkeypatch.setattr(documents, "shipped_calibrations", tuple)
    assert audit(page.encode()).findings == ()
    assert "formats.gfm.gamma_Rd" in findings(better_tests)
    assert findings(lambda saved: saved["formats"]["gfm"]["model"]["evidence"].update(weight=1.0))
    assert findings(lambda saved: saved["runs"][0]["analysis"]["indicators"].update(size=600.0))
    assert findings(lambda saved: saved["options"].pop("model_factor"))


@pytest.mark.parametrize("name", ["transfer-beam.html", "t-beam.json", "external.json"])
def test_a_report_whose_factor_came_by_ranges_is_sound(name):
    found = audit(gzip.decompress(Path(__file__).with_name("by_ranges").joinpath(f"{name}.gz").read_bytes()))
    assert (found.findings, found.outcome) == ((), "sound")
