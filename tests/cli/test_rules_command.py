import json
import subprocess
import sys

import pytest
from typer.testing import CliRunner

from rcverify.cli.main import build_app


def run(*arguments):
    return CliRunner().invoke(build_app(("rules",)), ["rules", *arguments])


def lines(*arguments):
    return [json.loads(line) for line in run(*arguments, "--json").stdout.splitlines()]


def test_list_filters_and_marks_what_is_unconfirmed():
    found = {entry["id"]: entry for entry in lines("list", "fib-mc2010", "bond")}
    assert (found["fib-mc2010.tau_bmax"]["confirmed"], found["fib-mc2010.f_bd"]["confirmed"]) == (True, False)
    assert "number not confirmed" in run("list", "f_bd").stdout


def test_show():
    shown = run("show", "en1992-2004.f_cd").stdout
    for words in ("Formula (3.15)", "f_cd = alpha_cc · f_ck / gamma_C", "12 MPa ≤ f_ck ≤ 90 MPa", "gamma_C = 1.5"):
        assert words in shown


def test_eval_in_any_units_with_lists():
    shear = ("eval", "en1992-2004.V_Rd_c", "f_ck=30 N/mm²", "b_w=30cm", "d=0,5m", "A_sl=1500mm2")
    assert run(*shear).stdout.startswith("V_Rd_c = 91.3035 kN")
    assert lines(*shear, "--unit", "kip")[0]["result"]["value"] == pytest.approx(91.3035 / 4.448222, rel=1e-5)
    assert lines("eval", "rcverify.lowest", "R_i=2 MN", "R_i=900kN")[0]["result"] == {"value": 900, "unit": "kN"}


def test_overlays(tmp_path):
    path = tmp_path / "annex.toml"
    path.write_text("format = 1\n[en1992-2004]\nalpha_cc = 0.85\n", encoding="utf-8")
    [found] = lines("eval", "en1992-2004.f_cd", "f_ck=30MPa", "--overlay", str(path))
    assert found["result"]["value"] == 17 and "annex.toml" in found["warnings"][0]
    assert lines("parameters", "en1992-2004.alpha_cc", "--overlay", str(path))[0]["value"] == 0.85


@pytest.mark.parametrize(
    ("arguments", "says"),
    [
        (["show", "f_cd"], "Did you mean en1992-2004.f_cd or"),
        (["show", "en1992-2004.f_cd", "--version", "9"], "no version 9"),
        (["eval", "en1992-2004.f_cd"], "no value for f_ck"),
        (["eval", "en1992-2004.f_cd", "f_ck=30", "MPa"], "NAME=VALUE"),
        (["eval", "en1992-2004.f_cd", "f_ck=30"], "no unit"),
        (["eval", "en1992-2004.f_cd", "f_ck=30MPa", "f_ck=40MPa"], "twice"),
        (["eval", "en1992-2004.f_cd", "f_ck=150MPa"], "(3.15)"),
        (["eval", "en1992-2004.f_cd", "f_ck=30MPa", "gamma_C=0"], "no finite result"),
        (["eval", "en1992-2004.f_cd", "f_ck=30MPa", "--unit", "mm"], "a length"),
        (["eval", "en1992-2004.f_cd", "f_ck=30MPa", "--overlay", "absent.toml"], "no such file"),
        (["eval", "rcverify.utilisation", "E_d=1kN", "R_d=1MPa"], "a force is needed"),
    ],
)
def test_bad_input(arguments, says):
    result = run(*arguments, "--json")
    assert result.exit_code == 2 and says in result.stderr and says in json.loads(result.stdout)["error"]


def test_rules_load_no_solver_and_no_database():
    code = (
        "import sys; from rcverify.cli.main import build_app;"
        "build_app(('rules',))(['rules', 'list'], standalone_mode=False);"
        "assert not {'numba', 'duckdb', 'pandas', 'scipy', 'pint'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-X", "utf8", "-c", code], check=True, capture_output=True)
