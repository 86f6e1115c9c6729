"""A lap or an anchorage on its own: the verdict, the required length, and the codes side by side."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from rcverify.engine.code_checks.bond.laws import BOND_LAWS, BondedBar, design_yield
from rcverify.engine.member import BondMember
from rcverify.engine.member.material_sets import Materials
from rcverify.engine.member.reinforcement import LOOPS, round_area
from rcverify.engine.results.checks import Check, Findings
from rcverify.engine.results.compare import compare
from rcverify.engine.results.measure import Measure
from rcverify.engine.results.notices import Notice, assumption, not_checked
from rcverify.standards import RangeError, Trace
from rcverify.standards.basics import general
from rcverify.standards.citation import EDITIONS
from rcverify.standards.mc2010 import bond as mc2010
from rcverify.standards.provenance import Traced, derived, from_file
from rcverify.standards.research import bond as research

CALIBRATED = "calibrated"
_NOT_CHECKED = not_checked(
    "detailing", "The code's detailing rules: transverse steel at the lap or anchorage, spacing, and the size of bends."
)


@dataclass(frozen=True)
class _Answer:
    resistance: Traced
    required_length: Traced
    f_yd: Traced
    clause: str


def _bonded_bar(trace: Trace, member: BondMember) -> BondedBar:
    geometry, materials = member.geometry, Materials(member, trace)

    def given(name: str) -> Traced:
        return from_file(f"geometry.{name}", getattr(geometry, name))

    bar = BondedBar(
        member.kind,
        materials.f_ck,
        materials.f_yk("steel"),
        given("diameter"),
        given("c_min"),
        given("c_min" if geometry.c_max is None else "c_max"),
        has_poor_bond=geometry.bond == "poor",
        end=geometry.end,
        share_lapped=given("share_lapped") if member.kind == "lap" else None,
        k_m=given("k_m"),
        pressure=given("transverse_pressure"),
    )
    if links := geometry.links:
        density = trace.apply(
            mc2010.K_tr,
            member.kind,
            n_t=from_file("geometry.links.legs", links.legs),
            A_st=derived("area of one leg of a link", round_area(links.diameter)),
            n_b=from_file("geometry.links.bars", links.bars),
            phi=bar.phi,
            s_t=from_file("geometry.links.spacing", links.spacing),
        )
        return replace(bar, K_tr=density)
    return bar if geometry.K_tr is None else replace(bar, K_tr=given("K_tr"))


def _by_code(trace: Trace, code: str, bar: BondedBar, length: Traced, demand: Traced) -> _Answer:
    law = BOND_LAWS[code](trace, bar)
    required = law.required_length(demand)
    if math.isclose(length, least := law.least_length()):  # As typed in other units, it may fall short by rounding.
        length = max(length, least)
    return _Answer(law.anchored_stress(length, least), required, law.f_yd, str(law.cited.citation))


def _calibrated(
    trace: Trace, member: BondMember, bar: BondedBar, length: Traced, demand: Traced, beta: Traced
) -> _Answer:
    structure, label = member.verification.structure, bar.label

    def published(name: str) -> Traced:
        return trace.parameters[f"gino-2019.{name}_{structure}"]

    if bar.has_poor_bond:
        raise RangeError("the calibration does not cover poor bond. Use a code's rule")
    if bar.c_min < (least := published("least_cover")) * bar.phi * (1 - 1e-9):
        raise RangeError(f"the tests for {structure} structures have a c_min of at least {least:g} diameters")
    h_p = trace.apply(general.scaled, "alpha_R beta", factor=trace.parameters["en1990-2002.alpha_R"], x=beta)
    zeta = trace.apply(
        research.zeta, label, mu_theta=published("mu_theta_bond"), V_theta=published("V_theta_bond"), h_p=h_p
    )
    confinement = trace.apply(
        mc2010.confinement, label, phi=bar.phi, c_min=bar.c_min, c_max=bar.c_max, k_m=bar.k_m, K_tr=bar.K_tr
    )
    shared = {"zeta": zeta, "f_ck": bar.f_ck, "phi": bar.phi, "confinement": confinement}
    shared["least_length"] = published("least_length")
    required = trace.apply(research.l_b, label, extrapolate=False, sigma_sd=demand, **shared)
    try:
        strength = trace.apply(research.f_st, label, extrapolate=False, l_b=length, **shared)
    except RangeError as error:
        raise RangeError(f"{error}. A length of {required:.0f} mm would do") from None
    f_yd = design_yield(trace, member.verification.code, bar)
    resistance = trace.apply(general.lowest, "bond or yield", R_i=[strength, f_yd])
    return _Answer(resistance, required, f_yd, str(research.f_st.citation))


def _check(trace: Trace, name: str, title: str, answer: _Answer, length: float, demand: Traced) -> Check:
    check = compare(trace, name, title, demand, answer.resistance, answer.clause, unit="MPa")
    can_do = demand <= answer.f_yd
    required = Measure.of(answer.required_length, "mm") if can_do else None
    note = f"Needs {answer.required_length:.0f} mm, has {length:.0f} mm."
    if not can_do:
        note = f"No length will do: the bar yields at {answer.f_yd:.0f} MPa."
    elif not answer.resistance:
        note += " Below the code's minimum, a length anchors nothing."
    return replace(check, note=note, details={"required_length": required, "length": Measure.of(length, "mm")})


def _assumptions(member: BondMember) -> Iterator[Notice]:
    yield assumption("ribbed-bar", "The bar is ribbed, uncoated and in tension.")
    if member.geometry.link_density > 0:
        yield assumption("bond-links", "Links count only in the Model Code's rule and in the calibrated one.")
    if member.geometry.transverse_pressure > 0:
        yield assumption("bond-pressure", "Transverse pressure counts only in the rules of 2004 and of the Model Code.")
    if member.geometry.end == "hook":
        yield assumption("hook", "A hook earns nothing in the calibrated rule, and in a lap only by the rule of 2004.")
    if member.geometry.end in LOOPS:
        yield assumption("loop", "A loop earns nothing in the calibrated rule, and in a lap only by the rule of 2004.")
        yield assumption("loop-bend", "Both legs of the loop are in tension, and its mandrel is as the code asks.")


def bond_checks(trace: Trace, member: BondMember, formats: Sequence[str], demand: Traced, beta: Traced) -> Findings:
    """The first of `formats` gives the verdict. Every other rule stands beside it."""
    bar, length = _bonded_bar(trace, member), from_file("geometry.length", member.geometry.length)
    chosen = member.verification.code
    checks: list[Check] = []
    for name in dict.fromkeys([*formats, "code", *(code for code in BOND_LAWS if code != chosen), CALIBRATED]):
        source = {"code": chosen, CALIBRATED: "gino-2019"}.get(name, name)
        title = f"{member.kind.capitalize()} by {EDITIONS[source].title}"
        named = replace(bar, label=title)
        try:
            if name == CALIBRATED:
                title += " (research)"
                answer = _calibrated(trace, member, named, length, demand, beta)
            else:
                answer = _by_code(trace, source, named, length, demand)
            check = _check(trace, name, title, answer, length, demand)
        except RangeError as error:
            action = Measure.of(demand, "MPa")
            check = Check(name, title, "inconclusive", None, action, None, EDITIONS[source].title, note=f"{error}.")
        checks.append(replace(check, counts=not checks))
    return Findings(tuple(checks), (_NOT_CHECKED, *_assumptions(member)))
