"""What bond can anchor at the ends of the bars of a plane member."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from rcverify.engine.code_checks.bond.laws import BondedBar, BondLaw, law_of
from rcverify.engine.member.bar_ends import BarEnd, Plane
from rcverify.engine.member.lines import Array
from rcverify.engine.member.material_sets import Materials
from rcverify.engine.results.checks import Check
from rcverify.engine.results.compare import compare
from rcverify.engine.solvers.job import Development
from rcverify.standards import RangeError, Trace
from rcverify.standards.basics import general
from rcverify.standards.codes import CODES
from rcverify.standards.provenance import Traced, assumed, derived, from_file

NEAREST = 5
"""In diameters. A stress nearer to the end than this is compared with what this length anchors."""
_DEVELOPED_AT = (0, 5, 10, 15, 20, 25, 30, 35, 40, 50, 60, 80, 120, 200)
CHORD = 0.2
"""Parallel bars within this share of the member's depth form one chord."""
_WEB_COVER = 25.0


class BondedBars:
    def __init__(self, trace: Trace, member: Plane) -> None:
        self.trace, self.member = trace, member
        self.ends = [BarEnd(member, index, last) for index in range(len(member.bars)) for last in (False, True)]
        self.lines = [end.line for end in self.ends[::2]]
        self.materials = Materials(member, trace)
        self.least_cover = min((end.face_cover() for end in self.ends if end.bar.diameter), default=0.0)
        self.scratch = trace.scratch()
        self._laws: dict[tuple[int, bool, str], tuple[BondLaw, dict[str, Traced]]] = {}

    @staticmethod
    def is_bonded(end: BarEnd) -> bool:
        return bool(end.bar.diameter) and end.form != "plate" and not end.leaves_the_member()

    def law(self, end: BarEnd, *, as_straight: bool = False) -> tuple[BondLaw, dict[str, Traced]]:
        form = "straight" if as_straight else end.form
        if (key := (end.index, end.is_last, form)) not in self._laws:
            cover = derived(f"least cover or half clear spacing of {end.key}", end.confining_cover(self.least_cover))
            phi = from_file(f"{end.key}.diameter", end.bar.diameter or 0.0)
            f_ck, f_yk = self.materials.f_ck, self.materials.f_yk(end.key)
            bar = BondedBar(f"anchorage of {end.key}", f_ck, f_yk, phi, cover, cover, end.has_poor_bond(), form)
            bar = replace(bar, is_plain=end.bar.surface == "plain")
            law = law_of(self.member.verification.code, self.scratch, bar)
            if (overlap := self.overlap(end)) is not None:
                lapped = replace(bar, share_lapped=assumed("all the bars are lapped in one section", 1.0))
                lap = law_of(self.member.verification.code, self.scratch, lapped)
                if lap.terms()["l_yd"] > max(overlap, law.terms()["l_yd"]):
                    law = lap
            self._laws[key] = law, law.terms()
        return self._laws[key]

    def overlap(self, end: BarEnd) -> float | None:
        """The shortest with an entry of like size that comes from the other side. Such an end is lapped."""
        tip, inward, found = end.line.corners[0], end.line.direction(np.zeros(1))[0], []
        reach = CHORD * min(self.member.box.width, self.member.box.height)
        for other in self.ends:
            if other.index != end.index and inward @ other.line.direction(np.zeros(1))[0] < -0.95:
                apart = other.line.corners[0] - tip
                overlap = float(apart @ inward)
                is_in_line = np.linalg.norm(apart - overlap * inward) <= reach
                is_alike = other.bar.total_area >= end.bar.total_area / 2
                if is_in_line and is_alike and 0 < overlap < min(end.line.length, other.line.length) - 1:
                    found.append(overlap)
        return min(found, default=None)

    def _lengths_behind(self, index: int, along: Array) -> list[tuple[BarEnd, Array]]:
        first, last = self.ends[2 * index : 2 * index + 2]
        behind = (first, along), (last, self.lines[index].length - along)
        return [(end, np.maximum(s, NEAREST * (end.bar.diameter or 0))) for end, s in behind if self.is_bonded(end)]

    def f_yd(self, key: str) -> Traced:
        rule = CODES[self.member.verification.code].materials.f_yd
        return self.scratch.apply(rule, f"anchorage of {key}", f_yk=self.materials.f_yk(key))

    def capacity(self, index: int, along: Array) -> Array:
        capacity = np.full_like(along, self.f_yd(f"bars.{index}"))
        for end, length in self._lengths_behind(index, along):
            capacity = np.minimum(
                capacity,
                self.trace.estimate(general.anchored_stress, extrapolate=False, l_b=length, **self.law(end)[1]),
            )
        return capacity

    def development(self, index: int) -> Development:
        """Places lie alike from both ends, so that a symmetric bar stays so."""
        length = self.lines[index].length
        near = np.minimum(np.array(_DEVELOPED_AT) * (self.member.bars[index].diameter or 0.0), length / 2)
        along = np.unique(np.r_[near, length - near].round(6))
        return Development(f"bars.{index}", tuple(along.tolist()), tuple(self.capacity(index, along).tolist()))

    def web_development(self, key: str, diameter: float) -> Development:
        """From a straight end, in good bond."""
        phi, cover = from_file(f"{key}.diameter", diameter), derived(f"cover of {key}", max(diameter, _WEB_COVER))
        bar = BondedBar(f"anchorage of {key}", self.materials.f_ck, self.materials.f_yk(key), phi, cover, cover)
        length = law_of(self.member.verification.code, self.scratch, bar).terms()["l_yd"]
        return Development(key, (0.0, float(length)), (0.0, float(self.f_yd(key))))

    def traced_capacity(self, index: int, along: Array, place: int) -> Traced:
        found = [
            self.law(end)[0].anchored_stress(derived(f"length to the {end.side} end of {end.key}", length[place]))
            for end, length in self._lengths_behind(index, along)
        ]
        return min(found, default=self.f_yd(f"bars.{index}"))

    def by_least_length(self, end: BarEnd, case: str) -> Check | None:
        """At an end support the best anchored of the bottom bars must have the code's minimum length."""
        if not (behind := end.behind_end_support()):
            return None
        support, length = behind
        for other in self.ends:
            found = other.behind_end_support()
            if not (found and found[0] == support and other.bar.diameter):
                continue
            if not self.is_bonded(other) or found[1] >= self.law(other)[0].least_length() * (1 - 1e-9):
                return None
        law = self.law(end)[0]
        provided = derived(f"length of {end.key} beyond the inner face of supports.{support}", length, "mm")
        check = compare(self.trace, *named(end), law.least_length(), provided, str(law.cited.citation), unit="mm")
        note = "The bar is shorter than the code's minimum anchorage. Lengthen it, or give it a plate."
        return replace(check, case=case, place=f"behind supports.{support}", note=note)


def named(end: BarEnd) -> tuple[str, str]:
    return f"anchorage.{end.key}.{end.side}", f"Anchorage of {end.key}, {end.side} end"


def developments(trace: Trace, member: Plane) -> tuple[Development, ...]:
    """Of the steel that bond anchors. Where the code's rule does not hold, the check of that anchorage says so."""
    anchorages, found = BondedBars(trace, member), []
    for index in dict.fromkeys(end.index for end in anchorages.ends if anchorages.is_bonded(end)):
        with suppress(RangeError):
            found.append(anchorages.development(index))
    for index, web in enumerate(member.web):
        if web.diameter:
            with suppress(RangeError):
                found.append(anchorages.web_development(f"web.{index}", web.diameter))
    return tuple(found)
