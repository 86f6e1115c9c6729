import contextlib
import re
from decimal import Decimal

import openpyxl
import pytest
from database_tables import CLEAN, HEADER, ROWS, hashes, parsed, saved
from floors import floor, reached
from hypothesis import given, settings
from hypothesis import strategies as st

from rcverify.database import DataError
from rcverify.database.importing.files import parse_file
from rcverify.standards.sheets import decoding, reading
from rcverify.standards.sheets.numbers import NumberStyle
from rcverify.standards.sheets.reading import read_table

SEMICOLONS = CLEAN.replace(",", ";").replace(".", ",")
FORMS = {
    "decimal commas": SEMICOLONS,
    "sep line": "sep=;\n" + SEMICOLONS,
    "tabs": CLEAN.replace(",", "\t"),
    "latin-1": CLEAN.encode("latin-1"),
    "utf-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "utf-16 without a mark": CLEAN.encode("utf-16-be"),
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "decomposed accents": CLEAN.replace("é", "e\u0301"),
    "old Mac lines": CLEAN.replace("\n", "\r"),
    "titles": "Deep beams, 2nd series; draft\n\nby the lab,,\n" + CLEAN,
    "empty rows": CLEAN.replace("\n", "\r\n,,,\r\n\r\n"),
    "upper case": CLEAN.replace(HEADER, HEADER.upper()),
    "lower case": CLEAN.replace(HEADER, HEADER.lower()),
    "stray spaces": CLEAN.replace(",", " ,\xa0 "),
    "dashes": CLEAN.replace(",,", ",-,"),
    "n/a": CLEAN.replace(",,", ",N/A,"),
    "trailing commas": "\n".join((HEADER, *(row + "," for row in ROWS))),
    "thousands": CLEAN.replace(",1250,", ',"1,250",').replace(",1200,", ",1 200,"),
    "per cent": CLEAN.replace("0.015", "1.5%"),
    "units in cells": CLEAN.replace(",200,", ",20 cm,").replace(",500,", ",500MPa,"),
    "units below": "\n".join((re.sub(r" \[\w+\]", "", HEADER), ",,mm,mm,[mm],mm,-,MPa,MPa,,MPa,kN,", *ROWS)),
    "full-width digits": CLEAN.replace(",200,", ",２００,"),
    "round brackets": CLEAN.replace("[", "(").replace("]", ")"),
}


@pytest.mark.parametrize("form", FORMS)
def test_tables_as_people_save_them_give_the_same_specimens(tmp_path, form):
    expected = hashes(parsed(tmp_path, CLEAN).specimens)
    batch = parsed(tmp_path, FORMS[form])
    assert hashes(batch.specimens) == expected
    assert len(expected) == 3
    assert not batch.findings


def test_a_workbook_is_searched_for_the_sheet_that_holds_the_table(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Read me", "first"])
    sheet = book.create_sheet("tests")
    for row in (["Title"], [], HEADER.split(","), ["A2", "S", 200, 600, "540,5", 810, 0.015, 28.125, 500, 0, "-", 355]):
        sheet.append(row)
    book.save(tmp_path / "book.xlsx")
    read = parse_file(tmp_path / "book.xlsx")
    (specimen,) = read.batch.specimens
    assert (specimen.row, specimen.parameters.d, specimen.parameters.fc) == (4, 540.5, 28.125)
    assert "only 'tests' was read" in read.notes[0]
    with pytest.raises(DataError, match="Did you mean 'tests'"):
        parse_file(tmp_path / "book.xlsx", sheet="test")


@pytest.mark.parametrize(
    ("others", "cell", "value"),
    [(["0,5"], "1,234", "1.234"), (["0.5"], "1,234", "1234"), ([], "1.234", "1.234"), ([], "1.234,5", "1234.5")],
)
def test_the_other_cells_decide_what_a_comma_means(others, cell, value):
    assert NumberStyle.of(others).read(cell) == Decimal(value)


@pytest.mark.parametrize(
    ("others", "cell"),
    [([], "1,234"), *(([other], "1.234") for other in ("0,5", "1.250,5", "1.250.000", "3,5 m", "1,5%"))],
)
def test_an_ambiguous_number_is_refused_with_both_readings(others, cell):
    with pytest.raises(DataError, match=r"may mean 1\.234 or 1234"):
        NumberStyle.of(others).read(cell)


def test_a_stated_decimal_sign_settles_it(tmp_path):
    text = SEMICOLONS.replace(";1250;", ";1.250;")
    assert parsed(tmp_path, text).refused_rows == {4}
    assert parsed(tmp_path, text, decimal=",").specimens[2].parameters.a == 1250


@pytest.mark.parametrize("cell", ["inf", "1e999", "1_000", "12 mm", "1.2.3", "0x10"])
def test_what_is_no_number_is_refused(cell):
    with pytest.raises(DataError, match="is not a number"):
        NumberStyle().read(cell)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (HEADER, "no rows"),
        (b"\xd0\xcf\x11\xe0 old", "old .xls"),
        (b"PK\x03\x04 cut short", "not a readable xlsx"),
        (b"%PDF-1.7\n\0\1\2 and a good deal more", "not a text table"),
        (CLEAN.replace("A1", '"A1'), "Row 2 has a quotation mark"),
        ("x,y\n1,2\n", "no known database or template"),
        (CLEAN.replace("h [mm]", "h"), "'h' has no unit"),
        (CLEAN.replace("h [mm]", "h [kN]"), "measures a force"),
        (CLEAN.replace("h [mm]", "b [in]"), "both give b"),
        (",".join("x" * 600), "more than 500 columns"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 35 else "",
)
def test_a_file_that_cannot_be_used_names_the_cause(tmp_path, content, cause):
    with pytest.raises(DataError, match=cause):
        parsed(tmp_path, content)


def test_a_workbooks_percentages_read_as_shown_and_a_formula_needs_its_value(tmp_path):
    book = openpyxl.Workbook()
    for row in (["panel", "rho_x [%]", "rho_y [%]", "resistance [MPa]"], ["P", 0.01234, 1.234, 3]):
        book.active.append(row)
    book.active["B2"].number_format, book.active["C2"].number_format = "0.0%", '0.0"%"'
    book.save(tmp_path / "book.xlsx")
    panel = parse_file(tmp_path / "book.xlsx").batch.specimens[0].parameters
    assert (panel.rho_x, panel.rho_y) == (0.01234, 0.01234)
    book.active["D2"] = "=1+2"
    book.save(tmp_path / "book.xlsx")
    with pytest.raises(DataError, match="formula in D2 was never calculated"):
        read_table(tmp_path / "book.xlsx")


def test_a_row_of_totals_is_no_test(tmp_path):
    batch = parsed(tmp_path, CLEAN + "Total,,700,2400,2166,2660,0.04,102,1520,0,420,1851,")
    assert [(finding.row, finding.severity, finding.code) for finding in batch.findings] == [
        (5, "refused", "summary-row")
    ]


def test_one_stray_byte_does_not_garble_a_utf8_file(tmp_path):
    read = parse_file(saved(tmp_path, CLEAN.encode().replace(b"second", b"sec\xe9")))
    assert (read.batch.specimens[0].series, "UTF-8 but for 1" in read.notes[0]) == ("Série Müller", True)


def test_an_unquoted_decimal_comma_is_refused_even_if_only_empty_cells_spill_over(tmp_path):
    batch = parsed(tmp_path, CLEAN.replace("410.25", "410,25"))
    assert [(finding.row, finding.code) for finding in batch.findings] == [(2, "shifted")]


@pytest.mark.parametrize(
    ("module", "limit", "cause"), [(reading, "MAX_BYTES", "larger"), (decoding, "MAX_ROWS", "rows")]
)
def test_limits_are_enforced(tmp_path, monkeypatch, module, limit, cause):
    monkeypatch.setattr(module, limit, 2)
    with pytest.raises(DataError, match=cause):
        read_table(saved(tmp_path, CLEAN))


@floor(20)
@settings(derandomize=True, max_examples=200, deadline=None, database=None)
@given(
    st.lists(
        st.tuples(
            st.integers(0, len(CLEAN)), st.binary(max_size=3) | st.sampled_from([bytes([c]) for c in b',;"\n%e['])
        )
    )
)
def test_a_damaged_table_is_refused_or_has_every_row_accounted_for(tmp_path_factory, damage):
    content = CLEAN.encode()
    for position, noise in damage:
        content = content[:position] + noise + content[position + 1 :]
    with contextlib.suppress(DataError):
        batch = parsed(tmp_path_factory.getbasetemp(), content)
        assert len(batch.specimens) + len(batch.refused_rows) == len(batch.cells)
        reached(batch.specimens)
