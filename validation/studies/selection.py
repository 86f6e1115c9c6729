"""Which stored tests a recipe takes, and why it leaves out the others."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby
from typing import TYPE_CHECKING

from rcverify.database.importing.duplicates import find_twins
from rcverify.database.records import Specimen
from rcverify.engine.kinds.table import profile_of
from rcverify.validation.families import FAMILIES, STORED_AS
from rcverify.validation.families.family import DUPLICATE, INCOMPLETE, NO_RESULT
from rcverify.validation.studies.filters import Condition
from rcverify.validation.studies.specimens import Case, as_case, name_of, series_is_guessed, series_of
from rcverify.validation.studies.study import Comparison, Screened
from rcverify.validation.studies.variables import numbers_of

if TYPE_CHECKING:
    from rcverify.database import Store

ELSEWHERE = "the same test is in another dataset"
BEYOND_SUBSET = "not in the fixed subset"
_NOT_TRENDED = ("diameter", "length", "c_min", "c_max")
"""Of a lap, whose ratios say more."""


@dataclass(frozen=True)
class Chosen:
    specimen: Specimen
    case: Case | None
    numbers: Mapping[str, float]
    """All that filters and formulas can name."""
    parameters: Mapping[str, float] = field(default_factory=dict)
    """Those that theta is plotted against, and whose ranges a calibration keeps."""
    features: tuple[str, ...] = ()

    def outcome(
        self,
        model: str,
        predicted: float | None,
        *,
        theta: float | None = None,
        mode: str | None = None,
        note: str = "",
    ) -> Comparison:
        specimen, test = self.specimen, self.specimen.resistance
        if test and predicted:
            theta = test / predicted
        elif test and theta:
            predicted = test / theta
        return Comparison(
            *(specimen.hash, specimen.family, specimen.dataset, series_of(specimen), name_of(specimen), model, theta),
            *(test, predicted, STORED_AS[specimen.family].resistance.unit, mode, note),
            *(self.parameters, self.features, self.numbers),
            series_is_guessed=series_is_guessed(specimen),
        )


def _as_member(specimen: Specimen, strategy: str | None) -> Chosen | Screened:
    if specimen.family not in FAMILIES:
        screens = (NO_RESULT, DUPLICATE, INCOMPLETE)
        reason = next((screen.reason for screen in screens if screen.applies(specimen)), None)
        return Screened(specimen, reason) if reason else _as_given(specimen)
    case = as_case(specimen, strategy)
    if isinstance(case, Screened):
        return case
    profile = profile_of(case.member)
    return Chosen(specimen, case, numbers_of(specimen, profile.parameters), profile.parameters, profile.features)


def _as_given(specimen: Specimen) -> Chosen:
    numbers = numbers_of(specimen, {})
    hidden = _NOT_TRENDED if specimen.family == "lap" else ()
    return Chosen(specimen, None, numbers, {name: value for name, value in numbers.items() if name not in hidden})


def _with_earlier_entries(specimens: Sequence[Specimen]) -> Iterator[tuple[Specimen, str | None]]:
    """Each with the hash of the same test in an earlier dataset, if there is one."""
    known: list[Specimen] = []
    for _, group in groupby(specimens, lambda specimen: specimen.dataset):
        own, hashes = list(group), {each.hash for each in known}
        twins = find_twins(own, known) if known else [None] * len(own)
        for specimen, twin in zip(own, twins, strict=True):
            earlier = twin.earlier.hash if twin and twin.code == "stored-elsewhere" else None
            yield specimen, specimen.hash if specimen.hash in hashes else earlier
        known += [each for each in own if each.analysable]


def _once_each(specimens: Sequence[Specimen]) -> list[Specimen | Screened]:
    """A test that stands in two datasets counts in the first."""
    return [Screened(each, ELSEWHERE) if earlier else each for each, earlier in _with_earlier_entries(specimens)]


def specimens_of(store: Store, family: str | None, datasets: Sequence[str] = ()) -> list[Specimen]:
    """The stored tests that a family screens, under its name. Each has the failure mode that any entry reports."""
    chosen: Sequence[str | None] = list(dict.fromkeys(datasets)) or [None]
    if family is None:
        return [each for dataset in chosen for each in store.specimens(None, dataset)]
    found = [each for dataset in chosen for each in store.specimens(STORED_AS[family].name, dataset)]
    modes = {earlier: each.failure_mode for each, earlier in _with_earlier_entries(found) if each.failure_mode}
    return [replace(each, family=family, failure_mode=each.failure_mode or modes.get(each.hash)) for each in found]


def select(
    specimens: Sequence[Specimen],
    conditions: Sequence[Condition],
    *,
    subset: int | None = None,
    strategy: str | None = None,
    screen: bool = True,
) -> tuple[list[Chosen], list[Screened]]:
    """Of one family. Stored results of other programs need no member, and so no `screen`."""
    chosen: list[Chosen] = []
    screened: list[Screened] = []
    # A hash is as good as random, and does not change when other tests come or go.
    candidates = _once_each(specimens) if screen else list(specimens)
    if subset:
        candidates.sort(key=lambda each: each.hash if isinstance(each, Specimen) else "")
    for each in candidates:
        if isinstance(each, Screened):
            screened.append(each)
        elif subset and len(chosen) >= subset:
            screened.append(Screened(each, BEYOND_SUBSET))
        elif isinstance(found := _as_member(each, strategy) if screen else _as_given(each), Screened):
            screened.append(found)
        elif failed := next((it for it in conditions if not it.holds(each, found.numbers)), None):
            screened.append(Screened(each, f"filter: {failed.text}"))
        else:
            chosen.append(found)
    return chosen, screened
