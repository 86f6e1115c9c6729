import json

import pytest
from check_cases import EXAMPLES
from typer.testing import CliRunner

from rcverify.cli.commands.reliability import Method
from rcverify.cli.main import build_app
from rcverify.engine.probability.methods import METHODS

FILE = """format = 1
name = "[bold]Margin[/]"
kind = "formula"
limit_state = "{}"
[variables]
R = {{ distribution = "normal", mean = "100 kN", std = "12 kN" }}
E = {{ distribution = "normal", mean = "40 kN", std = "16 kN" }}
"""


@pytest.fixture
def run(tmp_path):
    def invoke(limit_state, *options):
        path = tmp_path / "margin.toml"
        path.write_text(FILE.format(limit_state), encoding="utf-8")
        return CliRunner().invoke(build_app(("reliability",)), ["reliability", str(path), *options])

    return invoke


def test_the_json_of_a_normal_margin(run):
    """beta = 60 / sqrt(12^2 + 16^2), with both at 100 - 0.6 x 3 x 12 kN."""
    done = run("R - E", "--json")
    result = json.loads(done.stdout)
    assert (done.exit_code, result["converged"], result["result_format"]) == (0, True, 1)
    assert (result["beta"], result["pf"]) == pytest.approx((3, 0.0013499), rel=1e-4)
    assert result["alpha"] == pytest.approx({"R": 0.6, "E": -0.8})
    assert result["design_point"]["E"] == {"value": pytest.approx(78.4), "unit": "kN"}


@pytest.mark.parametrize("method", METHODS)
def test_the_terminal_view_keeps_names_as_text(run, method):
    done = run("R - E", "--method", method, *(("--samples", "20000") if method == "monte-carlo" else ()))
    assert done.exit_code == 0
    assert f"[bold]Margin[/]: {method}" in done.stdout
    assert float(done.stdout.split("beta = ")[1].split()[0]) == pytest.approx(3, abs=0.15)
    assert method in list(Method)


def test_no_beta_is_exit_code_3(run):
    done = run("abs(R) + abs(E) + 1 * kN", "--json")
    result = json.loads(done.stdout)
    assert (done.exit_code, result["beta"], result["pf"], result["converged"]) == (3, None, None, False)
    assert "cannot fail" in done.stderr
    assert "INCONCLUSIVE" in run("abs(R) + 1 * kN").stdout


@pytest.mark.parametrize(
    ("arguments", "says"),
    [
        (["R - 5"], "units do not fit"),
        (["R - E", "--samples", "9"], "takes no samples"),
        (["R - E", "--seed", "-1"], "seed"),
    ],
)
def test_bad_input_is_exit_code_2(run, arguments, says):
    done = run(*arguments, "--json")
    assert done.exit_code == 2
    assert says in json.loads(done.stdout)["error"]


def test_a_lap_is_sent_to_check():
    done = CliRunner().invoke(build_app(("reliability",)), ["reliability", str(EXAMPLES / "lap.toml")])
    assert done.exit_code == 2
    assert "calibrated" in done.stderr
