"""Laps and anchorages on their own. Expected lengths are the codes' formulas by hand."""

import math

import pytest

from rcverify.engine import check
from rcverify.engine.member import parse_member
from rcverify.standards.replay import replay

F_YD = 500 / 1.15
F_BD_2004 = 2.25 * 0.7 * 0.3 * 30 ** (2 / 3) / 1.5
L_BD_2023 = 50 * 12 * (350 / 435) ** 1.5 * math.sqrt(25 / 30) * 0.6 ** (1 / 3) * math.sqrt(1.5)
F_BD_MC2010 = 1.75 * math.sqrt(30 / 25) / 1.5


def verified(kind="lap", stress=350, verification=(), **geometry):
    content = {
        "format": 1,
        "name": "Gino 2019, Table 3.12",
        "kind": kind,
        "concrete": {"class": "C30/37"},
        "steel": {"class": "B500B"},
        "geometry": {"diameter": "12 mm", "length": "600 mm", "c_min": "12 mm", **geometry},
        "loads": [{"action": "design", "stress": f"{stress} MPa"}],
        "verification": dict(verification),
    }
    result = check(parse_member(content))
    assert replay(result.trace) == []
    assert not any(each.source.kind == "unstated" for step in result.trace for each in step.inputs)
    return result


def required(result):
    return {each.name: each.details["required_length"].value for each in result.checks if each.details}


def test_the_calibrated_lap_of_gino_2019():
    result = verified(verification={"format": "calibrated"})
    assert (result.verdict, result.design_resistance.value) == ("pass", pytest.approx(382, abs=0.5))
    existing = verified(verification={"format": "calibrated", "structure": "existing", "beta": 4.3})
    assert (existing.verdict, existing.design_resistance.value) == ("fail", pytest.approx(0.589 * 558.2, abs=0.5))


def test_the_codes_stand_side_by_side():
    lap = verified()
    assert [each.counts for each in lap.checks] == [True, False, False, False]
    by_hand = {"code": 1.2 * L_BD_2023, "en1992-2004": 1.5 * 3 * 350 / F_BD_2004, "fib-mc2010": 3 * F_YD / F_BD_MC2010}
    assert required(lap) == pytest.approx(by_hand | {"calibrated": 600 * (350 / 382.1) ** (1 / 0.55)}, rel=1e-3)
    assert any("from memory" in line for line in lap.warnings + lap.assumptions)


def test_poor_bond_and_hooks():
    found = required(verified("anchorage", bond="poor", end="hook"))
    by_hand = {"code": 1.2 * L_BD_2023 - 180, "en1992-2004": 1050 / (0.7 * F_BD_2004)}
    assert found == pytest.approx(by_hand | {"fib-mc2010": 1050 / (0.7 * F_BD_MC2010) - 180})


@pytest.mark.parametrize("word", ["loop", "u-bar"])
def test_a_loop_saves_20_diameters_by_2023_and_is_a_hook_elsewhere(word):
    hook, loop = (required(verified("anchorage", bond="poor", end=end)) for end in ("hook", word))
    assert loop == pytest.approx(hook | {"code": 1.2 * L_BD_2023 - 20 * 12})
    assert required(verified("anchorage", stress=60, end=word))["code"] == pytest.approx(10 * 12)
    assert required(verified("lap", end=word))["code"] == required(verified("lap"))["code"]


@pytest.mark.parametrize("kind", ["lap", "anchorage"])
@pytest.mark.parametrize("end", ["straight", "hook", "loop"])
@pytest.mark.parametrize("stress", [60, 400])
def test_the_required_length_is_where_the_verdict_turns(kind, end, stress):
    links = {"diameter": "8 mm", "legs": 2, "spacing": "100 mm", "bars": 2}
    bar = {"end": end, "c_min": "40 mm", "links": links, "k_m": 6, "transverse_pressure": "1 MPa"}
    for name, length in required(verified(kind, stress, **bar)).items():
        for factor in (1.001, 0.999):
            checks = verified(kind, stress, length=f"{length * factor} mm", **bar).checks
            assert (next(each for each in checks if each.name == name).verdict == "pass") == (factor > 1), name


def test_no_length_takes_more_than_the_yield_strength():
    result = verified(stress=450, length="3 m", verification={"format": "calibrated"})
    assert (result.verdict, result.design_resistance.value) == ("fail", pytest.approx(F_YD))
    assert result.checks[0].details["required_length"] is None


@pytest.mark.parametrize("geometry", [{"c_min": "8 mm"}, {"length": "150 mm"}, {"bond": "poor"}])
def test_outside_its_tests_the_calibration_is_inconclusive(geometry):
    result = verified(stress=50, verification={"format": "calibrated"}, **geometry)
    assert (result.verdict, result.design_resistance) == ("inconclusive", None)
