import csv
import json
import math

import pytest
from calibration_cases import EXAMPLES, example
from typer.testing import CliRunner

from rcverify.cli.main import build_app

APP = build_app(("validate", "calibrate", "db", "check", "analyse"))


@pytest.fixture(autouse=True)
def own_store(tmp_path_factory, tmp_path, monkeypatch):
    monkeypatch.setenv("RCVERIFY_DB", str(tmp_path_factory.getbasetemp() / "calibrate.duckdb"))
    monkeypatch.chdir(tmp_path)


def run(*arguments, code=(0,)):
    result = CliRunner().invoke(APP, [str(each) for each in arguments], catch_exceptions=False)
    assert result.exit_code in code, result.output
    return result


def as_json(*arguments, **options):
    return json.loads(run(*arguments, "--json", **options).stdout)


def test_a_written_specimen_is_analysed_to_the_prediction_of_the_validation(tmp_path):
    text = run("validate", "panel", "--dataset", "vecchio-collins-1986", "--out", "all.csv", "--plots", "plots").stdout
    assert "12 of 12" in text
    assert sorted(path.name for path in (tmp_path / "plots").iterdir()) == ["panel-fit.png", "panel-parameters.png"]
    rows = csv.DictReader((tmp_path / "all.csv").read_text(encoding="utf-8-sig").splitlines())
    row = next(row for row in rows if row["name"].endswith("PV19"))
    run("validate", "--dataset", "vecchio-collins-1986", "--member", "PV19", "--out", "pv19.toml")
    assert as_json("analyse", "pv19.toml")["resistance"]["value"] == pytest.approx(float(row["predicted"]))
    assert float(row["theta"]) == pytest.approx(3.95 / float(row["predicted"]))


def test_recalibration_analyses_what_changed_explains_it_and_serves_a_member_file(tmp_path):
    first, later = (
        (EXAMPLES / f"panel-tests-{part}.csv").read_text(encoding="utf-8").replace("Vecchio", "[red]V")
        for part in ("first", "all")
    )
    later = "".join(line for line in later.replace(",2.89", ",2.99").splitlines(True) if not line.startswith("PV6,"))
    (tmp_path / "lab.csv").write_text(first, encoding="utf-8")
    run("db", "import", "lab.csv")
    assert "Stored." in run("calibrate", "panel", "--dataset", "lab", "--name", "lab").stdout
    before = as_json("calibrate", "--show", "lab")
    (tmp_path / "lab.csv").write_text(later, encoding="utf-8")
    run("db", "import", "lab.csv")
    assert (
        "already named"
        in run("calibrate", "panel", "--dataset", "lab", "--name", "lab", "--subset", 3, code=(2,)).stderr
    )
    report = as_json("calibrate", "--update", "lab", "--out", "lab.toml")
    moved = report["movements"][0]
    assert (report["name"], report["entries"][0]["n"]) == ("lab.2", 11)
    assert report["validation"][0]["analysed"] <= 5
    assert [cause["cause"] for cause in moved["by_tests"]] == ["1 removed", "1 corrected", "4 added"]
    for causes in (moved["by_tests"], moved["by_statistic"]):
        assert sum(each["change"] for each in causes) == pytest.approx(
            moved["gamma_after"] - moved["gamma_before"], abs=1e-4
        )
    assert as_json("calibrate", "--show", "lab") == before
    assert "[red]V" in run("calibrate", "panel", "--dataset", "lab", "--compare", "lab", "--all").stdout
    assert "lab.2" in run("calibrate", "--list").stdout
    for name in ("lab.2", "lab.toml"):
        member = example("panel", verification__calibration=name, verification__approach="I")
        (tmp_path / "panel.toml").write_text(member.to_toml(), encoding="utf-8")
        found = as_json("check", "panel.toml", code=(0, 1))["formats"]["gfm"]
        assert found["model"]["calibration"] == {"name": name, "family": "plane stress", "mode": None, "n": 11}
        assert found["model"]["evidence"]["weight"] < 0.5 and found["gamma_Rd"] > moved["gamma_after"]
        assert name in found["model"]["reason"]


def test_laps_are_filtered_and_calibrated_on_the_model_codes_formula(tmp_path):
    """Made-up rows: the formula gives 54 (l_b / phi)^0.55 MPa for them."""
    header = "lap,diameter [mm],length [mm],fc [MPa],c_min [mm],c_max [mm],Ktr,resistance [MPa]"
    rows = [
        f"L{n},25,{25 * n},25,25,25,0,{theta * 54 * n**0.55}" for n, theta in ((12, 2), (20, 0.8), (30, 1), (40, 1.25))
    ]
    (tmp_path / "laps.csv").write_text("\n".join([header, *rows]), encoding="utf-8")
    assert as_json("calibrate", "lap", "--structure", "new")["entries"][0]["mean"] == 0.98
    run("db", "import", "laps.csv")
    report = as_json("calibrate", "lap", "--structure", "new")
    assert report["validation"][0]["screened"] == {"filter: length_ratio >= 15": 1}
    calibration = report["entries"][0]["calibration"]
    assert (calibration["mean_ln"], calibration["std_ln"]) == pytest.approx((0, math.log(1.25)), abs=1e-5)
    assert "zeta" in run("calibrate", "lap", "--structure", "existing").stdout


def test_the_factors_of_the_published_statistics_of_gino_2019():
    (entry,) = as_json("calibrate", "--show", "gino-2019", "--beta", 3.1, "--beta", 3.8, "--beta", 4.3)["entries"]
    found = [each["formula"] for each in entry["factors"]]
    assert [*found[:3], found[4]] == pytest.approx([1.115, 1.146, 1.168, 1.426], abs=0.0005)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("calibrate", "--show", "nothing"), "no stored calibration"),
        (("calibrate", "--show", "1,-0.1"), "CoV above 0"),
        (("calibrate", "--show", "1,0.1", "--beta", "nan"), "--beta"),
        (("calibrate", "--update", "shipped"), "keeps its recipe"),
        (("calibrate", "panel", "--name", "shipped"), "another name"),
        (("calibrate", "panel", "--out", "c.csv"), ".toml"),
        (("calibrate", "--ratio", 1, "--ratio", 1.1), "too few"),
        (("calibrate", "--stored", "miceli-2024/atena", "--test-cov", 0.2), "no scatter is left"),
        (("calibrate", "--stored", "miceli-2024/atena", "--random", "fc=0.1"), "rule or a formula"),
        (("validate", "--member", "PV199"), "Did you mean PV19"),
        (("validate", "--member", "PV*"), "Give one of"),
        (("validate", "--stored", "miceli-2024/atena", "--out", "no/such/folder.csv"), "cannot be written"),
    ],
)
def test_bad_input_ends_with_its_cause(arguments, message):
    assert message in run(*arguments, code=(2,)).stderr


def test_a_calibration_in_another_store_says_how_check_finds_it_and_lists_no_idle_causes():
    panels = ("calibrate", "panel", "--dataset", "vecchio-collins-1986", "--db", "other.duckdb")
    assert "RCVERIFY_DB names: set that to other.duckdb" in run(*panels, "--name", "first").stderr
    again = run(*panels, "--compare", "first")
    assert "Nothing has changed" in again.stdout
    assert "went from" not in again.stdout
    assert "RCVERIFY_DB" not in again.stderr
