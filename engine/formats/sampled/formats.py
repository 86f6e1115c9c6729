"""The formats that sample the materials and the geometry: gsf, pm, fbsp and fpm."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from rcverify.engine.formats.design_value import Scatter, design_value, resistance_of, unusable
from rcverify.engine.formats.protocol import Format, Request, Runs, Situation
from rcverify.engine.formats.sampled.comparison import with_achieved_beta
from rcverify.engine.formats.sampled.demand import share_requests
from rcverify.engine.formats.sampled.fractiles import FractileFormat
from rcverify.engine.formats.sampled.full import full_probabilistic
from rcverify.engine.formats.sampled.sample import FEWEST_RUNS
from rcverify.engine.formats.sampled.statistics import Statistics, described, planned, statistics_of, without_sample
from rcverify.engine.probability.limit_state import NoResultError
from rcverify.engine.results.formats import FormatResult
from rcverify.engine.results.notices import warning
from rcverify.standards.research import sampling as rules

__all__ = ["SAMPLED_FORMATS", "with_achieved_beta"]

_NOTABLE_BIAS = 0.95


@dataclass(frozen=True)
class HypercubeFormat:
    """A format on the one Latin hypercube sample that all of them share."""

    name: str
    title: str
    conclude: Callable[[Format, Situation, Runs, Statistics], FormatResult]
    other_requests: Callable[[Situation], Sequence[Request]] = lambda situation: ()
    uses_crossed_runs: bool = False
    level: int = 3

    def needs(self, situation: Situation, runs: Runs) -> Sequence[Request]:
        requests = planned(situation)
        return [*self.other_requests(situation), *requests] if len(requests) >= FEWEST_RUNS else []

    def evaluate(self, situation: Situation, runs: Runs) -> FormatResult:
        try:
            statistics = statistics_of(situation, runs)
            result = self.conclude(self, situation, runs, statistics)
        except NoResultError as error:
            return without_sample(self, situation, runs, [request.name for request in planned(situation)], error)
        return described(result, situation, statistics.sample, statistics.sensitivities)


def _global_safety(format: Format, situation: Situation, runs: Runs, statistics: Statistics) -> FormatResult:
    if lacking := unusable(format, situation, runs, ["mean"]):
        return lacking
    R_m, scatter = resistance_of(runs["mean"]), Scatter(statistics.V_R, rule=rules.gamma_R_sampled)
    # The mean run stands for the mean of the sample, which it cannot where that is known to lie lower.
    if situation.is_slender or statistics.is_shifted:
        delta_R = situation.trace.apply(rules.delta_R_sampled, situation.case, mu_R=statistics.mu_R, R_m=R_m)
        scatter = replace(scatter, delta_R=delta_R)
    result = design_value(format, situation, runs, used=["mean", *statistics.names], resistance=R_m, scatter=scatter)
    if (bias := statistics.mu_R / (R_m * scatter.delta_R)) < _NOTABLE_BIAS:
        wording = "The sample's mean is only {bias:.2f} of the mean run, which gsf leaves out and pm does not."
        return result.saying(warning("sample-bias", wording, bias=bias))
    return result


def _probabilistic(format: Format, situation: Situation, runs: Runs, statistics: Statistics) -> FormatResult:
    scatter = Scatter(statistics.V_R, rule=rules.gamma_R_sampled)
    return design_value(format, situation, runs, used=statistics.names, resistance=statistics.mu_R, scatter=scatter)


SAMPLED_FORMATS: tuple[Format, ...] = (
    FractileFormat("fbsp", "Fractile-based sampling procedure"),
    FractileFormat("fbsp-mc", "Fractile-based sampling, Model Code relations", by_model_code=True),
    HypercubeFormat("gsf", "Global safety format", _global_safety, lambda _: [Request("mean")], uses_crossed_runs=True),
    HypercubeFormat("pm", "Probabilistic method", _probabilistic),
    HypercubeFormat("fpm", "Full probabilistic method", full_probabilistic, share_requests),
)
