import csv
import io

import openpyxl
import pytest

from rcverify.database import DataError
from rcverify.standards.sheets.reading import read_table
from rcverify.standards.sheets.writing import csv_text, write_table

FORMULAS = ["=1+1", "+A1", "-2+3", "@SUM(A1)", "'=quoted"]


def test_text_that_looks_like_a_formula_is_guarded_in_csv_and_numbers_are_not():
    _, row = csv.reader(io.StringIO(csv_text(["=h"], [[*FORMULAS, -2.5, "a\rb"]]), newline=""))
    assert row == [*(f"'{text}" for text in FORMULAS), "-2.5", "a\rb"]


def test_a_workbook_holds_such_text_as_text_and_every_bit_of_a_number(tmp_path):
    write_table(tmp_path / "out.xlsx", ["a", "b"], [["=1+1", 0.1 + 0.2]])
    text, number = openpyxl.load_workbook(tmp_path / "out.xlsx").active[2]
    assert (text.value, text.data_type, number.value) == ("=1+1", "s", 0.30000000000000004)


@pytest.mark.parametrize("suffix", ["csv", "tsv"])
def test_guarded_text_is_read_back_as_it_was(tmp_path, suffix):
    write_table(tmp_path / f"out.{suffix}", list("abcdeé"), [[*FORMULAS, "Ø"]])
    assert read_table(tmp_path / f"out.{suffix}").rows[0].cells == (*FORMULAS, "Ø")


def test_a_failed_write_leaves_the_old_file(tmp_path):
    def rows():
        yield [1]
        raise OSError(28, "No space left on device")

    path = tmp_path / "out.csv"
    path.write_text("old", encoding="utf-8")
    with pytest.raises(DataError, match="No space left"):
        write_table(path, ["a"], rows())
    assert [(each.name, each.read_text(encoding="utf-8")) for each in tmp_path.iterdir()] == [("out.csv", "old")]
