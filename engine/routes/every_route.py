"""The checks of every route. One that several routes share is made once."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from rcverify.engine.code_checks.protocol import Analyses, Checker, DesignLoads, Review
from rcverify.engine.formats.target import beta_of_a_new_one
from rcverify.engine.results.checks import Findings
from rcverify.engine.results.routes import NON_LINEAR, ROUTES

if TYPE_CHECKING:
    from rcverify.engine.routes.commission import Commission


class EveryRoute:
    def __init__(self, commission: Commission, loads: Sequence[DesignLoads], analyses: Analyses) -> None:
        self._commission, self._kind = commission, commission.kind
        self._review = Review(commission.trace, commission.member, loads, analyses)
        self._made: dict[Checker, Findings] = {}

    def _shared(self, checkers: Iterable[Checker]) -> Findings:
        """Each sees all that was found before it, on any route. An obstacle ends the row."""
        found = Findings()
        for checker in checkers:
            if checker not in self._made:
                self._made[checker] = checker(replace(self._review, earlier=sum(self._made.values(), Findings())))
            if (found := found + self._made[checker]).obstacles:
                break
        return found

    def _obstacles(self, name: str) -> tuple[str, ...]:
        if name == NON_LINEAR:
            return ()
        if name not in self._kind.routes:
            return (f'It is not for a member of the kind "{self._commission.member.kind}".',)
        target = self._commission.member.verification
        usual = beta_of_a_new_one(self._commission.trace.scratch(), target)
        if target.beta is not None and target.beta > usual + 0.005:
            return (f"The code's partial factors are those for beta = {usual:.2f}, and not for {target.beta:g}.",)
        return ()

    def _completed(self, own: Findings) -> Findings:
        found = own + self._shared(self._kind.checks)
        for checker in self._kind.on_each_route:
            found += checker(replace(self._review, earlier=found))
        return found

    def findings(self, of_the_format: Findings) -> tuple[dict[str, Findings], Findings]:
        """By route, and those that are only shown."""
        own, shown = {}, self._shared(self._kind.shown)
        for name in ROUTES:
            obstacles = Findings(obstacles=self._obstacles(name))
            own[name] = self._shared(self._kind.routes.get(name, ())) + obstacles
        own[NON_LINEAR] = of_the_format + own[NON_LINEAR]
        routes = {name: found if found.obstacles else self._completed(found) for name, found in own.items()}
        return routes, shown
