import csv
import json
import os
import shutil
import signal
import subprocess
import sys
from xml.etree import ElementTree

import openpyxl
import pytest
from run_cases import EXAMPLES
from typer.testing import CliRunner

from rcverify import engine
from rcverify.cli.main import build_app
from rcverify.engine import CheckResult
from rcverify.engine.runs import process_pool as processes

APP = build_app(("check",))
EXTERNAL = (EXAMPLES / "external.toml").read_text(encoding="utf-8")
PANEL = EXAMPLES / "panel.toml"


def check(*arguments):
    return CliRunner().invoke(APP, ["check", *map(str, arguments)], catch_exceptions=False)


def lines_of(result):
    return [json.loads(line) for line in result.stdout.splitlines()]


def member(path, name, load=50, text=EXTERNAL):
    text = text.replace('"Beam analysed elsewhere"', json.dumps(name)).replace('"50 kN"', f'"{load} kN"')
    path.parent.mkdir(exist_ok=True)
    path.write_text(text, encoding="utf-8")
    return path


@pytest.fixture
def office(tmp_path):
    """Two that pass, one that fails, one without a verdict and one that cannot be read."""
    folder = tmp_path / "members"
    member(folder / "a.toml", "=1+1", 20)
    member(folder / "b.toml", "[red]<b>&", 80)
    member(folder / "c.toml", "Broken", "many")
    member(folder / "d.toml", "Nearly", 45)
    member(folder / "e.toml", "Unknown", text=EXTERNAL.replace('"77.1 kN"', '"120 kN"'))
    return folder


def test_a_bad_member_stops_no_other_and_json_keeps_the_order_of_the_files(office):
    result = check(office, "--json")
    found = lines_of(result)
    assert [line.get("verdict") for line in found] == ["pass", "fail", None, "pass", "inconclusive"]
    assert found[2].keys() == {"file", "error"}
    assert found[3] == lines_of(check(office / "d.toml", "--json"))[0]
    assert result.exit_code == 2


@pytest.mark.parametrize(("files", "code"), [("ad", 0), ("abd", 1), ("abe", 3), ("bce", 2)])
def test_the_exit_code_is_the_worst(office, files, code):
    assert check(*(office / f"{letter}.toml" for letter in files)).exit_code == code


def test_the_summary_puts_the_worst_first_in_every_form(office, tmp_path):
    outs = [tmp_path / f"summary.{suffix}" for suffix in ("csv", "xlsx", "xml")]
    result = check(office, *(f"--summary={out}" for out in outs))
    names = ["c", "Unknown", "[red]<b>&", "Nearly", "=1+1"]
    assert [line.split()[0] for line in result.stdout.splitlines()[1:6]] == names
    assert "5 members: 2 pass, 1 fail, 1 inconclusive, 1 error" in result.stdout

    rows = list(csv.DictReader(outs[0].read_text(encoding="utf-8-sig").splitlines()))
    assert [row["name"] for row in rows] == [*names[:4], "'=1+1"]
    assert float(rows[3]["utilisation"]) == lines_of(check(office / "d.toml", "--json"))[0]["utilisation"]
    assert "loads.0.force" in rows[0]["reason"]

    sheet = openpyxl.load_workbook(outs[1]).active
    assert [(cell.value, cell.data_type) for cell in sheet["A"][1:]] == [(name, "s") for name in names]
    assert (sheet["E1"].value, sheet["E6"].value, sheet["G6"].value) == ("design_action", 20, "kN")

    suite = ElementTree.parse(outs[2]).find("testsuite")
    assert [suite.get(count) for count in ("tests", "failures", "errors")] == ["5", "1", "2"]
    assert [case.get("name") for case in suite] == names
    assert [case[0].tag for case in suite] == ["error", "error", "failure", "system-out", "system-out"]


def test_a_summary_that_cannot_be_written_is_refused_before_any_work(office, tmp_path):
    for out, cause in ((tmp_path / "s.doc", "must end in"), (tmp_path / "none" / "s.csv", "no folder")):
        result = check(office, "--summary", out)
        assert (result.exit_code, result.stdout) == (2, "")
        assert cause in result.stderr


def test_an_internal_error_stops_no_other_member_and_is_no_pass(office, monkeypatch):
    real = engine.check
    monkeypatch.setattr(
        engine, "check", lambda member, **keys: real(member, **keys) if member.name != "Nearly" else 1 / 0
    )
    result = check(office / "a.toml", office / "d.toml", office / "b.toml", "--json")
    assert [line.get("verdict") for line in lines_of(result)] == ["pass", None, "fail"]
    assert "ZeroDivisionError" in lines_of(result)[1]["error"]
    assert result.exit_code == 3


def test_a_folder_skips_what_is_plainly_no_member_and_says_so(tmp_path):
    member(tmp_path / "beam.toml", "Beam")
    member(tmp_path / "forgot-kind.toml", "Beam", text=EXTERNAL.replace('kind = "external"', ""))
    shutil.copy(EXAMPLES / "formula.toml", tmp_path)
    (tmp_path / "annex.toml").write_text("format = 1\n[en1992-2004]\nalpha_cc = 0.85\n", encoding="utf-8")
    (tmp_path / "._beam.toml").write_bytes(b"\0\5\26\7")
    (tmp_path / "empty").mkdir()
    result = check(tmp_path / "empty", tmp_path, "--json")
    assert [line.get("verdict") for line in lines_of(result)] == [None, "pass", None]
    assert result.stderr.count("Skipped") == 3


def test_members_of_the_same_name_get_a_report_each(tmp_path):
    files = member(tmp_path / "one" / "beam.toml", "One"), member(tmp_path / "two" / "Beam.toml", "Two")
    assert check(*files, "--report", tmp_path / "out.json").exit_code == 0
    reports = {path.name: json.loads(path.read_bytes())["name"] for path in tmp_path.glob("out*")}
    assert reports == {"out-beam.json": "One", "out-Beam-2.json": "Two"}


def panel_schedule(folder, count):
    path = folder / "panels.csv"
    path.write_text(
        "concrete.fck [MPa],concrete.class\n" + "".join(f"{20 + row},(remove)\n" for row in range(count)), "utf-8"
    )
    return path


def test_one_worker_two_threads_and_two_processes_give_the_same_results(tmp_path, monkeypatch):
    sent, call = [], processes.WorkerProcess.call
    monkeypatch.setattr(processes.WorkerProcess, "call", lambda *task: sent.append(call(*task)) or sent[-1])
    results = []
    for jobs, seconds in ((1, 1e9), (2, 1e9), (2, 0)):
        assert not sent
        monkeypatch.setenv("RCVERIFY_CACHE", str(tmp_path / f"cache-{len(results)}"))
        monkeypatch.setattr(processes, "SECONDS_WORTH_PROCESSES", seconds)
        results.append(check(PANEL, "--schedule", panel_schedule(tmp_path, 10), "--json", "--jobs", jobs))
    assert any(isinstance(answer[0], CheckResult) for answer in sent)
    assert len({(result.stdout, result.stderr) for result in results}) == 1
    assert len({line["utilisation"] for line in lines_of(results[0])}) == 10


@pytest.mark.skipif(os.name == "nt", reason="sends SIGINT")
def test_an_interrupted_batch_repeats_no_finished_analysis(tmp_path, monkeypatch):
    cache = tmp_path / "cache"
    monkeypatch.setenv("RCVERIFY_CACHE", str(cache))
    arguments = [PANEL, "--schedule", panel_schedule(tmp_path, 8), "--json", "--jobs", "1"]
    # A shell starts background jobs deaf to SIGINT, and they hand that down.
    script = "import signal; signal.signal(2, signal.default_int_handler); from rcverify.cli.main import main; main()"
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", script, "check", *arguments], **pipes) as first:
        first.stdout.readline()
        first.send_signal(signal.SIGINT)
        messages = first.communicate(timeout=60)[1].decode()
    assert first.returncode == 130
    assert "Interrupted" in messages
    assert "Traceback" not in messages
    finished = {path: path.stat().st_mtime_ns for path in cache.rglob("*.json")}

    second = check(*arguments)
    solved = len(list(cache.rglob("*.json"))) - len(finished)
    assert finished
    assert solved > 0
    assert f"Analyses: {solved} solved" in second.stderr
    assert {path: path.stat().st_mtime_ns for path in finished} == finished
    assert len(lines_of(second)) == 8
