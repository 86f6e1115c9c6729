"""Verdicts go by the codes of notices, whatever their sentences say."""

import json
from dataclasses import replace

from check_cases import axial, column, solving

from rcverify.engine import check
from rcverify.engine.results.analysis import stored_analysis
from rcverify.engine.results.notices import CRACKING_PEAK, warning
from rcverify.engine.solvers.job import solve

LATERAL = {"action": "design", "direction": "lateral", "force": "2 kN"}
LIGHT = {"bars": [{"area": "30 mm2", "y": f"{y} mm"} for y in (40, 260)]}


def reworded(job):
    analysis = solve(job)
    return replace(analysis, notices=tuple(replace(notice, text="Other words.") for notice in analysis.notices))


def test_rewording_the_solvers_notices_changes_no_number():
    member = column([LATERAL], length=3000, ends="cantilever", tables=LIGHT, gamma_Rd=1.1)
    usual, other = (check(member, runner=solving(each)) for each in (solve, reworded))
    assert any(notice.code == CRACKING_PEAK for notice in usual.notices)
    assert "Other words." in other.warnings
    assert other.checks == usual.checks and other.verdict == "fail"


def test_a_sentence_is_made_from_the_values_and_users_text_stays_text():
    notice = warning("example", "{name} is {size:.1f} mm.", name="{size} {0}", size=2.04)
    assert (notice.text, notice.values) == ("{size} {0} is 2.0 mm.", {"name": "{size} {0}", "size": 2.04})


def test_notices_survive_their_json_form():
    analysis = check(column([axial("design", 500)]), formats="smvm").runs[0].analysis
    assert analysis.says("imperfection")
    assert stored_analysis(json.loads(json.dumps(analysis.to_json()))) == analysis
