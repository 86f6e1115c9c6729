import pytest
from check_cases import beam, point

from rcverify.engine import InputError
from rcverify.engine.member.material_sets import VALUE_SETS, Materials


def materials(code="en1992-2004", extrapolate=False, **tables):
    return Materials(beam([point("design", 10, 2700)], tables=tables, code=code), extrapolate=extrapolate)


def strengths(found, name):
    values = found.value_set(name)
    return values.concrete.fc, values.steels["bars.0"].fy


def test_strengths_of_every_set():
    """C30/37 and B500B: f_ck + 8, 1.1 f_yk, 1.5 and 1.15, and 0.85 f_ck (Gino 2019, 2.3)."""
    found = materials()
    f_yd = 500 / 1.15
    expected = [(38, 550), (30, 500), (20, f_yd), (25.5, 550), (38, f_yd), (20, 550)]
    assert [strengths(found, name) for name in VALUE_SETS] == [pytest.approx(pair) for pair in expected]


def test_derived_properties_are_those_of_table_3_1():
    """EN 1992-1-1:2004 for C30/37: f_ctm 2.9, f_ctk 2.0 MPa, E_cm 33 GPa. Model Code 2010: G_F = 73 f_cm^0.18."""
    mean, characteristic, design = (materials().value_set(name).concrete for name in list(VALUE_SETS)[:3])
    assert (mean.fct, characteristic.fct, mean.Ec / 1000) == pytest.approx((2.9, 2.03, 32.84), abs=0.01)
    assert (design.fct, design.Ec) == pytest.approx((characteristic.fct / 1.5, mean.Ec / 1.2))
    assert [each.GF for each in (mean, design)] == pytest.approx([0.073 * 38**0.18, 0.073 * 20**0.18])
    assert design.fcm == 38


def test_the_second_generation_reduces_brittle_concrete():
    """EN 1992-1-1:2023 (5.3) and (5.4)."""
    found = materials("en1992-2023", concrete={"class": "C60/75"})
    assert strengths(found, "design")[0] == pytest.approx((40 / 60) ** (1 / 3) * 60 / 1.5)


@pytest.mark.parametrize("name", VALUE_SETS)
def test_stated_properties_scale_like_derived_ones(name):
    plain = materials()
    mean = plain.value_set("mean").concrete
    halved = {"fctm": f"{mean.fct / 2} MPa", "Ec": f"{mean.Ec / 2} MPa", "GF": f"{mean.GF / 2} N/mm"}
    stated = materials(concrete={"class": "C30/37", **halved}).value_set(name).concrete
    usual = plain.value_set(name).concrete
    assert (stated.fct, stated.Ec, stated.GF) == pytest.approx((usual.fct / 2, usual.Ec / 2, usual.GF / 2))


def test_mean_and_characteristic_strengths_give_each_other():
    from_means = materials(concrete={"fcm": "38 MPa"}, steel={"fym": "550 MPa"})
    for name in VALUE_SETS:
        assert strengths(from_means, name) == pytest.approx(strengths(materials(), name))


def test_the_tensile_strength_of_steel_keeps_its_ratio():
    found = materials(steel={"fym": "560 MPa", "fum": "700 MPa"})
    steels = [found.value_set(name).steels["bars.0"] for name in VALUE_SETS]
    assert [steel.fu / steel.fy for steel in steels] == pytest.approx([1.25] * 6)
    default = materials(steel={"fyk": "500 MPa"}).value_set("characteristic").steels["web.0"]
    assert (default.fu, default.eps_u) == pytest.approx((540, 0.05))


def test_prestressing_steel():
    steel = {"fp01k": "1640 MPa", "fpk": "1860 MPa"}
    found = materials(tendons=[{"area": "300 mm2", "y": "120 mm", "prestress": "1000 MPa", "steel": steel}])
    design = found.value_set("design").steels["tendons.0"]
    assert (design.fy, design.fu, design.Es) == pytest.approx((1640 / 1.15, 1860 / 1.15, 195000))


def test_concrete_outside_the_code_can_be_analysed_but_not_verified():
    weak = {"fcm": "8 MPa"}
    found = materials(concrete=weak, extrapolate=True)
    assert found.value_set("mean").concrete.fct == pytest.approx(0.3 * (12 * 8 / 20) ** (2 / 3))
    assert "outside the code's range" in found.warnings[0]
    with pytest.raises(InputError, match="concrete: its strength is outside the code"):
        materials(concrete=weak)


def test_a_sample_at_the_mean_is_the_mean_set_and_properties_follow_it():
    found = materials()
    mean = found.value_set("mean")
    assert found.sampled(38.0, {}) == mean
    sample = found.sampled(19.0, {"bars.0": 495.0})
    assert sample.concrete.fct == pytest.approx(mean.concrete.fct * 0.5 ** (2 / 3))
    assert (sample.steels["bars.0"].fu, sample.steels["bars.1"]) == (pytest.approx(495 * 1.08), mean.steels["bars.1"])


def test_cores_lower_a_strength_but_never_raise_it():
    weak, strong = (materials(concrete={"class": "C30/37", "cores": [f"{f} MPa"] * 8}) for f in (26, 70))
    assert weak.f_ck < weak.f_cm < 28
    assert strong.f_cm == 38
    assert strong.f_ck <= 30


def test_a_scatter_that_the_characteristic_strength_ignores_is_pointed_out():
    assert "concrete.cov = 0.3 implies" in materials(concrete={"fcm": "38 MPa", "cov": 0.3}).scatter_notices()[0].text
    assert not materials(concrete={"fcm": "38 MPa", "cov": 0.15}).scatter_notices()


def test_the_en1992_strategy_takes_table_3_1_whatever_the_code():
    found = materials("en1992-2023", analysis={"strategy": "en1992"})
    assert found.value_set("mean").concrete.Ec == pytest.approx(22000 * 3.8**0.3)
