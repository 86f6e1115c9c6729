import math
import subprocess
import sys

import pint
import pytest
from floors import floor, reached
from hypothesis import example, given, settings
from hypothesis import strategies as st

from rcverify.standards.unit_names import EVERYDAY
from rcverify.standards.units import UnitError, convert, parse_quantity, parse_value, registry


@pytest.mark.parametrize(
    ("text", "unit", "expected"),
    [
        ("4.4 m", "mm", 4400),
        ("300mm", "mm", 300),
        ("12 in", "mm", 304.8),
        ('12"', "mm", 304.8),
        ("2 yd", "mm", 1828.8),
        ("3 metres", "mm", 3000),
        ("350 mm2", "mm2", 350),
        ("3.5 cm²", "mm2", 350),
        ("350 mm^2", "mm**2", 350),
        ("30 N/mm2", "MPa", 30),
        ("30 N mm⁻²", "MPa", 30),
        ("30 N / (mm*mm)", "MPa", 30),
        ("100 kgf/cm2", "MPa", 9.80665),
        ("1 tf", "N", 9806.65),
        ("5 daN", "N", 50),
        ("2 kNm", "N*mm", 2e6),
        ("2 kN·m", "Nmm", 2e6),
        ("2 kN.m", "Nmm", 2e6),
        ("1 kip-ft", "Nm", 1355.8179483314004),
        ("140 J/m2", "N/mm", 0.14),
        ("1.5 %", "", 0.015),
        ("3,5‰", "", 0.0035),
        (0.02, "", 0.02),
        ("180°", "rad", math.pi),
        ("50 years", "year", 50),
        ("1,5 m", "mm", 1500),
        ("0,500 m", "mm", 500),
        ("1,234.5 kN", "kN", 1234.5),
        ("1.234,5 kN", "kN", 1234.5),
        ("1,234,567 N", "N", 1234567),
        ("1\u202f500\u00a0kN", "kN", 1500),
        ("−2.5e1\u2009mm", "mm", -25),
    ],
)
def test_spellings(text, unit, expected):
    assert parse_value(text, unit) == pytest.approx(expected, rel=1e-14)


@pytest.mark.parametrize(
    ("text", "says"),
    [
        (300, "no unit"),
        ("300", "no unit"),
        ("300 kN", "is a force, but a length is needed"),
        ("300 kg", "a mass"),
        ("300 mmm", 'Did you mean "mm"'),
        ("300 Mm", 'Did you mean "mm"'),
        ("3 ton", "ambiguous"),
        ("1,500 mm", "ambiguous"),
        ("1,5,0 mm", "cannot be read"),
        ("nan mm", "finite"),
        (math.inf, "finite"),
        ("1e999999999 mm", "too large"),
        (10**5000, "too large"),
        ("2*150 mm", "cannot be read"),
        ("1/2 in", "cannot be read"),
        ("10² mm", "cannot be read"),
        ("5 ft 6 in", "cannot be read"),
        ("5'6\"", "cannot be read"),
        ("3 mm**9**9**9", "cannot be read"),
        ("3 m2/m*m", "cannot be read"),
        ("1" * 200 + " mm", "longer"),
        (True, "a length is needed"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 30 else "",
)
def test_refusals_name_the_cause(text, says):
    with pytest.raises(UnitError, match=says):
        parse_value(text, "mm")


@pytest.mark.parametrize(
    ("text", "unit", "hint"),
    [
        ("100 tonnes", "N", '"100 tf", which is 980.665 kN'),
        ("500 kg", "N", '"500 kgf", which is 4.90332 kN'),
        ("240 kg/cm2", "MPa", '"240 kgf/cm2", which is 23.536 MPa'),
        ("2 tonne/m", "N/mm", '"2 tf/m", which is 19.6133 kN/m'),
        ("240 ksc", "MPa", 'Did you mean "kgf/cm2"'),
        ("240 Kg/cm2", "MPa", 'Did you mean "kgf"'),
        ("3 KN", "N", 'Did you mean "kN"'),
        *(
            (f"100 {ton}", "N", "ambiguous")
            for ton in ["t", "T", "tons", "Tonnes", "mt", "MT", "mtf", "ton_force", "force_ton", "kiloton_force"]
        ),
    ],
)
def test_a_hint_keeps_the_size_of_the_value(text, unit, hint):
    """With the standard gravity of 9.80665 m/s2."""
    with pytest.raises(UnitError, match=hint):
        parse_value(text, unit)


@pytest.mark.parametrize(
    "written", ["", "kN/m", "kNm", "mm", "kg/m", "tsi", "tsf", "kpi", "kgm", "KP", "MP", "kNf", "Nf"]
)
def test_no_hint_offers_another_unit_for_the_same_number(written):
    for unit in ("N", "MPa"):
        with pytest.raises(UnitError) as caught:
            parse_value(f"137 {written}", unit)
        assert "137" not in caught.value.mend
        assert "Did you mean" not in caught.value.mend


def test_a_ton_that_says_which_it_is_can_be_read():
    assert parse_value("1 short_ton_force", "kip") == pytest.approx(2)
    assert parse_value("1 long_ton_force", "kip") == pytest.approx(2.24)
    assert parse_value("1 metric_ton_force", "N") == pytest.approx(9806.65)


def test_the_table_agrees_with_pint():
    plain = pint.UnitRegistry()
    for name, unit in EVERYDAY.items():
        force, length, time, _ = unit.dimension
        base = plain.N**force * plain.mm**length * plain.s**time
        assert plain.Quantity(1, unit.in_pint).m_as(base) == pytest.approx(float(unit.size), rel=1e-13), name


def test_pint_quantities_and_conversion():
    assert parse_quantity("2 kNm").m_as("N*m") == pytest.approx(2000)
    assert registry()("2 kNm").m_as("Nm") == pytest.approx(2000)
    assert convert(1640000.0, "N", "kN") == 1640


@settings(derandomize=True, max_examples=150, deadline=None)
@given(st.floats(1e-20, 1e20))
def test_a_printed_float_comes_back_bit_for_bit(value):
    assert parse_value(f"{value!r} mm", "mm") == value


@floor(1)
@settings(derandomize=True, max_examples=400, deadline=None)
@given(st.text(max_size=12) | st.text("0123456789.,e-+ mkNPa/*^()²%'_", max_size=14), st.sampled_from(["", "1 "]))
@example("m", "1 ")
def test_any_text_gives_a_finite_number_or_a_unit_error(text, start):
    try:
        assert math.isfinite(parse_value(start + text, "mm"))
        reached()
    except UnitError as error:
        assert error.problem


def test_everyday_units_do_not_load_pint():
    code = (
        "import sys, rcverify.standards.units as u; u.parse_value('4 ksi', 'N/mm2'); assert 'pint' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", code], check=True)
