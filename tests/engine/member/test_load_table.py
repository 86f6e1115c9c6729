"""Named load cases, typed or read from the table of a frame program."""

import json
from importlib.resources import files

import openpyxl
import pytest
from check_cases import wall
from plane_cases import example
from sectional_cases import LINKS, beam, point

from rcverify.engine import InputError, analyse, check, parse_member, read_member
from rcverify.engine.member import override
from rcverify.engine.member.reading.files import read_mapping

EXAMPLES = files("rcverify.examples")
TEMPLATE = read_mapping(EXAMPLES / "column-from-table.toml")
TABLE = (EXAMPLES / "column-forces.csv").read_text(encoding="utf-8")


def from_table(folder, text=TABLE, **changes):
    (folder / "column-forces.csv").write_text(text, encoding="utf-8")
    return override(TEMPLATE, changes, folder=folder)


def test_each_combination_becomes_a_load_with_the_values_of_its_rows():
    first, second, _ = read_member(EXAMPLES / "column-from-table.toml").loads
    assert (first.case, second.case) == ("ULS 1 (rows 5 to 6)", "ULS 2 (rows 7 to 8)")
    found = first.force, first.moment_bottom, first.moment_top, first.moment_z_bottom, first.moment_z_top
    assert found == pytest.approx((1246.1e3, -64.4e6, 128.7e6, -27.9e6, 55.8e6))


def test_the_member_needs_no_table_afterwards(tmp_path):
    member = from_table(tmp_path)
    assert parse_member(member.to_toml()) == member


def test_a_german_export_and_a_workbook_give_the_same_loads(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["TABLE: Element Forces"])
    for line in TABLE.splitlines():
        book.active.append(
            [json.loads(it) if it[-1:].isdigit() and it[0] in "-04156" else it for it in line.split(",")]
        )
    book.save(tmp_path / "forces.xlsx")
    sizes = [
        [(load.force, load.moment_top) for load in member.loads]
        for member in (
            from_table(tmp_path),
            from_table(tmp_path, TABLE.replace(",", ";").replace(".", ",")),
            from_table(tmp_path, **{"load_table.file": "forces.xlsx"}),
        )
    ]
    assert sizes[0] == sizes[1] == sizes[2]


def test_the_verdict_is_that_of_the_worst_row_and_names_it(tmp_path):
    text = TABLE.replace("44.9,62.0", "144.9,162.0")
    whole, alone = (check(from_table(tmp_path, text, **it)) for it in ({}, {"load_table.where.Combination": "ULS 3"}))
    assert (whole.verdict, whole.utilisation) == ("fail", alone.utilisation)
    assert "ULS 3 (rows 9 to 10)" in whole.governing_combination


def test_a_negative_push_on_a_wall_acts_the_other_way(tmp_path):
    (tmp_path / "t.csv").write_text("V (kN)\n50\n-80\n")
    loads = [{"action": "design", "direction": "horizontal", "force": {"column": "V"}}]
    template = wall([loads[0] | {"force": "1 kN"}])
    member = override(template, {"loads": loads, "load_table.file": "t.csv"}, folder=tmp_path)
    assert [(it.case, it.force, it.towards) for it in member.loads] == [("row 2", 50e3, None), ("row 3", 80e3, "left")]


@pytest.mark.parametrize(
    "member",
    [beam(loads=[point(1500)], web=[LINKS]), example("corbel"), example("wall"), example("panel")],
    ids=lambda member: member.kind,
)
def test_named_cases_never_act_together(member):
    own, size = member.stated()["loads"], "shear" if member.kind == "panel" else "force"
    halved = [it | {size: f"{float(it[size].split()[0]) / 2} {it[size].split()[1]}"} for it in own]
    named = [it | {"case": name} for name, loads in (("half", halved), ("whole", own)) for it in loads]
    alone, both = check(member), check(override(member, {"loads": named}))
    assert [it.utilisation for it in both.routes.values()] == pytest.approx(
        [it.utilisation for it in alone.routes.values()]
    )
    assert "whole" in both.governing_combination


def test_one_analysis_refuses_several_cases(tmp_path):
    with pytest.raises(InputError, match="cannot take 3 load cases"):
        analyse(from_table(tmp_path))


@pytest.mark.parametrize(
    ("old", "new", "changes", "said"),
    [
        ("", "", {"load_table.file": "none.csv"}, "there is no file"),
        ("", "", {"loads.0.force.column": "N"}, 'has no column "N"'),
        ("", "", {"loads.0.force.factor": 1}, 'is negative in the case "ULS 1'),
        ("", "", {"loads.0.force.where": None}, "different values in the rows 5, 6"),
        ("", "", {"loads.0.force.where.Station": 2}, 'has no row for "P"'),
        ("", "", {"loads.0.force.unit": "MN"}, "in kN, and the member file in MN"),
        ("", "", {"loads.0.force.column": "M2"}, "does not fit"),
        ("", "", {"loads.0.force.colum": "P"}, "names no cell"),
        ("", "", {"load_table.where.Member": "C99"}, "no row that fits"),
        ("", "", {"loads": [{"action": "design", "force": "1 kN"}]}, "is used by no load"),
        ("", "", {"loads.0.plane": "width"}, 'for an axial load, in the case "ULS 1'),
        (",,m,kN,kN-m,kN-m\n", "", {}, "gives no known unit"),
        ("-1129.1", "#VALUE!", {}, "in row 7"),
        ("-1129.1", "", {}, "in row 7"),
        ("-1129.1", "-1,129.1", {}, "may have shifted"),
        ("C12,ULS 2,0", ",ULS 2,0", {}, 'has no "Member" in row 7'),
    ],
)
def test_a_table_that_cannot_be_trusted_is_refused(tmp_path, old, new, changes, said):
    with pytest.raises(InputError, match=said):
        from_table(tmp_path, TABLE.replace(old, new), **changes)


def test_text_from_elsewhere_can_name_no_table():
    with pytest.raises(InputError, match="names a file, which is not allowed here"):
        parse_member(TEMPLATE)
