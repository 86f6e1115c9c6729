import json

import pytest
from database_tables import CLEAN, ROWS, beam_row, saved, table
from typer.testing import CliRunner

from rcverify.cli.main import build_app


@pytest.fixture(scope="module")
def db(tmp_path_factory):
    environment = {"RCVERIFY_DB": str(tmp_path_factory.mktemp("db") / "tests.duckdb")}
    return lambda *words: CliRunner().invoke(build_app(("db",)), ["db", *map(str, words)], env=environment)


def test_import_counts_rows_and_goes_on_after_a_bad_file(db, tmp_path):
    good = saved(tmp_path, CLEAN + beam_row("[red]X", d=900))
    result = db("import", tmp_path / "absent.csv", good, "--json")
    absent, report = map(json.loads, result.stdout.splitlines())
    assert (result.exit_code, sorted(absent)) == (2, ["error", "file"])
    assert (report["stored"], report["rejected"]) == (3, 1)
    assert [(each["row"], each["column"]) for each in report["reasons"]] == [(5, "d [mm]")]
    assert "row 5 ([red]X), column d [mm]" in db("list", "made-up").stdout

    result = db("import", saved(tmp_path, table(ROWS[0].replace("31.5", "33"), ROWS[1])))
    assert result.exit_code == 0
    assert all(text in result.stdout for text in ("version 2: 1 stored", "fc 31.5 -> 33.0", "Removed\n  row 4"))
    assert db("import", saved(tmp_path, table(beam_row("X", d=900)))).exit_code == 2
    assert db("verify", "made-up").exit_code == 0


def test_list_query_and_export(db, tmp_path):
    assert "sarkhosh-2014" in [json.loads(line)["name"] for line in db("list", "--json").stdout.splitlines()]
    sql = "SELECT '=1' AS a, fc, 'nan'::DOUBLE AS b FROM panels WHERE label = 'PV4'"
    assert json.loads(db("query", sql, "--json").stdout) == {"a": "=1", "fc": 26.6, "b": None}
    assert db("query", sql, "--csv").stdout == "a,fc,b\n'=1,26.6,\n"
    assert json.loads(db("export", tmp_path / "p.csv", "--family", "panels", "--json").stdout)["rows"] == 21


def test_a_template_never_replaces_a_file(db, tmp_path):
    assert db("template", "lap").stdout.startswith("lap,series,kind,diameter [mm]")
    assert [db("template", "lap", "-o", tmp_path / "laps.xlsx").exit_code for _ in range(2)] == [0, 2]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (("list", "gino2019"), "Did you mean 'gino-2019'"),
        (("list", "gino-2019", "--version", "4"), "no version 4"),
        (("query", "DROP TABLE specimens"), "read-only"),
        (("export", "out.csv"), "one family"),
        (("export", "out.doc", "--family", "beam"), "must end in"),
        (("template", "slab"), "no family 'slab'"),
    ],
)
def test_bad_input_exits_with_2_and_the_cause(db, words, cause):
    result = db(*words)
    assert (result.exit_code, result.stdout) == (2, "")
    assert cause in result.stderr
