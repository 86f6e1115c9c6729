"""How a rule of detailing is checked, and what it means for an existing structure."""

from collections.abc import Callable
from typing import Any

import numpy as np

from rcverify.engine.code_checks.sections.shear import Evaluate, Webs
from rcverify.engine.loading.beam_statics import Array
from rcverify.engine.results.checks import Check, Findings, most_severe
from rcverify.engine.results.compare import compare
from rcverify.engine.results.notices import Notice, not_checked, warning
from rcverify.standards.en1992_2004.detailing import A_s_max
from rcverify.standards.provenance import derived

Limit = Callable[[Evaluate, Any], Any]
"""The code's limit at one station, or at several."""
_WAIVED = (
    'The code\'s rule for new structures "{check}" is not met {place}. The sectional checks of an existing structure '
    "count only the steel that they can rely on, but it may fail with little warning."
)


class Detailing:
    """Collects the checks of one member. `place` words a position along it."""

    def __init__(self, web: Webs, x: Array, place: str) -> None:
        self.web, self.x, self.place = web, x, place
        self.is_existing = web.member.verification.structure == "existing"
        self._checks: dict[str, Check] = {}
        self._notices: dict[str, Notice] = {}

    def check(
        self, name: str, title: str, given: Array, limit: Limit, unit: str, where: Any = True, *, waived: bool = True
    ) -> None:
        """At its worst station. A name that ends in "min" is a lower limit. Of two with one name, the worse stays."""
        trace, is_least = self.web.trace, name.endswith("min")
        if not len(stations := np.flatnonzero(np.broadcast_to(where, self.x.shape))):
            return
        limits, values = limit(trace.estimate, stations), given[stations]
        ratios = limits / np.maximum(values, 1e-12) if is_least else values / limits
        at = int(stations[ratios.round(9).argmax()])
        allowed, place = limit(trace.apply, at), self.place.format(self.x[at])
        # A value that is written to equal its limit must not fail by the last bit.
        value = allowed if abs(given[at] - allowed) <= 1e-6 * allowed else given[at]
        provided = derived(f"provided {place}", value, unit)
        clause = trace.step_of(allowed).citation if allowed.source.kind == "step" else allowed.source.ref
        action, resistance = (allowed, provided) if is_least else (provided, allowed)
        found = compare(trace, f"detailing.{name}", title, action, resistance, clause, unit, place=place)
        if found.utilisation is None:
            found = Check(
                found.name,
                title,
                "fail",
                None,
                found.action,
                found.resistance,
                clause,
                place=place,
                note="There is none.",
            )
        if found.verdict == "fail" and waived and self.is_existing:
            self._notices[name] = warning("detailing-not-met", _WAIVED, check=title, place=place)
        else:
            self._checks[name] = most_severe([self._checks.get(name, found), found])

    def lacks(self, code: str, wording: str, keys: list[str]) -> None:
        if keys:
            self._notices[code] = not_checked(code, wording, keys=", ".join(dict.fromkeys(keys)))

    def f_ctm(self, ev: Evaluate) -> Any:
        return ev(self.web.code.materials.f_ctm, "detailing", f_ck=self.web.f_ck)

    def most_steel(self, area: Array) -> None:
        self.check("steel-max", "Maximum steel", area, lambda ev, _: ev(A_s_max, "detailing", A_c=self.web.A_c), "mm2")

    def findings(self) -> Findings:
        return Findings(tuple(self._checks.values()), tuple(self._notices.values()))
