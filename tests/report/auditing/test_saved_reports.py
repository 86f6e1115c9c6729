"""The audit of results that rcverify saved."""

import contextlib
import json
import random
import re

import pytest
from calibration_cases import lowered
from check_cases import beam, carrying, external, point, solving
from floors import floor, reached
from hypothesis import given, settings
from hypothesis import strategies as st
from report_cases import NAMES, SAVED, audited, by_key, result_of, with_value

from rcverify.engine import InputError, check
from rcverify.engine.calibration import documents
from rcverify.report import audit, html_report
from rcverify.report.as_html import sealed
from rcverify.report.auditing import saved
from rcverify.report.terminal.audit import audit_summary
from rcverify.standards import rule
from rcverify.standards.citation import GINO_2019
from rcverify.standards.notation import Ratio, where
from rcverify.standards.research import formats
from rcverify.standards.rules import REGISTERED

QUANTITY = re.compile(r"(-?[0-9.]+) (mm|N|MPa)")


@pytest.fixture
def later_version(monkeypatch):
    monkeypatch.setattr(saved, "product_version", lambda: "999.0.0")


def places(node, path=()):
    if isinstance(node, dict | list):
        for name, inner in node.items() if isinstance(node, dict) else enumerate(node):
            yield from places(inner, (*path, name))
    yield path, node


def numbers_in(result):
    """All but those of the pictures, which are only shown, and the counts that say how to read the file."""
    return [
        (path, value)
        for path, value in places(result)
        if type(value) in (int, float) or (isinstance(value, str) and QUANTITY.fullmatch(value))
        if path[0] not in ("picture", "field_picture", "result_format", "options")
    ]


def edited(name, path, value):
    result = node = result_of(name)
    for part in path[:-1]:
        node = node[part]
    node[path[-1]] = value
    return result


@pytest.mark.parametrize("name", ["beam.html", "column.json", "external.json", "lap.json"])
def test_a_report_of_the_first_release_is_sound_in_every_later_one(name, later_version):
    """These files are never made again: if one fails, the change has broken the reports that users keep."""
    found = audit(SAVED / name)
    assert (found.findings, found.outcome, found.verdict) == ((), "sound", "pass")


@pytest.mark.parametrize("name", NAMES)
def test_a_report_made_now_is_sound_and_nothing_would_change(name):
    found = audited(result_of(name))
    assert (found.findings, found.changes, found.verdict_would_change) == ((), (), False)


@pytest.mark.parametrize("name", NAMES)
def test_any_one_number_that_is_changed_is_named(name):
    chance, by_part = random.Random(name), {}
    for path, value in numbers_in(result_of(name)):
        by_part.setdefault(path[0] + " analysis" * ("analysis" in path[1:]), []).append((path, value))
    assert {"utilisation", "checks", "trace"} <= by_part.keys()
    for found in by_part.values():
        for path, value in chance.sample(found, min(len(found), 3)):
            factor = chance.choice((0.9, 0.999, 1.001, 1.1))
            if isinstance(value, str):
                changed = f"{float(value.split()[0]) * factor + 1} {value.split()[1]}"
            else:
                changed = value + 1 if isinstance(value, int) else value * factor or 0.001
            key = ".".join(map(str, path))
            named = [each for each in by_key(audited(edited(name, path, changed))) if f"{key}.".startswith(f"{each}.")]
            assert named, key
            # A quantity, a list of numbers and the inside of an analysis are named as wholes.
            assert len(max(named, key=len).split(".")) >= len(path) - 1 or "analysis" in path, key


def test_a_finding_has_both_values_the_clause_and_the_side():
    # Gino 2019, Table 4.18: beam SL has R_d = 70.9 kN by ECOV.
    for stated, unsafe in ((80.0, True), (60.0, False)):
        result = check(external(format="ecov", gamma_Rd=1.0)).to_json()
        (finding,) = audited(with_value(result, "design_resistance.value", stated)).findings
        assert (finding.key, finding.stated["value"], finding.unsafe) == ("design_resistance", stated, unsafe)
        assert finding.derived["value"] == pytest.approx(70.9, abs=0.05)
        assert finding.clause == "Gino 2019, 4.3.4, Formula (4.3)"


def test_an_edited_peak_a_dropped_warning_step_or_check_and_an_unknown_version_are_named():
    assert by_key(audited(with_value(result_of("column"), "runs.0.analysis.load_factor", 99.0)))[
        "runs.0.analysis.load_factor"
    ].unsafe
    assert by_key(audited(with_value(check(external()).to_json(), "warnings", [])))["warnings"].unsafe
    for part in ("trace", "checks"):
        result = result_of("column")
        result[part].pop()
        assert part in by_key(audited(result))
    assert "trace.3.version" in by_key(audited(with_value(result_of("lap"), "trace.3.version", 77)))
    assert "versions.rcverify" in by_key(audited(with_value(result_of("lap"), "versions.rcverify", "0.0.1")))
    assert audited(with_value(result_of("lap"), "versions.rcverify", "999.0.0")).outcome == "inconclusive"


def test_a_later_version_forgives_wording_but_no_number(later_version):
    assert audited(with_value(result_of("lap"), "checks.0.title", "Once called so")).findings == ()
    assert list(by_key(audited(with_value(result_of("lap"), "utilisation", 0.1)))) == ["utilisation"]
    assert by_key(audited(with_value(result_of("lap"), "verdict", "fail"))).keys() == {"verdict"}


@pytest.fixture(scope="module")
def failing_page():
    return html_report(check(external("SL", "60 kN", format="ecov")))


@pytest.mark.parametrize(
    ("old", "new", "key"),
    [
        (">FAIL<", ">PASS<", "page.verdict"),
        (">54.6 kN</dd>", ">64.6 kN</dd>", "page.design_resistance"),
        (">1.300</td>", ">1.150</td>", "page"),
        ("> = 54.6 kN</tspan>", "> = 64.6 kN</tspan>", "page"),
        ('class="notes inconclusive"', 'class="notes inconclusive" hidden', "page"),
        ("</style>", '.banner strong::after { content: "PASS" }</style>', "page"),
        ("</body>", "<p>Approved</p></body>", "page"),
    ],
)
def test_a_page_that_disagrees_with_its_result_is_caught_even_if_sealed_again(failing_page, old, new, key):
    assert old in failing_page
    keys = by_key(audit(sealed(failing_page.replace(old, new, 1)).encode()))
    assert key in keys and "page.seal" not in keys


def test_a_later_version_still_catches_an_edited_page(failing_page, later_version):
    assert list(by_key(audit(failing_page.replace(">1.300</td>", ">1.150</td>").encode()))) == ["page.seal"]
    (finding,) = audit(sealed(failing_page.replace(">FAIL<", ">PASS<")).encode()).findings
    assert (finding.key, finding.stated, finding.derived, finding.unsafe) == ("page.verdict", "PASS", "FAIL", True)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_report_survives_windows(failing_page, encoding):
    for text in (failing_page, json.dumps(result_of("lap"), indent=2, ensure_ascii=False)):
        assert audit(text.replace("\n", "\r\n").encode(encoding)).findings == ()


def test_a_result_survives_a_program_that_writes_whole_numbers_without_a_point():
    for result in (result_of("column"), check(external(gamma_Rd=1.0)).to_json()):
        assert audit(re.sub(r"\.0(?=[,}\]])", "", json.dumps(result)).encode()).findings == ()


def test_rerun_finds_analyses_that_were_forged_consistently():
    member = beam([point("design", 100, 2700)], gamma_Rd=1.15)
    forged = check(member, runner=solving(carrying(500))).to_json()
    assert audited(forged).findings == ()
    assert audited(forged, rerun=True, runner=solving(carrying(502))).findings == ()
    found = by_key(audited(forged, rerun=True, runner=solving(carrying(250))))
    # The stand-in carries so many newtons for each MPa of f_ym = 550 MPa.
    assert found["runs.0.resistance"].derived["value"] == pytest.approx(250 * 0.55)
    assert found["runs.0.resistance"].unsafe and found["verdict"].derived == "fail"
    assert audited(result_of("column"), rerun=True).findings == ()


def test_a_newer_rule_is_a_change_and_no_fault(monkeypatch):
    result = check(external("SL", "70 kN", format="ecov", gamma_Rd=1.0)).to_json()
    monkeypatch.setitem(REGISTERED, "gino-2019.gamma_FM", dict(REGISTERED["gino-2019.gamma_FM"]))

    @rule(GINO_2019.table("4.20"), "Failure-mode factor", version=99)
    def gamma_FM(alike: Ratio) -> Ratio:
        return where(alike == 1, 1.05, 1.15)

    monkeypatch.setattr(formats, "gamma_FM", gamma_FM)
    found = audited(result)
    changes = {each.key: (each.stated, each.derived) for each in found.changes}
    assert (found.outcome, found.verdict, found.todays_verdict, found.verdict_would_change) == (
        "sound",
        "pass",
        "fail",
        True,
    )
    assert (changes["rules.gino-2019.gamma_FM"][1], changes["formats.ecov.gamma_FM"]) == (99, (1.0, 1.05))


def test_a_newer_calibration_is_a_change_and_no_fault(monkeypatch):
    result = result_of("beam")
    worse = tuple(map(lowered, documents.shipped_calibrations()))
    monkeypatch.setattr(documents, "shipped_calibrations", lambda: worse)
    found = audited(result)
    assert (found.findings, found.todays_verdict, found.verdict_would_change) == ((), "fail", True)
    assert any(each.key.startswith("calibrations.shipped") for each in found.changes)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"\n", "is empty"),
        (b"%PDF-1.7", "is a PDF"),
        (b"<html></html>", "without exactly one result"),
        (b'{"result": "analyse"}', "not a saved result"),
        (b'{"result": "check", "result_format": 2}', "newer rcverify"),
        (b'{"result": "check", "result_format": 1}', "input: is missing"),
        (b'{"verdict": "fail", "verdict": "pass"}', "'verdict' twice"),
        (b'{"a": NaN}', "not finite"),
        (b'{"a": "\\ud800"}', "not valid Unicode"),
        (b"{}\n{}", "more than one JSON object"),
        (b'{"a": [1, ', "cut off"),
        (b'{"a": "\xff"}', "not UTF-8"),
        (b'{"a":' * 30 + b"1" + b"}" * 30, "more than 24 deep"),
        (b'{"a":' * 100_000, "more than 24 deep"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_is_no_report_is_refused_with_the_cause(content, message):
    with pytest.raises(InputError, match=message):
        audit(content)


def test_a_file_over_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr("rcverify.report.auditing.reading.MOST_BYTES", 1000)
    with pytest.raises(InputError, match="is larger than"):
        audited(result_of("lap"))


@floor(15)
@settings(derandomize=True, max_examples=40, deadline=None, database=None)
@given(st.sampled_from(NAMES[1:]), st.integers())
def test_a_damaged_result_gives_findings_or_a_clear_error(name, seed):
    chance = random.Random(seed)
    depth = chance.randint(1, 5)
    path = chance.choice([path for path, _ in places(result_of(name)) if 0 < len(path) <= depth])
    value = chance.choice([None, True, -1, 0, 1e299, "", "x", [], {}, [None], {"value": [], "unit": 1}])
    with contextlib.suppress(InputError):
        found = audited(edited(name, path, value))
        assert json.loads(json.dumps(found.to_json(), allow_nan=False))["outcome"] in ("sound", "faulty")
        audit_summary(found)
        reached(found.findings)
