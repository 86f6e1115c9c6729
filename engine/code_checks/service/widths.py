"""The width of one crack, by the member's code."""

import math
from dataclasses import dataclass
from functools import cache
from typing import Any

from rcverify.engine.code_checks.sections.shear import Evaluate
from rcverify.engine.member import AnalysedMember, Beam, Region, Wall
from rcverify.engine.member.bar_ends import BarEnd
from rcverify.engine.member.material_sets import Materials
from rcverify.engine.member.reinforcement import BarGroup, round_area
from rcverify.engine.results.service import CrackedTie, CrackedWeb
from rcverify.standards import Trace
from rcverify.standards.basics.cracks import inclined_strain, slanting_width
from rcverify.standards.citation import EN1992_2004
from rcverify.standards.codes import CODES
from rcverify.standards.en1992_2004 import service as en2004
from rcverify.standards.en1992_2023 import service as en2023
from rcverify.standards.provenance import Traced, assumed, derived, from_analysis, from_file

LABEL = "Crack width"
SIDE_COVER = 35.0
_LONG_TERM = assumed("the loads last", 0.4)
_EVEN = derived("the tension is even through the thickness", 1.0)
_SAME_LAYER = 5.0
_ENDLESS = 1e6
_MOST_SLANT = math.sqrt(0.5)
"""A crack that slants more is crossed more squarely by the steel of the other direction."""


@dataclass(frozen=True)
class _Bond:
    """Of bars whose size is known."""

    phi: Traced
    cover: Traced
    is_plain: bool = False
    is_poor: bool = False


class Widths:
    def __init__(self, trace: Trace, member: AnalysedMember) -> None:
        assert member.serviceability
        self._member, self.is_of_2004 = member, CODES[member.verification.code].service is EN1992_2004
        self._rules = en2004 if self.is_of_2004 else en2023
        mean = Materials(member, trace).value_set("mean")
        self._moduli = {key: steel.Es for key, steel in mean.steels.items()}
        self._concrete = {
            "f_ct_eff": derived("mean tensile strength", mean.concrete.fct),
            "E_cm": derived("mean modulus", mean.concrete.Ec),
        }
        cover = member.serviceability.cover
        self.side_cover = from_file("serviceability.cover", cover) if cover else assumed("the side cover", SIDE_COVER)
        self._has_poor_bond = cache(self._finds_poor_bond)

    def _finds_poor_bond(self, key: str) -> bool:
        member, index = self._member, int(key.partition(".")[2])
        if isinstance(member, Beam | Wall | Region):
            return BarEnd(member, index, False).has_poor_bond()
        return bool(self._entry(key).bond == "poor")

    def _entry(self, key: str) -> Any:
        table, _, index = key.partition(".")
        return getattr(self._member, table)[int(index)]

    def lacks_size(self, crack: CrackedTie | CrackedWeb) -> list[str]:
        """The entries without a diameter. Their cracks are given the code's widest spacing."""
        return [key for key in crack.keys if key and not key.startswith("tendons") and not self._entry(key).diameter]

    def _strain(self, ev: Evaluate, stress: Traced, rho: Traced, key: str) -> Any:
        E_s = derived(f"modulus of {key}", self._moduli[key])
        return ev(
            self._rules.strain_difference, LABEL, sigma_s=stress, rho=rho, E_s=E_s, k_t=_LONG_TERM, **self._concrete
        )

    def _spacing(self, ev: Evaluate, bond: _Bond | None, rho: Traced, h_t: Traced, k_strain: Traced) -> Any:
        if bond is None:
            return ev(en2004.s_r_max_wide if self.is_of_2004 else en2023.s_r_m_most, LABEL, h_t=h_t)
        given = {"c": bond.cover, "phi": bond.phi, "rho": rho}
        surface, plain = "plain bars" if bond.is_plain else "ribbed bars", 1 + bond.is_plain
        if self.is_of_2004:
            return ev(en2004.s_r_max, LABEL, k_bond=derived(surface, 0.8 * plain), k_2=k_strain, **given)
        k_b = derived(f"{surface} in {'poor' if bond.is_poor else 'good'} bond", (1.2 if bond.is_poor else 0.9) * plain)
        return ev(en2023.s_r_m_cal, LABEL, k_fl=k_strain, k_b=k_b, h_t=h_t, **given)

    def _width(self, ev: Evaluate, spacing: Traced, strain: Traced, k_1r: Traced = _EVEN) -> Any:
        if self.is_of_2004:
            return ev(en2004.w_k, LABEL, s_r_max=spacing, Delta_eps=strain)
        return ev(en2023.w_k_cal, LABEL, s_r_m_cal=spacing, Delta_eps=strain, k_1r=k_1r)

    def _sized(self, tie: CrackedTie) -> list[tuple[BarGroup, float, float]]:
        """The bars with a diameter, each with its distance from the face and its number."""
        entries = ((self._entry(key), *rest) for key, *rest in zip(tie.keys, tie.distances, tie.areas, strict=True))
        sized = ((bar, a, area) for bar, a, area in entries if isinstance(bar, BarGroup) and bar.diameter)
        return [(bar, a, max(area / round_area(bar.diameter or 1.0), 1.0)) for bar, a, area in sized]

    def _bond(self, tie: CrackedTie, first: float) -> _Bond | None:
        """None where the bars have no size or, by the rule of 2004, lie too far apart. `first` is their distance."""
        if not (bars := self._sized(tie)) or self.lacks_size(tie):
            return None
        sizes = [(bar.diameter or 0.0, count) for bar, _, count in bars]
        phi = sum(count * size**2 for size, count in sizes) / sum(count * size for size, count in sizes)
        (outer, nearest, _), is_inner = bars[0], first < tie.distances[0]
        clear = derived("cover to the bars", max(nearest - (outer.diameter or 0.0) / 2, 0.0))
        cover = self.side_cover if is_inner else clear
        count, to_axis = sum(count for _, a, count in bars if a < nearest + _SAME_LAYER), cover + phi / 2
        spacing = (tie.width - 2 * to_axis) / (count - 1) if count > 1.5 else tie.width
        if self.is_of_2004 and not is_inner and spacing > 5 * to_axis:
            return None
        is_poor = any(self._has_poor_bond(key) for key in tie.keys if key.startswith("bars"))
        return _Bond(derived("equivalent diameter", phi), cover, any(it.surface == "plain" for it, *_ in bars), is_poor)

    def of_tie(self, ev: Evaluate, tie: CrackedTie, source: str) -> Any:
        area, thickest = sum(tie.areas), max((bar.diameter or 0.0 for bar, *_ in self._sized(tie)), default=20.0)
        # Bars deep inside the member hold no more concrete than if a face were this near.
        first = min(tie.distances[0], max(7.5 * thickest, 100.0))
        inside, spread = tie.distances[0] - first, tie.distances[-1] - tie.distances[0]
        centre = sum(a * each for a, each in zip(tie.distances, tie.areas, strict=True)) / area - inside
        stress = sum(held * each for (held, _), each in zip(tie.stresses, tie.areas, strict=True)) / area
        h, a_y = derived("height of the section", tie.height), derived("from the face to the first bars", first)
        h_t = derived(f"depth in tension, {source}", max(tie.in_tension - inside, 2 * centre))
        bond, k_1r = self._bond(tie, first), _EVEN
        if self.is_of_2004:
            depth = ev(en2004.h_c_ef, LABEL, a=derived("from the face to the bars", centre), h_t=h_t, h=h)
            k_strain = ev(en2004.k_2, LABEL, h=h, h_t=h_t)
        else:
            phi, layers = derived("diameter", bond.phi if bond else thickest), derived("first to last layer", spread)
            depth = ev(en2023.h_c_eff, LABEL, a_y=a_y, phi=phi, spread=layers, h_t=h_t, h=h)
            h_g = derived("depth in tension before cracking", max(tie.uncracked_in_tension - inside, 1.0))
            k_strain, k_1r = ev(en2023.k_fl, LABEL, h_g=h_g, h_c_eff=depth), ev(en2023.k_1r, LABEL, h_t=h_t, a_y=a_y)
        depth = depth if depth >= first + spread else derived("from the face to the last bars", first + spread)
        A_s, b = derived(f"area of {', '.join(tie.keys)}", area), derived("width at the bars", tie.width)
        rho = ev(en2004.rho_p_eff, LABEL, A_s=A_s, b=b, h_c_ef=depth)
        strain = self._strain(ev, from_analysis(source, max(stress, 0.0), "MPa"), rho, tie.keys[0])
        reach = h_t if h_t <= h else h
        width = self._width(ev, self._spacing(ev, bond, rho, reach, k_strain), strain, k_1r)
        if tie.cosine > 0.995:
            return width
        return ev(slanting_width, LABEL, w_k=width, cosine=from_analysis(source, max(tie.cosine, _MOST_SLANT)))

    def of_web(self, ev: Evaluate, web: CrackedWeb, source: str) -> Any:
        """Each face has half the steel."""
        box = getattr(self._member, "box", None)
        h_t = derived("least size of the member", min(box.width, box.height) if box else _ENDLESS)
        spacings, strains, differences = [], [], []
        for key, ratio, (strain, _) in zip(web.keys, web.ratios, web.strains, strict=True):
            if not key:
                spacings.append(derived("no steel in this direction", _ENDLESS))
                continue
            phi, half = self._entry(key).diameter, web.thickness / 2
            depth = derived("depth in tension at a face", min(2.5 * (self.side_cover + (phi or 0.0) / 2), half))
            A_s, b = derived(f"{key} at one face", 1000 * ratio * half), derived("a length of one metre", 1000.0)
            rho = ev(en2004.rho_p_eff, LABEL, A_s=A_s, b=b, h_c_ef=depth)
            bond = _Bond(from_file(f"{key}.diameter", phi), self.side_cover) if phi else None
            spacings.append(self._spacing(ev, bond, rho, h_t, _EVEN))
            strains.append(from_analysis(source, max(strain, 0.0)))
            stress = from_analysis(source, strains[-1] * self._moduli[key], "MPa")
            differences.append(self._strain(ev, stress, rho, key))
        theta = from_analysis(source, math.asin(abs(math.sin(web.angle))), "deg")
        spacing = ev(en2004.s_r_inclined, LABEL, s_x=spacings[0], s_y=spacings[1], theta=theta)
        if spacing > self._spacing(lambda rule, _, **given: rule.plain(**given), None, _EVEN, h_t, _EVEN):
            spacing = self._spacing(ev, None, _EVEN, h_t, _EVEN)
        opening = from_analysis(source, web.opening)
        return self._width(
            ev, spacing, ev(inclined_strain, LABEL, eps_1=opening, eps_s=strains, Delta_eps_s=differences)
        )
