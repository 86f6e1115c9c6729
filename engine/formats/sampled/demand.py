"""What a resistance is set against: random loads, and the uncertainty of the models of load and resistance."""

from __future__ import annotations

import math
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, cast

import numpy as np

from rcverify.engine.calibration.value import LEAST_GAMMA_RD
from rcverify.engine.errors import Fault, InputError
from rcverify.engine.formats.design_value import fading
from rcverify.engine.formats.protocol import Request, Runs, Situation
from rcverify.engine.formats.resistances import resistance_of, why_unusable
from rcverify.engine.formats.sampled.member_model import is_demand, unknown_variable
from rcverify.engine.formats.target import sensitivities
from rcverify.engine.loading.arrangements import VARIABLE_ACTIONS
from rcverify.engine.member.loads import MAGNITUDES
from rcverify.engine.probability.distributions import Array
from rcverify.engine.probability.limit_state import NoResultError
from rcverify.engine.probability.variables import RandomVariable, Variables, by_cov, stated_variable
from rcverify.engine.results.notices import Noticed, Notices, assumption
from rcverify.standards.provenance import assumed

if TYPE_CHECKING:
    from rcverify.engine.calibration.factor import ModelChoice
    from rcverify.engine.member import AnalysedMember, External

THETA_R, THETA_E, SELF_WEIGHT = "model.resistance", "model.load", "loads.self_weight"
_CODECAL = "JCSS CodeCal 2.0, the Eurocode calibration model of November 2021"
_GUMBEL_SCALE = math.sqrt(6) / math.pi
_USUAL_SCATTER = 0.07
"""Of a resistance that is not yet sampled: between that of the steel and that of the concrete."""
_GROWTH = 0.5
"""Of one load, in the run that finds its share of the load effect. Large, to stand clear of the solver's noise."""


def _climatic(cov: float) -> RandomVariable:
    """The 50-year maximum over its characteristic value, which one year in fifty exceeds."""
    characteristic = 1 - cov * _GUMBEL_SCALE * (np.euler_gamma + math.log(-50 * math.log(0.98)))
    return by_cov("gumbel", 1 / characteristic, cov, "", _CODECAL)


_PER_CHARACTERISTIC = {
    "loads.design": by_cov("fixed", 1.0, 0, "", "a design value"),
    "loads.permanent": by_cov("normal", 1.0, 0.10, "", _CODECAL),
    SELF_WEIGHT: by_cov("normal", 1.0, 0.05, "", _CODECAL),
    "loads.imposed": by_cov("gumbel", 1 / 1.35, 0.26, "", _CODECAL),
    "loads.snow": _climatic(0.20),
    "loads.wind": _climatic(0.14),
    "loads.traffic": by_cov("gumbel", 1 / 1.35, 0.26, "", "that of imposed loads, for lack of a model of traffic"),
    "model.imposed": by_cov("lognormal", 1.0, 0.10, "", _CODECAL),
    "model.snow": by_cov("lognormal", 0.81, 0.26, "", _CODECAL),
    "model.wind": by_cov("lognormal", 0.97, 0.26, "", _CODECAL),
    THETA_E: by_cov("lognormal", 1.0, 0.10, "", _CODECAL),
}


def _member(situation: Situation) -> AnalysedMember | External:
    return cast("AnalysedMember | External", situation.member)


def _nearest_if_worse(situation: Situation, model: ModelChoice, V_R: float) -> ModelChoice:
    """Tests that do not cover the member still count where they give a lower design value than the general factor."""
    if not model.extrapolated:
        return model
    trace = situation.trace.scratch()
    dominant, other = sensitivities(trace)
    nearest = replace(model, extrapolated=False, one_approach=False, floor=assumed("no floor", LEAST_GAMMA_RD))
    statistics = nearest.statistics(trace, dominant, situation.beta)
    assert statistics
    by_tests = math.exp(dominant * situation.beta * math.hypot(V_R, statistics[1])) / statistics[0]
    by_factor = math.exp(dominant * situation.beta * V_R) * model.gamma_Rd(trace, other, situation.beta)
    return nearest if by_tests > by_factor else model


def model_uncertainty(situation: Situation, model: ModelChoice, V_R: float = _USUAL_SCATTER) -> RandomVariable:
    """theta = test / analysis. A model factor without statistics stands as the fixed value 1 / gamma_Rd."""
    trace = situation.trace.scratch()
    other = sensitivities(trace)[1]
    model = _nearest_if_worse(situation, model, V_R)
    if prediction := model.predictive():
        mean, cov, dof = prediction
        # The least model factor holds here too, however much the solver underestimates its tests.
        mean = min(mean, math.exp(other * situation.beta * cov) / model.floor) / fading(situation, model, V_R)
        default = replace(by_cov("lognormal", mean, cov, "", model.reason), dof=dof)
    else:
        gamma_Rd = model.gamma_Rd(trace, other, situation.beta)
        default = by_cov("fixed", 1 / gamma_Rd, 0, "", f"1 / gamma_Rd: {model.reason}")
    stated = _member(situation).variables.get(THETA_R)
    if stated and stated.mean is None and not default.is_random and (stated.cov or stated.std):
        raise InputError(
            [Fault(f"variables.{THETA_R}", "the mean is missing", "Only gamma_Rd is known of this model.")]
        )
    return stated_variable(THETA_R, stated, default) if stated else default


def _magnitude(load: Any) -> tuple[float, str]:
    found = ((abs(getattr(load, name, None) or 0.0), unit) for name, unit in MAGNITUDES.items())
    return next(((value, unit) for value, unit in found if value), (0.0, "N"))


def _places(situation: Situation) -> list[list[int]]:
    """The growing loads, grouped where they differ only in size. Proportional cases have the same groups."""
    member, groups = _member(situation), dict[Hashable, list[int]]()
    for index, load in enumerate(member.loads):
        place = tuple(value for name, value in load if name not in (*MAGNITUDES, "action", "category", "case"))
        size = _magnitude(load)[0]
        shape = tuple(round((getattr(load, name, None) or 0.0) / (size or 1), 9) for name in MAGNITUDES)
        groups.setdefault((place, shape), []).append(index)
    scaled = situation.loading.scaled.loads
    return [group for group in groups.values() if any(scaled[i] * _magnitude(member.loads[i])[0] for i in group)]


def share_requests(situation: Situation) -> list[Request]:
    """Runs that tell how much each place of loading adds to the load effect, which a sum of forces does not."""
    member, places = _member(situation), _places(situation)
    has_weight = bool(situation.loading.scaled.self_weight * member.self_weight_total())
    if not situation.solves or len(places) + has_weight < 2:
        return []

    def grown(load: Any) -> Any:
        sizes = {name: getattr(load, name, None) for name in MAGNITUDES}
        return load.model_copy(update={name: size * (1 + _GROWTH) for name, size in sizes.items() if size})

    def request(place: list[int]) -> Request:
        loads = tuple(grown(load) if index in place else load for index, load in enumerate(member.loads))
        changed = cast("AnalysedMember", member.model_copy(update={"loads": loads}))
        return Request(f"more_load.{place[0]}", situation.value_set("mean"), changed, {"load factor": 1 + _GROWTH})

    return [Request("mean"), *map(request, places)]


def _shares(situation: Situation, runs: Runs) -> tuple[dict[int, float], float]:
    """The share of each growing load in the design load effect, and that of the self-weight. They add up to 1."""
    member, scaled = _member(situation), situation.loading.scaled
    weight = scaled.self_weight * member.self_weight_total()
    requests = share_requests(situation)
    if not requests:
        sizes = [factor * size for factor, size in zip(scaled.loads, member.load_sizes(scaled.loads), strict=True)]
        total = sum(sizes) + weight
        return {index: size / total for index, size in enumerate(sizes) if size}, weight / total
    if lacking := [why_unusable(runs[request.name]) for request in requests if not runs[request.name].resistance]:
        raise NoResultError(lacking[0])
    shares: dict[int, float] = {}
    for place, request in zip(_places(situation), requests[1:], strict=True):
        share = (resistance_of(runs["mean"]) / resistance_of(runs[request.name]) - 1) / _GROWTH
        sizes = [scaled.loads[index] * _magnitude(member.loads[index])[0] for index in place]
        shares |= {index: share * size / sum(sizes) for index, size in zip(place, sizes, strict=True) if size}
    total = sum(shares.values())
    if weight and total <= 1:
        return shares, 1 - total
    if total < 0.5:
        raise NoResultError("the resistance hardly answers to the loads, so their shares cannot be told")
    return {index: share / total for index, share in shares.items()}, 0.0


@dataclass(frozen=True)
class _Term:
    """A part of the load effect over its design value: a coefficient times a product of variables."""

    coefficient: float
    variables: tuple[str, ...]


@dataclass(frozen=True)
class Demand(Noticed):
    variables: Variables
    terms: tuple[_Term, ...]
    design_action: float
    notices: Notices = ()

    @property
    def loads_are_design_values(self) -> bool:
        """They then hold their part of the target already."""
        each = self.variables.each
        return all(term.variables == ("loads.design",) for term in self.terms) and not any(
            variable.is_random for name, variable in each.items() if name != THETA_R
        )

    def margin(self, values: Mapping[str, Any]) -> Array:
        """What is added to ln R for the limit state: ln theta_R - ln (theta_E E)."""
        effect = sum(term.coefficient * math.prod(values[name] for name in term.variables) for term in self.terms)
        load = self.design_action * np.maximum(values.get(THETA_E, 1.0) * effect, 1e-9)
        return np.asarray(np.log(np.maximum(values[THETA_R], 1e-9) / load))


def load_variables(situation: Situation) -> Variables:
    """Every variable that the loads of this member have, whether or not this case holds them."""
    member = _member(situation)
    years = member.verification.reference_period or 50
    actions = {load.action for load in member.loads} | ({"self_weight"} if member.self_weight_total() else set())
    each = {name: it for name, it in _PER_CHARACTERISTIC.items() if name.split(".")[1] in actions}
    for name, it in each.items():
        if it.family == "gumbel" and years != 50:
            mean = it.mean + it.std * _GUMBEL_SCALE * math.log(years / 50)
            each[name] = replace(it, mean=mean, source=f"{it.source}; maximum of {years:g} years")
    is_factored = all(load.action == "design" for load in member.loads)
    each[THETA_E] = _PER_CHARACTERISTIC["loads.design" if is_factored else THETA_E]
    own: dict[str, RandomVariable] = {}
    for load, source in zip(member.loads, _sources(situation), strict=True):
        (size, unit), usual = _magnitude(load), each[f"loads.{load.action}"]
        own.setdefault(source, replace(usual, mean=usual.mean * size, std=usual.std * size, unit=unit))
    known = each | own
    for name, stated in member.variables.items():
        if name in known and known[name].mean:
            each[name] = stated_variable(name, stated, known[name])
        elif is_demand(name) and name not in (THETA_R, *known):
            raise InputError([unknown_variable(f"variables.{name}", name, [*known, THETA_R])])
    variables = Variables(each, tuple(row for row in member.correlations if is_demand(row[0])))
    _ = variables.joint
    return variables


def _sources(situation: Situation) -> Sequence[str]:
    """The entry of the member file behind each load as analysed."""
    return [load.source for load in situation.combination.loads if load.source != "self_weight"]


def demand_of(situation: Situation, runs: Runs, theta: RandomVariable) -> Demand:
    """The load effect, linear about the design combination. Raises NoResultError if a run for that has failed."""
    member, scaled, variables = _member(situation), situation.loading.scaled, load_variables(situation)
    shares, weight_share = _shares(situation, runs)
    factors = [held + growing for held, growing in zip(situation.loading.held.loads, scaled.loads, strict=True)]
    variable = [factor for factor, load in zip(factors, member.loads, strict=True) if load.action in VARIABLE_ACTIONS]
    terms, notices = [], []
    for index, share in shares.items():
        load, source = member.loads[index], _sources(situation)[index]
        # An accompanying action keeps its psi_0 from the combination.
        coefficient = share / (max(variable) if load.action in VARIABLE_ACTIONS else factors[index])
        if source in variables.each:
            first = member.loads[_sources(situation).index(source)]
            terms.append(_Term(coefficient / _magnitude(first)[0], (source,)))
        else:
            names = (f"loads.{load.action}", f"model.{load.action}")
            terms.append(_Term(coefficient, tuple(name for name in names if name in variables.each)))
    if weight_share and all(load.action == "design" for load in member.loads) and SELF_WEIGHT not in member.variables:
        terms.append(_Term(weight_share, ("loads.design",)))
    elif weight_share:
        terms.append(_Term(weight_share / scaled.self_weight, (SELF_WEIGHT,)))
    if any(situation.loading.held.loads):
        wording = "Loads that are held stay at their design values in the probabilistic analysis."
        notices.append(assumption("held-loads-fixed", wording))
    if not situation.solves and len(terms) > 1:
        notices.append(assumption("shares-by-force", "Each load adds to the load effect in proportion to its force."))
    if not theta.is_random:
        wording = "The model uncertainty is the fixed value {value:.3f} ({source})."
        notices.append(assumption("fixed-model-uncertainty", wording, value=theta.mean, source=theta.source))
    used = variables.only(dict.fromkeys([*(name for term in terms for name in term.variables), THETA_E]))
    whole = Variables({THETA_R: theta}).beside(used)
    return Demand(whole, tuple(terms), situation.design_action.magnitude, tuple(notices))
