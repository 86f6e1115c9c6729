"""The last steps of every format: R_d = R / (gamma_R gamma_FM gamma_Rd), and its comparison with the action."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, NamedTuple

from rcverify.engine.calibration.evidence import SmoothChoice
from rcverify.engine.formats.crossed import CROSSED_RUNS, Estimate, failure_mode_factor
from rcverify.engine.formats.protocol import Format, Runs, Situation
from rcverify.engine.formats.resistances import resistance_of, why_unusable
from rcverify.engine.formats.target import sensitivities
from rcverify.engine.results.checks import Verdict
from rcverify.engine.results.compare import judge
from rcverify.engine.results.formats import Approach, Factor, FormatResult
from rcverify.engine.results.measure import Measure
from rcverify.engine.results.notices import Notice, warning
from rcverify.standards.basics.evidence import far_gamma_Rd
from rcverify.standards.basics.non_linear import model_share
from rcverify.standards.en1992_2023 import annex_f
from rcverify.standards.provenance import Traced, assumed
from rcverify.standards.research import formats as research
from rcverify.standards.research.sampling import gamma_R_sampled

if TYPE_CHECKING:
    from rcverify.engine.calibration.factor import ModelChoice
    from rcverify.standards import Rule

__all__ = ["Scatter", "design_value", "fading", "fixed_design_value", "resistance_of", "unusable", "without_resistance"]

DOMINANT_MODEL_SCATTER = 0.15


@dataclass(frozen=True)
class Scatter:
    """Of the resistance, and the rule that makes gamma_R of it."""

    V_R: float
    V_m: float | None = None
    V_g: float | None = None
    delta_R: float = field(default_factory=lambda: assumed("the resistance has no bias", 1.0))
    rule: Rule = annex_f.gamma_R
    estimate: Estimate | None = None
    """Where the scatter comes from two runs only."""


class _Factors(NamedTuple):
    gamma_R: Traced
    gamma_Rd: Traced


def without_resistance(format: Format, situation: Situation, verdict: Verdict, reason: str) -> FormatResult:
    return FormatResult(
        format.name, format.title, format.level, situation.case, verdict, situation.design_action, reason=reason
    )


def unusable(format: Format, situation: Situation, runs: Runs, names: Sequence[str]) -> FormatResult | None:
    """The result where one of these runs has no resistance; None if all have one."""
    crossed = [name for name in CROSSED_RUNS if format.uses_crossed_runs and name in runs]
    broken = [runs[name] for name in (*names, *crossed) if runs[name].status == "fails under held loads"]
    lacking = broken or [runs[name] for name in names if runs[name].resistance is None]
    if not lacking:
        return None
    reasons = list(dict.fromkeys(map(why_unusable, lacking)))
    reason = "; ".join(reasons[:5]) + (f"; and {len(reasons) - 5} more" if len(reasons) > 5 else "")
    result = without_resistance(format, situation, "fail" if broken else "inconclusive", reason)
    mode = broken[0].failure.mode if broken and broken[0].failure else None
    return replace(result, failure_mode=mode, runs=tuple(dict.fromkeys(run.id for run in lacking)))


def _by_approach(label: str, situation: Situation, scatter: Scatter, model: ModelChoice) -> dict[str, _Factors]:
    trace, beta = situation.trace, situation.beta
    dominant, other = sensitivities(trace)

    def gamma_R(approach: str, alpha: Traced) -> Traced:
        known = {"alpha": alpha, "beta": beta, "V_R": scatter.V_R, "delta_R": scatter.delta_R}
        given = {name: known[name] for name in scatter.rule.inputs}
        return trace.apply(scatter.rule, f"{label}, approach {approach}", extrapolate=False, **given)

    found = {"I": _Factors(gamma_R("I", dominant), model.own_gamma_Rd(trace, other, beta))}
    if statistics := model.statistics(trace, dominant, beta):
        found["I/b"] = _Factors(gamma_R("I/b", other), model.own_gamma_Rd(trace, dominant, beta))
        whole = trace.apply(
            research.gamma_global,
            f"{label}, approach II",
            alpha=dominant,
            beta=beta,
            V_R=scatter.V_R,
            delta_R=scatter.delta_R,
            mu_theta=statistics[0],
            V_theta=statistics[1],
        )
        share = trace.apply(model_share, f"{label}, approach II", gamma_Gl=whole, gamma_R=found["I"].gamma_R)
        found["II"] = _Factors(found["I"].gamma_R, share)
    return _faded(label, situation, found, model) if isinstance(model, SmoothChoice) and model.fades else found


def _faded(label: str, situation: Situation, near: dict[str, _Factors], model: SmoothChoice) -> dict[str, _Factors]:
    """Every approach tends to the same resistance, so that none gets round the general value."""
    trace, (dominant, other) = situation.trace, sensitivities(situation.trace)
    general = {
        "gamma_R_I": near["I"].gamma_R,
        "gamma_Rd_I": model.far.gamma_Rd(trace, other, situation.beta),
        "gamma_R_Ib": near["I/b"].gamma_R,
        "gamma_Rd_Ib": model.far.gamma_Rd(trace, dominant, situation.beta),
    }
    found = {}
    for name, (gamma_R, gamma_Rd) in near.items():
        far = trace.apply(far_gamma_Rd, f"{label}, approach {name}", extrapolate=False, gamma_R=gamma_R, **general)
        found[name] = _Factors(gamma_R, model.faded(trace, f"{label}, approach {name}", gamma_Rd, far))
    return found


def fading(situation: Situation, model: ModelChoice, V_R: float) -> float:
    """By how much the lack of evidence raises the one factor of approach II."""
    if not isinstance(model, SmoothChoice):
        return 1.0
    trial, scatter = replace(situation, trace=situation.trace.scratch()), Scatter(V_R, rule=gamma_R_sampled)
    in_full = replace(model, evidence=replace(model.evidence, weight=assumed("full evidence", 1.0)))
    faded, own = (_by_approach("", trial, scatter, each)["II"].gamma_Rd for each in (model, in_full))
    return faded / own


def approach_not_used(approach: str) -> Notice:
    wording = "Approach {approach} needs the statistics of the model; with gamma_Rd alone, I is used."
    return warning("approach-not-used", wording, approach=approach)


def design_value(
    format: Format, situation: Situation, runs: Runs, *, used: Sequence[str], resistance: Traced, scatter: Scatter
) -> FormatResult:
    """For a format whose gamma_R follows from the scatter of the resistance."""
    V_m, V_g = (None if value is None else float(value) for value in (scatter.V_m, scatter.V_g))
    if scatter.V_R > annex_f.LARGEST_V_R:
        reason = f"V_R = {scatter.V_R:.3f} exceeds {annex_f.LARGEST_V_R}, beyond which the format does not hold"
        result = without_resistance(format, situation, "inconclusive", reason)
        result = replace(result, runs=tuple(runs[name].id for name in used))
    else:
        model = situation.model([runs[name] for name in used])
        approaches = _by_approach(f"{situation.case}: {format.name}", situation, scatter, model)
        safest = max(approaches.keys() - {"II"}, key=lambda name: (_product(approaches[name]), name == "I"))
        usual = "II" if model.takes_one_factor else safest
        chosen = situation.approach if situation.approach in approaches else usual
        result = _concluded(format, situation, runs, used, resistance, model, approaches, chosen, scatter.estimate)
        if situation.approach in ("I/b", "II") and chosen != situation.approach:
            result = result.saying(approach_not_used(situation.approach))
    return replace(result, V_R=float(scatter.V_R), V_m=V_m, V_g=V_g, delta_R=float(scatter.delta_R))


def fixed_design_value(
    format: Format, situation: Situation, runs: Runs, *, used: str, gamma_R: Callable[[Traced], Traced]
) -> FormatResult:
    """For a format with fixed material factors, which approach I/b cannot lower. `gamma_R` is given gamma_Rd."""
    model = situation.model([runs[used]])
    gamma_Rd = model.gamma_Rd(situation.trace, sensitivities(situation.trace)[1], situation.beta)
    approaches = {"I": _Factors(gamma_R(gamma_Rd), gamma_Rd)}
    result = _concluded(format, situation, runs, [used], resistance_of(runs[used]), model, approaches, "I")
    if model.cov is not None and model.cov > DOMINANT_MODEL_SCATTER:
        wording = (
            "{format} takes the model as the lesser uncertainty, but its scatter is {cov:.2f}: "
            "the design resistance may be too high. Compare it with gfm."
        )
        result = result.saying(warning("dominant-model-scatter", wording, format=format.name, cov=model.cov))
    if situation.approach not in ("auto", "I"):
        wording = "{format} has fixed material factors, so it uses approach I, not {approach}."
        result = result.saying(warning("approach-not-used", wording, format=format.name, approach=situation.approach))
    return result


def _product(factors: _Factors) -> float:
    return factors.gamma_R * factors.gamma_Rd


def _concluded(
    format: Format,
    situation: Situation,
    runs: Runs,
    used: Sequence[str],
    resistance: Traced,
    model: ModelChoice,
    approaches: dict[str, _Factors],
    chosen: str,
    estimate: Estimate | None = None,
) -> FormatResult:
    trace, label, unit = situation.trace, f"{situation.case}: {format.name}", situation.design_action.unit
    names, notices = list(used), list(model.notices)
    if format.uses_crossed_runs:
        gamma_FM, why = failure_mode_factor(situation, runs, estimate)
        crossed = [name for name in CROSSED_RUNS if name in runs]
        names += crossed
        if len(crossed) == len(CROSSED_RUNS) and any(runs[name].resistance is None for name in crossed):
            wording = "gamma_FM is {factor:.2f}, since {why}."
            notices.append(warning("crossed-run-lacking", wording, factor=gamma_FM, why=why))
    else:
        why = "the format covers a change of failure mode by itself"
        gamma_FM = assumed(why, 1.0)
    resistances = {
        name: trace.apply(
            research.R_d,
            f"{label}, approach {name}",
            R=resistance,
            gamma_R=factors.gamma_R,
            gamma_FM=gamma_FM,
            gamma_Rd=factors.gamma_Rd,
        )
        for name, factors in approaches.items()
    }
    verdict, utilisation = judge(trace, label, situation.demand, resistances[chosen])
    gamma_R, gamma_Rd = approaches[chosen]
    failure = runs[used[0]].failure

    def factor(symbol: str, value: Traced, reason: str, clause: str = "") -> Factor:
        cited = trace.step_of(value).citation if value.source.kind == "step" else ""
        return Factor(symbol, float(value), clause or cited, reason)

    return replace(
        without_resistance(format, situation, verdict, ""),
        utilisation=utilisation,
        design_resistance=Measure.of(resistances[chosen], unit),
        resistance=Measure.of(resistance, unit),
        gamma_R=float(gamma_R),
        gamma_FM=float(gamma_FM),
        gamma_Rd=float(gamma_Rd),
        approach=chosen,
        approaches={
            name: Approach(float(factors.gamma_R), float(factors.gamma_Rd), Measure.of(resistances[name], unit))
            for name, factors in approaches.items()
        },
        factors=(
            factor("gamma_R", gamma_R, f"approach {chosen}" if gamma_R.source.kind == "step" else gamma_R.source.ref),
            factor("gamma_FM", gamma_FM, why),
            factor("gamma_Rd", gamma_Rd, model.reason, model.clause),
        ),
        model=model.to_json(),
        failure_mode=failure.mode if failure else None,
        runs=tuple(dict.fromkeys(runs[name].id for name in names)),
        notices=tuple(notices),
    )
