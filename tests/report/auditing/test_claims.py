"""The audit of claims. Expected values are published, or follow from R / (gamma_R gamma_FM gamma_Rd)."""

import contextlib
import math
from statistics import NormalDist

import pytest
from check_cases import external, result_of
from floors import floor, reached
from hypothesis import example as also_given
from hypothesis import given, settings
from hypothesis import strategies as st
from member_files import example
from report_cases import by_key

from rcverify.engine import InputError, check
from rcverify.report import audit
from rcverify.report.auditing import usual_faults as usual

V_T = math.log(458.6 / 411.8) / 1.65
GAMMA_R = math.exp(0.8 * 3.8 * V_T)
"""Of the T-beam in Gino 2019 by ECOV. One of its crossed runs is below the all-design run, so gamma_FM is 1.15."""


def audited(member):
    return audit(member.to_toml().encode())


def claiming(claims, beam="T", load="250 kN", **settings):
    return audited(external(beam, load, tables={"claims": claims}, **({"format": "ecov", "gamma_Rd": 1.25} | settings)))


def sample(count, mean=80.7, cov=0.054):
    """With exactly this mean and coefficient of variation."""
    scores = [NormalDist().inv_cdf((rank + 0.5) / count) for rank in range(count)]
    deviation = math.sqrt(sum(score**2 for score in scores) / (count - 1))
    return {"samples": [f"{mean * (1 + cov * score / deviation)} kN" for score in scores]}


def test_the_design_loads_of_beam_sl_in_ginos_table_4_18_hold():
    printed = {"pfm": "65.1", "ecov": "70.9", "grf": "62.8", "gsf": "72.2", "pm": "68.5"}
    claims = {f"formats.{name}.design_resistance": f"{value} kN" for name, value in printed.items()}
    claims |= {
        "formats.ecov.V_R": "0.060",
        "gamma_R": "1.20",
        "formats.grf.gamma_R": "1.27",
        "formats.gsf.gamma_R": "1.18",
    }
    found = claiming(claims, "SL", "50 kN", results=sample(30), gamma_Rd=1.0)
    assert (found.findings, len(found.examined)) == ((), 9)
    assert any(usual.MODEL_LEFT_OUT in line for line in found.warnings)


def miceli_row(R, gamma_R):
    """The characteristic run is the one that gives the gamma_R of the row."""
    runs = dict.fromkeys(("design", "mean_concrete_design_steel", "design_concrete_mean_steel"), result_of(R / 2))
    runs |= {"mean": result_of(R), "characteristic": result_of(R / gamma_R ** (1.65 / 3.04))}
    claims = {"gamma_R": f"{gamma_R:.2f}", "gamma_Rd": "1.15", "design_resistance": "427.6 kN"}
    return claiming(claims, results=runs, gamma_Rd=None, calibration="miceli-2024-slender", approach="I")


def test_the_repeated_design_resistance_of_micelis_table_b1_is_found():
    # Miceli, Gino and Castaldo 2024, Table B1: rows 3.3 and 4.1 both print 427.6 kN. R is from their Table 3.
    assert miceli_row(856.4, 1.74).findings == ()
    (finding,) = miceli_row(391.7, 1.50).findings
    assert (finding.key, finding.unsafe) == ("design_resistance", True)
    assert finding.derived["value"] == pytest.approx(391.7 / 1.73, abs=0.2)
    assert "exceeds even the resistance" in finding.note


@pytest.mark.parametrize(
    ("divisor", "faults", "unsafe"),
    [
        (GAMMA_R * 1.25, (usual.GAMMA_FM_LEFT_OUT,), True),
        (GAMMA_R * 1.15, (usual.MODEL_LEFT_OUT,), True),
        (GAMMA_R, (usual.GAMMA_FM_LEFT_OUT, usual.MODEL_LEFT_OUT), True),
        (GAMMA_R * 1.15 * 1.25**2, (usual.MODEL_TWICE,), False),
        (math.exp(0.8 * 3.3 * V_T) * 1.15 * 1.25, (usual.WRONG_BETA,), True),
        (1.15 * 1.25, (usual.MEAN_FOR_CHARACTERISTIC,), True),
        (GAMMA_R * 1.15 * 1.25 / 1.005, (), True),
    ],
)
def test_the_usual_fault_behind_a_design_resistance_is_named(divisor, faults, unsafe):
    claims = {"design_resistance": f"{458.6 / divisor:.1f} kN", "utilisation": f"{250 * divisor / 458.6:.3f}"}
    found = claiming(claims).findings
    assert [(each.key, each.faults, each.unsafe) for each in found] == [(key, faults, unsafe) for key in claims]
    assert all(each.clause for each in found)


def test_faults_in_the_factors_and_the_materials_are_named():
    claims = {"gamma_FM": "1", "gamma_Rd": "1.0", "beta": "3.3", "formats.grf.gamma_R": "1.27"}
    found = claiming(claims).findings
    assert [each.faults[0] for each in found] == [
        usual.GAMMA_FM_LEFT_OUT,
        usual.MODEL_LEFT_OUT,
        usual.WRONG_BETA,
        usual.MODEL_TWICE,
    ]
    key, materials = (
        "runs.characteristic.materials.concrete.fc",
        {"concrete": {"class": "C30/37"}, "steel": {"class": "B500B"}},
    )
    (finding,) = audited(external(tables=materials | {"claims": {key: "38 MPa"}})).findings
    assert (finding.derived, finding.unsafe, finding.faults) == (30, True, (usual.MEAN_FOR_CHARACTERISTIC,))


def test_a_wrong_premise_is_found_although_the_arithmetic_is_right():
    (finding,) = claiming({"gamma_R": f"{GAMMA_R:.2f}"}, consequence_class="CC3", beta=3.8).findings
    assert (finding.key, finding.stated, finding.derived, finding.faults) == ("beta", 3.8, 4.3, (usual.WRONG_BETA,))
    (finding,) = claiming({"gamma_R": "1.00"}, results={"characteristic": "458.6 kN"}).findings
    assert (finding.key, finding.faults) == ("results.characteristic", (usual.MEAN_FOR_CHARACTERISTIC,))


@pytest.mark.parametrize(
    ("settings", "fault"),
    [
        ({"format": "pm", "results": sample(10)}, usual.FEW_SAMPLES),
        ({"format": "fbsp", "results": {"fractiles": ["400 kN", "420 kN", "440 kN"]}}, usual.FEW_SAMPLES),
        ({"results": {"characteristic": "250 kN"}}, usual.OUT_OF_RANGE),
    ],
)
def test_a_value_that_cannot_be_derived_is_unsafe(settings, fault):
    found = by_key(claiming({"design_resistance": "60 kN", "verdict": "pass"}, **settings))
    assert [(each.derived, each.unsafe, each.faults) for each in found.values()] == [
        (None, True, (fault,)),
        ("inconclusive", True, (fault,)),
    ]


def test_faults_in_a_lap_are_named():
    def lap(**changes):
        return example("lap", {"concrete.class": None, "concrete.fck": "30 MPa", "geometry.length": "480 mm"} | changes)

    wrong = check(lap(**{"concrete.fck": "38 MPa"})).checks[0].details["required_length"]
    member = lap().model_copy(update={"claims": {"checks.code.details.required_length": str(wrong)}})
    (finding,) = audited(member).findings
    assert (finding.faults, finding.unsafe) == ((usual.MEAN_FOR_CHARACTERISTIC,), True)
    short = lap(**{"geometry.length": "100 mm", "verification.format": "calibrated"})
    (finding,) = audited(short.model_copy(update={"claims": {"design_resistance": "150 MPa"}})).findings
    assert finding.faults == (usual.OUT_OF_RANGE,)


@pytest.mark.parametrize(
    ("key", "text", "holds"),
    [
        *(("design_resistance", text, True) for text in ("261.6 kN", "262 kN", "0.26 MN", "58.8 kip", "2.6e5 N")),
        *(("design_resistance", text, False) for text in ("263 kN", "262.4 kN", "259 kN", "0.3 MN")),
        *(("gamma_R", text, holds) for text, holds in (("1.2", True), ("1.22", True), ("1.20", False), ("1", False))),
        *(("utilisation", text, holds) for text, holds in (("96 %", True), ("0.96", True), ("0.94", False))),
        ("verdict", "PASS", True),
        ("failure_mode", "shear", False),
        ("checks.non-linear.resistance", "261.6 kN", True),
    ],
)
def test_a_claim_is_allowed_its_rounding_and_no_more(key, text, holds):
    assert pytest.approx(261.64, abs=0.01) == 458.6 / (GAMMA_R * 1.15 * 1.25)
    assert (claiming({key: text}).outcome == "sound") is holds


def test_no_rounding_hides_a_failure():
    assert claiming({"utilisation": "1.0"}, load="265 kN").findings[0].unsafe


@pytest.mark.parametrize(
    ("claims", "message"),
    [
        ({}, "nothing to audit"),
        ({"utilization": "0.9"}, 'Did you mean "utilisation"'),
        ({"design_resistance": "261.6"}, 'Write it like "261.6 kN"'),
        ({"design_resistance": "261.6 MPa"}, "is not a force"),
        ({"verdict": "ok"}, "Write pass or fail"),
        ({"formats.ecov": "1"}, "not one value"),
        ({"formats.ecovv.gamma_R": "1.2"}, 'Did you mean "ecov"'),
    ],
)
def test_a_claim_that_cannot_be_read_is_refused(claims, message):
    with pytest.raises(InputError, match=message):
        claiming(claims)


@floor(1)
@settings(derandomize=True, max_examples=50, deadline=None, database=None)
@given(
    st.lists(
        st.sampled_from(["formats", "ecov", "design_resistance", "gamma_R", "checks", "0", "value", "beta", ""]),
        min_size=1,
        max_size=3,
    ),
    st.lists(
        st.sampled_from(["1", "0", ".", ",", "e999", "e-9", "-", " ", " kN", "%", "nan", "pass", "٣"]),
        min_size=1,
        max_size=4,
    ),
)
@also_given(["gamma_R"], ["1"])
def test_any_claim_gives_an_outcome_or_a_clear_error(key, text):
    with contextlib.suppress(InputError):
        assert claiming({".".join(key): "".join(text)}).to_json()["outcome"] in ("sound", "faulty")
        reached()
