"""fpm: P(theta_R R - theta_E E <= 0) against the target (Gino 2019, 4.4.4)."""

from __future__ import annotations

import math
from dataclasses import replace
from functools import cache

from scipy import optimize

from rcverify.engine.formats.design_value import without_resistance
from rcverify.engine.formats.protocol import Format, Runs, Situation
from rcverify.engine.formats.sampled.demand import demand_of, model_uncertainty, share_requests
from rcverify.engine.formats.sampled.sample import fitted_estimate, fitted_system, with_resistance
from rcverify.engine.formats.sampled.statistics import Statistics
from rcverify.engine.formats.target import sensitivities
from rcverify.engine.probability.limit_state import Estimate, NoResultError, probability_of
from rcverify.engine.results.compare import judge
from rcverify.engine.results.formats import Factor, FormatResult
from rcverify.engine.results.measure import Measure
from rcverify.engine.results.notices import assumption
from rcverify.standards.provenance import derived
from rcverify.standards.research import sampling as rules

_EQUIVALENT = "for comparison only: with gamma_Rd it gives the R_d at which the target is just met"


def full_probabilistic(format: Format, situation: Situation, runs: Runs, statistics: Statistics) -> FormatResult:
    trace, label, unit = situation.trace, f"{situation.case}: {format.name}", situation.design_action.unit
    model = situation.model(statistics.sample.runs)
    demand = demand_of(situation, runs, model_uncertainty(situation, model, statistics.V_R))
    fit = statistics.sample.safe_fit
    variables = with_resistance(fit, unit, demand)
    dominant, other = sensitivities(trace)
    target, notices = situation.beta, [*demand.notices, *model.notices]
    if demand.loads_are_design_values:
        target = trace.apply(rules.beta_against_design_loads, label, alpha=dominant, beta=situation.beta)
        wording = "The loads are design values, so fpm asks beta = {beta:.2f} of the resistance alone."
        notices.append(assumption("design-loads", wording, beta=target))

    @cache
    def at(log_scale: float) -> Estimate:
        return fitted_estimate(fitted_system(variables, demand, math.exp(log_scale)))

    # From the loads that the median resistance just carries; beta is nearly linear in the logarithm of the load.
    start = fit.mu_ln + float(demand.margin({name: each.mean for name, each in variables.each.items()}))
    step = 0.01 + fit.sigma_ln
    root = optimize.root_scalar(lambda x: at(float(x)).beta - target, x0=start, x1=start - step, xtol=1e-5, maxiter=30)
    if not root.converged or abs(at(float(root.root)).beta - target) > 0.005:
        raise NoResultError("no load was found at which the target is just met")
    scale = derived(f"factor on the loads at which beta is {target:.2f}", math.exp(root.root))
    R_d = trace.apply(rules.R_d_probabilistic, label, F_d=situation.demand, scale=scale)
    verdict, utilisation = judge(trace, label, situation.demand, R_d)
    try:
        beta = at(0.0).beta
    except NoResultError:  # So far from the target that no probability is left in double precision.
        beta = None
    plane = at(float(root.root)).plane
    gamma_Rd = float(model.gamma_Rd(trace, other, situation.beta))
    gamma_R, clause = statistics.mu_R / (R_d * gamma_Rd), trace.step_of(R_d).citation
    used = [*statistics.names, *(request.name for request in share_requests(situation))]
    failure = runs[used[0]].failure
    return replace(
        without_resistance(format, situation, verdict, ""),
        utilisation=utilisation,
        design_resistance=Measure.of(R_d, unit),
        resistance=Measure.of(statistics.mu_R, unit),
        gamma_R=gamma_R,
        gamma_FM=1.0,
        gamma_Rd=gamma_Rd,
        V_R=float(statistics.V_R),
        factors=(
            Factor("gamma_R", gamma_R, clause, _EQUIVALENT),
            Factor("gamma_Rd", gamma_Rd, model.clause, model.reason),
        ),
        model=model.to_json(),
        failure_mode=failure.mode if failure else None,
        runs=tuple(runs[name].id for name in used),
        details={
            "beta": beta,
            "pf": None if beta is None else probability_of(beta),
            "target_beta": float(target),
            "alpha": variables.joint.sensitivities(plane.alpha) if plane else {},
            "demand_variables": demand.variables.described(),
        },
        notices=tuple(notices),
    )
