"""Files of the first release open whole. The expected values are those that it read from them."""

import gzip
import json
from pathlib import Path

import pytest
from service_cases import in_process

from rcverify.database import Store
from rcverify.engine import read_member
from rcverify.report import audit
from rcverify.standards import read_overlay
from rcverify.validation import load_calibration

STORED = Path(__file__).with_name("stored")
FIELDS = json.loads(gzip.decompress((STORED / "members.json.gz").read_bytes()))


def unpacked(name, folder):
    (folder / name).write_bytes(gzip.decompress((STORED / f"{name}.gz").read_bytes()))
    return folder / name


def cut_to(found, old):
    """`found` without the keys that were added since `old`."""
    if isinstance(old, dict):
        return {key: cut_to(found[key], inner) for key, inner in old.items()}
    return [cut_to(*pair) for pair in zip(found, old, strict=True)] if isinstance(old, list) else found


@pytest.fixture
def store(tmp_path, monkeypatch):
    monkeypatch.setenv("RCVERIFY_DB", str(unpacked("tests.duckdb", tmp_path)))
    return Store()


@pytest.mark.parametrize("name", FIELDS)
def test_a_member_file_means_what_it_meant(name):
    found = read_member(STORED / "members" / f"{name}.toml").model_dump(mode="json")
    assert cut_to(found, FIELDS[name]) == FIELDS[name]


def test_a_database_keeps_its_versions_findings_and_predictions(store):
    assert [len(store.specimens(dataset="lab", version=version)) for version in (1, 2)] == [8, 12]
    assert len(store.specimens(dataset="sarkhosh-2014", version=1)) == 329
    assert [(each.label, each.code) for each in store.findings("our-laps")] == [
        ("L2", "several-values"),
        ("L3", "range"),
    ]
    assert {each.specimen_hash for each in store.predictions()} == {
        each.hash for each in store.specimens(dataset="lab")
    }
    assert [each.name for each in store.calibrations()] == ["lab-panels", "lab-panels.2"]
    assert store.verify("lab") == []


def test_a_database_opens_that_the_release_made_with_duckdb_2(tmp_path):
    """DuckDB 1 refuses such a file, so it must never be the version that gets installed."""
    store = Store(unpacked("made-with-duckdb-2.duckdb", tmp_path))
    assert len(store.specimens(dataset="sarkhosh-2014", version=1)) == 329


def test_a_calibration_gives_its_factor_from_the_database_and_from_its_file(store):
    for name in ("lab-panels.2", str(STORED / "calibration.toml")):
        (entry,) = load_calibration(name)
        assert (entry.name, entry.family, entry.solver, entry.n) == (name, "panel", "membrane 1", 12)
        assert entry.gamma_Rd(alpha=0.32, beta=3.8) == pytest.approx(1.095868965628062)


def test_a_mapping_reads_its_table_as_the_same_specimens(store):
    stored = [each.hash for each in store.specimens(dataset="our-laps")]
    store.import_file(STORED / "laps.csv", mapping=STORED / "mapping.toml", name="again")
    assert [each.hash for each in store.specimens(dataset="again")] == stored
    assert len(stored) == 2


def test_an_overlay_gives_its_values():
    overlay = read_overlay(STORED / "overlay.toml")
    assert (overlay.name, dict(overlay.values)) == (
        "Our national annex",
        {"en1992-2004.alpha_cc": 0.85, "en1990-2002.xi": 0.925},
    )


def test_a_job_store_serves_its_results_and_reports(tmp_path):
    unpacked("jobs.sqlite", tmp_path)
    checked, audited = "/v1/jobs/b657118e6ee9713bc32a9e512745adbe", "/v1/jobs/c64850978b99550fbb1e9a8d9871d320"
    with in_process(tmp_path) as client:
        assert [client.get(job).json()["state"] for job in (checked, audited)] == ["done", "done"]
        assert client.get(f"{audited}/result").json()["outcome"] == "faulty"
        for part in ("result", "report"):
            assert audit(client.get(f"{checked}/{part}").content).outcome == "sound"
