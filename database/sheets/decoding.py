"""From the bytes of a CSV, TSV or xlsx file to grids of text."""

import codecs
import csv
import io
import warnings
import zipfile
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice

from rcverify.database.errors import DataError, unknown

MAX_BYTES = 100_000_000
MAX_UNPACKED_BYTES = 400_000_000
MAX_ROWS = 250_000
MAX_COLUMNS = 500
MAX_CELLS = 20_000_000
HEADER_WITHIN = 50

_MARKS = (
    *((codecs.BOM_UTF32_LE, "utf-32"), (codecs.BOM_UTF32_BE, "utf-32"), (codecs.BOM_UTF8, "utf-8-sig")),
    *((codecs.BOM_UTF16_LE, "utf-16"), (codecs.BOM_UTF16_BE, "utf-16")),
)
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


def too_many_rows(most: int) -> DataError:
    return DataError(f"The table has more than {most:,} rows, which is the limit. Split it.")


def grids(content: bytes, encoding: str | None, sheet: str | None) -> Iterator[Grid]:
    """The candidates, the likeliest first."""
    if content.startswith(b"PK\x03\x04"):
        return _sheets(content, sheet)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise DataError("This is an old .xls workbook, or one with a password. Save it as plain .xlsx or CSV.")
    return _splits(*decode(content, encoding))


def decode(content: bytes, encoding: str | None) -> tuple[str, tuple[str, ...]]:
    encoding = encoding or next((name for mark, name in _MARKS if content.startswith(mark)), None)
    start = content[:2000]
    if not encoding and start.count(0) > len(start) / 4:
        encoding = "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    notes: tuple[str, ...] = ()
    try:
        text = content.decode(encoding or "utf-8")
    except LookupError:
        raise DataError(f"There is no text encoding {encoding!r}.") from None
    except UnicodeError as error:
        if encoding:
            raise DataError(f"The file is not valid {encoding} text: {error}.") from None
        try:
            text = content.decode("cp1252")
        except UnicodeError:
            text = content.decode("latin-1")
        notes = ("The file is not UTF-8 and was read as Western European. If names look wrong, save it as UTF-8.",)
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    if "\0" in text:
        raise DataError("This is not a text table. CSV, TSV and xlsx can be read.")
    return text, notes


def _splits(text: str, notes: tuple[str, ...]) -> Iterator[Grid]:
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
        _check_unpacked_size(content)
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
        yield Grid(_sheet_rows(sheets[title].iter_rows(values_only=True)), None, notes)


def _check_unpacked_size(content: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(entry.file_size for entry in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise DataError(f"The workbook unpacks to more than {MAX_UNPACKED_BYTES // 10**6} MB, which is the limit.")
        for name in archive.namelist():
            if name.startswith("xl/worksheets/"):
                with archive.open(name) as part:
                    filled = sum(block.count(b"</c></row>") for block in iter(lambda: part.read(1 << 20), b""))
                if filled > MAX_ROWS + HEADER_WITHIN:
                    raise too_many_rows(MAX_ROWS)


def _sheet_rows(rows: Iterable[tuple[object, ...]]) -> Iterator[list[str]]:
    try:
        for row in rows:
            yield [_cell_text(value) for value in row]
    except Exception as error:  # As above: a sheet is only parsed now.
        raise DataError(f"The workbook is damaged: {error}.") from None


def _cell_text(value: object) -> str:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return Numeric(repr(value).removesuffix(".0"))
    return "" if value is None else str(value)
