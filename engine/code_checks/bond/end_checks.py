"""Which ends of the bars are checked, their joints, and what is left unchecked."""

from collections.abc import Callable, Sequence

import numpy as np

from rcverify.engine.code_checks.bond.ends import CHORD, BondedBars, named
from rcverify.engine.code_checks.bond.joints import joint_checks
from rcverify.engine.member.bar_ends import BarEnd
from rcverify.engine.member.lines import Array
from rcverify.engine.results.checks import Check, Findings
from rcverify.engine.results.notices import Notice, Notices, not_checked
from rcverify.standards import RangeError

_IN_TENSION = 1.0
Curve = tuple[Array, Array]
"""Distances along a bar, and its stresses there."""


def _listed(code: str, wording: str, ends: Sequence[BarEnd]) -> Notices:
    return (not_checked(code, wording, bars=", ".join(dict.fromkeys(end.key for end in ends))),) if ends else ()


class BarEndChecks:
    """`stresses` are by case and bar, at the design load. `by_stress` judges one end by them."""

    def __init__(
        self,
        bars: BondedBars,
        case: str,
        stresses: Sequence[Sequence[Curve | None]],
        by_stress: Callable[[BarEnd], Check],
    ) -> None:
        self.bars, self.case, self.stresses, self.by_stress = bars, case, stresses, by_stress

    def _check(self, end: BarEnd) -> Check:
        try:
            found = [check for check in (self.by_stress(end), self.bars.by_least_length(end, self.case)) if check]
        except RangeError as error:
            return Check(*named(end), "inconclusive", None, None, None, "", note=f"{error}.")
        return max(found, key=lambda check: np.inf if check.utilisation is None else check.utilisation)

    def _tension_near(self, end: BarEnd, length: float) -> float:
        along = np.linspace(0, min(length, end.line.length), 5)
        along = end.line.length - along if end.is_last else along
        curves = (curve for case in self.stresses if (curve := case[end.index]))
        return max((float(np.interp(along, *curve).max()) for curve in curves), default=0.0)

    def _is_in_tension(self, end: BarEnd) -> bool:
        return any(curve[1].max() > _IN_TENSION for case in self.stresses if (curve := case[end.index]))

    def findings(self, assumed: Notice) -> Findings:
        member, ends = self.bars.member, self.bars.ends
        beyond = [end for end in ends if end.leaves_the_member()]
        inside = [end for end in ends if not end.leaves_the_member()]
        plated = [end for end in inside if end.form == "plate"]
        by_area = [end for end in inside if end.form != "plate" and not end.bar.diameter]
        bonded = [end for end in inside if self.bars.is_bonded(end)]
        unknown = [end for end in bonded if not all(case[end.index] for case in self.stresses)]
        checks = tuple(self._check(end) for end in bonded if self._is_in_tension(end))
        joints = tuple(joint_checks(inside, CHORD * min(member.box.width, member.box.height), self._tension_near))
        tendons = not_checked("tendon-anchorage", "The anchorages of the tendons.")
        notices = (
            *_listed("bars-by-area", "The anchorage of {bars}: only an area is given, no count and diameter.", by_area),
            *_listed(
                "anchor-plates", "The anchor plates of {bars}, which are taken to anchor their bars fully.", plated
            ),
            *_listed("bars-beyond", "The anchorage of {bars} beyond the member, which is taken to be full.", beyond),
            *_listed(
                "no-bar-stresses", "The anchorage of {bars} in load cases whose analysis gave no bar stresses.", unknown
            ),
            *((tendons,) if getattr(member, "tendons", ()) else ()),
        )
        return Findings(checks + joints, notices + (assumed,) * bool(checks))
