"""Running a model on the stored tests."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from rcverify.database import DataError, Store
from rcverify.database.families import proper_name
from rcverify.database.records import Prediction, Specimen
from rcverify.engine.errors import Fault, InputError
from rcverify.engine.kinds.table import solver_of
from rcverify.engine.materials.strategies import STRATEGIES
from rcverify.engine.solvers.job import strategy_of
from rcverify.standards.sheets.errors import unknown
from rcverify.validation.families import FAMILIES, STORED_AS
from rcverify.validation.families.family import known
from rcverify.validation.studies.empirical import empirical_model
from rcverify.validation.studies.filters import Condition, lap_filters, matches, parse_condition
from rcverify.validation.studies.selection import select, specimens_of
from rcverify.validation.studies.study import MIXED, Comparison, Group, Recipe, Screened, Study

if TYPE_CHECKING:
    from rcverify.engine.runs import Progress, Runner

GIVEN = "given ratios"
PLAUSIBLE_THETA = (0.01, 100.0)
_IMPORT = "`rcverify db list` shows what is stored, and `rcverify db import` adds tests."


@contextmanager
def as_input_error() -> Iterator[None]:
    try:
        yield
    except DataError as error:
        raise InputError([Fault("", str(error))]) from None


def open_store(db: str | PathLike[str] | Store | None) -> Store:
    with as_input_error():
        return db if isinstance(db, Store) else Store(Path(db) if db else None)


@dataclass(frozen=True)
class _Run:
    recipe: Recipe
    store: Store
    runner: Runner | None
    progress: Progress | None

    def specimens(self, family: str | None) -> list[Specimen]:
        return specimens_of(self.store, family, self.recipe.datasets)

    def analysable(self, family: str) -> list[Specimen]:
        """Without the datasets that only hold other programs' results."""
        found = self.specimens(family)
        useful = {each.dataset for each in found if each.analysable or not each.published}
        return [each for each in found if each.dataset in useful]

    def conditions(self, families: Sequence[str]) -> list[Condition]:
        built_in = lap_filters(self.recipe.structure) if self.recipe.structure else ()
        return [parse_condition(text, families) for text in (*built_in, *self.recipe.where)]

    def hashes(self, outcomes: Sequence[Comparison]) -> dict[str, str]:
        used = {outcome.dataset for outcome in outcomes}
        return {each.name: each.content_hash for each in self.store.datasets() if each.name in used}


def _by_solver(run: _Run) -> Iterator[Group]:
    from rcverify.engine.runs import Runner
    from rcverify.validation.studies.solving import solve

    recipe, families = run.recipe, run.recipe.families or tuple(FAMILIES)
    if recipe.strategy is not None and recipe.strategy not in STRATEGIES:
        raise unknown("strategy", recipe.strategy[:60], STRATEGIES)
    conditions, runner = run.conditions(families), run.runner or Runner()
    for family in families:
        if family not in FAMILIES:
            raise InputError([Fault(family, "no solver analyses these tests", "Name this family alone.")])
        tests, screened = select(run.analysable(family), conditions, subset=recipe.subset, strategy=recipe.strategy)
        if not tests:
            yield Group(family, "", "", (), tuple(screened))
            continue
        outcomes, analysed = solve(tests, run.store, runner, run.progress)
        member = known(tests[0].case).member
        labels = solver_of(member).label, strategy_of(member).label
        assumptions = FAMILIES[family].assumptions
        yield Group(family, *labels, tuple(outcomes), tuple(screened), assumptions, run.hashes(outcomes), analysed)


def _by_formula(run: _Run) -> Iterator[Group]:
    recipe = run.recipe
    if len(recipe.families) != 1:
        raise InputError([Fault("family", "a rule or a formula is for one family", "Name it, as in `validate beam`.")])
    family = recipe.families[0]
    model = empirical_model(recipe, family)
    tests, screened = select(run.analysable(family), run.conditions([family]), subset=recipe.subset)
    # The filters of a structure are the range of the lap formula.
    found = [model.predict(test, guarded=not (recipe.structure and recipe.rule is None)) for test in tests]
    outcomes = tuple(each for each in found if isinstance(each, Comparison))
    screened += [each for each in found if isinstance(each, Screened)]
    run.store.add_predictions(
        Prediction(each.specimen_hash, model.name, "", "", "", each.predicted) for each in outcomes
    )
    yield Group(family, model.name, "", outcomes, tuple(screened), model.assumptions, run.hashes(outcomes))


def _by_other_programs(run: _Run) -> Iterator[Group]:
    recipe = run.recipe
    asked: Sequence[str | None] = recipe.families or (None,)
    specimens = [each for family in asked for each in run.specimens(family)]
    stored = {name for each in specimens for name in each.published}
    models = {name for name in stored if any(matches(name, pattern) for pattern in recipe.stored)}
    for pattern in recipe.stored:
        if not any(matches(name, pattern) for name in models):
            raise unknown("stored model", pattern[:60], stored or ["(these tests have none)"])
    specimens = [each for each in specimens if models & each.published.keys()]
    families = list(dict.fromkeys(each.family for each in specimens))
    tests, screened = select(specimens, run.conditions(families), subset=recipe.subset, screen=False)
    found = {
        (test.specimen.hash, name): test.outcome(name, result.resistance, theta=result.theta)
        for test in tests
        for name, result in test.specimen.published.items()
        if name in models
    }
    outcomes = tuple(found.values())
    family, name = families[0] if len(families) == 1 else MIXED, ", ".join(recipe.stored)
    yield Group(family, name, "", outcomes, tuple(screened), (), run.hashes(outcomes))


def given_ratios(recipe: Recipe) -> Study:
    """Needs no store."""
    low, high = PLAUSIBLE_THETA
    if wrong := [ratio for ratio in recipe.ratios if not low <= ratio <= high]:
        raise InputError([Fault("--ratio", f"{wrong[0]:g} is not between {low:g} and {high:g}")])
    if recipe.where or recipe.datasets or recipe.subset or len(recipe.families) > 1:
        raise InputError([Fault("--ratio", "given ratios take one family at most, and no dataset, filter or subset")])
    family = recipe.families[0] if recipe.families else MIXED
    outcomes = (
        Comparison(f"given {number}", family, "", GIVEN, f"ratio {number}", GIVEN, ratio, series_is_guessed=True)
        for number, ratio in enumerate(recipe.ratios, 1)
    )
    return Study(recipe, (Group(family, GIVEN, "", tuple(outcomes)),))


def is_empirical(recipe: Recipe) -> bool:
    is_lap = recipe.families == ("lap",) and not (recipe.stored or recipe.ratios)
    return recipe.rule is not None or recipe.formula is not None or is_lap


def checked(recipe: Recipe) -> Recipe:
    """With the families by their proper names. Raises InputError if its parts do not go together."""
    with as_input_error():
        recipe = replace(
            recipe, families=tuple(dict.fromkeys(proper_name(name, STORED_AS) for name in recipe.families))
        )
    models = [recipe.rule, recipe.formula, recipe.stored or None, recipe.ratios or None, recipe.strategy]
    problems = {
        "give only one of --rule, --formula, --stored, --ratio and --strategy": len(models) - models.count(None) > 1,
        "--input and --times belong to --rule": bool(recipe.inputs or recipe.times) and recipe.rule is None,
        "--structure is for the family lap": recipe.structure is not None and recipe.families != ("lap",),
        "--subset must be 1 or more": recipe.subset is not None and recipe.subset < 1,
    }
    if faults := [Fault("", problem) for problem, applies in problems.items() if applies]:
        raise InputError(faults)
    return recipe


def validate(
    recipe: Recipe,
    *,
    db: str | PathLike[str] | Store | None = None,
    runner: Runner | None = None,
    progress: Progress | None = None,
) -> Study:
    """Run the recipe's model on its tests, analysing only what the store does not hold yet. Raises InputError."""
    recipe = checked(recipe)
    if recipe.ratios:
        return given_ratios(recipe)
    by_model: Callable[[_Run], Iterator[Group]]
    by_model = _by_formula if is_empirical(recipe) else _by_other_programs if recipe.stored else _by_solver
    with as_input_error():
        groups = list(by_model(_Run(recipe, open_store(db), runner, progress)))
    notes = tuple(_why_empty(group) for group in groups if not group.outcomes)
    if len(notes) == len(groups):
        raise InputError([Fault("", note, _IMPORT if index == 0 else "") for index, note in enumerate(notes)])
    return Study(recipe, tuple(group for group in groups if group.outcomes), notes)


def _why_empty(group: Group) -> str:
    if not group.screened:
        return f"The store has no tests of the family {group.family} to run."
    reasons = "; ".join(f"{reason} ({count})" for reason, count in group.reasons.items())
    return f"No test of the family {group.family} is left: {reasons}."
