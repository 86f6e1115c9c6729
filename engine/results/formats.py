"""What a safety format makes of its analyses."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from rcverify.engine.results.checks import Verdict
from rcverify.engine.results.measure import Measure, fields_as_json
from rcverify.engine.results.notices import Notice, Noticed, Notices


@dataclass(frozen=True)
class Factor:
    """A factor with its ground, for people."""

    symbol: str
    value: float
    clause: str
    reason: str = ""


@dataclass(frozen=True)
class Approach:
    """One way of combining model uncertainty with material scatter."""

    gamma_R: float
    gamma_Rd: float
    design_resistance: Measure


@dataclass(frozen=True)
class FormatResult(Noticed):
    """One safety format on one load case: R_d = R / (gamma_R gamma_FM gamma_Rd)."""

    format: str
    title: str
    level: int
    case: str
    verdict: Verdict
    design_action: Measure
    utilisation: float | None = None
    design_resistance: Measure | None = None
    resistance: Measure | None = None
    gamma_R: float | None = None
    gamma_FM: float | None = None
    gamma_Rd: float | None = None
    V_m: float | None = None
    V_g: float | None = None
    V_R: float | None = None
    delta_R: float | None = None
    approach: str | None = None
    approaches: Mapping[str, Approach] = field(default_factory=dict)
    factors: tuple[Factor, ...] = ()
    model: Mapping[str, Any] | None = None
    """Where gamma_Rd came from."""
    failure_mode: str | None = None
    runs: tuple[str, ...] = ()
    """The `id` of each run used; the first is the representative one."""
    achieved_beta: float | None = None
    details: Mapping[str, Any] = field(default_factory=dict)
    reason: str = ""
    """Why there is no design resistance."""
    notices: Notices = ()

    def saying(self, *notices: Notice) -> FormatResult:
        return replace(self, notices=(*self.notices, *notices))

    def to_json(self) -> dict[str, Any]:
        return fields_as_json(self) | {"assumptions": list(self.assumptions), "warnings": list(self.warnings)}
