"""The material values of each analysis: mean, characteristic, design and the sets that are mixed from them."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING

from rcverify.engine.errors import Fault, InputError
from rcverify.engine.member import AnalysedMember
from rcverify.engine.member.material_properties import DEFAULT_AGGREGATE, POWERS, ConcreteProperties, SteelProperties
from rcverify.engine.results.material_set import ConcreteValues, MaterialSet, SteelValues
from rcverify.engine.results.notices import Notice, Noticed, Notices, assumption, once, warning
from rcverify.standards.codes import CODES
from rcverify.standards.provenance import Traced
from rcverify.standards.trace import Trace

if TYPE_CHECKING:
    from rcverify.engine.member import BondMember, External
    from rcverify.engine.member.materials import Steel


VALUE_SETS = {
    "mean": ("mean", "mean"),
    "characteristic": ("characteristic", "characteristic"),
    "design": ("design", "design"),
    "grf": ("grf", "grf"),
    "mean_concrete_design_steel": ("mean", "design"),
    "design_concrete_mean_steel": ("design", "mean"),
}
"""The level of the concrete, and that of the steel."""


def steel_at(mean: SteelValues, fy: float) -> SteelValues:
    """The same steel with another yield strength."""
    return replace(mean, fy=float(fy), fu=float(mean.fu * fy / mean.fy))


class Materials(Noticed):
    """The materials of one member, by its code. Without `extrapolate`, concrete outside the code is refused."""

    def __init__(
        self, member: AnalysedMember | External | BondMember, trace: Trace | None = None, *, extrapolate: bool = False
    ) -> None:
        code, trace = CODES[member.verification.code], trace or Trace()
        self._spec, self._steel_specs = member.concrete, member.steel_specs()
        strategy = member.analysis.strategy if isinstance(member, AnalysedMember) else None
        elastic = CODES["en1992-2004"] if strategy == "en1992" else None  # That strategy means its Table 3.1.
        self._is_assessed = assessed = member.verification.is_assessed
        concrete = member.concrete
        self._concrete = ConcreteProperties(concrete, code, trace, elastic, is_assessed=assessed) if concrete else None
        self._sets: dict[str, MaterialSet] = {}
        alike: dict[Steel, SteelProperties] = {}
        for key, spec in self._steel_specs.items():
            if spec not in alike:
                alike[spec] = SteelProperties(spec, "steel" if spec == member.steel else f"{key}.steel", code, trace)
        self._steels = {key: alike[spec] for key, spec in self._steel_specs.items()}
        self._outside = self._concrete.outside_code() if self._concrete else ""
        if self._outside and not extrapolate:
            cores = "with the cores, " if member.concrete and member.concrete.cores else ""
            raise InputError([Fault("concrete", f"{cores}its strength is outside the code: {self._outside}")])

    @property
    def concrete(self) -> ConcreteProperties:
        if self._concrete is None:
            raise InputError([Fault("concrete", "the material values are needed here", "Add [concrete] and [steel].")])
        return self._concrete

    @property
    def f_ck(self) -> Traced:
        return self.concrete.f_ck

    @property
    def f_cm(self) -> Traced:
        return self.concrete.f_cm

    def f_yk(self, key: str) -> Traced:
        return self._steels[key].f_yk

    def f_ym(self, key: str) -> Traced:
        return self._steels[key].f_ym

    def value_set(self, name: str) -> MaterialSet:
        if name not in self._sets:
            concrete, steel = VALUE_SETS[name]
            values = self.concrete.values(concrete)
            distinct = {each: each.values(steel) for each in dict.fromkeys(self._steels.values())}
            self._sets[name] = MaterialSet(values, {key: distinct[each] for key, each in self._steels.items()})
        return self._sets[name]

    def named(self, name: str) -> MaterialSet | None:
        """None where the name is no value set, or the member states no materials."""
        return self.value_set(name) if name in VALUE_SETS and self._concrete else None

    def concrete_at(self, fc: float) -> ConcreteValues:
        """The concrete with a sampled strength."""
        mean = self.value_set("mean").concrete
        following = {name: float(getattr(mean, name) * (fc / mean.fc) ** power) for name, power in POWERS.items()}
        return replace(mean, fc=float(fc), **following)

    def sampled(self, fc: float, fy: Mapping[str, float]) -> MaterialSet:
        """A steel that `fy` leaves out keeps its mean."""
        steels = self.value_set("mean").steels
        sampled = {key: steel_at(steel, fy[key]) if key in fy else steel for key, steel in steels.items()}
        return MaterialSet(self.concrete_at(fc), sampled)

    def _assumed(self) -> Iterator[Notice]:
        specs = self._steel_specs
        if self._spec and self._spec.aggregate is None:
            yield assumption("aggregate", "The largest aggregate is {size:g} mm.", size=DEFAULT_AGGREGATE)
        if self._spec and self._spec.cores:
            wording = (
                "With the cores, f_cm = {f_cm:.1f} MPa and f_ck = {f_ck:.1f} MPa: "
                "each is the lower of the stated value and that updated by them"
            ) + (", unless the cores alone prove more." if self._is_assessed else ".")
            yield assumption("cores", wording, f_cm=self.f_cm, f_ck=self.f_ck)
        if any(not spec.class_ and not (spec.eps_u and (spec.fum or spec.fuk)) for spec in specs.values()):
            wording = "Where the file gives no tensile strength or ultimate strain, steel is of ductility class B."
            yield assumption("ductility", wording)
        if any(key.startswith("tendons.") and not (spec.fyk and spec.fym) for key, spec in specs.items()):
            wording = "The mean strengths of prestressing steel are 1.1 times the characteristic ones, as for bars."
            yield assumption("mean-tendon-strength", wording)

    @property
    def notices(self) -> Notices:
        wording = "The concrete is outside the code's range, so its relations are extrapolated: {how}."
        outside = [warning("concrete-outside-code", wording, how=self._outside)] if self._outside else []
        return (*self._assumed(), *outside)

    def scatter_notices(self) -> Notices:
        """Characteristic values do not follow from `cov`, so say where it implies lower ones."""
        pairs = [(each.key, self._steel_specs[key].cov, each.f_ym, each.f_yk) for key, each in self._steels.items()]
        if self._spec:
            pairs.append(("concrete", self._spec.cov, self.f_cm, self.f_ck))
        wording = (
            "{key}.cov = {cov:g} implies a characteristic strength of {implied:.1f} MPa, but {used:.1f} MPa is "
            "used: only the sampled formats read cov. State the characteristic strength."
        )
        return once(
            warning("cov-unused", wording, key=key, cov=cov, implied=implied, used=used)
            for key, cov, mean, used in pairs
            if cov and (implied := mean * math.exp(-1.645 * cov)) < 0.95 * used
        )


def value_set(member: AnalysedMember | External, name: str) -> MaterialSet:
    """One of VALUE_SETS, without a trace."""
    return Materials(member, extrapolate=True).value_set(name)
