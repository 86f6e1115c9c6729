"""Typed views of those parts of a result that are open mappings, because each format or check has its own."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import Any, TypeVar

from pydantic import TypeAdapter

from rcverify.engine.results.measure import Measure, jsonable
from rcverify.engine.results.reliability import Described

View = TypeVar("View")


@dataclass(frozen=True)
class FitTest:
    name: str
    p_value: float


@dataclass(frozen=True)
class LognormalFit:
    mean: Measure
    cov: float
    test: FitTest | None


@dataclass(frozen=True)
class MarginFit:
    fit: str
    test: FitTest | None


@dataclass(frozen=True)
class Sampling:
    """The `details` of a sampled format or of a reliability analysis."""

    case: str | None = None
    samples: int | None = None
    runs: int | None = None
    failed_runs: tuple[str, ...] | None = None
    failure_modes: Mapping[str, float] = field(default_factory=dict)
    fit: LognormalFit | None = None
    fits: Mapping[str, MarginFit] = field(default_factory=dict)
    design_resistance_interval: tuple[Measure, Measure] | None = None
    leading: str | None = None
    sensitivities: Mapping[str, float] = field(default_factory=dict)
    variables: Mapping[str, Described] = field(default_factory=dict)
    demand_variables: Mapping[str, Described] = field(default_factory=dict)
    beta: float | None = None
    beta_form: float | None = None
    target_beta: float | None = None
    pf: float | None = None
    cov_of_pf: float | None = None


@dataclass(frozen=True)
class Lengths:
    """The `details` of a check of a lap or an anchorage."""

    required_length: Measure | None = None
    length: Measure | None = None


@dataclass(frozen=True)
class InServiceDetails:
    """The `details` of a check in service."""

    combination: str = ""
    run: str = ""
    cracks: tuple[tuple[float, float, float, float], ...] = ()
    """x, y, the angle of the tension that opens it, and the width."""
    shape: tuple[tuple[float, float, float], ...] = ()
    """x, the short-term deflection and the final one."""


@dataclass(frozen=True)
class EvidenceGround:
    """What a surface says of the member."""

    weight: float
    tests: float
    series: float
    mean_ln: float
    std_ln: float
    quantities: Mapping[str, float]


@dataclass(frozen=True)
class ModelGround:
    """The `model` of a format: where its gamma_Rd came from."""

    reason: str
    clause: str
    calibration: Mapping[str, Any] | None
    """Enough of its values to tell it from the others of the result."""
    covered: bool
    outside: tuple[str, ...]
    parameters: Mapping[str, float]
    mean: float | None
    cov: float | None
    evidence: EvidenceGround | None = None


@cache
def _adapter(view: type) -> TypeAdapter[Any]:
    return TypeAdapter(view)


def viewed(view: type[View], content: Mapping[str, Any]) -> View:
    """By way of JSON, so that a saved result gives the same as a fresh one."""
    kind: type = view
    found: View = _adapter(kind).validate_python(jsonable(content))
    return found
