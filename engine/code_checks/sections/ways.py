"""The ways in which a code lets a web carry its shear, each with the shift of the chord forces that it brings."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from rcverify.engine.code_checks.sections.shear import (
    SECTION_RULES,
    Evaluate,
    Sections,
    Webs,
    known,
    lever_arm,
    no_flatter,
    strain_mc2010,
)
from rcverify.standards import Rule
from rcverify.standards.basics import general
from rcverify.standards.en1992_2004 import sections as en2004
from rcverify.standards.en1992_2023 import sections as en2023
from rcverify.standards.mc2010 import sections as mc2010
from rcverify.standards.provenance import derived


class Limit(NamedTuple):
    resistance: Any
    cited: Rule
    shear: str
    """What it is compared with: the "whole" shear, that "at d" from a support, or that "reduced" for near loads."""


class Carried(NamedTuple):
    limits: tuple[Limit, ...]
    shift: Any
    cot_theta: Any = None


@dataclass(frozen=True)
class Beside:
    """What helps a beam's web, beside its links and its concrete."""

    with_bent_bars: Callable[[Evaluate, Any, Any], Any] = lambda ev, links, crack: links
    """The resistance of the links, with that of the bars that a crack of this length crosses."""
    e_p: Any = None
    """The eccentricity of the prestress, towards the side in tension."""
    M_0: Any = None
    V_0: Any = None
    """Moment and shear without the prestress."""
    a_v: Any = None
    V_near: Any = None
    reach: Any = None
    """Of the point loads near a support: their clear distance, their shear, and their far edge from the section."""


Way = Callable[[Evaluate, Webs, Sections, Beside, Any], Carried]
"""The last argument is the flattest strut that is chosen."""


def summed(ev: Evaluate, label: str, *forces: Any) -> Any:
    return ev(general.design_action, label, gamma=[derived("in full", 1.0)] * len(forces), F=list(forces))


def _compressed_2023(ev: Evaluate, web: Webs, s: Sections, beside: Beside) -> Any:
    d_dg = ev(en2023.d_dg, "shear", D_lower=web.aggregate, f_ck=web.f_ck)
    least = ev(en2023.tau_Rdc_min, "shear", f_ck=web.f_ck, f_yd=web.f_yd(ev, web.f_yk_main), d=s.d, d_dg=d_dg)
    M_0, V_0 = known("design moment without prestress", beside.M_0), known("design shear without prestress", beside.V_0)
    span = {"a_cs_0": ev(en2023.a_cs, "shear", M_Ed=M_0, V_Ed=V_0, d=s.d), "d": s.d}
    e_p = known("eccentricity of the prestress", beside.e_p)
    tau = ev(
        en2023.tau_Rd_c_compressed,
        "shear",
        tau_Rdc_0=ev(en2023.tau_Rdc_0, "shear", f_ck=web.f_ck, b_w=s.b_w, d=s.d, A_sl=s.A_sl, d_dg=d_dg),
        k_1=ev(en2023.k_1_compression, "shear", e_p=e_p, A_c=web.A_c, b_w=s.b_w, **span),
        sigma_cp=ev(general.mean_stress, "shear", N_Ed=known("axial tension", -s.N), A_c=web.A_c),
        tau_Rdc_min=least,
        **span,
    )
    return ev(en2023.V_Rd, "shear without links", tau_Rd=tau, b_w=s.b_w, d=s.d)


def by_concrete(ev: Evaluate, web: Webs, s: Sections, beside: Beside, flattest: Any) -> Carried:
    rules = SECTION_RULES[web.code.edition.key]
    limits = [Limit(rules.concrete.resistance(ev, web, s), rules.concrete.cited, "reduced")]
    if rules.crushing:
        limits.append(Limit(rules.crushing.resistance(ev, web, s), rules.crushing.cited, "whole"))
    return Carried(tuple(limits), s.d)


def by_compressed_concrete(ev: Evaluate, web: Webs, s: Sections, beside: Beside, flattest: Any) -> Carried:
    return Carried((Limit(_compressed_2023(ev, web, s, beside), en2023.tau_Rd_c_compressed, "at d"),), s.d)


def by_truss(ev: Evaluate, web: Webs, s: Sections, beside: Beside, flattest: Any) -> Carried:
    rules, z = SECTION_RULES[web.code.edition.key], lever_arm(ev, s)
    links, struts, cot = rules.truss(ev, web, s, flattest)
    links = beside.with_bent_bars(ev, links, z * cot)
    limits = Limit(links, rules.links.cited, "at d"), Limit(struts, rules.struts.cited, "whole")
    return Carried(limits, ev(en2004.a_l, "shift", z=z, cot_theta=cot), cot)


def by_direct_strut(ev: Evaluate, web: Webs, s: Sections, beside: Beside, flattest: Any) -> Carried:
    """A strut from a near load to the support. It carries only that load, and its tie is stressed from end to end."""
    links, _, _ = SECTION_RULES[web.code.edition.key].truss(ev, web, s, flattest)
    limit, z = web.code.parameter(web.trace, "cot_theta_max") * (0.8 if web.has_brittle_links else 1), 0.9 * s.d
    slope = np.minimum(beside.a_v / z, limit)
    cot = known("cot theta of the best direct strut", np.minimum(slope + np.hypot(1, slope), limit))
    inputs = {"cot_theta": cot, "cot_beta": known("clear distance to the load over z", slope), "f_cd": web.f_cd(ev)}
    tau = ev(en2023.tau_Rd_near, "shear", rho_w=s.rho_w, f_ywd=web.f_yd(ev, s.f_ywk), **inputs)
    whole = ev(en2023.V_Rd, "shear near a support", tau_Rd=tau, b_w=s.b_w, d=s.d)
    others = summed(ev, "links and direct strut", links, known("design shear of the near loads", beside.V_near))
    limits = Limit(whole, en2023.tau_Rd_near, "whole"), Limit(others, en2023.tau_Rd_sy, "whole")
    return Carried(limits, known("distance to the far edge of the near loads", beside.reach + z * limit / 2), cot)


def by_level_III(ev: Evaluate, web: Webs, s: Sections, beside: Beside, flattest: Any) -> Carried:
    """As without links, the strain is taken at the load that exhausts the section."""

    def parts(ev: Evaluate, V: Any, flattest: Any) -> tuple[Any, Any, Any, Any]:
        z = lever_arm(ev, s)
        strain = strain_mc2010(ev, web, s, V, z)
        cot, common = ev(mc2010.cot_theta_III, "shear", eps_x=strain), {"f_ck": web.f_ck, "b_w": s.b_w, "z": z}
        struts = ev(mc2010.V_Rd_max_III, "shear", eps_x=strain, cot_theta=cot, **common)
        V_Ed = known("shear at failure", V)
        concrete = ev(mc2010.V_Rd_c_III, "shear", eps_x=strain, V_Ed=V_Ed, V_Rd_max=struts, **common)
        cot = no_flatter(ev, cot, flattest)
        links = ev(mc2010.V_Rd_s, "shear", rho_w=s.rho_w, b_w=s.b_w, z=z, f_ywd=web.f_yd(ev, s.f_ywk), cot_theta=cot)
        return concrete, links, struts, cot

    V = 2.0 * s.b_w * s.d
    for _ in range(10):
        concrete, links, struts, _ = parts(web.trace.estimate, V, None)
        V = np.sqrt(V * np.minimum(concrete + links, struts))
    concrete, links, struts, cot = parts(ev, V, flattest)
    shift = ev(mc2010.a_l_III, "shift", z=lever_arm(ev, s), cot_theta=cot, V_Rd_c=concrete, V_Rd_s=links)
    both = summed(ev, "concrete and links", concrete, links)
    return Carried((Limit(both, mc2010.V_Rd_c_III, "at d"), Limit(struts, mc2010.V_Rd_max_III, "whole")), shift, cot)


def ways_of(web: Webs, s: Sections, beside: Beside) -> Sequence[tuple[Way, Any]]:
    """Each with the sections at which it holds."""
    code, linked = web.code.edition.key, s.rho_w > 0
    found: list[tuple[Way, Any]] = [(by_concrete, np.ones_like(linked)), (by_truss, linked)]
    if code == "en1992-2023" and beside.e_p is not None:
        found.append((by_compressed_concrete, s.N > 0))
    if code == "en1992-2023" and beside.V_near is not None:
        found.append((by_direct_strut, linked & (beside.V_near > 0)))
    if code == "fib-mc2010":
        found.append((by_level_III, linked))
    return [(way, holds) for way, holds in found if holds.any()]


def with_token_links(s: Sections) -> Sections:
    """So that the rules for links give a number at every section, also where it is not used."""
    return replace(s, rho_w=np.where(s.rho_w > 0, s.rho_w, 1e-9))
