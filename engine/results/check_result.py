"""What `check` answers. The JSON form has the same names."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from rcverify.engine.display import Displayed
from rcverify.engine.results.cases import Case
from rcverify.engine.results.checks import Check, Verdict
from rcverify.engine.results.fingerprints import fingerprints
from rcverify.engine.results.formats import FormatResult
from rcverify.engine.results.measure import Measure, fields_as_json
from rcverify.engine.results.notices import Notices
from rcverify.engine.results.routes import RouteResult
from rcverify.engine.results.runs import Picture, Run
from rcverify.engine.results.stress_field import StressField
from rcverify.standards.steps import Step

RESULT_FORMAT = 1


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
    """The lowest load at which a check that counts, and grows with the load, is just met."""
    governing_check: str | None
    governing_case: str | None
    governing_combination: str | None
    failure_mode: str | None
    """Of the governing check."""
    beta: float | None
    reasons: tuple[str, ...]
    """Why the verdict is inconclusive, or a failure has no utilisation."""
    warnings: tuple[str, ...]
    assumptions: tuple[str, ...]
    not_checked: tuple[str, ...]
    checks: tuple[Check, ...]
    """Of all the routes. Those count that belong to the route which gives the verdict."""
    formats: Mapping[str, FormatResult]
    """Each format on the case that is worst for it. The first is that of the non-linear route."""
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
    notices: Notices = ()
    """The warnings, the assumptions and what is not checked, each with its code and values."""
    route: str | None = None
    """The one that gives the verdict. A lap or an anchorage has none."""
    routes: Mapping[str, RouteResult] = field(default_factory=dict)
    stress_field: StressField | None = None
    """Where that route applies and has found one."""
    field_picture: Picture | None = None
    """Of the stress field."""

    def __repr__(self) -> str:
        utilisation = "" if self.utilisation is None else f", utilisation {self.utilisation:.3f}"
        loads = f"design action {self.design_action}, design resistance {self.design_resistance}"
        return f"<CheckResult {self.name!r}: {self.verdict}{utilisation}, {loads}, {len(self.warnings)} warnings>"

    def to_json(self) -> dict[str, Any]:
        content = {"result": "check", "result_format": RESULT_FORMAT, **fields_as_json(self)}
        return content | {"fingerprints": fingerprints(content)}
