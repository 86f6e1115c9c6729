"""Read a table as people save it: any common encoding and delimiter, titles above the header, empty rows."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice
from pathlib import Path

from rcverify.standards.sheets import decoding
from rcverify.standards.sheets.decoding import HEADER_WITHIN, MAX_BYTES, MAX_CELLS, MAX_COLUMNS, Grid, Numeric
from rcverify.standards.sheets.errors import DataError
from rcverify.standards.sheets.headings import Heading, split_heading, stacked
from rcverify.standards.sheets.merges import Merge

MOST_HEADER_ROWS = 3

Recognise = Callable[[Sequence[Heading]], int]
"""How many of these headings the caller knows, or 0 if they are not the header that it looks for."""
_Numbered = tuple[int, list[str]]

_NUMBER = re.compile(r"[-+]?[0-9.,]*[0-9]")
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
    doubt: str = ""  # Why its merged cells cannot be read.


@dataclass(frozen=True)
class Table:
    header: tuple[Heading, ...]
    rows: tuple[Row, ...]
    notes: tuple[str, ...] = ()  # What was assumed in reading, for the user to see.
    delimiter: str | None = None  # None for a workbook.
    sheet: str | None = None


def is_missing(cell: str) -> bool:
    return cell.lower() in _MISSING


def names_a_summary(cell: str) -> bool:
    """Whether a row with this label sums up the others."""
    return bool(_SUMMARY.fullmatch(cell))


def read_table(
    path: Path, is_header: Recognise | None = None, *, encoding: str | None = None, sheet: str | None = None
) -> Table:
    """Read a CSV, TSV or xlsx file, whatever its suffix.

    The header is the first that `is_header` accepts. Failing that it is the first row that is about as wide
    as the table, so that the caller can say which headings it lacks.
    """
    return next(read_tables(path, is_header, encoding=encoding, sheet=sheet))


def read_tables(
    path: Path, is_header: Recognise | None = None, *, encoding: str | None = None, sheet: str | None = None
) -> Iterator[Table]:
    """The table of `read_table`, and then that of each further visible sheet whose header is accepted."""
    content = _content(path)
    fallback, found = None, False
    for grid in decoding.grids(content, encoding, sheet):
        if found and (grid.delimiter or grid.hidden):
            return
        try:
            top = list(islice(_filled(grid), HEADER_WITHIN))
        except DataError:
            if fallback is None or found:
                raise
            continue
        if is_header and (header := _find_header(grid, top, is_header)):
            found = True
            yield _table(grid, top, *header)
        elif top and fallback is None:
            widths = [sum(map(bool, cells)) for _, cells in top]
            index = next(index for index, width in enumerate(widths) if width > max(widths) / 2)
            fallback = grid, top, index, [Heading(cell) for cell in top[index][1]]
    if not found:
        if fallback is None:
            raise DataError("The file is empty.")
        yield _table(*fallback)


def _find_header(grid: Grid, top: list[_Numbered], is_header: Recognise) -> tuple[int, list[Heading]] | None:
    """With the place of its last row in `top`. A further row belongs to it if more headings are known with that."""
    best: tuple[int, list[Heading]] | None = None
    most = 0
    for index in range(len(top)):
        if best and (index - best[0] >= MOST_HEADER_ROWS or any(map(_NUMBER.fullmatch, top[index][1]))):
            break
        header = _header_ending_at(grid, top, index)
        if (known := is_header(header)) > most:
            best, most = (index, header), known
    return best


def _header_ending_at(grid: Grid, top: list[_Numbered], last: int) -> list[Heading]:
    rows = [(top[last][1], grid.merges.in_row(top[last][0]))]
    for height in range(1, min(MOST_HEADER_ROWS, last + 1)):
        number, cells = top[last - height]
        merges = grid.merges.in_row(number)
        is_title = not merges and not any(cells[1:])
        if number != top[last][0] - height or is_title or any(map(_NUMBER.fullmatch, cells)):
            break
        rows.insert(0, (cells, merges))
    if len(rows) == 1:
        return [Heading(cell) for cell in top[last][1]]
    return stacked(rows, {index for _, cells in top[last + 1 :] for index, cell in enumerate(cells) if cell})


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


def _filled(grid: Grid, start: int = 1) -> Iterator[_Numbered]:
    for number, row in enumerate(grid.rows, start):
        if any(row[MAX_COLUMNS:]):
            raise DataError(f"Row {number} has more than {MAX_COLUMNS} columns, which is the limit.")
        if any(row) and any(cells := [_tidy(cell) for cell in row[:MAX_COLUMNS]]):
            yield number, cells


def _width(cells: Sequence[str]) -> int:
    return next(index for index in range(len(cells), 0, -1) if cells[index - 1])


def _table(grid: Grid, top: list[_Numbered], last: int, header: Sequence[Heading]) -> Table:
    """`last` is the place in `top` of the header's last row."""
    width = _width(header)
    most = min(decoding.MAX_ROWS, MAX_CELLS // width)
    body = list(islice(chain(top[last + 1 :], _filled(grid, top[-1][0] + 1)), most + 1))
    if len(body) > most:
        raise decoding.too_many_rows(most)
    # Some programs end every row with a delimiter. A row with more than the others has had a cell split.
    lengths = Counter(len(cells) for _, cells in body)
    longest = max(len(header), *(length for length, _ in lengths.most_common(1)), 0)
    rows = []
    for number, cells in body:
        surplus = max(_width(cells) - width, 0)
        if grid.delimiter:
            _refuse_swallowed_rows(number, cells, grid.delimiter, width)
            surplus = surplus or max(len(cells) - longest, 0) or min(len(cells) - width, 0)
        cells = [*cells[:width], *[""] * (width - len(cells))]
        merges = [merge for merge in grid.merges.in_row(number) if merge.rows[0] > top[last][0]]
        doubt = _fill_merged(cells, merges, header) if merges else ""
        rows.append(Row(number, tuple(cells), surplus, doubt))
    return Table(tuple(header[:width]), tuple(rows), grid.notes, grid.delimiter, grid.sheet)


def _fill_merged(cells: list[str], merges: Sequence[Merge], header: Sequence[Heading]) -> str:
    """Give each cell the value that the sheet shows in it. Returns why that cannot be what is meant, if so."""
    doubt, filled = "", sum(map(bool, cells))
    for merge in merges:
        columns, value = [index for index in merge.columns if index < len(cells)], _tidy(merge.value)
        if len(columns) > 1 and not is_missing(value):
            if columns[0] == 0 and filled == 1:
                return f"the merged cells {merge.name} are a caption, not a row of values"
            if len({split_heading(header[index])[1] or header[index].unit_below for index in columns}) > 1:
                doubt = f"the cells {merge.name} are merged across columns of different units"
        for index in columns:
            cells[index] = value
    return doubt


def _refuse_swallowed_rows(number: int, cells: list[str], delimiter: str, width: int) -> None:
    """An open quotation mark turns the rows after it into the text of one cell."""
    for cell in cells:
        if "\n" in cell and cell.count(delimiter) >= max(width - 1, 2):
            raise DataError(f"Row {number} has a quotation mark that is left open, and takes in the rows after it.")
