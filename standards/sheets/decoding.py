"""From the bytes of a CSV, TSV or xlsx file to grids of text."""

import csv
import io
import re
import warnings
import zipfile
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import islice
from typing import Any

from rcverify.standards.decoding import decode, decode_western, evident_encoding
from rcverify.standards.sheets.errors import DataError, unknown
from rcverify.standards.sheets.merges import MERGED_RANGE, Merges

MAX_BYTES = 100_000_000
MAX_UNPACKED_BYTES = 400_000_000
MAX_ROWS = 250_000
MAX_COLUMNS = 500
MAX_CELLS = 20_000_000
MAX_MERGES = 500_000
HEADER_WITHIN = 50

_FILLED_LINE = re.compile(r"\w.*")
_UNCALCULATED = re.compile(rb'<c r="([A-Z]+\d+)"(?![^<>]*t="str")[^<>]*><f[^<>]*>[^<]*</f>(?:<v ?/>|<v></v>)?</c>')
_FORMAT_LITERAL = re.compile(r'"[^"]*"|\\.')
_DELIMITERS = "\t;,|"


class Numeric(str):
    """The text of a cell that a workbook holds as a number, whose decimal sign is therefore beyond doubt."""

    __slots__ = ()


@dataclass(frozen=True)
class Grid:
    """One way to see the file as rows: a sheet, or the text split at one delimiter."""

    rows: Iterator[list[str]]
    delimiter: str | None = None
    notes: tuple[str, ...] = ()
    merges: Merges = field(default_factory=Merges)
    sheet: str | None = None
    hidden: bool = False


def too_many_rows(most: int) -> DataError:
    return DataError(f"The table has more than {most:,} rows, which is the limit. Split it.")


def grids(content: bytes, encoding: str | None, sheet: str | None) -> Iterator[Grid]:
    """The candidates, the likeliest first."""
    if content.startswith(b"PK\x03\x04"):
        return _sheets(content, sheet)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise DataError("This is an old .xls workbook, or one with a password. Save it as plain .xlsx or CSV.")
    return _splits(*table_text(content, encoding))


def table_text(content: bytes, encoding: str | None) -> tuple[str, tuple[str, ...]]:
    """The text, and what was assumed in reading it."""
    encoding = encoding or evident_encoding(content)
    notes: tuple[str, ...] = ()
    try:
        text = decode(content, encoding)
    except LookupError:
        raise DataError(f"There is no text encoding {encoding!r}.") from None
    except UnicodeError as error:
        if encoding:
            raise DataError(f"The file is not valid {encoding} text: {error}.") from None
        text, note = _not_utf8(content)
        notes = (note,)
    text = text.rstrip("\x1a\0")
    if "\0" in text:
        raise DataError("This is not a text table: it holds zero bytes. CSV, TSV and xlsx can be read.")
    return text, notes


def _not_utf8(content: bytes) -> tuple[str, str]:
    text = decode(content, "utf-8", "replace")
    damaged = text.count("\ufffd")
    if len(text) - len(text.encode("ascii", "ignore")) > 2 * damaged:
        return text, f"The file is UTF-8 but for {damaged} characters, which were replaced by \ufffd."
    text = decode_western(content)
    return text, "The file is not UTF-8 and was read as Western European. If names look wrong, save it as UTF-8."


def _splits(text: str, notes: tuple[str, ...]) -> Iterator[Grid]:
    if text.count("\n") > MAX_ROWS and sum(1 for _ in _FILLED_LINE.finditer(text)) > MAX_ROWS + HEADER_WITHIN:
        raise too_many_rows(MAX_ROWS)  # Before the time and memory that splitting them would take.

    def regularity(delimiter: str) -> tuple[int, int]:
        try:
            widths = Counter(len(row) for row in islice(_split(text[:200_000], delimiter), 2 * HEADER_WITHIN))
        except DataError:
            return 0, 0
        return max(((count, width) for width, count in widths.items() if width > 1), default=(0, 0))

    scores = {delimiter: regularity(delimiter) for delimiter in _DELIMITERS}
    for delimiter in sorted(_DELIMITERS, key=lambda delimiter: -scores[delimiter][0]):
        yield Grid(_split(text, delimiter), delimiter, notes)


def _split(text: str, delimiter: str) -> Iterator[list[str]]:
    reader = csv.reader(io.StringIO(text, newline=None), delimiter=delimiter, skipinitialspace=True)
    try:
        yield from reader
    except csv.Error as error:
        raise DataError(f"Line {reader.line_num} cannot be read: {error}. Is a quotation mark left open?") from None


def _sheets(content: bytes, wanted: str | None) -> Iterator[Grid]:
    import openpyxl

    try:
        merged = _screen_workbook(content)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # About styles and extensions, which hold no values.
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
    except DataError:
        raise
    except Exception as error:  # openpyxl passes on whatever its zip and XML readers raise.
        raise DataError(f"This is not a readable xlsx workbook: {error}.") from None
    sheets = {sheet.title: sheet for sheet in book.worksheets}
    if wanted is not None and wanted not in sheets:
        raise unknown("sheet", wanted, sheets)
    for title in [wanted] if wanted else sorted(sheets, key=lambda title: sheets[title].sheet_state != "visible"):
        sheets[title].reset_dimensions()  # Some programs state them wrongly, which would cut rows off.
        notes = (f"Of {len(sheets)} sheets, only {title!r} was read.",) if len(sheets) > 1 and not wanted else ()
        try:
            # In its quick mode openpyxl tells nothing of merged cells, but where the sheet lies in the archive.
            merges = Merges(merged[sheets[title]._worksheet_path], MAX_COLUMNS)
        except (KeyError, TypeError, ValueError):
            raise DataError(f"The workbook is damaged: the merged cells of {title!r} cannot be read.") from None
        rows = merges.as_shown(_sheet_rows(sheets[title].iter_rows()))
        yield Grid(rows, None, notes, merges, title, sheets[title].sheet_state != "visible")


def _screen_workbook(content: bytes) -> dict[str, set[str]]:
    """The merged ranges in each part of the archive."""
    merged = {}
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(entry.file_size for entry in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise DataError(f"The workbook unpacks to more than {MAX_UNPACKED_BYTES // 10**6} MB, which is the limit.")
        for name in archive.namelist():
            with archive.open(name) as part:
                merged[name] = _scan_sheet(iter(lambda: part.read(1 << 20), b""))
    return merged


def _scan_sheet(blocks: Iterable[bytes]) -> set[str]:
    filled, tail, merged = 0, b"", set[str]()
    for block in blocks:
        filled += block.count(b"</c></row>")
        if filled > MAX_ROWS + HEADER_WITHIN:
            raise too_many_rows(MAX_ROWS)
        # openpyxl would give such a cell as empty.
        if b"</f>" in (text := tail + block) and (formula := _UNCALCULATED.search(text)):
            cell = formula[1].decode("ascii")
            raise DataError(f"The formula in {cell} was never calculated. Open the workbook and save it again.")
        if b"mergeCell" in text:
            merged.update(name.decode("ascii") for name in MERGED_RANGE.findall(text))
        if len(merged) > MAX_MERGES:
            raise DataError(f"A sheet has more than {MAX_MERGES:,} merged ranges, which is the limit.")
        tail = block[-10_000:]
    return merged


def _sheet_rows(rows: Iterable[tuple[Any, ...]]) -> Iterator[list[str]]:
    try:
        for row in rows:
            yield [_cell_text(cell) for cell in row]
    except Exception as error:  # As above: a sheet is only parsed now.
        raise DataError(f"The workbook is damaged: {error}.") from None


def _cell_text(cell: Any) -> str:
    """A percentage reads as it is shown, so that a heading's [%] does not divide it a second time."""
    value = cell.value
    if not isinstance(value, int | float) or isinstance(value, bool):
        return "" if value is None else str(value)
    if "%" in cell.number_format and "%" in _FORMAT_LITERAL.sub("", cell.number_format):
        shown = f"{Decimal(repr(value)).scaleb(2):f}"
        return f"{shown}0%" if shown[-4:-3] == "." else f"{shown}%"  # 1.234 could be taken for thousands.
    return Numeric(repr(value).removesuffix(".0"))
