"""Combinations against EN 1990 by hand, and arrangements against an independent elastic analysis."""

import itertools
import random

import numpy as np
import pytest
from check_cases import EXAMPLES, axial, beam, column, external, point, spread, wall

from rcverify.engine import InputError, plan
from rcverify.engine.kinds.table import kind_of
from rcverify.engine.loading.load_cases import load_cases
from rcverify.standards import Trace


def cases_of(member):
    trace = Trace()
    return load_cases(trace, member, kind_of(member).loads)


def actions(member):
    return {case.title: pytest.approx(case.design_action.value) for case in cases_of(member)}


def forces(**kilonewtons):
    return [{"action": action, "force": f"{force} kN"} for action, force in kilonewtons.items()]


def test_each_variable_action_leads():
    """EN 1990 (6.10), with psi_0 of Table A1.1."""
    assert actions(external(loads=forces(permanent=100, imposed=50, snow=20, wind=10))) == {
        "1.35 G + 1.50 Q + 0.75 S + 0.90 W": 135 + 75 + 15 + 9,
        "1.35 G + 1.05 Q + 1.50 S + 0.90 W": 135 + 52.5 + 30 + 9,
        "1.35 G + 1.05 Q + 0.75 S + 1.50 W": 135 + 52.5 + 15 + 15,
    }


@pytest.mark.parametrize(
    ("settings", "expected"),
    [
        ({"combination": "6.10a/b"}, [135 + 52.5, 0.85 * 135 + 75]),
        ({"combination": "8.14"}, [135, 0.85 * 135 + 75]),
        ({"consequence_class": "CC3"}, [1.1 * 210]),
        ({"consequence_class": "CC1", "code": "en1992-2004"}, [0.9 * 210]),
    ],
)
def test_formulas_and_consequence_classes(settings, expected):
    assert list(actions(external(loads=forces(permanent=100, imposed=50), **settings)).values()) == expected


def test_a_design_load_is_not_factored_again_but_self_weight_is():
    member = beam([point("design", 100, 2700)], tables={"analysis": {}}, consequence_class="CC3")
    weight = 25 * 0.3 * 0.5 * 5.4
    assert list(actions(member).values()) == [100 + 1.485 * weight]


def test_the_transfer_beam():
    weight = 25 * 0.4 * 1.6 * 4.4
    found = plan(EXAMPLES / "transfer-beam.toml").cases
    assert found[0].design_action.value == pytest.approx(1.35 * (700 + weight) + 1.5 * 400)
    assert [case.title for case in found] == ["1.35 G + 1.50 Q"]  # In one span, no load relieves any section.


def test_a_wall_is_tried_with_the_least_weight_under_the_most_wind():
    loads = [
        {"action": "permanent", "direction": "vertical", "force": "500 kN"},
        {"action": "imposed", "direction": "vertical", "force": "200 kN"},
        {"action": "wind", "direction": "horizontal", "force": "50 kN"},
        {"action": "wind", "direction": "horizontal", "force": "30 kN", "y": "1500 mm"},
    ]
    factors = {case.factors.loads for case in cases_of(wall(loads))}
    assert {(1.0, 0.0, 1.5, 1.5), (1.35, 1.5, 0.0, 0.0)} <= factors
    assert all(top == middle for *_, top, middle in factors)


def test_constant_loads_are_both_held_and_scaled():
    loads = [axial("design", 500, constant=True), {"action": "design", "direction": "lateral", "force": "20 kN"}]
    held, scaled = cases_of(column(loads, tables={"analysis": {"self_weight": False, "planes": "height"}}))
    assert (held.loading.held.loads, held.design_action.value) == ((1.0, 0.0), 20)
    assert (scaled.loading.held.loads, scaled.design_action.value) == ((0.0, 0.0), 520)


def test_too_many_independent_loads_are_refused():
    loads = [axial("imposed", 10, eccentricity=f"{e} mm") for e in range(10, 20)]
    with pytest.raises(InputError, match="too many combinations"):
        cases_of(column(loads))


GRID = 100


def elastic_effects(member, index):
    """Moments and shears along the beam under one load entry, by the force method on a grid."""
    x = np.arange(0, member.geometry.length + 1, GRID)
    load, nodal = member.loads[index], np.zeros(len(x))
    if load.x is None:
        start, end = member.load_span(load)
        inside = (x[:-1] >= start) & (x[1:] <= end)
        nodal[:-1] += inside * load.distributed * GRID / 2
        nodal[1:] += inside * load.distributed * GRID / 2
    else:
        nodal[x == load.x] = load.force
    supports = np.array([support.x for support in member.supports])

    def cubic(at, sources):
        return np.abs(at[:, None] - sources[None, :]) ** 3 / 1e9

    rigid = np.column_stack([np.ones(len(supports)), supports / 1000])
    matrix = np.block([[cubic(supports, supports), rigid], [rigid.T, np.zeros((2, 2))]])
    right = np.concatenate([cubic(supports, x) @ nodal, [nodal.sum(), nodal @ x / 1000]])
    net = -nodal
    net[np.searchsorted(x, supports)] += np.linalg.solve(matrix, right)[:-2]
    shear = np.cumsum(net)
    return np.cumsum(np.append(0, shear[:-1])) * GRID, shear


def test_proportional_cases_share_one_analysis_and_others_do_not():
    def loadings(eccentricity):
        loads = [axial("permanent", 50), axial("imposed", 30, eccentricity=eccentricity)]
        return cases_of(column(loads, tables={"analysis": {"self_weight": False, "planes": "height", "creep": 1}}))

    together, apart = loadings(None), loadings("20 mm")
    assert [len({case.shared.id for case in cases}) for cases in (together, apart)] == [1, 3]
    assert together[-1].shared.applied.value == pytest.approx(1.35 * 50 + 1.5 * 30)


def random_beam(seed):
    draw = random.Random(seed)
    spans = draw.sample(range(2000, 8000, GRID), draw.randint(1, 3))
    supports = list(itertools.accumulate([draw.choice([100, 200, 400, 900, 2000]), *spans]))
    length = supports[-1] + draw.choice([100, 200, 400, 900, 2000])
    loads = [spread(action, draw.randint(1, 40)) for action in ("permanent", "imposed") if draw.random() < 0.8]
    for _ in range(draw.randint(not loads, 3)):
        loads.append(
            point(draw.choice(["permanent", "imposed"]), draw.randint(5, 150), draw.randrange(GRID, length, GRID))
        )
    return beam(loads, supports, length)


@pytest.mark.parametrize("seed", range(60))
def test_the_arrangements_reach_the_envelope_of_all_arrangements(seed):
    """By brute force, with the imposed load on or off each span and each overhang, however short."""
    given = random_beam(seed)
    edges = [0, *(support.x for support in given.supports), given.geometry.length]
    parts = [
        part
        for load in given.loads
        for part in (
            [load.model_copy(update={"start": start, "end": end}) for start, end in itertools.pairwise(edges)]
            if load.action == "imposed" and load.x is None
            else [load]
        )
    ]
    whole, cases = given.model_copy(update={"loads": tuple(parts)}), cases_of(given)
    every = np.array(list(itertools.product(*((1.0, 1.35) if it.action == "permanent" else (0, 1.5) for it in parts))))
    tried = np.array([case.factors.loads for case in cases])

    def effects(member):
        return np.array([elastic_effects(member, index) for index in range(len(member.loads))]).transpose(1, 0, 2)

    for of_all, of_tried in zip(effects(whole), effects(cases[0].member), strict=True):
        scale = np.abs(every @ of_all).max()
        for sign in (1, -1):
            shortfall = (sign * every @ of_all).max(axis=0) - (sign * tried @ of_tried).max(axis=0).clip(0)
            assert shortfall.max() <= 0.01 * scale


def test_a_continuous_beam_names_its_loaded_spans():
    member = beam([spread("permanent", 20), spread("imposed", 15)], (100, 5100, 10100), 10200)
    assert actions(member)["1.00 G + 1.50 Q (span 2)"] == 20 * 10.2 + 1.5 * 15 * 5.1
