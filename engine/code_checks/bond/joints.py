"""Bars that meet end to end. Perfect bond passes their force across the joint, though no lap is there to do so."""

from collections.abc import Callable, Iterator, Sequence
from itertools import combinations

import numpy as np

from rcverify.engine.member.bar_ends import BarEnd
from rcverify.engine.results.checks import Check
from rcverify.standards.citation import EN1992_2004

_LEAST_LAP, _LEAST_LAP_IN_DIAMETERS = 200.0, 15
_CLAUSE = str(EN1992_2004.formula("8.11", "8.7.3(1)"))
_STRESSED = 20.0
"""In MPa. Below this, a joint lies at a point of contraflexure or in compression."""


def joint_checks(
    ends: Sequence[BarEnd], reach: float, tension_near: Callable[[BarEnd, float], float]
) -> Iterator[Check]:
    """Bars within `reach` of each other are in line. That is about one element, and the mesh may miss a gap of two."""
    tips = [(end, end.line.corners[0], end.line.direction(np.zeros(1))[0]) for end in ends]
    for (one, tip, inward), (other, other_tip, other_inward) in combinations(tips, 2):
        if one.index == other.index or inward @ other_inward > -0.95:
            continue
        overlap = float((other_tip - tip) @ inward)
        offset = float(np.linalg.norm(other_tip - tip - overlap * inward))
        least = max(_LEAST_LAP, *(_LEAST_LAP_IN_DIAMETERS * (end.bar.diameter or 0.0) for end in (one, other)))
        if offset > reach or not -2 * reach < overlap < least - 1e-6:
            continue
        if min(tension_near(end, max(overlap, 0.0) + reach) for end in (one, other)) > _STRESSED:
            note = (
                f"They overlap by {max(overlap, 0.0):.0f} mm, less than the least lap of {least:.0f} mm, yet the "
                "analysis passes tension from one to the other. Lap them, or give a bar that runs through as one entry"
            )
            name, title = f"joint.{one.key}.{other.key}", f"Joint of {one.key} and {other.key}"
            place = "at x = {:.0f} mm, y = {:.0f} mm".format(*tip)
            yield Check(name, title, "inconclusive", None, None, None, _CLAUSE, place=place, note=note)
