"""A rule's formula as text, read from the source of its function so that it is written only once."""

import ast
import linecache
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

from rcverify.standards.dimensions import Dimensions, FormulaError, powers_of, unit_of
from rcverify.standards.notation import Kind, Unit
from rcverify.standards.unit_names import measure

_COMPARISON, _SUM, _PRODUCT, _POWER, _ATOM = range(5)
_OPERATORS: dict[type[ast.AST], tuple[str, int]] = {
    ast.Add: ("+", _SUM),
    ast.Sub: ("-", _SUM),
    ast.Mult: ("·", _PRODUCT),
    ast.Div: ("/", _PRODUCT),
    ast.Lt: ("<", _COMPARISON),
    ast.LtE: ("≤", _COMPARISON),
    ast.Gt: (">", _COMPARISON),
    ast.GtE: ("≥", _COMPARISON),
    ast.Eq: ("=", _COMPARISON),
}
_FUNCTIONS = {"sqrt": "√", "minimum": "min", "maximum": "max", "least": "min", "greatest": "max", "total": "Σ"}
_FUNCTIONS |= {"Phi": "Φ", "Phi_inverse": "Φ⁻¹", "len": "count"}


@cache
def size_of(unit: str) -> float:
    return float(measure(unit).size)


def show(value: Any, unit: str) -> str:
    """A value held in N and mm, or a list of them, in the unit given."""
    if getattr(value, "ndim", 0):
        return f"[{', '.join(show(item, '') for item in value / size_of(unit))}] {unit}".rstrip()
    number = value / size_of(unit) + 0.0
    return f"{number:.0f} {unit}".rstrip() if 1e5 <= abs(number) < 1e9 else f"{number:.5g} {unit}".rstrip()


class _Printer:
    """Writes an expression with the fewest brackets. With `blanks`, each name becomes a field for str.format."""

    def __init__(self, units: Mapping[str, str | None], scope: Mapping[str, Any], blanks: bool) -> None:
        self.units, self.scope, self.blanks = units, scope, blanks

    def __call__(self, node: ast.expr, at_least: int = _COMPARISON) -> str:
        text, binding = self._write(node)
        return f"({text})" if binding < at_least else text

    def _unit(self, node: ast.expr) -> str | None:
        value = self.scope.get(node.id) if isinstance(node, ast.Name) and node.id not in self.units else None
        return value.name if isinstance(value, Unit) else None

    def _write(self, node: ast.expr) -> tuple[str, int]:
        match node:
            case ast.Name(id=name) if name in self.units and self.blanks:
                return f"{{{name}}}", _ATOM if self.units[name] == "" else _POWER
            case ast.Name(id=name) if name not in self.units:
                return self._unit(node) or ("π" if name == "pi" else repr(self.scope[name])), _ATOM
            case ast.UnaryOp(operand=operand):
                return f"-{self(operand, _PRODUCT)}", _SUM
            case ast.BinOp(left=ast.Constant() as number, op=ast.Mult(), right=right) if self._unit(right):
                return f"{self(number)} {self._unit(right)}", _POWER
            case ast.BinOp(left=left, op=ast.Pow(), right=right):
                return f"{self(left, _ATOM)}^{self(right, _ATOM)}", _POWER
            case ast.BinOp(left=left, op=op, right=right) | ast.Compare(left=left, ops=[op], comparators=[right]):
                sign, binding = _OPERATORS[type(op)]
                strict = isinstance(op, ast.Sub | ast.Div)
                return f"{self(left, binding)} {sign} {self(right, binding + strict)}", binding
            case ast.Call(func=ast.Name(id="where"), args=[condition, then, otherwise]):
                return f"{self(then, _SUM)} if {self(condition)}, else {self(otherwise)}", _COMPARISON
            case ast.Call(func=ast.Name(id=name), args=arguments):
                return f"{_FUNCTIONS.get(name, name)}({', '.join(self(item, _SUM) for item in arguments)})", _ATOM
            case ast.Tuple(elts=items) | ast.List(elts=items):
                return f"[{', '.join(map(self, items))}]", _ATOM
        return ast.unparse(node), _ATOM


@dataclass(frozen=True)
class Guard:
    subject: str
    unit: str | None
    text: str
    lines: range


@dataclass(frozen=True)
class Formula:
    text: str
    template: str
    guards: tuple[Guard, ...]
    units: Mapping[str, str | None]
    """Of the inputs and the named terms."""
    definition: ast.FunctionDef
    run: Callable[..., tuple[Any, dict[str, Any]]]
    """The function, returning its named terms beside its result."""

    def substituted(self, values: Mapping[str, Any], shared_unit: str) -> str:
        shown = {name: show(values[name], shared_unit if unit is None else unit) for name, unit in self.units.items()}
        return self.template.format_map({name: f"({text})" if text[0] == "-" else text for name, text in shown.items()})


def definition_of(function: Callable[..., Any]) -> ast.FunctionDef:
    code = function.__code__
    lines = linecache.getlines(code.co_filename, function.__globals__)
    last = max(end or 0 for _, end, _, _ in code.co_positions())
    first = code.co_firstlineno
    start = next((n for n in range(first - 1, len(lines)) if lines[n].lstrip().startswith("def ")), None)
    if start is None:
        raise FormulaError("its source cannot be read; define it in a file")
    indent = len(lines[start]) - len(lines[start].lstrip())
    while last < len(lines) and lines[last][: indent + 1].isspace():  # Closing brackets hold no code.
        last += 1
    source = "\n" * start + "".join(line[indent:] or "\n" for line in lines[start:last])
    definition = ast.parse(source).body[0]
    assert isinstance(definition, ast.FunctionDef)
    return definition


def _guard(call: ast.Call, write: _Printer, unit: str | None) -> Guard:
    subject, *limits = (write(argument) for argument in call.args)
    low, high = (*limits, "None", "None")[:2]
    parts = (part for part in (low, subject, high) if part != "None")
    text = " ≤ ".join(parts) if limits else f"0 < {subject}"
    return Guard(subject, unit, text, range(call.lineno, (call.end_lineno or call.lineno) + 1))


def _with_terms(function: Callable[..., Any], definition: ast.FunctionDef, result: ast.expr) -> Any:
    terms = ast.Call(ast.Name("locals", ast.Load()), [], [])
    body = [*definition.body[:-1], ast.copy_location(ast.Return(ast.Tuple([result, terms], ast.Load())), result)]
    names = ", ".join(argument.arg for argument in definition.args.args)
    module = ast.parse(f"def formula({names}): pass")
    assert isinstance(module.body[0], ast.FunctionDef)
    module.body[0].body = body
    made: dict[str, Any] = {}
    exec(compile(ast.fix_missing_locations(module), function.__code__.co_filename, "exec"), function.__globals__, made)
    return made["formula"]


def read_formula(function: Callable[..., Any], symbol: str, kinds: Mapping[str, Kind], result: Kind) -> Formula:
    """A formula is guards and named terms in any order, then one `return`."""
    definition = definition_of(function)
    dimensions = Dimensions(kinds, function.__globals__)
    units = {name: kind.unit for name, kind in kinds.items()}
    write, blank = (_Printer(units, function.__globals__, blanks) for blanks in (False, True))
    lines, template, guards = [], [], []
    *statements, last = definition.body[bool(ast.get_docstring(definition)) :]
    for statement in statements:
        match statement:
            case ast.Assign(targets=[ast.Name(id=name)], value=value) if name not in units:
                dimensions.names[name] = dimensions.of(value)
                lines.append(f"{name} = {write(value)}")
                template.append(f"{name} = {blank(value)} = {{{name}}}")
                units[name] = unit_of(dimensions.names[name])
            case ast.Expr(value=ast.Call(func=ast.Name(id="require_within" | "require_positive")) as call):
                guards.append(_guard(call, write, unit_of(dimensions.of(call))))
            case _:
                raise FormulaError(f"line {statement.lineno} is neither a guard nor a term with a new name")
    if not isinstance(last, ast.Return) or last.value is None:
        raise FormulaError("it must end with a return")
    if dimensions.of(last.value) != powers_of(result.unit):
        raise FormulaError(f"{ast.unparse(last.value)} is not of the kind that the rule returns")
    lines.append(f"{symbol} = {write(last.value)}")
    template.append(f"{symbol} = {blank(last.value)}")
    run = _with_terms(function, definition, last.value)
    return Formula("; ".join(lines), "; ".join(template), tuple(guards), units, definition, run)
