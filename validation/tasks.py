"""One run of `calibrate` from end to end: from tests, from an earlier calibration's recipe, or from stated figures."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

from rcverify.engine.calibration.documents import SHIPPED, from_document, shipped_calibrations
from rcverify.engine.calibration.factor import PUBLISHED
from rcverify.engine.calibration.value import Calibration
from rcverify.engine.errors import Fault, InputError
from rcverify.validation import factors, recalibration
from rcverify.validation.calibrating import Treatment, calibrate, pools_under, stated_moments
from rcverify.validation.factors import Report, Targets
from rcverify.validation.named import is_file_name, load_calibration
from rcverify.validation.recalibration import Record
from rcverify.validation.studies.exporting import write_text
from rcverify.validation.studies.study import Recipe, Study
from rcverify.validation.studies.validating import as_input_error, checked, open_store


@dataclass(frozen=True, kw_only=True)
class Task:
    recipe: Recipe
    treatment: Treatment
    targets: Targets
    show: str | None = None
    """A calibration, published statistics or "MEAN,COV" to give the factors of, without any tests."""
    update: str | None = None
    """A stored calibration whose recipe is run again on today's data."""
    compare: str | None = None
    name: str | None = None
    out: Path | None = None
    db: Path | None = None

    def __post_init__(self) -> None:
        treats, keeps = self.treatment != Treatment(), bool(self.name or self.out or self.compare or self.update)
        chooses = replace(self.recipe, families=()) != Recipe()
        problems = {
            "--update takes the tests, the model and the prior from the calibration that it names": (
                self.update is not None and (self.recipe != Recipe() or treats)
            ),
            "--show calibrates nothing, so it takes no option on tests, model, prior or storing": (
                self.show is not None and (treats or keeps or (chooses and self.recipe.families != ("lap",)))
            ),
            "the file of --out must end in .toml": self.out is not None and not is_file_name(self.out.name),
        }
        if faults := [Fault("", problem) for problem, applies in problems.items() if applies]:
            raise InputError(faults)
        if self.name is not None:
            recalibration.check_name(self.name)


def _record(name: str, db: Path | None) -> Record:
    if name == SHIPPED or is_file_name(name):
        return Record(load_calibration(name))
    return recalibration.load(open_store(db), name)


def _shown(task: Task, name: str) -> Report:
    recipe = checked(task.recipe)
    if moments := stated_moments(name, "--show"):
        subject = PUBLISHED[name].summary if name in PUBLISHED else "the stated statistics"
        lap = recipe if recipe.families == ("lap",) else None
        return Report(None, (factors.stated_entry(subject, *moments, task.targets, lap),))
    found = [each for each in load_calibration(name, db=task.db) if each.family in (recipe.families or (each.family,))]
    if not found:
        raise InputError([Fault("--show", f"{name!r} has nothing for these families")])
    return Report(None, factors.entries_of(found, task.targets), notes=found[0].notes)


def _lacks_laps(task: Task) -> bool:
    recipe = checked(task.recipe)
    if replace(recipe, structure=None) != Recipe(families=("lap",)) or task.name or task.out or task.treatment.prior:
        return False
    with as_input_error():
        return not open_store(task.db).specimens("lap")


def perform(task: Task, run: Callable[[Recipe], Study]) -> Report:
    """`run` validates a recipe. Raises InputError."""
    if task.show is not None:
        return _shown(task, task.show)
    if task.update is None and _lacks_laps(task):
        return factors.published_laps(checked(task.recipe), task.targets)
    recipe, treatment, name = task.recipe, task.treatment, task.name
    if task.update is not None:
        earlier = _record(task.update, task.db)
        if earlier.recipe is None or earlier.treatment is None:
            mend = f"Calibrate anew, with --compare {task.update}."
            raise InputError([Fault("--update", "only a stored calibration keeps its recipe", mend)])
        recipe, treatment = earlier.recipe, earlier.treatment
        name = name or recalibration.next_name(open_store(task.db), task.update)
    compared = task.compare or task.update
    old = _record(compared, task.db) if compared else None
    priors: tuple[Calibration, ...] = ()
    if treatment.prior is not None and not stated_moments(treatment.prior, "--prior"):
        priors = load_calibration(treatment.prior, db=task.db)
    study = run(recipe)
    calibrations = calibrate(study, name or (task.out.name if task.out else "unnamed"), treatment, priors)
    new = recalibration.record_of(study, treatment, calibrations)
    report = factors.report_of(study, calibrations, task.targets, pools_under(study, treatment, priors))
    if old:
        alpha, beta = task.targets.alphas[0], task.targets.betas[0]
        note = f"The movements are of gamma_Rd at alpha {alpha:g} and beta {beta:g}."
        if any(each.surface for each in calibrations):
            note += " They are those of each family's own statistics, before the surface corrects them."
        movements = recalibration.compare(old, new, alpha, beta)
        report = replace(report, compared_with=compared, movements=movements, notes=(*report.notes, note))
    if name:
        recalibration.save(open_store(task.db), name, new)
    if task.out:
        write_text(task.out, recalibration.as_toml(calibrations))
    return replace(report, name=name)


def catalogue(db: Path | None) -> list[tuple[str, str, str]]:
    """The name of every calibration at hand, what it is for, and its model."""
    with as_input_error():
        stored = {each.name: from_document(each.payload, each.name) for each in open_store(db).calibrations()}
    found = [
        (
            name,
            ", ".join(f"{each.family} ({each.n})" for each in entries if each.mode is None and not each.surface),
            ", ".join(dict.fromkeys(each.solver for each in entries)),
        )
        for name, entries in {SHIPPED: shipped_calibrations(), **stored}.items()
    ]
    return found + [(name, each.summary, "published") for name, each in PUBLISHED.items()]
