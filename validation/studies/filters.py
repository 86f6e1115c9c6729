"""Conditions that choose tests by what they are. None can look at theta."""

from __future__ import annotations

import math
import operator
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase

from rcverify.database.records import Specimen
from rcverify.engine.errors import Fault, InputError
from rcverify.standards.parameters import Parameters
from rcverify.standards.sheets.writing import cell_text
from rcverify.standards.spelling import did_you_mean, similar
from rcverify.standards.unit_names import UnitError, measure
from rcverify.standards.units import parse_value
from rcverify.validation.studies.specimens import series_of
from rcverify.validation.studies.variables import texts_of, units_of

LONGEST = 300
STRUCTURES = ("new", "existing")

_CONDITION = re.compile(r"\s*(\w+)\s*(<=|>=|!=|==|=|<|>)\s*([^\s=<>].*)", re.S)
_ORDERS: dict[str, Callable[[float, float], bool]] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "!=": operator.ne,
}
_ABOUT_THE_TEST = ("series", "label", "dataset", "failure_mode")
_ANSWERS = ("theta", "predicted", "prediction", "resistance")


def matches(text: str, pattern: str) -> bool:
    """Whatever the case. Only * is special, since names of series hold brackets."""
    return fnmatchcase(text.lower(), re.sub(r"([\[?])", r"[\1]", pattern.strip().lower()))


@dataclass(frozen=True)
class Condition:
    text: str
    name: str
    sign: str
    value: float | str

    def holds(self, specimen: Specimen, numbers: Mapping[str, float]) -> bool:
        """A number that is not given meets no condition."""
        if isinstance(self.value, str):
            found = getattr(specimen if self.name in _ABOUT_THE_TEST else specimen.parameters, self.name, None)
            texts = [cell_text(found), *([series_of(specimen)] if self.name == "series" else [])]
            return any(matches(text, self.value) for text in texts) == (self.sign == "=")
        if self.name not in numbers:
            return False
        number = numbers[self.name]
        return _ORDERS[self.sign](self.value if math.isclose(number, self.value) else number, self.value)


def _refused(text: str, problem: str, mend: str = "") -> InputError:
    return InputError([Fault(f"--where {text[:60]!r}", problem, mend)])


def parse_condition(text: str, families: Sequence[str]) -> Condition:
    found = _CONDITION.fullmatch(text) if len(text) <= LONGEST else None
    if not found:
        raise _refused(text, "is not a condition", 'Write one such as "fc >= 20 MPa" or "series != Clark".')
    name, sign, value = found[1], found[2].replace("==", "="), found[3].strip()
    if name in _ANSWERS:
        raise _refused(text, "tests cannot be chosen by their result, because that would bias the calibration")
    units = {key: unit for family in families for key, unit in units_of(family).items()}
    texts = [*_ABOUT_THE_TEST, *(key for family in families for key in texts_of(family))]
    if name in texts:
        if sign not in ("=", "!="):
            raise _refused(text, f"{name} is text", "Compare it with = or !=; * stands for any text.")
        return Condition(text.strip(), name, sign, value.strip("\"'"))
    if name not in units:
        known = sorted({*units, *texts})
        mend = did_you_mean(similar(name, known), quote="") or f"Use {', '.join(known)}."
        raise _refused(text, f"there is no {name}", mend)
    try:
        return Condition(text.strip(), name, sign, parse_value(value, units[name]) * float(measure(units[name]).size))
    except UnitError as error:
        raise _refused(text, error.problem, error.mend) from None


def lap_filters(structure: str) -> tuple[str, ...]:
    """Gino 2019, Table 3.6."""
    if structure not in STRUCTURES:
        raise InputError([Fault("--structure", f"{structure[:40]!r} is not known", "Choose new or existing.")])
    parameters = Parameters()
    return (
        f"fc >= {20 if structure == 'new' else 10} MPa",
        "fc <= 110 MPa",
        f"cover_ratio >= {parameters[f'gino-2019.least_cover_{structure}']:g}",
        "cover_ratio <= 3.5",
        f"length_ratio >= {parameters[f'gino-2019.least_length_{structure}']:g}",
        "cover_spread <= 5",
        "Ktr <= 0.05",
    )
