"""What rating and sizing share: checking one changed member after another, and foreseeing the next."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

from rcverify.engine.results.check_result import CheckResult
from rcverify.engine.results.searches import Outcome
from rcverify.engine.verification.checking import check

if TYPE_CHECKING:
    from rcverify.engine.member import Member
    from rcverify.engine.runs import Progress

Points = Sequence[tuple[float, float]]
_APART, _FLAT = 0.03, 0.01
"""Trials that are nearer than this share would show only noise. A check that follows its demand by less is constant."""


def checker(progress: Progress | None, **options: Any) -> Callable[[Member], CheckResult]:
    """`check` with these options. The analyses of all its calls count towards one progress."""
    finished = 0

    def checked(member: Member) -> CheckResult:
        before = finished

        def report(done: int, total: int) -> None:
            nonlocal finished
            finished = before + done
            if progress:
                progress(finished, before + total)

        return check(member, progress=report, **options)

    return checked


def _crossing(points: Points, aim: float, share: float) -> float:
    """The demand at which one check reaches the aim, from pairs of demand and utilisation."""
    above = min((point for point in points if point[1] > aim), default=None)
    below = max((point for point in points if point[1] <= aim and (not above or point[0] < above[0])), default=None)
    if above and below:
        (near, used), (other, other_used) = below, above
    else:
        near, used = above or max(points)
        others = [point for point in points if abs(point[0] - near) > _APART * near]
        if not others:
            return near * (1 + (aim / used - 1) / share) if used else math.inf
        other, other_used = min(others, key=lambda point: abs(point[0] - near))
    slope = (other_used - used) / (other - near)
    if slope * max(near, other) <= _FLAT * used:
        return math.inf if used <= 1 else 0.0
    return near + (aim - used) / slope


def reach(trials: Sequence[tuple[float, Outcome]], aim: float, share: float = 1.0) -> tuple[float, str | None]:
    """The demand at which the first check of a route reaches the aim, and that check.

    Each is taken to be linear in the demand. From a single trial, that `share` of it grows with the demand.
    """
    names = dict.fromkeys(name for _, outcome in trials for name in outcome.checks)
    if len(trials) == 1 and trials[0][1].verdict == "pass":
        names = dict.fromkeys(name for name in names if not name.startswith("detailing."))
    found = (
        (_crossing([(demand, it.checks[name]) for demand, it in trials if name in it.checks], aim, share), name)
        for name in names
    )
    return min(found, default=(math.inf, None))
