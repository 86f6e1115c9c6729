"""Find the same test entered twice, in time proportional to the number of rows."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product

from rcverify.database.records import Specimen, given
from rcverify.standards.sheets.headings import heading_key

_CANDIDATES = 20  # Earlier rows compared with each row, among those that share its label and its author or load.


@dataclass(frozen=True, slots=True)
class Twin:
    code: str
    earlier: Specimen


def _near(one: object, other: object, share: float) -> bool:
    return isinstance(one, float) and isinstance(other, float) and abs(one - other) <= share * abs(other)


def _author(specimen: Specimen) -> str:
    """The start of the first name, which survives most misspellings."""
    name = re.search(r"[^\W\d_]+", specimen.series)
    return name[0][:5].casefold() if name else ""


def _same_test(one: Specimen, other: Specimen) -> bool:
    """Of two rows with one label. Compilers round and sometimes disagree, so under one author less must agree."""
    if not all(_near(*pair, 0.03) for pair in zip(one.parameters.section(), other.parameters.section(), strict=True)):
        return False
    same_load = _near(one.resistance, other.resistance, 0.02)
    ours, theirs = given(one.parameters), given(other.parameters)
    if _author(one) == _author(other):
        return same_load or _near(ours.get("fc"), theirs.get("fc"), 0.05)
    shared = [name for name in ours if isinstance(ours[name], float) and ours[name] and theirs.get(name)]
    return same_load and all(_near(ours[name], theirs[name], 0.05) for name in shared)


def _buckets(specimen: Specimen) -> Iterator[tuple[str, object]]:
    if label := heading_key(specimen.label):
        yield label, _author(specimen)
        if specimen.resistance is not None:
            yield label, float(f"{specimen.resistance:.2g}")


class _Unlabelled:
    """Specimens by their hallmarks and loads. Only for other datasets: within one, twin specimens agree as closely."""

    def __init__(self, specimens: Sequence[Specimen]) -> None:
        self._cells: dict[tuple[int, int], list[Specimen]] = {}
        for specimen in specimens:
            if cell := self._cell(specimen):
                self._cells.setdefault(cell, []).append(specimen)

    @staticmethod
    def _cell(specimen: Specimen) -> tuple[int, int] | None:
        load, first = specimen.resistance or 0.0, next(iter(specimen.parameters.hallmarks()), None) or 0.0
        return (int(math.log(load) // 0.04), int(math.log(first) // 0.04)) if min(load, first) > 0 else None

    def twin_of(self, specimen: Specimen) -> Twin | None:
        if not (cell := self._cell(specimen)):
            return None
        marks, load = specimen.parameters.hallmarks(), specimen.resistance or 0.0
        found = [
            other
            for up, across in product((-1, 0, 1), repeat=2)
            for other in self._cells.get((cell[0] + up, cell[1] + across), [])[-_CANDIDATES:]
            if _near(load, other.resistance, 0.02)
            and all(_near(*pair, 0.03) for pair in zip(marks, other.parameters.hallmarks(), strict=True))
        ]
        return Twin("duplicate", min(found, key=lambda other: abs((other.resistance or 0.0) - load))) if found else None


def find_twins(specimens: Sequence[Specimen], known: Sequence[Specimen] = ()) -> list[Twin | None]:
    """For each specimen, an earlier one that it seems to repeat. `known` are those of other datasets."""
    exact: dict[tuple[str, object], Specimen] = {}
    alike: dict[tuple[str, object], list[Specimen]] = {}

    def keys(specimen: Specimen) -> Iterator[tuple[str, object]]:
        yield "repeated-row", specimen.hash
        if specimen.analysable:
            yield "duplicate", (specimen.parameters, specimen.resistance)
        if specimen.label:
            yield "repeated-label", (specimen.series, specimen.label)

    def twin_of(specimen: Specimen) -> Twin | None:
        for key in keys(specimen):
            if key in exact:
                return Twin(key[0], exact[key])
        for bucket in _buckets(specimen):
            for earlier in alike.get(bucket, [])[-_CANDIDATES:]:
                if earlier.series != specimen.series and _same_test(specimen, earlier):
                    return Twin("duplicate", earlier)
        return None

    def remember(specimen: Specimen) -> None:
        for key in keys(specimen):
            exact.setdefault(key, specimen)
        for bucket in _buckets(specimen):
            alike.setdefault(bucket, []).append(specimen)

    twins = []
    for specimen in specimens:
        twins.append(twin_of(specimen))
        remember(specimen)
    if known:
        exact.clear()
        alike.clear()
        for specimen in known:
            remember(specimen)
        unlabelled = _Unlabelled(known)
        for index, specimen in enumerate(specimens):
            twin = None if twins[index] else unlabelled.twin_of(specimen) or twin_of(specimen)
            if twin and (twin.code != "repeated-label" or _same_test(specimen, twin.earlier)):
                twins[index] = Twin("stored-elsewhere", twin.earlier)
    return twins
