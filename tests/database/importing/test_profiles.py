"""The tables of corbels, corroded beams and PEER columns."""

import math

import pytest
from database_tables import PUBLIC, hashes, needs_public_files, parsed, workbook
from public_layouts import BEAM, COLUMN, CORBEL, rows_of, text_of

from rcverify.database import DataError
from rcverify.database.exporting import write_specimens
from rcverify.database.families import FAMILIES
from rcverify.database.importing.duplicates import find_twins
from rcverify.database.importing.files import parse_file
from rcverify.database.importing.gates import run_gates


def corroded(per_cent, fy, fu, method="IC "):
    return {"Corrosion_Method": method, "Mass Loss (%)": per_cent, "fy (MPa)": fy, "fsu (MPa)": fu}


def test_corbels_are_found_beside_deep_beams_and_scratch_columns(tmp_path):
    rows = rows_of(CORBEL, {}, {"Nc": 50}, {"rv": 0.005})
    rows[2] += [0.1, 0.2]
    deep = ["h", "d", "b", "av", "fck", "rf", "fyt", "rv", "fyv", "rh", "fyh", "wtp", "wbp", "wb", "Vexp"]
    path = workbook(tmp_path, RCDBs=([deep, [1] * len(deep)], []), RCCs=(rows, []))
    first, second, third = parse_file(path).batch.specimens
    assert (first.label, first.resistance, first.parameters.column_width) == ("1", 555.5, 320)
    assert (second.parameters.horizontal_load, third.missing) == (50, ("fyv",))
    with pytest.raises(DataError, match="no known database"):
        parse_file(path, sheet="RCDBs")


def test_a_series_is_a_run_of_one_size_that_a_few_rows_may_interrupt(tmp_path):
    widths = [320, 320, 300, 320, *[280] * 6, 320]
    batch = parsed(tmp_path, text_of(CORBEL, *({"wc": width} for width in widths)))
    assert [int(each.series.split()[1]) for each in batch.specimens] == [1, 1, 2, 1, *[3] * 6, 4]


def test_a_beam_gets_its_depths_and_areas(tmp_path):
    set_ups = ("SS-FPB-MONO", "SS_TPB_MONO_SUST", "SS_CONT_TPB_MONO", "OTHER")
    found = parsed(tmp_path, text_of(BEAM, *({"Test_Type": each} for each in set_ups))).specimens
    beam = found[0].parameters
    assert (beam.d, beam.d_top, beam.As, beam.As_top, beam.rho_v) == pytest.approx((210, 30, 540, 90, 0.005))
    assert (found[0].resistance, found[0].measure, beam.corrosion) == (55.5, "moment", "uncorroded")
    assert [each.parameters.loads for each in found] == [2, 1, 1, None]
    assert [each.analysable for each in found] == [True, True, False, False]


def test_a_reduction_of_the_strengths_is_undone_only_if_another_beam_confirms_it(tmp_path):
    changes = (
        {},
        corroded(10, 455, 546),
        corroded(10, 408.5, 504, "EI"),
        corroded(10, 449.5, 535.2, "N"),
        corroded(30, 640, 700),
        corroded(32, 640, 700),
        corroded(10, 364, 455),
        corroded(20, 328, 410),
    )
    beams = [each.parameters for each in parsed(tmp_path, text_of(BEAM, *changes)).specimens]
    assert [(beam.fy, beam.fu) for beam in beams] == [(500, 600)] * 4 + [(None, None)] * 2 + [(400, 500)] * 2
    assert (beams[1].fy_corroded, beams[1].mass_loss) == (455, 0.1)
    assert [beam.corrosion for beam in beams[1:4]] == ["artificial", "artificial", "natural"]


def test_the_bars_of_a_peer_column_keep_their_area(tmp_path):
    spiral = {"shape": "spiral", "b_mm": "", "cover_perp_mm": "", "cover_to_hoop_centre_mm": 24}
    whole, miscounted, round_ = parsed(tmp_path, text_of(COLUMN, {}, {"n_bars": 12}, spiral)).specimens
    column = whole.parameters
    assert (column.d, column.clear_length, column.bars_first, column.middle_layers) == (360, 1200, 4, 1)
    assert column.diameter_first == pytest.approx(math.sqrt((20**2 + 16**2) / 2), abs=1e-3)
    assert (whole.series, whole.failure_mode, whole.missing) == ("Made up (2001)", "shear", ())
    assert miscounted.missing == ("a place for each bar",)
    assert (round_.missing, round_.parameters.cover) == (("a rectangular section",), 20)


@pytest.mark.parametrize(
    ("family", "base", "changes", "expected"),
    [
        ("corbel", CORBEL, [{}, {"d": 450}, {"av": 900, "Vexp": 200}], [("2", "d", "refused"), ("3", "a", "flagged")]),
        (
            "bending-beam",
            BEAM,
            [{}, {"M_max_exp": 55500}, {"fsu (MPa)": 490}],
            [("2", "resistance", "refused"), ("3", "fu", "flagged")],
        ),
    ],
)
def test_the_gates(tmp_path, family, base, changes, expected):
    findings = run_gates(FAMILIES[family], parsed(tmp_path, text_of(base, *changes)).specimens, {})
    assert sorted((each.label, each.column, each.severity) for each in findings) == expected


@pytest.mark.parametrize("base", [CORBEL, BEAM, BEAM | corroded(10, 455, 546), COLUMN])
def test_an_export_reads_back_unchanged(tmp_path, base):
    specimens = parsed(tmp_path, text_of(base, {})).specimens
    write_specimens(tmp_path / "export.csv", specimens)
    assert hashes(parse_file(tmp_path / "export.csv").batch.specimens) == hashes(specimens)


@needs_public_files
def test_the_public_tables_are_read_whole():
    files = ("corbels.xlsx", "corroded-beams.csv", "peer-columns/properties.csv", "columns-aci369.csv")
    corbels, beams, peer, aci = batches = [parse_file(PUBLIC / name).batch for name in files]
    assert not any(batch.refused_rows for batch in batches)
    assert len(corbels.specimens) >= 257
    assert sum(each.parameters.fy is None for each in beams.specimens) < 0.03 * len(beams.specimens)
    rectangles = [each for each in peer.specimens if each.parameters.is_rectangular]
    assert sum(map(bool, find_twins(rectangles, aci.specimens))) > 0.95 * len(rectangles)
