"""Whoever looks at a result sees every route, and cannot take another for the one that gives the verdict."""

import csv
import json

import pytest
from report_cases import SAVED, by_sections, printed, visible_text
from typer.testing import CliRunner

from rcverify.cli.main import build_app
from rcverify.engine import check
from rcverify.report import html_report
from rcverify.report.terminal.check import check_summary

NO_FIELD = 'It is not for a member of the kind "column".'
OF_A_FORMAT = ("γ", "β", "Global factor", "calibration")


def run(*arguments):
    return CliRunner().invoke(build_app(("check",)), ["check", *map(str, arguments)], catch_exceptions=False)


def figures(result, name):
    return f"{result.routes[name].design_resistance} {result.routes[name].utilisation:.2f}"


def test_the_terminal_keeps_a_failing_format_out_of_the_verdict():
    result = check(by_sections())
    assert (result.verdict, result.route, result.formats["gfm"].verdict) == ("pass", "sections", "fail")
    text = printed(check_summary(result)).partition("Not checked")[0]
    assert f"> sections {figures(result, 'sections')} pass" in text
    assert f"non-linear {figures(result, 'non-linear')} (fail)" in text
    assert f"stress-field: {NO_FIELD}" in text
    assert [word for word in (*OF_A_FORMAT, " fail", "limited") if word in text] == []


def test_the_non_linear_route_shows_its_factors():
    text = printed(check_summary(check(by_sections(), route="non-linear")))
    assert [
        word for word in ("FAIL", "> non-linear", "(pass)", "γ_Rd 3.000", "target β = 3.8") if word not in text
    ] == []


def test_the_first_page_keeps_it_out_too_and_the_chapters_say_whose_it_is():
    result = check(by_sections())
    page = html_report(result)
    first, _, rest = visible_text(page).partition("Prepared by")
    assert f'PASS Utilisation {result.utilisation:.2f}, by the route "sections"' in first
    assert f"{figures(result, 'non-linear')} (fail)" in first and NO_FIELD in first
    assert [word for word in (*OF_A_FORMAT, " fail") if word in first] == []
    assert '<td class="v fail">' not in page
    assert "By gfm on the non-linear route, which does not give the verdict." in rest
    assert rest.count('The verdict is that of the route "sections"') == 2  # At the format, and at its model factor.
    assert NO_FIELD in visible_text(result._repr_html_())


def test_a_route_that_does_not_apply_gives_no_verdict(tmp_path):
    done = run(SAVED / "column.toml", "--route", "stress-field", "--report", tmp_path / "a.html")
    assert done.exit_code == 3 and "INCONCLUSIVE" in done.stdout and " pass" not in done.stdout
    assert "takes the partial factors" not in (page := visible_text((tmp_path / "a.html").read_text("utf-8")))
    assert "gives the verdict (" not in page and NO_FIELD in page


def test_a_misspelt_route_is_refused_once_before_any_member():
    done = run(SAVED, "--route", "section")
    assert (done.exit_code, done.stdout) == (2, "")
    assert done.stderr == "error: --route: 'section' is not a route. Did you mean \"sections\"?\n"


@pytest.mark.parametrize(
    ("option", "routes"), [([], ["sections", "non-linear"]), (["--route", "non-linear"], ["non-linear"] * 2)]
)
def test_a_schedule_names_routes_and_the_option_replaces_them(option, routes, tmp_path):
    (member := tmp_path / "column.toml").write_text(by_sections().to_toml(), encoding="utf-8")
    (schedule := tmp_path / "rows.csv").write_text("name,verification.route\nA,best\nB,non-linear\n", encoding="utf-8")
    done = run(member, "--schedule", schedule, "--json", *option)
    assert [json.loads(line)["route"] for line in done.stdout.splitlines()] == routes


def test_the_summaries_have_every_route_after_the_released_columns(tmp_path):
    (tmp_path / "column.toml").write_text(by_sections().to_toml(), encoding="utf-8")
    (tmp_path / "lap.toml").write_bytes((SAVED / "lap.toml").read_bytes())
    done = run(tmp_path, "--summary", tmp_path / "out.csv", "--summary", tmp_path / "out.xml")
    routes = check(by_sections()).routes
    own, other = (
        f"{routes[name].utilisation:.3f}, {routes[name].design_resistance}" for name in ("sections", "non-linear")
    )
    assert f"Short column {own} does not apply ({other})" in " ".join(done.stdout.split())
    assert f"Route: sections\nBy sections: {own}" in (tmp_path / "out.xml").read_text("utf-8")
    with (tmp_path / "out.csv").open(encoding="utf-8-sig") as stream:
        rows = {row["name"]: row for row in csv.DictReader(stream)}
    row, lap = rows.pop("Short column"), rows.popitem()[1]
    assert list(row)[11:13] == ["not_checked", "route"]
    assert (row["route"], row["routes.non-linear.verdict"], lap["route"]) == ("sections", "fail", "")
    assert (row["routes.stress-field.applies"], row["routes.stress-field.reason"]) == ("no", NO_FIELD)
    assert float(row["routes.non-linear.utilisation"]) == pytest.approx(routes["non-linear"].utilisation)
