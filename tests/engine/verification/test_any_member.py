"""Seeded random members, and damaged saved results: an answer or a clear refusal, never a crash."""

import copy
import json
from contextlib import suppress

from check_cases import answer, beam, carrying, f_y, point, solving
from floors import floor, reached
from hypothesis import HealthCheck, example, given, settings
from hypothesis import strategies as st
from random_members import members
from rich.console import Console

from rcverify.engine import InputError, check
from rcverify.engine.results.reading import read_check
from rcverify.engine.verification.replay import rederive
from rcverify.report.terminal.check import check_summary

SEEDED = {"derandomize": True, "deadline": None, "database": None, "suppress_health_check": list(HealthCheck)}


def strong_as_its_steel(job):
    return answer(f_y(job) / 250 if job.materials.steels else job.materials.concrete.fc / 15)


@floor(2)
@settings(max_examples=20, **SEEDED)
@given(members("beam", "wall", "panel", "column", "region", "lap", "anchorage", "external"))
def test_any_member_gets_a_verdict_that_follows_from_its_checks(member):
    document = json.loads(json.dumps(check(member, runner=solving(strong_as_its_steel)).to_json(), allow_nan=False))
    counted = [each for each in document["checks"] if each["counts"]]
    assert (document["verdict"] == "pass") == all(each["verdict"] == "pass" for each in counted)
    if document["verdict"] == "pass":
        assert document["utilisation"] == max(each["utilisation"] for each in counted) <= 1
        reached()
    assert json.loads(json.dumps(rederive(document).to_json())) == document
    with (console := Console()).capture() as shown:
        console.print(check_summary(read_check(document)))
    assert document["verdict"].upper() in shown.get()


def places(value, path=()):
    yield path
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(min(len(value), 2)):
            yield from places(value[key], (*path, key))


def test_a_damaged_result_is_replayed_or_refused():
    saved = check(beam([point("design", 40, 2000)]), runner=solving(carrying(300))).to_json()
    assert saved["verdict"] == "pass"
    read = ("input", "options", "overlays", "calibrations", "runs", "file")
    paths = [path for key in read for path in places(saved[key], (key,))]
    paths += [("trace",), ("trace", 0), ("trace", 0, "rule"), ("trace", 0, "version")]

    @floor(1)
    @settings(max_examples=60, **SEEDED)
    @given(st.sampled_from(paths), st.sampled_from([None, -1, 0, 1e308, float("nan"), "", "x", [], [[]], {}, True]))
    @example(("file",), "x")
    def replay(path, value):
        damaged = holder = copy.deepcopy(saved)
        for key in path[:-1]:
            holder = holder[key]
        holder[path[-1]] = value
        with suppress(InputError):
            reached(rederive(damaged).verdict == saved["verdict"])

    replay()
