"""What a check is: a function from a `Review` to `Findings`. Each kind of member lists its own in `engine/kinds/`."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from rcverify.engine.formats.crossed import CROSSED_RUNS
from rcverify.engine.results.checks import Findings

if TYPE_CHECKING:
    from rcverify.engine.calibration.factor import ModelChoice
    from rcverify.engine.formats.protocol import Situation
    from rcverify.engine.formats.study import Study
    from rcverify.engine.loading.load_cases import LoadCase
    from rcverify.engine.member import AnalysedMember
    from rcverify.engine.results.analysis import Analysis, BarStress
    from rcverify.engine.results.formats import FormatResult
    from rcverify.engine.results.load_factors import LoadFactors
    from rcverify.engine.results.measure import Measure
    from rcverify.engine.results.runs import Run
    from rcverify.standards import Trace

M = TypeVar("M", covariant=True)


@dataclass(frozen=True)
class DesignLoads:
    """One load case at its design level."""

    case: str
    member: AnalysedMember
    """As analysed: one plane of a column, or a beam with its distributed loads split by span."""
    factors: LoadFactors
    """On `member.loads` and the self-weight, held and scaled together."""
    total: Measure
    analysis: Analysis | None
    """The representative run, whose load factor of 1 is at or above this case. None if it found no resistance."""

    @property
    def bars(self) -> tuple[BarStress, ...]:
        return self.analysis.bars if self.analysis else ()


@dataclass(frozen=True)
class Analyses:
    """What the safety format of the verdict has found. A check may ask the `study` for more runs."""

    study: Study
    cases: Sequence[LoadCase]
    situation: Callable[[LoadCase], Situation]
    results: Mapping[str, FormatResult]
    """By the `id` of the case."""
    governing: FormatResult
    model: Callable[[frozenset[str]], ModelChoice]
    """The model uncertainty for these failure modes, by a calibration without a surface."""
    is_by_ranges: bool = False
    """For the audit of results that were saved before the model factor had a surface."""

    def runs_behind(self, case: LoadCase) -> list[Run]:
        """Those that its resistance and its model factor come from."""
        used = self.results[case.id].runs
        runs = (run for run in self.study.runs_of(case).values() if run.id in used)
        return [run for run in runs if run.name not in CROSSED_RUNS or run.id == used[0]]


@dataclass(frozen=True)
class Review(Generic[M]):
    """All that a check may know."""

    trace: Trace
    member: M
    """As the file gives it."""
    loads: Sequence[DesignLoads]
    analyses: Analyses | None = None
    """None where no safety format was run."""
    earlier: Findings = field(default_factory=Findings)
    """Of the checks that are listed before this one."""


Checker = Callable[[Review[Any]], Findings]
