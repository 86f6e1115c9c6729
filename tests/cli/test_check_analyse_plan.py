import csv
import io
import json
import subprocess
import sys

import pytest
from check_cases import EXAMPLES, axial, column, external
from typer.testing import CliRunner

from rcverify.cli.main import build_app

APP = build_app(("check", "analyse", "plan"))
MATERIALS = {"concrete": {"class": "C30/37"}, "steel": {"class": "B500B"}}


def run(*arguments):
    return CliRunner().invoke(APP, list(map(str, arguments)), catch_exceptions=False, env={"COLUMNS": "160"})


@pytest.fixture
def files(tmp_path):
    members = {
        "passes": external(gamma_Rd=1.15),
        "fails": external(load="70 kN", gamma_Rd=1.15),
        "unknown": external(results={"mean": None}, tables=MATERIALS),
    }
    for name, member in members.items():
        (tmp_path / f"{name}.toml").write_text(member.to_toml(), encoding="utf-8")
    (tmp_path / "bad.toml").write_text('format = 1\nkind = "external"\nlaods = 1\n', encoding="utf-8")
    return lambda *names: [tmp_path / f"{name}.toml" for name in names]


@pytest.mark.parametrize(
    ("names", "code"),
    [
        (["passes"], 0),
        (["passes", "fails"], 1),
        (["fails", "unknown"], 3),
        (["unknown", "bad", "fails"], 2),
        (["absent", "passes"], 2),
    ],
)
def test_exit_codes_and_one_json_line_for_each_member(files, names, code):
    done = run("check", *files(*names), "--json")
    lines = [json.loads(line) for line in done.stdout.splitlines()]
    assert done.exit_code == code
    assert [line["file"] for line in lines] == [str(path) for path in files(*names)]
    assert ["error" in line for line in lines] == [name in ("bad", "absent") for name in names]


def test_the_summary_shows_the_verdict_and_each_factor_with_its_clause(files):
    shown = run("check", *files("fails"), "--format", "gfm,pfm").stdout
    for words in ("FAIL", "utilisation 1.20", "70.0 kN", "γ_R ", "Annex F", "γ_FM", "Table 4.20", "γ_Rd", "pfm"):
        assert words in shown


def test_an_inconclusive_summary_names_the_missing_run(files):
    assert 'the run "mean" is missing' in run("check", *files("unknown")).stdout


def test_a_name_stays_text(tmp_path):
    path = tmp_path / "marked.toml"
    path.write_text(external(tables={"name": "[bold]B1[/red] :smile:"}).to_toml(), encoding="utf-8")
    assert "[bold]B1[/red] :smile:" in run("check", path).stdout


def test_plan_as_text_csv_and_json(files):
    (path,) = files("unknown")
    assert "To run: mean\n" in run("plan", path).stdout.replace(" \n", "\n")
    rows = {row["run"]: row for row in csv.DictReader(io.StringIO(run("plan", path, "--csv", "-f", "pfm").stdout))}
    assert set(rows) == {"design", "mean_concrete_design_steel", "design_concrete_mean_steel"}
    assert float(rows["design"]["fc [MPa]"]) == 20
    assert float(rows["design"]["steel.fy [MPa]"]) == pytest.approx(500 / 1.15)
    (only,) = json.loads(run("plan", path, "--json", "-f", "smvm").stdout)["runs"]
    assert (only["name"], only["given"], only["concrete"]["fc"]) == ("mean", False, {"value": 38, "unit": "MPa"})


def test_a_plan_without_materials_says_what_to_add(files):
    assert "Add [concrete] and [steel]" in run("plan", *files("passes")).stdout


def test_analyse_goes_on_past_a_bad_member_and_never_states_a_last_iterate(files, tmp_path):
    loads = [axial("design", 6000, constant=True), {"action": "design", "direction": "lateral", "force": "1 kN"}]
    (tmp_path / "crushed.toml").write_text(column(loads).to_toml(), encoding="utf-8")
    done = run("analyse", EXAMPLES / "column.toml", *files("crushed", "passes"), "--json")
    good, crushed, refused = map(json.loads, done.stdout.splitlines())
    assert (good["converged"], good["resistance"]["unit"]) == (True, "kN")
    assert (crushed["converged"], crushed["resistance"]) == (False, None)
    assert (done.exit_code, "nothing to analyse" in refused["error"]) == (2, True)
    assert run("analyse", *files("crushed")).exit_code == 3


def test_analyse_compares_strategies_and_meshes():
    shown = run("analyse", EXAMPLES / "column.toml", "--strategy", "default,en1992", "--mesh-study").stdout
    assert shown.count("default 1") == 5
    assert "en1992 1" in shown


def test_checking_external_results_loads_no_heavy_package(files):
    heavy = ("numba", "pandas", "duckdb", "matplotlib", "openturns", "scipy.stats")
    code = (
        "import sys; from rcverify.cli.main import build_app; "
        "build_app(('check',))(sys.argv[1:], standalone_mode=False); "
        f"sys.exit(' '.join(name for name in {heavy} if name in sys.modules) or 0)"
    )
    done = subprocess.run([sys.executable, "-c", code, "check", *files("passes")], capture_output=True, check=False)
    assert (done.returncode, done.stderr) == (0, b"")


def test_the_design_action_of_a_column_is_said_to_be_a_sum(files):
    assert "added up" in run("check", EXAMPLES / "column.toml").stdout
    assert "added up" not in run("check", *files("passes")).stdout
