"""The kinds of value in a member file, and the base of all its tables."""

import math
import re
from dataclasses import dataclass
from typing import Annotated, Any, NoReturn

from pydantic import (
    AfterValidator,
    BaseModel,
    ConfigDict,
    Discriminator,
    GetCoreSchemaHandler,
    GetJsonSchemaHandler,
    ValidationError,
    ValidationInfo,
    ValidatorFunctionWrapHandler,
    field_validator,
)
from pydantic_core import CoreSchema, PydanticCustomError, core_schema

from rcverify.engine.member.typed_sizes import as_a_length, in_millimetres
from rcverify.standards.units import UnitError, parse_value

LONGEST_VALUE = 100
"""Characters in a number with its unit."""
_PLAIN_QUANTITY = re.compile(r"(-?[0-9]+(?:\.[0-9]+)?(?:e[-+]?[0-9]+)?) (\S+)")
_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def refuse(problem: str, mend: str = "") -> NoReturn:
    raise PydanticCustomError("refused", "{problem}", {"problem": problem, "mend": mend})


def shown(value: object) -> str:
    """A user's value as it may appear in a message."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, dict | list | tuple):
        return "a table" if isinstance(value, dict) else "a list"
    if isinstance(value, int) and abs(value) > 10**40:
        return "a huge number"
    text = str(value)
    text = text if len(text) <= 60 else text[:57] + "..."
    return f'"{text}"' if isinstance(value, str) else text


class Undecidable(Exception):
    """A check needs a value that is itself at fault."""


class _Faulty:
    """Stands in for a value that was refused, so that every check that does not need it can still run."""

    def _undecidable(self, *_: object) -> NoReturn:
        raise Undecidable

    __bool__ = __iter__ = __len__ = __getitem__ = __float__ = __abs__ = __neg__ = __format__ = _undecidable
    __eq__ = __ne__ = __lt__ = __le__ = __gt__ = __ge__ = __hash__ = __pow__ = __contains__ = _undecidable
    __add__ = __radd__ = __sub__ = __rsub__ = __mul__ = __rmul__ = __truediv__ = __rtruediv__ = _undecidable

    def __getattr__(self, name: str) -> NoReturn:
        raise AttributeError(name) if name.startswith("__") else Undecidable


FAULTY: Any = _Faulty()
SALVAGE = "salvage"
"""The validation context in which a refused value becomes FAULTY."""


class Table(BaseModel):
    """A table of the member file."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    @field_validator("*", mode="wrap")
    @classmethod
    def _salvage(cls, value: Any, handler: ValidatorFunctionWrapHandler, info: ValidationInfo) -> Any:
        if info.context != SALVAGE:
            return handler(value)
        try:
            return FAULTY if value is FAULTY else handler(value)
        except (ValidationError, Undecidable):
            return FAULTY


@dataclass(frozen=True)
class InUnit:
    """Reads a string with any fitting unit into a float in `unit`, and writes it back without loss."""

    unit: str
    example: str
    low: float
    high: float
    is_bar_size: bool = False
    is_per_radian: bool = False

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        write = core_schema.plain_serializer_function_ser_schema(lambda value: f"{float(value)!r} {self.unit}")
        return core_schema.no_info_plain_validator_function(self.read, serialization=write)

    def __get_pydantic_json_schema__(self, schema: CoreSchema, handler: GetJsonSchemaHandler) -> dict[str, Any]:
        pattern = r"[0-9¼½¾⅛⅜⅝⅞].*[^0-9.,\s]" + r"|^(#|No\.|[ØøΦφϕ⌀∅]) ?[0-9]" * self.is_bar_size
        return {"type": "string", "pattern": pattern, "examples": [self.example]}

    def read(self, text: object) -> float:
        like = f'Write it as text with its unit, like "{self.example}".'
        if isinstance(text, int | float) and not isinstance(text, bool):
            refuse(f"{shown(text)} has no unit", like)
        if not isinstance(text, str) or len(text) > LONGEST_VALUE:
            refuse(f"{shown(text)} is not a number with a unit", like)
        value = self._converted(text, like)
        if not math.isfinite(value):
            refuse(f"{shown(text)} is not a finite number", like)
        if value < 0 <= self.low:
            refuse(f"{shown(text)} is negative", "Give its size, without a sign.")
        if not self.low <= value <= self.high:
            span = f"{self.low:g} to {self.high:g} {self.unit}"
            refuse(f"{shown(text)} is outside the plausible range of {span}", "Check the number and its unit.")
        return value + 0.0  # Turns -0.0 into 0.0, so that equal members have equal digests.

    def _converted(self, text: str, like: str) -> float:
        plain = _PLAIN_QUANTITY.fullmatch(text)
        if plain and plain[2] == self.unit:  # What `to_mapping` writes: the quick way.
            return float(plain[1])
        try:
            text = as_a_length(text) if self.is_bar_size else text
            text = re.sub(r" ?/ ?rad *$", "", text) if self.is_per_radian else text
            length = in_millimetres(text) if self.unit == "mm" else None
            return parse_value(text, self.unit) if length is None else length
        except UnitError as error:
            refuse(error.problem, error.mend or like)


@dataclass(frozen=True)
class Bare:
    """A number without a unit, between two limits."""

    low: float
    high: float
    whole: bool = False
    hint: str = ""

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        return core_schema.no_info_plain_validator_function(self.read)

    def __get_pydantic_json_schema__(self, schema: CoreSchema, handler: GetJsonSchemaHandler) -> dict[str, Any]:
        return {"type": "integer" if self.whole else "number", "minimum": self.low, "maximum": self.high}

    def read(self, value: object) -> float:
        if isinstance(value, bool) or not isinstance(value, int | float):
            refuse(f"{shown(value)} is not a number", "Write a bare number, with no quotes and no unit.")
        if not self.low <= value <= self.high:
            refuse(
                f"{shown(value)} is outside {self.low:g} to {self.high:g}", self.hint or "Give a number in that range."
            )
        if self.whole and value != int(value):
            refuse(f"{shown(value)} is not a whole number", "Round it.")
        return int(value) if self.whole else float(value)


@dataclass(frozen=True)
class _AsTyped:
    """A number, or a string with a unit of any dimension: kept as it was typed."""

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        return core_schema.no_info_plain_validator_function(self.read)

    def __get_pydantic_json_schema__(self, schema: CoreSchema, handler: GetJsonSchemaHandler) -> dict[str, Any]:
        return {"type": ["string", "number"]}

    def read(self, value: object) -> str | float:
        if isinstance(value, str) and len(value) <= LONGEST_VALUE:
            return _printable(value)
        if isinstance(value, bool) or not isinstance(value, int | float) or not abs(value) < 1e300:
            refuse(f"{shown(value)} is not a finite number", 'Write a number, or text with a unit like "200 kN".')
        return float(value)


def _printable(text: str) -> str:
    if _CONTROL.search(text):
        refuse("holds a control character", "Remove it.")
    return text


def by_shape() -> Discriminator:
    """Chooses among tables tagged "<name>" by their `shape`, which is a rectangle unless stated."""

    def tag(value: Any) -> str | None:
        shape = value.get("shape", "rectangle") if isinstance(value, dict) else getattr(value, "shape", "rectangle")
        return f"<{shape}>" if isinstance(shape, str) else "<>"

    return Discriminator(tag)


Point = tuple[float, float]
Polyline = tuple[Point, ...]

Size = Annotated[float, InUnit("mm", "300 mm", 5, 5e5)]
Gap = Annotated[float, InUnit("mm", "30 mm", 0, 5e5)]
Position = Annotated[float, InUnit("mm", "250 mm", -1e7, 1e7)]
Diameter = Annotated[float, InUnit("mm", "20 mm", 1, 80, is_bar_size=True)]
Area = Annotated[float, InUnit("mm^2", "1500 mm^2", 0.5, 1e6)]
Force = Annotated[float, InUnit("N", "400 kN", 0, 1e10)]
SignedForce = Annotated[float, InUnit("N", "-400 kN", -1e10, 1e10)]
LineLoad = Annotated[float, InUnit("N/mm", "25 kN/m", 0, 1e5)]
Moment = Annotated[float, InUnit("N*mm", "150 kNm", 0, 1e14)]
SignedMoment = Annotated[float, InUnit("N*mm", "-150 kNm", -1e14, 1e14)]
Stress = Annotated[float, InUnit("MPa", "350 MPa", 0, 2500)]
SignedStress = Annotated[float, InUnit("MPa", "-2 MPa", -500, 500)]
Place = tuple[Position, Position]
Count = Annotated[int, Bare(1, 1000, whole=True)]
Scatter = Annotated[float, Bare(0, 2, hint="Give a fraction: 0.15 for 15 %.")]
AsTyped = Annotated[str | float, _AsTyped()]
Text = Annotated[str, AfterValidator(_printable)]
