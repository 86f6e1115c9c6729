"""The bond of a member's bars, for a strategy in which they slip."""

import math
from dataclasses import replace

from rcverify.engine.member import Beam, Region, Wall
from rcverify.engine.member.bar_ends import BarEnd
from rcverify.engine.member.reinforcement import Bar, round_area
from rcverify.engine.results.notices import assumption
from rcverify.engine.solvers.membrane.problem import BondedEnd, Problem

LARGEST_ASSUMED_DIAMETER = 25.0
BEND = 15.0
"""In diameters: the bonded length for which a hook or loop stands, as in the check of anchorages."""
_SLIP = assumption(
    "bond-slip",
    "Bars slip by the law of Model Code 2010, 6.1.1. Web steel and tendons are perfectly bonded. Loading is monotonic.",
)


def _with_diameter(bar: Bar) -> Bar:
    if bar.diameter:
        return bar
    count = max(2, math.ceil(bar.total_area / round_area(LARGEST_ASSUMED_DIAMETER)))
    return bar.model_copy(update={"count": count, "diameter": math.sqrt(bar.total_area / count / round_area(1.0))})


def _bonded(end: BarEnd, least_cover: float, is_assumed: bool) -> BondedEnd:
    diameter, cover = end.bar.diameter or 0.0, end.confining_cover(least_cover)
    if is_assumed:  # Bars that do not fit side by side would be laid in layers, a diameter apart.
        cover = max(cover, diameter / 2)
    is_held = end.form == "plate" or end.leaves_the_member()
    bend = 0.0 if is_held or end.form == "straight" else BEND * diameter
    return BondedEnd(diameter, round(cover, 3), end.has_poor_bond(), is_held, bend)


def with_bond(problem: Problem, member: object) -> Problem:
    if not isinstance(member, Beam | Wall | Region) or not member.bars:
        return replace(problem, notices=(*problem.notices, _SLIP))
    sized = member.model_copy(update={"bars": tuple(map(_with_diameter, member.bars))})
    ends = [(BarEnd(sized, index, False), BarEnd(sized, index, True)) for index in range(len(sized.bars))]
    least_cover = min(end.face_cover() for pair in ends for end in pair)
    assumed = [first.key for (first, _), bar in zip(ends, member.bars, strict=True) if not bar.diameter]
    bonds = {pair[0].key: tuple(_bonded(end, least_cover, end.key in assumed) for end in pair) for pair in ends}
    notices = [*problem.notices, _SLIP]
    if assumed:
        wording = "No diameter is given for {keys}: bond is that of the fewest bars, two or more, up to {most:g} mm."
        notices.append(assumption("bar-diameter", wording, keys=", ".join(assumed), most=LARGEST_ASSUMED_DIAMETER))
    bars = tuple(replace(bar, ends=bonds.get(bar.key, ())) for bar in problem.bars)
    return replace(problem, bars=bars, notices=tuple(notices))
