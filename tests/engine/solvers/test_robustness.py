"""Seeded random members of every kind, through the public `analyse` and `check` with the real solvers.

RCVERIFY_ROBUSTNESS=20 tries twenty times as many members.
"""

import json
import math
import os

import numpy as np
import pytest
from floors import floor, reached
from hypothesis import HealthCheck, Phase, given, settings
from random_members import beams, columns, in_other_units, members, mirrored, panels, regions, walls

from rcverify.engine import Runner, analyse, check, parse_member
from rcverify.engine.member.material_sets import value_set

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")
RUNNER = Runner(1, cache=False)
PLANE_STRESS = {"beam": beams(), "wall": walls(), "region": regions(sloping=False)}
SAME_PEAK, SAME_BRITTLE_PEAK = 0.02, 0.05
"""Cracking magnifies rounding. Most peaks agree within 1 %; without web steel, some differ by nearly 4 %."""
MOST_ITERATIONS = 200_000
"""A few seconds. Counted, not timed, so that a busy machine cannot fail the test."""


def seeded(count):
    """An odd member may go without a result, but four in five must have one."""
    count *= int(os.environ.get("RCVERIFY_ROBUSTNESS", "1"))
    quiet = {"deadline": None, "database": None, "suppress_health_check": list(HealthCheck)}
    drawn = settings(max_examples=count, derandomize=True, phases=[Phase.generate], **quiet)
    return lambda test: floor(count * 4 // 5)(drawn(test))


def assert_finite(value):
    """JSON would turn a NaN into null, so the result itself is searched."""
    if isinstance(value, float):
        assert math.isfinite(value)
    elif isinstance(value, tuple | list):
        for inner in value:
            assert_finite(inner)
    elif isinstance(value, dict) or hasattr(value, "__dataclass_fields__"):
        assert_finite(list(value.values() if isinstance(value, dict) else vars(value).values()))


def analysed(member):
    result = analyse(member, runner=RUNNER)
    assert_finite(result.run)
    assert result.run.analysis.convergence.iterations < MOST_ITERATIONS
    if result.converged:
        assert result.resistance.value > 0 and result.failure_mode
    else:
        assert result.resistance is None and result.load_factor is None and result.reason
    return result


def assert_same_peak(first, second, tolerance):
    assert first.converged == second.converged
    if first.converged:
        assert second.resistance.value == pytest.approx(first.resistance.value, rel=tolerance)


# Upper bounds: a mechanism in which all steel has its tensile strength, and the concrete keeps its own for ever.


def strength_of(member, table):
    """Of each entry: the force of a bar or tendon, or the stress of distributed steel spread over the concrete."""
    steels = value_set(member, "mean").steels
    amount = {
        "bars": lambda bar: bar.total_area,
        "tendons": lambda tendon: tendon.area,
        "web": lambda web: web.ratio_in(member.web_thickness),
    }[table]
    return [amount(entry) * steels[f"{table}.{index}"].fu for index, entry in enumerate(getattr(member, table, ()))]


def smeared(member, direction):
    pairs = zip(member.web, strength_of(member, "web"), strict=True)
    return sum(stress for web, stress in pairs if web.direction == direction)


def hinge(member, levels, depth, area, direction):
    """The larger moment of the steel about either face, and that of the concrete's tension."""
    forces = strength_of(member, "bars") + strength_of(member, "tendons")
    spread = smeared(member, direction) * member.web_thickness * depth + value_set(member, "mean").concrete.fct * area
    levers = [max(level, depth - level) if level is not None else depth for level in levels]
    return float(np.dot(forces, levers)) + spread * depth / 2


def beam_bound(beam):
    """A hinge at the middle of the first span, and one over an inner support."""
    section, (left, right, *inner) = beam.geometry.section, [support.x for support in beam.supports]
    levels = [bar.y for bar in beam.bars] + [None] * len(beam.tendons)
    moment = hinge(beam, levels, section.height, section.area, "horizontal")
    work = 0.0
    for load, total in zip(beam.loads, beam.load_totals(), strict=True):
        x = np.linspace(*beam.load_span(load), 201)
        sag = (right - left) / 2 - np.abs(x - (left + right) / 2)
        work += total * (np.where(x > right, 0.0, sag) if inner else sag).mean()
    return (3 if inner else 2) * moment / work


def wall_bound(wall):
    """It overturns about its toe, and also hinges at a top that is restrained."""
    shape = wall.geometry
    area = (
        wall.self_weight_total() / 25e-6 / shape.height
        + sum(hole.box.width for hole in wall.openings) * shape.thickness
    )
    moment = hinge(wall, [bar.x for bar in wall.bars], shape.length, area, "vertical")
    moment += (sum(wall.load_totals()[1:]) + wall.self_weight_total()) * shape.length / 2
    return (2 if shape.top == "restrained" else 1) * moment / (wall.loads[0].force * shape.height)


def region_bound(region):
    depth, (load,) = region.box.height, region.loads
    moment = hinge(region, [depth - 50], depth, depth * region.web_thickness, "horizontal")
    return moment / (load.force * load.x)


BOUNDS = {"beam": beam_bound, "wall": wall_bound, "region": region_bound}


@pytest.mark.parametrize("kind", PLANE_STRESS)
def test_a_peak_in_plane_stress_is_bounded_and_the_same_mirrored_or_in_other_units(kind):
    @seeded(5)
    @given(PLANE_STRESS[kind].map(parse_member))
    def run(member):
        result = analysed(member)
        assert not result.converged or result.load_factor <= BOUNDS[kind](member)
        tolerance = SAME_PEAK if member.web else SAME_BRITTLE_PEAK
        for twin in (mirrored, in_other_units):
            assert_same_peak(result, analysed(parse_member(twin(member))), tolerance)
        reached(result.converged)

    run()


@seeded(15)
@given(panels().map(parse_member))
def test_a_panel_stays_within_the_yield_condition_of_plasticity(panel):
    result, (load,), concrete = analysed(panel), panel.loads, value_set(panel, "mean").concrete
    assert_same_peak(result, analysed(parse_member(in_other_units(panel))), SAME_PEAK)
    if result.converged:
        shear, along, across = (result.load_factor * stress for stress in (load.shear, load.normal_x, load.normal_y))
        along, across = (
            smeared(panel, "horizontal") + concrete.fct - along,
            smeared(panel, "vertical") + concrete.fct - across,
        )
        assert min(along, across) >= 0 and shear**2 <= along * across
        assert shear <= (concrete.fc + concrete.fct) / 2
        reached()


@seeded(25)
@given(columns())
def test_a_column_stays_under_its_squash_load(mapping):
    column = parse_member(mapping | {"analysis": mapping["analysis"] | {"confinement": False}})
    result = analysed(column)
    assert_same_peak(result, analysed(parse_member(in_other_units(column))), 0.002)
    squash = value_set(column, "mean").concrete.fc * column.geometry.section.area + sum(strength_of(column, "bars"))
    assert not result.converged or result.load_factor * column.loads[0].force <= squash
    reached(result.converged)


def has_resistance(result):
    """Another check may be inconclusive where the first format is not."""
    found = next(iter(result.formats.values())).design_resistance
    return found is not None and found.value > 0


def checked(member):
    result = check(member, runner=RUNNER)
    assert_finite((result.checks, result.runs, dict(result.formats)))
    json.dumps(result.to_json(), allow_nan=False)
    counted = [each for each in result.checks if each.counts]
    assert (result.verdict == "pass") == all(each.verdict == "pass" for each in counted)
    if result.verdict == "pass":
        assert 0 <= result.utilisation <= 1
        assert result.design_action.value <= result.design_resistance.value
    elif result.verdict == "inconclusive":
        assert result.reasons and result.design_resistance is None
    for found in (case.formats.get("gfm") for case in result.cases):
        assert not (found and found.design_resistance) or found.design_resistance.value < found.resistance.value / 1.06
    return result


@pytest.mark.parametrize(("kind", "count"), [("beam", 2), ("wall", 4), ("region", 3), ("panel", 6)])
def test_a_member_in_plane_stress_gets_a_verdict_that_holds_together(kind, count):
    @seeded(count)
    @given((PLANE_STRESS | {"panel": panels()})[kind].map(parse_member))
    def run(member):
        reached(has_resistance(checked(member)))

    run()


@pytest.mark.parametrize(("kind", "count"), [("column", 3), ("lap", 10), ("anchorage", 10), ("external", 10)])
def test_other_verdicts_hold_together_and_are_the_same_in_other_units(kind, count):
    @seeded(count)
    @given(members(kind))
    def run(member):
        first, second = checked(member), checked(parse_member(in_other_units(member)))
        assert second.verdict == first.verdict
        assert (second.utilisation or 0) == pytest.approx(first.utilisation or 0, rel=0.005)
        reached(has_resistance(first))

    run()
