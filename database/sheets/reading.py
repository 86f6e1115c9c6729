"""Read a table as people save it: any common encoding and delimiter, titles above the header, empty rows."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice
from pathlib import Path

from rcverify.database.errors import DataError
from rcverify.database.sheets import decoding
from rcverify.database.sheets.decoding import HEADER_WITHIN, MAX_BYTES, MAX_CELLS, MAX_COLUMNS, Grid, Numeric

_MISSING = frozenset(("", "-", "--", "–", "—", "?", "n/a", "n.a.", "na", "#n/a", "nan", "null", "none"))
_SUMMARY = re.compile(r"(grand |sub)?(total|sum|mean|average|median|min|max|std|stdev|cov)s?[.:]?", re.IGNORECASE)
_GUARDED = re.compile(r"'+\s*[=+\-@]")
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff\xad"))


@dataclass(frozen=True, slots=True)
class Row:
    """`number` counts as a spreadsheet does. `cells` are trimmed, and padded to the width of the header."""

    number: int
    cells: tuple[str, ...]
    surplus: int = 0  # Cells beyond the header, or if negative, short of it: the values may have shifted.


@dataclass(frozen=True)
class Table:
    header: tuple[str, ...]
    rows: tuple[Row, ...]
    notes: tuple[str, ...] = ()  # What was assumed in reading, for the user to see.
    delimiter: str | None = None  # None for a workbook.


def is_missing(cell: str) -> bool:
    return cell.lower() in _MISSING


def names_a_summary(cell: str) -> bool:
    """Whether a row with this label sums up the others."""
    return bool(_SUMMARY.fullmatch(cell))


def heading_key(heading: str) -> str:
    """A heading without its case, spaces and punctuation."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKC", heading).casefold()))


def read_table(
    path: Path,
    is_header: Callable[[Sequence[str]], bool] | None = None,
    *,
    encoding: str | None = None,
    sheet: str | None = None,
) -> Table:
    """Read a CSV, TSV or xlsx file, whatever its suffix.

    The header is the first row that `is_header` accepts. Failing that it is the first row that is about as wide
    as the table, so that the caller can say which headings it lacks.
    """
    content = _content(path)
    fallback = None
    for grid in decoding.grids(content, encoding, sheet):
        try:
            top = list(islice(_filled(grid), HEADER_WITHIN))
        except DataError:
            if fallback is None:
                raise
            continue
        for index, (_, cells) in enumerate(top):
            if is_header and is_header(cells):
                return _table(grid, top[index:])
        if top and fallback is None:
            widths = [sum(map(bool, cells)) for _, cells in top]
            fallback = grid, top[next(index for index, width in enumerate(widths) if width > max(widths) / 2) :]
    if fallback is None:
        raise DataError("The file is empty.")
    return _table(*fallback)


def _content(path: Path) -> bytes:
    try:
        if path.is_dir():
            raise DataError("This is a folder, not a table.")
        with path.open("rb") as file:
            if path.stat().st_size > MAX_BYTES or len(content := file.read(MAX_BYTES + 1)) > MAX_BYTES:
                raise DataError(f"The file is larger than {MAX_BYTES // 10**6} MB, which is the limit. Split it.")
    except OSError as error:
        raise DataError(f"The file cannot be read: {error.strerror}.") from None
    return content


def _tidy(cell: str) -> str:
    if isinstance(cell, Numeric):
        return cell
    if not cell.isascii():
        cell = unicodedata.normalize("NFC", cell).translate(_INVISIBLE)
    cell = cell.strip()
    # The apostrophe with which `writing` keeps text from being run as a formula.
    return cell[1:] if cell[:1] == "'" and _GUARDED.match(cell) else cell


def _filled(grid: Grid, start: int = 1) -> Iterator[tuple[int, list[str]]]:
    for number, row in enumerate(grid.rows, start):
        if any(row[MAX_COLUMNS:]):
            raise DataError(f"Row {number} has more than {MAX_COLUMNS} columns, which is the limit.")
        if any(row) and any(cells := [_tidy(cell) for cell in row[:MAX_COLUMNS]]):
            yield number, cells


def _width(cells: Sequence[str]) -> int:
    return next(index for index in range(len(cells), 0, -1) if cells[index - 1])


def _table(grid: Grid, top: list[tuple[int, list[str]]]) -> Table:
    width = _width(top[0][1])
    most = min(decoding.MAX_ROWS, MAX_CELLS // width)
    body = list(islice(chain(top[1:], _filled(grid, top[-1][0] + 1)), most + 1))
    if len(body) > most:
        raise decoding.too_many_rows(most)
    # Some programs end every row with a delimiter. A row with more than the others has had a cell split.
    lengths = Counter(len(cells) for _, cells in body)
    longest = max(len(top[0][1]), *(length for length, _ in lengths.most_common(1)), 0)
    rows = []
    for number, cells in body:
        surplus = max(_width(cells) - width, 0)
        if grid.delimiter:
            _refuse_swallowed_rows(number, cells, grid.delimiter, width)
            surplus = surplus or max(len(cells) - longest, 0) or min(len(cells) - width, 0)
        rows.append(Row(number, (*cells[:width], *[""] * (width - len(cells))), surplus))
    return Table(tuple(top[0][1][:width]), tuple(rows), grid.notes, grid.delimiter)


def _refuse_swallowed_rows(number: int, cells: list[str], delimiter: str, width: int) -> None:
    """An open quotation mark turns the rows after it into the text of one cell."""
    for cell in cells:
        if "\n" in cell and cell.count(delimiter) >= max(width - 1, 2):
            raise DataError(f"Row {number} has a quotation mark that is left open, and takes in the rows after it.")
