"""Made-up tables for tests of the database's mechanics. They are not test results."""

from pathlib import Path

import openpyxl
import pytest

from rcverify.database.importing.files import parse_file

PUBLIC = Path(__file__).resolve().parents[3] / "shared" / "data"
needs_public_files = pytest.mark.skipif(not PUBLIC.is_dir(), reason="the public databases are not at hand")

HEADER = "deep-beam,series,b [mm],h [mm],d [mm],a [mm],rho,fc [MPa],fy [MPa],rho_v,fyv [MPa],resistance [kN],note"
ROWS = (
    "A1,Série Müller,200,600,540.5,600,0.015,31.5,500,0,,410.25,",
    "A2,Série Müller,200,600,540.5,810,0.015,28.125,500,0.0025,420,355.7,second",
    "A3,Série Müller,300,1200,1085.123456789,1250,0.012,42.3,520,0,,1085.1234567890124,",
)
CLEAN = "\n".join((HEADER, *ROWS)) + "\n"


def saved(folder, content, name="made-up.csv"):
    path = folder / name
    path.write_bytes(content if isinstance(content, bytes) else content.encode("utf-8"))
    return path


def workbook(folder, **sheets):
    """Each sheet is its rows and its merged ranges."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, (rows, merged) in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
        for name in merged:
            sheet.merged_cells.add(name)  # Unlike merge_cells, this keeps the covered values, as LibreOffice can.
    book.save(folder / "made-up.xlsx")
    return folder / "made-up.xlsx"


def parsed(folder, content, **options):
    return parse_file(saved(folder, content), **options).batch


def hashes(specimens):
    return [specimen.hash for specimen in specimens]


def beam_row(label, **changes):
    """The first row of ROWS with some values replaced."""
    names = [heading.split(" ")[0] for heading in HEADER.split(",")]
    values = dict(zip(names, ROWS[0].split(","), strict=True)) | {"deep-beam": label} | changes
    return ",".join(map(str, values.values()))


def table(*rows):
    return "\n".join((HEADER, *rows)) + "\n"
