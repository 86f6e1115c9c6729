"""Which route gives the verdict."""

import math
from collections.abc import Mapping

from rcverify.engine.errors import Fault, InputError
from rcverify.engine.member.kinds import VerifiedMember
from rcverify.engine.results.checks import severity
from rcverify.engine.results.routes import BEST, NON_LINEAR, ROUTES, RouteResult
from rcverify.standards.spelling import did_you_mean, similar


def require_route(given: str | None, key: str = "route") -> None:
    if given is not None and given not in (known := (BEST, *ROUTES)):
        advice = did_you_mean(similar(str(given), known)) or f"Choose one of {', '.join(known)}."
        raise InputError([Fault(key, f"{str(given)[:40]!r} is not a route", advice)])


def route_asked(member: VerifiedMember, given: str | None, *, names_a_format: bool) -> str:
    """Whoever names a format, or one of its factors, means the non-linear route unless they name another."""
    require_route(given)
    verification = member.verification
    stated = getattr(verification, "route", None)
    return given or stated or (NON_LINEAR if names_a_format or verification.names_a_format else BEST)


def chosen(asked: str, results: Mapping[str, RouteResult]) -> str:
    """A route without a verdict might have passed, so it comes before one that fails. Where a check in service
    governs them all, the highest resistance decides."""
    if asked != BEST:
        return asked
    ranks = {
        name: (*severity(found.verdict, found.utilisation), round(found.load_used or math.inf, 9))
        for name, found in results.items()
        if found.verdict
    }
    return min(ranks, key=ranks.__getitem__)
