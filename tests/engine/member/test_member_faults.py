"""Bad input is refused with its key and a mend."""

import math

import pytest
from member_files import example, example_text, faults_of, refusal
from random_members import points

BEAM, TEE, CORBEL, DAPPED = "beam-5m", "prestressed-tee", "corbel", "dapped-end"
HOLE = {"x": "1 m", "y": "200 mm", "width": "200 mm", "height": "100 mm"}
ZONE = {"outline": points((0, 0), (400, 0), (400, 400), (0, 400)), "thickness": "500 mm"}

# The example, what is changed in it, the only key that must then be named, and words of the message.
CASES = [
    (BEAM, {"geometry.section.width": 200}, "geometry.section.width", "no unit"),
    (BEAM, {"geometry.section.width": "200"}, "geometry.section.width", "no unit"),
    (BEAM, {"concrete.fcm": "29.2 kN"}, "concrete.fcm", "a stress is needed"),
    (BEAM, {"geometry.length": "5,400 mm"}, "geometry.length", "ambiguous"),
    (BEAM, {"geometry.length": "nan mm"}, "geometry.length", "finite"),
    (BEAM, {"geometry.length": "1e999 mm"}, "geometry.length", "finite"),
    (BEAM, {"steel.eps_u": math.nan}, "steel.eps_u", "nan"),
    (BEAM, {"steel.eps_u": 7.5}, "steel.eps_u", "0.05 for 5 %"),
    (BEAM, {"steel.eps_u": 0.003}, "steel.eps_u", "yield strain"),
    ("beam", {"bars.0.count": True}, "bars.0.count", "not a number"),
    ("beam", {"bars.0.count": 2.5}, "bars.0.count", "whole"),
    (BEAM, {"analysis.self_weight": "perhaps"}, "analysis.self_weight", "true or false"),
    (BEAM, {"geometry.section.height": "-400 mm"}, "geometry.section.height", "negative"),
    (BEAM, {"loads.0.force": "-30 kN"}, "loads.0.force", "negative"),
    (BEAM, {"concrete.fcm": "29.2 GPa"}, "concrete.fcm", "plausible"),
    (BEAM, {"geometry.section.width": "200 m"}, "geometry.section", "200 m thick"),
    (BEAM, {"bars.0.area": "350 cm2"}, "bars.0", "44% of the section"),
    (BEAM, {"concrete.fcm": None, "concrete.fmc": "29 MPa"}, "concrete.fmc", 'Did you mean "fcm"'),
    (BEAM, {"geometry.length": None, "geometry.lenght": "5.4 m"}, "geometry.lenght", 'Did you mean "length"'),
    (BEAM, {"stirrups": []}, "stirrups", 'Did you mean "web"'),
    (BEAM, {"concrete.element_size": "50 mm"}, "concrete.element_size", "[analysis]"),
    (BEAM, {"analysis.correlations": []}, "analysis.correlations", "top of the file"),
    (BEAM, {"kind": "baem"}, "kind", 'Did you mean "beam"'),
    (BEAM, {"format": None}, "format", "format = 1"),
    (BEAM, {"format": True}, "format", "format = 1"),
    (BEAM, {"format": 2, "future": 1}, "format", "Upgrade"),
    (BEAM, {"name": "\x1b[2J"}, "name", "control character"),
    (BEAM, {"geometry.section.shape": "circle"}, "geometry.section.shape", '"rectangle", "tee", "i"'),
    (BEAM, {"geometry.section.shape": "tee"}, "geometry.section", "top_flange"),
    (BEAM, {"geometry.length": None}, "geometry.length", "is missing"),
    (BEAM, {"concrete": None}, "concrete", "is missing"),
    (BEAM, {"steel": None}, "steel", "is missing"),
    (BEAM, {"concrete.fcm": None}, "concrete", "no strength"),
    (BEAM, {"concrete.class": "C30/37"}, "concrete.fcm", "less than fck"),
    ("beam", {"concrete.class": "C30/73"}, "concrete.class", "C30/37"),
    ("beam", {"steel.class": "S235"}, "steel.class", "B500B"),
    ("beam", {"concrete.fck": "30 MPa"}, "concrete", "both class and fck"),
    (BEAM, {"steel.fum": "500 MPa"}, "steel.fum", "less than fym"),
    ("beam", {"steel.fum": "540 MPa"}, "steel.fum", "550 MPa"),
    (BEAM, {"bars.0.steel": {"fum": "500 MPa"}}, "bars.0.steel.fum", "less than fym"),
    (BEAM, {"bars": {"area": "350 mm2", "y": "50 mm"}}, "bars", "[[bars]]"),
    (BEAM, {"bars.0.y": "450 mm"}, "bars.0.y", "outside the section"),
    ("beam", {"bars.0.y": "8 mm"}, "bars.0.y", "between 10 and 590 mm"),
    (BEAM, {"bars.0.y": None}, "bars.0", "Give y, or x, or points"),
    (BEAM, {"bars.0.count": 2}, "bars.0", "both area and count"),
    ("beam", {"bars.0.diameter": None}, "bars.0.diameter", "is missing"),
    (BEAM, {"bars.0.to": "6 m"}, "bars.0.to", "outside the member"),
    (BEAM, {"bars.0.from": "3 m", "bars.0.to": "2 m"}, "bars.0", "larger than"),
    (BEAM, {"bars.0.anchorage": "hooked"}, "bars.0.anchorage", 'Did you mean "hook"'),
    (BEAM, {"bars.0.y": None, "bars.0.points": points((0, 50), (900, 450))}, "bars.0", "outside the concrete"),
    (BEAM, {"bars.0.y": None, "bars.0.points": points((0, 0), (900, 0))}, "bars.0", "on its face"),
    (BEAM, {"bars.0.y": "200 mm", "openings": [HOLE]}, "bars.0", "passes through openings.0"),
    (BEAM, {"openings": [HOLE | {"y": "380 mm"}]}, "openings.0", "cuts the member's edge"),
    (BEAM, {"openings": [HOLE, HOLE | {"x": "1.1 m"}]}, "openings.1", "overlaps openings.0"),
    (BEAM, {"supports.1": None}, "supports", "mechanism"),
    (BEAM, {"supports.0.type": "roller"}, "supports", "mechanism"),
    (BEAM, {"supports.1.x": "200 mm"}, "supports.1", "mechanism"),
    (BEAM, {"supports.0.x": "0 mm"}, "supports.0", "past the end"),
    (BEAM, {"loads.0.x": "27 m"}, "loads.0.x", "outside the beam"),
    (BEAM, {"loads": None}, "loads", "no loads"),
    (BEAM, {"loads.0.force": "0 kN"}, "loads", "all zero"),
    (BEAM, {"loads.0.constant": True}, "loads", "constant"),
    (BEAM, {"loads.0.category": "B"}, "loads.0.category", "imposed"),
    ("beam", {"loads.0.plate": "100 mm"}, "loads.0.plate", "no meaning"),
    (BEAM, {"analysis.element_size": "5 mm"}, "analysis.element_size", "86,400 elements"),
    (BEAM, {"analysis.element_size": "1 m"}, "analysis.element_size", "fewer than 4"),
    (BEAM, {"analysis.strategy": "defualt"}, "analysis.strategy", 'Did you mean "default"'),
    (BEAM, {"verification.format": "gmf"}, "verification.format", 'Did you mean "gfm"'),
    (BEAM, {"verification.gamma_Rd": 0.9}, "verification.gamma_Rd", "outside 1 to 5"),
    (BEAM, {"verification": {"gamma_Rd": 1.2, "calibration": "mine"}}, "verification", "Keep one"),
    ("beam", {"web.0.spacing": "6 mm"}, "web.0.spacing", "less than the bar's diameter"),
    ("panel", {"web.1.ratio": 0.6}, "web.1.ratio", "fraction"),
    ("beam", {"web.0.across": ["0 mm", "1 m"]}, "web.0.across", "between 0 and 600"),
    (TEE, {"geometry.section.top_flange.thickness": "300 mm"}, "geometry.section", "no web"),
    (TEE, {"tendons.0.prestress": "1600 MPa"}, "tendons.0.prestress", "after all losses"),
    (TEE, {"tendons.0.steel.fpm": None}, "tendons.0.steel.fpm", "is missing"),
    (
        TEE,
        {"tendons.0.y": None, "tendons.0.parabola": points((0, 150), (1000, 20), (5300, 150))},
        "tendons.0",
        "outside",
    ),
    ("wall", {"geometry.flanges.length": "1.5 m"}, "geometry.flanges.length", "no web"),
    ("wall", {"loads.1.y": "4 m"}, "loads.1.y", "outside the wall"),
    ("wall", {"loads.1.x": "1 m"}, "loads.1.x", "no meaning"),
    ("wall", {"bars.1.x": "3.1 m"}, "bars.1.x", "outside the section"),
    ("column", {"bars": None}, "bars", "no bars"),
    ("column", {"bars.2.y": "400 mm"}, "bars.2.y", "outside the section"),
    ("column", {"geometry.length": "6 mm", "loads.2": None}, "geometry.length", "times the section's height"),
    ("column", {"loads.2.position": "6 m"}, "loads.2.position", "at a support"),
    ("column", {"loads.0.eccentricity_top": "5 mm"}, "loads.0.eccentricity_top", "beside eccentricity"),
    ("circular-column", {"bars.0.ring": "590 mm"}, "bars.0.ring", "outside the section"),
    ("circular-column", {"geometry.ends": "fixed"}, "loads.0.eccentricity", "fixed ends"),
    (CORBEL, {"geometry.outline": points((0, 0), (9, 9), (9, 0), (0, 9))}, "geometry.outline", "crosses itself"),
    (CORBEL, {"geometry.outline": None}, "geometry.outline", "is missing"),
    (CORBEL, {"geometry.outline.2.1": 400}, "geometry.outline.2.1", "no unit"),
    (CORBEL, {"geometry.zones": [ZONE, ZONE]}, "geometry.zones.1", "overlaps"),
    (CORBEL, {"geometry.holes": [points((500, 100), (600, 100), (600, 200))]}, "geometry.holes.0", "not inside"),
    (CORBEL, {"bars.2.x": "450 mm"}, "bars.2", "outside the concrete"),
    (CORBEL, {"loads.0.y": "880 mm"}, "loads.0", "(620, 900)"),
    (CORBEL, {"loads.0.x": "780 mm"}, "loads.0", "past a corner"),
    (CORBEL, {"supports.0.edge.1": ["400 mm", "400 mm"]}, "supports.0.edge", "one side"),
    (CORBEL, {"bars.1.x": None, "bars.1.layer": "MAIN"}, "bars.1.layer", "needs a drawing"),
    (DAPPED, {"supports.0.type": "roller"}, "supports", "slide horizontally"),
    (DAPPED, {"supports.1": None}, "supports", "turn"),
    ("lap", {"geometry.c_max": "20 mm"}, "geometry.c_max", "less than c_min"),
    ("lap", {"verification.format": "gfm"}, "verification.format", '"code", "calibrated"'),
    ("external", {"results.mean.resistance": None}, "results.mean", "Give resistance"),
    ("external", {"results.mean.failure_mode": "flexure"}, "results.mean.failure_mode", '"bending"'),
    ("formula", {"variables.d.cov": 0.1}, "variables.d", "both std and cov"),
    ("formula", {"correlations": [["fc", "fy", 1.5]]}, "correlations.0.2", "outside -1 to 1"),
]


@pytest.mark.parametrize(("name", "changes", "key", "words"), CASES, ids=[f"{case[2]}: {case[3]}" for case in CASES])
def test_one_mistake_gives_one_fault(name, changes, key, words):
    faults = faults_of(name, changes)
    assert list(faults) == [key]
    assert words in faults[key]


def test_faults_of_values_and_of_geometry_come_together():
    changes = {
        "geometry.section.width": 200,
        "concrete.fcm": "29.2 kN",
        "steel.fum": "400 MPa",
        "bars.0.area": "-350 mm2",
        "bars.0.y": "450 mm",
        "supports.0.type": "roller",
        "supports.1.plate": "1 m",
        "analysis.element_size": "5 mm",
        "analysis.selfweight": True,
        "loads": None,
    }
    named = {"supports.0.type": "supports", "supports.1.plate": "supports.1"}
    assert set(faults_of(BEAM, changes)) == {named.get(key, key) for key in changes}


def test_every_line_names_the_file():
    text = example_text(BEAM).replace('"200 mm"', "200")
    lines = refusal(text, file="b.toml").splitlines()
    assert [line.split(": ")[:2] for line in lines] == [
        ["b.toml", "geometry.section.width"],
        ["b.toml", "supports.0.x"],
    ]


def test_a_flood_of_faults_is_cut_short():
    assert len(faults_of(BEAM, {"bars": [{"area": 1, "y": 1}] * 400})) == 101


def test_a_door_may_reach_the_base_of_a_wall():
    door = {"x": "1.5 m", "y": "1 m", "width": "0.9 m", "height": "2 m"}
    assert example("wall", {"openings": [door]}).openings[0].box.bottom == 0
