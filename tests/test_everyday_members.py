import math
import runpy
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from hand_beams import Beam, statics
from hand_columns import ALONG, second_order_moment
from hand_sections import F_YD, Concrete, Section, bar_area

C30 = Concrete(30, 2004)


@pytest.mark.parametrize(("axial", "moment"), [(0, 170.0e6), (500e3, 238.5e6)])
def test_the_hand_section_meets_the_closed_form_of_the_parabola_and_rectangle(axial, moment):
    """Its force is 17/21 b x f_cd, and acts 99/238 x below the top."""
    section = Section(C30, ((300, 500),), ((450, bar_area(3, 20)),))
    assert section.resistance(axial)[0] == pytest.approx(moment, rel=1e-3)


def test_the_hand_anchorage_meets_the_basic_length():
    """EN 1992-1-1:2004, (8.3), gives 715 mm for a 20 mm bar in C30."""
    assert C30.anchored_stress(715 / 2, 20, 20, hooked=False, poor_bond=False) == pytest.approx(F_YD / 2, rel=2e-3)


def test_the_hand_statics_meet_the_closed_form_of_two_equal_spans():
    beam = Beam(C30, 300, 600, None, 55, (6000, 6000), 0, 100, 0, distributed=30, points=(), imposed_share=0.5)
    load = 1.35 * (15 + 4.5) + 1.5 * 15
    moments, _, reactions = statics(beam)
    assert moments.min() == pytest.approx(-load * 6000**2 / 8, rel=1e-3)
    assert reactions.max() == pytest.approx(1.25 * load * 6000, rel=1e-3)
    assert statics(replace(beam, redistribution=0.15))[0].min() == pytest.approx(0.85 * moments.min())


@pytest.mark.parametrize(("length", "cantilever"), [(6000, False), (3000, True)])
def test_the_hand_column_meets_the_secant_formula(length, cantilever):
    stiffness, axial = 1e13, 1e6
    elastic = np.array([0, 1e9]), np.array([0, 1e9 / stiffness])
    moment = second_order_moment(elastic, axial, np.full(len(ALONG), 50 * axial), length, cantilever)
    assert moment == pytest.approx(50 * axial / math.cos(3000 * math.sqrt(axial / stiffness)), rel=5e-3)


def test_two_everyday_columns_pass(capsys, tmp_path):
    main = runpy.run_path(str(Path(__file__).parents[1] / "benchmarks" / "everyday_members.py"))["main"]
    assert main(["braced-column", "--count", "2", "--jobs", "1", "--write", str(tmp_path / "wrong")]) == 0
    assert "braced-column: 2 of 2 pass" in capsys.readouterr().out
    assert not list((tmp_path / "wrong").iterdir())
