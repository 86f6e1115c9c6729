import math

import numpy as np
import pytest
from floors import floor, reached
from hypothesis import example, given, settings
from hypothesis import strategies as st

from rcverify.engine.probability.formulas.evaluation import FormulaError, parse_formula

UNITS = {"x": "", "fc": "ksi", "b": "m", "F": "kN", "lambda": ""}
VALUES = {"x": 2.0, "fc": 36.0, "b": 200.0, "F": 5000.0, "lambda": 0.8}
SEEDED = settings(derandomize=True, max_examples=250, deadline=None, database=None)


def value_of(text, **more):
    return float(parse_formula(text, UNITS, **more).evaluate(VALUES))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("-x ** 2", -4),
        ("x ^ 3 ^ 2", 512),
        ("2 * x ^ -1 + 1", 2),
        ("8 / x / 2 - 1 - 1", 0),
        ("b² × fc − F", 200**2 * 36 - 5000),
        ("lambda * sqrt(fc * MPa) * b * 1 * m", 0.8 * 6 * 200 * 1000),
        ("max(F - 6 * kN, 0)", 0),
        ("where(b > 0.1 * m, F, 2 * F) / kN", 5),
        ("sin(30 * deg) + ln(exp(x)) + cot(pi / 4)", 3.5),
        ("(b ** (1 / 3)) ** 3 - 1 * inch", 174.6),
    ],
)
def test_arithmetic(text, expected):
    assert value_of(text) == pytest.approx(expected)


def test_constants_and_definitions():
    more = {"constants": {"P": (1, "kip"), "n": (2, "")}, "definitions": {"A": "b ** n", "R": "A * fc"}}
    formula = parse_formula("R - P", UNITS, **more)
    formula.require("kN")
    assert formula.inputs == ("fc", "b")
    assert value_of("R - P", **more) == pytest.approx(200**2 * 36 - 4448.2216)
    with pytest.raises(FormulaError, match="must be a stress"):
        formula.require("MPa")


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("fc - F", "'fc' is a stress, but 'F' is a force"),
        ("F - 100", "'100' is a pure number"),
        ("sqrt(fc) * b * b - F", "do not fit"),
        ("ln(fc)", "pure number is needed"),
        ("b ** x", "pure number is needed"),
        ("min(b, F)", "do not fit"),
        ("fc * b * d", "'d' is not defined"),
        ("F - N", "'N' is not defined"),
        ("F > 0", "not R > E"),
        ("x = 1", "no meaning"),
        ("200 mm", "Write every product with"),
        ("1,5 * x", "decimals with a point"),
        ("sqrt(x, x)", "takes 1"),
        ("", "ends where"),
        ("__import__('os').getcwd()", "no meaning"),
        ("x.real", "no meaning"),
        ("[x for x in x]", "no meaning"),
        ("open(x)", "not a function"),
        ("9 ** 9 ** 9 ** 9", "beyond the limit"),
        ("((b ** 50) ** 50)", "beyond the limit"),
        ("1e999 * x", "no finite value"),
        ("x + 1 / 0", "no finite value"),
        ("(" * 50 + "x" + ")" * 50, "nested"),
        ("-" * 500 + "x", "nested"),
        ("x+" * 400 + "x", "more than 600"),
        (" " * 5000 + "x", "longer than"),
    ],
    ids=lambda text: text[:20],
)
def test_refusals_name_the_cause(text, says):
    with pytest.raises(FormulaError, match=says):
        parse_formula(text, UNITS)


def test_the_longest_formulas_allowed_are_evaluated():
    assert value_of("x+" * 299 + "x") == 600
    assert value_of("abs(" * 39 + "x" + ")" * 39) == 2
    doubling = {f"y{i + 1}": f"y{i} + y{i}" for i in range(99)}
    formula = parse_formula("y99", UNITS, definitions={"y0": "x", **doubling})
    assert formula.evaluate(VALUES) == 2.0**100
    assert len(formula.summands()) < 200


def test_a_forgotten_variable_that_is_also_a_unit_is_pointed_out():
    assert "unit newton" in parse_formula("F * b - N * b", UNITS).warnings[0]


def test_an_undefined_value_is_not_hidden():
    for text in ("max(sqrt(x), 1)", "where(sqrt(x) > 1, 1, 2)"):
        assert np.isnan(parse_formula(text, UNITS).evaluate({"x": [-1.0, 4.0]})).tolist() == [True, False]


PIECES = [*UNITS, *"+-*/^(),<²", "**", "min(", "where(", "sqrt(", "mm", "0", "1e308", "2.5", " "]


@floor(1)
@SEEDED
@given(st.one_of(st.text(max_size=30), st.lists(st.sampled_from(PIECES), max_size=12).map("".join)))
@example("2.5*x")
def test_any_text_is_evaluated_or_refused(text):
    try:
        formula = parse_formula(text, UNITS)
    except FormulaError as error:
        assert str(error)
    else:
        assert formula.evaluate(VALUES).shape == ()
        reached()


@floor(20)
@SEEDED
@given(
    st.recursive(
        st.sampled_from(["x", "1.5", "3.0"]),
        lambda inner: st.one_of(
            st.tuples(inner, st.sampled_from(["+", "-", "*", "/", "*-"]), inner).map("".join),
            inner.map("({})".format),
            inner.map("({})**2".format),
        ),
        max_leaves=8,
    )
)
def test_precedence_is_that_of_python(text):
    try:
        expected, found = eval(text, {"x": 2.0}), value_of(text)
    except (ZeroDivisionError, OverflowError):
        return
    assert math.isclose(found, expected, rel_tol=1e-9, abs_tol=1e-9)
    reached()
