"""Specimens become the members that their families' assumptions describe."""

import pytest
from calibration_cases import as_cases, specimen
from database_tables import PUBLIC, needs_public_files

from rcverify.database.importing.files import parse_file
from rcverify.engine import Runner
from rcverify.engine.kinds.table import profile_of
from rcverify.engine.member import parse_member
from rcverify.engine.verification.analysing import analyse_each
from rcverify.validation.studies.exporting import member_file
from rcverify.validation.studies.specimens import NO_MEMBER, as_case, series_of

DEEP = {"b": 200, "h": 600, "d": 540, "a": 650, "rho": 0.02, "fc": 35, "fy": 500, "rho_v": 0.003, "fyv": 450}
WALL = {"length": 1000, "height": 2000, "thickness": 100, "shape": "R", "fc": 40, "bar_fy": (500, 400), "fy_h": 400}
WALL |= {"rho_web_v": 0.005, "rho_boundary_v": 0.03, "rho_web_h": 0.004, "axial_load": 200}


def lateral_loads(wall):
    return [(load.force, wall.load_point(load)[1]) for load in wall.loads if not load.constant]


def test_a_deep_beam_carries_twice_its_shear_and_keeps_its_parameters():
    case = as_case(specimen("deep-beam", 400, **DEEP, load_plate=150, support_plate=108))
    assert case.resistance == sum(case.member.load_totals()) == 800e3
    profile = profile_of(case.member)
    expected = {
        "fc": 35,
        "fy": 500,
        "d": 540,
        "a_d": 650 / 540,
        "rho": 0.02,
        "rho_v": 0.003,
        "rho_h": 0,
        "plate_d": 0.2,
    }
    assert (profile.family, profile.features) == ("deep-beam", ())
    assert profile.parameters == pytest.approx(expected)


def test_a_span_of_two_shear_spans_has_one_load():
    member = as_case(specimen("deep-beam", 400, **DEEP, span=1300)).member
    assert member.load_totals() == (800e3,)
    assert profile_of(member).parameters["a_d"] == pytest.approx(650 / 540)


def test_a_wall_without_a_list_of_bars_gets_the_steel_of_its_ratios():
    member = as_case(specimen("wall", **WALL | {"coupon": "E"})).member
    boundary, web = 2 * 0.03 * 150 * 100, 0.005 * 700 * 100
    found = profile_of(member).parameters
    assert found["rho"] == pytest.approx((boundary + web) / 1e5)
    assert found["fy"] == pytest.approx((500 * boundary + 400 * web) / (boundary + web))
    assert (found["fc"], found["axial"]) == pytest.approx((32, 200e3 / (1e5 * 32)))


def test_load_levels_and_top_moments_keep_the_base_shear():
    levels = as_case(specimen("wall", **WALL, loading_points=4, load_heights=(500,))).member
    assert sorted(lateral_loads(levels)) == [(25e3, 500), (25e3, 1000), (25e3, 1500), (25e3, 2000)]
    assert lateral_loads(as_case(specimen("wall", **WALL, top_moment=50)).member) == [(100e3, 2500)]


@pytest.mark.parametrize(
    ("family", "changes", "reason"),
    [
        ("deep-beam", {"resistance": None}, "no test load"),
        ("deep-beam", {"flags": ("duplicate",)}, "second entry"),
        ("deep-beam", {"continuous": True}, "continuous"),
        ("deep-beam", {"fy": None}, "missing"),
        ("deep-beam", {"load_plate": 10}, "plate under"),
        ("deep-beam", {"resistance": 1100}, "plastic capacity"),
        ("deep-beam", {"fc": 200}, NO_MEMBER),
        ("wall", {"shape": "T"}, "other than R or I"),
        ("wall", {"thickness": 30}, "under 40 mm"),
        ("wall", {"concrete_type": "L"}, "lightweight"),
        ("wall", {"label": "SW3R"}, "repaired"),
        ("wall", {"note": "Cross-inclined bars were used."}, "inclined bars"),
        ("wall", {"loading_points": 3, "load_heights": (900,)}, "heights are not given"),
        ("wall", {"bar_fy": (500, 400, 300)}, "cannot be matched"),
        ("wall", {"axial_load": -50}, "axial tension"),
    ],
)
def test_each_screen_gives_its_reason(family, changes, reason):
    assert reason in as_case(specimen(family, **(WALL if family == "wall" else DEEP) | changes)).reason


def test_spellings_of_one_author_are_one_series():
    names = (
        " Walraven & Lehwaalter [26]",
        "Walraven&Lehwalter [40]",
        "Tan_et_al. [32]",
        "Ryo 2/Hirosawa (1975)",
        "Lab 2",
    )
    assert [series_of(specimen("beam", series=name)) for name in names] == [
        "Walraven",
        "Walraven",
        "Tan",
        "Ryo",
        "Lab 2",
    ]


def test_a_written_specimen_reads_back_whatever_its_name():
    odd = specimen("wall", series='x" [concrete] # \\ é', **WALL)
    assert parse_member(member_file(odd)) == as_case(odd).member


@needs_public_files
@pytest.mark.parametrize(("file", "fewest"), [("deep-beams.xlsx", 550), ("walls-aci445b.csv", 220)])
def test_most_public_tests_make_members(file, fewest):
    cases, screened = as_cases(parse_file(PUBLIC / file).batch.specimens)
    assert len(cases) >= fewest
    assert sum(each.reason == NO_MEMBER for each in screened) <= 1


@needs_public_files
def test_a_fixed_subset_of_the_public_deep_beams_is_predicted():
    """The limits are those for the whole set, widened by two standard errors of 16 tests."""
    from rcverify.engine.probability.fit import fit_lognormal

    specimens = sorted(parse_file(PUBLIC / "deep-beams.xlsx").batch.specimens, key=lambda each: each.hash)
    cases = as_cases(specimens[:30])[0][:16]
    results = list(analyse_each([case.member for case in cases], Runner()))
    assert all(result.converged for result in results)
    fit = fit_lognormal(
        [case.resistance / result.resistance.magnitude for case, result in zip(cases, results, strict=True)]
    )
    assert 0.92 - 0.085 < fit.mean < 1.12 + 0.085
    assert fit.cov < 0.17 + 0.06
