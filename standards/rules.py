"""A rule: one small function, its citation and its version."""

import inspect
import math
from collections.abc import Callable, Mapping
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from rcverify.standards.citation import Citation
from rcverify.standards.dimensions import SHOWN_UNITS, FormulaError, kind_of
from rcverify.standards.formula import Formula, read_formula, show, size_of
from rcverify.standards.notation import Kind, Outside, guards_are_off
from rcverify.standards.parameters import Parameter, find_parameter
from rcverify.standards.unit_names import UnitError, measure
from rcverify.standards.units import convert, describe, parse_value, quantity, same_dimension, split_quantity

REGISTERED: dict[str, dict[int, "Rule"]] = {}
_BLOCK = 2**16


class RuleError(ValueError):
    """A rule cannot be evaluated with these inputs. The message names its clause."""


class RangeError(RuleError):
    """A value lies outside the range in which the clause holds."""


def shown_unit(unit: str) -> str:
    """The unit in which results of this dimension are shown."""
    return next((shown for shown in SHOWN_UNITS if same_dimension(shown, unit)), unit)


@lru_cache(maxsize=256)
def _factor(quantity_type: type, units: Any, unit: str) -> float:
    return float(quantity_type(1.0, units).m_as(measure(unit).in_pint)) * size_of(unit)


def _magnitude(value: Any, unit: str) -> Any:
    """A pint quantity of any registry, a user's text or a pure number, in N and mm."""
    if isinstance(value, list | tuple):
        return np.array([_magnitude(item, unit) for item in value])
    if isinstance(value, str):
        return parse_value(value, unit) * size_of(unit)
    if not hasattr(value, "m_as"):
        if unit:
            raise UnitError(f"it has no unit, but {describe(unit)} is needed")
        return value
    try:
        factor = _factor(value.__class__, value.units, unit)
    except TypeError:  # pint's DimensionalityError
        raise UnitError(f"it is in {value.units}, but {describe(unit)} is needed") from None
    return value.magnitude if abs(factor - 1) < 1e-14 else value.magnitude * factor


def _unit_like(value: Any) -> str:
    if isinstance(value, list | tuple):
        return _unit_like(value[0]) if value else ""
    if isinstance(value, str):
        return shown_unit(split_quantity(value)[1])
    if not hasattr(value, "m_as"):
        return ""
    fits = (unit for unit in SHOWN_UNITS if value.is_compatible_with(measure(unit).in_pint))
    return next(fits, "kN")


class Rule:
    """Call it with pint quantities or texts such as "30 MPa". Every input may be an array."""

    def __init__(
        self, function: Callable[..., Any], citation: Citation, title: str, version: int, name: str, symbol: str
    ) -> None:
        self.function, self.citation, self.title, self.version, self.symbol = function, citation, title, version, symbol
        self.id = f"{citation.edition.key}.{name}"
        self.__doc__ = function.__doc__
        notes = inspect.get_annotations(function, eval_str=True)
        names = function.__code__.co_varnames[: function.__code__.co_argcount]
        kinds = {key: kind for key in (*names, "return") if (kind := kind_of(notes.get(key)))}
        if len(kinds) <= len(names):
            raise FormulaError(f"{self.id}: annotate each input and the result with a kind, such as Stress")
        self.result: Kind = kinds.pop("return")
        self.inputs: Mapping[str, Kind] = kinds
        self.defaults: Mapping[str, float] = dict(zip(names[::-1], (function.__defaults__ or ())[::-1], strict=False))

    def __repr__(self) -> str:
        return f"<rule {self.id}, version {self.version}: {self.citation}>"

    def __reduce__(self) -> tuple[Any, ...]:
        from rcverify.standards.library import find_rule

        return find_rule, (self.id, self.version)

    @cached_property
    def formula(self) -> Formula:
        try:
            return read_formula(self.function, self.symbol, self.inputs, self.result)
        except FormulaError as error:
            raise FormulaError(f"{self.id}: {error}") from None

    @cached_property
    def parameters(self) -> Mapping[str, Parameter]:
        """The inputs that are parameters of the rule's edition. Left out, they take their recommended values."""
        found = {name: find_parameter(f"{self.citation.edition.key}.{name}") for name in self.inputs}
        return {name: parameter for name, parameter in found.items() if parameter}

    @cached_property
    def _fallbacks(self) -> Mapping[str, float]:
        return {**self.defaults, **{name: parameter.value for name, parameter in self.parameters.items()}}

    def __call__(self, *arguments: Any, **named: Any) -> Any:
        """The result as a pint quantity, or as a number where it has no dimension."""
        values, shared_unit = self.read(self.bind(arguments, named))
        result = self._in_blocks(values, shared_unit)
        unit = self.unit(self.result, shared_unit)
        return quantity(convert_from_base(result, unit), unit) if unit else result

    def plain(self, *arguments: Any, **named: Any) -> Any:
        """The result in N and mm, from numbers or arrays in N and mm. Ranges are enforced."""
        return self._in_blocks(self.bind(arguments, named), "")

    def _in_blocks(self, values: Mapping[str, Any], shared_unit: str) -> Any:
        """Long arrays go through in pieces that stay in the processor's cache, which pays for the range checks."""
        arrays = {name: value for name, value in values.items() if not isinstance(value, int | float)}
        shapes = {value.shape if isinstance(value, np.ndarray) else () for value in arrays.values()}
        has_lists = any(kind.many for kind in self.inputs.values())
        if has_lists or len(shapes) != 1 or math.prod(shape := shapes.pop()) <= _BLOCK:
            return self.evaluate(values, shared_unit)[0]
        arrays, result = {name: array.ravel() for name, array in arrays.items()}, np.empty(math.prod(shape))
        for start in range(0, result.size, _BLOCK):
            block = {name: array[start : start + _BLOCK] for name, array in arrays.items()}
            result[start : start + _BLOCK] = self.evaluate({**values, **block}, shared_unit)[0]
        return result.reshape(shape)

    @staticmethod
    def unit(kind: Kind, shared_unit: str) -> str:
        return shared_unit if kind.unit is None else kind.unit

    def error(self, problem: str, kind: type[RuleError] = RuleError) -> RuleError:
        return kind(f"{problem} ({self.id}: {self.citation})")

    def bind(self, arguments: tuple[Any, ...], named: Mapping[str, Any]) -> dict[str, Any]:
        """The inputs by name, without those left to their defaults."""
        values = dict(zip(self.inputs, arguments, strict=False))
        surplus = [name for name in named if name not in self.inputs or name in values]
        if surplus or len(arguments) > len(self.inputs):
            raise self.error(f"unexpected input {', '.join(surplus) or 'at the end'}. Inputs: {', '.join(self.inputs)}")
        values.update(named)
        if missing := [name for name in self.inputs if name not in values and name not in self._fallbacks]:
            raise self.error(f"no value for {', '.join(missing)}")
        return values

    def read(self, given: Mapping[str, Any]) -> tuple[dict[str, Any], str]:
        """Quantities as numbers in N and mm, and the unit of the inputs that may have any dimension."""
        values, shared_unit = {}, None
        for name, value in given.items():
            try:
                if self.inputs[name].unit is None and shared_unit is None:
                    shared_unit = _unit_like(value)
                values[name] = _magnitude(value, self.unit(self.inputs[name], shared_unit or ""))
            except UnitError as error:
                raise self.error(f"{name}: {str(error).rstrip('.')}") from None
        return values, shared_unit or ""

    def _checked(self, name: str, given: Any, shared_unit: str) -> Any:
        kind = self.inputs[name]
        value: Any
        if isinstance(given, int | float) and not kind.many:
            value = lowest = highest = np.float64(given)
        else:
            if hasattr(given, "m_as"):
                raise self.error(f"{name} must be in plain N and mm here; call the rule itself with quantities")
            try:
                is_list = kind.many and isinstance(given, list | tuple)
                value = np.asarray(np.broadcast_arrays(*given) if is_list else given, dtype=float)
            except (TypeError, ValueError):
                raise self.error(f"{name} is not a number") from None
            value = np.atleast_1d(value) if kind.many else value
            if not value.size:
                raise self.error(f"{name} is empty")
            lowest, highest = value.min(), value.max()
        if not (math.isfinite(lowest) and math.isfinite(highest)):
            raise self.error(f"{name} is not a finite number")
        if lowest < 0 and not kind.signed:
            raise self.error(f"{name} = {show(lowest, self.unit(kind, shared_unit))} is negative", RangeError)
        return value

    def evaluate(
        self, values: Mapping[str, Any], shared_unit: str = "", *, guarded: bool = True
    ) -> tuple[Any, dict[str, Any]]:
        """The result and every named term, in N and mm."""
        values = {**self._fallbacks, **values}
        checked = {name: self._checked(name, value, shared_unit) for name, value in values.items()}
        if lists := [name for name, kind in self.inputs.items() if kind.many]:
            # A list runs along the first axis, clear of the axes of any arrays.
            axes = max(value.ndim + (name not in lists) for name, value in checked.items())
            checked |= {name: checked[name][(..., *[None] * (axes - checked[name].ndim))] for name in lists}
        run = self.formula.run
        token = guards_are_off.set(not guarded)
        try:
            with np.errstate(all="ignore"):
                result, terms = run(**checked)
        except Outside as outside:
            raise self._range_error(outside, shared_unit) from None
        except ValueError as error:  # Arrays whose shapes do not fit together.
            raise self.error(str(error).strip()) from None
        finally:
            guards_are_off.reset(token)
        single = not np.ndim(result)
        if not (math.isfinite(result) if single else np.isfinite(result).all()):
            raise self.error("these inputs give no finite result", RangeError)
        return float(result) if single else result, terms

    def _range_error(self, outside: Outside, shared_unit: str) -> RuleError:
        frame = outside.__traceback__
        while frame and frame.tb_frame.f_code is not self.formula.run.__code__:
            frame = frame.tb_next
        guard = next((guard for guard in self.formula.guards if frame and frame.tb_lineno in guard.lines), None)
        if guard is None:
            return self.error("the inputs lie outside the rule's range", RangeError)
        unit = shared_unit if guard.unit is None else guard.unit
        if outside.low is not None and outside.value < outside.low:
            limit = f"at least {show(outside.low, unit)}"
        else:
            limit = "above zero" if outside.high is None else f"at most {show(outside.high, unit)}"
        return self.error(
            f"{guard.subject} = {show(outside.value, unit)} is out of range: it must be {limit}", RangeError
        )


def restate(original: Rule, citation: Citation) -> Rule:
    """The same formula as a rule of another edition, which takes that edition's parameters."""
    name = original.id.partition(".")[2]
    return rule(citation, original.title, version=original.version, name=name, symbol=original.symbol)(
        original.function
    )


def convert_from_base(value: Any, unit: str) -> Any:
    return value if size_of(unit) == 1 else value / size_of(unit)


def rule(
    citation: Citation, title: str, *, version: int = 1, unit: str | None = None, name: str = "", symbol: str = ""
) -> Callable[[Callable[..., Any]], Rule]:
    """Make a function a rule and register it as "EDITION.NAME".

    `name` defaults to the function's, and `symbol`, which stands left of the formula, to `name`. `unit` is the one
    in which the result is shown, where the usual one of its kind will not do.
    """

    def register(function: Callable[..., Any]) -> Rule:
        made = Rule(function, citation, title, version, name or function.__name__, symbol or name or function.__name__)
        if unit is not None:
            convert(1.0, unit, made.result.unit or "")
            made.result = Kind(unit, made.result.signed)
        taken = REGISTERED.setdefault(made.id, {}).setdefault(version, made)
        if taken.function.__code__ != function.__code__:
            raise FormulaError(f"{made.id} has a version {version} already; give the new formula a new version")
        return taken

    return register
