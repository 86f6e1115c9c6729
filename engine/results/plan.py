"""What `plan` answers. The JSON form has the same names."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from rcverify.engine.results.cases import Combination
from rcverify.engine.results.check_result import RESULT_FORMAT
from rcverify.engine.results.measure import Measure, fields_as_json
from rcverify.engine.results.notices import Notices

if TYPE_CHECKING:
    from rcverify.standards import Step


@dataclass(frozen=True)
class PlannedRun:
    name: str
    """Its key in `[results]`."""
    loading: str
    given: bool
    """Whether the member file already holds its resistance."""
    concrete: Mapping[str, Measure]
    steels: Mapping[str, Mapping[str, Measure]]
    varied: Mapping[str, Any]


@dataclass(frozen=True)
class PlannedCase:
    id: str
    title: str
    loading: str
    """Proportional cases have the same loading, and so the same runs."""
    design_action: Measure
    combination: Combination


@dataclass(frozen=True)
class Plan:
    name: str
    file: str | None
    code: str
    formats: tuple[str, ...]
    runs: tuple[PlannedRun, ...]
    cases: tuple[PlannedCase, ...]
    warnings: tuple[str, ...]
    assumptions: tuple[str, ...]
    trace: tuple[Step, ...]
    notices: Notices = ()
    """The warnings and assumptions, each with its code and values."""

    def to_json(self) -> dict[str, Any]:
        return {"result": "plan", "result_format": RESULT_FORMAT, **fields_as_json(self)}
