"""What a stored value is: its type, its unit, and the ranges in which it is possible and usual."""

from dataclasses import dataclass, field, fields, replace
from functools import cache
from typing import Any, Literal

Value = float | int | bool | str | tuple[float, ...] | None


@dataclass(frozen=True)
class Quantity:
    """A value outside `possible` is refused, one outside `usual` is flagged. `zero` admits 0 to both."""

    form: Literal["number", "numbers", "count", "text", "yes-no"]
    unit: str = ""
    possible: tuple[float, float] | None = None
    usual: tuple[float, float] | None = None
    zero: bool = False
    choices: tuple[str, ...] = ()
    meaning: str = ""
    descriptive: bool = False  # No analysis depends on it, so a bad value flags its row and does not refuse it.

    @property
    def or_zero(self) -> "Quantity":
        return replace(self, zero=True)

    @property
    def listed(self) -> "Quantity":
        return replace(self, form="numbers")


TEXT = Quantity("text")
YES_NO = Quantity("yes-no")
COUNT = Quantity("count", "", (0, 1000))
NUMBER = Quantity("number")
SIZE = Quantity("number", "mm", (5, 50_000), (40, 10_000))
SPAN = Quantity("number", "mm", (20, 200_000), (70, 20_000))
DETAIL = Quantity("number", "mm", (0.5, 50_000))
PLATE = Quantity("number", "mm", (1, 10_000), (26, 1500))
DIAMETER = Quantity("number", "mm", (1.5, 150), (2.5, 60))
AREA = Quantity("number", "mm2", (0.1, 1e9))
CONCRETE = Quantity("number", "MPa", (2, 300), (8, 150))
STEEL = Quantity("number", "MPa", (100, 3000), (180, 1900))
MAIN_RATIO = Quantity("number", "", (1e-5, 0.25), (0.0005, 0.12))
WEB_RATIO = Quantity("number", "", (1e-6, 0.2), (0.0001, 0.07), zero=True)
STRAIN = Quantity("number", "", (1e-4, 1))
FORCE = Quantity("number", "kN", (0.01, 1e6), (1, 50_000))
SIGNED_FORCE = Quantity("number", "kN", (-1e6, 1e6), (-10_000, 50_000))
MOMENT = Quantity("number", "kNm", (-1e7, 1e7))
BENDING_RESISTANCE = Quantity("number", "kNm", (0.01, 1e6), (0.5, 20_000))
SHARE = Quantity("number", "", (0, 1))
SHEAR_STRESS = Quantity("number", "MPa", (0.05, 150), (0.3, 30))
BAR_STRESS = Quantity("number", "MPa", (5, 3000), (50, 1900))


def holds(quantity: Quantity, meaning: str, *, descriptive: bool = False) -> Any:
    """Declare a parameter. Every parameter may be absent."""
    return field(default=None, metadata={"quantity": replace(quantity, meaning=meaning, descriptive=descriptive)})


def quantities_of(parameters: type) -> dict[str, Quantity]:
    return _declared(parameters)


@cache
def _declared(parameters: type) -> dict[str, Quantity]:
    return {entry.name: entry.metadata["quantity"] for entry in fields(parameters)}
