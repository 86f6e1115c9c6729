"""The steel that crosses each section of a beam or wall, and the stress that its anchorage allows it there."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from rcverify.engine.code_checks.bond.ends import BondedBars
from rcverify.engine.code_checks.sections.shear import Evaluate, Webs, known
from rcverify.engine.code_checks.sections.steel import crossing, effective_extent
from rcverify.engine.loading.beam_statics import Array, Statics
from rcverify.engine.member import Beam, Wall
from rcverify.engine.member.bar_ends import BarEnd
from rcverify.engine.member.fields import Polyline
from rcverify.engine.member.reinforcement import Web
from rcverify.standards import RangeError
from rcverify.standards.basics import general
from rcverify.standards.provenance import Traced, assumed, derived

STRAND_ANCHORAGE = 1500.0
"""In mm: about 120 diameters of a usual strand."""
_UNKNOWN_BAR, _UNKNOWN_WEB = 1000.0, 400.0
"""In mm: the anchorage length of steel without a diameter. That of bars is no more than the member's depth."""
_STRIPS = 12


@dataclass(frozen=True)
class Bond:
    """One end that bond anchors."""

    name: str
    length: Array
    """From each station to that end."""
    terms: Mapping[str, Traced]
    least: Traced | None = None
    is_curtailed: bool = True
    """It stops in the span, and not at a support or at the member's end."""


@dataclass(frozen=True)
class Row:
    """An entry of bars or tendons, or a strip of web steel. Arrays run along the member."""

    key: str
    level: Array
    area: Array
    """Resolved along the member; zero where the steel does not reach."""
    bonds: tuple[Bond, ...]
    prestress: float = 0.0

    def stress(self, ev: Evaluate, web: Webs, at: Any = slice(None), *, whole_anchorage: bool = False) -> Any:
        """With `whole_anchorage`, an end that lacks the code's minimum length anchors nothing."""
        found = [web.f_yd(ev, web.f_yk[self.key])]
        for bond in self.bonds:
            if np.min(bond.length[at]) < bond.terms["l_yd"]:
                terms = {**bond.terms, "l_min": bond.least} if whole_anchorage and bond.least else bond.terms
                length = known(f"length to {bond.name}", bond.length[at])
                found.append(ev(general.anchored_stress, f"anchorage of {self.key}", l_b=length, **terms))
        if np.ndim(self.area[at]):
            return np.min(np.broadcast_arrays(self.area[at], *found)[1:], axis=0)
        return min(found)

    def anchored_beyond(self, web: Webs, distance: Any) -> Array:
        """The area, as far as its curtailed ends are anchored beyond this distance from each station."""
        bonds = (
            replace(bond, length=np.maximum(bond.length - distance, 0)) for bond in self.bonds if bond.is_curtailed
        )
        row, estimate = replace(self, bonds=tuple(bonds)), web.trace.estimate
        reaches = np.all([bond.length > 0 for bond in row.bonds], axis=0)
        return np.asarray(self.area * reaches * row.stress(estimate, web) / web.f_yd(estimate, web.f_yk[self.key]))


def is_post_tensioned(path: Polyline) -> bool:
    """The member file does not say. Strands between abutments are straight, or held down at two points at most."""
    return len(path) > 4


class AnchoredSteel:
    def __init__(self, web: Webs, member: Beam | Wall) -> None:
        self.web, self.member, self.bonded = web, member, BondedBars(web.trace, member)
        self.axis = int(isinstance(member, Wall))
        self.depth, self.length = (member.box.height, member.box.width)[:: -1 if self.axis else 1]
        self._statics = Statics(member) if isinstance(member, Beam) else None

    def _linear(self, key: str, length: Traced) -> dict[str, Traced]:
        f_yd = self.web.f_yd(self.bonded.scratch.apply, self.web.f_yk[key])
        return {"l_yd": length, "f_yd": f_yd, "n": assumed("the stress grows linearly", 1.0)}

    def _is_curtailed(self, end: BarEnd) -> bool:
        if not (isinstance(self.member, Beam) and self._statics):
            return True
        path = self.member.bar_paths()[end.index]
        is_right = (path[-1] > path[0]) == end.is_last
        return effective_extent(self.member, self._statics, path)[is_right] != (max if is_right else min)(path)[0]

    def _bond(self, end: BarEnd, length: Array) -> Iterator[Bond]:
        if end.form == "plate" or end.leaves_the_member():
            return
        name, is_curtailed = f"the {end.side} end of {end.key}", self._is_curtailed(end)
        if end.bar.diameter:
            with suppress(RangeError):  # The check of that anchorage says so.
                law, terms = self.bonded.law(end)
                yield Bond(name, length, terms, law.least_length(), is_curtailed)
                return
        if is_curtailed:
            unknown = assumed("anchorage length of bars without a diameter", min(self.depth, _UNKNOWN_BAR))
            yield Bond(name, length, self._linear(end.key, unknown))

    def along_bar(self, index: int, along: Array, level: Array, area: Array) -> Row:
        """At these distances from the first end of an entry of bars."""
        first, last = self.bonded.ends[2 * index : 2 * index + 2]
        rest = np.maximum(first.line.length - along, 0)
        return Row(first.key, level, area, (*self._bond(first, along), *self._bond(last, rest)))

    def _bars(self, x: Array) -> Iterator[Row]:
        order = slice(None, None, -1 if self.axis else 1)
        for index, (bar, path) in enumerate(zip(self.member.bars, self.member.bar_paths(), strict=True)):
            level, cosine = crossing(tuple((point[self.axis], point[1 - self.axis]) for point in path), x)
            along = self.bonded.lines[index].nearest(np.column_stack([x, level][order]))[0]
            yield self.along_bar(index, along, level, bar.total_area * cosine)

    def _tendons(self, x: Array) -> Iterator[Row]:
        if not isinstance(self.member, Beam):
            return
        for index, (tendon, path) in enumerate(zip(self.member.tendons, self.member.tendon_paths(), strict=True)):
            key, (level, cosine) = f"tendons.{index}", crossing(path, x)
            terms = self._linear(key, assumed("anchorage length of strands", STRAND_ANCHORAGE))
            bond = Bond(f"the nearer end of {key}", to_ends(path, x), terms, is_curtailed=False)
            yield Row(key, level, tendon.area * cosine, () if is_post_tensioned(path) else (bond,), tendon.prestress)

    def _web_bonds(self, key: str, web: Web, others: Sequence[Web], x: Array) -> Iterator[Bond]:
        """Where one zone follows another they are taken to be lapped. Steel runs on into what a member is joined to."""
        length = assumed("anchorage length of web steel without a diameter", _UNKNOWN_WEB)
        if web.diameter:
            with suppress(RangeError):
                length = derived(f"anchorage length of {key}", self.bonded.web_development(key, web.diameter).along[1])
        spans = [other.span(0.0, self.length) for other in others]
        for tip, outward in zip(web.span(0.0, self.length), (-1, 1), strict=True):
            is_joined = self.axis or any(abs(face - tip) < 1 for (face, _), _ in self.member.rigid_edges)
            runs_on = is_joined and not 0 < tip + outward < self.length
            if not (runs_on or any(start < tip + outward < end for start, end in spans)):
                yield Bond(f"an end of {key}", np.abs(x - tip), self._linear(key, length))

    def _webs(self, x: Array) -> Iterator[Row]:
        member, direction = self.member, "vertical" if self.axis else "horizontal"
        webs = {f"web.{index}": web for index, web in enumerate(member.web) if web.direction == direction}
        for key, web in webs.items():
            (start, end), (low, high) = web.span(0.0, self.length), web.across or (0.0, self.depth)
            area = web.ratio_in(member.web_thickness) * member.web_thickness * (high - low) / _STRIPS
            bonds = tuple(self._web_bonds(key, web, list(webs.values()), x))
            for level in low + (np.arange(_STRIPS) + 0.5) * (high - low) / _STRIPS:
                yield Row(key, np.full_like(x, level), np.where((x >= start) & (x < end), area, 0.0), bonds)

    def rows(self, x: Array) -> list[Row]:
        return [row for row in (*self._bars(x), *self._tendons(x), *self._webs(x)) if row.area.any()]


def to_ends(path: Polyline, x: Array) -> Array:
    return np.asarray(np.maximum(np.minimum(x - min(path)[0], max(path)[0] - x), 0))
