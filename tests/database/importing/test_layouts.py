import contextlib
import csv
import io
import json

import pytest
from database_tables import CLEAN, hashes, parsed, saved
from floors import floor, reached
from hypothesis import example, given, settings
from hypothesis import strategies as st

from rcverify.database import DataError
from rcverify.database.families import FAMILIES
from rcverify.database.importing.files import parse_file
from rcverify.database.importing.mapping import read_mapping
from rcverify.database.importing.profiles import ACI_COLUMNS, WALLS
from rcverify.database.importing.templates import template_header, template_layout

MAPPING = """format = 1
family = "lap"
credit = "Made up"
[columns]
label = "No."
diameter = { column = "db", unit = "in" }
length = "Splice (cm)"
resistance = { column = "fs", unit = "N/mm2" }
"predicted:other" = "Calc [MPa]"
[constants]
fc = "30 MPa"
Ktr = 0
"""
LAPS = "No.,db,Splice (cm),fs,Calc [MPa]\nL1,0.75,45.7,400,320\n"


def hub_file(headings, *rows):
    """A made-up file in the form of the NEES data hub: a line of types, DATASTART, and rows that end in a comma."""
    buffer = io.StringIO()
    lines = [[row.get(heading, "") for heading in headings] + [""] for row in rows]
    csv.writer(buffer).writerows([[*headings, ""], ['"type":"int"'] * len(headings), ["DATASTART"], *lines])
    return buffer.getvalue()


def public_rows(profile, *rows, extra=()):
    distinct = {(source.heading, source.occurrence): source.heading for source in profile.sources.values()}
    by_heading = [
        {getattr(profile.sources.get(key), "heading", key): cell for key, cell in row.items()} for row in rows
    ]
    return hub_file([*distinct.values(), *extra], *by_heading)


@pytest.mark.parametrize("family", FAMILIES.values(), ids=FAMILIES)
def test_each_template_is_recognised_whole(family):
    layout = template_layout(template_header(family))
    assert (layout.family, list(layout.sources), layout.ignored) == (family, list(family.quantities), ())


def test_other_units_give_exactly_the_same_specimen(tmp_path):
    other = "deep beam,series,b [m],h [cm],d [m],a [mm],rho [%],fc [N/mm²],fy [GPa],rho_v,resistance [N]\n"
    other += "A1,Série Müller,0.2,60,0.5405,600,1.5,31.5,0.5,0,410250\n"
    assert hashes(parsed(tmp_path, other).specimens) == hashes(parsed(tmp_path, CLEAN).specimens)[:1]


def test_a_misspelt_column_is_reported(tmp_path):
    read = parse_file(saved(tmp_path, CLEAN.replace("fyv [", "fyw [")))
    assert "fyw [MPa]" in read.notes[0]
    assert read.batch.specimens[1].missing == ("fyv",)


def test_a_mapping_gives_columns_units_and_constants(tmp_path):
    (lap,) = parsed(tmp_path, LAPS, mapping=saved(tmp_path, MAPPING.encode("utf-16"), "map.toml")).specimens
    values = lap.parameters
    assert (values.diameter, values.length, values.fc, values.Ktr) == (19.05, 457, 30, 0)  # 1 in is 25.4 mm.
    assert (lap.published["other"].theta, lap.missing) == (1.25, ("c_min", "c_max"))


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("format = 1", "format = 2", "Update rcverify"),
        ("length =", "lenght =", "Did you mean 'length'"),
        ('"db"', '"d_bar"', "no column 'd_bar'"),
        (', unit = "in"', "", "'db' has no unit"),
        ('"30 MPa"', "30", "constant fc has no unit"),
        ("credit", "credits", "credits: Extra inputs"),
        ('label = "No."', "", "holds the label"),
        ("Ktr = 0", "Ktr = " + "[" * 5000, "nested too deeply"),
        ("Ktr = 0", "#" * 100_000, "100 kB at most"),
    ],
    ids=lambda value: value[:20],
)
def test_a_faulty_mapping_names_the_cause(tmp_path, old, new, cause):
    with pytest.raises(DataError, match=cause):
        parsed(tmp_path, LAPS, mapping=saved(tmp_path, MAPPING.replace(old, new), "map.toml"))


@floor(1)
@settings(derandomize=True, max_examples=150, deadline=None, database=None)
@given(st.integers(0, len(MAPPING)), st.text('="[]{}.,\n 1ae', max_size=4), st.integers(0, 12))
@example(0, "", 0)
def test_a_damaged_mapping_is_read_or_refused(tmp_path_factory, position, noise, cut):
    path = saved(tmp_path_factory.getbasetemp(), MAPPING[:position] + noise + MAPPING[position + cut :], "map.toml")
    with contextlib.suppress(DataError):
        assert "label" in read_mapping(path).sources
        reached()


def test_the_wall_profile_reads_lists_and_says_what_it_took(tmp_path):
    wall = {
        **{"label": "X", "shape": "I", "length": "1000", "height": "900", "thickness": "80", "axial_load": "250000"},
        **{"flange_length": "100", "flange_width": "200", "bar_areas": "50,300; 950,310.5;", "bar_fy": "400;420"},
        **{"fc": "30.0,34.0;;27.6", "rho_web_h": "0", "resistance": "300500;120000", "Contributor": "private"},
    }
    rows = wall, wall | {"cover": "see text", "resistance": ""}, wall | {"bar_areas": "50;950"}
    batch = parsed(tmp_path, public_rows(WALLS, *rows, extra=["Contributor"]))
    whole, partial = batch.specimens
    assert (whole.parameters.bar_depths, whole.parameters.bar_areas) == ((50, 950), (300, 310.5))
    assert (whole.parameters.fc, whole.parameters.axial_load, whole.resistance) == (32, 250, 300.5)
    assert (whole.row, whole.flags, whole.analysable) == (4, ("several-values",), True)
    assert (partial.missing, "unreadable" in partial.flags) == (("resistance",), True)
    assert batch.refused_rows == {6}
    assert "private" not in json.dumps(batch.cells)


def test_the_column_profile_converts_us_units_and_knows_which_zeros_are_values(tmp_path):
    column = {"series": "Peña", "label": "X", "h": "12", "fc": "5000", "axial_load": "0", "fy_tie": "0"}
    text = public_rows(ACI_COLUMNS, column | {"resistance": "100", "diameter_first": "1"})
    (specimen,) = parsed(tmp_path, text.encode("latin-1")).specimens
    values = specimen.parameters
    assert (specimen.series, values.h, values.axial_load, values.fy_tie) == ("Peña", 304.8, 0, None)
    # NIST Special Publication 811: 1 psi is 6.894757 kPa and 1 kip is 4.448222 kN.
    assert (values.fc, specimen.resistance) == pytest.approx((34.473785, 444.8222), rel=1e-6)


def test_a_public_file_that_lost_a_column_says_which(tmp_path):
    with pytest.raises(DataError, match=r"no column 'Web Thickness \(mm\)'"):
        parsed(tmp_path, public_rows(WALLS, {"label": "X"}).replace("Web Thickness (mm)", "t"))
