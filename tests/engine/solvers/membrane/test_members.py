"""Peak loads and failure modes against section analysis, plasticity and published values."""

import math

import numpy as np
import pytest
from plane_cases import SHORT_SPAN, analysed, beam, example, job_of, point, stirrups

from rcverify.engine import check
from rcverify.engine.materials.strategies import STRATEGIES
from rcverify.engine.member import parse_member
from rcverify.engine.member.material_sets import Materials
from rcverify.engine.results.notices import CRACKING_PEAK
from rcverify.engine.solvers.membrane import path, solve
from rcverify.engine.solvers.membrane.critical_crack import CriticalCrack


def plastic_moment(area, depth, width=200, fy=500, fc=38):
    """With a rectangular stress block."""
    return area * fy * (depth - area * fy / (2 * width * fc))


@pytest.fixture(scope="module")
def afzal():
    return analysed(example("beam-5m"))


def test_beam_of_afzal_reaches_its_section_capacity(afzal):
    """Section analysis gives 55.8 kN (Afzal et al. 2016); the plate and further hardening add a little."""
    resistance, analysis = afzal
    assert 52.5e3 < resistance < 59.2e3
    assert analysis.failure.mode == "bending"
    assert abs(analysis.failure.x - 2700) <= analysis.failure.reach
    assert analysis.convergence.symmetric and analysis.convergence.largest_residual <= analysis.convergence.tolerance
    assert max(factor for _, factor in analysis.curve) == analysis.load_factor
    assert 560 / 200e3 < analysis.largest_steel_strain < 0.075


def test_peak_hardly_moves_with_the_element_size_or_the_step(afzal):
    finer = example("beam-5m", {"analysis.element_size": f"{afzal[1].convergence.element_size / 2} mm"})
    assert analysed(finer)[0] == pytest.approx(afzal[0], rel=0.05)
    assert analysed(example("beam-5m"), step_scale=0.5)[0] == pytest.approx(afzal[0], rel=0.01)


@pytest.mark.parametrize("changes", [{}, SHORT_SPAN], ids=["5 m", "1.5 m"])
def test_peak_is_smooth_in_the_material_strengths(changes):
    """With the scatter of Afzal et al. 2016: the logarithm of the peak about a plane."""
    member = example("beam-5m", changes)
    materials, normals = Materials(member), np.random.default_rng(1).standard_normal((30, 2))
    sets = [materials.sampled(math.exp(3.374 + 0.138 * a), {"bars.0": 560 + 23.4 * b}) for a, b in normals]
    logs, plane = np.log([analysed(member, each)[0] for each in sets]), np.c_[np.ones(30), normals]
    assert np.std(logs - plane @ np.linalg.lstsq(plane, logs, rcond=None)[0], ddof=3) < 0.02


def test_half_and_whole_beam_agree():
    half = analysed(beam(3000, [(600, 50)], [point(1500)], web=stirrups(0.003)))
    whole = analysed(beam(3000, [(600, 50)], [point(1501)], web=stirrups(0.003)))
    assert (half[1].convergence.symmetric, whole[1].convergence.symmetric) == (True, False)
    assert half[0] == pytest.approx(whole[0], rel=0.03)
    assert half[0] == pytest.approx(4 * plastic_moment(600, 350) / (3000 - 75), rel=0.05)


def test_unequal_steel_is_not_taken_for_symmetric():
    bars = [{"area": "600 mm2", "y": "50 mm", "to": "1700 mm"}, {"area": "600 mm2", "y": "50 mm", "from": "1700 mm"}]
    member = beam(3000, [], [point(1500)]).to_mapping() | {"bars": bars}
    assert solve._Run(job_of(parse_member(member))).model.problem.mirror == 1700
    bars[1]["steel"] = {"fym": "400 MPa"}
    assert solve._Run(job_of(parse_member(member))).model.problem.mirror is None


def test_continuous_beam_forms_the_plastic_mechanism():
    """Two equal spans under an even load, with equal moments of resistance: q = 11.66 M / L^2."""
    load = {"action": "design", "distributed": "10 kN/m", "from": "200 mm", "to": "8200 mm"}
    member = beam(8000, [(500, 50), (500, 350)], [load], supports=(0, 4000, 8000), web=stirrups(0.004))
    resistance, analysis = analysed(member)
    assert resistance / 8000 == pytest.approx(11.66 * plastic_moment(500, 350) / 4000**2, rel=0.1)
    assert analysis.failure.mode == "bending"


def test_held_loads_take_their_share_of_the_resistance():
    def with_held(kilonewtons):
        return analysed(beam(3000, [(600, 50)], [point(1500), point(1500, kilonewtons, constant=True)]))

    alone = analysed(beam(3000, [(600, 50)], [point(1500)]))[0]
    assert with_held(60)[0] == pytest.approx(alone - 60e3, abs=0.03 * alone)
    resistance, analysis = with_held(300)
    assert resistance is None and analysis.fails_under_held_loads and analysis.failure


def test_self_weight_is_held():
    light = analysed(beam(8000, [(600, 50)], [point(4000)], web=stirrups(0.002)))[0]
    heavy = analysed(beam(8000, [(600, 50)], [point(4000)], web=stirrups(0.002), analysis={}))[0]
    assert light - heavy == pytest.approx(25e-6 * 200 * 400 * 8000 / 2, abs=0.03 * light)


def test_a_run_that_stops_early_gives_no_resistance(monkeypatch):
    monkeypatch.setattr(path, "MOST_STEPS", 5)
    resistance, analysis = analysed(example("beam-5m"))
    assert resistance is None and analysis.failure is None and not analysis.fails_under_held_loads
    assert len(analysis.curve) > 1 and "No failure" in analysis.convergence.ending


def test_a_short_plate_cannot_carry_any_pressure():
    resistance, analysis = analysed(example("transfer-beam", {"loads.0.plate": "40 mm", "loads.1.plate": "40 mm"}))
    assert resistance == pytest.approx(1.8 * 43 * 40 * 400, rel=0.005)
    assert (analysis.failure.mode, analysis.failure.x) == ("bearing", 2200)
    seated = analysed(example("transfer-beam", {"supports.0.plate": "40 mm", "supports.1.plate": "40 mm"}))
    assert seated[0] + 25e-6 * 400 * 1600 * 4400 == pytest.approx(2 * 1.8 * 43 * 40 * 400, rel=0.005)


def test_over_reinforced_beam_crushes():
    analysis = analysed(beam(4000, [(4500, 60)], [point(1500), point(2500)], web=stirrups(0.015)))[1]
    assert analysis.failure.mode == "crushing"
    assert analysis.largest_steel_strain < 500 / 200e3


def test_brittle_steel_ruptures():
    steel = {"fym": "500 MPa", "fum": "525 MPa", "eps_u": 0.01}
    resistance, analysis = analysed(beam(3000, [(400, 50)], [point(1500)], steel=steel))
    assert analysis.failure.mode == "rupture"
    assert resistance == pytest.approx(4 * plastic_moment(400, 350, fy=525) / (3000 - 75), rel=0.08)


@pytest.mark.parametrize("bars", [[], [(20, 50)]], ids=["plain", "hardly reinforced"])
def test_a_peak_that_is_only_the_cracking_load_is_flagged(bars):
    """Softening lifts it above the elastic cracking load, as the flexural strength lies above the tensile one."""
    member = beam(3000, bars, [point(1500)])
    resistance, analysis = analysed(member)
    cracking = 4 * Materials(member).value_set("mean").concrete.fct * 200 * 400**2 / 6 / 3000
    assert cracking < resistance < 1.6 * cracking
    assert analysis.says(CRACKING_PEAK)


def test_the_first_step_does_not_pass_over_the_cracking_load():
    """Under an even load much of the span cracks at once, and the light steel then carries far less."""
    member = beam(5000, [(100, 50)], [{"action": "design", "distributed": "1 kN/m"}], width=300, height=500)
    cracking = 8 * Materials(member).value_set("mean").concrete.fct * 300 * 500**2 / 6 / 5000
    assert cracking < analysed(member)[0] < 1.8 * cracking


def test_prestress_delays_cracking_and_the_tendon_reaches_its_strength():
    def with_prestress(stress):
        steel = {"fp01m": "1600 MPa", "fpm": "1650 MPa"}
        tendon = {"area": "200 mm2", "y": "80 mm", "prestress": f"{stress} MPa", "steel": steel}
        return analysed(beam(5000, [(50, 360)], [point(2500)], tendons=[tendon], web=stirrups(0.004)))

    def load_at_5_mm(analysis):
        return np.interp(5.0, *np.transpose(analysis.curve))

    (resistance, stressed), (_, slack) = with_prestress(1100), with_prestress(100)
    assert resistance == pytest.approx(4 * plastic_moment(200, 320, fy=1625) / (5000 - 75), rel=0.07)
    assert load_at_5_mm(stressed) > 1.5 * load_at_5_mm(slack)


def test_bar_stress_covers_the_whole_bar_and_follows_the_moment():
    analysis = analysed(beam(3000, [(600, 50)], [point(1500, 100)], web=stirrups(0.003)), keep_field=True)[1]
    (bar,) = analysis.bars
    xs = np.array(bar.points)[:, 0]
    assert xs[0] < 100 and xs[-1] > 3300 and (np.diff(xs) > 0).all()
    assert max(bar.at_peak) == pytest.approx(500, abs=6)
    assert max(bar.at_nominal) == pytest.approx(100e3 * 2925 / 4 / (600 * 0.9 * 350), rel=0.15)
    assert np.ptp(analysis.field.nodes, axis=0) == pytest.approx((3400, 400))
    assert len(analysis.field.cells) == len(analysis.field.crack_width) == 2 * analysis.convergence.elements


def panel(loads, ratio_x, ratio_y):
    web = [{"direction": "horizontal", "ratio": ratio_x}, {"direction": "vertical", "ratio": ratio_y}]
    tables = {"concrete": {"fcm": "38 MPa"}, "steel": {"fym": "400 MPa", "fum": "400 MPa"}, "web": web}
    loads = [{"action": "design", **{key: f"{value} MPa" for key, value in loads.items()}}]
    return parse_member({"format": 1, "kind": "panel", "geometry": {"thickness": "100 mm"}, "loads": loads, **tables})


@pytest.mark.parametrize(
    ("loads", "ratios", "expected", "mode"),
    [
        ({"shear": 1}, (0.012, 0.012), 0.012 * 400, "yielding"),
        ({"shear": 1, "normal_x": 0.5, "normal_y": 0.5}, (0.015, 0.015), 0.015 * 400 / 1.5, "yielding"),
        ({"normal_x": -1}, (0.01, 0.01), 38 + 0.01 * 400, "crushing"),
        ({"normal_x": -1, "normal_y": -1}, (0.01, 0.01), 1.1625 * 38 + 0.01 * 400, "crushing"),
    ],
)
def test_panels_reach_the_loads_of_plasticity_and_of_kupfer(loads, ratios, expected, mode):
    resistance, analysis = analysed(panel(loads, *ratios))
    assert resistance == pytest.approx(expected, rel=0.03)
    assert analysis.failure.mode == mode


def test_aggregate_interlock_carries_a_panel_with_steel_in_one_direction():
    """Panel PV13 of Vecchio and Collins 1986 carried 2.01 MPa, where plasticity gives nothing."""
    tables = {"concrete": {"fcm": "18.2 MPa", "aggregate": "6 mm"}, "steel": {"fym": "248 MPa"}}
    member = panel({"shear": 1}, 0.0179, 0.001).to_mapping() | tables
    assert analysed(parse_member(member | {"web": member["web"][:1]}))[0] == pytest.approx(2.01, rel=0.15)


def wall(top, loads):
    geometry = {"length": "1000 mm", "height": "3000 mm", "thickness": "150 mm", "top": top}
    tables = {"concrete": {"fcm": "38 MPa"}, "steel": {"fym": "500 MPa", "fum": "505 MPa", "eps_u": 0.1}}
    steel = {
        "bars": [{"area": "600 mm2", "x": f"{x} mm"} for x in (50, 950)],
        "web": [{"direction": "horizontal", "ratio": 0.008}],
    }
    loads = [{"action": "design", "direction": "horizontal", "force": "10 kN", **load} for load in loads]
    analysis = {"self_weight": False}
    return parse_member(
        {"format": 1, "kind": "wall", "geometry": geometry, "loads": loads, "analysis": analysis, **tables, **steel}
    )


@pytest.mark.parametrize(
    ("top", "loads", "lever", "axial"),
    [
        ("free", [{}], 3000, 0),
        ("free", [{}, {"y": "1500 mm"}], 2250, 0),
        ("restrained", [{}], 1500, 0),
        ("free", [{}, {"direction": "vertical", "force": "300 kN", "constant": True}], 3000, 300e3),
    ],
)
def test_slender_walls_reach_the_plastic_moment_of_their_section(top, loads, lever, axial):
    resistance, analysis = analysed(wall(top, loads))
    assert resistance * lever == pytest.approx(600 * 500 * 900 + axial * 450, rel=0.1)
    assert analysis.failure.mode == "bending"


@pytest.mark.parametrize("name", STRATEGIES)
def test_every_strategy_brings_a_deep_beam_near_the_strength_of_its_tie(name):
    """Section analysis at midspan, with the horizontal web steel yielding below a stress block of 200 mm."""
    resistance, analysis = analysed(example("transfer-beam", {"analysis.strategy": name}))
    moment = 550 * (4909 * (1480 - 100) + 2 * 113.1 / 200 * 1350 * (1600 - 675 - 100))
    expected = 2 * moment / (1800 - 500 / 4)
    assert resistance == pytest.approx(expected, rel=0.1 if STRATEGIES[name].is_for_design else 0.3)
    assert analysis.strategy == STRATEGIES[name].label


def test_bending_gives_way_to_a_vierendeel_failure_as_the_steel_increases():
    """As in the tests of Gino 2019, 4.3.1."""
    found = [analysed(example(f"openings-{steel}-steel")) for steel in ("low", "medium", "high")]
    assert [analysis.failure.mode for _, analysis in found] == ["bending", "vierendeel", "vierendeel"]
    assert found[0][0] < found[1][0] < found[2][0]


def test_the_mesh_of_a_prestressed_tee_fails_in_shear_near_the_analyses_of_cosma(monkeypatch):
    """Cosma 2018 has a mean of 192 kN, from smeared cracks alone. The critical crack counts on less flange."""
    limited = analysed(example("prestressed-tee"))[0]
    monkeypatch.setattr(CriticalCrack, "utilisations", lambda *_: np.empty(0))
    resistance, analysis = analysed(example("prestressed-tee"))
    assert resistance == pytest.approx(192e3, rel=0.15)
    assert analysis.failure.mode == "shear"
    assert limited < resistance


def test_tee_whose_crossed_runs_differ_gets_the_factor_for_failure_modes():
    """Gino 2019, Table 4.19: bending with weak steel, shear with weak concrete."""
    result = check(example("t-beam"), formats="pfm").to_json()
    assert result["formats"]["pfm"]["gamma_FM"] == 1.15
    assert "different modes (bending, shear)" in str(result["formats"]["pfm"])


@pytest.mark.parametrize("name", ["corbel", "wall-with-opening"])
def test_examples_of_discontinuity_regions_yield_and_pass(name):
    result = check(example(name))
    assert result.verdict == "pass"
    assert analysed(example(name))[1].largest_steel_strain > 550 / 200e3
