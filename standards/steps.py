"""One recorded evaluation of a rule, and its form in JSON."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, get_args

from rcverify.standards.provenance import Source, SourceKind
from rcverify.standards.unit_names import measure


@dataclass(frozen=True)
class Input:
    name: str
    """The items of a list are named "R[0]", "R[1]" and so on."""
    value: float
    """In `unit`."""
    unit: str
    source: Source


@dataclass(frozen=True)
class Step:
    number: int
    """Its place in the trace, from 1."""
    label: str
    """What it was evaluated for."""
    rule: str
    version: int
    title: str
    citation: str
    confirmed: bool
    from_memory: str
    symbol: str
    formula: str
    substituted: str
    inputs: tuple[Input, ...]
    value: float
    """In `unit`."""
    unit: str
    extrapolated: str = ""
    """How the inputs leave the clause's range, where the caller allowed that."""

    def to_json(self) -> dict[str, Any]:
        inputs = {
            given.name: {"value": given.value, "unit": given.unit, "source": dict(vars(given.source))}
            for given in self.inputs
        }
        plain = {key: getattr(self, key) for key in _PLAIN_FIELDS}
        return {**plain, "inputs": inputs, "result": {"value": self.value, "unit": self.unit}}

    @classmethod
    def from_json(cls, stored: Any) -> "Step":
        """Raises ValueError, naming the key, for anything that `to_json` could not have written."""
        plain = {key: _field(stored, key, kind) for key, kind in _PLAIN_FIELDS.items()}
        inputs = tuple(
            Input(name, *_quantity(given), _source(_field(given, "source", Mapping)))
            for name, given in _field(stored, "inputs", Mapping).items()
        )
        value, unit = _quantity(_field(stored, "result", Mapping))
        return cls(**plain, inputs=inputs, value=value, unit=unit)


_PLAIN_FIELDS: dict[str, type] = {
    **{"number": int, "label": str, "rule": str, "version": int, "title": str, "citation": str, "confirmed": bool},
    **dict.fromkeys(("from_memory", "symbol", "formula", "substituted", "extrapolated"), str),
}


def _field(stored: Any, key: str, kind: Any) -> Any:
    value = stored.get(key) if isinstance(stored, Mapping) else None
    if not isinstance(value, kind) or (isinstance(value, bool) and kind is not bool):
        raise ValueError(f'a step of the trace has no valid "{key}"')
    return value


def _quantity(stored: Any) -> tuple[float, str]:
    value, unit = _field(stored, "value", int | float), _field(stored, "unit", str)
    if abs(value) > 1e100 or not math.isfinite(value) or len(unit) > 40:
        raise ValueError('a step of the trace has no valid "value" and "unit"')
    measure(unit)
    return float(value), unit


def _source(stored: Any) -> Source:
    if (kind := _field(stored, "kind", str)) not in get_args(SourceKind):
        raise ValueError(f"a step of the trace has an input from an unknown source, {kind[:40]!r}")
    return Source(kind, _field(stored, "ref", str), _field(stored, "note", str))
