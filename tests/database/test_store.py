import json
import math

import duckdb
import pytest
from database_tables import CLEAN, PUBLIC, ROWS, beam_row, hashes, needs_public_files, saved, table

from rcverify.database import DataError, querying
from rcverify.database.importing.files import parse_file
from rcverify.database.records import Prediction, StoredCalibration


def test_versions_record_what_changed_and_the_old_ones_stay(store, tmp_path):
    first = store.import_file(saved(tmp_path, CLEAN), licence="CC0")
    assert (first.dataset, first.version, first.stored, first.rejected) == ("made-up", 1, 3, 0)
    before = store.specimens(dataset="made-up")
    assert (before[2].parameters.d, before[2].resistance) == (1085.123456789, 1085.1234567890124)

    untouched = store.path.read_bytes()
    again = store.import_file(saved(tmp_path, table(*reversed(ROWS)).replace(",", "\t").encode("utf-16")))
    assert (again.version, again.new_version, again.stored, again.unchanged) == (1, False, 0, 3)
    assert store.path.read_bytes() == untouched

    edited = table(ROWS[0], ROWS[1].replace("355.7", "360"), beam_row("A4", a=700), beam_row("A5", d=900))
    second = store.import_file(saved(tmp_path, edited))
    assert (second.version, second.stored, second.rejected, second.unchanged) == (2, 2, 1, 1)
    assert [[each.label for each in rows] for rows in (second.added, second.removed)] == [["A4"], ["A3"]]
    assert [(each.label, each.values) for each in second.changed] == [("A2", {"resistance": (355.7, 360)})]
    assert store.specimens(dataset="made-up", version=1) == before
    assert store.specimens(dataset="made-up")[0].hash == before[0].hash
    assert [each.licence for each in store.datasets(True) if each.name == "made-up"] == ["CC0", "CC0"]
    (cells,) = store.query("SELECT cells FROM findings WHERE severity = 'refused'").cells
    assert json.loads(cells)["d [mm]"] == "900"

    nothing = store.import_file(saved(tmp_path, table(beam_row("A5", d=900))))
    assert (nothing.new_version, nothing.removed, len(store.specimens(dataset="made-up"))) == (False, (), 3)


def test_a_test_that_another_dataset_holds_is_flagged_and_bundled_names_are_kept(store, tmp_path):
    store.export(tmp_path / "copy.csv", dataset="vecchio-collins-1986")
    with pytest.raises(DataError, match="bundled"):
        store.import_file(tmp_path / "copy.csv", name="vecchio-collins-1986")
    store.import_file(tmp_path / "copy.csv")
    assert {each.flags for each in store.specimens(dataset="copy")} == {("stored-elsewhere",)}


@needs_public_files
@pytest.mark.parametrize("file", ["deep-beams.xlsx", "walls-aci445b.csv", "columns-aci369.csv"])
def test_the_public_files_import_whole_and_come_back_bit_for_bit(store, tmp_path, file):
    import pandas as pd

    source = (
        pd.read_excel(PUBLIC / file)
        if "xlsx" in file
        else pd.read_csv(PUBLIC / file, skiprows=[1, 2], encoding="latin-1")
    )
    report = store.import_file(PUBLIC / file)
    assert report.stored + report.rejected == len(source)
    stored = store.specimens(dataset=report.dataset)
    read = {each.hash: (each.parameters, each.resistance) for each in parse_file(PUBLIC / file).batch.specimens}
    assert all(read[each.hash] == (each.parameters, each.resistance) for each in stored)
    store.export(tmp_path / "out.csv", dataset=report.dataset)
    assert hashes(parse_file(tmp_path / "out.csv").batch.specimens) == hashes(stored)
    if "xlsx" in file:
        frame = store.frame(dataset=report.dataset)
        assert frame[["fc", "rho", "resistance"]].to_numpy().tolist() == source[["fck", "rho", "V"]].to_numpy().tolist()


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_an_export_is_a_template_with_the_published_results(fresh_store, tmp_path, suffix):
    assert fresh_store.export(tmp_path / f"walls.{suffix}", "wall") == 28
    read = parse_file(tmp_path / f"walls.{suffix}")
    stored = fresh_store.specimens("wall")
    assert [(each.hash, each.published) for each in read.batch.specimens] == [(s.hash, s.published) for s in stored]
    assert not read.notes


def test_parquet_holds_the_values_under_headings_with_units(fresh_store, tmp_path):
    fresh_store.export(tmp_path / "it's.parquet", dataset="vecchio-collins-1986")
    rows = duckdb.read_parquet(str(tmp_path / "it's.parquet")).select('panel, "resistance [MPa]"').fetchall()
    assert rows == [(each.label, each.resistance) for each in fresh_store.specimens(dataset="vecchio-collins-1986")]


def test_queries_give_frames(fresh_store):
    frame = fresh_store.query("SELECT label, fc FROM panels WHERE label LIKE 'PV4%' AND label <> ':x';")
    assert frame.to_dict("records") == [{"label": "PV4", "fc": 26.6}]


@pytest.mark.parametrize(
    ("sql", "cause"),
    [
        ("DELETE FROM specimens", "one SELECT"),
        ("SELECT 1; DROP TABLE specimens", "one SELECT"),
        ("COPY panels TO '{folder}/out.csv'", "one SELECT"),
        ("ATTACH '{folder}/other.duckdb'", "one SELECT"),
        ("", "one SELECT"),
        ("SELECT * FROM '{folder}/made-up.csv'", "no other file"),
        ("SELECT * FROM read_text('{folder}/made-up.csv')", "no other file"),
        ("SELECT * FROM glob('{folder}/*')", "no other file"),
        ("SELECT nothing FROM panels", "nothing"),
        ("SELECT * FROM range(5000)", "more than 100 rows"),
        ("SELECT sum(sin(range)) FROM range(1000000000000)", "stopped after"),
    ],
)
def test_a_query_cannot_write_reach_files_or_run_away(fresh_store, tmp_path, monkeypatch, sql, cause):
    monkeypatch.setattr(querying, "MAX_ROWS", 100)
    monkeypatch.setattr(querying, "MAX_SECONDS", 0.2 if "sin" in sql else 60)
    saved(tmp_path, CLEAN)
    with pytest.raises(DataError, match=cause):
        fresh_store.query(sql.format(folder=tmp_path.as_posix()))
    assert [path.name for path in tmp_path.iterdir()] == ["made-up.csv"]


def test_extensions_are_never_fetched(fresh_store):
    sql = "SELECT current_setting('autoinstall_known_extensions'), current_setting('autoload_known_extensions')"
    assert fresh_store.query_rows(sql)[1] == [(False, False)]


def test_predictions_are_kept_by_solver_and_strategy_version(store):
    old = Prediction("abc", "nlfea", "1", "default", "1", 0.1 + 0.2, "shear", {"steps": 3})
    failed = Prediction("abc", "nlfea", "2", "default", "1", math.nan)
    store.add_predictions([old, failed])
    assert [each.resistance for each in store.predictions("nlfea")] == [0.30000000000000004, None]
    retried = Prediction("abc", "nlfea", "2", "default", "1", 5.0)
    store.add_predictions([retried])
    assert (store.predictions(solver_version="1"), store.predictions(solver_version="2")) == ([old], [retried])


def test_a_calibration_is_immutable(store):
    calibration = StoredCalibration("mine", 1, {"mean": 0.1 + 0.2}, {"made-up": "abc"})
    store.add_calibration(calibration)
    store.add_calibration(calibration)
    with pytest.raises(DataError, match="already named"):
        store.add_calibration(StoredCalibration("mine", 1, {"mean": 1.0}, {"made-up": "abc"}))
    assert [(each.payload, each.dataset_hashes) for each in store.calibrations()] == [
        (calibration.payload, calibration.dataset_hashes)
    ]
    with pytest.raises(DataError, match="Did you mean 'mine'"):
        store.calibration("mien")


def test_verify_finds_what_was_altered_behind_its_back(store):
    store.add_calibration(StoredCalibration("mine", 1, {"mean": 1.0}, {}))
    with duckdb.connect(store.path) as connection:
        connection.execute("UPDATE panel_parameters SET fc = 27 WHERE fc = 26.6")
        connection.execute("DELETE FROM specimens WHERE label = 'PV6'")
        connection.execute("""UPDATE calibrations SET payload = '{"mean": 2.0}'""")
    faults = "\n".join(store.verify("vecchio-collins-1986"))
    assert all(sign in faults for sign in ("row 2 (PV4)", "added, removed or altered", "calibration mine"))
