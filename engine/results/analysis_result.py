"""What `analyse` answers. The JSON form has the same names."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from rcverify.engine.display import Displayed
from rcverify.engine.results.analysis import Failure
from rcverify.engine.results.check_result import RESULT_FORMAT
from rcverify.engine.results.measure import Measure, fields_as_json
from rcverify.engine.results.notices import Notice, Notices, once, sentences
from rcverify.engine.results.runs import Picture, Run


@dataclass(frozen=True)
class Variant:
    """The same analysis with another strategy or mesh."""

    strategy: str
    element_size: Measure
    elements: int
    resistance: Measure | None
    failure_mode: str | None
    ratio: float | None
    """Its resistance over that of the main analysis."""


@dataclass(frozen=True)
class AnalysisResult(Displayed):
    name: str
    file: str | None
    kind: str
    resistance: Measure | None
    """The sum of the scaled loads at the peak. None unless a failure was shown."""
    failure_mode: str | None
    converged: bool
    load_factor: float | None
    failure: Failure | None
    largest_steel_strain: float | None
    reason: str
    """Why there is no resistance."""
    warnings: tuple[str, ...]
    assumptions: tuple[str, ...]
    variants: tuple[Variant, ...]
    run: Run
    picture: Picture | None
    input: Mapping[str, Any]
    input_hash: str
    versions: Mapping[str, str]
    notices: Notices = ()
    """The warnings and assumptions, each with its code and values."""

    def __repr__(self) -> str:
        found = f"{self.resistance}, {self.failure_mode}" if self.resistance else f"no resistance: {self.reason}"
        return f"<AnalysisResult {self.name!r}: {found}>"

    def saying(self, *notices: Notice) -> AnalysisResult:
        said = once((*self.notices, *notices))
        return replace(
            self, notices=said, warnings=sentences(said, "warning"), assumptions=sentences(said, "assumption")
        )

    def to_json(self) -> dict[str, Any]:
        return {"result": "analyse", "result_format": RESULT_FORMAT, **fields_as_json(self)}
