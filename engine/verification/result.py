"""What `check` answers. The JSON form has the same names, and is all that reports and audits read."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal

from rcverify.engine.display import Displayed
from rcverify.engine.materials.values import MaterialSet
from rcverify.engine.solution.analysis import Analysis, Failure, LineField, PlaneField
from rcverify.engine.solution.job import Loading
from rcverify.engine.verification.fingerprints import fingerprints
from rcverify.engine.verification.measure import Measure, fields_as_json

if TYPE_CHECKING:
    from rcverify.standards import Step

RESULT_FORMAT = 1

Verdict = Literal["pass", "fail", "inconclusive"]
RunStatus = Literal["converged", "fails under held loads", "stopped", "missing"]


def worst(verdicts: Iterable[Verdict]) -> Verdict:
    """One shown failure settles the matter, whatever else is unknown. Nothing checked is not a pass."""
    found = set(verdicts)
    return "fail" if "fail" in found else "pass" if found == {"pass"} else "inconclusive"


@dataclass(frozen=True)
class Check:
    """One comparison of an action with a resistance."""

    name: str
    """A stable key, such as "non-linear", "shear" or "anchorage.bars.0.left"."""
    title: str
    verdict: Verdict
    utilisation: float | None
    """None where it has no meaning: no resistance is left, or none was found."""
    action: Measure | None
    resistance: Measure | None
    clause: str
    counts: bool = True
    """False for a check that stands beside the verdict for comparison."""
    scales_with_load: bool = False
    """The action grows with the loads, so that the check limits the member's design resistance."""
    case: str | None = None
    """The `id` of the load case that governs this check."""
    place: str = ""
    note: str = ""
    details: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class FactoredLoad:
    source: str
    """"loads.0", or "self_weight"."""
    part: str
    """Such as "span 2", where a distributed load is split. Otherwise empty."""
    action: str
    factor: float
    value: Measure
    """After factoring."""


@dataclass(frozen=True)
class Combination:
    name: str
    """Such as "1.35 G + 1.50 Q"."""
    clause: str
    leading: str | None
    loads: tuple[FactoredLoad, ...]


@dataclass(frozen=True)
class Run:
    """One analysis. `materials`, `loading`, `failure` and `analysis` hold plain numbers in N and mm."""

    id: str
    """"L1/mean": the loading, which proportional cases share, and the name."""
    name: str
    status: RunStatus
    resistance: Measure | None
    failure: Failure | None
    materials: MaterialSet | None
    loading: Loading | None = None
    applied: Measure | None = None
    """The sum of the scaled loads at a load factor of 1."""
    varied: Mapping[str, Any] = field(default_factory=dict)
    """What sets a sampled or perturbed run apart."""
    analysis: Analysis | None = None
    """None for a result from another program."""
    digest: str = ""
    """SHA-256 of the analysis, so that an audit can tell which one was edited."""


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
class FormatResult:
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
    assumptions: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True)
class Case:
    """A combination on one model of the member, with its constant loads either held or scaled."""

    id: str
    title: str
    combination: Combination
    variant: str
    """Such as "constant loads held", or the plane of a column. Empty where there is only one."""
    design_action: Measure
    """The sum of the scaled design loads."""
    formats: Mapping[str, FormatResult]


@dataclass(frozen=True)
class Picture:
    """The member at the peak of one run."""

    run: str
    field: PlaneField | LineField


@dataclass(frozen=True)
class CheckResult(Displayed):
    name: str
    file: str | None
    kind: str
    code: str
    verdict: Verdict
    utilisation: float | None
    """Of the governing check."""
    design_action: Measure | None
    design_resistance: Measure | None
    """By the first format, lowered by any check that counts and scales with the load."""
    governing_check: str | None
    governing_case: str | None
    governing_combination: str | None
    failure_mode: str | None
    beta: float | None
    reasons: tuple[str, ...]
    """Why the verdict is inconclusive, or a failure has no utilisation."""
    warnings: tuple[str, ...]
    assumptions: tuple[str, ...]
    not_checked: tuple[str, ...]
    checks: tuple[Check, ...]
    formats: Mapping[str, FormatResult]
    """Each format on the case that is worst for it. The first gives the verdict."""
    cases: tuple[Case, ...]
    runs: tuple[Run, ...]
    picture: Picture | None
    trace: tuple[Step, ...]
    input: Mapping[str, Any]
    """The member, as a mapping that reads back to the same numbers."""
    input_hash: str
    options: Mapping[str, Any]
    overlays: tuple[Mapping[str, Any], ...]
    calibrations: tuple[Mapping[str, Any], ...]
    """Every calibration that the choice of gamma_Rd looked at."""
    versions: Mapping[str, str]

    def __repr__(self) -> str:
        utilisation = "" if self.utilisation is None else f", utilisation {self.utilisation:.3f}"
        loads = f"design action {self.design_action}, design resistance {self.design_resistance}"
        return f"<CheckResult {self.name!r}: {self.verdict}{utilisation}, {loads}, {len(self.warnings)} warnings>"

    def to_json(self) -> dict[str, Any]:
        content = {"result": "check", "result_format": RESULT_FORMAT, **fields_as_json(self)}
        return content | {"fingerprints": fingerprints(content)}
