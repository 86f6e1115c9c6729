"""Rating and sizing, against the plastic moment by hand and against trying every candidate."""

import json
import math
from itertools import product

import pytest
from check_cases import EXAMPLES
from in_service import PlainBeam
from sectional_cases import F_YD

from rcverify.engine import InputError, check, parse_member, rate, read_member, size
from rcverify.engine.member import override
from rcverify.engine.member.rated import rated
from rcverify.engine.member.sized import ladder_of, sized, steel_mass
from rcverify.engine.results.searches import Outcome, Trial
from rcverify.engine.verification.rating import answer_of
from rcverify.report import audit, write_report

BEAM = override(
    PlainBeam("en1992-2004", 300, 500, 50, 3, 20, 30, 6000, 10, 10).member(),
    {"serviceability": None, "verification.route": "sections"},
)
PANEL = override(read_member(EXAMPLES / "panel.toml"), {"serviceability": None})


def plastic_moment(area):
    force = area * F_YD
    return force * (450 - 99 / 238 * force / (17 / 21 * 20 * 300)) / 1e6


@pytest.fixture(scope="module")
def rating():
    return rate(BEAM)


@pytest.fixture(scope="module")
def sizing():
    return size(BEAM, "bars.0.diameter")


def test_the_rating_factor_uses_up_the_plastic_moment(rating):
    """1.35 x 45 + factor x 1.5 x 45 kNm."""
    used = (60.75 + 67.5 * rating.rating_factor) / plastic_moment(300 * math.pi)
    assert 0.99 <= used <= 1 and len(rating.trials) <= 6
    assert check(parse_member(rating.check.input)).utilisation == pytest.approx(used, rel=1e-3)
    assert (rating.verdict, rating.route, rating.governing_combination) == ("pass", "sections", "1.35 G + 1.50 Q")


def test_each_route_has_the_factor_that_it_alone_would_give(rating):
    for name, found in rating.routes.items():
        assert found.rating_factor == pytest.approx(rate(BEAM, route=name).rating_factor, rel=0.02)


def test_a_named_action_is_rated_alone():
    found = rate(BEAM, action="permanent")
    assert 0.99 <= (60.75 * found.rating_factor + 67.5) / plastic_moment(300 * math.pi) <= 1


def test_an_overloaded_member_fails_and_one_that_its_dead_load_breaks_has_no_factor():
    heavy = rate(override(BEAM, {"loads.1.distributed": "40 kN/m"}))
    assert (heavy.verdict, heavy.check.verdict) == ("fail", "pass")
    assert heavy.rating_factor == pytest.approx((plastic_moment(300 * math.pi) - 60.75) / 270, rel=0.016)
    broken = rate(override(BEAM, {"loads.0.distributed": "40 kN/m"}))
    assert (broken.verdict, broken.rating_factor, len(broken.trials)) == ("fail", None, 2)


def test_a_check_that_the_load_does_not_move_does_not_end_the_search():
    """Snow has no lasting part, so the crack width stays at its limit while the stress of the bars grows to theirs."""
    member = override(BEAM, {"loads.1.action": "snow", "loads.1.distributed": "2 kN/m", "serviceability": {}})
    width = next(it for it in check(member).checks if it.name == "crack-width").action.value
    assert rate(override(member, {"serviceability.crack_width": f"{width / 0.995} mm"})).rating_factor > 7


def test_axles_are_rated_and_a_lap_has_no_routes():
    moving = read_member(EXAMPLES / "moving-axles.toml")
    doubled = rated(moving, ["traffic"], 2.0)
    assert [it.axles for it in doubled.loads if it.axles] == [
        tuple(2 * f for f in it.axles) for it in moving.loads if it.axles
    ]
    lap = rate(EXAMPLES / "lap.toml")
    assert lap.routes == {} and 0.99 <= lap.check.utilisation <= 1


def test_the_least_diameter_is_the_first_whose_plastic_moment_suffices(sizing):
    assert plastic_moment(3 * math.pi * 64) < 128.25 < plastic_moment(300 * math.pi)
    assert sizing.values == {"bars.0.diameter": "20 mm"}
    assert {trial.values["bars.0.diameter"]: trial.verdict for trial in sizing.trials} == {
        "20 mm": "pass",
        "16 mm": "fail",
    }
    assert parse_member(sizing.member_file).digest() == sizing.check.input_hash


def test_several_keys_give_the_least_steel_of_all_that_pass():
    vary = {
        "web.0.spacing": ["100 mm", "150 mm", "200 mm", "300 mm"],
        "web.1.diameter": ["6 mm", "8 mm", "10 mm", "12 mm"],
    }
    web = [{"direction": it, "diameter": "10 mm", "legs": 2, "spacing": "150 mm"} for it in ("vertical", "horizontal")]
    panel = override(PANEL, {"web": web})
    every = [sized(panel, dict(zip(vary, values, strict=True))) for values in product(*vary.values())]
    passing = [steel_mass(member) for member in every if check(member).verdict == "pass"]
    found = size(panel, vary)
    assert 0 < len(passing) < 16 and len(found.trials) < 10
    assert found.steel_mass.value == pytest.approx(min(passing), abs=1e-3)


def test_a_higher_beta_needs_more_steel():
    web = [{"direction": it, "ratio": 0.005} for it in ("vertical", "horizontal")]
    low, high = (size(override(PANEL, {"web": web}), "web.0.ratio", beta=beta) for beta in (3.0, 4.5))
    assert (low.check.beta, high.check.beta) == (3.0, 4.5)
    assert low.values["web.0.ratio"] < high.values["web.0.ratio"]


def test_the_mass_of_bars_and_links():
    assert steel_mass(BEAM) == pytest.approx(7.85e-6 * 6400 * (300 * math.pi + 32 * math.pi / 200 * 500))


def test_top_bars_follow_the_height():
    member = sized(override(BEAM, {"bars.1": {"area": "200 mm2", "y": "460 mm"}}), {"geometry.section.height": "0.4 m"})
    assert [bar.y for bar in member.bars] == [50, 360]


def test_where_nothing_passes_the_governing_check_is_named():
    found = size(BEAM, "bars.0.diameter=10 mm,12 mm")
    assert (found.verdict, found.values, found.member_file) == ("fail", None, None)
    assert "bending" in found.reasons[0]


def audited(result, folder, edit=lambda saved: None, **options):
    write_report(result, folder / "saved.json")
    saved = json.loads((folder / "saved.json").read_text(encoding="utf-8"))
    edit(saved)
    return {finding.key: finding.unsafe for finding in audit(json.dumps(saved).encode(), **options).findings}


def test_an_audit_finds_an_edited_rating(rating, tmp_path):
    assert audited(rating, tmp_path) == {}
    assert audited(rating, tmp_path, lambda it: it.update(rating_factor=2.5)) == {"rating_factor": True}
    assert audited(rating, tmp_path, lambda it: it["input"]["loads"][1].update(distributed="20 kN/m"))
    assert "check.utilisation" in audited(rating, tmp_path, lambda it: it["check"].update(utilisation=0.5))
    with pytest.raises(InputError, match="damaged"):
        audited(rating, tmp_path, lambda it: it.update(trials=[]))


def test_an_audit_finds_an_edited_sizing(sizing, tmp_path):
    assert audited(sizing, tmp_path) == {}
    assert "values.bars.0.diameter" in audited(
        sizing, tmp_path, lambda it: it["values"].update({"bars.0.diameter": "16 mm"})
    )
    assert "trials" in audited(sizing, tmp_path, lambda it: it["trials"].pop())
    thinner = sizing.member_file.replace("20.0 mm", "16.0 mm")
    assert audited(sizing, tmp_path, lambda it: it.update(member_file=thinner)) == {"member_file": True}


@pytest.mark.parametrize(
    ("vary", "said"),
    [
        ("bars.3.count", "is not a value of this member"),
        ("geometry.length", "has no usual values"),
        ("bars.0.diameter=16", "has no unit"),
        ("bars.0.count=", "has no values"),
        ("bars.0.count=12,14", "no candidate fits"),
        (["bars.0.count", "bars.0.count"], "is varied twice"),
        ([], "names no key"),
        (["bars.0.count", "bars.0.diameter", "web.0.spacing"], "List fewer values"),
    ],
)
def test_a_bad_key_is_named(vary, said):
    with pytest.raises(InputError, match=said):
        size(BEAM, vary)


@pytest.mark.parametrize(("action", "said"), [("snow", "has no snow load"), ("imposd", "imposed")])
def test_a_bad_action_is_named(action, said):
    with pytest.raises(InputError, match=said):
        rate(BEAM, action=action)


def test_a_column_keeps_a_bar_in_each_corner():
    assert ladder_of(read_member(EXAMPLES / "column.toml"), "bars.0.count", None).values[0] == 2


@pytest.mark.parametrize("verdict", ["fail", "inconclusive"])
def test_a_pass_under_more_load_does_not_outvote_the_member_as_it_is(rating, verdict):
    def trial(factor, verdict, used):
        outcome = Outcome(verdict, used, "bending", "", {"bending": used} if used else {})
        return Trial(verdict, used, "sections", {"sections": outcome}, factor)

    trials = [trial(1.0, verdict, None), trial(0.5, "pass", 0.7), trial(1.2, "pass", 0.995)]
    answer = answer_of(trials, rating.check)
    assert (answer["verdict"], answer["rating_factor"]) == (verdict, 0.5)
