import copy
import json

import pytest
from check_cases import EXAMPLES, axial, beam, carrying, column, external, point, solving

from rcverify.engine import InputError, check
from rcverify.engine.formats.study import digest_of
from rcverify.engine.verification.replay import rederive
from rcverify.standards import Overlay


def saved(result):
    return json.loads(json.dumps(result.to_json()))


@pytest.fixture(scope="module")
def saved_beam():
    overlay = Overlay.from_mapping({"format": 1, "name": "Ours", "en1992-2023": {"gamma_C": 1.4}})
    member = beam([point("permanent", 40, 2000), point("imposed", 30, 3400)])
    return saved(check(member, formats="pfm,gfm", overlays=[overlay], runner=solving(carrying(450))))


def test_a_saved_beam_follows_from_itself(saved_beam):
    assert saved(rederive(saved_beam)) == saved_beam


@pytest.mark.parametrize(
    "member", [external(), column([axial("permanent", 300, eccentricity="30 mm")]), EXAMPLES / "lap.toml"]
)
def test_other_kinds_follow_from_themselves(member):
    document = saved(check(member))
    assert saved(rederive(document)) == document
    assert saved(rederive(document, todays_rules=True)) == document


def test_an_edited_analysis_breaks_its_digest_and_changes_the_result(saved_beam):
    edited = copy.deepcopy(saved_beam)
    run = next(run for run in edited["runs"] if run["id"] == "L1/design")
    assert digest_of(run["analysis"]) == run["digest"]
    run["analysis"]["load_factor"] *= 0.5
    assert digest_of(run["analysis"]) != run["digest"]
    assert rederive(edited).utilisation == pytest.approx(2 * saved_beam["utilisation"])


def test_a_run_that_was_taken_out_is_missing(saved_beam):
    result = rederive(saved_beam | {"runs": [run for run in saved_beam["runs"] if run["id"] != "L1/design"]})
    assert result.verdict == "inconclusive"


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"result_format": 2}, "newer rcverify"),
        ({"result": "plan"}, "not a saved result"),
        ({"options": None}, "damaged"),
        ({"runs": [{"id": "L1/mean", "analysis": {"load_factor": "high"}}]}, "damaged"),
    ],
)
def test_what_cannot_be_replayed_is_refused(saved_beam, change, message):
    with pytest.raises(InputError, match=message):
        rederive(saved_beam | change)
