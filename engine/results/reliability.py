"""What `reliability` answers. The JSON form has the same names."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from rcverify.engine.results.measure import Measure, fields_as_json
from rcverify.engine.results.notices import Notices

RESULT_FORMAT = 1

Shown = Measure | float
"""A value with its unit, or a pure number."""


@dataclass(frozen=True)
class Described:
    """One variable of the stochastic model."""

    distribution: str
    mean: Shown
    std: Shown
    source: str


@dataclass(frozen=True)
class Reliability:
    """Unless `converged`, there is no `beta`, and `reason` says why."""

    name: str
    file: str | None
    kind: str
    method: str
    seed: int
    converged: bool
    beta: float | None = None
    pf: float | None = None
    beta_interval: tuple[float, float] | None = None
    """At 95 % confidence, for the methods that sample."""
    alpha: Mapping[str, float] | None = None
    """Positive for a resistance, negative for a load. The squares add up to 1."""
    design_point: Mapping[str, Shown] | None = None
    components: Mapping[str, float | None] = field(default_factory=dict)
    """The first-order beta of each limit state or failure mode; None for one that cannot fail."""
    bounds: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    """On `pf` of a system, by "cornell" and "ditlevsen"."""
    variables: Mapping[str, Described] = field(default_factory=dict)
    correlations: tuple[tuple[str, str, float], ...] = ()
    details: Mapping[str, Any] = field(default_factory=dict)
    reason: str = ""
    assumptions: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    notices: Notices = ()
    """The warnings and assumptions, each with its code and values."""

    def to_json(self) -> dict[str, Any]:
        return {"result": "reliability", "result_format": RESULT_FORMAT, **fields_as_json(self)}
