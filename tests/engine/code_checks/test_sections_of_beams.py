"""The route `sections` for beams. Expected values are closed forms of statics, and the codes' formulas by hand."""

import math

import pytest
from sectional_cases import BOTTOM, CODES, F_YD, LINKS, TOP, UNIFORM, beam, checks, findings, plastic_moment, point

Q_W = 32 * math.pi / 200 * F_YD
"""The yield force of LINKS for each length."""
F_BD = 2.25 * 0.7 * 0.3 * 30 ** (2 / 3) / 1.5
STRAND = {"fp01k": "1610 MPa", "fpk": "1860 MPa"}
SHORT_OF_AN_OVERHANG = {"supports": (200, 5000), "bars": [bar | {"to": "6370 mm"} for bar in (BOTTOM, TOP)]}
EXISTING = {"code": "en1992-2004", "structure": "existing"}


def load(x, force):
    return point(x) | {"force": f"{force} kN"}


def bottom(area, **keys):
    return BOTTOM | {"area": f"{area} mm2"} | keys


def highest(found):
    return max(check.utilisation for check in found.values() if check.family != "detailing")


def failing(member):
    return {name for name, check in checks(member).items() if check.verdict != "pass"}


def test_links_and_a_curtailed_bar_share_the_best_strut():
    """u = V / (q z cot) = V (1500 + z cot / 2) / M_Rd is a quadratic in cot."""
    bars = [bottom(1000), bottom(1500, anchorage="plate", to="4700 mm", **{"from": "1700 mm"})]
    found = checks(beam(bars=bars, web=[LINKS], loads=[load(3200, 200)]))
    cot = (math.sqrt(1500**2 + 2 * plastic_moment(1000) * 1e6 / Q_W) - 1500) / 450
    assert 1 < cot < 2.5
    assert highest(found) == pytest.approx(1e5 / (Q_W * 450 * cot), rel=0.003)
    assert found["bending"].details["shift"].value == pytest.approx(225 * cot, rel=0.01)


def test_a_bar_counts_by_the_stress_that_bond_anchors():
    """300 mm behind the face, with alpha_2 = 1 for a cover of one diameter; without links a_l = d."""
    bars = [{"count": 3, "diameter": "20 mm", "y": "50 mm", "cover": "20 mm"}]
    tie = checks(beam(bars=bars, supports=(250, 6150)))["end-tie"]
    assert tie.action.value == pytest.approx(50 / 0.9)
    assert tie.resistance.magnitude == pytest.approx(3 * math.pi * 20 * 300 * F_BD, rel=1e-3)


def test_a_tie_below_the_least_anchorage_length_holds_nothing():
    bars = [{"count": 3, "diameter": "20 mm", "y": "50 mm", "from": "100 mm"}]
    tie = checks(beam(bars=bars))["end-tie"]
    assert (tie.verdict, tie.resistance.value, tie.place) == ("fail", 0, "at the face of supports.0")


def test_the_tie_needs_no_more_than_the_highest_moment():
    tie = checks(beam(loads=[point(500)]))["end-tie"]
    assert tie.action.value == pytest.approx(95 * (250 + 95 / 2) / 450, rel=1e-3)


def test_a_lap_must_be_longer_than_an_anchorage():
    l_bd, bar = 20 / 4 * F_YD / F_BD, {"count": 2, "diameter": "20 mm", "y": "50 mm", "cover": "20 mm"}

    def resistance(lap):
        bars = [bar | {"to": f"{3200 + lap / 2} mm", "anchorage": ["plate", "straight"]}]
        bars += [bar | {"from": f"{3200 - lap / 2} mm", "anchorage": ["straight", "plate"]}]
        loads = [load(1500, 50), load(4900, 50)]
        return checks(beam(bars=bars, loads=loads))["bending"].resistance.value

    assert resistance(l_bd) == pytest.approx(plastic_moment(200 * math.pi / 1.5), rel=1e-3)
    assert resistance(1.51 * l_bd) == pytest.approx(plastic_moment(200 * math.pi), rel=1e-3)


@pytest.mark.parametrize("loads", [[UNIFORM], [load(6350, 20)]])
def test_top_bars_may_stop_at_the_cover_of_a_free_end(loads):
    top = {"count": 4, "diameter": "12 mm", "y": "500 mm", "to": "6360 mm", "bond": "good", "anchorage": "hook"}
    bending = checks(beam("en1992-2023", supports=(200, 4400), bars=[BOTTOM, top], loads=loads))["bending"]
    assert (bending.verdict, bending.place) == ("pass", "hogging at x = 4400 mm")


def test_a_light_overhang_still_needs_top_bars():
    assert "bending" in failing(beam(supports=(200, 5000), web=[LINKS], loads=[point(2600), load(6300, 6)]))


def test_horizontal_web_steel_counts_in_bending():
    """300 mm2 at 150 mm above the soffit, which yields."""
    web = {"direction": "horizontal", "ratio": 0.01, "across": ["100 mm", "200 mm"]}
    expected = plastic_moment(1800) - 300 * F_YD * 100 / 1e6
    assert checks(beam(web=[web]))["bending"].resistance.value == pytest.approx(expected, rel=1e-6)


def test_a_flange_counts_by_its_effective_width():
    tee = {"shape": "tee", "top_flange": {"width": "4300 mm", "thickness": "150 mm"}}
    width = 300 + 2 * (0.2 * 2000 + 0.1 * 6000)
    assert checks(beam(section=tee))["bending"].resistance.value == pytest.approx(plastic_moment(1500, width), rel=1e-6)


def two_spans(top, code="en1992-2004", steel="B500B", supports=(200, 6200, 12200), span_steel=1500, links=(LINKS,)):
    bars = [bottom(span_steel, to="6000 mm"), bottom(span_steel, **{"from": "6400 mm"})]
    bars += [TOP | {"area": f"{top} mm2", "from": "3200 mm", "to": "9200 mm", "anchorage": "plate"}]
    loads = [UNIFORM | {"from": "200 mm", "to": "12200 mm"}]
    return checks(beam(code, supports, 12400, bars=bars, web=list(links), loads=loads, steel={"class": steel}))


OVER_THE_SUPPORT = 20 * 6**2 / 8 - 150 * 0.1 / 8
"""q l^2 / 8, less R t / 8."""


@pytest.mark.parametrize("code", CODES)
@pytest.mark.parametrize(("steel", "delta"), [("B500B", 0.7), ("B500A", 0.8)])
def test_a_weak_support_sheds_what_its_class_allows(code, steel, delta):
    found = two_spans(400, code, steel)
    assert found["bending"].action.value == pytest.approx(delta * OVER_THE_SUPPORT, rel=0.003)
    assert found["detailing.redistribution"].action.value == pytest.approx(delta)
    assert found["detailing.redistribution"].verdict == "pass"


@pytest.mark.parametrize(("code", "start", "slope"), [("en1992-2004", 0.44, 1.25), ("en1992-2023", 0.4702, 1)])
def test_a_deep_compression_zone_limits_the_redistribution(code, start, slope):
    x_u = 1800 * F_YD / (17 / 21 * 20 * 300)
    found = two_spans(1800, code, span_steel=3000)
    assert found["detailing.redistribution"].action.value == pytest.approx(start + slope * x_u / 500, rel=1e-3)


def test_the_shear_follows_the_redistributed_moments():
    """At the middle support: q l / 2 + M / l, less the load up to d from its face."""
    V = 60 + (90 - 0.3 * OVER_THE_SUPPORT) / 6 - 20 * 0.55
    assert two_spans(400, links=[])["shear.no-links"].action.value == pytest.approx(V, rel=0.003)


def test_redistribution_reaches_the_plastic_load_of_two_spans():
    """With hinges m over the support and M in the span, q l^2 = 2 (sqrt(M) + sqrt(M + m))^2."""
    m, M = plastic_moment(1100), plastic_moment(1000)
    assert highest(two_spans(1100, span_steel=1000)) == pytest.approx(
        20 * 36 / (2 * (math.sqrt(M) + math.sqrt(M + m)) ** 2), rel=0.015
    )


def test_unlike_spans_stay_elastic():
    assert "detailing.redistribution" not in two_spans(400, supports=(3400, 6200, 12200))


def test_bent_up_bars_carry_up_to_as_much_as_the_links():
    def resistance(area, points=((300, 500), (750, 50), (3000, 50))):
        bent = {"area": f"{area} mm2", "points": [[f"{x} mm", f"{y} mm"] for x, y in points], "anchorage": "plate"}
        member = beam(bars=[bottom(4000), bent], web=[LINKS], loads=[load(1100, 400)])
        return checks(member)["shear"].resistance.magnitude

    links = Q_W * 450 * 2.5
    assert resistance(300) == pytest.approx(links + 300 * F_YD / math.sqrt(2))
    assert resistance(1500) == pytest.approx(2 * links, rel=0.01)
    assert resistance(300, ((300, 50), (750, 500), (3000, 500))) == pytest.approx(links)


def test_a_direct_strut_carries_a_load_near_a_support():
    """(8.55) with cot beta = 1, and so cot theta = 1 + sqrt(2)."""
    shear = checks(beam("en1992-2023", bars=[bottom(3000)], web=[LINKS], loads=[load(750, 400)]))["shear"]
    tau = 0.5 * 20 * math.sqrt(2) / (1 + (1 + math.sqrt(2)) ** 2) + Q_W / 300
    assert shear.resistance.magnitude == pytest.approx(tau * 300 * 450)


def tendon(*levels, length=6400, area=500):
    places = [[f"{x} mm", f"{y} mm"] for x, y in zip((0, length / 2, length), levels, strict=True)]
    return {"area": f"{area} mm2", "prestress": "1000 MPa", "parabola": places, "steel": STRAND}


def test_a_tendon_reaches_its_design_strength_by_its_prestrain():
    """As a bar without prestrain it would stay elastic, at this depth of the compression zone."""
    member = beam(bars=[], tendons=[tendon(50, 50, 50, area=800)], web=[LINKS])
    assert checks(member)["bending"].resistance.value == pytest.approx(plastic_moment(800 * 1400 / F_YD), rel=1e-6)


def test_the_slope_of_a_tendon_carries_shear():
    straight = {"area": "500 mm2", "prestress": "1000 MPa", "steel": STRAND}
    harped = straight | {"points": [["0 mm", "500 mm"], ["3200 mm", "300 mm"], ["6400 mm", "500 mm"]]}
    member = beam(supports=(1100, 5300), bars=[bottom(3000)], tendons=[harped], web=[LINKS], loads=[load(3200, 400)])
    expected = Q_W * 450 * 2.5 + 5e5 * math.sin(math.atan(200 / 3200))
    assert checks(member)["shear"].resistance.magnitude == pytest.approx(expected, rel=1e-6)


def test_the_secondary_moment_of_a_straight_tendon():
    """Over the middle of two spans it is 1.5 P e, here sagging."""
    loads, tendons = [UNIFORM | {"distributed": "60 kN/m"}], [tendon(175, 175, 175, length=12100)]
    bars = [bottom(3000), TOP | {"area": "300 mm2"}]
    bending = checks(beam(supports=(50, 6050, 12050), length=12100, bars=bars, tendons=tendons, loads=loads))["bending"]
    assert bending.action.value == pytest.approx(3 * OVER_THE_SUPPORT - 1.5 * 500 * 0.1, rel=0.005)


@pytest.mark.parametrize(
    ("changes", "names"),
    [
        ({}, set()),
        ({"web": []}, {"links-min"}),
        ({"web": [LINKS | {"from": "350 mm", "to": "6050 mm"}]}, set()),
        ({"web": [LINKS | {"to": "4 m"}]}, {"links-min"}),
        ({"web": [LINKS | {"diameter": "12 mm", "spacing": "375 mm"}]}, set()),
        ({"web": [LINKS | {"diameter": "12 mm", "spacing": "380 mm"}]}, {"link-spacing"}),
        ({"web": [LINKS | {"diameter": "12 mm", "spacing": "375 mm"}], **SHORT_OF_AN_OVERHANG}, set()),
        ({"section": {"width": "500 mm"}}, {"leg-spacing"}),
        ({"bars": [bottom(220)]}, {"steel-min"}),
        ({"bars": [bottom(230)]}, set()),
        ({"bars": [bottom(6700)]}, {"steel-max"}),
        ({"bars": [bottom(300), bottom(1000, to="5 m")]}, {"support-steel-min"}),
        ({"web": [], "section": {"width": "1200 mm"}}, set()),
        ({"web": [], "bars": [bottom(220)], "verification": EXISTING}, set()),
    ],
)
def test_detailing(changes, names):
    """A_s,min = 0.26 x 2.896 / 500 x 300 x 500 = 226 mm2, and s_l,max = 375 mm."""
    member = beam(**{"web": [LINKS], "loads": [load(3200, 10)]} | changes)
    assert failing(member) == {f"detailing.{name}" for name in names}


@pytest.mark.parametrize(("force", "is_asked"), [(5, False), (20, True)])
def test_hogging_far_below_cracking_needs_no_minimum_steel(force, is_asked):
    """The overhang gives 5 or 20 kNm, and f_ctd b h^2 / 12 is about 10 kNm."""
    light_top = TOP | {"area": "150 mm2"}
    member = beam(bars=[BOTTOM, light_top], web=[LINKS], supports=(200, 5200), loads=[load(6200, force)])
    assert ("detailing.steel-min" in failing(member)) == is_asked


def test_what_is_waived_or_unknown_is_said():
    assert "Minimum links" in findings(beam(verification=EXISTING)).warnings[0]
    assert "web.0" in findings(beam(web=[{"direction": "vertical", "ratio": 0.002}])).not_checked[0]


@pytest.mark.parametrize(
    ("structure", "share", "counts"), [("new", 0.98, 0), ("existing", 0.91, 1), ("existing", 0.89, 0)]
)
def test_links_just_below_the_minimum_count_in_an_existing_beam(structure, share, counts):
    web = [{"direction": "vertical", "ratio": share * 0.08 * math.sqrt(30) / 500}]
    assert ("shear" in checks(beam(web=web, verification=EXISTING | {"structure": structure}))) == counts


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"openings": [{"shape": "circle", "x": "1.5 m", "y": "275 mm", "diameter": "200 mm"}]}, "openings.0"),
        ({"supports": (200, 1800, 6200)}, "supports.0 to supports.1 is 2.91 times"),
        ({"supports": (200, 5700), "loads": [point(6200)]}, "overhang beyond supports.1"),
    ],
)
def test_where_the_route_does_not_apply_the_checks_are_still_made(changes, words):
    found = findings(beam(web=[LINKS], **changes))
    assert words in found.obstacles[0]
    assert [check.name for check in found.checks] == ["bending", "shear"]


def test_level_III_against_structuralcodes():
    """At the resistance that is found, the oracle's concrete and links carry just that shear."""
    oracle = pytest.importorskip("structuralcodes.codes.mc2010")
    shear = checks(beam("fib-mc2010", bars=[bottom(4000)], web=[LINKS], loads=[point(1700)]))["shear"]
    V = shear.resistance.magnitude
    loads = oracle.create_load_dict(V * (shear.details["x"].value - 200), V, 0, 0)
    theta = 20 + 1e4 * oracle.epsilon_x(2e5, 4000, 450, loads)
    concrete = oracle.v_rdc_approx3(3, 30, 450, 300, 2e5, 4000, loads)
    assert concrete + oracle.v_rds(32 * math.pi, 200, 450, 500, theta) == pytest.approx(V, rel=1e-3)
