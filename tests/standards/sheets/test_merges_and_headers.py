"""Merged cells, and headers of several rows. The tables are made up."""

import pytest
from database_tables import parsed, saved, workbook

from rcverify.database import DataError
from rcverify.database.importing.files import parse_file

HEADER = ["beam", "series", "b [mm]", "h [mm]", "fc [MPa]", "resistance [kN]"]
WALLS = """format = 1
family = "wall"
[columns]
label = "Specimen"
thickness = "Thickness (mm)"
length = "Length (mm)"
resistance = "Force (kN)"
"""
TWO_ROWS = [["Specimen", "Geometry", None, "Peak"], [None, "Thickness (mm)", "Length (mm)", "Force (kN)"]]


def test_a_merged_value_holds_for_every_cell_that_shows_it(tmp_path):
    rows = [
        HEADER,
        ["A", "Lab", 200, None, 30, 100],
        ["B", None, 250, 400, None, 120],
        ["C", "Other", 150, 300, 40, 90],
    ]
    other = [["Read me", None], ["first", None]], ["A1:B2"]
    read = parse_file(workbook(tmp_path, notes=other, tests=(rows, ["B2:B3", "E2:E3", "C2:D2"])))
    found = [(each.series, each.parameters.b, each.parameters.h, each.parameters.fc) for each in read.batch.specimens]
    assert found == [("Lab", 200, 200, 30), ("Lab", 250, 400, 30), ("Other", 150, 300, 40)]


def test_a_test_that_is_two_rows_high_counts_once(tmp_path):
    merged = [f"{column}2:{column}3" for column in "ABCDEF"]
    batch = parse_file(workbook(tmp_path, tests=([HEADER, ["A", "Lab", 200, 400, 30, 100], []], merged))).batch
    assert list(batch.cells) == [2]


@pytest.mark.parametrize(
    ("row", "merged", "cause"),
    [(["Series of 2019"], "A2:F2", "caption"), (["A", "Lab", 200, 40, None, 100], "D2:E2", "different units")],
)
def test_a_merge_that_cannot_be_meant_for_each_cell_refuses_its_row(row, merged, cause, tmp_path):
    batch = parse_file(workbook(tmp_path, tests=([HEADER, row], [merged]))).batch
    (finding,) = batch.findings
    assert (finding.severity, batch.specimens) == ("refused", [])
    assert cause in finding.reason and merged in finding.reason


def test_gaps_in_the_series_are_pointed_out(tmp_path):
    read = parse_file(saved(tmp_path, ",".join(HEADER) + "\nA,Lab,200,400,30,100\nB,,250,400,30,120\n"))
    assert "1 row(s) name no series, from row 3" in read.notes[0]


@pytest.mark.parametrize(
    ("rows", "merged"),
    [
        (TWO_ROWS, ["A1:A2", "B1:C1"]),
        (TWO_ROWS, []),
        ([["Walls of our laboratory"], *TWO_ROWS], ["A1:D1", "A2:A3", "B2:C2"]),
        ([["Specimen", "Thickness (mm)", "Length (mm)", "Peak"], [None, None, None, "Force (kN)"]], ["A1:A2"]),
        ([["Specimen", "Geometry", None, "Force"], [None, "Thickness", "Length"], [None, "(mm)", "mm", "[kN]"]], []),
    ],
    ids=["merged", "plain", "under a title", "mostly in the upper row", "with units below"],
)
def test_a_header_of_several_rows(rows, merged, tmp_path):
    book = workbook(tmp_path, tests=([*rows, ["W1", 150, 1000, 155]], merged))
    batch = parse_file(book, mapping=saved(tmp_path, WALLS, "map.toml")).batch
    (wall,) = batch.specimens
    assert (wall.label, wall.parameters.thickness, wall.parameters.length, wall.resistance) == ("W1", 150, 1000, 155)
    assert not batch.refused_rows


def test_a_template_takes_its_label_and_a_unit_from_the_row_above(tmp_path):
    (beam,) = parsed(tmp_path, "beam,Size [cm],,Test\n,b,h,resistance [kN]\nA,20,40,100\n").specimens
    assert (beam.label, beam.parameters.b, beam.parameters.h) == ("A", 200, 400)


def test_equal_headings_are_told_apart_by_their_groups(tmp_path):
    text = "Specimen,Web,,Flange,Peak\n,Length (mm),Thickness (mm),Thickness (mm),Force (kN)\nW1,1000,150,300,155\n"
    with pytest.raises(DataError, match="2 columns are headed"):
        parsed(tmp_path, text, mapping=saved(tmp_path, WALLS, "map.toml"))
    mapping = saved(tmp_path, WALLS.replace('"Thickness', '"Web / Thickness'), "map.toml")
    assert parsed(tmp_path, text, mapping=mapping).specimens[0].parameters.thickness == 150
