import csv
import json
import shutil

import pytest
from run_cases import EXAMPLES
from service_cases import ended, in_process
from typer.testing import CliRunner

from rcverify.cli.main import build_app
from rcverify.engine import check

APP = build_app(("rate", "size", "audit"))
LENGTHS = "geometry.length=300 mm,600 mm,1200 mm,2400 mm"


def run(*arguments):
    return CliRunner().invoke(APP, list(map(str, arguments)), catch_exceptions=False)


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "members").mkdir()
    for name in ("lap", "external"):
        shutil.copy(EXAMPLES / f"{name}.toml", tmp_path / "members")
    return tmp_path / "members"


def test_a_folder_is_rated_into_a_summary(folder, tmp_path):
    done = run("rate", folder, "--json", "--summary", tmp_path / "all.csv")
    factors = {line["file"]: line["rating_factor"] for line in map(json.loads, done.stdout.splitlines())}
    with (tmp_path / "all.csv").open(encoding="utf-8-sig") as table:
        assert {row["file"]: float(row["rating_factor"]) for row in csv.DictReader(table)} == factors
    assert done.exit_code == (min(factors.values()) < 1) and len(factors) == 2
    assert all(str(factor) in run("rate", folder).stdout for factor in factors.values())


def test_a_saved_rating_is_audited_with_every_trial_again(folder, tmp_path):
    assert "rating factor" in run("rate", folder / "lap.toml", "--report", tmp_path / "lap.json").stdout
    assert run("audit", tmp_path / "lap.json", "--rerun").exit_code == 0


def test_the_sized_member_is_written_and_replaces_no_other(folder):
    (folder / "lap-sized.toml").write_text("mine", encoding="utf-8")
    for _ in range(2):
        assert run("size", folder / "lap.toml", "--vary", LENGTHS).exit_code == 0
    assert sorted(path.name for path in folder.glob("*sized*")) == ["lap-sized-2.toml", "lap-sized.toml"]
    assert (folder / "lap-sized.toml").read_text(encoding="utf-8") == "mine"
    assert run("size", folder / "lap.toml", "--vary", LENGTHS, "-o", folder / "lap.toml").exit_code == 2
    assert check(folder / "lap-sized-2.toml").verdict == "pass"


def test_no_answer_writes_no_member_and_a_bad_key_is_bad_input(folder):
    assert run("size", folder / "lap.toml", "--vary", "geometry.length=100 mm,150 mm").exit_code in (1, 3)
    refused = run("size", folder / "lap.toml", "--vary", "bars.0.count", "--json")
    assert refused.exit_code == 2 and "bars.0.count" in json.loads(refused.stdout)["error"]
    assert not list(folder.glob("*sized*"))


def test_the_service_rates_and_sizes(tmp_path):
    pytest.importorskip("fastapi", reason='needs the extra "serve"')
    lap = (EXAMPLES / "lap.toml").read_bytes()
    with in_process(tmp_path) as client:
        rating = ended(client, client.post("/v1/ratings", content=lap))
        sizing = ended(client, client.post("/v1/sizings", content=lap, params={"vary": LENGTHS, "report": False}))
        assert [(job["task"], job["state"]) for job in (rating, sizing)] == [("rate", "done"), ("size", "done")]
        assert 0.99 <= client.get(f"/v1/jobs/{rating['id']}/result").json()["check"]["utilisation"] <= 1
        assert "For the rating" in client.get(f"/v1/jobs/{rating['id']}/report").text
        assert "geometry.length" in client.get(f"/v1/jobs/{sizing['id']}/result").json()["values"]
        assert client.post("/v1/ratings", content=lap, params={"action": "snow"}).status_code == 422
