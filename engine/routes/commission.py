"""What a route is asked to do, and what it answers."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from rcverify.engine.code_checks.protocol import Review
from rcverify.engine.results.checks import Findings
from rcverify.engine.results.routes import NON_LINEAR

if TYPE_CHECKING:
    from rcverify.engine.calibration.value import Calibration
    from rcverify.engine.formats.study import Order
    from rcverify.engine.member.kinds import VerifiedMember
    from rcverify.engine.results.cases import Case
    from rcverify.engine.results.formats import FormatResult
    from rcverify.engine.results.runs import Run
    from rcverify.engine.results.stress_field import StressField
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
    shipped: tuple[Calibration, ...] | None = None
    """In place of today's shipped calibrations: those that a saved result holds."""
    is_by_ranges: bool = False
    """For the audit of results that were saved before the model factor had a surface."""
    route: str = NON_LINEAR
    """The one that is to give the verdict, or "best"."""

    def reviewed(self) -> Findings:
        """By the checks that its kind lists, for a member that is verified without analyses."""
        found = Findings()
        for checker in self.kind.checks:
            found += checker(Review(self.trace, self.member, (), None, found))
        return found


@dataclass(frozen=True)
class Verified:
    beta: float
    cases: tuple[Case, ...]
    formats: Mapping[str, FormatResult]
    """Each on the case that is worst for it. The first gives the verdict."""
    findings: Findings
    """Of a member that has no routes, all of them. Otherwise what stands beside every route."""
    runs: tuple[Run, ...] = ()
    calibrations: tuple[Mapping[str, Any], ...] = ()
    """Every one that was consulted, in its JSON form."""
    representative: Order | None = None
    """The analysis that a picture should show."""
    routes: Mapping[str, Findings] = field(default_factory=dict)
    stress_field: tuple[StressField, Order] | None = None
