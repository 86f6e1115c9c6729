"""A user's formula, checked for units once and then evaluated on arrays in N and mm."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rcverify.engine.probability.formulas import operations as operations
from rcverify.engine.probability.formulas.operations import BUILT_IN, FUNCTIONS, OPERATORS, PURE, Dimension, Term
from rcverify.engine.probability.formulas.syntax import COMPARISONS, NAME, FormulaError, Node, read_tree
from rcverify.engine.results.notices import Noticed, Notices, warning
from rcverify.standards.spelling import similar

__all__ = ["Formula", "FormulaError", "parse_formula"]

MAX_STEPS = 2000
_OPERATIONS = OPERATORS | FUNCTIONS


@dataclass(frozen=True)
class _Step:
    """An operation on earlier steps, an input ("input") or a number ("constant")."""

    operation: str
    operands: tuple[int, ...]
    term: Term


@dataclass(frozen=True)
class Formula(Noticed):
    text: str
    steps: tuple[_Step, ...]
    result: int
    notices: Notices = ()

    @property
    def dimension(self) -> Dimension:
        return self.steps[self.result].term.dimension

    @property
    def inputs(self) -> tuple[str, ...]:
        """The variables that the result depends on."""
        return tuple(self.steps[i].term.text for i in self._needed() if self.steps[i].operation == "input")

    def require(self, unit: str) -> None:
        """Raise FormulaError unless the result can be given in this unit."""
        wanted = operations.dimension_of(unit)
        if not operations.same(self.dimension, wanted):
            raise FormulaError(f"the result must be {operations.in_words(wanted)}, but {self.steps[self.result].term}")

    def evaluate(self, values: Mapping[str, ArrayLike]) -> NDArray[np.float64]:
        """Values and result are in N, mm, s and rad. Where the formula is undefined, the result is not finite."""
        known: dict[int, Any] = {}
        with np.errstate(all="ignore"):
            for index in self._needed():
                step = self.steps[index]
                if step.operation == "input":
                    known[index] = np.asarray(values[step.term.text], dtype=float)
                elif step.operation == "constant":
                    known[index] = step.term.constant
                else:
                    known[index] = _OPERATIONS[step.operation].apply(*(known[i] for i in step.operands))
        shape = np.broadcast_shapes(*map(np.shape, values.values()))
        return np.array(np.broadcast_to(known[self.result], shape), dtype=float)

    def branches(self) -> list[dict[str, Formula]]:
        """For each min or max, outermost first: the formula with each of its operands in its place."""
        return [
            {
                self.steps[operand].term.text: self._with(index, replace(step, operands=(operand,)))
                for operand in step.operands
            }
            for index in reversed(self._needed())
            if (step := self.steps[index]).operation in ("min", "max")
        ]

    def summands(self) -> list[tuple[int, Formula]]:
        """The sign and the formula of each term of the outermost sum."""
        found: list[tuple[int, Formula]] = []
        waiting = [(1, self.result)]
        while waiting:
            sign, index = waiting.pop()
            step = self.steps[index]
            signs = {"+": (1, 1), "-": (1, -1), "negative": (-1,)}.get(step.operation)
            if signs and len(found) + len(waiting) < 100:
                waiting += [(sign * inner, operand) for inner, operand in zip(signs, step.operands, strict=True)]
            else:
                found.append((sign, replace(self, text=step.term.text, result=index)))
        return found

    def _with(self, index: int, step: _Step) -> Formula:
        return replace(self, steps=(*self.steps[:index], step, *self.steps[index + 1 :]))

    def _needed(self) -> list[int]:
        needed = {self.result}
        for index in range(self.result, -1, -1):
            if index in needed:
                needed.update(self.steps[index].operands)
        return sorted(needed)


class _Compiler:
    def __init__(self) -> None:
        self.steps: list[_Step] = []
        self.names: dict[str, int] = {}
        self.built_in: set[str] = set()

    def add(self, operation: str, operands: tuple[int, ...], term: Term) -> int:
        if len(self.steps) >= MAX_STEPS:
            raise FormulaError(f"the formula and its definitions have more than {MAX_STEPS} steps")
        if term.constant is not None and not math.isfinite(term.constant):
            raise FormulaError(f"{term.text[:60]!r} has no finite value")
        self.steps.append(_Step(operation, operands, term))
        return len(self.steps) - 1

    def name(self, name: str, index: int) -> None:
        if not NAME.fullmatch(name):
            raise FormulaError(f"{name!r} cannot be a name in a formula; use letters, digits and _", name)
        if name in self.names or name in self.built_in:
            raise FormulaError(f"{name!r} is defined twice, or after it was used as a unit", name)
        self.names[name] = index

    def formula(self, text: str) -> int:
        index = self.visit(read_tree(text), text)
        if self.steps[index].term.is_condition:
            raise FormulaError("a comparison can only be the first argument of where(); write R - E, not R > E")
        return index

    def visit(self, node: Node, source: str) -> int:
        text = source[node.start : node.end]
        if node.kind == "number":
            return self.add("constant", (), Term(text, PURE, float(node.symbol)))
        if node.kind == "name":
            return self.look_up(node.symbol)
        if node.kind == "call" and node.symbol not in FUNCTIONS:
            raise FormulaError(f"{node.symbol!r} is not a function; there are {', '.join(FUNCTIONS)}")
        operands = []
        for operand in node.operands:  # A comprehension would double the depth of the stack in a long sum.
            operands.append(self.visit(operand, source))
        terms = [self.steps[index].term for index in operands]
        self.check_operands(node, terms)
        operation = _OPERATIONS[node.symbol]
        term = Term(text, operation.dimension(terms), is_condition=node.symbol in COMPARISONS)
        if any(each.constant is None for each in terms):
            return self.add(node.symbol, tuple(operands), term)
        with np.errstate(all="ignore"):
            value = float(operation.apply(*(each.constant for each in terms)))
        return self.add("constant", (), replace(term, constant=value))

    def check_operands(self, node: Node, terms: list[Term]) -> None:
        count = _OPERATIONS[node.symbol].operands
        if len(terms) != count if count else len(terms) < 2:
            raise FormulaError(f"{node.symbol}() takes {count or 'two or more'} argument(s), not {len(terms)}")
        if [term.is_condition for term in terms] != [node.symbol == "where" and i == 0 for i in range(len(terms))]:
            raise FormulaError("a comparison can only be the first argument of where(), as in where(a < b, x, y)")
        for operand in node.operands if node.symbol in ("+", "-") else ():
            if operand.kind == "name" and operand.symbol in self.built_in - {"pi"}:
                raise FormulaError(f"{operand.symbol!r} is not defined; for the unit, write 1 * {operand.symbol}")

    def look_up(self, name: str) -> int:
        if name in self.names:
            return self.names[name]
        if name not in BUILT_IN:
            near = similar(name, [*self.names, *BUILT_IN])
            raise FormulaError(f"{name!r} is not defined" + (f"; did you mean {near[0]!r}?" if near else ""))
        self.built_in.add(name)
        value, unit = BUILT_IN[name]
        return self.add("constant", (), Term(name, operations.dimension_of(unit), value))


def parse_formula(
    text: str,
    variables: Mapping[str, str],
    constants: Mapping[str, tuple[float, str]] | None = None,
    definitions: Mapping[str, str] | None = None,
) -> Formula:
    """Read a formula and check its units, or raise FormulaError.

    `variables` gives for each name any unit of its dimension, `constants` a number and the unit that it is in,
    and `definitions` formulas that those after them can use by name. These names hide units of the same name.
    """
    compiler = _Compiler()
    for name, unit in variables.items():
        compiler.name(name, compiler.add("input", (), Term(name, operations.dimension_of(unit))))
    for name, (value, unit) in (constants or {}).items():
        term = Term(name, operations.dimension_of(unit), value * operations.size_of(unit))
        compiler.name(name, compiler.add("constant", (), term))
    for name, definition in (definitions or {}).items():
        try:
            index = compiler.formula(definition)
        except FormulaError as error:
            raise FormulaError(str(error), name) from None
        step = compiler.steps[index]
        if step.operands:
            compiler.steps[index] = replace(step, term=replace(step.term, text=name))
        compiler.name(name, index)
    result = compiler.formula(text)
    notices = tuple(
        warning("read-as-unit", "{name} is not defined, so it was read as the unit {unit}.", name=name, unit=unit)
        for name, unit in (("N", "newton"), ("m", "metre"))
        if name in compiler.built_in
    )
    return Formula(text, tuple(compiler.steps), result, notices)
