"""The schema's version, and the way from an older store to the present one."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from sqlalchemy import Connection

from rcverify.database.families import FAMILIES
from rcverify.database.tables import Stored
from rcverify.standards.sheets.errors import DataError

# STEPS[n] holds the statements that turn a store of version n into one of version n + 1.
STEPS: Mapping[int, Sequence[str]] = {
    1: (
        """CREATE TABLE bending_beam_parameters(hash VARCHAR PRIMARY KEY, b DOUBLE, h DOUBLE, d DOUBLE, a DOUBLE,
        span DOUBLE, "As" DOUBLE, rho DOUBLE, As_top DOUBLE, fc DOUBLE, fy DOUBLE, rho_v DOUBLE, fyv DOUBLE,
        rho_h DOUBLE, fyh DOUBLE, load_plate DOUBLE, support_plate DOUBLE, "aggregate" DOUBLE, continuous BOOLEAN,
        shape VARCHAR, length DOUBLE, loads INTEGER, d_top DOUBLE, fu DOUBLE, plain_bars BOOLEAN, bar_ends VARCHAR,
        bar_layout VARCHAR, cement VARCHAR, "configuration" VARCHAR, sustained_load DOUBLE, corrosion VARCHAR,
        corrosion_method VARCHAR, mass_loss DOUBLE, corroded_length DOUBLE, fy_corroded DOUBLE, fu_corroded DOUBLE)""",
        """CREATE TABLE corbel_parameters(hash VARCHAR PRIMARY KEY, b DOUBLE, h DOUBLE, d DOUBLE, a DOUBLE,
        column_width DOUBLE, rho DOUBLE, fy DOUBLE, rho_h DOUBLE, fyh DOUBLE, rho_v DOUBLE, fyv DOUBLE, fc DOUBLE,
        horizontal_load DOUBLE, load_plate DOUBLE, "aggregate" DOUBLE)""",
        *(
            f"ALTER TABLE column_parameters ADD COLUMN {column}"
            for column in ("shape VARCHAR", "bars INTEGER", "fu DOUBLE", "fu_tie DOUBLE", "p_delta VARCHAR")
        ),
    ),
}


def schema_version() -> int:
    return len(STEPS) + 1


def read_settings(connection: Connection, path: Path) -> dict[str, str]:
    """Empty for a file with no tables yet. Refuses a newer store, and a database of something else."""
    tables = set(connection.exec_driver_sql("SELECT table_name FROM duckdb_tables()").scalars())
    if not tables:
        return {}
    rows = connection.exec_driver_sql("SELECT key, value FROM rcverify").all() if "rcverify" in tables else []
    settings: dict[str, str] = {row[0]: row[1] for row in rows}
    version = settings.get("schema_version", "")
    if not version.isdecimal() or int(version) < 1:
        raise DataError(f"{path} is a DuckDB file, but not a store of rcverify. It was left untouched.")
    if int(version) > schema_version():
        raise DataError(
            f"{path} has schema version {version}, which is newer than the {schema_version()} of this rcverify. "
            "It was left untouched. Update rcverify, or name another file."
        )
    return settings


def write_setting(connection: Connection, key: str, value: str) -> None:
    connection.exec_driver_sql("INSERT OR REPLACE INTO rcverify VALUES ($1, $2)", (key, value))


def upgrade(connection: Connection, version: int | None) -> None:
    """Create the tables, or migrate them from `version`, inside the caller's transaction."""
    if version == schema_version():
        return
    if version is None:
        Stored.metadata.create_all(connection, checkfirst=False)
    for step in range(version or schema_version(), schema_version()):
        for statement in STEPS[step]:
            connection.exec_driver_sql(statement)
    for name, query in _views().items():
        connection.exec_driver_sql(f"CREATE OR REPLACE VIEW {name} AS {query}")
    write_setting(connection, "schema_version", str(schema_version()))


def _views() -> dict[str, str]:
    latest = """SELECT * FROM specimens
        WHERE (dataset, version) IN (SELECT (dataset, max(version)) FROM dataset_versions GROUP BY dataset)"""
    families = {
        family.view: f"""SELECT s.label, s.series, p.* EXCLUDE (hash), r.resistance, r.measure, r.failure_mode,
            s.analysable, s.missing, s.flags, s.dataset, s.version, s."row", s.hash
            FROM latest_specimens s JOIN {family.table} p USING (hash) JOIN test_results r USING (hash)
            ORDER BY s.dataset, s."row" """
        for family in FAMILIES.values()
    }
    return {"latest_specimens": latest, **families}
