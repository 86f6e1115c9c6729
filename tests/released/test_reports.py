"""Reports of the first release audit as sound, however members are verified today."""

import gzip
import json
from pathlib import Path

import pytest

from rcverify.report import audit

REPORTS = Path(__file__).with_name("reports")
NOT_PASSED = {
    "biaxial-column.json": "inconclusive",
    "cracked-beam.json": "fail",
    "cracked-column.json": "fail",
    "post-tensioned.json": "fail",
}
NAMES = sorted(path.stem for path in REPORTS.glob("*.gz"))


def saved(name):
    return gzip.decompress((REPORTS / f"{name}.gz").read_bytes())


def test_no_report_has_been_dropped():
    assert len(NAMES) == 25


@pytest.mark.parametrize("name", NAMES)
def test_a_report_is_sound(name):
    found = audit(saved(name))
    assert (found.findings, found.outcome, found.verdict) == ((), "sound", NOT_PASSED.get(name, "pass"))


@pytest.mark.parametrize(
    ("path", "value", "key"),
    [
        (("verdict",), "pass", "verdict"),
        (("utilisation",), 0.9, "utilisation"),
        (("design_resistance", "value"), 50.0, "design_resistance"),
        (("formats", "gfm", "gamma_Rd"), 1.0, "formats.gfm.gamma_Rd"),
        (("checks", 1, "utilisation"), 0.9, "checks.1.utilisation"),
        (("runs", 0, "analysis", "load_factor"), 99.0, "runs.0.analysis.load_factor"),
    ],
)
def test_an_edit_towards_a_pass_is_found(path, value, key):
    result = node = json.loads(saved("cracked-beam.json"))
    for part in path[:-1]:
        node = node[part]
    node[path[-1]] = value
    found = audit(json.dumps(result).encode())
    assert found.outcome == "faulty"
    assert key in [each.key for each in found.findings if each.unsafe]


def test_an_edited_page_is_found():
    found = audit(saved("lap.html").replace(b">PASS<", b">FAIL<"))
    assert found.outcome == "faulty"
    assert "page.verdict" in [each.key for each in found.findings]
