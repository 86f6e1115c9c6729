"""Imperfections, planes of bending, shear and perturbed geometry."""

import math

import pytest
from column_cases import axial, column, job, lateral, rectangle, resistance, row, run

from rcverify.engine import check
from rcverify.engine.code_checks.sections.column_forces import design_shear
from rcverify.engine.formats.geometry.column import perturbed
from rcverify.engine.loading.column_planes import imperfection_of, is_biaxial, planes, slenderness
from rcverify.engine.member import parse_member
from rcverify.standards import Trace


@pytest.mark.parametrize(
    ("length", "ends", "expected"),
    [(3000, "pinned", 7.5), (3000, "cantilever", 15), (6250, "fixed", 12.5), (18000, "pinned", 30)],
)
def test_the_imperfection_is_the_codes(length, ends, expected):
    """EN 1992-1-1:2004 (5.1) and (5.2)."""
    member, trace = column(length, ends, imperfection=None), Trace()
    assert imperfection_of(member) == pytest.approx(expected)
    assert planes(member, trace)[0].member.analysis.imperfection == pytest.approx(expected)
    assert trace.steps[-1].value == pytest.approx(expected)


@pytest.mark.parametrize("bars", [[row(40), row(260)], [row(40, 4, 28), row(260, 2, 12)]])
@pytest.mark.parametrize("eccentricity", [-25, 0, 5])
def test_the_imperfection_acts_in_the_worse_direction(bars, eccentricity):
    either = [resistance(column(loads=[axial(eccentricity=eccentricity + shift)], bars=bars)) for shift in (-15, 15)]
    member = column(loads=[axial(eccentricity=eccentricity)], bars=bars, imperfection="15 mm")
    assert resistance(member) == pytest.approx(min(either))


def test_a_sway_columns_imperfection_is_an_inclination():
    inclined = resistance(column(6000, "fixed", imperfection="15 mm"))
    assert 1000 * run(column(6000, "fixed", [axial(1000), lateral(5)])).load_factor == pytest.approx(inclined)


def test_the_second_plane_is_the_turned_section():
    bars = [row(40, 2), row(560, 2)]
    member = column(
        section=rectangle(200, 600), bars=bars, loads=[axial(eccentricity=50), lateral()], imperfection=None
    )
    _, across = planes(member)
    turned = column(section=rectangle(600, 200), bars=[row(40, 2), row(160, 2)], imperfection=None)
    assert resistance(across.member) == pytest.approx(resistance(turned))
    assert slenderness(across.member) == pytest.approx(6000 * math.sqrt(12) / 200)
    assert "width. Each axis" in run(across.member).assumptions[0]


def test_check_finds_the_weak_axis():
    def verdict(which):
        bars, loads = [row(40, 2), row(560, 2)], [axial(1300, eccentricity=30)]
        return check(column(7000, section=rectangle(200, 600), bars=bars, loads=loads, planes=which)).verdict

    assert (verdict("height"), verdict("both")) == ("pass", "fail")


def test_one_plane_of_a_column_that_bends_in_both_is_warned_of():
    member = column(loads=[axial(eccentricity=30, eccentricity_z=20)], planes="height")
    assert is_biaxial(member)
    assert not is_biaxial(column(loads=[axial(eccentricity_z=20)]))
    assert any("both axes" in warning for warning in run(member).warnings)


def test_shear_comes_from_end_moments_lateral_loads_and_slope():
    member = column(loads=[axial(eccentricity_top=60, eccentricity_bottom=-30)])
    first_order = design_shear(member, job(member).loading.scaled, None)
    assert [length.shear for length in first_order] == pytest.approx([1e6 * 90 / 6000] * len(first_order))

    member = column(3000, "cantilever", [axial(500), lateral(20)])
    analysis = run(member)
    top = design_shear(member, job(member).loading.scaled, analysis)[-1]
    assert top.shear > 20e3
    assert top.shear == pytest.approx(abs(analysis.field.shear[-1]) / analysis.load_factor, rel=1e-4)


def test_perturbed_columns_are_valid_and_keep_their_cover():
    member = column(loads=[axial(eccentricity=-40)], imperfection="5 mm")
    changed = parse_member(perturbed(member, height=10, width=-4, cover=3).to_mapping())
    assert (changed.geometry.section.height, changed.geometry.section.width) == (310, 296)
    assert [bar.y for bar in changed.bars] == [43, 267]
    for change in (-12, -3, 8):
        same = column(loads=[axial(eccentricity=45 + change)])
        assert resistance(perturbed(member, eccentricity=change)) == pytest.approx(resistance(same))
