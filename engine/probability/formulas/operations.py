"""What a formula may do, and what each operation asks of the units of its operands."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import reduce
from typing import Any

import numpy as np

from rcverify.engine.probability.formulas.syntax import FormulaError
from rcverify.standards.unit_names import measure

MAX_EXPONENT = 100

Dimension = tuple[float, ...]
"""Powers of N, mm and s. An angle is a pure number of radians."""
PURE: Dimension = (0, 0, 0)


def dimension_of(unit: str) -> Dimension:
    return measure(unit).dimension[:3]


def size_of(unit: str) -> float:
    """The unit as a multiple of N, mm, s and rad."""
    return float(measure(unit).size)


def same(first: Dimension, second: Dimension) -> bool:
    return all(abs(a - b) < 1e-9 for a, b in zip(first, second, strict=True))


def in_words(dimension: Dimension) -> str:
    named = {"a pure number": "", "a force": "N", "a length": "mm", "a stress": "MPa", "a moment": "Nmm"}
    powers = (
        unit + f"^{power:.4g}" * (power != 1) for unit, power in zip(("N", "mm", "s"), dimension, strict=True) if power
    )
    return next((name for name, unit in named.items() if same(dimension, dimension_of(unit))), f"in {' '.join(powers)}")


@dataclass(frozen=True)
class Term:
    """What is known of a part of a formula before any variable has a value."""

    text: str
    dimension: Dimension
    constant: float | None = None
    is_condition: bool = False

    def __str__(self) -> str:
        text = " ".join(self.text.split())
        return f"{text if len(text) < 60 else text[:57] + '...'!r} is {in_words(self.dimension)}"


def _alike(terms: Sequence[Term]) -> Dimension:
    # A plain zero fits any unit, as in max(R, 0).
    first, *others = [term for term in terms if term.constant != 0 or term.dimension != PURE] or terms
    for other in others:
        if not same(first.dimension, other.dimension):
            raise FormulaError(f"the units do not fit: {first}, but {other}")
    return first.dimension


def _pure(terms: Sequence[Term]) -> Dimension:
    for term in terms:
        if not same(term.dimension, PURE):
            raise FormulaError(f"a pure number is needed, but {term}. Divide it by a unit, as in fc / MPa")
    return PURE


def _compared(terms: Sequence[Term]) -> Dimension:
    _alike(terms)
    return PURE


def _product(*powers: float) -> Callable[[Sequence[Term]], Dimension]:
    def dimension(terms: Sequence[Term]) -> Dimension:
        return tuple(sum(p * term.dimension[i] for p, term in zip(powers, terms, strict=True)) for i in range(3))

    return dimension


def _power(terms: Sequence[Term]) -> Dimension:
    base, exponent = terms
    _pure([exponent])
    if exponent.constant is None:
        return _pure([base])
    if abs(exponent.constant) > MAX_EXPONENT:
        raise FormulaError(f"the exponent {exponent.constant:g} is beyond the limit of {MAX_EXPONENT}")
    dimension = _product(exponent.constant)([base])
    if max(map(abs, dimension)) > MAX_EXPONENT:
        raise FormulaError(f"a unit is raised to a power beyond the limit of {MAX_EXPONENT}")
    return dimension


def _comparison(compare: Callable[[Any, Any], Any]) -> Callable[[Any, Any], Any]:
    # An undefined operand must not quietly choose a branch.
    return lambda a, b: np.where(np.isnan(a) | np.isnan(b), np.nan, compare(a, b))


@dataclass(frozen=True)
class Operation:
    apply: Callable[..., Any]
    dimension: Callable[[Sequence[Term]], Dimension]
    operands: int | None = 1
    """None for two or more."""


OPERATORS = {
    "+": Operation(np.add, _alike, 2),
    "-": Operation(np.subtract, _alike, 2),
    "*": Operation(np.multiply, _product(1, 1), 2),
    "/": Operation(np.divide, _product(1, -1), 2),
    "**": Operation(np.power, _power, 2),
    "negative": Operation(np.negative, _alike),
    "<": Operation(_comparison(np.less), _compared, 2),
    "<=": Operation(_comparison(np.less_equal), _compared, 2),
    ">": Operation(_comparison(np.greater), _compared, 2),
    ">=": Operation(_comparison(np.greater_equal), _compared, 2),
}
FUNCTIONS = {
    "sqrt": Operation(np.sqrt, _product(1 / 2)),
    "cbrt": Operation(np.cbrt, _product(1 / 3)),
    "abs": Operation(np.abs, _alike),
    "min": Operation(lambda *values: reduce(np.minimum, values), _alike, None),
    "max": Operation(lambda *values: reduce(np.maximum, values), _alike, None),
    "where": Operation(
        lambda test, yes, no: np.where(np.isnan(test), np.nan, np.where(test, yes, no)),
        lambda terms: _alike(terms[1:]),
        3,
    ),
    "exp": Operation(np.exp, _pure),
    "ln": Operation(np.log, _pure),
    "log": Operation(np.log, _pure),
    "log10": Operation(np.log10, _pure),
    "sin": Operation(np.sin, _pure),
    "cos": Operation(np.cos, _pure),
    "tan": Operation(np.tan, _pure),
    "cot": Operation(lambda angle: 1 / np.tan(angle), _pure),
    "asin": Operation(np.arcsin, _pure),
    "acos": Operation(np.arccos, _pure),
    "atan": Operation(np.arctan, _pure),
    "tanh": Operation(np.tanh, _pure),
}

# A short list, so that a forgotten d, t or a is an unknown name, and not a day, a tonne or a year.
_UNIT_NAMES = "mm cm m inch ft N kN MN lbf kip Pa kPa MPa GPa psi ksi Nmm Nm kNm MNm deg rad year percent permille"
BUILT_IN = {"pi": (math.pi, ""), **{name: (size_of(name), name) for name in _UNIT_NAMES.split()}}
