"""Words, translations, formulas and units of a mapping. The tables are made up."""

import math

import pytest
from database_tables import parsed, saved

from rcverify.database import DataError

MAPPING = """format = 1
family = "beam"
[columns]
label = "No"
b = "b (cm)"
d = "d (mm)"
rho_v = { column = "Links", unit = "%", values = { "No links" = 0, light = 0.125 } }
failure_mode = { column = "Mode", values = { S = "shear" } }
[inputs]
n = "Bars"
bar = { column = "Size", unit = "in", values = { "#6" = 0.75 } }
cube = "fcu (MPa)"
P = "P (tf)"
[computed]
As = "n * pi * bar^2 / 4"
rho = "As / (b * d)"
fc = "min(0.8 * cube, cube - 8 * MPa)"
resistance = "P / 2"
"""
TABLE = "No;b (cm);d (mm);Links;Mode;Bars;Size;fcu (MPa);P (tf)\nA;20,5;400;LIGHT;s;3;#6;30;40\n"


def mapped(folder, table=TABLE, mapping=MAPPING):
    return parsed(folder, table, mapping=saved(folder, mapping, "map.toml"))


def test_values_are_translated_and_parameters_computed(tmp_path):
    (beam,) = mapped(tmp_path).specimens
    area = 3 * math.pi * 19.05**2 / 4
    values = beam.parameters
    assert (values.As, values.rho) == pytest.approx((area, area / 82_000), rel=1e-11)
    assert (values.fc, values.rho_v, beam.failure_mode, beam.resistance) == (22, 0.00125, "shear", 196.133)
    assert not beam.published


def test_a_row_that_lacks_an_input_lacks_the_result(tmp_path):
    (beam,) = mapped(tmp_path, TABLE.replace(";30;", ";;")).specimens
    assert "fc" in beam.missing


def test_a_formula_without_a_value_refuses_its_row(tmp_path):
    batch = mapped(tmp_path, TABLE.replace(";400;", ";0;"))
    assert "divides by zero" in batch.findings[0].reason
    assert not batch.specimens


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        ("P * b", "do not give a value in kN"),
        ("P - 5", "different units"),
        ("PP / 2", "Did you mean 'P'"),
        ("P /", "cannot be read"),
        ("P.real", "not allowed"),
        ("round(P)", "not allowed"),
        ("P * 'a'", "not allowed"),
        ("P * 9 ** 9 ** 9", "exponent"),
        ("P" + " + P" * 100, "longer than"),
    ],
    ids=lambda value: value[:12],
)
def test_a_faulty_formula_names_the_cause(formula, cause, tmp_path):
    with pytest.raises(DataError, match=f"formula for resistance.*{cause}"):
        mapped(tmp_path, mapping=MAPPING.replace("P / 2", formula))


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("rho =", "b =", "both computed and given"),
        ("rho =", "note =", "not one number"),
        ("\nn =", "\nh =", "'h' needs"),
    ],
)
def test_a_name_has_one_meaning(old, new, cause, tmp_path):
    with pytest.raises(DataError, match=cause):
        mapped(tmp_path, mapping=MAPPING.replace(old, new))


def with_unit(folder, name, heading, unit, below=""):
    column = f'{name} = {{ column = "{heading}", unit = "{unit}" }}'
    mapping = f'format = 1\nfamily = "beam"\n[columns]\nlabel = "No"\n"theta:x" = "x"\n{column}'
    return mapped(folder, f"No,x,{heading}\n{below}A,1,4\n", mapping)


@pytest.mark.parametrize(
    "column",
    [
        ("fc", "fc (ksi)", "MPa"),
        ("fc", "fc [KSI]", "psi"),
        ("fc", "fc_psi", "MPa"),
        ("fc", "fc (kg/cm2)", "MPa"),
        ("fc", "fc", "MPa", ",,ksi\n"),
        ("rho", "rho (%)", ""),
        ("resistance", "V (t)", "kN"),
    ],
)
def test_a_unit_that_contradicts_the_table_is_refused(column, tmp_path):
    with pytest.raises(DataError, match=r"by the table, and in .* by the mapping"):
        with_unit(tmp_path, *column)


@pytest.mark.parametrize(
    ("heading", "unit", "kilonewtons"), [("V (t)", "tf", 39.2266), ("V (test)", "kN", 4), ("V (kips)", "kip", 17.79289)]
)
def test_a_unit_that_agrees_or_explains_is_taken(heading, unit, kilonewtons, tmp_path):
    (beam,) = with_unit(tmp_path, "resistance", heading, unit).specimens
    assert beam.resistance == pytest.approx(kilonewtons, rel=1e-6)


def wall(folder, words):
    return parsed(folder, f"wall,shape,protocol,concrete_type,coupon,resistance [kN]\nA,{words},150\n")


@pytest.mark.parametrize(
    ("words", "codes"),
    [
        ("Rectangular,Cyclic,Normal weight,Cube 150", ("R", "C", "N", "CUBE")),
        ("barbell,monotonic,Lightweight,cylinder", ("I", "M", "L", "CYLINDER")),
        ("T-shaped,c,n,e", ("T-SHAPED", "C", "N", "E")),
    ],
)
def test_words_are_read_as_their_codes(words, codes, tmp_path):
    values = wall(tmp_path, words).specimens[0].parameters
    assert (values.shape, values.protocol, values.concrete_type, values.coupon) == codes


def test_an_unknown_word_is_refused_where_it_would_pass_for_the_usual_case(tmp_path):
    (finding,) = wall(tmp_path, "R,C,Leichtbeton,").findings
    assert (finding.severity, finding.column) == ("refused", "concrete_type")
