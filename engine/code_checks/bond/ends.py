"""The anchorage of the main bars of a plane member, by the code's rule and the computed stress.

Along its anchorage length a bar can take only the stress that the code gives for the length behind it. Perfect bond
loads a curtailed bar right up to its end, so the bars that run beside it may take over what it cannot: the comparison
is made for their chord as a whole.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from rcverify.engine.code_checks.bond.joints import joint_checks
from rcverify.engine.code_checks.bond.laws import BOND_LAWS, BondedBar, BondLaw
from rcverify.engine.code_checks.bond.layout import BarEnd, Plane, distance_to_faces
from rcverify.engine.code_checks.protocol import DesignLoads, Review
from rcverify.engine.member.lines import Array, Line
from rcverify.engine.member.material_sets import Materials
from rcverify.engine.results.checks import Check, Findings
from rcverify.engine.results.compare import compare
from rcverify.engine.results.measure import Measure
from rcverify.engine.results.notices import Notices, assumption, not_checked
from rcverify.engine.solvers.job import Development
from rcverify.standards import RangeError, Trace
from rcverify.standards.basics import general
from rcverify.standards.codes import CODES
from rcverify.standards.provenance import Traced, derived, from_file

_NEAREST = 5
"""In diameters. A stress nearer to the end than this is compared with what this length anchors."""
_DEVELOPED_AT = (0, 5, 10, 15, 20, 25, 30, 35, 40, 50, 60, 80, 120, 200)
_CHORD = 0.2
"""Parallel bars within this share of the member's depth form one chord."""
_IN_TENSION = 1.0
_WEB_COVER = 25.0
_ASSUMED = assumption(
    "anchorage",
    "Anchorages are checked for the larger of the computed bar stress at the design load and that at the peak scaled "
    "down to it, without credit for links or bearing pressure. Unless `cover` and `bond` are given, bars are evenly "
    "spaced, and the member is cast as drawn.",
)


def _stress_along(line: Line, key: str, case: DesignLoads) -> tuple[Array, Array] | None:
    """Concrete that is still uncracked at the design load hides the force that the failure mechanism needs."""
    found = next((bar for bar in case.bars if bar.key == key), None)
    if found is None or not found.points or case.analysis is None:
        return None
    stress = np.array(found.at_peak) / max(case.analysis.load_factor or 1.0, 1.0)
    if found.at_nominal is not None:
        stress = np.maximum(stress, found.at_nominal)
    along = line.nearest(np.array(found.points))[0]
    order = np.argsort(along)
    return along[order], np.maximum(stress[order], 0.0)


@dataclass(frozen=True)
class _Share:
    """One entry's part in a chord, at each of the places that are compared."""

    key: str
    area: Array
    stress: Array
    capacity: Array
    traced_capacity: Callable[[int], Traced]


class _Anchorages:
    def __init__(self, trace: Trace, member: Plane, cases: Sequence[DesignLoads]) -> None:
        self.trace, self.member, self.cases = trace, member, cases
        self.ends = [BarEnd(member, index, last) for index in range(len(member.bars)) for last in (False, True)]
        self.lines = [end.line for end in self.ends[::2]]
        self.materials = Materials(member, trace)
        self.least_cover = min((end.face_cover() for end in self.ends if end.bar.diameter), default=0.0)
        self.scratch = trace.scratch()
        self.stresses = [
            [_stress_along(line, f"bars.{n}", case) for n, line in enumerate(self.lines)] for case in cases
        ]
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
            law = BOND_LAWS[self.member.verification.code](self.scratch, bar)
            self._laws[key] = law, law.terms()
        return self._laws[key]

    def _lengths_behind(self, index: int, along: Array) -> list[tuple[BarEnd, Array]]:
        first, last = self.ends[2 * index : 2 * index + 2]
        behind = (first, along), (last, self.lines[index].length - along)
        return [(end, np.maximum(s, _NEAREST * (end.bar.diameter or 0))) for end, s in behind if self.is_bonded(end)]

    def _f_yd(self, key: str) -> Traced:
        rule = CODES[self.member.verification.code].materials.f_yd
        return self.scratch.apply(rule, f"anchorage of {key}", f_yk=self.materials.f_yk(key))

    def _capacity(self, index: int, along: Array) -> Array:
        capacity = np.full_like(along, self._f_yd(f"bars.{index}"))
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
        return Development(f"bars.{index}", tuple(along.tolist()), tuple(self._capacity(index, along).tolist()))

    def web_development(self, key: str, diameter: float) -> Development:
        """From a straight end, in good bond."""
        phi, cover = from_file(f"{key}.diameter", diameter), derived(f"cover of {key}", max(diameter, _WEB_COVER))
        bar = BondedBar(f"anchorage of {key}", self.materials.f_ck, self.materials.f_yk(key), phi, cover, cover)
        length = BOND_LAWS[self.member.verification.code](self.scratch, bar).terms()["l_yd"]
        return Development(key, (0.0, float(length)), (0.0, float(self._f_yd(key))))

    def _traced_capacity(self, index: int, along: Array, place: int) -> Traced:
        found = [
            self.law(end)[0].anchored_stress(derived(f"length to the {end.side} end of {end.key}", length[place]))
            for end, length in self._lengths_behind(index, along)
        ]
        return min(found, default=self._f_yd(f"bars.{index}"))

    def _chord(self, end: BarEnd, s: Array) -> list[_Share]:
        """Stresses have a row for each load case."""
        points, direction, shares = end.line.at(s), end.line.direction(s), []
        reach = _CHORD * min(self.member.box.width, self.member.box.height)
        for index, line in enumerate(self.lines):
            along, distance = line.nearest(points)
            is_beside = (distance <= reach) & (along > 0) & (along < line.length)
            is_beside &= np.abs((line.direction(along) * direction).sum(axis=1)) > 0.95
            if index == end.index:
                along, is_beside = line.length - s if end.is_last else s, np.ones_like(is_beside)
            elif not is_beside.any() or not self.member.bars[index].diameter:
                continue
            curves = (case[index] for case in self.stresses)
            stress = np.array([np.interp(along, *curve) if curve else np.zeros_like(s) for curve in curves])
            area = np.where(is_beside, self.member.bars[index].total_area, 0.0)
            traced = partial(self._traced_capacity, index, along)
            shares.append(_Share(f"bars.{index}", area, stress, self._capacity(index, along), traced))
        return shares

    def _web_beside(self, end: BarEnd, s: Array, stress: Array) -> list[_Share]:
        """Parallel distributed steel strains like the bar, and is anchored as that bar would be if straight."""
        member, points, direction, shares = self.member, end.line.at(s), end.line.direction(s), []
        half_band = _CHORD * min(member.box.width, member.box.height) / 4
        law, terms = self.law(end, as_straight=True)
        for index, web in enumerate(member.web):
            key, axis = f"web.{index}", int(web.direction == "vertical")
            if (web.diameter or 0) > (end.bar.diameter or 0):
                continue
            limits = np.reshape(member.web_box(web), (2, 2))
            band = np.ptp(np.clip(points[:, [1 - axis]] + [-half_band, half_band], *limits[1 - axis]), axis=1)
            to_ends = np.minimum(points[:, axis] - limits[axis, 0], limits[axis, 1] - points[:, axis])
            lengths = np.clip(to_ends, 0, distance_to_faces(member, points, axis))
            area = band * web.ratio_in(member.web_thickness) * member.web_thickness
            area *= (np.abs(direction[:, axis]) > 0.95) & (lengths > 0)
            anchored = self.trace.estimate(general.anchored_stress, extrapolate=False, l_b=lengths, **terms)
            traced = partial(self._traced_web_capacity, law, key, lengths)
            shares.append(_Share(key, area, stress, np.minimum(anchored, self._f_yd(key)), traced))
        return shares

    def _traced_web_capacity(self, law: BondLaw, key: str, lengths: Array, place: int) -> Traced:
        return min(law.anchored_stress(derived(f"length to the nearer end of {key}", lengths[place])), self._f_yd(key))

    def _places(self, end: BarEnd, reach: float) -> Array:
        """Distances from the end, with every point at which a stress is known."""
        known = np.concatenate([curve[0] for case in self.stresses if (curve := case[end.index])])
        s = np.r_[end.line.length - known if end.is_last else known, _NEAREST * (end.bar.diameter or 0)]
        return np.unique(np.r_[np.linspace(0, reach, 41), s[s < reach]])

    def by_stress(self, end: BarEnd) -> Check:
        law, terms = self.law(end)
        s = self._places(end, min(terms["l_yd"], end.line.length))
        shares = self._chord(end, s)
        own = next(share for share in shares if share.key == end.key)
        shares += self._web_beside(end, s, own.stress)
        alone = own.stress / own.capacity
        force = np.sum([each.area * each.stress for each in shares], axis=0)
        together = force / np.sum([each.area * each.capacity for each in shares], axis=0)
        case, at = map(int, np.unravel_index(np.minimum(alone, together).round(9).argmax(), alone.shape))
        chord = [each for each in shares if each.area[at]] if together[case, at] < alone[case, at] - 1e-9 else [own]
        name, label = self.cases[case].case, f"anchorage of {end.key}"
        place = "at x = {:.0f} mm, y = {:.0f} mm".format(*end.line.point(s[at]))
        stresses = [
            derived(f"stress in {each.key} {place}, case {name}", each.stress[case, at], "MPa") for each in chord
        ]
        capacities = [each.traced_capacity(at) for each in chord]
        action, resistance, note = stresses[0], self.trace.adopt(capacities[0]), ""
        if len(chord) > 1:
            areas = [derived(f"area of {each.key}", each.area[at]) for each in chord]
            action = self.trace.apply(general.chord_stress, label, A_s=areas, sigma_s=stresses)
            resistance = self.trace.apply(general.chord_stress, label, A_s=areas, sigma_s=capacities)
            note = f"Together with {', '.join(each.key for each in chord if each is not own)}."
        check = compare(self.trace, *_named(end), action, resistance, str(law.cited.citation), unit="MPa")
        details = {"distance_from_end": Measure.of(s[at], "mm"), "length_for_f_yd": Measure.of(terms["l_yd"], "mm")}
        return replace(check, scales_with_load=True, case=name, place=place, note=note, details=details)

    def by_least_length(self, end: BarEnd) -> Check | None:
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
        check = compare(self.trace, *_named(end), law.least_length(), provided, str(law.cited.citation), unit="mm")
        note = "The bar is shorter than the code's minimum anchorage. Lengthen it, or give it a plate."
        return replace(check, case=self.cases[0].case, place=f"behind supports.{support}", note=note)

    def check(self, end: BarEnd) -> Check:
        try:
            found = [check for check in (self.by_stress(end), self.by_least_length(end)) if check]
        except RangeError as error:
            return Check(*_named(end), "inconclusive", None, None, None, "", note=f"{error}.")
        return max(found, key=lambda check: np.inf if check.utilisation is None else check.utilisation)

    def tension_near(self, end: BarEnd, length: float) -> float:
        along = np.linspace(0, min(length, end.line.length), 5)
        along = end.line.length - along if end.is_last else along
        curves = (curve for case in self.stresses if (curve := case[end.index]))
        return max((float(np.interp(along, *curve).max()) for curve in curves), default=0.0)

    def is_in_tension(self, end: BarEnd) -> bool:
        return any(curve[1].max() > _IN_TENSION for case in self.stresses if (curve := case[end.index]))


def _named(end: BarEnd) -> tuple[str, str]:
    return f"anchorage.{end.key}.{end.side}", f"Anchorage of {end.key}, {end.side} end"


def _listed(code: str, wording: str, ends: Sequence[BarEnd]) -> Notices:
    return (not_checked(code, wording, bars=", ".join(dict.fromkeys(end.key for end in ends))),) if ends else ()


def developments(trace: Trace, member: Plane) -> tuple[Development, ...]:
    """Of the steel that bond anchors. Where the code's rule does not hold, the check of that anchorage says so."""
    anchorages, found = _Anchorages(trace, member, ()), []
    for index in dict.fromkeys(end.index for end in anchorages.ends if anchorages.is_bonded(end)):
        with suppress(RangeError):
            found.append(anchorages.development(index))
    for index, web in enumerate(member.web):
        if web.diameter:
            with suppress(RangeError):
                found.append(anchorages.web_development(f"web.{index}", web.diameter))
    return tuple(found)


def bar_end_checks(review: Review[Plane]) -> Findings:
    member = review.member
    anchorages = _Anchorages(review.trace, member, review.loads)
    beyond = [end for end in anchorages.ends if end.leaves_the_member()]
    inside = [end for end in anchorages.ends if not end.leaves_the_member()]
    plated = [end for end in inside if end.form == "plate"]
    by_area = [end for end in inside if end.form != "plate" and not end.bar.diameter]
    bonded = [end for end in inside if anchorages.is_bonded(end)]
    unknown = [end for end in bonded if not all(case[end.index] for case in anchorages.stresses)]
    checks = tuple(anchorages.check(end) for end in bonded if anchorages.is_in_tension(end))
    reach = _CHORD * min(member.box.width, member.box.height)
    joints = tuple(joint_checks(inside, reach, anchorages.tension_near))
    tendons = not_checked("tendon-anchorage", "The anchorages of the tendons.")
    notices = (
        *_listed("bars-by-area", "The anchorage of {bars}: only an area is given, no count and diameter.", by_area),
        *_listed("anchor-plates", "The anchor plates of {bars}, which are taken to anchor their bars fully.", plated),
        *_listed("bars-beyond", "The anchorage of {bars} beyond the member, which is taken to be full.", beyond),
        *_listed(
            "no-bar-stresses", "The anchorage of {bars} in load cases whose analysis gave no bar stresses.", unknown
        ),
        *((tendons,) if getattr(member, "tendons", ()) else ()),
    )
    return Findings(checks + joints, notices + (_ASSUMED,) * bool(checks))
