"""Each code's shear resistance of a web, written once for a whole member's sections and for the one that is traced."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from typing import Any, NamedTuple

import numpy as np

from rcverify.engine.member import Beam, Column, Wall
from rcverify.engine.member.material_sets import Materials
from rcverify.standards import Rule, Trace
from rcverify.standards.basics import general
from rcverify.standards.classes import STEEL_MODULUS, steel_class
from rcverify.standards.codes import CODES
from rcverify.standards.en1992_2004 import sections as en2004
from rcverify.standards.en1992_2023 import sections as en2023
from rcverify.standards.mc2010 import sections as mc2010
from rcverify.standards.provenance import Traced, assumed, derived, from_file

Evaluate = Callable[..., Any]
"""`Trace.apply` or `Trace.estimate`."""


@dataclass(frozen=True)
class Sections:
    """Arrays over stations and load cases, or the traced values of one station. Forces are magnitudes."""

    V: Any
    M: Any
    N: Any
    """Compression."""
    b_w: Any
    d: Any
    A_sl: Any
    rho_w: Any
    f_ywk: Any

    @classmethod
    def joined(cls, parts: Sequence["Sections"]) -> "Sections":
        names = [field.name for field in fields(cls)]
        full = [np.broadcast_arrays(*(getattr(part, name) for name in names)) for part in parts]
        return cls(*(np.concatenate(column).astype(float) for column in zip(*full, strict=True)))

    def where(self, chosen: Any) -> "Sections":
        return Sections(*(values[chosen] for values in vars(self).values()))

    def traced(self, index: int, place: str, link_strengths: Mapping[float, Traced]) -> "Sections":
        found = {name: derived(f"{_WHAT[name]} {place}", values[index]) for name, values in vars(self).items()}
        return replace(Sections(**found), f_ywk=link_strengths.get(self.f_ywk[index], found["f_ywk"]))


_WHAT = {
    "V": "design shear",
    "M": "design moment",
    "N": "design axial compression",
    "b_w": "width of the web",
    "d": "effective depth",
    "A_sl": "area of the tension bars",
    "rho_w": "ratio of the links",
    "f_ywk": "strength of the links",
}


class Webs:
    """What the sections of one member share."""

    def __init__(self, trace: Trace, member: Beam | Column | Wall) -> None:
        self.trace, self.member, self.code = trace, member, CODES[member.verification.code]
        materials, specs = Materials(member, trace), member.steel_specs()
        self.f_ck = materials.f_ck
        self.f_yk = {key: materials.f_yk(key) for key in specs}
        main = [key for key in specs if not key.startswith("web.")]
        self.f_yk_main = max((self.f_yk[key] for key in main), default=assumed("there are no bars", 500.0))
        self.E_s = {
            key: from_file(f"{key}.steel.Es", spec.Es) if spec.Es else assumed("modulus of steel", STEEL_MODULUS)
            for key, spec in specs.items()
        }
        self.E_s_main = min((self.E_s[key] for key in main), default=assumed("modulus of steel", STEEL_MODULUS))
        area = member.geometry.area if isinstance(member, Wall) else member.geometry.section.area
        self.A_c = derived("area of the section", area)
        size = member.concrete.aggregate
        self.aggregate = assumed("usual aggregate", 16.0) if size is None else from_file("concrete.aggregate", size)
        self.has_brittle_links = any(
            (spec.class_ and steel_class(spec.class_).ductility == "A") or (spec.eps_u or 1) < 0.05
            for key, spec in specs.items()
            if key.startswith("web.")
        )

    def f_cd(self, ev: Evaluate) -> Any:
        return ev(self.code.materials.f_cd, "sectional checks", f_ck=self.f_ck)

    def f_yd(self, ev: Evaluate, f_yk: Any) -> Any:
        return ev(self.code.materials.f_yd, "sectional checks", f_yk=f_yk)


def known(description: str, value: Any) -> Any:
    return value if np.ndim(value) else derived(description, value)


def lever_arm(ev: Evaluate, s: Sections) -> Any:
    return ev(general.scaled, "lever arm", factor=assumed("z = 0.9 d", 0.9), x=_with_unit(s.d, "mm"))


def _with_unit(value: Any, unit: str) -> Any:
    return Traced(value, value.source, unit, value.trace) if isinstance(value, Traced) else value


class Truss(NamedTuple):
    links: Any
    struts: Any
    cot_theta: Any


def no_flatter(ev: Evaluate, flattest: Any, chosen: Any) -> Any:
    """A steeper strut than the code's limit may be chosen, since it asks less of the chords."""
    return flattest if chosen is None else ev(general.lowest, "flattest strut", R_i=[flattest, chosen])


def _concrete_2004(ev: Evaluate, web: Webs, s: Sections) -> Any:
    sigma_N = ev(general.mean_stress, "shear", N_Ed=s.N, A_c=web.A_c)
    return ev(en2004.V_Rd_c, "shear", f_ck=web.f_ck, b_w=s.b_w, d=s.d, A_sl=s.A_sl, sigma_N=sigma_N)


def _crushing_2004(ev: Evaluate, web: Webs, s: Sections) -> Any:
    nu = ev(en2004.nu, "shear", f_ck=web.f_ck)
    return ev(en2004.V_Ed_max, "shear", b_w=s.b_w, d=s.d, nu=nu, f_cd=web.f_cd(ev))


def _truss_2004(ev: Evaluate, web: Webs, s: Sections, chosen: Any = None) -> Truss:
    f_cd, f_ywd, z = web.f_cd(ev), web.f_yd(ev, s.f_ywk), lever_arm(ev, s)
    nu, flattest = ev(en2004.nu, "shear", f_ck=web.f_ck), web.code.parameter(web.trace, "cot_theta_max")
    flattest = no_flatter(ev, flattest, chosen)
    cot = ev(general.best_cot_theta, "shear", rho_w=s.rho_w, f_ywd=f_ywd, nu=nu, f_cd=f_cd, cot_theta_max=flattest)
    struts = {"b_w": s.b_w, "z": z, "nu": nu, "f_cd": f_cd, "cot_theta": cot}
    if np.any(s.N > 0):  # Only the loss under high compression counts: the gain is not meant for columns.
        sigma_N = ev(general.mean_stress, "shear", N_Ed=s.N if np.ndim(s.N) == 0 else s.N.clip(0.0), A_c=web.A_c)
        alpha_cw = ev(en2004.alpha_cw, "shear", sigma_N=sigma_N, f_cd=f_cd)
        struts["alpha_cw"] = ev(general.lowest, "alpha_cw", R_i=[alpha_cw, assumed("no gain from compression", 1.0)])
    links = ev(en2004.V_Rd_s, "shear", rho_w=s.rho_w, b_w=s.b_w, z=z, f_ywd=f_ywd, cot_theta=cot)
    return Truss(links, ev(en2004.V_Rd_max, "shear", **struts), cot)


def _concrete_2023(ev: Evaluate, web: Webs, s: Sections) -> Any:
    d_dg = ev(en2023.d_dg, "shear", D_lower=web.aggregate, f_ck=web.f_ck)
    least = ev(en2023.tau_Rdc_min, "shear", f_ck=web.f_ck, f_yd=web.f_yd(ev, web.f_yk_main), d=s.d, d_dg=d_dg)
    a_cs = ev(en2023.a_cs, "shear", M_Ed=s.M, V_Ed=s.V, d=s.d)
    inputs = {"a_v": ev(en2023.a_v, "shear", a_cs=a_cs, d=s.d), "d_dg": d_dg, "tau_Rdc_min": least}
    if np.any(s.N):
        inputs["k_vp"] = ev(en2023.k_vp, "shear", N_Ed=known("axial tension", -s.N), V_Ed=s.V, d=s.d, a_cs=a_cs)
    tau = ev(en2023.tau_Rd_c, "shear", f_ck=web.f_ck, b_w=s.b_w, d=s.d, A_sl=s.A_sl, **inputs)
    return ev(en2023.V_Rd, "shear without links", tau_Rd=tau, b_w=s.b_w, d=s.d)


def _truss_2023(ev: Evaluate, web: Webs, s: Sections, chosen: Any = None) -> Truss:
    f_cd, f_ywd = web.f_cd(ev), web.f_yd(ev, s.f_ywk)
    nu, flattest = (web.code.parameter(web.trace, name) for name in ("nu", "cot_theta_max"))
    if web.has_brittle_links:
        flattest = ev(en2023.cot_theta_limit, "shear", k_class=derived("links of ductility class A", 0.8))
    flattest = no_flatter(ev, flattest, chosen)
    cot = ev(general.best_cot_theta, "shear", rho_w=s.rho_w, f_ywd=f_ywd, nu=nu, f_cd=f_cd, cot_theta_max=flattest)
    links = ev(en2023.tau_Rd_sy, "shear", rho_w=s.rho_w, f_ywd=f_ywd, cot_theta=cot)
    struts = ev(en2023.tau_Rd_max, "shear", f_cd=f_cd, cot_theta=cot)
    links, struts = (ev(en2023.V_Rd, "shear with links", tau_Rd=tau, b_w=s.b_w, d=s.d) for tau in (links, struts))
    return Truss(links, struts, cot)


def strain_mc2010(ev: Evaluate, web: Webs, s: Sections, V: Any, z: Any) -> Any:
    """At mid-depth, when the loads have grown to the shear V."""
    forces = {"V_Ed": known("shear at failure", V), "M_Ed": known("moment at that shear", V * s.M / s.V)}
    A_s = s.A_sl if np.all(s.A_sl) else known("next to no tension bars", np.maximum(s.A_sl, 1.0))
    N_Ed = known("axial tension", -s.N)
    strain = ev(mc2010.eps_x, "shear", **forces, z=z, E_s=web.E_s_main, A_s=A_s, N_Ed=N_Ed)
    return ev(general.lowest, "strain", R_i=[strain, assumed("the bars have yielded by this strain", 0.003)])


def _concrete_mc2010(ev: Evaluate, web: Webs, s: Sections) -> Any:
    """The resistance falls as the load grows, so the strain is taken at the load at which the two meet."""

    def resistance(ev: Evaluate, V: Any) -> Any:
        z = lever_arm(ev, s)
        strain = strain_mc2010(ev, web, s, V, z)
        return ev(mc2010.V_Rd_c, "shear", f_ck=web.f_ck, b_w=s.b_w, z=z, d_g=web.aggregate, eps_x=strain)

    V = s.b_w * s.d * 1.0
    for _ in range(20):
        V = np.sqrt(V * resistance(web.trace.estimate, V))
    return resistance(ev, V)


def _truss_mc2010(ev: Evaluate, web: Webs, s: Sections, chosen: Any = None) -> Truss:
    f_ywd, z, k_c = web.f_yd(ev, s.f_ywk), lever_arm(ev, s), ev(mc2010.k_c, "shear", f_ck=web.f_ck)
    flattest = no_flatter(ev, web.code.parameter(web.trace, "cot_theta_max"), chosen)
    strut = {"nu": k_c, "f_cd": web.f_cd(ev), "cot_theta_max": flattest}
    cot = ev(general.best_cot_theta, "shear", rho_w=s.rho_w, f_ywd=f_ywd, **strut)
    links = ev(mc2010.V_Rd_s, "shear", rho_w=s.rho_w, b_w=s.b_w, z=z, f_ywd=f_ywd, cot_theta=cot)
    struts = ev(mc2010.V_Rd_max, "shear", k_c=k_c, f_ck=web.f_ck, b_w=s.b_w, z=z, cot_theta=cot)
    return Truss(links, struts, cot)


@dataclass(frozen=True)
class Mechanism:
    resistance: Callable[[Evaluate, Webs, Sections], Any]
    cited: Rule
    is_relieved: bool = True
    """Whether a uniform load within d of a support passes it by."""

    @property
    def clause(self) -> str:
        return str(self.cited.citation)


def _links_and_struts(
    truss: Callable[..., Truss], links: Rule, struts: Rule
) -> tuple[Callable[..., Truss], Mechanism, Mechanism]:
    return (
        truss,
        Mechanism(lambda *arguments: truss(*arguments)[0], links),
        Mechanism(lambda *arguments: truss(*arguments)[1], struts, is_relieved=False),
    )


@dataclass(frozen=True)
class SectionRules:
    bending: Rule
    concrete: Mechanism
    truss: Callable[..., Truss]
    links: Mechanism
    struts: Mechanism
    crushing: Mechanism | None = None
    """A limit on the whole shear where the concrete alone carries it."""
    near_support: Rule | None = None
    """The share of a load near a support that counts against `concrete`."""


SECTION_RULES: Mapping[str, SectionRules] = {
    "en1992-2023": SectionRules(
        en2023.M_Rd,
        Mechanism(_concrete_2023, en2023.tau_Rd_c),
        *_links_and_struts(_truss_2023, en2023.tau_Rd_sy, en2023.tau_Rd_max),
    ),
    "en1992-2004": SectionRules(
        en2004.M_Rd,
        Mechanism(_concrete_2004, en2004.V_Rd_c),
        *_links_and_struts(_truss_2004, en2004.V_Rd_s, en2004.V_Rd_max),
        Mechanism(_crushing_2004, en2004.V_Ed_max, is_relieved=False),
        en2004.near_support_factor,
    ),
    "fib-mc2010": SectionRules(
        mc2010.M_Rd,
        Mechanism(_concrete_mc2010, mc2010.V_Rd_c),
        *_links_and_struts(_truss_mc2010, mc2010.V_Rd_s, mc2010.V_Rd_max),
    ),
}


def governing(web: Webs, s: Sections, reduced_shear: Any, control_shear: Any) -> tuple[int, Mechanism]:
    """The section that is used most, and what carries its shear: the better of the concrete and the links."""
    rules, estimate, linked = SECTION_RULES[web.code.edition.key], web.trace.estimate, s.rho_w > 0
    mechanisms = (rules.concrete, rules.crushing or rules.concrete, rules.links, rules.struts)
    used = np.zeros((4, len(s.V)))
    used[2:, ~linked] = np.inf
    with np.errstate(divide="ignore", invalid="ignore"):
        used[0] = reduced_shear / rules.concrete.resistance(estimate, web, s)
        if rules.crushing:
            used[1] = s.V / rules.crushing.resistance(estimate, web, s)
        if linked.any():
            used[2, linked] = control_shear[linked] / rules.links.resistance(estimate, web, s.where(linked))
            used[3, linked] = s.V[linked] / rules.struts.resistance(estimate, web, s.where(linked))
    # Rounded, so that of equal sections the first is named, whatever the last bits say.
    used = used.round(9)
    by_concrete, by_links = used[:2].max(axis=0), used[2:].max(axis=0)
    worst = int(np.minimum(by_concrete, by_links).argmax())
    first = 2 * int(by_links[worst] < by_concrete[worst])
    return worst, mechanisms[first + int(used[first : first + 2, worst].argmax())]
