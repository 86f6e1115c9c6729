import json

import openpyxl
import pytest
from database_tables import workbook
from floors import floor, reached
from hypothesis import example, given, settings
from hypothesis import strategies as st
from run_cases import EXAMPLES
from typer.testing import CliRunner

from rcverify.cli.batch import schedule
from rcverify.cli.batch.schedule import read_schedule
from rcverify.cli.main import build_app
from rcverify.engine.errors import InputError
from rcverify.engine.member import parse_member

BEAM = EXAMPLES / "transfer-beam.toml"


@pytest.fixture(scope="module")
def table(tmp_path_factory):
    return tmp_path_factory.mktemp("schedule") / "beams.csv"


def members(table, text, encoding="utf-8"):
    table.write_text(text, encoding=encoding)
    return [entry.read() for entry in read_schedule(BEAM, table)]


def test_a_row_is_the_member_file_with_those_keys_edited(table, capsys):
    edited, plain = members(table, "name,concrete.class,loads.1.force [kN],# remark\nB 1,C40/50,650,new\n,,,as is\n")
    text = BEAM.read_text(encoding="utf-8")
    by_hand = text.replace("Transfer beam", "B 1").replace("C35/45", "C40/50").replace('"400 kN"', '"650 kN"')
    assert edited == parse_member(by_hand)
    assert plain == parse_member(text.replace("Transfer beam", "row 3"))
    assert "loads.1.force is empty in row 3" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("name,loads.0.force\nTräger,1250.5 kN\n", "utf-8-sig"),
        ("name,loads.0.force [kN]\nTräger,１２５０．５\n", "utf-8"),
        ("name,loads.0.force [KN]\nTräger,1250.5\n", "utf-8"),
        ("name,loads.0.force\nTräger,1250.5 KN\n", "utf-8"),
        ("name,loads.0.force\n,kN\nTräger,1250.5\n", "utf-8"),
        ("name,loads.0.force [kN]\nUnit,[KN]\nTräger,1250.5\n", "utf-8"),
        ("name,loads.0\n,force [kN]\nTräger,1250.5\n", "utf-8"),
        ("Rev.2,Sizes [mm]\nname,loads.0.force [kN]\nTräger,1250.5\n", "utf-8"),
        ("Level 2;\n\nName;Loads[0].Force (kN)\nTräger;1250,5\n", "cp1252"),
        ("name;loads.0.force [kN]\nTräger;1.250,5\n", "utf-8"),
        ("name\tloads.0.force [MN]\nTräger\t1.2505\n", "utf-16"),
        ('name,loads.0.force [MN]\nTräger,"1,250.5 kN"\n', "utf-8"),
    ],
)
def test_tables_as_people_save_them(table, text, encoding):
    (member,) = members(table, text, encoding)
    assert (member.name, member.loads[0].force) == ("Träger", 1_250_500)


def test_a_workbook_keeps_numbers_and_text_apart(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["name", "loads.0.force [MN]", "bars.0.count", "analysis.self_weight", "verification.beta"])
    book.active.append([101, 1.125, 4, False, 4.125])
    book.save(tmp_path / "beams.xlsx")
    (member,) = (entry.read() for entry in read_schedule(BEAM, tmp_path / "beams.xlsx"))
    found = member.name, member.loads[0].force, member.bars[0].count, member.analysis.self_weight
    assert (*found, member.verification.beta) == ("101", 1_125_000, 4, False, 4.125)


def test_merged_cells_hold_for_every_row_and_column_on_every_sheet(tmp_path):
    header = ["name", "loads.0.force [kN]", "loads.1.force [kN]"]
    down = [header, ["A", 900, 100], ["B", 1, 200]], ["B2:B3"]
    across = [header, ["C", 800], ["D", 300, 350]], ["B2:C2"]
    book = workbook(tmp_path, first=down, notes=([["Checked by hand"]], []), second=across)
    entries = read_schedule(BEAM, book)
    forces = [[load.force / 1000 for load in entry.read().loads] for entry in entries]
    assert forces == [[900, 100], [900, 200], [800, 800], [300, 350]]
    assert entries[2].file == f"{book}:second:2"


def test_a_caption_among_the_rows_is_no_member(tmp_path):
    book = workbook(tmp_path, beams=([["name", "loads.0.force [kN]"], ["Level 2"]], ["A2:B2"]))
    with pytest.raises(InputError, match="A2:B2 are a caption"):
        read_schedule(BEAM, book)[0].read()


def test_a_group_above_a_heading_is_part_of_its_key(tmp_path):
    rows = [["name", "bars.0"], [None, "count", "steel.class"], ["B", 3, "B500C"]]
    (entry,) = read_schedule(BEAM, workbook(tmp_path, beams=(rows, ["A1:A2", "B1:C1"])))
    member, template = entry.read(), parse_member(BEAM.read_bytes())
    assert (member.name, member.bars[0].count, member.steel) == ("B", 3, template.steel)
    assert member.to_mapping()["bars"][0]["steel"] == {"class": "B500C"}


def test_entries_are_numbered_as_in_the_member_file_even_if_one_is_removed(table):
    (member,) = members(table, "bars.0,bars.1.count,web.0,web.1\n(remove),3,(remove),(remove)\n")
    assert ([(bar.y, bar.count) for bar in member.bars], member.web) == ([(155, 3)], ())


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("name;loads.0.force [kN]\nB;1.500\n", "thousands or decimals"),
        ("name;loads.0.force\nB;1.500 kN\n", "thousands or decimals"),
        ('name,loads.0.force [kN]\nB,"1,500"\n', "may mean"),
        ("name,loads.0.force [kN]\nB,1,500\n", "too many"),
        ("name,loads.0.force\nB,700\n", "no unit"),
        ("name,loads.0.force [kN]\n,MN\nB,700\n", "has the unit MN below it"),
        ("name,loads.0.force,loads.1.force\n,kN,t\nB,700,4\n", "ambiguous"),
        ("name,bars.0,\n,count,steel.clas\nB,4,B500C\n", "is not a key"),
        ("name,loads.0.force [mm]\nB,700\n", "a force is needed"),
        ("name,loads.0.force [kN]\nB,n/a\n", "loads.0.force"),
        ("name,loads.7.force [kN]\nB,700\n", "list of 2"),
        ("name,loads.0.forse [kN]\nB,\n", 'Did you mean "force"'),
        ("name,loads.0.force [kilos]\nB,700\n", "kilos"),
        ("name,loads.0.force [kN],Loads[0].force [N]\nB,1,2\n", "twice"),
        ("name,,loads.0.force [kN]\nB,1,2\n", "no heading"),
        ("name,loads.0.force [kN]\n", "not 0"),
        ("# a,# b\n1,2\n", "No column"),
        ("", "empty"),
    ],
)
def test_doubt_is_an_error_that_names_its_cause(table, text, cause):
    with pytest.raises(InputError, match=cause):
        members(table, text)


def test_the_number_of_rows_is_limited(table, monkeypatch):
    monkeypatch.setattr(schedule, "MOST_ROWS", 2)
    with pytest.raises(InputError, match="1 to 2 rows"):
        members(table, "bars.0.count\n3\n4\n5\n")


HEADINGS = [
    "name",
    "kind",
    "bars.0",
    "bars.0.y [mm]",
    "loads.2.force",
    "claims.a.b",
    "variables.x.mean [m]",
    "web",
    ".",
]
CELLS = ["", "1", "1e99", "1,5", "1.500", "(remove)", "[1, [2]]", "{a = 1}", "wall", "-", "5 mm", "1 2 3", "−0"]


@floor(1)
@settings(derandomize=True, deadline=None, max_examples=150)
@given(
    st.lists(
        st.tuples(st.sampled_from(HEADINGS) | st.text(max_size=8), st.sampled_from(CELLS) | st.text(max_size=8)),
        max_size=3,
    )
)
@example([("concrete.class", "C40/50")])
def test_any_table_gives_members_or_an_input_error(table, columns):
    try:
        found = members(table, "\n".join(";".join(row) for row in zip(*columns, strict=True)))
    except InputError as error:
        assert error.faults
    else:
        assert all(member.kind == "beam" for member in found)
        reached(found)


def check(*arguments):
    return CliRunner().invoke(build_app(("check",)), ["check", *map(str, arguments)], catch_exceptions=False)


def test_a_bad_row_is_named_and_stops_no_other(table):
    table.write_text("name,loads.0.force [kN]\nA,40\nB,heavy\n../C,80\n", encoding="utf-8")
    result = check(EXAMPLES / "external.toml", "--schedule", table, "--json", "--report", table.with_name("r.json"))
    lines = [json.loads(line) for line in result.stdout.splitlines()]
    assert [line["file"] for line in lines] == [f"{table}:{row}" for row in (2, 3, 4)]
    assert [line.get("verdict") for line in lines] == ["pass", None, "fail"]
    assert {path.name for path in table.parent.glob("r*")} == {"r-A.json", "r-..-C.json"}
    assert result.exit_code == 2


def test_slips_on_the_command_line_are_named(table):
    table.write_text("bars.0.count\n3\n", encoding="utf-8")
    assert "exactly one" in check(BEAM, BEAM, "--schedule", table).stderr
    assert "--schedule" in check(table).stderr
    assert "would replace" in check(BEAM, "--schedule", table, "--summary", table).stderr
    assert table.read_text(encoding="utf-8") == "bars.0.count\n3\n"


def test_a_row_of_totals_is_no_member(table):
    table.write_text("name,loads.0.force [kN]\nB1,700\nTotal,700\n", encoding="utf-8")
    member, total = read_schedule(BEAM, table)
    assert member.read().name == "B1"
    with pytest.raises(InputError, match="sum up other rows"):
        total.read()
