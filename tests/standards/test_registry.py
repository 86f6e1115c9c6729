"""What holds for every rule in the library."""

import pickle
import types
from pathlib import Path

import numpy as np
import pint
import pytest
from rule_samples import digest, recorded, samples

from rcverify.standards import RuleError, Step, Trace, all_rules, find_rule
from rcverify.standards.formula import size_of
from rcverify.standards.notation import Unit
from rcverify.standards.reference import reference_page
from rcverify.standards.replay import replay
from rcverify.standards.unit_names import measure

RULES = [rule for rule in all_rules(old_versions=True) if rule.function.__module__.startswith("rcverify.")]
RECORDED = recorded()
USERS_UNITS = pint.UnitRegistry()
US = {"mm": "inch", "mm2": "inch**2", "MPa": "psi", "kN": "kip", "kNm": "kip*ft", "N/mm": "lbf/inch", "deg": "degree"}
MEND = "Run `python scripts/refresh_rules.py`."


def in_us_units(value, unit):
    if unit == "":
        return value
    unit = unit or "kN"
    return USERS_UNITS.Quantity(np.array(value) / size_of(unit), measure(unit).in_pint).to(US[unit])


def in_pounds_and_inches(unit):
    force, length, *_ = measure("kN" if unit is None else unit).dimension
    return 1 / (4.4482216152605**force * 25.4**length)


def run_in_pounds_and_inches(rule, inputs):
    """The function itself in another system of units, which would expose any constant with a hidden dimension."""
    scope = dict(rule.function.__globals__)
    scope |= {name: unit * in_pounds_and_inches(unit.name) for name, unit in scope.items() if isinstance(unit, Unit)}
    inputs = {**{name: parameter.value for name, parameter in rule.parameters.items()}, **inputs}
    scaled = {name: np.array(value) * in_pounds_and_inches(rule.inputs[name].unit) for name, value in inputs.items()}
    with np.errstate(all="ignore"):
        return types.FunctionType(rule.function.__code__, scope)(**scaled) / in_pounds_and_inches(rule.result.unit)


@pytest.mark.parametrize("rule", RULES, ids=lambda rule: f"{rule.id}-{rule.version}")
def test_every_rule(rule):
    citation = rule.citation
    assert rule.title and str(citation).startswith(citation.edition.title)
    assert ("not confirmed" in str(citation)) >= bool(citation.place and not citation.confirmed)
    assert f"{rule.symbol} = " in rule.formula.text
    assert pickle.loads(pickle.dumps(rule)) is rule

    drawn = samples(rule, 3)
    expected = [rule.plain(**inputs) for inputs in drawn]
    for inputs, value in zip(drawn, expected, strict=True):
        assert run_in_pounds_and_inches(rule, inputs) == pytest.approx(value, rel=1e-8, abs=1e-12)

    us = {name: in_us_units(value, rule.inputs[name].unit) for name, value in drawn[0].items()}
    result, unit = rule(**us), "kN" if rule.result.unit is None else rule.result.unit
    in_base = result.m_as(measure(unit).in_pint) * size_of(unit) if unit else result
    assert in_base == pytest.approx(expected[0], rel=1e-8, abs=1e-12)

    for name, value in drawn[0].items():
        with pytest.raises(RuleError, match=f"{name}: it is in second"):
            rule(**us | {name: USERS_UNITS.Quantity(value, "second")})
        with pytest.raises(RuleError, match="not a finite number"):
            rule.plain(**drawn[0] | {name: np.array(value) * np.nan})

    if drawn[0]:
        arrays = {name: np.array([inputs[name] for inputs in drawn]).T for name in drawn[0]}
        assert np.broadcast_to(rule.plain(**arrays), 3) == pytest.approx(expected, rel=1e-9)

    trace = Trace()
    assert trace.apply(rule, **drawn[0]) == expected[0]
    assert replay([Step.from_json(step.to_json()) for step in trace.steps]) == []


def test_no_rule_changes_or_disappears_without_a_new_version():
    for (rule_id, version), entry in RECORDED.items():
        rule = find_rule(rule_id, version)
        said = f"{rule_id} has changed. Keep version {version} as it was, and add the new formula as the next version."
        assert digest(rule) == entry["digest"], said
        assert rule.plain(**entry["inputs"]) == pytest.approx(entry["result"], rel=1e-9), said


def test_every_rule_has_a_fingerprint():
    assert [rule.id for rule in RULES if (rule.id, rule.version) not in RECORDED] == [], MEND


def test_the_reference_page_is_current():
    page = Path(__file__).parents[2] / "docs" / "rules.md"
    assert page.read_text(encoding="utf-8") == reference_page(), MEND
