"""JSON is read into a result once. It shows as the result itself does, and damage to it is named."""

import copy
import json
import pickle
import random
from dataclasses import replace
from functools import cache

import pytest
from check_cases import beam, carrying, external, point, solving
from member_files import example
from report_cases import SAVED, result_of, visible_text, with_value
from rich.console import Console

from rcverify.engine import InputError, analyse, check
from rcverify.engine.results.reading import read_result
from rcverify.report import audit, html_report, write_plot, write_report, write_vtu
from rcverify.report.as_html import sealed
from rcverify.report.presentations import PRESENTATIONS, noun_of
from rcverify.report.terminal.analysis import analysis_summary

RESULTS = {
    "lap": lambda: check(SAVED / "lap.toml"),
    "external": lambda: check(external()),
    "sampled": lambda: check(beam([point("design", 100, 2700)], format="pm"), runner=solving(carrying(400))),
    "panel": lambda: analyse(example("panel"), picture=True),
    "column": lambda: analyse(example("column"), picture=True),
}


@cache
def fresh(name):
    return RESULTS[name]()


@pytest.mark.parametrize("name", RESULTS)
def test_a_result_survives_json_and_gives_the_same_page(name):
    saved = json.loads(json.dumps(fresh(name).to_json()))
    assert read_result(saved).to_json() == saved
    assert html_report(saved) == html_report(fresh(name))
    assert pickle.loads(pickle.dumps(fresh(name))).to_json() == saved  # As a batch's workers send it.


@pytest.mark.parametrize("name", ["column", "external", "lap"])
def test_json_of_the_first_release_gives_a_page_that_holds_it_unchanged(name, tmp_path):
    saved = json.loads((SAVED / f"{name}.json").read_bytes())
    page = html_report(saved)
    assert all(warning in visible_text(page) for warning in saved["warnings"])
    assert json.loads(page.partition('id="rcverify-result">')[2].partition("</script>")[0]) == saved
    write_report(saved, tmp_path / "again.json")
    assert json.loads((tmp_path / "again.json").read_bytes()) == saved


@pytest.mark.parametrize(
    ("key", "value", "named"),
    [
        ("verdict", "fine", "verdict"),
        ("checks.0.action", 7, "checks.0.action"),
        ("trace.2.inputs", None, "trace.2"),
        ("runs.0.analysis.curve", "none", "runs.0.analysis.curve"),
        ("governing_check", "nothing", "governing_check"),
        ("warnings", 3, "damaged"),
    ],
)
def test_damage_is_named_by_its_key(key, value, named):
    with pytest.raises(InputError, match="the saved result is damaged") as refusal:
        html_report(with_value(result_of("column"), key, value))
    assert named in str(refusal.value)


def test_a_page_whose_result_cannot_be_read_is_a_finding():
    page = html_report(fresh("external"))
    assert '"counts":true' in page
    found = audit(sealed(page.replace('"counts":true', '"counts":[]', 1)).encode())
    assert any(each.key == "page" and "checks.0.counts" in each.note for each in found.findings)


def damaged_copy(saved, chance):
    node = result = copy.deepcopy(saved)
    while True:
        key = chance.choice(list(node) if isinstance(node, dict) else range(len(node)))
        if not (isinstance(node[key], dict | list) and node[key] and chance.random() < 0.75):
            break
        node = node[key]
    node[key] = chance.choice([None, [], {}, "text", -1, 0, 10**400, [None], {"value": 1}])
    if chance.random() < 0.2:
        del node[key]
    return result


@pytest.mark.parametrize("name", ["lap", "external", "column"])
def test_any_damage_gives_a_report_or_a_refusal(name, tmp_path):
    saved, chance, outcomes = fresh(name).to_json(), random.Random(name), set()
    writers = [(write_report, "a.html"), *([(write_plot, "a.svg"), (write_vtu, "a.vtu")] if name == "column" else [])]
    for count in range(60):
        if count >= 12 and len(outcomes) == 2:
            break
        write, file = chance.choice(writers)
        try:
            write(damaged_copy(saved, chance), tmp_path / file)
            outcomes.add("written")
        except InputError:
            outcomes.add("refused")
    assert outcomes == {"written", "refused"}


def test_a_kind_without_a_line_in_the_table_is_reported_plainly(monkeypatch, tmp_path):
    result = fresh("column")
    monkeypatch.delitem(PRESENTATIONS, "column")
    page = visible_text(html_report(result))
    assert "Analysis of a column" in page and "Load against deflection" in page and "Entries are named" not in page
    write_plot(result, tmp_path / "plain.svg")
    console = Console(record=True, width=200)
    console.print(analysis_summary(replace(result, kind="arch")))
    assert f"at x = {result.failure.x:.0f} mm" in console.export_text()
    assert noun_of("arch") == "an arch"
