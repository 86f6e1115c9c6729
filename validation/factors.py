"""All that `calibrate` reports: the factors of a calibration, Annex D, and the zeta coefficients of a formula."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import median
from typing import Any

from rcverify.engine.calibration import trust
from rcverify.engine.calibration.value import Calibration
from rcverify.engine.errors import Fault, InputError
from rcverify.engine.probability.distributions import FAMILIES as DISTRIBUTIONS
from rcverify.engine.probability.distributions import lognormal_parameters
from rcverify.engine.results.measure import fields_as_json
from rcverify.standards.en1992_2023 import annex_f
from rcverify.standards.parameters import Parameters
from rcverify.validation.calibrating import belief_of
from rcverify.validation.recalibration import Movement
from rcverify.validation.statistics.annex_d import AnnexD, annex_d
from rcverify.validation.statistics.updating import Belief
from rcverify.validation.statistics.zeta import RandomInput, Zeta, zeta_table
from rcverify.validation.studies.empirical import Empirical, empirical_model
from rcverify.validation.studies.filters import STRUCTURES, lap_filters
from rcverify.validation.studies.study import Group, Recipe, Study, specimens_in, thetas_of
from rcverify.validation.studies.summary import VALIDATION_FORMAT, Summary, summaries_of
from rcverify.validation.studies.validating import is_empirical
from rcverify.validation.surfaces import Pool

_RANDOM = re.compile(r"\s*(\w+)\s*=\s*(?:([a-z-]+)\s*:)?\s*(\d*\.?\d+)\s*(?:/\s*(\d*\.?\d+))?\s*")
_PARTIAL_FACTORS = {"fc": 1.5, "fy": 1.15}
_ANY_LAP = {"fc": 38.0, "diameter": 16.0, "length": 640.0, "c_min": 24.0, "c_max": 24.0, "km": 0.0, "Ktr": 0.0}
"""The lap formula is a power of fc, so its coefficients are the same for every lap."""


@dataclass(frozen=True)
class Targets:
    alphas: tuple[float, ...] = (0.32, 0.8)
    betas: tuple[float, ...] = (3.8,)
    random: tuple[str, ...] = ()
    """Random inputs of a formula, as "NAME=[distribution:]COV[/partial factor]"."""
    basic_cov: float = 0.0
    """V_rt of Annex D."""

    def __post_init__(self) -> None:
        ranges = (
            ("--alpha", self.alphas, 0.01, 1),
            ("--beta", self.betas, 0.5, 8),
            ("--basic-cov", [self.basic_cov], 0, 1),
        )
        faults = [
            Fault(option, f"{value:g} is not between {low:g} and {high:g}")
            for option, values, low, high in ranges
            for value in values
            if not low <= value <= high
        ]
        if faults:
            raise InputError(faults)


@dataclass(frozen=True)
class Factor:
    alpha: float
    beta: float
    gamma_Rd: float | None
    """By the Student-t prediction and at least 1.06, as `check` uses it. None for statistics without tests."""
    formula: float
    """exp(alpha beta V) / mean, at least 1."""


@dataclass(frozen=True)
class Entry:
    subject: str
    n: int | None
    mean: float
    cov: float
    factors: tuple[Factor, ...]
    doubts: tuple[str, ...] = ()
    """Why it does not show the model to be reliable for a brittle mode."""
    calibration: Calibration | None = None
    annex_d: AnnexD | None = None
    zeta: tuple[Zeta, ...] = ()
    is_used: bool = True
    """False where `check` takes the factor from a surface, so that these factors are for comparison."""


@dataclass(frozen=True)
class Report:
    name: str | None
    """Under which it is stored."""
    entries: tuple[Entry, ...]
    validation: tuple[Summary, ...] = ()
    compared_with: str | None = None
    movements: tuple[Movement, ...] = ()
    notes: tuple[str, ...] = ()

    def to_json(self) -> dict[str, Any]:
        return {"result": "calibrate", "result_format": VALIDATION_FORMAT, **fields_as_json(self)}


def _factors(mean: float, cov: float, calibration: Calibration | None, targets: Targets) -> tuple[Factor, ...]:
    return tuple(
        Factor(
            alpha,
            beta,
            calibration.gamma_Rd(alpha, beta) if calibration else None,
            annex_f.gamma_Rd.plain(alpha, beta, mean, min(cov, 50)),
        )
        for alpha in targets.alphas
        for beta in targets.betas
    )


def _random_inputs(texts: Sequence[str], model: Empirical, family: str) -> dict[str, RandomInput]:
    if family == "lap" and not texts and "fc" in model.needs:
        return {"fc": RandomInput(float(Parameters()["gino-2019.V_fc"]), _PARTIAL_FACTORS["fc"])}
    found = {}
    for text in texts:
        parts = _RANDOM.fullmatch(text[:200])
        if not parts or parts[1] not in model.needs or (parts[2] or "lognormal") not in DISTRIBUTIONS:
            mend = f"Write NAME=COV or NAME=normal:COV/1.5, where NAME is one of {', '.join(model.needs)}."
            raise InputError([Fault(f"--random {text[:60]!r}", "is not a random input of this model", mend)])
        cov, factor = float(parts[3]), float(parts[4] or _PARTIAL_FACTORS.get(parts[1][:2], 1.0))
        if not (0.001 <= cov <= 0.5 and 1 <= factor <= 3):
            raise InputError([Fault(f"--random {text!r}", "the CoV must be 0.001 to 0.5, and the factor 1 to 3")])
        found[parts[1]] = RandomInput(cov, factor, parts[2] or "lognormal")
    return found


def _zeta(recipe: Recipe, means: dict[str, float], theta: Belief, targets: Targets) -> tuple[Zeta, ...]:
    family = recipe.families[0]
    model = empirical_model(recipe, family)
    inputs = _random_inputs(targets.random, model, family)
    return zeta_table(
        lambda values: model.evaluate(values, False), means, inputs, theta, targets.betas, max(targets.alphas)
    )


def _typical_inputs(recipe: Recipe, group: Group) -> dict[str, float]:
    needs = empirical_model(recipe, group.family).needs
    return {name: median(outcome.numbers[name] for outcome in group.finished) for name in needs}


def _annex_d(group: Group, mode: str | None, basic_cov: float) -> AnnexD | None:
    outcomes = tuple(outcome for outcome in group.finished if mode in (None, outcome.mode))
    if specimens_in(outcomes) < 3:
        return None
    pairs = [(each.test, each.predicted) for each in outcomes if each.test and each.predicted]
    if len(pairs) < len(outcomes) or len({each.unit for each in outcomes}) > 1:  # Only the ratios can be compared.
        pairs = [(theta, 1.0) for theta in thetas_of(outcomes)]
    return annex_d([test for test, _ in pairs], [model for _, model in pairs], basic_cov, specimens_in(outcomes))


def entries_of(calibrations: Sequence[Calibration], targets: Targets, study: Study | None = None) -> tuple[Entry, ...]:
    has_formula = study is not None and is_empirical(study.recipe)
    if targets.random and not has_formula:
        raise InputError([Fault("--random", "is for the inputs of a rule or a formula")])
    found, smooth = [], {each.solver for each in calibrations if each.surface}
    for each in calibrations:
        group = next((group for group in study.groups if group.family == each.family), None) if study else None
        zeta: tuple[Zeta, ...] = ()
        if study and group and has_formula:
            zeta = _zeta(study.recipe, _typical_inputs(study.recipe, group), belief_of(each), targets)
        factors = _factors(each.mean, each.cov, each, targets)
        annex = _annex_d(group, each.mode, targets.basic_cov) if group else None
        doubts, is_used = trust.doubts(each), each.solver not in smooth
        found.append(Entry(each.subject, each.n, each.mean, each.cov, factors, doubts, each, annex, zeta, is_used))
    return tuple(found)


def report_of(study: Study, calibrations: Sequence[Calibration], targets: Targets, pools: Sequence[Pool]) -> Report:
    notes = (*study.notes, *calibrations[0].notes)
    if any(group.strategy and not any(group in pool.groups for pool in pools) for group in study.groups):
        notes += (
            "Without a prior that has one, no surface is fitted: each factor holds only within the tested ranges.",
        )
    if any(len(group.finished) > specimens_in(group.finished) for group in study.groups):
        notes += ("Ratios of one specimen under several models are not independent: each specimen counts once in n.",)
    return Report(None, entries_of(calibrations, targets, study), summaries_of(study, pools), notes=notes)


def stated_entry(subject: str, mean: float, cov: float, targets: Targets, lap: Recipe | None = None) -> Entry:
    """Of statistics that are taken as known. With a recipe for laps, its zeta coefficients too."""
    if targets.random and lap is None:
        raise InputError([Fault("--random", "needs tests to take typical inputs from, except for the family lap")])
    theta = Belief(*lognormal_parameters(mean, cov), math.inf, math.inf)
    zeta = _zeta(lap, _ANY_LAP, theta, targets) if lap else ()
    return Entry(subject, None, mean, cov, _factors(mean, cov, None, targets), zeta=zeta)


def published_laps(recipe: Recipe, targets: Targets) -> Report:
    """The Model Code's formula with the statistics that Gino 2019 found on 807 tests."""
    parameters, entries, notes = Parameters(), [], []
    for structure in (recipe.structure,) if recipe.structure else STRUCTURES:
        notes.append(f"Its tests for {structure} structures have {', '.join(lap_filters(structure))}.")
        mean, cov = (float(parameters[f"gino-2019.{key}_theta_bond_{structure}"]) for key in ("mu", "V"))
        entries.append(stated_entry(f"lap, {structure} structures", mean, cov, targets, recipe))
    first = "The store has no lap tests, so theta is that of Gino 2019, Table 3.9."
    return Report(None, tuple(entries), notes=(first, *notes))
