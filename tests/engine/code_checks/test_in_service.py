"""Cracks, stresses and deflections, against structuralcodes and closed forms."""

import math
from dataclasses import replace

import pytest
from check_cases import EXAMPLES
from column_cases import axial, column, rectangle, row
from in_service import PlainBeam, seeded, service_checks, service_findings
from structuralcodes.codes import ec2_2004

from rcverify.engine import InputError, check, parse_member, read_member
from rcverify.engine.member import override
from rcverify.report import audit, write_report

WORKED = PlainBeam("en1992-2004", 300, 500, 50, 3, 20, 30, 6000, 22.222, 0)
"""100 kNm on three bars of 20 mm, for which structuralcodes gives 0.277 mm, and 0.273 mm to the edition of 2023."""
E_CM = 22000 * 3.8**0.3


def value(member, name="crack-width"):
    return service_checks(member)[name].action.value


def changed(changes, beam=WORKED, **table):
    return override(beam.member(**table), changes)


@pytest.mark.parametrize(("code", "width"), [("en1992-2004", 0.277), ("en1992-2023", 0.273)])
def test_the_worked_beam(code, width):
    beam = replace(WORKED, code=code)
    assert beam.crack_width() == pytest.approx(width, abs=0.003)
    assert value(beam.member()) == pytest.approx(width, rel=0.05)


@pytest.mark.parametrize(("seed", "spans"), [(0, 1), (1, 1), (2, 2)])
def test_seeded_beams_follow_the_code(seed, spans):
    beam = seeded(seed, spans=spans)
    found = service_checks(beam.member())
    assert found["deflection"].action.value == pytest.approx(beam.deflection(), rel=0.07)
    assert found["deflection.short-term"].action.value == pytest.approx(beam.deflection(is_final=False), rel=0.02)
    assert spans == 2 or found["crack-width"].action.value == pytest.approx(beam.crack_width(), rel=0.05)


def test_stresses_are_those_of_the_cracked_section():
    """x = 113.5 mm, so that the bars have 257.4 MPa and the concrete 2 M / (b x z) = 14.25 MPa."""
    found = service_checks(WORKED.member(exposure="XD1"))
    assert found["stress.steel"].action.value == pytest.approx(257.4, rel=0.025)
    assert found["stress.concrete"].action.value == pytest.approx(14.25, rel=0.005)
    assert (found["stress.steel"].resistance.value, found["stress.concrete"].resistance.value) == (400, 18)
    assert "stress.concrete" not in service_checks(WORKED.member())


@pytest.mark.parametrize(
    ("table", "limit"),
    [({"exposure": "XC1"}, 0.4), ({"exposure": ["XC1", "XF1"]}, 0.3), ({"crack_width": "0.15 mm"}, 0.15)],
)
def test_the_limit_of_the_width(table, limit):
    assert service_checks(WORKED.member(**table))["crack-width"].resistance.value == limit


def test_an_uncracked_beam_has_no_width_and_the_elastic_deflection():
    """5 w l^4 / (384 E I), of the transformed section."""
    beam = replace(WORKED, g=4)
    found, second = service_checks(beam.member()), beam.section(E_CM, False)[1]
    assert found["crack-width"].action.value == 0
    assert found["deflection.short-term"].action.value == pytest.approx(
        5 * 4 * 6000**4 / 384 / E_CM / second, rel=0.005
    )


@pytest.mark.parametrize("root", [0, 2000])
def test_a_cantilever_sinks_by_its_bending_and_its_spring(root):
    """w l^4 / (8 E I) + w l^3 / (2 k)."""
    support = {"x": f"{root} mm", "type": "fixed", "rotational_stiffness": "20000 kNm/rad"}
    loads, beam = [{"action": "permanent", "distributed": "8 kN/m"}], replace(WORKED, span=2000)
    member = changed({"geometry.length": "2 m", "bars.0.y": "450 mm", "supports": [support], "loads": loads}, beam)
    expected = 8 * 2000**4 / 8 / E_CM / beam.section(E_CM, False)[1] + 8 * 2000**3 / 2 / 2e10
    assert value(member, "deflection.short-term") == pytest.approx(expected, rel=0.005)


def test_an_opening_adds_to_the_deflection_and_moist_air_takes_off():
    opening = {"shape": "rectangle", "x": "1.5 m", "y": "250 mm", "width": "500 mm", "height": "180 mm"}
    top = {"count": 3, "diameter": "16 mm", "y": "450 mm"}
    solid, pierced = (value(changed({"bars.1": top, "openings": it}), "deflection") for it in ([], [opening]))
    assert 1.03 * solid < pierced < 2 * solid
    assert value(changed({"bars.1": top}, humidity=80), "deflection") < 0.95 * solid


def test_only_the_lasting_part_of_a_variable_load_opens_the_cracks():
    mixed = replace(WORKED, g=19.222, q=10)
    assert value(mixed.member()) == pytest.approx(value(WORKED.member()), rel=0.005)
    assert value(mixed.member(), "stress.steel") == pytest.approx(29.222 / 22.222 * 253, rel=0.01)


def test_a_cracked_face_without_steel_fails():
    found = service_checks(override(replace(WORKED, spans=2).member(), {"bars.1": None}))
    least = found["detailing.crack-steel-min"]
    assert (least.verdict, least.note) == ("fail", "There is none.")
    assert float(least.place.split()[3]) == pytest.approx(6200, abs=100)


def test_bars_without_a_diameter_get_no_pass_by_a_guess():
    found = service_findings(changed({"bars.0": {"area": "942 mm2", "y": "50 mm"}}))
    assert found.checks[0].verdict == "inconclusive"
    assert "bars.0" in found.not_checked[0]


def test_a_panel_in_shear_has_the_inclined_cracks_of_the_truss():
    """Equal steel has the stress tau / rho both ways, and the cracks lie at 45 degrees."""
    web = [{"direction": it, "diameter": "16 mm", "legs": 2, "spacing": "100 mm"} for it in ("vertical", "horizontal")]
    tables = {"web": web, "geometry.thickness": "200 mm", "loads": [{"action": "permanent", "shear": "4 MPa"}]}
    panel = override(read_member(EXAMPLES / "panel.toml"), tables | {"verification.code": "en1992-2004"})
    rho, f_ctm = 2 * math.pi * 64 / 2e4, ec2_2004.fctm(30)
    spacing = ec2_2004.sr_max_theta(*[ec2_2004.sr_max_close(35, 16, rho, 0.8, 1.0)] * 2, math.pi / 4)
    strain = 2 * ec2_2004.eps_sm_eps_cm(4 / rho, 2e5 / E_CM, rho, 0.4, f_ctm, 2e5) + 8 / E_CM
    assert value(panel) == pytest.approx(spacing * strain, rel=0.02)
    assert value(panel, "stress.steel") == pytest.approx(4 / rho, rel=0.01)


def test_a_corbels_tie_has_the_force_of_its_strut_and_tie_model():
    """The lever arm lies between 0.7 d and d, so the stress of the tie lies between the two that statics gives."""
    corbel = override(read_member(EXAMPLES / "corbel.toml"), {"web": None})
    tie, (down, out) = corbel.bars[0], (load.force / 1.35 for load in corbel.loads)
    least, most = ((down * 220 / (share * 450) + out) / tie.total_area for share in (1.0, 0.7))
    assert least < value(corbel, "stress.steel") < most


def test_a_column_in_bending_cracks_as_the_beam_does():
    load = axial(0.1, eccentricity=0) | {"action": "permanent", "moment_top": "100 kNm", "moment_bottom": "100 kNm"}
    member = column(3000, loads=[load], section=rectangle(300, 500), bars=[row(50), row(450, 2, 6)])
    member = override(
        member, {"serviceability": {}, "verification.code": "en1992-2004", "concrete": {"class": "C30/37"}}
    )
    assert value(member) == pytest.approx(0.277, rel=0.03)


def prestressed(load, **keys):
    steel = {"fp01k": "1600 MPa", "fpk": "1860 MPa"}
    tendon = {"area": "600 mm2", "prestress": "1100 MPa", "y": "250 mm", "steel": steel, **keys}
    return changed(
        {"tendons": [tendon], "bars.1": {"count": 3, "diameter": "20 mm", "y": "450 mm"}}, replace(WORKED, g=load)
    )


def test_decompression_is_where_the_moment_undoes_the_prestress_beside_the_tendon():
    """A centric tendon: M y / I against P / A of the transformed section, 25 mm below its duct."""
    n, bars, lever = 2e5 / E_CM, 6 * math.pi * 100, 25 + math.sqrt(1500 / math.pi)
    area, second = 15e4 + n * bars + 195e3 / E_CM * 600, 300 * 500**3 / 12 + n * bars * 200**2
    found = service_checks(prestressed(30))
    assert found["decompression"].utilisation == pytest.approx(135e6 * lever / second / (660e3 / area), rel=0.005)
    assert found["crack-width"].resistance.value == 0.2


def test_the_later_losses_must_have_been_allowed_for():
    """Shrinkage of 0.47 per mille alone takes some 80 MPa, and with creep and relaxation it is under 250 MPa."""
    verdicts = [
        service_checks(prestressed(10, initial_prestress=it))["prestress-loss.0"].verdict
        for it in ("1170 MPa", "1350 MPa")
    ]
    assert verdicts == ["fail", "pass"]


def test_the_table_counts_on_every_route_and_its_report_is_sound(tmp_path):
    member = WORKED.member(crack_width="0.2 mm")
    result, without = check(member), check(override(member, {"serviceability": None}))
    assert {(it.verdict, it.governing_check) for it in result.routes.values()} == {("fail", "crack-width")}
    assert result.governing_combination == "1.00 G, quasi-permanent"
    assert (without.verdict, without.design_resistance) == ("pass", result.design_resistance)
    assert not [run for run in without.runs if run.name == "service"]
    write_report(result, tmp_path / "report.html")
    assert audit(tmp_path / "report.html").outcome == "sound"
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "Cracks: up to 0.27 mm" in page and "After 50 years" in page


def test_an_empty_table_is_kept():
    member = WORKED.member()
    assert parse_member(member.to_toml()).serviceability == parse_member(member.to_mapping()).serviceability is not None


@pytest.mark.parametrize(
    ("table", "said"),
    [
        ({"exposure": "XC5"}, "serviceability.exposure"),
        ({"humidity": 0.5}, "in per cent"),
        ({"deflection": 0.004}, "span over the deflection"),
        ({"crack_width": 0.3}, "has no unit"),
    ],
)
def test_bad_input_is_named(table, said):
    with pytest.raises(InputError, match=said):
        WORKED.member(**table)


def test_a_flange_counts_by_its_effective_width():
    """Over the support of two spans of 6 m, 0.3 + 2 x 0.2 x 1.8 = 1.02 m of any wider flange is effective."""

    def cracks(width):
        section = {"shape": "tee", "width": "300 mm", "height": "500 mm"}
        section["top_flange"] = {"width": f"{width} mm", "thickness": "150 mm"}
        found = service_checks(changed({"geometry.section": section}, replace(WORKED, spans=2)))["crack-width"]
        return found.action.value, found.place

    assert cracks(4000) == cracks(2400)
    assert cracks(4000)[1].endswith("y = 450 mm")


def test_an_initial_prestress_has_the_limit_of_any_other():
    with pytest.raises(InputError, match="at most 85 % of the proof stress, which is 1360 MPa"):
        prestressed(10, initial_prestress="1500 MPa")


def test_a_short_second_tendon_does_not_hide_the_decompression_of_the_first():
    """It ends 1.2 m before the middle of the span, and leaves the stresses there as they were."""
    alone = prestressed(75)
    short = alone.to_mapping()["tendons"][0] | {"from": "0 m", "to": "2 m"}
    before, after = (service_checks(it)["decompression"] for it in (alone, override(alone, {"tendons.1": short})))
    assert (before.verdict, after.verdict) == ("fail", "fail")
    assert after.utilisation == pytest.approx(before.utilisation, rel=0.001)


def test_a_tendon_without_prestress_is_decompressed_by_any_tension():
    member = override(prestressed(10), {"tendons.0.prestress": "0 MPa"})
    assert service_checks(member)["decompression"].verdict == "fail"


def test_a_column_whose_cracked_section_is_not_found_is_inconclusive(monkeypatch):
    load = axial(100, eccentricity=400) | {"action": "permanent"}
    member = override(column(3000, loads=[load]), {"serviceability": {}})
    assert value(member) > 0
    monkeypatch.setattr("rcverify.engine.code_checks.service.column._ITERATIONS", 1)
    assert service_checks(member)["crack-width"].verdict == "inconclusive"
