"""The limit of the critical crack belongs to the concrete, whatever the kind of member and its direction."""

import math

import numpy as np
import pytest
from plane_cases import analysed, beam, job_of, point, stirrups
from scipy.optimize import brentq
from structuralcodes.codes import mc2010

from rcverify.engine.member import parse_member
from rcverify.engine.member.material_sets import Materials
from rcverify.engine.solvers.membrane.cracked_section import CrackedSections
from rcverify.engine.solvers.membrane.solve import _Run

WIDTH, HEIGHT, DEPTH, AREA, SPAN = 200, 400, 350, 1400, 1050


def slender(**tables):
    return beam(2 * SPAN, [(AREA, 50)], [point(SPAN)], **tables)


def neutral_axis(member, area=AREA, depth=DEPTH):
    ratio = 200e3 / Materials(member).value_set("mean").concrete.Ec * area / (WIDTH * depth)
    return depth * ratio * (math.sqrt(1 + 2 / ratio) - 1)


def by_hand(member, lever, flange=0.0):
    """The shear that meets the criterion of Muttoni and Fernández Ruiz, at `lever` from the point of no moment."""
    neutral = neutral_axis(member)
    strain = lever / (AREA * 200e3 * (DEPTH - neutral / 3)) * (0.6 * DEPTH - neutral) / (DEPTH - neutral)
    slope, uncracked = 120 * strain * DEPTH / 32, (WIDTH * DEPTH + flange) * math.sqrt(38) / 3
    return (math.sqrt(1 + 4 * slope * uncracked) - 1) / (2 * slope)


def mm(*values):
    return [f"{value:.6f} mm" for value in values]


def as_region(member):
    tables, length, height = member.to_mapping(), member.geometry.length, member.geometry.section.height
    outline = [mm(0, 0), mm(length, 0), mm(length, height), mm(0, height)]
    return parse_member(
        tables
        | {
            "kind": "region",
            "geometry": {"thickness": f"{WIDTH} mm", "outline": outline},
            "supports": [support | {"y": "0 mm"} for support in tables["supports"]],
            "loads": [load | {"y": f"{height} mm"} for load in tables["loads"]],
        }
    )


def under_its_load(member):
    run = _Run(job_of(member))
    return run, run.under_held_loads(run.factors(run.job.loading.scaled)).response


@pytest.mark.parametrize("size", ["50 mm", "30 mm"])
def test_slender_beam_without_stirrups_fails_at_its_critical_crack_on_any_mesh(size):
    member = slender(analysis={"self_weight": False, "element_size": size})
    resistance, analysis = analysed(member)
    assert resistance == pytest.approx(2 * by_hand(member, SPAN - 75), rel=0.005)
    assert analysis.failure.mode == "shear"


def test_the_limit_falls_evenly_as_a_short_span_grows():
    """It goes with the cube of the clear span, and a little with the moment."""
    short, longer = (analysed(beam(2 * span, [(AREA, 50)], [point(span)]))[0] for span in (860, 880))
    assert 2.5 < math.log(short / longer) / math.log((880 - 150) / (860 - 150)) < 3.7


def test_the_same_beam_typed_as_a_region_has_the_same_limit():
    resistance, analysis = analysed(as_region(slender()))
    assert resistance == pytest.approx(2 * by_hand(slender(), SPAN - 75), rel=0.005)
    assert analysis.failure.mode == "shear"


def test_a_deep_beam_typed_as_a_region_has_the_same_mesh():
    member = beam(900, [(AREA, 50)], [point(450)], web=stirrups(0.002))
    (as_beam, first), (region, second) = analysed(member), analysed(as_region(member))
    assert first.convergence.element_size == second.convergence.element_size
    assert region == pytest.approx(as_beam, rel=0.1)


def test_a_slender_wall_without_horizontal_steel_has_it_too():
    tables = {key: value for key, value in slender().to_mapping().items() if key != "supports"}
    wall = tables | {
        "kind": "wall",
        "geometry": dict(zip(("length", "height", "thickness"), mm(HEIGHT, SPAN, WIDTH), strict=True)),
        "bars": [{"area": f"{AREA} mm2", "x": "50 mm", "anchorage": "plate"}],
        "loads": [{"action": "design", "direction": "horizontal", "force": "10 kN"}],
    }
    assert analysed(parse_member(wall))[0] == pytest.approx(by_hand(slender(), SPAN), rel=0.01)


def test_a_flange_takes_part_with_its_own_thickness_to_each_side():
    flange = {"width": "1500 mm", "thickness": "80 mm"}
    section = {"shape": "tee", "width": f"{WIDTH} mm", "height": f"{HEIGHT} mm", "top_flange": flange}
    tee = slender(geometry={"length": "2500 mm", "section": section})
    assert analysed(tee)[0] == pytest.approx(2 * by_hand(tee, SPAN - 75, flange=2 * 80**2), rel=0.005)


def test_a_small_opening_does_not_let_a_beam_escape():
    hole = {"x": "1050 mm", "y": "200 mm", "width": "40 mm", "height": "40 mm"}
    assert 0.8 < analysed(slender(openings=[hole]))[0] / (2 * by_hand(slender(), SPAN - 75)) < 1.005


def test_forces_on_cuts_are_those_of_statics_and_the_chords_share_them():
    hole = {"x": "700 mm", "y": "200 mm", "width": "300 mm", "height": "100 mm"}
    run, response = under_its_load(slender(openings=[hole]))
    upright = run.crack.directions[0]
    (forces,), x, is_chord = run.crack.forces(response, [upright]), upright.cuts.middles[:, 0], upright.cuts.runs > 0
    clear = (x > 275) & (x < 1175) & ~is_chord
    assert np.abs(forces.shear[clear]) == pytest.approx(5e3, rel=0.005)
    assert forces.moment[clear] == pytest.approx(5e3 * (x[clear] - 200), rel=0.005)
    assert len(set(upright.cuts.runs[is_chord])) == 2
    assert abs(forces.shear[is_chord].sum()) == pytest.approx(5e3 * is_chord.sum() / 2, rel=0.005)


def test_an_inclined_cantilever_is_cut_square_to_its_axis():
    pytest.importorskip("gmsh")
    cos, sin = math.cos(0.6), math.sin(0.6)

    def turned(x, y):
        return mm(x * cos - y * sin, x * sin + y * cos)

    x, y = turned(1400, HEIGHT)
    outline = [turned(0, 0), turned(1500, 0), turned(1500, HEIGHT), turned(0, HEIGHT)]
    region = as_region(slender()).to_mapping() | {
        "geometry": {
            "thickness": "200 mm",
            "outline": outline,
        },
        "bars": [{"area": f"{AREA} mm2", "points": [turned(1, DEPTH), turned(1480, DEPTH)]}],
        "supports": [{"type": "fixed", "edge": [turned(0, 0), turned(0, HEIGHT)]}],
        "loads": [{"action": "design", "force": "1 kN", "x": x, "y": y, "plate": "100 mm"}],
        "analysis": {"self_weight": False, "element_size": "70 mm"},
    }
    run, response = under_its_load(parse_member(region))
    inclined = run.crack.directions[2]
    (forces,), along = run.crack.forces(response, [inclined]), inclined.cuts.middles @ (cos, sin)
    clear = (along > 100) & (along < 1200)
    assert inclined.cuts.heights[clear] == pytest.approx(HEIGHT)
    assert np.abs(forces.shear[clear]) == pytest.approx(1e3 * cos, rel=0.01)
    assert forces.axial[clear] == pytest.approx(-1e3 * sin, rel=0.01)


def test_cracked_section_meets_the_closed_forms():
    """Pure bending of a singly reinforced section, and a force at the edge of the kern of a plain one."""
    member, materials = slender(), job_of(slender()).materials
    cuts = _Run(job_of(member)).crack.directions[0].cuts
    ones, neutral = np.ones(len(cuts.runs)), neutral_axis(member)
    middle, slope = CrackedSections(cuts, materials).strains(0 * ones, 50e6 * ones)[:, -1]
    assert middle + slope * 150 / 200 == pytest.approx(50e6 / (AREA * 200e3 * (DEPTH - neutral / 3)), rel=0.005)
    plain = CrackedSections(type(cuts)(**vars(cuts) | {"steel": ()}), materials)
    uniform = 1e5 / (materials.concrete.Ec * WIDTH * HEIGHT)
    assert plain.strains(-1e5 * ones, 1e5 * HEIGHT / 6 * ones)[:, -1] == pytest.approx([-uniform, uniform], rel=0.005)


def test_light_stirrups_add_about_what_level_iii_of_the_model_code_gives():
    """The reference is structuralcodes, with mean strengths and no partial factors."""
    depth, area, span, ratio = 900, 3600, 2700, 0.0015
    member = beam(2 * span, [(area, 100)], [point(span)], height=1000, web=stirrups(ratio))

    def reserve(shear):
        loads = mc2010.create_load_dict(Med=shear * (span - depth), Ved=shear, Ned=0, delta_e=0)
        z, steel = 0.9 * depth, {"E_s": 200e3, "As": area, "loads": loads}
        theta = 20 + 10_000 * mc2010.epsilon_x(z=z, **steel)
        of_concrete = mc2010.v_rdc(3, fck=38, z=z, bw=WIDTH, dg=16, gamma_c=1, **steel)
        return of_concrete + mc2010.v_rds(ratio * WIDTH, 1, z, 500, theta, gamma_s=1) - shear

    resistance, analysis = analysed(member)
    assert resistance / 2 == pytest.approx(brentq(reserve, 1e4, 7e5), rel=0.15)
    assert analysis.failure.mode == "shear"


def test_ample_stirrups_lift_the_limit():
    resistance, analysis = analysed(beam(2100, [(AREA, 50), (400, 350)], [point(1050)], web=stirrups(0.008)))
    moment = AREA * 500 * (DEPTH - AREA * 500 / (2 * WIDTH * 38))
    assert resistance == pytest.approx(4 * moment / (2100 - 75), rel=0.08)
    assert analysis.failure.mode == "bending"


def test_the_limit_never_falls_below_the_flattest_truss_of_the_code():
    """EN 1992-1-1:2004, (6.8) with cot(theta) = 2.5. Otherwise the solver would veto a web that the code allows."""
    run, response = under_its_load(beam(12_000, [(9000, 200)], [point(6000)], height=2000, web=stirrups(0.004)))
    upright = run.crack.directions[0]
    (forces,) = run.crack.forces(response, [upright])
    near_yield = forces._replace(moment=np.full_like(forces.moment, 7e9))
    assert upright.resistances(near_yield) == pytest.approx(0.004 * WIDTH * 0.9 * 1800 * 500 * 2.5, rel=0.005)
