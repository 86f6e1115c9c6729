"""What a member says about itself, against closed forms."""

import math

import pytest
from member_files import example
from random_members import points


def test_a_tee_by_the_parallel_axis_theorem():
    section = example("t-beam").geometry.section  # A web of 150 x 400 under a flange of 500 x 100.
    centroid = (60_000 * 200 + 50_000 * 450) / 110_000
    second = 150 * 400**3 / 12 + 60_000 * (centroid - 200) ** 2 + 500 * 100**3 / 12 + 50_000 * (450 - centroid) ** 2
    assert (section.area, section.centroid, section.second_moment) == pytest.approx((110_000, centroid, second))
    assert [section.width_at(y) for y in (-1, 200, 450, 501)] == [0, 150, 500, 0]


def test_the_flanges_of_an_i_differ():
    flange = {"width": "300 mm", "thickness": "80 mm"}
    beam = example("t-beam", {"geometry.section.shape": "i", "geometry.section.bottom_flange": flange})
    assert [beam.thickness_at(900, y) for y in (40, 200, 450)] == [300, 150, 500]
    assert beam.self_weight_total() == pytest.approx(25e-6 * 5000 * (300 * 80 + 150 * 320 + 500 * 100))


def test_a_circle_by_its_chords():
    section = example("circular-column").geometry.section
    assert section.width_at(60) == pytest.approx(2 * math.sqrt(300**2 - 240**2))
    assert sum(section.width_at(y + 0.5) for y in range(600)) == pytest.approx(section.area, rel=1e-4)


@pytest.mark.parametrize(
    ("name", "cubic_metres"),
    [
        ("transfer-beam", 4.4 * 0.4 * 1.6),
        ("openings-low-steel", 0.15 * (4.1 * 0.4 - 12 * 0.2**2)),
        ("wall", 3.5 * (2.4 * 0.2 + 2 * 0.3 * 0.4)),
        ("corbel", 0.35 * (0.4 * 1.3 + 0.4 * 0.5)),
        ("circular-column", 5 * math.pi * 0.3**2),
        ("beam-5m", 0),
        ("panel", 0),
    ],
)
def test_self_weight_is_25_kN_per_cubic_metre(name, cubic_metres):
    assert example(name).self_weight_total() == pytest.approx(25_000 * cubic_metres)


def test_load_totals():
    assert example("beam").load_totals() == (10 * 6600, 25_000)
    assert example("beam", {"loads.0.from": "1 m", "loads.0.to": "3 m"}).load_totals()[0] == 20_000
    assert example("panel").load_totals() == (1.8,)
    assert example("panel", {"loads.0.shear": None}).load_totals() == (1.0,)


def test_a_parabolic_tendon_has_a_quarter_of_its_sag_left_at_the_quarter_points():
    parabola = points((0, 200), (2650, 40), (5300, 200))
    path = dict(example("prestressed-tee", {"tendons.0.y": None, "tendons.0.parabola": parabola}).tendon_paths()[0])
    assert [path[x] for x in (0, 1325, 2650, 3975, 5300)] == pytest.approx([200, 80, 40, 80, 200])


def test_steel_with_its_own_strength_inherits_nothing():
    own = example("beam-5m", {"bars.0.steel": {"class": "B500A"}}).steel_specs()["bars.0"]
    amended = example("beam-5m", {"bars.0.steel": {"Es": "190 GPa"}}).steel_specs()["bars.0"]
    assert (own.class_, own.fym, own.fum, own.eps_u) == ("B500A", None, None, None)
    assert (amended.fym, amended.fum, amended.Es) == (560, 700, 190_000)


def test_a_tendon_has_its_proof_stress_for_a_yield_strength():
    specs = example("prestressed-tee").steel_specs()
    assert list(specs) == ["bars.0", "web.0", "tendons.0", "tendons.1", "tendons.2", "tendons.3"]
    assert (specs["tendons.0"].fym, specs["tendons.0"].fum, specs["tendons.0"].Es) == (1670, 1883, 195_000)


def test_distributed_steel_runs_along_the_member():
    stretch = {"web.0.from": "1 m", "web.0.to": "2 m"}
    beam, wall = example("beam", stretch), example("wall", stretch)
    assert beam.web_box(beam.web[0]) == (1000, 2000, 0, 600)
    assert wall.web_box(wall.web[0]) == (0, 3000, 1000, 2000)
    assert beam.web[0].ratio_in(beam.web_thickness) == pytest.approx(2 * math.pi * 4**2 / (200 * 300))


def test_bars_of_a_column_lie_as_far_from_the_sides_as_from_the_faces():
    column = example("column")
    assert [place.z for place in column.bar_places(column.bars[0])] == [-150, 0, 150]
    assert [place.z for place in column.bar_places(column.bars[1])] == [-150, 150]


def test_a_ring_has_the_second_moment_of_a_thin_tube():
    column = example("circular-column")
    second = sum(area * (y - 300) ** 2 for y, _, area in column.bar_places(column.bars[0]))
    assert second == pytest.approx(12 * math.pi * 12.5**2 * 240**2 / 2)


def test_an_outline_may_be_clockwise_closed_and_have_points_along_its_sides():
    corbel = example("corbel")
    corners = [*corbel.outline[:5], (600, 900), *corbel.outline[5:], corbel.outline[0]]
    same = example("corbel", {"geometry.outline": points(*reversed(corners))})
    assert set(same.outline) == set(corbel.outline)
    assert same.contact(same.loads[0]) == corbel.contact(corbel.loads[0]) == ((695, 900), (545, 900))


def test_the_density_of_links():
    links = {"diameter": "8 mm", "legs": 2, "spacing": "150 mm", "bars": 3}
    assert example("lap", {"geometry.links": links}).geometry.link_density == pytest.approx(32 * math.pi / 7200)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"supports.0.plate": None}, "supports.0: a length of 100 mm is assumed"),
        ({"bars": None}, "no steel"),
        ({"supports.1.x": "2 m"}, "hold the beam down"),
    ],
)
def test_assumptions_are_told(changes, words):
    assert example("beam-5m").warnings() == ()
    (warning,) = example("beam-5m", changes).warnings()
    assert words in warning
