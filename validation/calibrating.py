"""From the ratios of a validation to calibrations: for each family, each mode with enough tests, and each solver."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from rcverify.engine.calibration.factor import PUBLISHED
from rcverify.engine.calibration.ranges import PARAMETERS
from rcverify.engine.calibration.value import FEWEST_TESTS_OF_A_MODE, QUANTILES, Calibration, Guessed, Histogram
from rcverify.engine.errors import Fault, InputError
from rcverify.validation.statistics import holdout
from rcverify.validation.statistics.components import without_test_uncertainty
from rcverify.validation.statistics.updating import Belief
from rcverify.validation.studies.study import Comparison, Group, Study, specimens_in, thetas_of
from rcverify.validation.studies.summary import by_series, guessed_in, parameter_names, split
from rcverify.validation.studies.validating import GIVEN
from rcverify.validation.surfaces import Pool, pools_of

PRIOR_WEIGHT = 10.0
"""The number of tests that a published or stated prior is worth, unless the user says otherwise."""
BIN_WIDTH = 0.05
LARGEST_BINNED = 5.0


@dataclass(frozen=True, kw_only=True)
class Treatment:
    """What is done to the ratios before they give factors."""

    test_cov: float = 0.0
    """The uncertainty of the tests themselves, which is taken out of theta."""
    prior: str | None = None
    """A calibration, published statistics, or "MEAN,COV"."""
    prior_weight: float | None = None


def belief_of(calibration: Calibration) -> Belief:
    return Belief(calibration.mean_ln, calibration.std_ln, calibration.weight, calibration.dof)


def stated_moments(text: str, option: str) -> tuple[float, float] | None:
    """The mean and CoV of published statistics, or of "MEAN,COV". None for any other name."""
    if text in PUBLISHED:
        mean, cov = PUBLISHED[text].values()
        return float(mean), float(cov)
    try:
        first, second = map(float, text.split(","))
    except ValueError:
        return None
    if not (0.1 <= first <= 10 and 0 < second <= 1):
        raise InputError([Fault(option, "the mean must be 0.1 to 10, and the CoV above 0 and at most 1")])
    return first, second


def _rounded(value: float) -> float:
    return float(f"{value:.4g}")


def _spreads(outcomes: tuple[Comparison, ...]) -> dict[str, tuple[float, ...]]:
    found = {}
    for name in parameter_names(outcomes):
        values = [outcome.parameters[name] for outcome in outcomes if name in outcome.parameters]
        found[name] = tuple(map(_rounded, np.quantile(values, QUANTILES)))
    return {name: spread for name, spread in found.items() if name in PARAMETERS}


def _histogram(thetas: Sequence[float]) -> Histogram:
    bins = np.floor(np.minimum(thetas, LARGEST_BINNED) / BIN_WIDTH).astype(int)
    return Histogram(round(int(bins.min()) * BIN_WIDTH, 2), BIN_WIDTH, tuple(np.bincount(bins - bins.min()).tolist()))


def _with_belief(calibration: Calibration, belief: Belief) -> Calibration:
    if abs(belief.mean_ln) > 5 or belief.std_ln > 5:
        raise InputError(
            [Fault("", "the model is wrong by orders of magnitude, so it has no factor", "Check its units.")]
        )
    mean_ln, std_ln = round(belief.mean_ln, 6), round(belief.std_ln, 6)
    return replace(calibration, mean_ln=mean_ln, std_ln=std_ln, weight=float(belief.weight), dof=float(belief.dof))


def _of_tests(
    name: str, group: Group, mode: str | None, outcomes: tuple[Comparison, ...], test_cov: float
) -> Calibration:
    thetas, count = thetas_of(outcomes), specimens_in(outcomes)
    belief = Belief.of_sample(thetas, count)
    if test_cov and count > 1:
        unbiased = math.sqrt(count / (count - 1))
        mean_ln, std_ln = without_test_uncertainty(belief.mean_ln, belief.std_ln / unbiased, test_cov)
        belief = replace(belief, mean_ln=mean_ln, std_ln=std_ln * unbiased)
    features = Counter(feature for outcome in outcomes for feature in outcome.features)
    series = by_series(outcomes)
    calibration = Calibration(
        *(name, group.family, group.solver, group.strategy, count, 0.0, 0.0, 1.0, 1.0, mode),
        series=len(series),
        guessed=guessed_in(outcomes),
        # Those without a result have no mode: each mode is given its share.
        unfinished=math.ceil(len(group.unfinished) * len(outcomes) / len(group.finished)),
        held_out=holdout.total([each.held_out for each in series]),
        parameters=_spreads(outcomes),
        features=tuple(key for key, n in sorted(features.items()) if n >= min(FEWEST_TESTS_OF_A_MODE, count / 2)),
        histogram=_histogram(thetas),
        datasets=dict(group.datasets),
    )
    return _with_belief(calibration, belief)


def _joined_spreads(prior: Calibration, tests: Calibration) -> Mapping[str, tuple[float, ...]]:
    """The ends are those of both; the quantiles between them are those of the larger set."""
    larger, smaller = sorted((prior, tests), key=lambda each: -each.n)
    found = dict(smaller.parameters) | dict(larger.parameters)
    for name in larger.parameters.keys() & smaller.parameters.keys():
        own, other = larger.parameters[name], smaller.parameters[name]
        found[name] = (min(own[0], other[0]), *own[1:-1], max(own[-1], other[-1]))
    return found


def _joined_guesses(first: Guessed | None, second: Guessed | None) -> Guessed | None:
    return Guessed(first.n + second.n, first.series + second.series) if first and second else first or second


def _updated(prior: Calibration, tests: Calibration, thetas: Sequence[float], weight: float | None) -> Calibration:
    before = belief_of(prior).worth_at_most(weight or math.inf)
    joined = replace(
        tests,
        solver=prior.solver,
        strategy=prior.strategy,
        n=prior.n + tests.n,
        series=prior.series + tests.series,
        guessed=_joined_guesses(prior.guessed, tests.guessed),
        unfinished=prior.unfinished + tests.unfinished,
        held_out=holdout.total([prior.held_out, holdout.count_below(thetas, before)]),
        parameters=_joined_spreads(prior, tests),
        features=tuple(sorted({*prior.features, *tests.features})),
        histogram=prior.histogram if prior.n > tests.n else tests.histogram,
        datasets={**prior.datasets, **tests.datasets},
    )
    return _with_belief(joined, before.updated(belief_of(tests)))


def _counted_twice(datasets: Sequence[str]) -> InputError:
    problem = f"already holds the tests of {', '.join(datasets)}, which would count twice"
    return InputError([Fault("--prior", problem, "Name the new tests with --dataset.")])


def _priors_for(group: Group, treatment: Treatment, named: Sequence[Calibration]) -> dict[str | None, Calibration]:
    if treatment.prior is None:
        return {}
    if moments := stated_moments(treatment.prior, "--prior"):
        blank = Calibration(treatment.prior, group.family, group.solver, group.strategy, 0, 0.0, 0.0, 1.0, 1.0)
        return {None: _with_belief(blank, Belief.of_moments(*moments, treatment.prior_weight or PRIOR_WEIGHT))}
    found = {each.mode: each for each in named if each.family == group.family}
    if None not in found:
        families = ", ".join(sorted({each.family for each in named if not each.surface}))
        raise InputError([Fault("--prior", f"has nothing for the family {group.family}, only for {families}")])
    whole = found[None]
    if group.solver != GIVEN and (whole.solver, whole.strategy) != (group.solver, group.strategy):
        problem = f"is for {whole.solver} {whole.strategy}, and these tests are of {group.solver} {group.strategy}"
        raise InputError([Fault("--prior", problem, "To use it even so, give its MEAN,COV.")])
    if shared := sorted(whole.datasets.keys() & group.datasets.keys()):
        raise _counted_twice(shared)
    return found


def _calibrate_group(name: str, group: Group, treatment: Treatment, named: Sequence[Calibration]) -> list[Calibration]:
    priors, done = _priors_for(group, treatment, named), group.finished
    if specimens_in(done) < (1 if priors else holdout.FEWEST_SPECIMENS):
        problem = f"{specimens_in(done)} results are too few for a calibration"
        raise InputError([Fault(group.family, problem, "It takes three, or one with a --prior.")])
    modes = sorted(split(done, lambda outcome: outcome.mode).items(), key=lambda item: (-len(item[1]), item[0]))
    parts: dict[str | None, tuple[Comparison, ...]] = {None: done, **dict(modes)}
    found = []
    for mode, outcomes in parts.items():
        if mode is None or mode in priors or specimens_in(outcomes) >= FEWEST_TESTS_OF_A_MODE:
            own = _of_tests(name, group, mode, outcomes, treatment.test_cov)
            prior = priors.get(mode)
            found.append(_updated(prior, own, thetas_of(outcomes), treatment.prior_weight) if prior else own)
    for prior in (each for mode, each in priors.items() if mode not in parts):
        candidates = [replace(prior, name=name)]
        if not modes:  # Ratios without a mode may be of this one, so they can raise its factor, but not lower it.
            own = _of_tests(name, group, prior.mode, done, treatment.test_cov)
            candidates.append(_updated(prior, own, thetas_of(done), treatment.prior_weight))
        found.append(max(candidates, key=lambda each: each.unbounded_factor(0.8, 3.8)))
    return found


def pools_under(study: Study, treatment: Treatment, priors: Sequence[Calibration]) -> list[Pool]:
    """A prior without a surface cannot be updated into one."""
    return pools_of(study, priors if treatment.prior else None, treatment.prior_weight)


def _with_surface(name: str, pool: Pool, treatment: Treatment) -> Calibration:
    """Its own statistics are those of all its tests together, before the correction."""
    first, done = pool.groups[0], pool.finished
    outcomes = tuple(outcome for group in pool.groups for outcome in group.outcomes)
    datasets = {key: digest for group in pool.groups for key, digest in group.datasets.items()}
    together = Group(pool.layout.name, first.solver, first.strategy, outcomes, datasets=datasets)
    entry = _of_tests(name, together, None, done, treatment.test_cov)
    counts = [pool.judgement.held_out if pool.judgement else None]
    if prior := pool.prior:
        if shared := sorted(prior.datasets.keys() & datasets.keys()):
            raise _counted_twice(shared)
        entry, counts = _updated(prior, entry, thetas_of(done), treatment.prior_weight), [*counts, prior.held_out]
    surface = pool.surface(treatment.test_cov)
    return replace(entry, parameters={}, features=(), held_out=holdout.total(counts), surface=surface)


def _notes(study: Study, treatment: Treatment) -> tuple[str, ...]:
    recipe = study.recipe
    notes = {
        f"Filters: {'; '.join(recipe.where)}."[:2000]: recipe.where,
        f"Filters for {recipe.structure} structures.": recipe.structure,
        f"A subset of at most {recipe.subset} tests.": recipe.subset,
        f"A test uncertainty of CoV {treatment.test_cov:g} is taken out.": treatment.test_cov,
        f"The prior {treatment.prior} is updated.": treatment.prior,
    }
    return tuple(note for note, applies in notes.items() if applies)


def calibrate(
    study: Study, name: str = "unnamed", treatment: Treatment | None = None, priors: Sequence[Calibration] = ()
) -> tuple[Calibration, ...]:
    """`priors` are the entries of the calibration that the treatment names as its prior. Raises InputError.

    For a built-in solver, the last entries hold the surfaces, from which `check` takes its factor.
    """
    treatment = treatment or Treatment()
    if not 0 <= treatment.test_cov <= 1:
        raise InputError([Fault("--test-cov", "must be from 0 to 1")])
    if treatment.prior_weight is not None and not (treatment.prior and 2 <= treatment.prior_weight <= 1e6):
        raise InputError([Fault("--prior-weight", "needs a --prior, and must be from 2 to a million")])
    notes = _notes(study, treatment)
    found = [each for group in study.groups for each in _calibrate_group(name, group, treatment, priors)]
    found += [_with_surface(name, pool, treatment) for pool in pools_under(study, treatment, priors)]
    return tuple(replace(each, notes=notes) for each in found)
