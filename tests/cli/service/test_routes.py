import json
import shutil
import tomllib

import pytest
from floors import floor, reached
from hypothesis import example, given, settings
from hypothesis import strategies as st
from run_cases import EXAMPLES
from service_cases import EXTERNAL, ended, in_process

from rcverify.engine import check, parse_member
from rcverify.engine.calibration.documents import SHIPPED_FILE, shipped_calibrations
from rcverify.engine.member.reading.library import examples
from rcverify.standards import all_rules

pytest.importorskip("fastapi", reason='needs the extra "serve"')


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    with in_process(tmp_path_factory.mktemp("service"), elements=2000) as client:
        yield client


def outcome(client, route, body):
    status = ended(client, client.post(route, content=body))
    return status, client.get(f"/v1/jobs/{status['id']}/result")


def test_a_check_gives_what_the_library_gives_and_counts_its_analyses(client):
    text = examples()["panel"]
    status, result = outcome(client, "/v1/checks?format=pfm,ecov&report=false", text)
    assert (status["state"], status["name"]) == ("done", "Web panel")
    assert status["done"] == status["total"] >= 3
    assert result.json() == check(parse_member(text), formats=["pfm", "ecov"]).to_json()
    assert client.get(f"/v1/jobs/{status['id']}/report").status_code == 404


def test_a_route_may_be_named_and_a_wrong_one_is_refused_at_once(client):
    result = outcome(client, "/v1/checks?route=sections&report=false", EXTERNAL)[1].json()
    assert (result["route"], result["verdict"], result["routes"]["non-linear"]["verdict"]) == (
        "sections",
        "inconclusive",
        "pass",
    )
    refusal = client.post("/v1/checks?route=nonlinear", content=EXTERNAL)
    assert (refusal.status_code, refusal.json()["faults"][0]["mend"]) == (422, 'Did you mean "non-linear"?')


def test_a_member_may_come_as_json_and_its_report_runs_no_script(client):
    status, result = outcome(client, "/v1/checks", json.dumps(tomllib.loads(EXTERNAL) | {"name": "<script>x</script>"}))
    assert result.json()["verdict"] == "pass"
    report = client.get(f"/v1/jobs/{status['id']}/report")
    assert "&lt;script&gt;x" in report.text
    assert "<script>" not in report.text
    assert report.headers["content-security-policy"].startswith("sandbox; default-src 'none'")


def test_an_audit_finds_an_edited_result_and_a_false_claim(client):
    saved = check(parse_member(EXTERNAL)).to_json()
    assert outcome(client, "/v1/audits", json.dumps(saved))[1].json()["findings"] == []
    saved["design_resistance"]["value"] = 70.0
    for document in (json.dumps(saved), EXTERNAL + '\n[claims]\ndesign_resistance = "70 kN"\n'):
        findings = outcome(client, "/v1/audits", document)[1].json()["findings"]
        assert [(finding["key"], finding["unsafe"]) for finding in findings] == [("design_resistance", True)]


def test_the_limits_hold_in_an_audit_too(client):
    text = examples()["transfer-beam"] + '\n[analysis]\nelement_size = "40 mm"\n[claims]\nverdict = "pass"\n'
    status, result = outcome(client, "/v1/audits", text)
    assert (status["state"], result.status_code) == ("refused", 409)
    assert "limit of 2000" in status["error"]


@pytest.mark.parametrize("route", ["/v1/checks", "/v1/audits"])
@pytest.mark.parametrize("key", ["overlay", "calibration", "dxf"])
def test_a_member_can_name_no_file_on_the_server(client, tmp_path, route, key):
    """Each file exists, and would be sound on the command line."""
    if key == "dxf":
        path = shutil.copy(EXAMPLES / "dapped-end.dxf", tmp_path)
        text = (EXAMPLES / "dapped-end-dxf.toml").read_text(encoding="utf-8")
        text = text.replace('"dapped-end.dxf"', json.dumps(path))
    else:
        path = shutil.copy(SHIPPED_FILE, tmp_path)
        if key == "overlay":
            (tmp_path / SHIPPED_FILE.name).write_text("format = 1\n[en1992-2004]\nalpha_cc = 0.85\n", encoding="utf-8")
        text = examples()["transfer-beam"] + f"\n{key} = {json.dumps(path)}\n"
    answer = client.post(route, content=text + '\n[claims]\nverdict = "pass"\n')
    error = ended(client, answer)["error"] if answer.status_code == 202 else answer.json()["error"]
    assert key in error
    assert "not allowed here" in error or "no file can be named" in error


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        (EXTERNAL.replace('"50 kN"', "50"), "loads.0.force: 50 has no unit"),
        ('{"kind": "beam", "kind": "wall"}', "twice"),
        ('{"a":' * 100_000, "not valid JSON"),
        ('{"format": 1, "kind": "beam", "\\ud800": 1}', "not valid Unicode"),
        (examples()["formula"], "reliability"),
    ],
    ids=["bare number", "repeated key", "deep nesting", "lone surrogate", "formula"],
)
def test_bad_input_is_refused_at_once_with_its_cause(client, body, cause):
    answer = client.post("/v1/checks", content=body)
    assert (answer.status_code, answer.json()["code"]) == (422, "bad-input")
    assert cause in answer.json()["error"]


def test_an_unknown_format_is_named(client):
    assert "gfm" in outcome(client, "/v1/checks?format=gmf", EXTERNAL)[0]["error"]
    assert client.post("/v1/checks?report=perhaps", content=EXTERNAL).json()["faults"][0]["key"] == "report"


VALUES = st.recursive(
    st.none() | st.booleans() | st.floats() | st.integers() | st.text(max_size=5),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=5), inner, max_size=3),
    max_leaves=5,
)


@floor(1)
@settings(derandomize=True, deadline=None, max_examples=80)
@given(st.binary() | st.tuples(st.sampled_from(sorted(tomllib.loads(EXTERNAL))), VALUES))
@example(("name", "Another name"))
def test_any_body_is_read_or_refused(client, change):
    body = change if isinstance(change, bytes) else json.dumps(tomllib.loads(EXTERNAL) | dict([change]))
    status = client.post("/v1/preview", content=body).status_code
    assert status in (200, 422)
    reached(status == 200)


def test_rules_and_calibrations_can_be_browsed(client):
    assert [rule["id"] for rule in client.get("/v1/rules").json()] == [rule.id for rule in all_rules()]
    assert "6.2" in client.get("/v1/rules/en1992-2004.V_Rd_c").json()["citation"]
    families = [entry["family"] for entry in client.get("/v1/calibrations").json()]
    assert families == [entry.family for entry in shipped_calibrations()]
    for path in ("/v1/rules/none", "/v1/jobs/none", "/v1/jobs/none/result", f"/v1/calibrations?name={SHIPPED_FILE}"):
        assert client.get(path).json()["code"] == "not-found"


def test_the_manual_lists_every_route(client):
    manual = (EXAMPLES.parent / "docs" / "service.md").read_text(encoding="utf-8")
    for path in client.get("/openapi.json").json()["paths"]:
        assert path.replace("{job}", "ID").replace("{rule}", "RULE").replace("/v1/jobs/ID/report", "/report") in manual
