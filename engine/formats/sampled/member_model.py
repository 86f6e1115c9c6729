"""What is random in the resistance of a member, and the analysis that belongs to a set of values."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from rcverify.engine.errors import Fault, InputError
from rcverify.engine.formats.geometry import MICELI, Geometry
from rcverify.engine.formats.protocol import Request
from rcverify.engine.materials.cores import updated_by_cores
from rcverify.engine.member import AnalysedMember, Beam, External
from rcverify.engine.member.material_properties import CONCRETE_COV
from rcverify.engine.member.material_sets import Materials
from rcverify.engine.probability.distributions import Array, lognormal_parameters
from rcverify.engine.probability.joint import Correlation
from rcverify.engine.probability.variables import RandomVariable, Variables, by_cov, stated_variable
from rcverify.engine.results.material_set import ConcreteValues, MaterialSet, SteelValues
from rcverify.engine.results.notices import Notice, warning
from rcverify.standards.spelling import did_you_mean, similar

if TYPE_CHECKING:
    from rcverify.standards import Trace

FC, PRESTRESS = "concrete.fc", "tendons.prestress"
FOLLOWERS = {"concrete.fct": "MPa", "concrete.Ec": "MPa", "concrete.GF": "N/mm"}
DEMAND_PREFIXES = ("loads.", "model.")

_GINO = "Gino 2019, Table 4.16"
_COSMA = "Cosma 2018, Table 1"
_STEEL_COVS = {"fy": 0.05, "fu": 0.05, "eps_u": 0.09, "Es": 0.03}
_STEEL_CORRELATIONS = (("fy", "fu", 0.85), ("fy", "eps_u", -0.5), ("fu", "eps_u", -0.55))
_LEAST_SHARE = 0.01
"""Of its mean: a normal variable may be sampled below zero, where no strength or size is."""


def is_demand(name: str) -> bool:
    return name.startswith(DEMAND_PREFIXES)


def unknown_variable(key: str, name: str, known: Iterable[str]) -> Fault:
    names = list(known)
    mend = did_you_mean(similar(name, names)) + (f" It has {', '.join(names)}." if names else "")
    return Fault(key, f"this member has no variable {name!r}", mend.strip())


@dataclass(frozen=True)
class _SteelGroup:
    """Entries with one yield strength come from one batch, so they are strong or weak together."""

    name: str
    keys: tuple[str, ...]
    mean: SteelValues
    cov: float | None


def _steel_groups(member: AnalysedMember | External, mean: MaterialSet) -> list[_SteelGroup]:
    specs = member.steel_specs()
    batches: dict[tuple[bool, float, float | None], list[str]] = {}
    for key, values in mean.steels.items():
        batches.setdefault((key.startswith("tendons"), values.fy, specs[key].cov), []).append(key)

    def is_general(key: str) -> bool:
        strengths = ("class_", "fyk", "fym", "cov")
        return all(getattr(specs[key], name) == getattr(member.steel, name, math.nan) for name in strengths)

    groups = [_SteelGroup(keys[0], tuple(keys), mean.steels[keys[0]], cov) for (*_, cov), keys in batches.items()]
    bars = [group for group in groups if not group.name.startswith("tendons")]
    main = next((group for group in bars if any(map(is_general, group.keys))), bars[0] if len(bars) == 1 else None)
    return [replace(group, name="steel") if group is main else group for group in groups]


class MemberModel:
    """The variables of the materials and the geometry: cited defaults, amended by the member's `[variables]`."""

    def __init__(self, member: AnalysedMember | External, geometry: Geometry, trace: Trace) -> None:
        self.member, self._geometry = member, geometry
        # Cores update the distribution here, so the strengths that they update must not hold them already.
        concrete = member.concrete and member.concrete.model_copy(update={"cores": ()})
        self._materials = Materials(member.model_copy(update={"concrete": concrete}), trace.scratch(), extrapolate=True)
        self._mean = self._materials.named("mean")
        self._groups = _steel_groups(member, self._mean) if self._mean else []
        self.notices: list[Notice] = []
        defaults, followers = self._defaults()
        each = self._amended(defaults, followers)
        self.is_shifted = any(
            each[name].mean < default.mean * (1 - 0.005) for name, default in defaults.items() if default.mean > 0
        )
        """The variables lie below the member's mean values, so a run with those overstates their mean."""
        self.variables = Variables(each, self._correlations(each))
        _ = self.variables.joint

    def _defaults(self) -> tuple[dict[str, RandomVariable], dict[str, RandomVariable]]:
        """What is sampled, and what follows another variable unless the file makes it one."""
        sampled: dict[str, RandomVariable] = {}
        followers: dict[str, RandomVariable] = {}
        if self._mean and self.member.concrete:
            concrete, cov = self._mean.concrete, self.member.concrete.cov
            source = _GINO if cov is None else "concrete.cov"
            sampled[FC] = by_cov("lognormal", concrete.fc, CONCRETE_COV if cov is None else cov, "MPa", source)
            for name, unit in FOLLOWERS.items():
                followers[name] = by_cov("fixed", getattr(concrete, name.split(".")[1]), 0, unit, "the code's relation")
        for group in self._groups:
            for name, cov in _STEEL_COVS.items():
                family, source = "lognormal", MICELI
                if name == "fy" and group.cov is not None:
                    cov, source = group.cov, "cov of the steel"
                elif name == "fy" and group.name.startswith("tendons"):
                    family, cov, source = "normal", 0.02, _COSMA
                variable = by_cov(family, getattr(group.mean, name), cov, "" if name == "eps_u" else "MPa", source)
                follows = name != "fy" and (group.name != "steel" or (name == "fu" and group.mean.fu <= group.mean.fy))
                (followers if follows else sampled)[f"{group.name}.{name}"] = variable
        if isinstance(self.member, Beam) and self.member.tendons:
            sampled[PRESTRESS] = by_cov("normal", 1.0, 0.06, "", _COSMA)
        for name, dimension in self._geometry.dimensions(self.member).items():
            sampled[name] = RandomVariable("normal", *dimension, "mm", MICELI)
        return sampled, followers

    def _amended(
        self, defaults: dict[str, RandomVariable], followers: dict[str, RandomVariable]
    ) -> dict[str, RandomVariable]:
        each, known, faults = dict(defaults), defaults | followers, []
        for name, stated in self.member.variables.items():
            if is_demand(name):
                continue
            # Another program may have inputs that are unknown here.
            if name not in known and not (isinstance(self.member, External) and stated.mean is not None):
                faults.append(unknown_variable(f"variables.{name}", name, known))
                continue
            try:
                each[name] = stated_variable(name, stated, known.get(name))
            except InputError as error:
                faults += error.faults
                continue
            if name in known and known[name].mean > 0 and not 0.2 <= each[name].mean / known[name].mean <= 2:
                problem = f"the mean is {each[name].mean / known[name].mean:.3g} times the member's own value"
                faults.append(Fault(f"variables.{name}", problem, "Check its unit, or change the member itself."))
        if faults:
            raise InputError(faults)
        if "steel.fu" in defaults and "steel.fu" not in self.member.variables:
            each["steel.fu"] = _following(defaults["steel.fu"], each["steel.fy"], defaults["steel.fy"])
        if self.member.concrete and FC in each:
            each[FC] = _in_structure(each[FC], self.member.verification.in_situ, self.member.concrete.cores)
        return each

    def _correlations(self, each: Mapping[str, RandomVariable]) -> tuple[Correlation, ...]:
        rows = self.member.correlations
        if mixed := [row for row in rows if is_demand(row[0]) != is_demand(row[1])]:
            problem = f"{mixed[0][0]} with {mixed[0][1]}: loads and model factors are independent of the resistance"
            raise InputError([Fault("correlations", problem)])
        stated = [row for row in rows if not is_demand(row[0])]
        random = {name for name, variable in each.items() if variable.is_random}
        pairs = [{first, second} for first, second, _ in stated]
        for name in sorted(random & FOLLOWERS.keys()):
            if {name, FC} not in pairs and FC in random:
                wording = "{name} is sampled independently of {other}, since no correlation is given."
                self.notices.append(warning("uncorrelated", wording, name=name, other=FC))
        usual = ((f"steel.{first}", f"steel.{second}", value) for first, second, value in _STEEL_CORRELATIONS)
        return (*(row for row in usual if {*row[:2]} <= random and {*row[:2]} not in pairs), *stated)

    def concrete_at(self, fc: float) -> ConcreteValues:
        return self._materials.concrete_at(fc)

    def request(self, name: str, u: Array) -> Request:
        """The analysis at a point of standard normal space."""
        return self.request_with(name, self.variables.joint.point(u))

    def request_with(self, name: str, sampled: Mapping[str, float]) -> Request:
        each = self.variables.each
        values = {
            key: max(value, _LEAST_SHARE * each[key].mean) if each[key].mean > each[key].std > 0 else value
            for key, value in {**self.variables.fixed, **sampled}.items()
        }
        varied = self.variables.shown({key: values[key] for key in sampled})
        if self._mean is None:
            return Request(name, None, None, varied)
        own = {key.split(".")[1]: values[key] for key in FOLLOWERS if key in values}
        steels = {key: _steel(self._mean.steels[key], group, values) for group in self._groups for key in group.keys}
        materials = MaterialSet(
            replace(self.concrete_at(values[FC]), **own), {key: steels[key] for key in self._mean.steels}
        )
        member: Any = self._geometry.realise(self.member, values)
        if isinstance(member, Beam) and PRESTRESS in values:
            tendons = (
                tendon.model_copy(
                    update={"prestress": min(tendon.prestress * values[PRESTRESS], steels[f"tendons.{i}"].fy)}
                )
                for i, tendon in enumerate(member.tendons)
            )
            member = member.model_copy(update={"tendons": tuple(tendons)})
        return Request(name, materials, None if isinstance(member, External) else member, varied)


def _following(fu: RandomVariable, fy: RandomVariable, usual_fy: RandomVariable) -> RandomVariable:
    """A stated yield strength takes the tensile strength with it, in its mean and in its scatter."""
    if (fy.mean, fy.std) == (usual_fy.mean, usual_fy.std) and usual_fy.source == fu.source:
        return fu
    return by_cov("lognormal", fu.mean * fy.mean / usual_fy.mean, fy.std / fy.mean, "MPa", "in proportion to steel.fy")


def _in_structure(fc: RandomVariable, in_situ: bool, cores: tuple[float, ...]) -> RandomVariable:
    if (in_situ or cores) and (fc.family != "lognormal" or fc.lower):
        problem = "in_situ and cores need a lognormal strength without a lower bound"
        raise InputError([Fault(f"variables.{FC}", problem)])
    if in_situ:
        mu, sigma = (0.96 * value for value in lognormal_parameters(fc.mean, fc.std / fc.mean))
        source = f"{fc.source}; in situ 0.8 fc^0.96 (Afzal et al. 2016, 2.1.2)"
        fc = by_cov("lognormal", 0.8 * math.exp(mu + sigma**2 / 2), math.sqrt(math.expm1(sigma**2)), "MPa", source)
    if cores:
        found = updated_by_cores(fc.mean, fc.std / fc.mean, cores)
        source = f"{fc.source}; updated by {len(cores)} cores"
        fc = replace(by_cov("lognormal", found.mean, found.cov, "MPa", source), dof=found.dof)
    return fc


def _steel(mean: SteelValues, group: _SteelGroup, values: Mapping[str, float]) -> SteelValues:
    def share(name: str, otherwise: float = 1.0) -> float:
        key = f"{group.name}.{name}"
        return float(values[key] / getattr(group.mean, name)) if key in values else otherwise

    fy, Es = mean.fy * share("fy"), mean.Es * share("Es")
    return SteelValues(
        fy, max(mean.fu * share("fu", share("fy")), fy), max(mean.eps_u * share("eps_u"), 1.1 * fy / Es), Es
    )
