"""Corbels, beams in bending and columns in shear as members. The specimens are made up."""

import math
from dataclasses import replace

import pytest
from calibration_cases import specimen
from database_tables import saved
from public_layouts import COLUMN as PEER_ROW
from public_layouts import text_of
from run_cases import echo

from rcverify.engine import Runner
from rcverify.engine.member import parse_member
from rcverify.engine.verification.analysing import analyse_each
from rcverify.validation import Recipe, validate
from rcverify.validation.families import FAMILIES
from rcverify.validation.studies.exporting import find_specimen, member_file
from rcverify.validation.studies.selection import ELSEWHERE
from rcverify.validation.studies.specimens import as_case, series_is_guessed, series_of

CORBEL = {"b": 250, "h": 440, "d": 400, "a": 200, "column_width": 320, "rho": 0.01, "fy": 500, "fc": 33}
CORBEL |= {"rho_h": 0.004, "fyh": 450, "rho_v": 0.002, "fyv": 450, "horizontal_load": 100, "resistance": 500}
BEAM = {"b": 180, "h": 250, "d": 210, "a": 800, "length": 2500, "loads": 2, "As": 400, "fy": 500, "fu": 600, "fc": 33}
BEAM |= {"rho_v": 0.005, "resistance": 40}
COLUMN = {"b": 300, "h": 400, "d": 360, "shear_span": 600, "fc": 33, "fy": 450, "axial_load": 500, "Vp_over_Vo": 1.2}
COLUMN |= {"bars_first": 4, "diameter_first": 20, "bars_second": 4, "diameter_second": 20, "resistance": 250}
COLUMN |= {"tie_legs_along": 2, "tie_diameter": 8, "tie_spacing": 200, "fy_tie": 400}
SPECIMENS = {"corbel": CORBEL, "bending-beam": BEAM, "shear-column": COLUMN}


def case_of(family, **changes):
    return as_case(specimen(family, **SPECIMENS[family] | changes))


def test_a_corbel_keeps_its_steel_and_is_pulled_outwards():
    member = case_of("corbel").member
    assert member.bars[0].total_area == 0.01 * 250 * 400
    (links,) = (web for web in member.web if web.direction == "horizontal" and web.steel.fym == 450)
    assert links.ratio * 250 * member.web_box(links).height == pytest.approx(0.004 * 250 * 400)
    assert [(load.x, load.direction, load.force) for load in member.loads] == [
        *((-360, "down", 500e3), (-360, "left", 100e3)),
        *((360, "down", 500e3), (360, "right", 100e3)),
    ]


@pytest.mark.parametrize(("changes", "span"), [({}, 2250), ({"loads": 1}, 1600), ({"length": 1800}, 1788)])
def test_the_loads_of_a_beam_give_its_moment(changes, span):
    case = case_of("bending-beam", **changes)
    left, right = (support.x for support in case.member.supports)
    assert right - left == pytest.approx(span)
    assert case.resistance / 2 * (case.member.loads[0].x - left) == pytest.approx(40e6)
    assert case.member.steel.fum == 600


@pytest.mark.parametrize(("clear_length", "top"), [(600, "free"), (1200, "restrained")])
def test_a_column_is_a_wall_of_its_clear_length(clear_length, top):
    wall = case_of("shear-column", clear_length=clear_length).member
    assert (wall.geometry.length, wall.geometry.height, wall.geometry.top) == (400, clear_length, top)
    assert [bar.x for bar in wall.bars] == [40, 360]
    assert wall.web[0].ratio == pytest.approx(2 * math.pi * 4**2 / (300 * 200))


def test_the_test_load_is_on_the_scale_of_the_analysis():
    cases = [case_of(family) for family in SPECIMENS]
    for case, result in zip(cases, analyse_each([case.member for case in cases], Runner(1)), strict=True):
        assert result.resistance.magnitude == pytest.approx(result.load_factor * case.resistance)


@pytest.mark.parametrize(
    ("family", "changes", "reason"),
    [
        ("corbel", {"fyv": 0}, "missing"),
        ("bending-beam", {"mass_loss": 0.05}, "corroded"),
        ("bending-beam", {"rho_v": 0}, "no stirrups"),
        ("bending-beam", {"resistance": 1.01 * 400 * 600 * 210 / 1e6}, "misreported"),
        ("shear-column", {"Vp_over_Vo": 0.9}, "neither"),
        ("shear-column", {"spliced": True}, "lapped"),
        ("shear-column", {"fy_tie": None}, "ties"),
        ("shear-column", {"shape": "SPIRAL"}, "spiral"),
    ],
)
def test_screens(family, changes, reason):
    assert reason in case_of(family, **changes).reason


@pytest.mark.parametrize(
    ("mode", "demand", "families"),
    [
        ("shear failure.", 0.5, ["shear-column"]),
        ("flexure-shear", 0.5, ["column"]),
        ("flexure-shear", None, []),
        ("flexure", None, ["column"]),
        (None, 1.0, ["shear-column"]),
    ],
)
def test_a_column_is_of_one_family_at_most(mode, demand, families):
    tested = replace(specimen("column", **COLUMN | {"Vp_over_Vo": demand}), failure_mode=mode)
    assert [name for name in ("column", "shear-column") if not FAMILIES[name].reason_to_screen(tested)] == families


def test_a_series_that_the_import_guessed_is_kept_and_marked():
    guessed = specimen("corbel", series="guessed 3 (250 x 320)", **CORBEL)
    assert series_is_guessed(guessed)
    assert series_of(guessed) == guessed.series


def test_a_column_in_two_tables_counts_once_and_in_one_family(store, tmp_path):
    first = COLUMN | {"Vp_over_Vo": 0.5, "resistance": 256}
    units = dict.fromkeys(("fc", "fy", "fy_tie"), " [MPa]") | dict.fromkeys(("axial_load", "resistance"), " [kN]")
    units |= dict.fromkeys(("Vp_over_Vo", "bars_first", "bars_second", "tie_legs_along"), "")
    row = {"column": "UNIT_1", "series": "Madeup"} | {name + units.get(name, " [mm]"): first[name] for name in first}
    store.import_file(saved(tmp_path, text_of(row, {}, {"column": "UNIT_2", "axial_load [kN]": 900})), name="a")
    store.import_file(saved(tmp_path, text_of(PEER_ROW, {})))
    recipe = Recipe(families=("Shear columns", "column"), where=("b > 200 mm",))
    shear, bending = validate(recipe, db=store, runner=Runner(solve=echo, cache=False)).groups
    assert [(each.family, each.name) for each in (*shear.outcomes, *bending.outcomes)] == [
        ("shear-column", "Madeup UNIT_1"),
        ("column", "Madeup UNIT_2"),
    ]
    assert shear.reasons[ELSEWHERE] == bending.reasons[ELSEWHERE] == 1
    assert parse_member(member_file(find_specimen(store, Recipe(families=("shear-column",)), "UNIT_1"))).kind == "wall"
