"""Write tables in which text stays text in a spreadsheet, and numbers keep every bit."""

import csv
import io
import math
import os
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from rcverify.standards.sheets.errors import DataError

Rows = Iterable[Sequence[object]]

_FORMULA = re.compile(r"'*\s*[=+\-@]|[\t\r]")
_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def cell_text(value: object) -> str:
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, list | tuple):
        return ";".join(map(cell_text, value))
    return str(value)


def csv_text(header: Sequence[str], rows: Rows, delimiter: str = ",") -> str:
    """Text that a spreadsheet would run as a formula gets a leading apostrophe, which `read_table` takes off."""

    def guarded(value: object) -> str:
        text = cell_text(value)
        return f"'{text}" if isinstance(value, str | list | tuple) and _FORMULA.match(text) else text

    buffer = io.StringIO()
    writer = csv.writer(buffer, delimiter=delimiter)  # Its own line ending makes it quote both CR and LF.
    lines = []
    for row in (header, *rows):
        writer.writerow(map(guarded, row))
        lines.append(buffer.getvalue().removesuffix("\r\n") + "\n")
        buffer.seek(0)
        buffer.truncate()
    return "".join(lines)


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A scratch file that takes the place of `path` only once it is complete. A link stays a link."""
    target = Path(os.path.realpath(path))
    scratch = target.with_name(f".{target.name}.{os.getpid()}.part")
    try:
        if path.is_char_device() or path.is_fifo():  # It can be written to, but must not be replaced.
            yield path
            return
        scratch.touch()
        try:
            yield scratch
            scratch.replace(target)
        finally:
            scratch.unlink(missing_ok=True)
    except OSError as error:
        raise DataError(f"{path} cannot be written: {error.strerror}.") from None


def write_table(path: Path, header: Sequence[str], rows: Rows) -> None:
    """Write .csv, .tsv or .xlsx, whole or not at all."""
    suffix = path.suffix.lower()
    if suffix not in (".csv", ".tsv", ".xlsx"):
        raise DataError(f"{path}: the name must end in .csv, .tsv or .xlsx.")
    with replacing(path) as scratch:
        if suffix == ".xlsx":
            _write_workbook(scratch, header, rows)
        else:
            text = csv_text(header, rows, "\t" if suffix == ".tsv" else ",")
            # Excel needs the byte-order mark to see UTF-8; other programs are better off without it.
            scratch.write_text(text, encoding="utf-8" if text.isascii() else "utf-8-sig", newline="")


def _write_workbook(path: Path, header: Sequence[str], rows: Rows) -> None:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell

    book = Workbook(write_only=True)
    sheet = book.create_sheet("table")
    sheet.freeze_panes = "A2"

    def cell(value: object) -> object:
        if not (text := cell_text(value)):
            return None
        # Numbers go in as their own text, because openpyxl would round them to 16 digits.
        made = WriteOnlyCell(sheet, _NOT_IN_XML.sub("\ufffd", text))
        is_number = isinstance(value, int | float) and not isinstance(value, bool) and math.isfinite(value)
        made.data_type = "n" if is_number else "s"
        if not is_number and _FORMULA.match(text):
            made.quotePrefix = True  # Still text after the cell has been edited.
        return made

    for row in (header, *rows):
        sheet.append([cell(value) for value in row])
    whole = io.BytesIO()  # On a full disk, openpyxl would leave its archive open, to fail again at exit.
    book.save(whole)
    path.write_bytes(whole.getvalue())
