"""An audit derives every route again, and takes a report's claims on the route that the report took."""

import json

import pytest
from calibration_cases import lowered
from report_cases import SAVED, audited, by_key, by_sections, printed, visible_text, with_value

from rcverify.engine import InputError, check
from rcverify.engine.calibration import documents
from rcverify.engine.member import override
from rcverify.report import audit, html_report
from rcverify.report.as_html import sealed
from rcverify.report.terminal.audit import audit_summary


def claiming(claims, changes=None):
    """Of a file that names neither a route nor a format."""
    member = override(by_sections(), {"verification": None, "claims": claims} | (changes or {}))
    return audit(member.to_toml().encode())


def test_a_sound_result_shows_its_routes():
    result = check(by_sections())
    found = audited(result.to_json())
    assert (found.findings, found.changes, found.route, found.routes) == ((), (), "sections", result.routes)
    assert "> sections" in printed(audit_summary(found))
    assert found.to_json()["routes"]["non-linear"]["verdict"] == "fail"


@pytest.mark.parametrize(
    ("key", "value", "unsafe"),
    [
        ("route", "non-linear", True),
        ("route", "stress-field", True),
        ("routes.non-linear.verdict", "pass", True),
        ("routes.stress-field.verdict", "pass", True),
        ("routes.stress-field.applies", True, True),
        ("routes.sections.utilisation", 0.1, True),
        ("routes.sections.utilisation", 0.999, False),
        ("routes.sections.verdict", "fail", False),
    ],
)
@pytest.mark.parametrize("version", [None, "9.0.0"])
def test_an_edit_to_a_route_is_found(key, value, unsafe, version):
    result = with_value(check(by_sections()).to_json(), key, value)
    result["versions"]["rcverify"] = version or result["versions"]["rcverify"]
    assert {name: each.unsafe for name, each in by_key(audited(result)).items()} == {key: unsafe}


def test_an_edit_to_the_route_on_the_page_is_found():
    page = html_report(check(by_sections())).replace('data-key="route">sections', 'data-key="route">non-linear')
    assert by_key(audit(sealed(page).encode()))["page.route"].unsafe


def test_a_newer_calibration_shows_on_its_route_and_leaves_the_verdict_of_another(monkeypatch):
    result = check(SAVED / "beam.toml", route="best").to_json()
    worse = tuple(map(lowered, documents.shipped_calibrations()))
    monkeypatch.setattr(documents, "shipped_calibrations", lambda: worse)
    found = audited(result)
    changes = {each.key: (each.stated, each.derived) for each in found.changes}
    assert (found.findings, found.todays_verdict, changes["routes.non-linear.verdict"]) == (
        (),
        "pass",
        ("pass", "fail"),
    )


def test_a_report_of_the_first_release_is_given_no_routes():
    saved = json.loads((SAVED / "column.json").read_bytes())
    found = audited(saved)
    assert (found.outcome, found.route, found.routes) == ("sound", None, {})
    assert "route" not in visible_text(html_report(saved)).lower()


@pytest.mark.parametrize(
    ("claims", "changes", "route"),
    [
        ({"verdict": "pass"}, {}, "sections"),
        ({"gamma_FM": 1}, {}, "non-linear"),
        ({"formats.gfm.gamma_FM": 1}, {}, "non-linear"),
        ({"route": "non-linear"}, {}, "non-linear"),
        ({"route": "sections", "gamma_FM": 1}, {"verification.format": "gfm"}, "sections"),
        ({"routes.stress-field.applies": False, "routes.sections.verdict": "pass"}, {}, "sections"),
    ],
)
def test_claims_are_taken_on_the_route_that_they_imply(claims, changes, route):
    found = claiming(claims, changes)
    assert (found.findings, found.route) == ((), route)


def test_a_claimed_route_must_apply_and_agree_with_the_file():
    assert by_key(claiming({"route": "stress-field"}))["routes.stress-field.applies"].unsafe
    assert by_key(claiming({"route": "non-linear"}, {"verification.route": "sections"}))["route"].derived == "sections"
    finding = by_key(claiming({"routes.stress-field.design_resistance": "900 kN"})).popitem()[1]
    assert finding.unsafe and "does not apply" in finding.note
    with pytest.raises(InputError, match=r'claims\.route: "best" is not a route'):
        claiming({"route": "best"})


def test_a_figure_of_the_sections_is_not_explained_by_a_format():
    member = override(by_sections(), {"verification": None})
    gfm = check(member).formats["gfm"]
    without_model = f"{gfm.design_resistance.value * gfm.gamma_Rd:.1f} kN"
    by_route = {
        route: by_key(claiming({"route": route, "design_resistance": without_model}))["design_resistance"]
        for route in ("sections", "non-linear")
    }
    assert "model uncertainty not counted" in by_route["non-linear"].faults
    assert by_route["sections"].faults == () and by_route["sections"].unsafe
