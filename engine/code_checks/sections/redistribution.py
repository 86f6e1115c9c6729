"""The code's limited redistribution of the moments of a continuous beam."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from rcverify.engine.code_checks.sections.beam_case import BeamCase
from rcverify.engine.code_checks.sections.choice import COARSE
from rcverify.engine.code_checks.sections.ductility import least_class
from rcverify.engine.code_checks.sections.shear import Evaluate
from rcverify.engine.loading.beam_statics import Array
from rcverify.engine.results.checks import Check
from rcverify.engine.results.compare import compare
from rcverify.standards.en1992_2004 import sections as en2004
from rcverify.standards.en1992_2023 import sections as en2023
from rcverify.standards.provenance import derived

_BY_CLASS = {"": 1.0, "A": 0.8, "B": 0.7, "C": 0.7}
_MOST_RAISED = 0.3
"""Of a support's elastic moment."""
_ANCHORED = 0.75
"""The share of a hinge's steel that must be anchored. Bars that end beside it lower the share a little."""
_SPAN_RATIO = 2
_COARSE_STEPS, _HALVINGS = 4, 5


@dataclass(frozen=True)
class Hinge:
    """A redundant support or a span, where the moment may be lowered."""

    sense: int
    """0 for sagging, 1 for hogging."""
    stations: Any
    at: int
    envelope: float

    def peak(self, case: BeamCase) -> float:
        return float(((-1) ** self.sense * case.M[self.stations]).max())


class Redistribution:
    """One number sets all the supports of a case: the share of its resistance that each uses, within its limits."""

    def __init__(self, elastic: Sequence[BeamCase]) -> None:
        self.elastic, self.beam = elastic, elastic[0].beam
        beam, statics = self.beam, self.beam.statics
        self.rule = en2023.delta_min if beam.beam.verification.code == "en1992-2023" else en2004.delta_min
        lengths = np.diff(statics.supports)
        unevenness = np.r_[0.0, np.abs(np.log(lengths[1:] / lengths[:-1])), 0.0][statics.redundant]
        self.is_allowed = (unevenness <= np.log(_SPAN_RATIO) + 1e-9) & (not (beam.beam.tendons or statics.axial.any()))
        # The nearest station stands for an end, which has none of its own.
        nearest = np.clip([statics.left_faces, statics.right_faces], beam.x[0], beam.x[-1])
        faces = nearest[:, statics.redundant].T
        self.supports = [self._hinge(1, *each) for each in faces]
        self.spans = [self._hinge(0, *each) for each in pairwise(statics.supports)]
        hinges = (*self.supports, *self.spans) if self.is_allowed.any() else ()
        self.least = {id(hinge): float(self._least_ratio(beam.trace.estimate, hinge)) for hinge in hinges}

    def _hinge(self, sense: int, start: float, end: float) -> Hinge:
        stations = np.flatnonzero((self.beam.x >= start) & (self.beam.x <= end))
        envelope = np.max([(-1) ** sense * case.M[stations] for case in self.elastic], axis=0)
        return Hinge(sense, stations, int(stations[envelope.argmax()]), float(envelope.max()))

    def _least_ratio(self, ev: Evaluate, hinge: Hinge) -> Any:
        beam, web, at, bending = self.beam, self.beam.web, hinge.at, self.beam.bending[hinge.sense]
        rows = [row for row in beam.rows if row.area[at] and bending.depth(row)[at] > beam.height / 2]
        name = least_class(web, [row.key for row in rows])
        if sum(row.anchored_beyond(web, 0)[at] for row in rows) < _ANCHORED * sum(row.area[at] for row in rows):
            return derived("the bars would slip before they yield", 1.0)
        inputs = {
            "x_u": bending.compression_zone(ev, at),
            "d": derived("effective depth", beam.d[hinge.sense, at]),
            "eps_cu2": ev(web.code.materials.eps_cu2, "bending", f_ck=web.f_ck),
            "delta_class": derived(f"steel of ductility class {name or 'below A'}", _BY_CLASS[name]),
        }
        if self.rule is en2004.delta_min:
            return ev(self.rule, "redistribution", f_ck=web.f_ck, **inputs)
        return ev(self.rule, "redistribution", f_yd=web.f_yd(ev, web.f_yk_main), E_s=web.E_s_main, **inputs)

    def _ratios(self, elastic: BeamCase, case: BeamCase) -> Iterator[tuple[Hinge, float]]:
        """Of the hinges whose moment falls. A span's loss is measured against its elastic envelope."""
        for hinge in (*self.supports, *self.spans):
            before = hinge.peak(elastic)
            if before > 0 and (loss := before - hinge.peak(case)) > 1e-6 * hinge.envelope:
                yield hinge, 1 - loss / (before if hinge.sense else hinge.envelope)

    def _tried(self, elastic: BeamCase, moved: Array) -> float:
        case = elastic.moving(moved)
        if any(ratio < self.least[id(hinge)] for hinge, ratio in self._ratios(elastic, case)):
            return np.inf
        return case.choose(COARSE).utilisation

    def _search(self, elastic: BeamCase, low: Array, high: Array) -> tuple[float, Array]:
        """Between these hogging moments."""
        moments = np.array([hinge.peak(elastic) for hinge in self.supports])
        resistances = np.array([max(self.beam.M_Rd[1, hinge.at], 1.0) for hinge in self.supports])
        if not (is_free := high > low).any():
            return np.inf, 0 * moments
        first, last = (low / resistances)[is_free].min(), (high / resistances)[is_free].max()

        def tried(share: float) -> tuple[float, float, float]:
            moved = moments - np.clip(share * resistances, low, high)
            return self._tried(elastic, moved), float(np.abs(moved).sum()), share

        best, step = min(map(tried, np.linspace(first, last, _COARSE_STEPS + 1))), (last - first) / _COARSE_STEPS
        for _ in range(_HALVINGS):
            step /= 2
            best = min(best, *(tried(share) for share in (best[2] - step, best[2] + step) if first < share < last))
        return best[0], moments - np.clip(best[2] * resistances, low, high)

    def _best(self, elastic: BeamCase) -> BeamCase:
        moments = np.array([hinge.peak(elastic) for hinge in self.supports])
        free = np.maximum(moments, 0) * self.is_allowed
        low = moments - free * (1 - np.array([self.least[id(hinge)] for hinge in self.supports])) * (1 - 1e-3)
        found = [self._search(elastic, low, moments + _MOST_RAISED * free)]
        if len(moments) > 1:  # Raising the other supports may do harm.
            found.append(self._search(elastic, low, moments))
        used, moved = min(found, key=lambda each: each[0])
        case = elastic.moving(moved)
        return case if used < np.inf and case.choice.utilisation < elastic.choice.utilisation else elastic

    def cases(self) -> list[BeamCase]:
        """A case stays elastic if it is then used no more than another is at its best."""
        found, reached = list(self.elastic), 0.0
        if self.least:
            for index, case in sorted(enumerate(found), key=lambda each: -each[1].choice.utilisation):
                if case.choice.utilisation > reached:
                    found[index] = self._best(case)
                    reached = max(reached, found[index].choice.utilisation)
        return found

    def checks(self, cases: Sequence[BeamCase]) -> Iterator[Check]:
        """The ductility of the hinge that comes nearest to its limit."""
        ratios = [
            (self.least[id(hinge)] / ratio, ratio, hinge, case)
            for elastic, case in zip(self.elastic, cases, strict=True)
            for hinge, ratio in self._ratios(elastic, case)
        ]
        if ratios:
            _, ratio, hinge, case = max(ratios, key=lambda each: each[0])
            trace, name, place = self.beam.trace, case.loads.case, f"at x = {self.beam.x[hinge.at]:.0f} mm"
            taken = derived(f"redistributed over elastic moment {place}, case {name}", ratio, "")
            least, title = self._least_ratio(trace.apply, hinge), "Ductility for the redistribution"
            clause = str(self.rule.citation)
            yield compare(trace, "detailing.redistribution", title, least, taken, clause, "", case=name, place=place)
