"""What a route is asked to do, and what it answers."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from rcverify.engine.code_checks.protocol import Analyses, DesignLoads, Review
from rcverify.engine.results.checks import Findings

if TYPE_CHECKING:
    from rcverify.engine.calibration.value import Calibration
    from rcverify.engine.formats.study import Order
    from rcverify.engine.member.kinds import VerifiedMember
    from rcverify.engine.results.cases import Case
    from rcverify.engine.results.formats import FormatResult
    from rcverify.engine.results.runs import Run
    from rcverify.engine.routes.kind import Kind
    from rcverify.standards.trace import Trace


@dataclass(frozen=True)
class Commission:
    """The member, the formats, and the parameters with which to verify it."""

    member: VerifiedMember
    kind: Kind = field(repr=False)
    file: str | None
    formats: tuple[str, ...]
    trace: Trace = field(repr=False)
    calibrations: tuple[Calibration, ...] = ()
    shipped_calibrations: bool = True

    def reviewed(self, loads: Sequence[DesignLoads] = (), analyses: Analyses | None = None) -> Findings:
        """By the checks that its kind lists. Every route adds these to its own."""
        found = Findings()
        for checker in self.kind.checks:
            found += checker(Review(self.trace, self.member, loads, analyses, found))
        return found


@dataclass(frozen=True)
class Verified:
    beta: float
    cases: tuple[Case, ...]
    formats: Mapping[str, FormatResult]
    """Each on the case that is worst for it. The first gives the verdict."""
    findings: Findings
    runs: tuple[Run, ...] = ()
    calibrations: tuple[Mapping[str, Any], ...] = ()
    """Every one that was consulted, in its JSON form."""
    representative: Order | None = None
    """The analysis that a picture should show."""
