"""Targets, adjusted factors, cores, plain bars and corrosion, against their formulas by hand."""

import math
from statistics import fmean, stdev

import pytest
from check_cases import EXAMPLES
from in_service import PlainBeam
from sectional_cases import beam

from rcverify.engine import InputError, check, read_member
from rcverify.engine.code_checks.bond.ends import BondedBars
from rcverify.engine.code_checks.sections.ductility import ductility_class
from rcverify.engine.kinds.release_0_1 import never_assessed
from rcverify.engine.member import override
from rcverify.engine.member.material_sets import Materials
from rcverify.engine.verification.inputs import trace_for
from rcverify.report import audit, write_report
from rcverify.standards import Trace

BEAM = PlainBeam("en1992-2004", 300, 500, 50, 3, 20, 30, 6000, 15, 5).member()
EXISTING = {"verification.structure": "existing", "serviceability": None}


def existing(changes):
    return override(BEAM, EXISTING | changes)


@pytest.mark.parametrize(
    ("changes", "beta"),
    [
        ({}, 3.8),
        ({"verification.target": "upgrade"}, 3.3),
        ({"verification.target": "minimum"}, 2.3),
        ({"verification.beta": 3}, 3),
    ],
)
def test_the_partial_factors_follow_the_target(changes, beta):
    parameters = trace_for(existing(changes)).parameters
    assert parameters["en1992-2004.gamma_C"] == pytest.approx(1.5 * math.exp(0.8 * 0.15 * (beta - 3.8)))
    assert parameters["en1992-2004.gamma_S"] == pytest.approx(1.15 * math.exp(0.8 * 0.05 * (beta - 3.8)))
    assert parameters["en1990-2002.gamma_G"] == pytest.approx(1.35 * (1 + 0.07 * beta) / 1.266)
    assert parameters["en1990-2002.gamma_Q"] == 1.5


def test_a_new_structure_and_a_report_of_the_first_release_keep_their_factors():
    for member in (override(BEAM, {"verification.beta": 3}), never_assessed(existing({"verification.beta": 3}))):
        assert trace_for(member).parameters["en1992-2004.gamma_C"] == 1.5


def test_a_lower_target_helps_every_route_and_is_audited(tmp_path):
    usual, lower = check(existing({})), check(existing({"verification.target": "minimum"}))
    assert lower.beta == pytest.approx(2.3)
    assert all(lower.routes[name].utilisation < 0.9 * found.utilisation for name, found in usual.routes.items())
    assert any("endangers people" in text for text in lower.warnings)
    write_report(lower, tmp_path / "lower.json")
    assert audit(tmp_path / "lower.json").outcome == "sound"


@pytest.mark.parametrize("cores", [(48, 52, 50, 49, 51, 50), (42, 58, 50, 45, 61, 53)])
def test_cores_raise_the_strength_to_their_fractile_by_annex_d(cores):
    """k_n = 2.18 for six tests of unknown scatter, which is at least 0.10."""
    logs, given = [math.log(core) for core in cores], {"concrete.cores": [f"{core} MPa" for core in cores]}
    materials = Materials(existing(given))
    assert materials.f_ck == pytest.approx(math.exp(fmean(logs) - 2.18 * max(stdev(logs), 0.1)))
    assert materials.f_cm == pytest.approx(materials.f_ck + 8)
    assert Materials(override(BEAM, given)).f_ck <= 30
    assert Materials(never_assessed(existing(given))).f_ck <= 30


def test_two_cores_raise_nothing_and_weak_ones_lower_the_strength():
    assert Materials(existing({"concrete.cores": ["60 MPa", "61 MPa"]})).f_ck <= 30
    assert Materials(existing({"concrete.cores": ["22 MPa", "25 MPa", "24 MPa", "21 MPa"]})).f_ck < 20


@pytest.mark.parametrize("code", ["en1992-2004", "en1992-2023", "fib-mc2010"])
def test_a_plain_bar_needs_its_longer_anchorage(code):
    def length(**keys):
        bonded = BondedBars(Trace(), beam(code, bars=[{"count": 3, "diameter": "20 mm", "y": "50 mm", **keys}]))
        return bonded.law(bonded.ends[0])[1]["l_yd"]

    assert length(surface="plain") == pytest.approx(2.25 * length())


def test_corrosion_takes_area_strength_and_ductility():
    member = existing({"bars.0.corrosion": 0.25, "web.0.corrosion": 0.1})
    mean = Materials(member).value_set("mean").steels["bars.0"]
    assert member.bars[0].total_area == pytest.approx(0.75 * 300 * math.pi)
    assert member.web[0].ratio_in(300) == pytest.approx(0.9 * 32 * math.pi / 6e4)
    assert (mean.fy, mean.fu, mean.eps_u) == pytest.approx((0.8 * 550, 0.8 * 594, 0.0275))
    assert ductility_class(member.steel_specs()["bars.0"]) == "A"


def test_the_scatter_of_corrosion_enters_every_route():
    """At a loss of 0.1 a tie keeps 0.9 x 0.874 of its strength, and 0.803 of that for the scatter 0.13."""
    sound, corroded = (check(existing({"steel.class": "B500C", "bars.0.corrosion": it})) for it in (None, 0.1))
    kept = {
        name: it.design_resistance.value / sound.routes[name].design_resistance.value
        for name, it in corroded.routes.items()
    }
    assert 0.631 < kept["sections"] < 0.67
    assert kept["stress-field"] == pytest.approx(kept["sections"], rel=0.02)
    assert corroded.formats["gfm"].gamma_Rd > 1.08 * sound.formats["gfm"].gamma_Rd
    assert kept["non-linear"] < 0.786 / 1.05


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"bars.0.corrosion": 10}, "0.1 for a loss of 10 %"),
        ({"bars.0.surface": "smooth"}, "plain"),
        ({"verification.beta": 3}, "has both target and beta"),
        ({"verification.structure": "new"}, "is for an existing structure"),
    ],
)
def test_bad_input_is_named(changes, said):
    with pytest.raises(InputError, match=said):
        override(read_member(EXAMPLES / "existing-beam.toml"), changes)
