"""Quantities: reading a user's text, converting, and pint's units.

`from rcverify.standards.units import MPa, mm` gives pint units, loaded on first use.
"""

from __future__ import annotations

import re
from fractions import Fraction
from functools import lru_cache
from typing import Any

from rcverify.standards.unit_names import EVERYDAY, UnitError, as_weight, measure, registry

__all__ = ["UnitError", "convert", "parse_quantity", "parse_value", "quantity", "registry", "split_quantity"]

MAX_LENGTH = 80
MAX_EXPONENT = 30

_DIMENSIONS = {
    "": "a pure number",
    "mm": "a length",
    "mm2": "an area",
    "kN": "a force",
    "MPa": "a stress",
    "kNm": "a moment",
    "kN/m": "a force per length",
    "kN/m3": "a weight per volume",
    "years": "a time",
    "deg": "an angle",
    "N*s2/m": "a mass",
}
_NUMBER = re.compile(r"([+-]?) ?([0-9]+(?:[.,'’][0-9]+| [0-9]{3}(?![0-9]))*\.?|[.,][0-9]+)(?:[eE]([+-]?[0-9]+))?")
_GROUPED = re.compile(r"[1-9][0-9]{0,2}([.,'’ ])[0-9]{3}(?:\1[0-9]{3})*(?:(?!\1)[.,]([0-9]+))?")
_POINT_OR_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}\.[0-9]{3}")
_DECIMAL_COMMA = re.compile(r"[^,]*,[0-9]+|[0-9]+(?:\.[0-9]{3}){2,}")
_PLAIN = re.compile(r"[0-9]*[.,]?[0-9]*")
_TYPOGRAPHY = str.maketrans({"−": "-", "–": "-", "‑": "-", "\u200b": None, "\ufeff": None})


def _digits(written: str) -> Fraction:
    grouped = _GROUPED.fullmatch(written)
    if _PLAIN.fullmatch(written):
        if grouped and "," in written:
            readings = f"{written.replace(',', '')} or {written.replace(',', '.')}"
            raise UnitError(f'"{written}" is ambiguous: the comma may mark thousands or decimals', f"Write {readings}.")
        return Fraction(written.replace(",", "."))
    if not grouped:
        raise UnitError(f'"{written}" cannot be read as a number', "Write it like 1500 or 1.5.")
    return Fraction(written.replace(grouped[1], "").replace(",", "."))


def _read(text: str) -> tuple[Fraction, str]:
    if len(text) > MAX_LENGTH:
        raise UnitError(f"the text is longer than {MAX_LENGTH} characters", "Write one number and one unit.")
    clean = " ".join(text.translate(_TYPOGRAPHY).split())
    if not clean.isprintable():
        raise UnitError(f"{clean!r} holds a control character", "Type it again.")
    number = _NUMBER.match(clean)
    if not number:
        raise UnitError(f'"{clean}" does not start with a finite number', 'Write a number and a unit, like "300 mm".')
    out_of_range = UnitError(
        f'"{clean}" is too large or too small', f"Stay within 1e-{MAX_EXPONENT} and 1e{MAX_EXPONENT}."
    )
    exponent = int(number[3] or 0)
    if abs(exponent) > MAX_EXPONENT + MAX_LENGTH:
        raise out_of_range
    value = _digits(number[2]) * Fraction(10) ** exponent
    if value and not Fraction(1, 10**MAX_EXPONENT) <= value <= 10**MAX_EXPONENT:
        raise out_of_range
    return -value if number[1] == "-" else value, clean[number.end() :].strip()


def _written_digits(text: str) -> str:
    """Of a quantity that can be read. Any other text has none."""
    try:
        split_quantity(text)
    except UnitError:
        return ""
    number = _NUMBER.match(" ".join(text.translate(_TYPOGRAPHY).split()))
    return number[2] if number else ""


def shows_decimal_comma(text: str) -> bool:
    """Whether this is a quantity as those write it who mark thousands with a point: "3,5 m" or "1.250.000 N"."""
    return ("," in text or text.count(".") > 1) and bool(_DECIMAL_COMMA.fullmatch(_written_digits(text)))


def point_may_group(text: str) -> bool:
    """Whether this is a quantity such as "4.500 kN", which such a writer means a thousand times as large."""
    return bool(_POINT_OR_THOUSANDS.fullmatch(_written_digits(text)))


def describe(unit: str) -> str:
    """What a unit measures, such as "a length"."""
    named = (name for example, name in _DIMENSIONS.items() if same_dimension(example, unit))
    return next(named, f"a quantity in {unit}")


def same_dimension(unit: str, other: str) -> bool:
    return measure(unit).dimension == measure(other).dimension


@lru_cache(maxsize=512)
def _ratio(unit: str, target: str) -> Fraction:
    if not same_dimension(unit, target):
        raise UnitError(f'"{unit}" measures {describe(unit)}, but {describe(target)} is needed')
    return measure(unit).size / measure(target).size


def split_quantity(text: str) -> tuple[float, str]:
    """The number and the unit as written ("" if there is none), both checked."""
    value, unit = _read(text)
    measure(unit)
    return float(value), unit


def parse_value(text: object, unit: str) -> float:
    """The number of `unit`s in a user's text, correctly rounded: `parse_value("4.4 m", "mm")` is 4400.0.

    A bare number passes only where `unit` is "", which also takes "1.5 %" and "3.5 ‰".
    """
    if isinstance(text, bool) or not isinstance(text, str | int | float):
        raise UnitError(f"{describe(unit)} is needed here", f'Write it like "{f"1.5 {unit}".strip()}".')
    if isinstance(text, int) and abs(text) > 10**MAX_EXPONENT:
        raise UnitError("the number is too large", f"Stay below 1e{MAX_EXPONENT}.")
    value, written = _read(str(text))
    if same_dimension(written, unit) and (written or not unit):
        return float(value * _ratio(written, unit))
    usual = next((example for example in _DIMENSIONS if same_dimension(example, unit)), unit)
    # No hint puts the user's number before another unit: whoever followed it would change the value.
    if not written:
        raise UnitError(f"{float(value):g} has no unit", f"Write {describe(unit)} with its unit, such as {usual}.")
    problem = f'"{float(value):g} {written}" is {describe(written)}, but {describe(unit)} is needed'
    if usual and same_dimension(weight := as_weight(written), unit):
        converted = f"{float(value * _ratio(weight, usual)):g} {usual}"
        raise UnitError(problem, f'If its weight is meant, write "{float(value):g} {weight}", which is {converted}.')
    raise UnitError(problem, f"Give {describe(unit)}, in a unit such as {usual}." if usual else "Give it no unit.")


def convert(value: Any, unit: str, target: str) -> Any:
    """A number or an array from one unit to another, without pint."""
    ratio = _ratio(unit, target)
    if ratio == 1:
        return value
    return value / ratio.denominator if ratio.numerator == 1 else value * float(ratio)


def quantity(value: Any, unit: str) -> Any:
    """A pint quantity, with the unit spelled in any way that a member file allows."""
    return registry().Quantity(value, _pint_unit(unit))


@lru_cache(maxsize=512)
def _pint_unit(unit: str) -> Any:
    return registry().Unit(measure(unit).in_pint)


def parse_quantity(text: str) -> Any:
    """A user's text as a pint quantity of whatever dimension it has."""
    return quantity(*split_quantity(text))


def __getattr__(name: str) -> Any:
    if name in EVERYDAY:
        return _pint_unit(name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
