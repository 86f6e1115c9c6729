"""One comparison of an action with a resistance, and the order of verdicts."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from rcverify.engine.results.measure import Measure
from rcverify.engine.results.notices import Noticed, Notices, sentences

Verdict = Literal["pass", "fail", "inconclusive"]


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
    failure_mode: str | None = None
    """How the member fails when this check is used up, where one of the words for that fits."""

    @property
    def family(self) -> str:
        """The first part of its name, such as "shear" or "anchorage"."""
        return self.name.partition(".")[0]


def severity(verdict: str, utilisation: float | None) -> tuple[int, float]:
    """Orders results as the verdict does. A failure without any resistance is the worst."""
    return ("pass", "inconclusive", "fail").index(verdict), float("inf") if utilisation is None else utilisation


def most_severe(checks: Iterable[Check]) -> Check:
    return max(checks, key=lambda check: severity(check.verdict, check.utilisation))


@dataclass(frozen=True)
class Findings(Noticed):
    """What one part of a verification found."""

    checks: tuple[Check, ...] = ()
    notices: Notices = ()
    obstacles: tuple[str, ...] = ()
    """Why the route does not apply, in sentences."""
    by_case: tuple[tuple[str, float | None], ...] = ()
    """The `id` of a case and its utilisation, from the checks that give a resistance for each case."""

    @property
    def not_checked(self) -> tuple[str, ...]:
        return sentences(self.notices, "not checked")

    def __add__(self, other: Findings) -> Findings:
        checks, notices = self.checks + other.checks, self.notices + other.notices
        return Findings(checks, notices, self.obstacles + other.obstacles, self.by_case + other.by_case)
