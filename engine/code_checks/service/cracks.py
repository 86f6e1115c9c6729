"""The checks of crack widths and stresses, from the states of a member in service."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from rcverify.engine.code_checks.sections.shear import Evaluate
from rcverify.engine.code_checks.service.widths import Widths
from rcverify.engine.loading.combinations import FactorSet
from rcverify.engine.loading.service_cases import ServiceCase
from rcverify.engine.member import AnalysedMember
from rcverify.engine.member.material_sets import Materials
from rcverify.engine.results.checks import Check, Findings
from rcverify.engine.results.compare import compare
from rcverify.engine.results.notices import Notice, assumption, not_checked, warning
from rcverify.engine.results.service import CrackedTie, CrackedWeb, InService
from rcverify.standards import Trace
from rcverify.standards.basics.general import scaled
from rcverify.standards.codes import CODES
from rcverify.standards.provenance import Traced, derived, from_analysis, from_file

CRACK_WIDTH = "crack-width"
Crack = CrackedTie | CrackedWeb
_DESIGN_LOADS = assumption(
    "service-design-loads",
    "In service, loads given as design values are divided by gamma_G and taken to be permanent. Give them by their "
    "actions.",
)


@dataclass(frozen=True)
class State:
    case: ServiceCase
    source: str
    """The run, or whatever else found it."""
    found: InService


def in_combination(check: Check, case: ServiceCase, level: FactorSet, **details: Any) -> Check:
    return replace(check, details={"combination": case.title(level), **details})


def unanswered(case: ServiceCase, reason: str) -> Findings:
    check = Check(CRACK_WIDTH, "Crack width", "inconclusive", None, None, None, "", note=reason)
    return Findings((in_combination(check, case, case.characteristic),))


class CrackChecks:
    """`place` words the x and y of a crack. Cracks in the web stand beside the verdict unless `web_counts`."""

    def __init__(self, trace: Trace, member: AnalysedMember, place: str, *, web_counts: bool = True) -> None:
        assert member.serviceability
        self._trace, self._member, self._table = trace, member, member.serviceability
        self._place, self._web_counts = place, web_counts
        self._widths, self._materials = Widths(trace, member), Materials(member, trace)
        self._edition = CODES[member.verification.code].service

    def _parameter(self, name: str) -> Traced:
        return self._trace.parameters[f"{self._edition.key}.{name}"]

    def _limit(self) -> Traced:
        if self._table.crack_width:
            return from_file("serviceability.crack_width", self._table.crack_width, "mm")
        is_prestressed = getattr(self._member, "tendons", ())
        return self._parameter("w_max_tendons" if is_prestressed else "w_max_dry" if self._table.is_dry else "w_max")

    def _width(self, ev: Evaluate, state: State, crack: Crack) -> Any:
        if isinstance(crack, CrackedTie):
            return self._widths.of_tie(ev, crack, state.source)
        return self._widths.of_web(ev, crack, state.source)

    def _widest(self, name: str, title: str, states: Sequence[State], pick: Callable[[InService], Any]) -> Findings:
        trace, limit = self._trace, self._limit()
        widths = [[(float(self._width(trace.estimate, it, each)), each) for each in pick(it.found)] for it in states]
        state, cracks = max(zip(states, widths, strict=True), key=lambda pair: max([0, *(w for w, _ in pair[1])]))
        drawn = [(crack.x, crack.y, crack.angle, round(width, 3)) for width, crack in cracks]
        stated = partial(in_combination, case=state.case, level=state.case.for_cracks, run=state.source, cracks=drawn)
        if not any(width for width, _ in cracks):
            note = "It stays uncracked, or its cracks are closed under these loads."
            none = derived("no crack is open", 0.0, "mm")
            return Findings((stated(compare(trace, name, title, none, limit, _clause(limit), "mm", note=note)),))
        crack = max(cracks, key=lambda pair: round(pair[0], 9))[1]
        width, place = self._width(trace.apply, state, crack), self._place.format(x=crack.x, y=crack.y)
        clause = f"{self._edition.formula('7.8' if self._widths.is_of_2004 else '9.8')}; limit: {_clause(limit)}"
        check = stated(compare(trace, name, title, width, limit, clause, "mm", place=place))
        if check.verdict == "pass" or not (keys := ", ".join(self._widths.lacks_size(crack))):
            return Findings((check,))
        note = f"Without the diameter of {keys}, only an upper bound is known."
        check = replace(check, verdict="inconclusive", utilisation=None, action=None, note=note)
        return Findings((check,), (not_checked("crack-size", "The crack width at {keys}: no diameter.", keys=keys),))

    def _cracks(self, states: Sequence[State]) -> Findings:
        def cracks(found: InService, in_web: bool) -> list[Crack]:
            ties = (tie for tie in found.ties if _is_in_the_web(tie) == in_web)
            return [*ties, *(web for web in found.webs if in_web and any(web.keys))]

        if self._web_counts:
            return self._widest(CRACK_WIDTH, "Crack width", states, lambda it: cracks(it, False) + cracks(it, True))
        found = self._widest(CRACK_WIDTH, "Crack width", states, partial(cracks, in_web=False))
        if any(cracks(state.found, True) for state in states):
            of_web = self._widest(f"{CRACK_WIDTH}.web", "Crack width in the web", states, partial(cracks, in_web=True))
            note = "In a slender beam the code leaves inclined cracks to its rules for links."
            found += Findings(tuple(replace(check, counts=False, note=note) for check in of_web.checks))
        return found

    def _steel_stresses(self, state: State) -> Iterator[tuple[str, float, str]]:
        tendons = {f"tendons.{index}": it.prestress for index, it in enumerate(getattr(self._member, "tendons", ()))}
        yield from ((key, prestress, "") for key, prestress in tendons.items())
        for tie in state.found.ties:
            for key, (_, stress) in zip(tie.keys, tie.stresses, strict=True):
                yield key, stress + tendons.get(key, 0.0), self._place.format(x=tie.x, y=tie.y)
        moduli = self._materials.value_set("mean").steels
        for web in state.found.webs if self._web_counts else ():
            for key, (_, strain) in zip(web.keys, web.strains, strict=True):
                if key:
                    yield key, strain * moduli[key].Es, self._place.format(x=web.x, y=web.y)

    def _stress_limit(self, ev: Evaluate, key: str) -> Any:
        steel = self._materials.value_set("characteristic").steels[key]
        factor, name, strength = (
            ("k_tendons", "f_pk", steel.fu) if key.startswith("tendons") else ("k_bars", "f_yk", steel.fy)
        )
        return ev(
            scaled, "Stress limit", factor=self._parameter(factor), x=derived(f"{name} of {key}", strength, "MPa")
        )

    def _stresses(self, states: Sequence[State]) -> Iterator[Check]:
        trace = self._trace
        limits = {key: float(self._stress_limit(trace.estimate, key)) for key in self._member.steel_specs()}
        found = [(state, *each) for state in states for each in self._steel_stresses(state) if each[1] > 0]
        if found:
            state, key, stress, place = max(found, key=lambda each: round(each[2] / limits[each[1]], 9))
            clause = _clause(self._parameter("k_tendons" if key.startswith("tendons") else "k_bars"))
            action, limit = from_analysis(state.source, stress, "MPa"), self._stress_limit(trace.apply, key)
            check = compare(
                trace, "stress.steel", f"Stress in {key} in service", action, limit, clause, "MPa", place=place
            )
            yield in_combination(check, state.case, state.case.characteristic)
        if self._table.is_exposed_to("XD", "XF", "XS"):
            state, factor = max(states, key=lambda state: state.found.compression[0]), self._parameter("k_concrete")
            (stress, x, y), title = state.found.compression, "Compression in service"
            action = derived(f"highest compression, case {state.case.id}", stress, "MPa")
            limit = trace.apply(scaled, "Stress limit", factor=factor, x=self._materials.f_ck)
            check = compare(trace, "stress.concrete", title, action, limit, _clause(factor), "MPa")
            yield in_combination(
                replace(check, place=self._place.format(x=x, y=y)), state.case, state.case.characteristic
            )

    def _notices(self, states: Sequence[State]) -> Iterator[Notice]:
        wording = (
            "In service the exposure is {exposure}. Concrete cracks where the characteristic loads exceed its "
            "characteristic tensile strength. Restraint and temperature cause no cracks."
        )
        yield assumption("service", wording, exposure=", ".join(self._table.exposure))
        if any(load.action == "design" for load in self._member.loads):
            yield _DESIGN_LOADS
        if bare := next((web for state in states for web in state.found.webs if not any(web.keys)), None):
            wording = "The concrete cracks in service {place}, where no steel is near enough to limit the width."
            yield warning("uncontrolled-crack", wording, place=self._place.format(x=bare.x, y=bare.y))

    def findings(self, states: Sequence[State]) -> Findings:
        return self._cracks(states) + Findings(tuple(self._stresses(states)), tuple(self._notices(states)))


def _clause(limit: Traced) -> str:
    return limit.source.note or limit.source.ref


def _is_in_the_web(tie: CrackedTie) -> bool:
    """An inclined crack, at bars that are far from both faces."""
    return abs(math.sin(tie.angle)) > 0.35 and tie.distances[0] > tie.height / 5
