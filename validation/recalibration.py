"""Stored calibrations: keeping one with its recipe, and explaining how the next one differs from it."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from typing import TYPE_CHECKING, Any, NamedTuple

import tomli_w

from rcverify.database.records import StoredCalibration
from rcverify.engine.calibration.documents import SHIPPED, as_document, from_document
from rcverify.engine.calibration.factor import PUBLISHED
from rcverify.engine.calibration.value import Calibration
from rcverify.engine.errors import Fault, InputError
from rcverify.validation.calibrating import Treatment
from rcverify.validation.named import is_file_name
from rcverify.validation.statistics.holdout import FEWEST_SPECIMENS
from rcverify.validation.statistics.updating import Belief
from rcverify.validation.studies.study import Recipe, Study
from rcverify.validation.studies.validating import as_input_error

if TYPE_CHECKING:
    from rcverify.database import Store


class Ratio(NamedTuple):
    """One test of a stored calibration. These stay in the user's store, and are in no calibration file."""

    family: str
    specimen_hash: str
    name: str
    model: str
    mode: str | None
    theta: float


@dataclass(frozen=True)
class Record:
    calibrations: tuple[Calibration, ...]
    recipe: Recipe | None = None
    treatment: Treatment | None = None
    ratios: tuple[Ratio, ...] = ()


@dataclass(frozen=True)
class Cause:
    cause: str
    change: float
    """Of gamma_Rd, after the causes before it."""
    tests: tuple[str, ...] = ()


@dataclass(frozen=True)
class Movement:
    """How one entry's factor moved. The causes of each list add up to the whole change."""

    family: str
    mode: str | None
    before: Calibration | None
    after: Calibration | None
    gamma_before: float | None
    gamma_after: float | None
    by_statistic: tuple[Cause, ...] = ()
    by_tests: tuple[Cause, ...] = ()
    notes: tuple[str, ...] = ()


def record_of(study: Study, treatment: Treatment, calibrations: tuple[Calibration, ...]) -> Record:
    ratios = (
        Ratio(group.family, each.specimen_hash, each.name, each.model, each.mode, each.theta)
        for group in study.groups
        for each in group.outcomes
        if each.theta is not None
    )
    return Record(calibrations, study.recipe, treatment, tuple(ratios))


def as_toml(calibrations: Sequence[Calibration], **more: Any) -> str:
    """With each list of numbers on one line."""
    text = tomli_w.dumps(as_document(calibrations) | more)
    return re.sub(r"\[\n((?: +[-+.e0-9]+,\n)+) *\]", lambda found: f"[{' '.join(found[1].split())[:-1]}]", text)


def check_name(name: str) -> None:
    if name == SHIPPED or name in PUBLISHED or is_file_name(name) or "," in name or not name.strip():
        problem = f"{name[:60]!r} is empty or taken, or would be read as a file or as MEAN,COV"
        raise InputError([Fault("--name", problem, "Choose another name.")])


def save(store: Store, name: str, record: Record) -> None:
    """A name is never given to other content."""
    check_name(name)
    assert record.recipe and record.treatment
    payload: dict[str, Any] = as_document(record.calibrations) | {
        "recipe": asdict(record.recipe),
        "treatment": asdict(record.treatment),
        "ratios": [list(ratio) for ratio in record.ratios],
    }
    hashes = {dataset: digest for each in record.calibrations for dataset, digest in each.datasets.items()}
    with as_input_error():
        store.add_calibration(StoredCalibration(name, payload["calibration_format"], payload, hashes))


def load(store: Store, name: str) -> Record:
    with as_input_error():
        payload = store.calibration(name).payload
    calibrations = from_document(payload, name)
    recipe = {key: tuple(value) if isinstance(value, list) else value for key, value in payload["recipe"].items()}
    ratios = tuple(Ratio(*row) for row in payload["ratios"])
    return Record(calibrations, Recipe(**recipe), Treatment(**payload["treatment"]), ratios)  # type: ignore[arg-type]


def next_name(store: Store, name: str) -> str:
    """ "lab" is followed by "lab.2", and that by "lab.3"."""
    stem, dot, last = name.rpartition(".")
    stem, taken = stem if dot and last.isdigit() else name, {each.name for each in store.calibrations()}
    return next(f"{stem}.{number}" for number in range(2, len(taken) + 3) if f"{stem}.{number}" not in taken)


def _by_statistic(before: Calibration, after: Calibration, alpha: float, beta: float) -> tuple[Cause, ...]:
    with_mean = replace(before, mean_ln=after.mean_ln)
    steps = {
        f"the mean went from {before.mean:.3f} to {after.mean:.3f}": with_mean,
        f"the CoV went from {before.cov:.3f} to {after.cov:.3f}": replace(with_mean, std_ln=after.std_ln),
        f"the number of tests went from {before.n} to {after.n}": after,
    }
    factors = [each.gamma_Rd(alpha, beta) for each in (before, *steps.values())]
    return tuple(Cause(cause, new - old) for cause, old, new in zip(steps, factors, factors[1:], strict=False))


_Key = tuple[str, str]


def _changes(old: Mapping[_Key, Ratio], new: Mapping[_Key, Ratio]) -> dict[str, tuple[list[_Key], list[_Key]]]:
    """For each kind of change, the ratios that go and those that come."""
    gone, come = [key for key in old if key not in new], [key for key in new if key not in old]
    edited = {old[key].name for key in gone} & {new[key].name for key in come}
    moved = [key for key in new if key in old and not math.isclose(old[key].theta, new[key].theta, rel_tol=1e-9)]
    return {
        "removed": ([key for key in gone if old[key].name not in edited], []),
        "corrected": ([key for key in gone if old[key].name in edited], [k for k in come if new[k].name in edited]),
        "predicted differently": (moved, moved),
        "added": ([], [key for key in come if new[key].name not in edited]),
    }


def _by_tests(
    records: tuple[Record, Record], before: Calibration, after: Calibration, alpha: float, beta: float
) -> tuple[Cause, ...]:
    old, new = (
        {
            (ratio.specimen_hash, ratio.model): ratio
            for ratio in record.ratios
            if ratio.family == before.family and before.mode in (None, ratio.mode)
        }
        for record in records
    )
    if not old or not new:
        return ()
    current, factor, causes = dict(old), before.gamma_Rd(alpha, beta), []
    # A prior or a test uncertainty stands between the ratios and the factor, so the steps cannot be told apart.
    is_plain = all(record.treatment == Treatment() for record in records)
    for kind, (gone, come) in _changes(old, new).items():
        names = [new[key].name for key in come] or [old[key].name for key in gone]
        if not names:
            continue
        current = {key: ratio for key, ratio in current.items() if key not in set(gone)} | {k: new[k] for k in come}
        count, last = len({specimen for specimen, _ in current}), factor
        if is_plain and count >= FEWEST_SPECIMENS:
            belief = Belief.of_sample([ratio.theta for ratio in current.values()], count)
            factor = replace(before, **asdict(belief)).gamma_Rd(alpha, beta)
        causes.append(Cause(f"{len(set(names))} {kind}", factor - last, tuple(dict.fromkeys(names))))
    rest = after.gamma_Rd(alpha, beta) - factor
    if abs(rest) > 1e-4:
        causes.append(Cause("all of that, through the prior and the test uncertainty", rest))
    return tuple(causes)


def _notes(before: Calibration, after: Calibration) -> tuple[str, ...]:
    notes = [
        f"The {what} changed from {old} to {new}."
        for what, old, new in (("model", before.solver, after.solver), ("strategy", before.strategy, after.strategy))
        if old != new
    ]
    for name in dict.fromkeys((*before.datasets, *after.datasets)):
        old_hash, new_hash = before.datasets.get(name), after.datasets.get(name)
        if old_hash != new_hash:
            what = "is new" if old_hash is None else "is gone" if new_hash is None else "has another version"
            notes.append(f"The dataset {name} {what}.")
    return tuple(notes)


def compare(old: Record, new: Record, alpha: float = 0.32, beta: float = 3.8) -> tuple[Movement, ...]:
    """For every family of the new record."""

    def entries(calibrations: Sequence[Calibration]) -> dict[tuple[str, str | None], Calibration]:
        families = {each.family for each in new.calibrations}
        return {(each.family, each.mode): each for each in calibrations if each.family in families and not each.surface}

    earlier, later, found = entries(old.calibrations), entries(new.calibrations), []
    for key in dict.fromkeys((*later, *earlier)):
        before, after = earlier.get(key), later.get(key)
        factors = [each.gamma_Rd(alpha, beta) if each else None for each in (before, after)]
        movement = Movement(*key, before, after, factors[0], factors[1])
        if before and after:
            causes = _by_statistic(before, after, alpha, beta), _by_tests((old, new), before, after, alpha, beta)
            movement = replace(movement, by_statistic=causes[0], by_tests=causes[1], notes=_notes(before, after))
        found.append(movement)
    return tuple(found)
