"""fbsp: seven runs of a large sample, nearest the fractiles of a leading variable (Cosma 2018, 6 and 8)."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
from scipy import optimize, special

from rcverify.engine.errors import Fault, InputError
from rcverify.engine.formats.design_value import Scatter, design_value, resistance_of, without_resistance
from rcverify.engine.formats.protocol import Request, Runs, Situation
from rcverify.engine.formats.sampled.member_model import FC, FOLLOWERS, MemberModel, unknown_variable
from rcverify.engine.formats.sampled.sample import model_of, sample_of
from rcverify.engine.formats.sampled.statistics import described, representative_first, without_sample
from rcverify.engine.member.material_sets import value_set
from rcverify.engine.member.materials import Concrete
from rcverify.engine.probability.distributions import Array
from rcverify.engine.probability.hypercube import latin_hypercube
from rcverify.engine.probability.limit_state import NoResultError
from rcverify.engine.results.formats import FormatResult
from rcverify.engine.results.material_set import ConcreteValues
from rcverify.engine.results.notices import warning
from rcverify.standards.research import sampling as rules

FRACTILES = (0.05, 0.15, 0.30, 0.50, 0.70, 0.85, 0.95)
_POOL = 3001
_CANDIDATES = 12
"""For each fractile; they lie within 0.2 % of it."""
_PROBE = 1.645
"""How far a variable is moved, in standard deviations, to find its influence."""


@lru_cache(maxsize=8)
def _probes(model: MemberModel) -> tuple[Request, ...]:
    """The medians, and each variable lowered together with those that are correlated with it."""
    joint = model.variables.joint
    moved = (model.request(f"sensitivity.{name}", -_PROBE * joint.cholesky[i]) for i, name in enumerate(joint.names))
    return (model.request("sensitivity", np.zeros(joint.size)), *moved)


def _influences(model: MemberModel, runs: Runs) -> dict[str, float]:
    """The rise of ln R for one standard deviation of each variable."""
    base, *moved = (runs[request.name] for request in _probes(model))
    if lacking := [run.name for run in (base, *moved) if not run.resistance]:
        raise NoResultError(f'the run "{lacking[0]}" gave no resistance, so name the leading variable in the file')
    rises = (math.log(resistance_of(base) / resistance_of(run)) / _PROBE for run in moved)
    return dict(zip(model.variables.joint.names, rises, strict=True))


def _by_model_code(model: MemberModel, name: str, values: dict[str, float], leading: str) -> Request:
    """Every property of the concrete follows one of them by the Model Code's relations, whatever was sampled."""
    member = model.member
    if member.concrete is None:
        return model.request_with(name, values)
    settings = member.verification.model_copy(update={"code": "fib-mc2010"})

    def concrete_at(fc: float) -> ConcreteValues:
        update = {"concrete": Concrete.model_construct(fcm=fc), "verification": settings}
        found = value_set(member.model_copy(update=update), "mean").concrete
        return replace(model.concrete_at(fc), fct=found.fct, Ec=found.Ec, GF=found.GF)

    if leading in FOLLOWERS:
        key, goal = leading.split(".")[1], values[leading]
        low, high = (getattr(concrete_at(fc), key) for fc in (5.0, 150.0))
        if not low < goal < high:
            problem = f"no strength from 5 to 150 MPa gives {leading} = {goal:.4g} by the Model Code's relation"
            raise InputError([Fault("verification.leading", problem, f'Use "{FC}", or the format fbsp.')])
        values = values | {FC: optimize.brentq(lambda fc: getattr(concrete_at(fc), key) - goal, 5.0, 150.0)}
    request = model.request_with(name, {key: value for key, value in values.items() if key not in FOLLOWERS})
    assert request.materials is not None
    return replace(request, materials=replace(request.materials, concrete=concrete_at(request.materials.concrete.fc)))


def _balanced(candidates: list[Array], cholesky: Array) -> Array:
    """One candidate for each fractile, such that every variable is centred and scatters like the leading one.

    Seven points taken blindly are often all strong in a second variable, and so unsafe where that one matters.
    """
    target = np.var(special.ndtri(FRACTILES), ddof=1) * cholesky @ cholesky.T

    def imbalance(points: Array) -> float:
        scores = points @ cholesky.T
        error = np.cov(scores, rowvar=False).reshape(target.shape) - target
        return float(10 * np.sum(scores.mean(axis=0) ** 2) + 5 * np.sum(np.diag(error) ** 2) + np.sum(error**2) / 2)

    chosen = np.array([each[0] for each in candidates])
    for row in [*range(len(candidates))] * 5:
        trials = (np.vstack([chosen[:row], u, chosen[row + 1 :]]) for u in candidates[row])
        chosen = min(trials, key=imbalance)
    return chosen


@lru_cache(maxsize=16)
def _picked(model: MemberModel, prefix: str, leading: str | None, by_model_code: bool) -> tuple[Request, ...]:
    names = [f"{prefix}.{index}" for index in range(len(FRACTILES))]
    joint = model.variables.joint
    if leading is None:
        return tuple(model.request(name, np.zeros(joint.size)) for name in names)
    pool = latin_hypercube(joint, _POOL, model.member.verification.seed)
    shares = special.ndtr(pool @ joint.cholesky[joint.names.index(leading)])
    candidates = [pool[np.argsort(np.abs(shares - fractile), kind="stable")[:_CANDIDATES]] for fractile in FRACTILES]
    points = [joint.point(u) for u in _balanced(candidates, joint.cholesky)]
    return tuple(
        _by_model_code(model, name, values, leading) if by_model_code else model.request_with(name, values)
        for name, values in zip(names, points, strict=True)
    )


@dataclass(frozen=True)
class FractileFormat:
    name: str
    title: str
    by_model_code: bool = False
    uses_crossed_runs: bool = False
    level: int = 2

    def _probed(self, situation: Situation, model: MemberModel) -> tuple[Request, ...]:
        is_open = model.member.verification.leading is None and model.variables.joint.size > 1
        return _probes(model) if situation.solves and is_open else ()

    def _leading(self, situation: Situation, model: MemberModel, runs: Runs) -> tuple[str | None, dict[str, float]]:
        """With the influences, where runs have shown them. None where nothing is known of the variables."""
        stated, names = model.member.verification.leading, model.variables.joint.names
        if stated is not None and stated not in names and (names or situation.solves):
            raise InputError([unknown_variable("verification.leading", stated, names)])
        if self._probed(situation, model):
            influences = _influences(model, runs)
            candidates = [name for name in names if not (self.by_model_code and name in FOLLOWERS)] or list(names)
            return max(candidates, key=lambda name: abs(influences[name])), influences
        return (stated or (FC if FC in names else names[0])) if names else None, {}

    def _requests(self, situation: Situation, model: MemberModel, leading: str | None) -> tuple[Request, ...]:
        # Results from elsewhere have one list of fractiles, whichever variant they were planned for.
        prefix = "fractiles-mc" if self.by_model_code and situation.solves else "fractiles"
        return _picked(model, prefix, leading, self.by_model_code)

    def needs(self, situation: Situation, runs: Runs) -> list[Request]:
        model = model_of(situation)
        probes = list(self._probed(situation, model))
        if not all(probe.name in runs and runs[probe.name].resistance for probe in probes):
            return probes
        return [*probes, *self._requests(situation, model, self._leading(situation, model, runs)[0])]

    def evaluate(self, situation: Situation, runs: Runs) -> FormatResult:
        model, trace, label = model_of(situation), situation.trace, f"{situation.case}: {self.name}"
        member = model.member
        if (stated := member.stated_runs("fractiles")) > len(FRACTILES):
            reason = f"results.fractiles has {stated} runs, but the format takes {len(FRACTILES)}"
            return without_resistance(self, situation, "inconclusive", reason)
        names = [request.name for request in self._probed(situation, model)]
        try:
            leading, influences = self._leading(situation, model, runs)
            names = [request.name for request in self._requests(situation, model, leading)]
            sample = sample_of(trace, label, runs, names)
        except NoResultError as error:
            return without_sample(self, situation, runs, names, error)
        median = trace.apply(rules.R_median, label, R=sample.resistances)
        scatter = Scatter(trace.apply(rules.s_ln_R, label, R=sample.resistances), rule=rules.gamma_R_fractiles)
        used = [*representative_first(sample), *(request.name for request in self._probed(situation, model))]
        result = design_value(self, situation, runs, used=used, resistance=median, scatter=scatter)
        alpha = {}
        if any(influences.values()):
            joint = model.variables.joint
            slope = np.asarray(np.linalg.solve(joint.cholesky, list(influences.values())), dtype=float)
            alpha, first_order = joint.sensitivities(slope), float(np.linalg.norm(slope))
            if 0.8 * first_order > scatter.V_R:
                wording = (
                    "The seven runs of {format} scatter by {V_R:.3f}, but the sensitivities by {first_order:.3f}: "
                    "its design resistance may be too high. Use pm."
                )
                values = {"format": self.name, "V_R": scatter.V_R, "first_order": first_order}
                result = result.saying(warning("fractiles-scatter-little", wording, **values))
        elif leading and member.verification.leading is None and model.variables.joint.size > 1:
            wording = "{leading} is taken as the leading variable; if another governs, set verification.leading."
            result = result.saying(warning("leading-variable", wording, leading=leading))
        details = {"leading": leading or member.verification.leading}
        return described(replace(result, details=details), situation, sample, alpha)
