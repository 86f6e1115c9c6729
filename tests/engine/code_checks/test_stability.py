"""Nothing passes above its buckling load, in its plane or out of it."""

import math

import numpy as np
import pytest
from check_cases import beam, case, named, spread, wall
from scipy.linalg import eigh

from rcverify.engine import InputError, check
from rcverify.engine.code_checks.stability.out_of_plane import _length, _moment
from rcverify.engine.code_checks.stability.wall_strips import compressions, storeys, strips
from rcverify.engine.results.load_factors import LoadFactors
from rcverify.engine.verification.replay import rederive
from rcverify.standards import Trace

QUICK = {"formats": "smvm"}


def strip_check(changes):
    return named(check(case("thin-wall", changes), **QUICK), "buckling")


def test_a_post_above_eulers_load():
    result = check(case("post-above-euler"), **QUICK)
    assert result.verdict == "inconclusive" and named(result, "second-order").details["buckling_load"].value < 452
    assert rederive(result.to_json()).to_json() == result.to_json()


def test_a_stocky_post_passes():
    outline = [[f"{x} mm", f"{y} mm"] for x, y in ((0, 0), (200, 0), (200, 800), (0, 800))]
    member = case("post-above-euler", {"geometry.outline": outline, "loads.0.y": "800 mm", "loads.0.force": "500 kN"})
    result = check(member, **QUICK)
    assert (
        result.verdict == "pass"
        and named(result, "second-order").utilisation >= named(result, "non-linear").utilisation
    )


def test_a_thin_wall_carries_no_more_than_the_general_method_gives():
    result = check(case("thin-wall"), **QUICK)
    assert (result.verdict, result.governing_check) == ("fail", "buckling")
    assert result.design_resistance.value < 2878  # That is without creep, as in the next test.
    assert rederive(result.to_json()).to_json() == result.to_json()


def test_without_lasting_loads_the_strip_is_the_column_of_the_general_method():
    found = strip_check({"loads.0.action": "snow", "loads.0.force": "2000 kN", "analysis.self_weight": False})
    assert 3000 / found.utilisation == pytest.approx(2878, rel=0.05)


def test_only_real_restraints_help():
    plain = strip_check({}).utilisation
    ribs = strip_check({"geometry.flanges": {"length": "200 mm", "width": "160 mm"}}).utilisation
    assert ribs == pytest.approx(plain, rel=0.05)
    braced = strip_check({"geometry.flanges": {"length": "150 mm", "width": "900 mm"}}).utilisation
    held = strip_check({"geometry.floors": ["1.5 m", "3 m"]}).utilisation
    assert braced < 0.5 * plain and held < 0.8 * plain
    assert strip_check({"geometry.floors": ["3 m"]}).utilisation == plain
    assert strip_check({"geometry.floors": []}).utilisation > 2 * plain
    assert strip_check({"geometry.floors": ["1 m"]}).utilisation > 1.5 * plain


def test_a_floor_above_the_wall_is_refused():
    with pytest.raises(InputError, match=r"geometry\.floors\.1.*above the wall"):
        case("thin-wall", {"geometry.floors": ["1 m", "4 m"]})


def test_strips_share_the_load_by_plane_sections():
    loads = [
        {"action": "design", "direction": "vertical", "force": "1000 kN"},
        {"action": "design", "direction": "horizontal", "force": "100 kN"},
    ]
    member = wall(loads)
    cut = list(strips(member, storeys(member)[0]))
    # N / 4, and 6 M / l^2 at three quarters of the way out, over a quarter of the length.
    assert compressions(member, cut, LoadFactors((1.0, 1.0)))[-1].force == pytest.approx(
        250e3 + 0.75 * 6 * 3e8 / 2000**2 * 500, rel=1e-3
    )


def end_strip(vertical, horizontal):
    """Of a wall 2 m long and 3 m high, under forces in kN."""
    loads = [
        {"action": "design", "direction": "vertical", "force": "1 kN"},
        {"action": "design", "direction": "horizontal", "force": "1 kN"},
    ]
    member = wall(loads)
    cut = list(strips(member, storeys(member)[0]))
    return Trace(), member, cut[-1], compressions(member, cut, LoadFactors((vertical, horizontal), 0.0))[-1]


@pytest.mark.parametrize(
    ("vertical", "horizontal", "moment"),
    [(1000, 0, 250 * 20), (1000, 100, (250 + 168.75) * 20), (0, 100, 168.75 * 7.5), (600, 400, 825 / 1200 * 600 * 20)],
    ids=["pressed", "pressed throughout", "bent", "cracked"],
)
def test_the_least_eccentricity_acts_on_the_axial_force_and_the_imperfection_on_all(vertical, horizontal, moment):
    """By hand, in kN mm, with e_i = l / 400. The cracked wall has 825 and 375 kN on its two pressed strips."""
    assert _moment(*end_strip(vertical, horizontal)) == pytest.approx(1e3 * moment, rel=1e-3)


@pytest.mark.parametrize("vertical", [0, 200, 1000, 5000])
def test_a_falling_force_shortens_the_strip_as_the_elastic_solution_does(vertical):
    """By Ritz's method with ten sine waves."""
    x, waves = (np.arange(400) + 0.5) / 400, np.arange(1, 11)
    force, slopes = vertical / 4 + 168.75 * (1 - x), waves[:, None] * np.cos(np.pi * np.outer(waves, x))
    largest = eigh(slopes * force / force.max() @ slopes.T / 400, np.diag(waves**4 / 2), eigvals_only=True).max()
    assert 0.998 < _length(*end_strip(vertical, 100)) / (3000 * largest**0.5) < 1.02


def test_a_force_that_is_largest_between_the_floors_is_found_and_does_not_count_as_falling():
    """The moment is 200 kNm at the lower load, and nothing at the base."""
    lateral = {"action": "design", "direction": "horizontal", "force": "100 kN"}
    member = wall([lateral, lateral | {"y": "1000 mm"}])
    found = compressions(member, list(strips(member, storeys(member)[0])), LoadFactors((1.0, -3.0), 0.0))[-1]
    assert (found.force, found.far_end) == pytest.approx((0.75 * 6 * 2e8 / 2000**2 * 500, 1.0), rel=1e-3)


def test_a_slender_wall_buckles_by_bending_alone():
    """Its end strip takes 203 kN at the base. With creep, 18.57 EI / l^2 is about half of that."""
    loads = [{"action": "design", "direction": "horizontal", "force": "120 kN"}]
    assert strip_check({"loads": loads, "geometry.thickness": "50 mm"}).verdict == "fail"


def test_a_pier_takes_the_load_over_half_of_each_opening_beside_it():
    doors = [{"x": f"{x} mm", "y": "1000 mm", "width": "500 mm", "height": "2000 mm"} for x in (650, 1350)]
    member = wall([{"action": "design", "direction": "vertical", "force": "1000 kN"}], {"openings": doors})
    cut = list(strips(member, storeys(member)[0]))
    forces = [each.force for each in compressions(member, cut, LoadFactors((1.0,)))]
    assert forces == pytest.approx([400e3, 350e3, 400e3], rel=0.01)


def test_a_thin_wall_typed_as_a_beam_buckles_as_a_plate():
    """On seats along all its length it is a pin-ended strip, so Rankine's sum holds with the run's own modulus."""
    tables = {"geometry": {"length": "2000 mm", "section": {"width": "100 mm", "height": "4000 mm"}}}
    tables["supports"] = [
        {"x": f"{x} mm", "type": kind, "plate": "990 mm"} for x, kind in ((500, "pin"), (1500, "roller"))
    ]
    result = check(beam([spread("design", 600)], length=2000, tables=tables), formats="smvm")
    run = next(run for run in result.runs if run.name == "plate")
    euler = math.pi**2 * run.materials.concrete.Ec * 2000 * 100**3 / 12 / 4000**2
    squash = 20 * 2000 * (100 - 2 * 20)
    assert run.resistance.value * 1e3 == pytest.approx(1 / (1 / euler + 1 / squash), rel=0.05)
    assert result.verdict != "pass" and named(result, "buckling").verdict == "inconclusive"


def test_a_strip_has_the_steel_of_its_weakest_level():
    def carried(*extents):
        upright = {"direction": "vertical", "diameter": "16 mm", "legs": 2, "spacing": "150 mm"}
        loads = [{"action": "design", "direction": "vertical", "force": "500 kN"}]
        result = check(wall(loads, {"web": [upright | extent for extent in extents]}), **QUICK)
        return named(result, "buckling").resistance.value

    whole = carried({})
    assert carried({"to": "1000 mm"}, {"from": "1000 mm"}) == pytest.approx(whole)
    assert carried({}, {"to": "1000 mm"}) == pytest.approx(whole)
