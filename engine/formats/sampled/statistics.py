"""What the sampled formats have in common: the sample's traced statistics, and what they report of it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from rcverify.engine.formats.design_value import without_resistance
from rcverify.engine.formats.protocol import Format, Request, Runs, Situation
from rcverify.engine.formats.sampled.sample import (
    FEWEST_RUNS,
    Sample,
    model_of,
    run_details,
    sample_of,
    sample_requests,
    sample_size,
)
from rcverify.engine.formats.target import sensitivities
from rcverify.engine.probability.hypercube import latin_hypercube
from rcverify.engine.probability.limit_state import NoResultError, probability_of
from rcverify.engine.results.formats import FormatResult
from rcverify.engine.results.measure import jsonable
from rcverify.engine.results.notices import assumption
from rcverify.standards.provenance import Traced, derived
from rcverify.standards.research import sampling as rules


@dataclass(frozen=True)
class Statistics:
    sample: Sample
    mu_R: Traced
    V_R: Traced
    sensitivities: Mapping[str, float]
    is_shifted: bool

    @property
    def names(self) -> list[str]:
        return representative_first(self.sample)


def representative_first(sample: Sample) -> list[str]:
    """The names of the runs, led by the one nearest the median."""
    usable = (run for run in sample.runs if run.resistance)
    middle = min(usable, key=lambda run: abs(run.resistance.magnitude - sample.fit.median) if run.resistance else 0)
    return [middle.name, *(run.name for run in sample.runs if run is not middle)]


def planned(situation: Situation) -> Sequence[Request]:
    model = model_of(situation)
    settings = model.member.verification
    return sample_requests(model, sample_size(model.member, settings.samples), settings.seed)


def statistics_of(situation: Situation, runs: Runs) -> Statistics:
    """Raises NoResultError if the sample cannot be trusted."""
    names, model = [request.name for request in planned(situation)], model_of(situation)
    if len(names) < FEWEST_RUNS:
        raise NoResultError(f"{len(names)} samples are too few: at least {FEWEST_RUNS} runs are needed")
    trace, label = situation.trace, f"{situation.case}: sample"
    sample = sample_of(trace, label, runs, names)
    mu_R = trace.apply(rules.mu_R, label, R=sample.resistances)
    V_R = trace.apply(rules.V_R_sampled, label, R=sample.resistances)
    if sample.safe_fit is not sample.fit:
        alpha = sensitivities(trace)[0]
        fractile = sample.safe_fit.fractile(probability_of(alpha * situation.beta))
        R_tail = derived("design fractile of the lognormal fit to the weakest quarter of the runs", fractile, mu_R.unit)
        V_R = trace.apply(rules.V_R_tail, label, V_fit=V_R, mu_R=mu_R, R_tail=R_tail, alpha=alpha, beta=situation.beta)
    joint = model.variables.joint
    direction = sample.direction(latin_hypercube(joint, len(names), model.member.verification.seed))
    return Statistics(sample, mu_R, V_R, {} if direction is None else joint.sensitivities(direction), model.is_shifted)


def without_sample(
    format: Format, situation: Situation, runs: Runs, names: Sequence[str], error: NoResultError
) -> FormatResult:
    made = [runs[name] for name in names if name in runs and runs[name].status != "missing"]
    return replace(
        without_resistance(format, situation, "inconclusive", str(error)),
        runs=tuple(run.id for run in made),
        details={"samples": len(made), **run_details(made)},
    )


def described(result: FormatResult, situation: Situation, sample: Sample, alpha: Mapping[str, float]) -> FormatResult:
    """The result with the fit, its test, the failure modes, the sensitivities and the stochastic model."""
    model = model_of(situation)
    details = {**sample.details(), "sensitivities": alpha, "variables": model.variables.described(), **result.details}
    if alpha and not situation.solves:
        wording = "The sensitivities hold only if the results are those of `rcverify plan`, in its order."
        result = result.saying(assumption("order-of-results", wording))
    result = replace(result, details=jsonable(details)).saying(*model.notices, *sample.notices())
    return with_interval(result, situation, sample)


def with_interval(result: FormatResult, situation: Situation, sample: Sample) -> FormatResult:
    """The 95 % interval of R_d, as wide as that of the design fractile of so many independent runs."""
    if result.design_resistance is None:
        return result
    fit, probability = sample.safe_fit, probability_of(sensitivities(situation.trace.scratch())[0] * situation.beta)
    share = result.design_resistance.magnitude / fit.fractile(probability)
    low, high = (sample.measure(share * end) for end in fit.fractile_interval(probability))
    return replace(result, details={**result.details, "design_resistance_interval": jsonable((low, high))})
