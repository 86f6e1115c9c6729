"""What a sample adds to every format: approach III, and the reliability that its design resistance achieves."""

from __future__ import annotations

from dataclasses import replace

from scipy import special

from rcverify.engine.formats.design_value import approach_not_used
from rcverify.engine.formats.protocol import Runs, Situation
from rcverify.engine.formats.sampled.demand import model_uncertainty
from rcverify.engine.formats.sampled.statistics import Statistics, planned, statistics_of, with_interval
from rcverify.engine.formats.target import sensitivities
from rcverify.engine.probability.limit_state import NoResultError
from rcverify.engine.probability.variables import RandomVariable
from rcverify.engine.results.compare import judge
from rcverify.engine.results.formats import Approach, FormatResult
from rcverify.engine.results.measure import Measure
from rcverify.standards.basics.non_linear import model_share
from rcverify.standards.provenance import Traced, derived
from rcverify.standards.research import sampling as rules
from rcverify.standards.research.formats import R_d

_BY_SCATTER = ("gfm", "ecov", "smvm", "gsf", "pm", "fbsp", "fbsp-mc")
"""The formats whose gamma_R follows from a scatter, so that the approaches apply."""


def with_achieved_beta(situation: Situation, runs: Runs, results: dict[str, FormatResult]) -> dict[str, FormatResult]:
    wants_third = situation.approach == "III"
    try:
        if any(request.name not in runs for request in planned(situation)):
            raise NoResultError("no sample was drawn")
        statistics = statistics_of(situation, runs)
    except NoResultError as error:
        return {name: _without_third(it, str(error)) if wants_third else it for name, it in results.items()}
    theta = model_uncertainty(situation, situation.model(statistics.sample.runs), statistics.V_R)
    compared = {}
    for name, result in results.items():
        if name in _BY_SCATTER and result.design_resistance and theta.is_random:
            result = _with_third(situation, result, statistics, theta)
        elif name in _BY_SCATTER and wants_third:
            result = result.saying(approach_not_used("III"))
        compared[name] = _with_beta(situation, result, statistics, theta)
    return compared


def _without_third(result: FormatResult, reason: str) -> FormatResult:
    if result.format not in _BY_SCATTER or result.design_resistance is None:
        return result
    reason = f"approach III needs a sample, but {reason}"
    return replace(result, verdict="inconclusive", utilisation=None, design_resistance=None, reason=reason)


def _moments(situation: Situation, theta: RandomVariable) -> dict[str, Traced]:
    """Of the lognormal that has theta's design fractile, where few tests give theta a Student-t tail."""
    cov, score = theta.std / theta.mean, sensitivities(situation.trace)[0] * situation.beta
    if theta.dof is not None:
        cov *= -float(special.stdtrit(theta.dof, special.ndtr(-score))) / score
    return {"mu_theta": derived(theta.source, theta.mean), "V_theta": derived(theta.source, cov)}


def _with_third(
    situation: Situation, result: FormatResult, statistics: Statistics, theta: RandomVariable
) -> FormatResult:
    assert result.resistance and result.gamma_FM
    trace, unit = situation.trace, result.resistance.unit
    label = f"{situation.case}: {result.format}, approach III"
    R = derived(f"R of {result.format}", result.resistance.magnitude, unit)
    gamma_R = derived(f"gamma_R of {result.format}, approach I", result.approaches["I"].gamma_R)
    gamma_FM = derived(f"gamma_FM of {result.format}", result.gamma_FM)
    whole = trace.apply(
        rules.gamma_global_sampled,
        label,
        extrapolate=False,
        alpha=sensitivities(trace)[0],
        beta=situation.beta,
        R=R,
        mu_R=statistics.mu_R,
        V_R=statistics.V_R,
        **_moments(situation, theta),
    )
    # The whole factor is the sample's. A format's gamma_R that is larger would only hide it behind the floor of 1.06.
    gamma_R = trace.apply(rules.gamma_R_within, label, gamma_R=gamma_R, gamma_Gl=whole)
    gamma_Rd = trace.apply(model_share, label, gamma_Gl=whole, gamma_R=gamma_R)
    design = trace.apply(R_d, label, R=R, gamma_R=gamma_R, gamma_FM=gamma_FM, gamma_Rd=gamma_Rd)
    third = Approach(float(gamma_R), float(gamma_Rd), Measure.of(design, unit))
    result = replace(result, approaches={**result.approaches, "III": third})
    if situation.approach != "III":
        return result
    verdict, utilisation = judge(trace, label, situation.demand, design)
    values = {"gamma_R": third.gamma_R, "gamma_Rd": third.gamma_Rd}
    factors = (
        replace(
            it, value=values[it.symbol], clause=trace.step_of(whole).citation, reason=f"approach III; {theta.source}"
        )
        if it.symbol in values
        else it
        for it in result.factors
    )
    result = replace(
        result,
        verdict=verdict,
        utilisation=utilisation,
        design_resistance=third.design_resistance,
        gamma_R=third.gamma_R,
        gamma_Rd=third.gamma_Rd,
        approach="III",
        factors=tuple(factors),
        runs=tuple(dict.fromkeys((*result.runs, *(run.id for run in statistics.sample.runs)))),
    )
    return with_interval(result, situation, statistics.sample)


def _with_beta(
    situation: Situation, result: FormatResult, statistics: Statistics, theta: RandomVariable
) -> FormatResult:
    fit = statistics.sample.safe_fit
    if result.design_resistance is None:
        return result
    trace, label, unit = situation.trace, f"{situation.case}: {result.format}", result.design_resistance.unit
    beta_R = trace.apply(
        rules.beta_R,
        label,
        extrapolate=False,
        R_d=derived(f"R_d of {result.format}", result.design_resistance.magnitude, unit),
        R_50=derived("median of the lognormal fit to the sample", fit.median, unit),
        s_R=derived("deviation of ln R in the fit to the sample", fit.sigma_ln),
        **_moments(situation, theta),
    )
    achieved = trace.apply(rules.beta_achieved, label, beta_R=beta_R, alpha=sensitivities(trace)[0])
    return replace(result, achieved_beta=float(achieved), details={**result.details, "beta_R": float(beta_R)})
