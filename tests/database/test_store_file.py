"""The store's file: its first use, its versions, and other processes."""

import os
import subprocess
import sys
import threading
from pathlib import Path

import duckdb
import pytest
from database_tables import CLEAN, saved

from rcverify.database import DataError, Store, migrations

VERSION_1 = (Path(__file__).parent / "fixtures" / "store-1.sql").read_text(encoding="utf-8")
COLUMNS = "SELECT table_name, column_name, data_type FROM duckdb_columns() WHERE NOT internal ORDER BY ALL"


def made_with(path, sql):
    with duckdb.connect(path) as connection:
        connection.execute(sql)
    return path


def python(code, *arguments, **options):
    return subprocess.run([sys.executable, "-c", code, *map(str, arguments)], capture_output=True, text=True, **options)


def test_a_store_of_version_1_opens_with_its_content_and_hashes(tmp_path, fresh_store):
    store = Store(made_with(tmp_path / "old.duckdb", VERSION_1))
    (wall,) = store.specimens(dataset="made-up")
    assert (wall.label, wall.parameters.bar_areas, wall.resistance) == ("W1", (400.0, 400.5), 150.25)
    assert store.predictions()[0].specimen_hash == wall.hash
    assert store.calibration("made-up").payload == {"n": 1}
    assert store.verify("made-up") == []
    assert len(store.specimens(dataset="sarkhosh-2014")) == 329
    # Fails if the tables change without a migration step.
    assert store.query_rows(COLUMNS) == fresh_store.query_rows(COLUMNS)


def test_migration_steps_run_in_order_and_all_or_nothing(store, monkeypatch):
    version = migrations.schema_version()
    steps = {**migrations.STEPS, version: ["ALTER TABLE wall_parameters ADD COLUMN extra DOUBLE"]}
    before = store.query_rows(COLUMNS)
    monkeypatch.setattr(migrations, "STEPS", {**steps, version + 1: ["UPDATE nowhere SET x = 1"]})
    with pytest.raises(DataError, match="nowhere"):
        Store(store.path)
    assert store.query_rows(COLUMNS) == before
    monkeypatch.setattr(migrations, "STEPS", {**steps, version + 1: ["UPDATE wall_parameters SET extra = 7"]})
    assert Store(store.path).query_rows("SELECT DISTINCT extra FROM walls")[1] == [(7.0,)]
    assert store.query_rows("SELECT value FROM rcverify WHERE key = 'schema_version'")[1] == [(str(version + 2),)]


@pytest.mark.parametrize(
    ("sql", "cause"),
    [
        ("CREATE TABLE rcverify AS SELECT 'schema_version' AS key, '99' AS value", "newer"),
        ("CREATE TABLE invoices (x INT)", "not a store of rcverify"),
        (None, "not a DuckDB file"),
    ],
)
def test_a_file_that_is_not_ours_to_change_is_refused_untouched(tmp_path, sql, cause):
    path = made_with(tmp_path / "other.duckdb", sql) if sql else saved(tmp_path, CLEAN, "other.duckdb")
    before = path.read_bytes()
    with pytest.raises(DataError, match=cause):
        Store(path)
    assert [each.read_bytes() for each in tmp_path.iterdir()] == [before]


KILLED_IMPORT = """
import os, sys
from rcverify.database import Store, store, tables, versions
Store(sys.argv[1])
print([name for name in ("great_expectations", "pandas", "numba") if name in sys.modules], flush=True)
insert = versions.insert
def die_half_way(connection, model, *rest):
    if model is tables.ResultRow:
        written = connection.exec_driver_sql("SELECT count(*) FROM specimens WHERE dataset = 'made-up'")
        print(written.scalar(), flush=True)
        os._exit(9)
    insert(connection, model, *rest)
versions.insert = die_half_way
Store(sys.argv[1]).import_file(sys.argv[2])
"""


def test_first_use_is_light_and_a_killed_import_leaves_nothing_anywhere(tmp_path, fresh_store):
    home, path = tmp_path / "home", tmp_path / "new" / "tests.duckdb"
    home.mkdir()
    folders = dict.fromkeys(("HOME", "USERPROFILE", "TMPDIR", "XDG_CONFIG_HOME", "XDG_CACHE_HOME"), str(home))
    run = python(KILLED_IMPORT, path, saved(tmp_path, CLEAN), env=os.environ | folders, cwd=home)
    assert (run.returncode, run.stdout.split(), run.stderr) == (9, ["[]", "3"], "")
    assert not list(home.iterdir())
    counts = (
        "SELECT (FROM specimens SELECT count(*)), (FROM deep_beam_parameters SELECT count(*)), count(*) FROM datasets"
    )
    assert Store(path).query_rows(counts) == fresh_store.query_rows(counts)


def test_great_expectations_sends_no_usage_statistics(monkeypatch):
    from rcverify.database.importing.gates import _great_expectations

    monkeypatch.setenv("GX_ANALYTICS_ENABLED", "true")
    with _great_expectations() as (_, context):
        assert (context.config.analytics_enabled, os.environ["GX_ANALYTICS_ENABLED"]) == (False, "false")


def test_a_locked_store_is_waited_for_or_named_plainly(store):
    hold = "import duckdb, sys; held = duckdb.connect(sys.argv[1]); print(flush=True); sys.stdin.read()"
    with subprocess.Popen(
        [sys.executable, "-c", hold, store.path], stdin=subprocess.PIPE, stdout=subprocess.PIPE
    ) as other:
        other.stdout.readline()
        with pytest.raises(DataError, match="another process is using it"):
            Store(store.path, wait=0)
        threading.Timer(0.3, other.stdin.close).start()
        assert len(Store(store.path).datasets()) == 7
