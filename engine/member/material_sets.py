"""The material values of each analysis: mean, characteristic, design and the sets that are mixed from them.

Tensile strength, modulus and fracture energy follow the compressive strength of a set. A value that the member file
states is the mean one, and is scaled in the same way as one that the code supplies.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from rcverify.engine.errors import Fault, InputError
from rcverify.engine.member import AnalysedMember
from rcverify.engine.results.material_set import ConcreteValues, MaterialSet, SteelValues
from rcverify.standards import classes
from rcverify.standards.basics.general import lowest, scaled
from rcverify.standards.basics.non_linear import following_strength
from rcverify.standards.codes import CODES, Code
from rcverify.standards.mc2010 import formats as mc2010
from rcverify.standards.provenance import Traced, assumed, derived, from_file
from rcverify.standards.rules import RangeError, Rule
from rcverify.standards.trace import Trace

if TYPE_CHECKING:
    from rcverify.engine.member import BondMember, External
    from rcverify.engine.member.materials import Concrete, Steel

DEFAULT_AGGREGATE = 16.0
CONCRETE_COV = 0.15
_WEAKEST_CLASS = 12.0
_POWERS = {"fct": 2 / 3, "Ec": 1 / 3, "GF": 0.18}
"""How each property follows the compressive strength in the codes' relations."""

VALUE_SETS = {
    "mean": ("mean", "mean"),
    "characteristic": ("characteristic", "characteristic"),
    "design": ("design", "design"),
    "grf": ("grf", "grf"),
    "mean_concrete_design_steel": ("mean", "design"),
    "design_concrete_mean_steel": ("design", "mean"),
}
"""The level of the concrete, and that of the steel."""


class _Level(NamedTuple):
    fc: Traced
    fct: Traced
    Ec: Traced
    GF: Traced


def _stated(key: str, value: float | None, unit: str = "MPa") -> Traced | None:
    return None if value is None else from_file(key, value, unit)


class ConcreteProperties:
    """`elastic` is the code whose relations give the mean modulus and tensile strength, where that is another."""

    def __init__(self, spec: Concrete, code: Code, trace: Trace, elastic: Code | None = None) -> None:
        self._spec, self._code, self._trace, self._elastic = spec, code, trace, elastic or code
        self._rules = code.materials
        self.aggregate = DEFAULT_AGGREGATE if spec.aggregate is None else spec.aggregate
        self._given_f_cm, self._given_f_ck = _stated("concrete.fcm", spec.fcm), _stated("concrete.fck", spec.fck)
        if spec.class_:
            self._given_f_ck = derived(f"class {spec.class_}", classes.concrete_class(spec.class_), "MPa")
        if spec.cores:
            self._given_f_cm, self._given_f_ck = self._with_cores()

    def _mean_rule(self, rule: Rule, **given: float) -> Traced:
        """Measured strengths may lie outside the code's classes."""
        return self._trace.apply(rule, "mean concrete", extrapolate=True, **given)

    def _following(self, level: str, name: str, value: Traced, fc: Traced, reference: Traced) -> Traced:
        power = assumed(f"the power by which {name} follows the strength", _POWERS[name])
        label = f"{level} concrete: {name}"
        return self._trace.apply(following_strength, label, X_ref=value, f=fc, f_ref=reference, power=power)

    @cached_property
    def f_cm(self) -> Traced:
        return self._given_f_cm or self._mean_rule(self._rules.f_cm, f_ck=self._given_f_ck or 0)

    @cached_property
    def f_ck(self) -> Traced:
        return self._given_f_ck or self._mean_rule(self._rules.f_ck, f_cm=self.f_cm)

    def _with_cores(self) -> tuple[Traced, Traced]:
        """f_cm and f_ck. Cores can lower them; only the sampled formats let cores raise a strength."""
        from rcverify.engine.materials.cores import updated_by_cores

        prior = ConcreteProperties(self._spec.model_copy(update={"cores": ()}), self._code, self._trace)
        updated = updated_by_cores(prior.f_cm, self._spec.cov or CONCRETE_COV, self._spec.cores)
        f_cm, f_ck = (
            self._trace.apply(lowest, f"{name} with cores", R_i=[stated, derived(f"{name} of the cores", found, "MPa")])
            for name, stated, found in (
                ("f_cm", prior.f_cm, updated.mean),
                ("f_ck", prior.f_ck, updated.characteristic),
            )
        )
        return f_cm, f_ck

    def outside_code(self) -> str:
        """How the strength leaves the code's range, if it does."""
        try:
            self._rules.f_cm.plain(self.f_ck)
        except RangeError as error:
            return str(error)
        return ""

    @cached_property
    def _f_ctm(self) -> Traced:
        if stated := _stated("concrete.fctm", self._spec.fctm):
            return stated
        f_ck = self._mean_rule(self._rules.f_ck, f_cm=self.f_cm) if self._given_f_cm else self.f_ck
        if f_ck >= _WEAKEST_CLASS:
            return self._mean_rule(self._elastic.materials.f_ctm, f_ck=f_ck)
        # f_ck = f_cm - 8 MPa would leave no tensile strength at all in the weakest concretes.
        weakest = assumed("the code's weakest class", _WEAKEST_CLASS, "MPa")
        f_ctm, f_cm = (self._mean_rule(rule, f_ck=weakest) for rule in (self._rules.f_ctm, self._rules.f_cm))
        return self._following("mean", "fct", f_ctm, self.f_cm, f_cm)

    @cached_property
    def _mean(self) -> _Level:
        modulus = _stated("concrete.Ec", self._spec.Ec) or self._mean_rule(self._elastic.modulus, f_cm=self.f_cm)
        energy = _stated("concrete.GF", self._spec.GF, "N/mm")
        return _Level(
            self.f_cm, self._f_ctm, modulus, energy or self._mean_rule(self._code.fracture_energy, f_cm=self.f_cm)
        )

    def _at(self, level: str, fc: Traced, fct: Traced, Ec: Traced | None = None) -> _Level:
        Ec = Ec or self._following(level, "Ec", self._mean.Ec, fc, self.f_cm)
        return _Level(fc, fct, Ec, self._following(level, "GF", self._mean.GF, fc, self.f_cm))

    @cached_property
    def _f_ctk(self) -> Traced:
        label = "characteristic concrete"
        both_stated = self._given_f_ck and self._given_f_cm and not self._spec.fctm
        f_ctm = self._trace.apply(self._rules.f_ctm, label, f_ck=self.f_ck) if both_stated else self._f_ctm
        return self._trace.apply(self._rules.f_ctk, label, f_ctm=f_ctm)

    def _characteristic(self) -> _Level:
        return self._at("characteristic", self.f_ck, self._f_ctk)

    def _design(self) -> _Level:
        apply, label = self._trace.apply, "design concrete"
        f_cd, f_ctd = apply(self._rules.f_cd, label, f_ck=self.f_ck), apply(self._rules.f_ctd, label, f_ctk=self._f_ctk)
        return self._at("design", f_cd, f_ctd, apply(self._code.design_modulus, label, E_cm=self._mean.Ec))

    def _grf(self) -> _Level:
        fc = self._trace.apply(mc2010.f_cmd, "grf concrete", f_ck=self.f_ck)
        return self._at("grf", fc, self._following("grf", "fct", self._f_ctk, fc, self.f_ck))

    def values(self, level: str) -> ConcreteValues:
        levels: dict[str, Callable[[], _Level]] = {
            "mean": lambda: self._mean,
            "characteristic": self._characteristic,
            "design": self._design,
            "grf": self._grf,
        }
        fc, fct, Ec, GF = map(float, levels[level]())
        return ConcreteValues(fc, fct, Ec, GF, self.aggregate, float(self.f_cm))


class SteelProperties:
    """`key` is that of its table in the member file."""

    def __init__(self, spec: Steel, key: str, code: Code, trace: Trace) -> None:
        self._spec, self.key, self._code, self._trace = spec, key, code, trace
        self._grade = classes.steel_class(spec.class_) if spec.class_ else None

    def _given(self, name: str) -> Traced | None:
        value = getattr(self._spec, name)
        if self.key == "steel":
            return _stated(f"{self.key}.{name}", value)
        # An entry's steel may be merged from two tables, and a tendon's has other names.
        return None if value is None else derived(f"{name} of {self.key}", value, "MPa")

    @cached_property
    def _stated_f_yk(self) -> Traced | None:
        return derived(f"class {self._spec.class_}", self._grade.f_yk, "MPa") if self._grade else self._given("fyk")

    @cached_property
    def f_ym(self) -> Traced:
        return self._given("fym") or self._trace.apply(mc2010.f_ym, f"mean {self.key}", f_yk=self._stated_f_yk or 0)

    @cached_property
    def f_yk(self) -> Traced:
        return self._stated_f_yk or self._trace.apply(mc2010.f_yk, f"characteristic {self.key}", f_ym=self.f_ym)

    def _f_u(self, level: str, fy: Traced) -> Traced:
        """In the ratio to the yield strength that the file gives, at the nearer level, or else the class's."""
        label = f"{level} {self.key}: fu"
        for name in ("fum", "fuk") if level == "mean" else ("fuk", "fum"):
            if fu := self._given(name):
                its_fy = self.f_ym if name == "fum" else self.f_yk
                if fu < its_fy:
                    problem = f"{fu:g} MPa is below the yield strength of {its_fy:g} MPa"
                    raise InputError([Fault(f"{self.key}.{name}", problem, "State the yield strength too.")])
                if fy == its_fy:
                    return fu
                same = assumed("the tensile strength keeps its ratio to the yield strength", 1.0)
                return self._trace.apply(following_strength, label, X_ref=fu, f=fy, f_ref=its_fy, power=same)
        ductility = self._grade.ductility if self._grade else "B"
        ratio = derived(f"ductility class {ductility}", classes.DUCTILITY[ductility][0])
        return self._trace.apply(scaled, label, factor=ratio, x=fy)

    def values(self, level: str) -> SteelValues:
        label = f"{level} {self.key}"
        levels: dict[str, Callable[[], Traced]] = {
            "mean": lambda: self.f_ym,
            "characteristic": lambda: self.f_yk,
            "design": lambda: self._trace.apply(self._code.materials.f_yd, label, f_yk=self.f_yk),
            "grf": lambda: self._trace.apply(mc2010.f_ym, label, f_yk=self.f_yk),
        }
        fy = levels[level]()
        eps_u = self._spec.eps_u or (self._grade.eps_uk if self._grade else classes.DUCTILITY["B"][1])
        return SteelValues(float(fy), float(self._f_u(level, fy)), eps_u, self._spec.Es or classes.STEEL_MODULUS)


def steel_at(mean: SteelValues, fy: float) -> SteelValues:
    """The same steel with another yield strength."""
    return replace(mean, fy=float(fy), fu=float(mean.fu * fy / mean.fy))


class Materials:
    """The materials of one member, by its code. Without `extrapolate`, concrete outside the code is refused."""

    def __init__(
        self, member: AnalysedMember | External | BondMember, trace: Trace | None = None, *, extrapolate: bool = False
    ) -> None:
        code, trace = CODES[member.verification.code], trace or Trace()
        self._spec, self._steel_specs = member.concrete, member.steel_specs()
        strategy = member.analysis.strategy if isinstance(member, AnalysedMember) else None
        elastic = CODES["en1992-2004"] if strategy == "en1992" else None  # That strategy means its Table 3.1.
        self._concrete = ConcreteProperties(member.concrete, code, trace, elastic) if member.concrete else None
        self._sets: dict[str, MaterialSet] = {}
        alike: dict[Steel, SteelProperties] = {}
        for key, spec in self._steel_specs.items():
            if spec not in alike:
                alike[spec] = SteelProperties(spec, "steel" if spec == member.steel else f"{key}.steel", code, trace)
        self._steels = {key: alike[spec] for key, spec in self._steel_specs.items()}
        self._outside = self._concrete.outside_code() if self._concrete else ""
        if self._outside and not extrapolate:
            raise InputError([Fault("concrete", f"its strength is outside the code: {self._outside}")])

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
        following = {name: float(getattr(mean, name) * (fc / mean.fc) ** power) for name, power in _POWERS.items()}
        return replace(mean, fc=float(fc), **following)

    def sampled(self, fc: float, fy: Mapping[str, float]) -> MaterialSet:
        """A steel that `fy` leaves out keeps its mean."""
        steels = self.value_set("mean").steels
        sampled = {key: steel_at(steel, fy[key]) if key in fy else steel for key, steel in steels.items()}
        return MaterialSet(self.concrete_at(fc), sampled)

    @property
    def assumptions(self) -> tuple[str, ...]:
        found = []
        if self._spec and self._spec.aggregate is None:
            found.append(f"The largest aggregate is {DEFAULT_AGGREGATE:g} mm.")
        if self._spec and self._spec.cores:
            found.append(
                f"With the cores, f_cm = {self.f_cm:.1f} MPa and f_ck = {self.f_ck:.1f} MPa: "
                "each is the lower of the stated value and that updated by them."
            )
        specs = self._steel_specs.values()
        if any(not spec.class_ and not (spec.eps_u and (spec.fum or spec.fuk)) for spec in specs):
            found.append("Where the file gives no tensile strength or ultimate strain, steel is of ductility class B.")
        if any(key.startswith("tendons") and not (s.fyk and s.fym) for key, s in self._steel_specs.items()):
            found.append("The mean strengths of prestressing steel are 1.1 times the characteristic ones, as for bars.")
        return tuple(found)

    @property
    def warnings(self) -> tuple[str, ...]:
        if self._outside:
            return (f"The concrete is outside the code's range, so its relations are extrapolated: {self._outside}.",)
        return ()

    def scatter_warnings(self) -> tuple[str, ...]:
        """Characteristic values do not follow from `cov`, so say where it implies lower ones."""
        pairs = [(each.key, self._steel_specs[key].cov, each.f_ym, each.f_yk) for key, each in self._steels.items()]
        if self._spec:
            pairs.append(("concrete", self._spec.cov, self.f_cm, self.f_ck))
        return tuple(
            dict.fromkeys(
                f"{key}.cov = {cov:g} implies a characteristic strength of {implied:.1f} MPa, but {used:.1f} MPa is "
                "used: only the sampled formats read cov. State the characteristic strength."
                for key, cov, mean, used in pairs
                if cov and (implied := mean * math.exp(-1.645 * cov)) < 0.95 * used
            )
        )


def value_set(member: AnalysedMember | External, name: str) -> MaterialSet:
    """One of VALUE_SETS, without a trace."""
    return Materials(member, extrapolate=True).value_set(name)
