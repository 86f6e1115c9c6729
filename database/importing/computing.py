"""The arithmetic with which a mapping computes a parameter. It is parsed and interpreted, never run as code."""

import ast
import math
import operator
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from rcverify.standards.sheets.errors import DataError, unknown
from rcverify.standards.unit_names import measure

LONGEST = 300
UNITS = ("mm", "cm", "inch", "kN", "kip", "MPa", "psi", "ksi")
_ALLOWED = "Use numbers, names, + - * / ** and brackets, pi, sqrt, abs, min and max."

_OPERATORS: dict[type[ast.AST], Callable[[float, float], float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
}


@dataclass(frozen=True)
class _Term:
    """A part of the formula: its powers of force, length, time and angle, and its value in N and mm."""

    dimension: tuple[float, ...]
    value: Callable[[Mapping[str, float]], float]


class Formula:
    """Checked once, names and dimensions included, against the unit of each name that it may use."""

    def __init__(self, text: str, units: Mapping[str, str], result_unit: str) -> None:
        self.names: set[str] = set()
        self._units, self._result = units, measure(result_unit)
        if len(text) > LONGEST:
            raise DataError(f"It is longer than {LONGEST} characters.")
        try:
            self._term = self._read(ast.parse(text.strip().replace("^", "**"), mode="eval").body)
        except (SyntaxError, RecursionError, MemoryError, OverflowError):
            raise DataError(f"It cannot be read. {_ALLOWED}") from None
        if self._term.dimension != self._result.dimension:
            wanted = f"a value in {result_unit}" if result_unit else "a pure number"
            raise DataError(f"Its units do not give {wanted}. Give each input and constant its unit, as in 8 * MPa.")

    def value(self, values: Mapping[str, float]) -> float:
        """To 12 digits, so that the rounding of a conversion leaves no trace in a specimen's hash."""
        try:
            result = self._term.value(values) / float(self._result.size)
        except (ArithmeticError, ValueError):
            result = math.nan
        if not math.isfinite(result):
            raise DataError("the formula has no value here, as when it divides by zero")
        return float(f"{result:.12g}") + 0.0

    def _read(self, node: ast.expr) -> _Term:
        match node:
            case ast.Constant(value=int() | float() as number) if not isinstance(number, bool):
                return _constant(float(number), "")
            case ast.Name(id=name):
                return self._named(name)
            case ast.UnaryOp(op=ast.USub(), operand=operand):
                inner = self._read(operand)
                return _Term(inner.dimension, lambda values: -inner.value(values))
            case ast.BinOp(left=left, op=ast.Pow(), right=right):
                return _power(self._read(left), _exponent(right))
            case ast.BinOp(left=left, op=sign, right=right) if type(sign) in _OPERATORS:
                return _combined(sign, self._read(left), self._read(right))
            case ast.Call(func=ast.Name(id="sqrt"), args=[argument], keywords=[]):
                return _power(self._read(argument), 0.5)
            case ast.Call(func=ast.Name(id="abs"), args=[argument], keywords=[]):
                signed = self._read(argument)
                return _Term(signed.dimension, lambda values: abs(signed.value(values)))
            case ast.Call(func=ast.Name(id="min" | "max" as name), args=[_, _, *_] as arguments, keywords=[]):
                terms, choose = [self._read(each) for each in arguments], min if name == "min" else max
                return _Term(_common(*terms), lambda values: choose(term.value(values) for term in terms))
        raise DataError(f"{ast.unparse(node)[:40]!r} is not allowed. {_ALLOWED}")

    def _named(self, name: str) -> _Term:
        if name in self._units:
            self.names.add(name)
            unit = measure(self._units[name])
            size = float(unit.size)
            return _Term(unit.dimension, lambda values: values[name] * size)
        if name == "pi":
            return _constant(math.pi, "")
        if name in UNITS:
            return _constant(1.0, name)
        raise unknown("number named", name, self._units)


def _constant(number: float, unit: str) -> _Term:
    value = number * float(measure(unit).size)
    return _Term(measure(unit).dimension, lambda _: value)


def _exponent(node: ast.expr) -> float:
    match node:
        case ast.Constant(value=int() | float() as number):
            return float(number)
        case ast.UnaryOp(op=ast.USub(), operand=operand):
            return -_exponent(operand)
        case ast.BinOp(left=left, op=ast.Div(), right=right) if divisor := _exponent(right):
            return _exponent(left) / divisor
    raise DataError("An exponent must be a plain number or fraction.")


def _power(base: _Term, exponent: float) -> _Term:
    dimension = tuple(round(power * exponent, 9) for power in base.dimension)
    return _Term(dimension, lambda values: math.pow(base.value(values), exponent))


def _common(*terms: _Term) -> tuple[float, ...]:
    if len({term.dimension for term in terms}) > 1:
        raise DataError("It adds or compares values of different units. Give a constant its unit, as in 8 * MPa.")
    return terms[0].dimension


def _combined(sign: ast.operator, left: _Term, right: _Term) -> _Term:
    apply = _OPERATORS[type(sign)]
    if isinstance(sign, ast.Add | ast.Sub):
        dimension = _common(left, right)
    else:
        way = 1 if isinstance(sign, ast.Mult) else -1
        dimension = tuple(round(a + way * b, 9) for a, b in zip(left.dimension, right.dimension, strict=True))
    return _Term(dimension, lambda values: apply(left.value(values), right.value(values)))
