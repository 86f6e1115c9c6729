"""The options that write reports and pictures, and `rcverify audit`."""

import json

import meshio
import numpy as np
import pytest
from member_files import EXAMPLES
from report_cases import SAVED, visible_text
from typer.testing import CliRunner

from rcverify.cli.main import build_app


def run(command, *arguments):
    return CliRunner().invoke(build_app((command,)), [command, *map(str, arguments)], catch_exceptions=False)


def test_the_three_reports_come_from_one_result_and_pass_their_audit(tmp_path):
    paths = [tmp_path / f"lap.{suffix}" for suffix in ("html", "json", "pdf")]
    done = run("check", SAVED / "lap.toml", "--json", *(f"--report={path}" for path in paths))
    assert json.loads(done.stdout) == json.loads(paths[1].read_bytes())
    assert paths[2].read_bytes().startswith(b"%PDF")
    done = run("audit", *paths[:2])
    assert (done.exit_code, done.stdout.count("SOUND"), done.stdout.count("would change nothing")) == (0, 2, 2)


def test_audit_gives_a_line_for_each_file_and_the_worst_exit_code(tmp_path):
    done = run("audit", EXAMPLES / "audit.toml")
    assert done.exit_code == 1 and "UNSAFE" in done.stdout and "gamma_FM left out" in done.stdout
    done = run("audit", tmp_path / "none.json", EXAMPLES / "audit.toml", "--json")
    missing, faulty = map(json.loads, done.stdout.splitlines())
    assert done.exit_code == 2 and "cannot be read" in missing["error"]
    assert {"key", "stated", "derived", "clause", "unsafe"} <= faulty["findings"][0].keys()


def test_analyse_writes_a_plot_and_a_grid(tmp_path):
    plot, vtu = tmp_path / "a.png", tmp_path / "a.vtu"
    done = run("analyse", SAVED / "beam.toml", SAVED / "column.toml", "--plot", plot, "--vtu", vtu, "--json")
    beam, column = map(json.loads, done.stdout.splitlines())
    assert [path.read_bytes()[:4] for path in tmp_path.glob("*.png")] == [b"\x89PNG"] * 2
    grid = meshio.read(tmp_path / "a-beam.vtu")
    x, y, _ = grid.points[grid.cells_dict["quad"]].T
    assert (x * np.roll(y, -1, 0) - y * np.roll(x, -1, 0)).sum() / 2 == pytest.approx(2400 * 800)
    assert grid.cell_data_dict["compression"]["quad"].tolist() == beam["picture"]["field"]["compression"]
    largest = max(beam["run"]["analysis"]["bars"][0]["at_peak"])
    assert grid.cell_data_dict["bar_stress"]["line"].max() == pytest.approx(largest, rel=0.05)
    # Statics: the moment at a pinned end is the load times its eccentricity, of 60 mm and the imperfection.
    lever = abs(meshio.read(tmp_path / "a-column.vtu").point_data["moment"][0]) / column["resistance"]["value"]
    assert 0.0599 < lever < 0.085


def test_a_bad_name_for_a_picture_is_refused_before_the_analysis(tmp_path):
    done = run("analyse", SAVED / "beam.toml", "--plot", tmp_path / "a.bmp")
    assert (done.exit_code, done.stdout) == (2, "") and "must end in .png" in done.stderr


def test_validate_and_calibrate_have_reports(tmp_path):
    ratios = [f"--ratio={ratio}" for ratio in (0.9, 1.0, 1.1, 1.2)]
    done = run("calibrate", *ratios, "--json", "--report", tmp_path / "c.html", "--report", tmp_path / "c.pdf")
    text = visible_text((tmp_path / "c.html").read_text(encoding="utf-8"))
    assert f"{json.loads(done.stdout)['entries'][0]['factors'][0]['gamma_Rd']:.3f}" in text and "Figure 1." in text
    done = run("validate", "panel", "--subset", 4, "--json", "--report", tmp_path / "v.html", "--db", tmp_path / "d")
    text = visible_text((tmp_path / "v.html").read_text(encoding="utf-8"))
    assert f"Mean of theta {json.loads(done.stdout)['fit']['mean']:.3f}" in text and "vecchio-collins-1986" in text
