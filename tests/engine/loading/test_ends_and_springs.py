"""Fixed and cut ends, elastic supports and moments on a region, against the closed forms of beam theory."""

import numpy as np
import pytest
from plane_cases import example
from sectional_cases import BOTTOM, F_YD, LINKS, TOP, UNIFORM, beam, checks, plastic_moment

from rcverify.engine import InputError, analyse, check
from rcverify.engine.kinds.table import kind_of, solver_of
from rcverify.engine.loading.beam_statics import Statics
from rcverify.engine.loading.load_cases import load_cases
from rcverify.engine.member import override
from rcverify.engine.member.material_sets import value_set
from rcverify.engine.solvers.buckling.matrices import InPlane
from rcverify.engine.solvers.membrane.model import build_model
from rcverify.standards import Trace

SPAN, LOAD = 6000.0, 20.0
WL2 = LOAD * SPAN**2
CUTS = [{"x": "0 m", "type": "cut"}, {"x": "6 m", "type": "cut"}]
TEE = {"shape": "tee", "top_flange": {"width": "900 mm", "thickness": "150 mm"}}


def fixed(x, **keys):
    return {"x": f"{x} mm", "type": "fixed", **keys}


def span(supports, loads=(UNIFORM,), **tables):
    member = beam(supports=(200, 5800), length=6000, **{"bars": [BOTTOM, TOP], "web": [LINKS]} | tables)
    return override(member, {"supports": list(supports), "loads": list(loads)})


def ends(left=0, right=0, axial=0, action="design"):
    return {"action": action, "moment_left": f"{left} kNm", "moment_right": f"{right} kNm", "axial": f"{axial} kN"}


def stiffness(member):
    return value_set(member, "mean").concrete.Ec * 300 * 550**3 / 12


def moments(member):
    return Statics(member).moment(np.array([1e-6, SPAN / 2, SPAN - 1e-6]))[:, :-1].sum(axis=1)


def elastic_reactions(member):
    """Of the mesh without its steel, by support and direction."""
    bare = member.model_copy(update={"bars": (), "web": ()})
    model = build_model(solver_of(bare).pose(bare))
    elastic = InPlane(model, value_set(bare, "mean"))
    moved = np.linalg.solve(elastic.stiffness.toarray(), model.loads[:-1].sum(axis=0))
    return [-(elastic._rigidity * (elastic._springs @ moved))[rows].sum() for rows in model.support_rows]


@pytest.mark.parametrize(
    ("supports", "shares"),
    [
        ([fixed(0), fixed(6000)], (-1 / 12, 1 / 24, -1 / 12)),
        ([fixed(0), CUTS[1]], (-1 / 8, 1 / 16, 0)),
        ([CUTS[0], fixed(6000)], (0, 1 / 16, -1 / 8)),
        ([fixed(0)], (-1 / 2, -1 / 8, 0)),
        ([fixed(6000)], (0, -1 / 8, -1 / 2)),
        (CUTS, (0, 1 / 8, 0)),
    ],
)
def test_the_moments_of_a_uniform_load(supports, shares):
    assert moments(span(supports)) == pytest.approx(WL2 * np.array(shares), abs=1e-6 * WL2)


def test_ends_that_turn_with_2_EI_over_l_take_half_the_fixed_moment():
    spring = f"{2 * stiffness(span(CUTS)) / SPAN} N*mm"
    member = span([fixed(0, rotational_stiffness=spring), fixed(6000, rotational_stiffness=spring)])
    assert moments(member)[[0, 2]] == pytest.approx(-WL2 / 24, rel=1e-6)
    assert abs(elastic_reactions(member)[1]) * 550 == pytest.approx(WL2 / 24, rel=0.02)


def test_a_middle_spring_of_48_EI_over_l_cubed_takes_half_of_what_a_rigid_support_would():
    middle = {"x": "3 m", "type": "pin", "plate": "100 mm", "stiffness": f"{48 * stiffness(span(CUTS)) / SPAN**3} N/mm"}
    member = span([CUTS[0], middle, CUTS[1]])
    assert Statics(member).reactions[1, 0] == pytest.approx(5 / 16 * LOAD * SPAN)
    assert elastic_reactions(member)[1] == pytest.approx(5 / 16 * LOAD * SPAN, rel=0.02)


def test_springs_do_not_change_what_a_determinate_beam_carries():
    rigid = beam(web=[LINKS], bars=[BOTTOM | {"area": "800 mm2"}])
    soft = override(rigid, {"supports.0.stiffness": "5 kN/mm", "supports.1.stiffness": "50 kN/mm"})
    assert analyse(soft).load_factor == pytest.approx(analyse(rigid).load_factor, rel=0.02)


def test_end_moments_run_straight_and_an_axial_force_on_a_tee_adds_none():
    member = span(CUTS, [ends(-60, 30, 500)], section=TEE)
    assert moments(member) / 1e6 == pytest.approx([-60, -15, 30])
    model = build_model(solver_of(member).pose(member))
    (x, y), pushes = model.mesh.nodes.T, model.loads[0][::2]
    about_the_centroid = (pushes * (y - member.geometry.section.centroid))[x == 0].sum()
    assert (pushes[x == 0].sum(), about_the_centroid) == pytest.approx((500e3, -60e6))
    assert elastic_reactions(member)[:2] == pytest.approx([15e3, -15e3], rel=1e-4)


@pytest.mark.parametrize(("supports", "hinges"), [([fixed(0)], 2), ([fixed(0), fixed(6000)], 16)])
def test_the_stress_field_reaches_the_plastic_load(supports, hinges):
    light = [each | {"area": "600 mm2"} for each in (BOTTOM, TOP)]
    result = check(span(supports, [UNIFORM | {"distributed": "5 kN/m"}], bars=light))
    plastic = hinges * plastic_moment(600) / 6
    assert result.routes["stress-field"].design_resistance.value == pytest.approx(plastic, rel=0.05)
    assert result.routes["sections"].design_resistance.value == pytest.approx(plastic, rel=0.05)


def test_a_cut_span_fails_without_top_bars_through_the_cut():
    stopping = TOP | {"from": "100 mm", "to": "5900 mm"}
    loads = [UNIFORM, ends(-70, -70)]
    assert [check(span(CUTS, loads, bars=[BOTTOM, top])).verdict for top in (TOP, stopping)] == ["pass", "fail"]


def test_an_axial_tension_takes_its_share_of_the_bars():
    """Each chord has half the pull, and the lever is that between them."""
    pulled = checks(span(CUTS, [UNIFORM, ends(axial=-800)]))["bending"]
    assert pulled.resistance.value == pytest.approx((1500 * F_YD - 400e3) * 450 / 1e6, rel=0.08)
    assert checks(span(CUTS, [UNIFORM, ends(axial=-1400)]))["bending"].verdict == "fail"


def test_a_slender_beam_under_compression_does_not_pass_by_first_order():
    slim = {"section": {"height": "200 mm"}, "bars": [BOTTOM | {"y": "40 mm"}, TOP | {"y": "160 mm"}], "web": []}
    result = check(span(CUTS, [UNIFORM | {"distributed": "2 kN/m"}, ends(axial=900)], **slim))
    assert result.verdict != "pass"


def test_the_loads_of_an_action_act_with_its_end_forces_and_wind_from_both_sides():
    loads = [UNIFORM | {"action": "imposed"}, ends(-40, -40, action="imposed"), ends(20, -20, action="wind")]
    member = span(CUTS, loads)
    cases = load_cases(Trace(), member, kind_of(member).loads)
    assert all(case.factors.loads[0] == case.factors.loads[1] for case in cases)
    assert {case.member.loads[2].moment_left for case in cases if case.factors.loads[2]} == {20e6, -20e6}


def test_a_moment_and_a_force_on_the_cut_of_a_region():
    member = example("frame-corner")
    model = build_model(solver_of(member).pose(member))
    (x, y), (right, up) = (model.mesh.nodes - (1500, 1250)).T, model.loads[:2].sum(axis=0).reshape(-1, 2).T
    assert (right.sum(), up.sum(), up @ x - right @ y) == pytest.approx((0, -110e3, -40e6), abs=1)


def test_a_region_in_pure_bending_reaches_its_plastic_moment():
    outline = [[f"{x} mm", f"{y} mm"] for x, y in ((0, 0), (1200, 0), (1200, 550), (0, 550))]
    changes = {
        "geometry.outline": outline,
        "bars": [{"area": "600 mm2", "y": "50 mm"}],
        "web": [LINKS],
        "supports": [{"type": "fixed", "edge": [outline[0], outline[3]]}],
        "loads": [{"action": "design", "moment": "100 kNm", "edge": outline[1:3]}],
        "analysis.self_weight": False,
    }
    used = check(override(example("frame-corner"), changes)).routes["stress-field"].utilisation
    assert used == pytest.approx(100 / plastic_moment(600), rel=0.05)


@pytest.mark.parametrize(
    ("supports", "loads", "said"),
    [
        ([fixed(100)], [UNIFORM], "is not an end of the beam"),
        ([fixed(0, plate="100 mm")], [UNIFORM], "no meaning for a fixed end"),
        ([CUTS[0]], [UNIFORM], "mechanism"),
        ([fixed(0), fixed(0)], [UNIFORM], "overlaps"),
        ([CUTS[0] | {"rotational_stiffness": "9 kNm"}, CUTS[1]], [UNIFORM], "not fixed"),
        ([fixed(0, stiffness="5 kN")], [UNIFORM], "supports.0.stiffness"),
        ([fixed(0), CUTS[1]], [ends(left=-5)], "moment_left: acts on an end that is not cut"),
        ([fixed(0)], [ends(axial=5)], "needs two ends"),
        (CUTS, [UNIFORM | ends(5)], "distributed: has no meaning beside end forces"),
    ],
)
def test_bad_input_is_named(supports, loads, said):
    with pytest.raises(InputError, match=said):
        span(supports, loads)


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"loads.0.edge": None}, "loads.0.edge: is missing"),
        ({"loads.0.edge": [["0 mm", "0 mm"], ["500 mm", "0 mm"]]}, "overlaps supports.0"),
        ({"supports.0.stiffness": "5 kN/mm"}, "no meaning for a fixed support"),
    ],
)
def test_bad_input_of_a_region_is_named(changes, said):
    with pytest.raises(InputError, match=said):
        override(example("frame-corner"), changes)
