"""The statistics of one group of a validation."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from rcverify.engine.calibration.value import Guessed, HeldOut
from rcverify.engine.probability.fit import FitTest, Interval, LognormalFit, fit_lognormal
from rcverify.engine.results.measure import fields_as_json
from rcverify.validation.statistics import holdout
from rcverify.validation.statistics.components import Components, variance_components
from rcverify.validation.statistics.holdout import SeriesResult
from rcverify.validation.statistics.trends import Trend, trend
from rcverify.validation.statistics.updating import Belief
from rcverify.validation.studies.study import Comparison, Group, Study, specimens_in, thetas_of
from rcverify.validation.surfaces import Judgement, Pool, pools_of

VALIDATION_FORMAT = 1


@dataclass(frozen=True)
class Fit:
    """The maximum-likelihood lognormal fit of theta, with 95 % confidence intervals that count each specimen once."""

    n: int
    specimens: int
    mean: float
    cov: float
    mean_interval: Interval
    cov_interval: Interval
    lowest: float
    highest: float
    anderson_darling: FitTest | None
    chi_square: FitTest | None


@dataclass(frozen=True)
class Summary:
    family: str
    solver: str
    strategy: str
    tests: int
    """Those that the model was run on, with or without a result."""
    analysed: int
    finished: int
    screened: dict[str, int]
    unfinished: dict[str, str]
    fit: Fit | None
    modes: dict[str, Fit]
    models: dict[str, Fit]
    series: tuple[SeriesResult, ...]
    own_fractiles: HeldOut | None
    """The tests against the fractiles of all of them."""
    held_out: HeldOut | None
    by_model: Components | None
    by_series: Components | None
    trends: tuple[Trend, ...]
    assumptions: tuple[str, ...]
    datasets: dict[str, str]
    guessed: Guessed | None = None
    surface: Judgement | None = None
    """Of the smooth model factor, which is fitted to all the families of this solver together."""

    def to_json(self) -> dict[str, Any]:
        return {"result": "validate", "result_format": VALIDATION_FORMAT, **fields_as_json(self)}


def fit_of(outcomes: tuple[Comparison, ...]) -> Fit | None:
    """None for fewer than two specimens."""
    thetas, specimens = thetas_of(outcomes), specimens_in(outcomes)
    if specimens < 2:
        return None
    fit = fit_lognormal(thetas, ddof=0)
    independent = LognormalFit(specimens, fit.mu_ln, Belief.of_sample(thetas, specimens).std_ln)
    intervals = independent.mean_interval(), independent.cov_interval()
    tests = fit.anderson_darling, fit.chi_square
    return Fit(len(thetas), specimens, fit.mean, fit.cov, *intervals, min(thetas), max(thetas), *tests)


def split(
    outcomes: tuple[Comparison, ...], key: Callable[[Comparison], str | None]
) -> dict[str, tuple[Comparison, ...]]:
    """In the order in which the keys first appear, without the outcomes that have none."""
    keys = [key(outcome) for outcome in outcomes]
    return {
        name: tuple(outcome for outcome, own in zip(outcomes, keys, strict=True) if own == name)
        for name in dict.fromkeys(keys)
        if name is not None
    }


def _fits(outcomes: tuple[Comparison, ...], key: Callable[[Comparison], str | None]) -> dict[str, Fit]:
    parts = sorted(split(outcomes, key).items(), key=lambda item: -len(item[1]))
    return {name: fit for name, part in parts if (fit := fit_of(part))}


def parameter_names(outcomes: tuple[Comparison, ...]) -> list[str]:
    return list(dict.fromkeys(name for outcome in outcomes for name in outcome.parameters))


def _trends(outcomes: tuple[Comparison, ...]) -> tuple[Trend, ...]:
    found = []
    for name in parameter_names(outcomes):
        having = tuple(outcome for outcome in outcomes if name in outcome.parameters)
        values = [outcome.parameters[name] for outcome in having]
        found.append(trend(name, values, thetas_of(having), [outcome.series for outcome in having]))
    return tuple(filter(None, found))


def by_series(outcomes: tuple[Comparison, ...]) -> tuple[SeriesResult, ...]:
    series, specimens = [each.series for each in outcomes], [each.specimen_hash for each in outcomes]
    return holdout.leave_each_series_out(thetas_of(outcomes), series, specimens)


def guessed_in(outcomes: tuple[Comparison, ...]) -> Guessed | None:
    unnamed = tuple(each for each in outcomes if each.series_is_guessed)
    return Guessed(specimens_in(unnamed), len({each.series for each in unnamed})) if unnamed else None


def summarise(group: Group) -> Summary:
    done = group.finished
    thetas, series, specimens = thetas_of(done), by_series(done), specimens_in(done)
    enough = specimens >= holdout.FEWEST_SPECIMENS
    models = _fits(done, lambda outcome: outcome.model)
    return Summary(
        family=group.family,
        solver=group.solver,
        strategy=group.strategy,
        tests=len(group.outcomes),
        analysed=group.analysed,
        finished=len(done),
        screened=group.reasons,
        unfinished={outcome.name: outcome.note for outcome in group.unfinished},
        fit=fit_of(done),
        modes=_fits(done, lambda outcome: outcome.mode),
        models=models if len(models) > 1 else {},
        series=series,
        own_fractiles=holdout.count_below(thetas, Belief.of_sample(thetas, specimens)) if enough else None,
        held_out=holdout.total([each.held_out for each in series]),
        by_model=variance_components(thetas, [outcome.model for outcome in done]),
        by_series=variance_components(thetas, [outcome.series for outcome in done]),
        trends=_trends(done),
        assumptions=group.assumptions,
        guessed=guessed_in(done),
        datasets=dict(group.datasets),
    )


def summaries_of(study: Study, pools: Sequence[Pool] | None = None) -> tuple[Summary, ...]:
    """One for each group. Without `pools`, the surfaces are those of these tests alone."""
    judged = {pool.groups[0].solver: pool.judgement for pool in (pools_of(study) if pools is None else pools)}
    return tuple(replace(summarise(group), surface=judged.get(group.solver)) for group in study.groups)
