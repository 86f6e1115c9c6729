"""The length that each code asks for to anchor or lap a bar, and the stress that a given length anchors."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

from rcverify.engine.member.reinforcement import LOOPS
from rcverify.standards import Rule, Trace
from rcverify.standards.basics import general
from rcverify.standards.basics.old_steel import plain_length
from rcverify.standards.codes import CODES
from rcverify.standards.en1992_2004 import bond as en2004
from rcverify.standards.en1992_2023 import bond as en2023
from rcverify.standards.mc2010 import bond as mc2010
from rcverify.standards.provenance import Traced, assumed, derived

_NONE = assumed("none is given", 0.0)


@dataclass(frozen=True)
class BondedBar:
    label: str
    f_ck: Traced
    f_yk: Traced
    phi: Traced
    c_min: Traced
    c_max: Traced
    has_poor_bond: bool = False
    end: str = "straight"
    """Or "hook", or one of `LOOPS`."""
    share_lapped: Traced | None = None
    """None for an anchorage."""
    k_m: Traced = _NONE
    K_tr: Traced = _NONE
    pressure: Traced = _NONE
    is_plain: bool = False

    def for_bond(self, good: float, poor: float) -> Traced:
        return derived("poor bond", poor) if self.has_poor_bond else derived("good bond", good)

    @property
    def is_bent(self) -> bool:
        return self.end == "hook" or self.end in LOOPS

    def hook_length(self, diameters: int = 15) -> Traced:
        is_credited = self.is_bent and self.share_lapped is None
        return derived(f"a {self.end} stands for {diameters} diameters", diameters * self.phi) if is_credited else _NONE


@dataclass(frozen=True)
class BondLaw:
    """A code's rule for one bar."""

    trace: Trace
    label: str
    required_length: Callable[[Traced], Traced]
    cited: Rule
    f_yd: Traced
    exponent: Traced
    """The length grows as the stress to this power."""
    hook_length: Traced = _NONE

    def least_length(self) -> Traced:
        return self.required_length(derived("no stress, for the minimum length", 0.0))

    def terms(self) -> dict[str, Traced]:
        """The inputs of `anchored_stress` that do not depend on the length."""
        return {
            "l_yd": self.required_length(self.f_yd),
            "f_yd": self.f_yd,
            "n": self.exponent,
            "l_hook": self.hook_length,
        }

    def anchored_stress(self, length: Traced, least_length: Traced = _NONE) -> Traced:
        terms = self.terms()
        return self.trace.apply(
            general.anchored_stress, self.label, extrapolate=False, l_b=length, l_min=least_length, **terms
        )


_LINEAR = derived("the length is proportional to the stress", 1.0)


def design_yield(trace: Trace, code: str, bar: BondedBar) -> Traced:
    return trace.apply(CODES[code].materials.f_yd, bar.label, f_yk=bar.f_yk)


def _by_en1992_2004(trace: Trace, bar: BondedBar) -> BondLaw:
    materials, label, phi = CODES["en1992-2004"].materials, bar.label, bar.phi
    f_ctk = trace.apply(materials.f_ctk, label, f_ctm=trace.apply(materials.f_ctm, label, f_ck=bar.f_ck))
    f_bd = trace.apply(en2004.f_bd, label, f_ctk=f_ctk, phi=phi, eta_1=bar.for_bond(1.0, 0.7))
    factors = {
        "alpha_2": trace.apply(en2004.alpha_2_bent if bar.is_bent else en2004.alpha_2, label, c_d=bar.c_min, phi=phi)
    }
    if bar.is_bent:
        factors["alpha_1"] = trace.apply(en2004.alpha_1_bent, label, c_d=bar.c_min, phi=phi)
    if bar.pressure:
        factors["alpha_5"] = trace.apply(en2004.alpha_5, label, p=bar.pressure)
    if bar.share_lapped is not None:
        factors["alpha_6"] = trace.apply(en2004.alpha_6, label, share=bar.share_lapped)
    rule = en2004.l_bd if bar.share_lapped is None else en2004.l_0

    def length(stress: Traced) -> Traced:
        basic = trace.apply(en2004.l_b_rqd, label, phi=phi, sigma_sd=stress, f_bd=f_bd)
        return trace.apply(rule, label, extrapolate=False, l_b_rqd=basic, phi=phi, **factors)

    return BondLaw(trace, label, length, rule, design_yield(trace, "en1992-2004", bar), _LINEAR)


def _by_en1992_2023(trace: Trace, bar: BondedBar) -> BondLaw:
    label, phi, k_cp = bar.label, bar.phi, bar.for_bond(1.0, 1.2)
    bent, diameters = (en2023.l_bd_loop, 20) if bar.end in LOOPS else (en2023.l_bd_hook, 15)

    def length(stress: Traced) -> Traced:
        straight = trace.apply(en2023.l_bd, label, phi=phi, sigma_sd=stress, f_ck=bar.f_ck, c_d=bar.c_min, k_cp=k_cp)
        if bar.share_lapped is not None:
            return trace.apply(en2023.l_sd, label, l_bd=straight, phi=phi)
        return trace.apply(bent, label, l_straight=straight, phi=phi) if bar.is_bent else straight

    rule = en2023.l_sd if bar.share_lapped is not None else bent if bar.is_bent else en2023.l_bd
    f_yd, exponent = design_yield(trace, "en1992-2023", bar), trace.parameters["en1992-2023.n_sigma"]
    return BondLaw(trace, label, length, rule, f_yd, exponent, bar.hook_length(diameters))


def _by_mc2010(trace: Trace, bar: BondedBar) -> BondLaw:
    label, phi, f_yd = bar.label, bar.phi, design_yield(trace, "fib-mc2010", bar)
    basic = trace.apply(mc2010.f_bd_0, label, f_ck=bar.f_ck, phi=phi, f_yk=bar.f_yk, eta_2=bar.for_bond(1.0, 0.7))
    f_bd = trace.apply(
        mc2010.f_bd,
        label,
        f_bd_0=basic,
        f_ck=bar.f_ck,
        phi=phi,
        c_min=bar.c_min,
        c_max=bar.c_max,
        k_m=bar.k_m,
        K_tr=bar.K_tr,
        p=bar.pressure,
    )

    def length(stress: Traced) -> Traced:
        if bar.share_lapped is not None:
            return trace.apply(mc2010.l_lap, label, phi=phi, f_yd=f_yd, f_bd=f_bd, share=bar.share_lapped)
        return trace.apply(mc2010.l_b, label, phi=phi, sigma_sd=stress, f_yd=f_yd, f_bd=f_bd, l_hook=bar.hook_length())

    rule = mc2010.l_b if bar.share_lapped is None else mc2010.l_lap
    return BondLaw(trace, label, length, rule, f_yd, _LINEAR, bar.hook_length())


BOND_LAWS: Mapping[str, Callable[[Trace, BondedBar], BondLaw]] = {
    "en1992-2023": _by_en1992_2023,
    "en1992-2004": _by_en1992_2004,
    "fib-mc2010": _by_mc2010,
}


def law_of(code: str, trace: Trace, bar: BondedBar) -> BondLaw:
    """No code has one for plain bars. Theirs is that of ribbed bars with less bond, and the same least length."""
    law = BOND_LAWS[code](trace, bar)

    def length(stress: Traced) -> Traced:
        ribbed = law.required_length(stress)
        return trace.apply(plain_length, bar.label, l_ribbed=ribbed, l_hook=law.hook_length) if stress else ribbed

    return replace(law, required_length=length) if bar.is_plain else law
