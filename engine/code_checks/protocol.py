"""What the code's own checks are given, and what they hand back."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from rcverify.engine.results.analysis import BarStress
from rcverify.engine.results.checks import Check
from rcverify.engine.results.load_factors import LoadFactors
from rcverify.engine.results.measure import Measure

if TYPE_CHECKING:
    from rcverify.engine.member import AnalysedMember
    from rcverify.engine.results.analysis import Analysis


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
class Findings:
    checks: tuple[Check, ...] = ()
    not_checked: tuple[str, ...] = ()
    assumptions: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()

    def __add__(self, other: Findings) -> Findings:
        return Findings(
            self.checks + other.checks,
            self.not_checked + other.not_checked,
            self.assumptions + other.assumptions,
            self.warnings + other.warnings,
        )
