"""Which failures of a continuous beam are one mechanism. The mechanisms are those of plastic hinge theory."""

from dataclasses import replace

import numpy as np
import pytest
from plane_cases import analysed, beam, point, stirrups

from rcverify.engine.results.analysis import Failure, stored_analysis
from rcverify.engine.results.measure import jsonable
from rcverify.engine.solvers.membrane.hinges import partners
from rcverify.engine.solvers.membrane.posing.beam import beam_problem

THREE_SPANS = beam_problem(beam(14000, [(600, 50)], [point(2000)], supports=(0, 4000, 8000, 12000)))
PLACES = {
    "span 1": (2000, 50),
    "B": (4200, 350),
    "span 2": (6200, 50),
    "C": (8200, 350),
    "span 3": (10400, 50),
    "overhang": (12200, 350),
}


def failing_at(name, formed=tuple(PLACES), problem=THREE_SPANS):
    own, places = (*PLACES[name], 400.0), np.array([PLACES[each] for each in formed], dtype=float)
    return Failure("bending", *own, "", partners(own, places, np.full(len(places), 3.0), problem, 400.0))


def test_only_the_hinges_of_one_span_agree():
    alike = {(a, b) for a in PLACES for b in PLACES if a < b and failing_at(a).is_same(failing_at(b))}
    assert alike == {("B", "span 1"), ("B", "span 2"), ("B", "C"), ("C", "span 2"), ("C", "span 3")}


@pytest.mark.parametrize(
    ("one", "other"),
    [
        (failing_at("span 1"), failing_at("B", ["B"])),
        (failing_at("span 1", ["span 1"]), failing_at("B")),
        (failing_at("span 1"), failing_at("B", ["B", "span 2"])),
        (failing_at("B", ["span 1", "B", "C"]), failing_at("C", ["B", "C", "span 3"])),
        (failing_at("span 1"), replace(failing_at("B"), mode="shear")),
    ],
    ids=["support before the span yields", "span before the support yields", "next span", "no hinge between", "mode"],
)
def test_a_hinge_that_has_not_formed_in_both_runs_makes_another_mechanism(one, other):
    assert not one.is_same(other)
    assert not other.is_same(one)


def test_two_spans_form_a_hinge_under_the_load_and_one_over_the_support():
    loads, bars = [point(1400), point(4200)], [(400, 50), (400, 350)]
    analysis = analysed(beam(5600, bars, loads, supports=(0, 2800, 5600), web=stirrups(0.005)))[1]
    failure = analysis.failure
    found = sorted([(failure.x, failure.y), *(hinge[:2] for hinge in failure.hinges)])
    assert np.array(found) == pytest.approx(np.array([(1600, 50), (3000, 350)]), abs=200)
    assert stored_analysis(jsonable(analysis)).failure == failure
    assert "hinges" not in jsonable(replace(failure, hinges=()))
