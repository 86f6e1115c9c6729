import pytest
from database_tables import beam_row, parsed, table

from rcverify.database.families import FAMILIES
from rcverify.database.importing.gates import run_gates
from rcverify.database.parameters import Beam, Column, Panel, Wall


def gated(folder, text):
    batch = parsed(folder, text)
    return batch.judged(run_gates(FAMILIES[batch.specimens[0].family], batch.specimens, batch.headings))


BEAMS = {
    "sound": ({}, None),
    "metres": ({"b": 0.2}, ("refused", "b [mm]", "is it in metres?")),
    "psi": ({"fc": 4500}, ("refused", "fc [MPa]", "is it in psi?")),
    "percent": ({"rho": 1.5}, ("refused", "rho", "is it in per cent?")),
    "negative": ({"resistance": -400}, ("refused", "resistance [kN]", "outside the possible range")),
    "zero": ({"fc": 0}, ("refused", "fc [MPa]", "outside the possible range")),
    "newtons": ({"resistance": 410_000}, ("refused", "resistance [kN]", "is its unit right?")),
    "no cover": ({"d": 600}, ("refused", "d [mm]", "d should be less than h")),
    "words": ({"a": "long"}, ("refused", "a [mm]", "'long' is not a number")),
    "too strong": ({"resistance": 900}, ("flagged", "resistance [kN]", "1.43 times a simple plastic bound")),
    "thin": ({"b": 35, "resistance": 70}, ("flagged", "b [mm]", "outside the usual range")),
    "twin": ({}, ("flagged", "deep-beam", "same test as row 2")),
    "no steel": ({"fy": "n/a"}, ("incomplete", "fy [MPa]", "without fy [MPa]")),
}


@pytest.fixture(scope="module")
def beams(tmp_path_factory):
    return gated(tmp_path_factory.mktemp("gates"), table(*(beam_row(name, **BEAMS[name][0]) for name in BEAMS)))


@pytest.mark.parametrize("name", BEAMS)
def test_each_fault_is_found_with_its_row_column_and_reason(beams, name):
    expected = BEAMS[name][1]
    found = [finding for finding in beams.findings if finding.row == 2 + list(BEAMS).index(name)]
    assert bool(found) == bool(expected)
    if expected:
        assert any((each.severity, each.column) == expected[:2] and expected[2] in each.reason for each in found)
    assert any(each.label == name for each in beams.specimens) == (not expected or expected[0] != "refused")


def test_one_test_under_two_authors_is_flagged_and_a_mere_namesake_is_not(tmp_path):
    rows = (
        beam_row("V-1", series="Maier & Roth [2]"),
        beam_row("v1", series="Maier&Rot [40]", fc=32, a=700, resistance=380),
        beam_row("V-1", series="Other", fc=45, resistance=411),
        beam_row("V-1", series="Maier & Roth [2]"),
        beam_row("V-1", series="Maier & Roth [2]", fc=20),
        beam_row("V 1", series="Compiler", fc=31),
    )
    found = [(finding.row, finding.severity, finding.code) for finding in gated(tmp_path, table(*rows)).findings]
    assert found == [
        (3, "flagged", "duplicate"),
        (5, "refused", "repeated-row"),
        (6, "flagged", "repeated-label"),
        (7, "flagged", "duplicate"),
    ]


def test_every_one_of_many_bad_rows_is_reported(tmp_path):
    batch = gated(tmp_path, table(*(beam_row(number, d=700) for number in range(1200))))
    assert (len(batch.refused_rows), batch.specimens) == (1200, [])


@pytest.mark.parametrize(
    ("text", "column"),
    [
        ("wall,length [mm],bar_fy [MPa],resistance [kN]\nW,900,400;60000;400,100", "bar_fy [MPa]"),
        ("column,h [mm],d [mm],resistance [kN]\nC,300,350,100", "d [mm]"),
        ("panel,fc [MPa],resistance [MPa]\nP,20,140", "resistance [MPa]"),
        ("lap,diameter [mm],length [mm],resistance [MPa]\nL,25,22,400", "diameter [mm]"),
        ("beam,b [mm],d [mm],As [mm2],resistance [kN]\nB,200,300,90000,100", "As [mm2]"),
    ],
)
def test_every_family_has_its_gates(tmp_path, text, column):
    assert [(each.severity, each.column) for each in gated(tmp_path, text).findings] == [("refused", column)]


def test_plastic_bounds_match_their_closed_forms():
    # Tie 510 kN, stress block 100 mm deep, lever arm 450 mm.
    assert Beam(b=200, d=500, a=1000, As=1020, fy=500, fc=30).plastic_bound("shear") == pytest.approx(229.5)
    # Both directions yield: the geometric mean of 4 and 1 MPa.
    assert Panel(fc=30, rho_x=0.01, fy_x=400, rho_y=0.0025, fy_y=400).plastic_bound("shear stress") == pytest.approx(2)
    # All steel (400 kN) and the axial load (100 kN), about the compressed edge.
    wall = Wall(length=1000, height=2000, thickness=100, fc=30, bar_areas=(500, 500), bar_fy=(400,), axial_load=100)
    assert wall.plastic_bound("shear") == pytest.approx(125)
    column = Column(b=100, h=100, fc=30, fy=500, bars_first=4, diameter_first=10)
    assert column.plastic_bound("axial") == pytest.approx(300 + 157.08, abs=0.01)
