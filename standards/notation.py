"""What a rule's formula is written in: kinds of value, units, functions and range guards.

Inside a formula every value is a number or an array in N and mm, and a unit is its size in those. The dimensions
are proved from the formula's source before its first use, so nothing is spent on units while it runs.
"""

import math
from contextvars import ContextVar
from dataclasses import dataclass
from statistics import NormalDist
from typing import Annotated, Any

import numpy as np

from rcverify.standards.unit_names import measure


@dataclass(frozen=True)
class Kind:
    unit: str | None
    """The unit in which it is shown. None for any dimension, shared by all such values of one rule."""
    signed: bool = False
    many: bool = False
    """A list of values, which the formula reduces with `total`, `mean`, `std`, `least` or `greatest`."""


Ratio = Annotated[Any, Kind("")]
Number = Annotated[Any, Kind("", signed=True)]
Length = Annotated[Any, Kind("mm")]
SignedLength = Annotated[Any, Kind("mm", signed=True)]
Area = Annotated[Any, Kind("mm2")]
Stress = Annotated[Any, Kind("MPa")]
SignedStress = Annotated[Any, Kind("MPa", signed=True)]
Force = Annotated[Any, Kind("kN", signed=True)]
Moment = Annotated[Any, Kind("kNm", signed=True)]
FractureEnergy = Annotated[Any, Kind("N/mm")]
Angle = Annotated[Any, Kind("deg")]
Effect = Annotated[Any, Kind(None, signed=True)]
Effects = Annotated[Any, Kind(None, signed=True, many=True)]
Ratios = Annotated[Any, Kind("", many=True)]
Numbers = Annotated[Any, Kind("", signed=True, many=True)]
Lengths = Annotated[Any, Kind("mm", many=True)]
Areas = Annotated[Any, Kind("mm2", many=True)]
Stresses = Annotated[Any, Kind("MPa", many=True)]


class Unit(float):
    """A unit's size in N and mm, which knows its name."""

    name: str

    def __new__(cls, name: str) -> "Unit":
        unit = super().__new__(cls, measure(name).size)
        unit.name = name
        return unit


mm, m, N, kN, MPa, GPa, permille = (Unit(name) for name in ("mm", "m", "N", "kN", "MPa", "GPa", "‰"))
pi = math.pi

sqrt: Any = np.sqrt
exp: Any = np.exp
ln: Any = np.log
tan: Any = np.tan
sin: Any = np.sin
minimum: Any = np.minimum
maximum: Any = np.maximum
where: Any = np.where
interpolate: Any = np.interp


def clip(value: Any, low: Any, high: Any) -> Any:
    return np.minimum(np.maximum(value, low), high)


def total(values: Any) -> Any:
    return np.sum(values, axis=0)


def mean(values: Any) -> Any:
    return np.mean(values, axis=0)


def std(values: Any) -> Any:
    """The sample's standard deviation, with n - 1."""
    return np.sqrt(total((values - mean(values)) ** 2) / np.float64(len(values) - 1))


def least(values: Any) -> Any:
    return np.min(values, axis=0)


def greatest(values: Any) -> Any:
    return np.max(values, axis=0)


def Phi(x: Ratio) -> Ratio:
    """The standard normal distribution function. Single numbers avoid loading scipy."""
    if np.ndim(x) == 0:
        return np.float64(0.5 * math.erfc(-float(x) / math.sqrt(2)))
    from scipy.special import ndtr

    return ndtr(x)


def Phi_inverse(p: Ratio) -> Ratio:
    if np.ndim(p) == 0:
        return np.float64(NormalDist().inv_cdf(float(p)) if 0 < p < 1 else math.nan)
    from scipy.special import ndtri

    return ndtri(p)


def student_t(p: Ratio, degrees: Ratio) -> Ratio:
    """The fractile of Student's t distribution."""
    from scipy.special import stdtrit

    return stdtrit(degrees, p)


class Outside(Exception):
    """Raised by a guard. The rule turns it into an error that names the value and the clause."""

    def __init__(self, value: float, low: float | None, high: float | None) -> None:
        super().__init__(value, low, high)
        self.value, self.low, self.high = value, low, high


guards_are_off: ContextVar[bool] = ContextVar("guards_are_off", default=False)
_ROUNDING = 1e-9  # A range includes its ends, also after a conversion of units.


def require_within(value: Any, low: Any = None, high: Any = None) -> None:
    """The clause holds only from `low` to `high`, ends included. None leaves that side open."""
    if guards_are_off.get():
        return
    too_low = low is not None and value < low - _ROUNDING * abs(low)
    too_high = high is not None and value > high + _ROUNDING * abs(high)
    for outside in (too_low, too_high):
        if outside.any() if isinstance(outside, np.ndarray) else outside:
            first = int(np.argmax(outside))
            found, lowest, highest = (
                None if x is None else float(np.broadcast_to(x, np.shape(outside)).flat[first])
                for x in (value, low, high)
            )
            raise Outside(found or 0.0, lowest, highest)


def require_positive(value: Any) -> None:
    """The formula has no meaning at zero or below, even as an extrapolation."""
    if not np.min(value) > 0:
        raise Outside(float(np.min(value)), None, None)
