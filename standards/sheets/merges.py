"""The merged cells of a sheet. A workbook holds each value once, in the first of the cells that show it."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from rcverify.standards.sheets.errors import DataError

MERGED_RANGE = re.compile(
    rb"""<(?:\w{1,20}:)?mergeCell\s[^<>]{0,200}?ref=["']([$A-Za-z0-9]{2,12}:[$A-Za-z0-9]{2,12})["']"""
)


@dataclass(frozen=True)
class Merge:
    name: str
    """Such as "C2:C3"."""
    rows: range
    """Counted from 1, as a spreadsheet does."""
    columns: range
    """Counted from 0."""
    value: str


class Merges:
    """Learns the value of each range while the rows go by, so that the sheet is read only once."""

    def __init__(self, names: Iterable[str] = (), most_columns: int = 0) -> None:
        self._starting: dict[int, list[tuple[str, range, range]]] = defaultdict(list)
        self._in_row: dict[int, Sequence[Merge]] = {}
        self._most_columns = most_columns
        for name in names:
            from openpyxl.utils import range_boundaries

            left, top, right, bottom = range_boundaries(name)
            if left <= most_columns:
                self._starting[top].append((name, range(top, bottom + 1), range(left - 1, min(right, most_columns))))

    def as_shown(self, rows: Iterable[list[str]]) -> Iterator[list[str]]:
        """Without the old values that some programs keep out of sight in the covered cells."""
        active: list[Merge] = []
        for number, cells in enumerate(rows, 1):
            active = [merge for merge in active if number in merge.rows]
            for name, spanned, columns in self._starting.get(number, ()):
                active.append(Merge(name, spanned, columns, cells[columns[0]] if columns[0] < len(cells) else ""))
            if sum(len(merge.columns) for merge in active) > self._most_columns:
                raise DataError(f"Merged cells overlap in row {number}.")
            for merge in active:
                for column in merge.columns[number == merge.rows[0] :]:
                    if column < len(cells):
                        cells[column] = ""
            if active and any(cells):
                self._in_row[number] = active
            yield cells

    def in_row(self, number: int) -> Sequence[Merge]:
        """Of a row that has gone by, and holds a value of its own."""
        return self._in_row.get(number, ())
