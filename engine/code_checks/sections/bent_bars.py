"""The bent-up bars of a beam, as hangers of its truss."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from rcverify.engine.code_checks.sections.anchored import AnchoredSteel, Row
from rcverify.engine.code_checks.sections.shear import Evaluate, Webs, known
from rcverify.standards.en1992_2004.sections import V_Rd_s_bent
from rcverify.standards.provenance import derived

_FLATTEST = math.sin(math.radians(44.5))
_LEAST_RISE = 0.6
"""Of the height: a hanger must join the two chords."""


@dataclass(frozen=True)
class BentBar:
    """One inclined leg."""

    middle: float
    run: float
    sine: float
    sign: float
    """Of the shear that stretches it."""
    bends: Row
    """Its two ends, where it must be anchored."""


def bent_bars(steel: AnchoredSteel) -> Iterator[BentBar]:
    for index, (bar, path) in enumerate(zip(steel.member.bars, steel.member.bar_paths(), strict=True)):
        along = np.r_[0.0, np.cumsum([math.dist(*leg) for leg in pairwise(path)])]
        for leg, ((x0, y0), (x1, y1)) in enumerate(pairwise(path)):
            run, rise = abs(x1 - x0), abs(y1 - y0)
            if run > 1 and rise >= _LEAST_RISE * steel.depth and (sine := rise / math.hypot(run, rise)) >= _FLATTEST:
                bends = steel.along_bar(index, along[leg : leg + 2], np.array([y0, y1]), np.full(2, bar.total_area))
                yield BentBar((x0 + x1) / 2, run, sine, -math.copysign(1, (x1 - x0) * (y1 - y0)), bends)


def with_bent_bars(web: Webs, bars: Sequence[BentBar], x: Any, sign: Any, ev: Evaluate, links: Any, crack: Any) -> Any:
    """A crack along the struts, with its middle at x and the length `crack`, takes the bars that it crosses."""
    crossed = [(bar, (np.abs(x - bar.middle) <= (bar.run + crack) / 2) & (sign == bar.sign)) for bar in bars]
    if not (crossed := [(bar, crosses) for bar, crosses in crossed if np.any(crosses)]):
        return links
    return ev(
        V_Rd_s_bent,
        "shear",
        V_links=links,
        A_s=[known(f"area of {bar.bends.key}", bar.bends.area[0] * crosses) for bar, crosses in crossed],
        sigma_s=[min(bar.bends.stress(ev, web, end) for end in (0, 1)) for bar, _ in crossed],
        sin_alpha=[derived(f"sine of the slope of {bar.bends.key}", bar.sine) for bar, _ in crossed],
    )
