"""A calibration: the statistics of theta = test / model for one solver, strategy, family and failure mode."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import Annotated, Any, ClassVar

from pydantic import ConfigDict, Field, TypeAdapter, ValidationError

from rcverify.engine.calibration.surface import Surface
from rcverify.engine.errors import Fault, InputError
from rcverify.standards.basics.prediction import predicted_scatter

LEAST_GAMMA_RD = 1.06
FEWEST_TESTS_OF_A_MODE = 10
QUANTILES = (0.0, 0.05, 0.25, 0.5, 0.75, 0.95, 1.0)

_STRICT = ConfigDict(extra="forbid", allow_inf_nan=False, str_max_length=5000)
Count = Annotated[int, Field(ge=0, le=10**9, strict=True)]
Spread = Annotated[tuple[float, ...], Field(min_length=len(QUANTILES), max_length=len(QUANTILES))]


@dataclass(frozen=True)
class HeldOut:
    """Each test against the fractiles of a calibration that has not seen its series."""

    __pydantic_config__: ClassVar = _STRICT
    n: Count
    below_characteristic: Count
    below_design: Count


@dataclass(frozen=True)
class Guessed:
    """Of a calibration's tests, those whose source names no series, and the groups that stand in for their series."""

    __pydantic_config__: ClassVar = _STRICT
    n: Count
    series: Count


@dataclass(frozen=True)
class Histogram:
    __pydantic_config__: ClassVar = _STRICT
    start: float
    width: Annotated[float, Field(gt=0)]
    counts: tuple[Count, ...]


@dataclass(frozen=True)
class Calibration:
    """ln theta is normal, with estimated mean and deviation, so that the next member's follows Student's t."""

    __pydantic_config__: ClassVar = _STRICT
    name: str
    family: str
    solver: str
    """Name and version, or the name of the formula or other program."""
    strategy: str
    n: Count
    """Specimens, those of a prior included."""
    mean_ln: Annotated[float, Field(ge=-5, le=5, strict=True)]
    std_ln: Annotated[float, Field(ge=0, le=5, strict=True)]
    """With n - 1 in the denominator."""
    weight: Annotated[float, Field(gt=0, strict=True)]
    """The number of tests that the mean is worth."""
    dof: Annotated[float, Field(ge=1, strict=True)]
    mode: str | None = None
    """The solver's failure mode. None for all of the family."""
    series: Count = 0
    unfinished: Count = 0
    """Tests of the family whose analysis reached no failure, and which are not among the n."""
    held_out: HeldOut | None = None
    parameters: Mapping[str, Spread] = field(default_factory=dict)
    """The QUANTILES of each parameter over the tests: the first and the last are the tested range."""
    features: tuple[str, ...] = ()
    """Those of `ranges.FEATURES` that enough tests have."""
    histogram: Histogram | None = None
    datasets: Mapping[str, str] = field(default_factory=dict)
    """The hash of each dataset, by its name."""
    notes: tuple[str, ...] = ()
    guessed: Guessed | None = None
    """None if every test names its series, or if the calibration is too old to tell."""
    surface: Surface | None = None
    """Of the one entry that pools all the families of a solver. `check` then takes the factor from this alone."""

    @property
    def _variance(self) -> float:
        return self.std_ln**2 * self.dof / (self.dof + 1)

    @property
    def mean(self) -> float:
        """Of the maximum-likelihood fit, as the literature states it. No factor is computed from it."""
        return math.exp(self.mean_ln + self._variance / 2)

    @property
    def cov(self) -> float:
        return math.sqrt(math.expm1(self._variance))

    @property
    def subject(self) -> str:
        return f"{self.family}, {self.mode or 'all modes'}"

    def unbounded_factor(self, alpha: float, beta: float) -> float:
        """One over the fractile of the next member's theta at Phi(-alpha beta). It may be below 1, or infinite."""
        scatter = predicted_scatter.plain(alpha, beta, self.std_ln, self.weight, self.dof)
        exponent = alpha * beta * scatter - self.mean_ln
        return math.exp(exponent) if exponent < 700 else math.inf

    def gamma_Rd(self, alpha: float = 0.32, beta: float = 3.8) -> float:
        """As `check` uses it."""
        return max(self.unbounded_factor(alpha, beta), LEAST_GAMMA_RD)

    def to_json(self) -> dict[str, Any]:
        found: dict[str, Any] = _adapter().dump_python(self, mode="json", exclude_none=True)
        return found

    @staticmethod
    def from_json(content: Any) -> Calibration:
        """Raises InputError if the content is not a calibration."""
        try:
            return _adapter().validate_python(content)
        except ValidationError as error:
            faults = [Fault(".".join(map(str, each["loc"]))[:80], each["msg"]) for each in error.errors()[:10]]
            raise InputError(faults) from None


@cache
def _adapter() -> TypeAdapter[Calibration]:
    return TypeAdapter(Calibration)
