import copy
import json
import pickle
import re

import numpy as np
import pytest
from rule_samples import digest

from rcverify.standards import Edition, RangeError, RuleError, Step, Trace, find_rule, rule
from rcverify.standards.basics import general
from rcverify.standards.dimensions import FormulaError
from rcverify.standards.en1992_2004 import materials
from rcverify.standards.mc2010 import bond
from rcverify.standards.notation import Force, Length, MPa, Ratio, Stress, mm, require_within, sqrt
from rcverify.standards.provenance import from_analysis, from_file
from rcverify.standards.replay import replay
from rcverify.standards.rules import REGISTERED
from rcverify.standards.units import quantity

BOOK = Edition("book", "A Book")


@pytest.fixture(autouse=True)
def without_leftover_rules():
    yield
    for rule_id in [key for key in REGISTERED if key.startswith("book.")]:
        del REGISTERED[rule_id]


def bearing():
    @rule(BOOK.formula("1").unconfirmed(memory="the 2"), "Bearing", unit="N")
    def F(f: Stress, a: Length, k: Ratio = 1) -> Force:
        require_within(f, 10 * MPa, 50 * MPa)
        side = a - (a / 2 - 5 * mm)
        return 2 * k * f * side**2 / (1 + sqrt(a / (25 * mm)))

    return F


def test_the_formula_and_its_values_are_printed_from_the_source():
    trace = Trace()
    assert trace.apply(bearing(), f=30, a=100) == pytest.approx(60500)
    [step] = trace.steps
    assert step.formula == "side = a - (a / 2 - 5 mm); F = 2 · k · f · side^2 / (1 + √(a / 25 mm))"
    assert step.substituted == (
        "side = 100 mm - (100 mm / 2 - 5 mm) = 55 mm; F = 2 · 1 · 30 MPa · (55 mm)^2 / (1 + √(100 mm / 25 mm))"
    )
    assert (step.value, step.unit) == (pytest.approx(60500), "N")
    assert step.citation == "A Book, Formula (1) [number not confirmed; from memory: the 2]"
    assert "from memory: the 2" in trace.cautions()[0]


@pytest.mark.parametrize(
    ("inputs", "says"),
    [
        ({"f": "60 MPa", "a": "1 m"}, "f = 60 MPa is out of range: it must be at most 50 MPa (book.F: A Book"),
        ({"f": quantity(np.array([20, 5, 60]), "MPa"), "a": "1 m"}, "f = 5 MPa is out of range: it must be at least"),
        ({"f": 30, "a": "1 m"}, "f: it has no unit, but a stress is needed"),
        ({"f": "30 kN", "a": "1 m"}, "is a force, but a stress is needed"),
        ({"f": "30 MPa", "a": "-1 m"}, "a = -1000 mm is negative"),
        ({"f": "30 MPa"}, "no value for a"),
        ({"f": "30 MPa", "a": "1 m", "b": 1}, "unexpected input b"),
    ],
)
def test_bad_inputs_are_refused_with_the_clause(inputs, says):
    with pytest.raises(RuleError, match=re.escape(says)):
        bearing()(**inputs)


def test_a_range_includes_its_ends_in_any_unit():
    assert materials.f_cm(quantity(90, "MPa").to("psi")).m_as("MPa") == pytest.approx(98)


def test_a_formula_with_wrong_dimensions_cannot_be_used():
    @rule(BOOK.whole(), "A constant without its unit")
    def hidden(f: Stress) -> Stress:
        return f + 8

    @rule(BOOK.whole(), "A root of a stress")
    def root(f: Stress) -> Stress:
        return 0.3 * sqrt(f)

    for wrong, says in ((hidden, "mixes dimensions"), (root, "not of the kind")):
        with pytest.raises(FormulaError, match=says):
            wrong.plain(30)


def test_old_versions_stay_callable_and_differ_in_fingerprint():
    @rule(BOOK.whole(), "Twice", name="y")
    def first(x: Ratio) -> Ratio:
        return 2 * x

    old = Trace()
    old.apply(first, x=1)

    @rule(BOOK.whole(), "Thrice", name="y", version=2)
    def second(x: Ratio) -> Ratio:
        return 3 * x

    assert (find_rule("book.y")(1), find_rule("book.y", 1)(1)) == (3, 2)
    assert Trace(versions={"book.y": 1}).apply(second, x=1) == 2
    assert old.steps[0].value == 2
    assert replay(old.steps) == []
    assert digest(first) != digest(second)
    with pytest.raises(FormulaError, match="new version"):
        rule(BOOK.whole(), "Thrice", name="y")(second.function)


def test_extrapolation_must_be_asked_for_and_is_recorded():
    trace = Trace()
    with pytest.raises(RangeError):
        trace.apply(materials.f_ck, f_cm=10)
    assert trace.apply(materials.f_ck, f_cm=10, extrapolate=True) == 2
    assert "f_cm = 10 MPa is out of range" in trace.cautions()[0]
    assert replay(trace.steps) == []


def chain():
    trace = Trace()
    f_ctm = trace.apply(materials.f_ctm, f_ck=from_file("concrete.fck", 30))
    f_ctd = trace.apply(materials.f_ctd, f_ctk=trace.apply(materials.f_ctk, f_ctm=f_ctm))
    lowest = trace.apply(general.lowest, R_i=[f_ctd, from_analysis("mean", 9, "MPa")])
    trace.apply(general.utilisation, E_d=from_file("loads.0.stress", 1), R_d=lowest)
    return trace


def outside_values(source):
    known = {"concrete.fck": 30, "mean": 9, "loads.0.stress": 1}
    return Trace().parameters[source.ref] if source.kind == "parameter" else known[source.ref]


def test_every_input_knows_its_source():
    sources = [(given.source.kind, given.source.ref) for given in chain().steps[2].inputs]
    assert sources == [("step", "2"), ("parameter", "en1992-2004.alpha_ct"), ("parameter", "en1992-2004.gamma_C")]


def test_a_trace_survives_json_and_pickle():
    steps = chain().steps
    assert tuple(map(Step.from_json, json.loads(json.dumps([step.to_json() for step in steps])))) == steps
    assert pickle.loads(pickle.dumps(steps)) == steps
    assert replay(steps, outside_values) == []


def test_any_one_changed_number_is_named_and_nothing_else():
    stored = [step.to_json() for step in chain().steps]
    places = [(index, key) for index, step in enumerate(stored) for key in (None, *step["inputs"])]
    assert len(places) == 14
    for index, name in places:
        changed = copy.deepcopy(stored)
        (changed[index]["inputs"][name] if name else changed[index]["result"])["value"] *= 1.001
        found = replay([Step.from_json(step) for step in changed], outside_values)
        assert [(each.step.number, each.key) for each in found] == [(index + 1, f"inputs.{name}" if name else "result")]


@pytest.mark.parametrize("damage", [{"version": "1"}, {"inputs": []}, {"result": {"value": 1, "unit": "furlongz"}}])
def test_a_damaged_step_is_refused(damage):
    with pytest.raises(ValueError, match=r"valid|unit"):
        Step.from_json(chain().steps[0].to_json() | damage)


def test_a_trial_brings_its_steps_along_only_when_it_is_used():
    trace = Trace()
    trial = trace.scratch()
    trial.apply(materials.f_cm, f_ck=20)
    f_ctk = trial.apply(materials.f_ctk, f_ctm=trial.apply(materials.f_ctm, f_ck=30))
    trace.apply(materials.f_ctd, f_ctk=f_ctk)
    trace.apply(materials.f_ctd, f_ctk=f_ctk)
    assert [step.symbol for step in trace.steps] == ["f_ctm", "f_ctk", "f_ctd"]
    assert replay(trace.steps) == []


def test_a_traced_value_of_another_dimension_is_refused():
    with pytest.raises(RuleError, match="is a force, but a stress"):
        Trace().apply(materials.f_ctm, f_ck=from_analysis("mean", 30, "kN"))


def test_long_arrays_keep_their_shape_and_their_range():
    strengths = np.linspace(12, 90, 80_000).reshape(4, -1)
    assert np.array_equal(materials.f_cm.plain(strengths), strengths + 8)
    strengths[-1, -1] = 91
    with pytest.raises(RangeError, match="91 MPa"):
        materials.f_cm.plain(strengths)


def test_arrays_broadcast_against_single_values():
    found = bond.f_stm(quantity(np.array([25.0, 50.0]), "MPa"), "25 mm", "1 m", "25 mm", "25 mm").m_as("MPa")
    assert found == pytest.approx(54 * 40**0.55 * np.array([1, 2**0.25]))
