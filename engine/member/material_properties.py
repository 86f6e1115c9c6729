"""The properties of one concrete or steel at each level: mean, characteristic, design, and that of the format grf.

Tensile strength, modulus and fracture energy follow the compressive strength of a level. A value that the member file
states is the mean one, and is scaled in the same way as one that the code supplies.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from statistics import fmean
from typing import TYPE_CHECKING, NamedTuple

from rcverify.engine.errors import Fault, InputError
from rcverify.engine.results.material_set import ConcreteValues, SteelValues
from rcverify.standards import classes
from rcverify.standards.basics.general import highest, lowest, scaled
from rcverify.standards.basics.non_linear import following_strength
from rcverify.standards.basics.old_steel import corroded_f_yk, corroded_strength, corrosion_scatter
from rcverify.standards.codes import Code
from rcverify.standards.en1990_2002.reliability import k_n_unknown, strength_from_cores
from rcverify.standards.mc2010 import formats as mc2010
from rcverify.standards.provenance import Traced, assumed, derived, from_file
from rcverify.standards.rules import RangeError, Rule
from rcverify.standards.trace import Trace

if TYPE_CHECKING:
    from rcverify.engine.member.materials import Concrete, Steel


DEFAULT_AGGREGATE = 16.0


CONCRETE_COV = 0.15


_WEAKEST_CLASS = 12.0
FEWEST_CORES = 3


POWERS = {"fct": 2 / 3, "Ec": 1 / 3, "GF": 0.18}
"""How each property follows the compressive strength in the codes' relations."""


class _Level(NamedTuple):
    fc: Traced
    fct: Traced
    Ec: Traced
    GF: Traced


def _stated(key: str, value: float | None, unit: str = "MPa") -> Traced | None:
    return None if value is None else from_file(key, value, unit)


class ConcreteProperties:
    """`elastic` is the code whose relations give the mean modulus and tensile strength, where that is another."""

    def __init__(
        self, spec: Concrete, code: Code, trace: Trace, elastic: Code | None = None, *, is_assessed: bool = False
    ) -> None:
        self._spec, self._code, self._trace, self._elastic = spec, code, trace, elastic or code
        self._rules = code.materials
        self.aggregate = DEFAULT_AGGREGATE if spec.aggregate is None else spec.aggregate
        self._given_f_cm, self._given_f_ck = _stated("concrete.fcm", spec.fcm), _stated("concrete.fck", spec.fck)
        if spec.class_:
            self._given_f_ck = derived(f"class {spec.class_}", classes.concrete_class(spec.class_), "MPa")
        if spec.cores:
            self._given_f_cm, self._given_f_ck = self._with_cores()
        if is_assessed and len(spec.cores) >= FEWEST_CORES:
            self._given_f_cm, self._given_f_ck = self._raised_by_cores()

    def _mean_rule(self, rule: Rule, **given: float) -> Traced:
        """Measured strengths may lie outside the code's classes."""
        return self._trace.apply(rule, "mean concrete", extrapolate=True, **given)

    def _following(self, level: str, name: str, value: Traced, fc: Traced, reference: Traced) -> Traced:
        power = assumed(f"the power by which {name} follows the strength", POWERS[name])
        label = f"{level} concrete: {name}"
        return self._trace.apply(following_strength, label, X_ref=value, f=fc, f_ref=reference, power=power)

    @cached_property
    def f_cm(self) -> Traced:
        return self._given_f_cm or self._mean_rule(self._rules.f_cm, f_ck=self._given_f_ck or 0)

    @cached_property
    def f_ck(self) -> Traced:
        return self._given_f_ck or self._mean_rule(self._rules.f_ck, f_cm=self.f_cm)

    def _with_cores(self) -> tuple[Traced, Traced]:
        """f_cm and f_ck, as far as the cores lower them."""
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

    def _raised_by_cores(self) -> tuple[Traced, Traced]:
        """Where the cores alone prove more. The mean is kept to the code's margin over what they prove."""
        apply, label = self._trace.apply, "strength from the cores"
        cores = [from_file(f"concrete.cores.{index}", core, "MPa") for index, core in enumerate(self._spec.cores)]
        k_n = apply(k_n_unknown, label, n=derived("number of cores", len(cores)))
        f_ck = apply(strength_from_cores, label, f_c=cores, k_n=k_n)
        means = derived("mean of the cores", fmean(cores), "MPa"), self._mean_rule(self._rules.f_cm, f_ck=f_ck)
        f_cm = apply(lowest, label, R_i=means)
        pairs = (self._given_f_cm or 0.0, f_cm), (self._given_f_ck or 0.0, f_ck)
        mean, characteristic = (apply(highest, label, R_i=pair) for pair in pairs)
        return mean, characteristic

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
        self._loss = derived(f"corrosion of {key.removesuffix('.steel')}", getattr(spec, "loss", 0.0))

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
    def _sound_f_ym(self) -> Traced:
        return self._given("fym") or self._trace.apply(mc2010.f_ym, f"mean {self.key}", f_yk=self._stated_f_yk or 0)

    @cached_property
    def _sound_f_yk(self) -> Traced:
        return self._stated_f_yk or self._trace.apply(mc2010.f_yk, f"characteristic {self.key}", f_ym=self._sound_f_ym)

    def _corroded(self, strength: Traced) -> Traced:
        return self._trace.apply(corroded_strength, self.key, f=strength, loss=self._loss) if self._loss else strength

    @cached_property
    def f_ym(self) -> Traced:
        return self._corroded(self._sound_f_ym)

    @cached_property
    def _characteristic(self) -> Traced:
        return self._corroded(self._sound_f_yk)

    @cached_property
    def f_yk(self) -> Traced:
        """For the code's partial factors, which do not cover the scatter of corrosion."""
        if not self._loss:
            return self._characteristic
        scatter = self._trace.apply(corrosion_scatter, self.key, loss=self._loss)
        return self._trace.apply(corroded_f_yk, self.key, f_yk=self._characteristic, V_corr=scatter)

    def _f_u(self, level: str, fy: Traced) -> Traced:
        """In the ratio to the yield strength that the file gives, at the nearer level, or else the class's."""
        label = f"{level} {self.key}: fu"
        for name in ("fum", "fuk") if level == "mean" else ("fuk", "fum"):
            if fu := self._given(name):
                its_fy = self._sound_f_ym if name == "fum" else self._sound_f_yk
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
            "characteristic": lambda: self._characteristic,
            "design": lambda: self._trace.apply(self._code.materials.f_yd, label, f_yk=self.f_yk),
            "grf": lambda: self._trace.apply(mc2010.f_ym, label, f_yk=self.f_yk),
        }
        fy = levels[level]()
        eps_u = self._spec.eps_u or (self._grade.eps_uk if self._grade else classes.DUCTILITY["B"][1])
        return SteelValues(float(fy), float(self._f_u(level, fy)), eps_u, self._spec.Es or classes.STEEL_MODULUS)
