"""Numbers with their units, as results state them, and the JSON form of a result."""

import dataclasses
import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

_ENGINE_UNITS_IN = {"kN": 1e3, "kNm": 1e6, "%": 0.01}
"""The engine works in N and mm. Every other unit of a result is the engine's own."""


@dataclass(frozen=True)
class Measure:
    """Forces are in kN, moments in kNm, stresses in MPa and lengths in mm."""

    value: float
    unit: str

    @classmethod
    def of(cls, magnitude: float, unit: str) -> "Measure":
        """From a magnitude in N and mm."""
        return cls(float(magnitude) / _ENGINE_UNITS_IN.get(unit, 1.0), unit)

    @property
    def magnitude(self) -> float:
        """In N and mm."""
        return self.value * _ENGINE_UNITS_IN.get(self.unit, 1.0)

    def __str__(self) -> str:
        digits = 0 if abs(self.value) >= 1000 else 1 if abs(self.value) >= 10 else 2
        return f"{self.value:.{digits}f} {self.unit}".rstrip()


def jsonable(value: object) -> Any:
    """Plain lists, dictionaries and numbers. A number that is not finite becomes null, as JSON has no other."""
    if value is None or isinstance(value, str | bool | int):
        return value
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else None
    if isinstance(value, tuple | list):
        return [jsonable(item) for item in value]
    if isinstance(value, Mapping):
        return {str(key): jsonable(item) for key, item in value.items()}
    if hasattr(value, "to_json"):
        return jsonable(value.to_json())
    if hasattr(value, "tolist"):
        return jsonable(value.tolist())
    return fields_as_json(value)


def fields_as_json(value: Any) -> dict[str, Any]:
    return {field.name: jsonable(getattr(value, field.name)) for field in dataclasses.fields(value)}
