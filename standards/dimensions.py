"""Proves from its source that a formula is dimensionally consistent, and finds the unit of each of its terms."""

import ast
from collections.abc import Mapping
from fractions import Fraction
from typing import Any, get_args

from rcverify.standards.notation import Kind, Unit
from rcverify.standards.unit_names import measure

Powers = tuple[Fraction, Fraction, Fraction]
"""Of force, of length, and of the dimension that a rule's `Effect`s share."""

NONE: Powers = (Fraction(0), Fraction(0), Fraction(0))
SHOWN_UNITS = ("", "mm", "mm2", "MPa", "kN", "kNm", "N/mm")
_KEEP_DIMENSION = {"minimum", "maximum", "clip", "abs", "total", "mean", "std", "least", "greatest"}
_GUARDS = {"require_within", "require_positive"}


class FormulaError(TypeError):
    """A rule is written wrongly."""


def kind_of(annotation: Any) -> Kind | None:
    return next((extra for extra in get_args(annotation) if isinstance(extra, Kind)), None)


def powers_of(unit: str | None) -> Powers:
    if unit is None:
        return (Fraction(0), Fraction(0), Fraction(1))
    force, length, *_ = measure(unit).dimension
    return (Fraction(force), Fraction(length), Fraction(0))


def unit_of(powers: Powers) -> str | None:
    """The unit in which a term is shown; None for that of the rule's `Effect`s."""
    for unit in (*SHOWN_UNITS, None):
        if powers_of(unit) == powers:
            return unit
    if powers[2] or any(power.denominator > 1 for power in powers):
        raise FormulaError("a named term must have whole powers of force and length, or be an Effect")
    return "*".join(f"{name}^{power}" for name, power in zip(("N", "mm"), powers, strict=False) if power)


def _combine(left: Powers, right: Powers, times: Fraction | int) -> Powers:
    return (left[0] + times * right[0], left[1] + times * right[1], left[2] + times * right[2])


def _constant(node: ast.expr) -> Fraction:
    match node:
        case ast.Constant(value=int() | float() as value):
            return Fraction(str(value))
        case ast.UnaryOp(op=ast.USub(), operand=operand):
            return -_constant(operand)
        case ast.BinOp(left=left, op=ast.Div(), right=right):
            return _constant(left) / _constant(right)
    raise FormulaError(f"the power {ast.unparse(node)} of a dimensional value must be a plain number")


class Dimensions:
    """The dimensions of the names in one formula."""

    def __init__(self, kinds: Mapping[str, Kind], scope: Mapping[str, Any]) -> None:
        self.names = {name: powers_of(kind.unit) for name, kind in kinds.items()}
        self.scope = scope

    def shared(self, nodes: list[ast.expr], whole: ast.expr) -> Powers:
        """A literal zero, and the None of an open range, fit any dimension."""
        found = {self.of(node) for node in nodes if not (isinstance(node, ast.Constant) and not node.value)}
        if len(found) > 1:
            raise FormulaError(f"{ast.unparse(whole)} mixes dimensions")
        return found.pop() if found else NONE

    def pure(self, nodes: list[ast.expr], whole: ast.expr) -> Powers:
        if any(self.of(node) != NONE for node in nodes):
            raise FormulaError(f"{ast.unparse(whole)} needs pure numbers")
        return NONE

    def of(self, node: ast.expr) -> Powers:
        match node:
            case ast.Constant():
                return NONE
            case ast.Name(id=name) if name in self.names:
                return self.names[name]
            case ast.Name(id=name) if isinstance(self.scope.get(name), Unit):
                return powers_of(self.scope[name].name)
            case ast.Name(id=name) if isinstance(self.scope.get(name), int | float):
                return NONE
            case ast.UnaryOp(op=ast.USub(), operand=operand):
                return self.of(operand)
            case ast.BinOp(left=left, op=ast.Mult() | ast.Div() as op, right=right):
                return _combine(self.of(left), self.of(right), 1 if isinstance(op, ast.Mult) else -1)
            case ast.BinOp(left=left, op=ast.Add() | ast.Sub(), right=right):
                return self.shared([left, right], node)
            case ast.BinOp(left=left, op=ast.Pow(), right=right):
                base = self.of(left)
                return self.pure([right], node) if base == NONE else _combine(NONE, base, _constant(right))
            case ast.Compare(left=left, comparators=[right]):
                self.shared([left, right], node)
                return NONE
            case ast.Tuple(elts=items) | ast.List(elts=items):
                return self.shared(items, node)
            case ast.Call(func=ast.Name(id=name), args=arguments, keywords=[]):
                return self._of_call(name, arguments, node)
        raise FormulaError(f"{ast.unparse(node)} is not part of the notation of rules (rcverify.standards.notation)")

    def _of_call(self, name: str, arguments: list[ast.expr], node: ast.expr) -> Powers:
        if name in _KEEP_DIMENSION | _GUARDS:
            return self.shared(arguments, node)
        if name == "sqrt":
            return _combine(NONE, self.of(arguments[0]), Fraction(1, 2))
        if name == "where":
            self.pure(arguments[:1], node)
            return self.shared(arguments[1:], node)
        if name == "interpolate":
            self.shared(arguments[:2], node)
            return self.of(arguments[2])
        if name == "len":
            return NONE
        kinds = [kind_of(note) for note in getattr(self.scope.get(name), "__annotations__", {}).values()]
        declared = [powers_of(kind.unit) for kind in kinds if kind]
        if not declared:
            return self.pure(arguments, node)
        if [self.of(argument) for argument in arguments] != declared[:-1]:
            raise FormulaError(f"the arguments of {ast.unparse(node)} are not of the kinds that {name} declares")
        return declared[-1]
