"""What must not change a column's resistance, and what it can never exceed."""

import math

import numpy as np
import pytest
from column_cases import axial, column, job, lateral, resistance, row, run, ties
from floors import floor, reached
from hypothesis import given, settings
from hypothesis import strategies as st
from random_members import in_other_units, members

from rcverify.engine.member import parse_member
from rcverify.engine.solvers.fibre.solve import solve

CASES = {
    "stocky": {"length": 3000, "loads": [axial(eccentricity=120)]},
    "slender": {"length": 12000, "loads": [axial(eccentricity=20)], "creep": 1.5},
    "tied": {"length": 1500, "ends": "cantilever", "loads": [axial(800, constant=True), lateral()], "web": [ties()]},
    "redistributing": {
        "length": 3000,
        "ends": "fixed",
        "loads": [axial(800, constant=True), lateral(position="1500 mm")],
    },
}


@pytest.mark.parametrize("case", CASES.values(), ids=CASES)
def test_mesh_and_step_do_not_matter(case):
    default = run(column(**case), hardening=1.1)
    finer = run(column(**case, element_size=f"{case['length'] / 150} mm"), hardening=1.1)
    slower = run(column(**case), hardening=1.1, step_scale=0.25)
    assert finer.convergence.elements >= 150
    assert slower.convergence.steps > default.convergence.steps
    assert finer.load_factor == pytest.approx(default.load_factor, rel=0.005)
    assert slower.load_factor == pytest.approx(default.load_factor, rel=0.001)
    assert default.failure.is_same(finer.failure)
    assert default.failure.is_same(slower.failure)


def test_softening_does_not_follow_the_mesh():
    """Unregularised, the deflection gained past the peak would shrink with the elements."""

    def gained(size):
        member = column(1500, "cantilever", [axial(400, constant=True), lateral()], element_size=f"{size} mm")
        deflection, factor = np.array(run(member, step_scale=0.2).curve).T
        peak = factor.argmax()
        return np.interp(-0.9 * factor[peak], -factor[peak:], deflection[peak:]) - deflection[peak]

    assert gained(10) == pytest.approx(gained(60), rel=0.1)


@pytest.mark.parametrize("ends", ["pinned", "cantilever"])
def test_a_mirrored_tee_has_the_same_resistance(ends):
    def tee(flange, sign):
        section = {"shape": "tee", "width": "200 mm", "height": "400 mm"}
        section[flange] = {"width": "500 mm", "thickness": "100 mm"}
        bars = [row(200 - sign * 150, 2, 25), row(200 + sign * 150, 4, 12)]
        return resistance(column(5000, ends, [axial(eccentricity=sign * 30)], section, bars, imperfection=None))

    assert tee("top_flange", 1) == pytest.approx(tee("bottom_flange", -1), rel=1e-4)


def test_a_pinned_column_may_be_turned_upside_down():
    upright = resistance(column(loads=[axial(eccentricity_top=80, eccentricity_bottom=-20)]))
    assert resistance(column(loads=[axial(eccentricity_top=-20, eccentricity_bottom=80)])) == pytest.approx(upright)


@pytest.mark.parametrize("case", CASES.values(), ids=CASES)
def test_resistance_is_smooth_in_the_strengths(case):
    member = column(**case)
    fc, fy = np.random.default_rng(1).normal(size=(2, 40)).clip(-2, 2)
    results = [run(member, fc=38 * math.exp(0.1 * a), fy=550 * math.exp(0.04 * b)) for a, b in zip(fc, fy, strict=True)]
    logs = np.log([result.load_factor for result in results])
    terms = np.column_stack([fc**i * fy**j for i in range(4) for j in range(4 - i)])
    assert np.std(logs - terms @ np.linalg.lstsq(terms, logs, rcond=None)[0]) < 0.002
    assert len({result.failure.mode for result in results}) <= 2


@pytest.mark.parametrize("length", [900, 6000, 24000])
def test_more_held_load_near_the_limit_leaves_less_for_a_lateral_one(length):
    limit = resistance(column(length))
    shares = (0.8, 0.9, 0.97, 0.99, 0.999)
    left = [resistance(column(length, loads=[axial(share * limit, constant=True), lateral()])) for share in shares]
    assert left == sorted(left, reverse=True)
    assert left[-1] < 0.02 * left[0]


@floor(80)
@settings(max_examples=100, derandomize=True, deadline=None)
@given(
    members("column"),
    st.floats(10, 120),
    st.floats(250, 700),
    st.sampled_from([1.0, 1.08, 1.3]),
    st.fixed_dictionaries(
        {
            "strategy": st.sampled_from(["default", "en1992"]),
            "tension": st.sampled_from([None, "none"]),
            "imperfection": st.sampled_from([None, 0.0]),
        }
    ),
)
def test_random_columns_fail_within_their_plastic_bounds(member, fc, fy, hardening, choices):
    choices["confinement"] = False
    member = member.model_copy(update={"analysis": member.analysis.model_copy(update=choices)})
    task = job(member, fc, fy, hardening)
    analysis = solve(task)
    assert analysis.failure is not None
    assert np.isfinite(analysis.curve).all()
    if analysis.fails_under_held_loads:
        return
    assert analysis.load_factor == max(factor for _, factor in analysis.curve)
    section, steel = member.geometry.section, sum(bar.total_area for bar in member.bars)
    force = analysis.load_factor * member.loads[0].force + member.self_weight_total()
    assert force <= 1.0001 * (fc * (section.area - steel) + hardening * fy * steel)
    # Every tension at one face and every compression at the other.
    tension = hardening * fy * steel + task.materials.concrete.fct * section.area
    assert max(map(abs, analysis.field.moment)) <= (force + 2 * tension) * section.height / 2
    reached()
    assert run(parse_member(in_other_units(member)), fc=fc, fy=fy, hardening=hardening).load_factor == pytest.approx(
        analysis.load_factor, rel=0.002
    )
