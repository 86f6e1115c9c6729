"""One claim of a report: where its key points in a result, and what its digits allow."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation
from re import match
from typing import Any

from rcverify.engine.errors import Fault, InputError
from rcverify.engine.results.check_result import CheckResult
from rcverify.engine.results.routes import ROUTES
from rcverify.report.auditing.findings import format_at, magnitude
from rcverify.report.lookup import first_format
from rcverify.standards.spelling import did_you_mean, similar
from rcverify.standards.units import UnitError, convert, describe, same_dimension, split_quantity

COARSEST = 0.05
"""No rounding of a quantity excuses more than this share of it."""
_WORDS = {"verdict": ("pass", "fail", "inconclusive"), "route": ROUTES}
_PURE = {"": 1.0, "%": 0.01, "‰": 0.001}
_FORCES = ("design_resistance", "resistance", "design_action", "action")


def _refuse(key: str, problem: str, mend: str) -> InputError:
    return InputError([Fault(f"claims.{key}", problem, mend)])


def _entries(node: Any, used: Sequence[str]) -> dict[str, Any]:
    """An entry of a list goes by its index, id, name or key. Of runs with one name, the `used` one counts."""
    if not isinstance(node, list):
        return node if isinstance(node, dict) else {}
    tables = sorted((entry for entry in node if isinstance(entry, dict)), key=lambda entry: entry.get("id") in used)
    named = {str(entry[field]): entry for entry in tables for field in ("key", "name", "id") if field in entry}
    return named | {str(index): entry for index, entry in enumerate(node)}


def value_at(result: CheckResult, key: str) -> Any:
    """Claims are keyed as the JSON is. A key that is only under the first format, such as gamma_R, may stand alone."""
    content, found, rest = result.to_json(), format_at(result, key), key
    of_format = content["formats"][found.format]
    node: Any = content if key.partition(".")[0] in content else {**of_format, **content}
    while rest:
        entries = _entries(node, first_format(result).runs)
        name = max((name for name in entries if rest == name or rest.startswith(f"{name}.")), key=len, default=None)
        if name is None:
            is_part_of_format = node is of_format["details"] or node is of_format["approaches"]
            if node is None or (is_part_of_format and found.design_resistance is None):
                return None
            near = similar(rest.partition(".")[0], entries)
            mend = did_you_mean(near) or "`rcverify check --json` shows the keys."
            raise _refuse(key, "the result has no such key", mend)
        node, rest = entries[name], rest[len(name) + 1 :]
    if isinstance(node, list) or (isinstance(node, dict) and magnitude(node) is None):
        raise _refuse(key, "is a table or a list, not one value", "Name a key inside it.")
    return node


@dataclass(frozen=True)
class Claim:
    key: str
    stated: Any
    """A word, a number, or a quantity in the unit of the derived one."""
    derived: Any
    rounding: float
    """Half a unit of the last digit."""

    @property
    def name(self) -> str:
        return self.key.removesuffix(".value").rpartition(".")[2]

    def allows(self, low: float, high: float) -> bool:
        """Whether a value between these could have been written so."""
        said, slack = magnitude(self.stated), self.rounding * (1 + 1e-9)
        return said is not None and low - slack <= said <= high + slack


def _last_digit(text: str) -> float:
    digits = match(r"[-+]?[0-9]*\.?[0-9]*(?:[eE][-+]?[0-9]{1,3})?", text.strip().replace(" ", ""))
    try:
        return 10.0 ** min(30, int(Decimal(digits[0] if digits else "").as_tuple().exponent))
    except InvalidOperation:
        return 0.0


def _unit_of(result: CheckResult, key: str, derived: Any) -> str:
    if isinstance(derived, dict):
        return str(derived["unit"])
    name = key.rpartition(".")[2]
    if derived is None and key.startswith("stress_field."):
        return {"force": "kN", "stress": "MPa", "strength": "MPa", "x": "mm", "y": "mm"}.get(name, "")
    if derived is None and name in (*_FORCES, "required_length"):
        return first_format(result).design_action.unit if name in _FORCES else "mm"
    return "MPa" if ".materials." in key and name in ("fc", "fcm", "fct", "Ec", "fy", "fu", "Es") else ""


def known_word(key: str, text: str) -> str:
    """Of a verdict or a route. Raises InputError."""
    word, name = text.strip(), key.rpartition(".")[2]
    if word.casefold() not in _WORDS[name]:
        raise _refuse(key, f'"{word}" is not a {name}', f"Write {' or '.join(_WORDS[name])}.")
    return word.casefold()


def read_claim(result: CheckResult, key: str, text: str) -> Claim:
    """Raises InputError if the key is unknown, or the value is not of its kind."""
    derived, word, name = value_at(result, key), text.strip(), key.rpartition(".")[2]
    if name in _WORDS and key != "options.route":
        known_word(key, word)
    if isinstance(derived, str | bool) or (derived is None and not match(r"[-+.0-9]", word)):
        true = str(derived).lower() if isinstance(derived, bool) else derived
        is_same = true is not None and word.casefold().split() == true.casefold().split()
        return Claim(key, true if is_same else word.casefold() if name in _WORDS else word, true, 0.0)
    unit = _unit_of(result, key, derived)
    try:
        number, written = split_quantity(word)
        if unit and not written and magnitude(derived) == derived and derived is not None:
            written = unit  # The result itself has this value as a bare number.
        if not (same_dimension(written, unit) if unit else written in _PURE):
            example = f'Write it like "{number:g} {unit}".' if unit else "Write a bare number."
            raise _refuse(key, f'"{word}" is not {describe(unit)}', example)
        scale = float(convert(1.0, written, unit)) if unit else _PURE[written]
    except UnitError as error:
        raise _refuse(key, error.problem, error.mend) from None
    value, rounding = number * scale, _last_digit(word) * scale / 2
    if unit:
        rounding = min(rounding, COARSEST * abs(value))
    elif not written and "." not in word and "e" not in word.lower():
        rounding = 0.005  # A factor written as 1 is 1.00, not anything from 0.5 to 1.5.
    is_quantity = unit and (derived is None or isinstance(derived, dict))
    return Claim(key, {"value": value, "unit": unit} if is_quantity else value, derived, rounding)
