"""Short connections to the store's file: readers share it, a writer has it alone, and both wait their turn."""

import json
import logging
import os
import threading
import time
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from itertools import islice
from pathlib import Path

import duckdb
from platformdirs import user_data_path
from sqlalchemy import URL, Connection, NullPool, create_engine
from sqlalchemy.exc import DBAPIError

from rcverify.database.tables import Stored, table_of
from rcverify.standards.sheets.errors import DataError

# No extension is fetched or loaded, and SQL reaches no other file and no Python variable.
SEALED = {
    "autoinstall_known_extensions": "false",
    "autoload_known_extensions": "false",
    "enable_external_access": "false",
    "python_enable_replacements": "false",
}
_LOCKED = ("could not set lock", "being used by another process", "already open in", "different configuration")
_TABLE_SUFFIXES = (".csv", ".tsv", ".json", ".jsonl", ".ndjson", ".parquet", ".xlsx", ".gz", ".zst")
_CHUNK = 5000

# DuckDB cannot hold one file both read-only and writable within a process.
_one_at_a_time = threading.RLock()


def default_path() -> Path:
    return Path(os.environ.get("RCVERIFY_DB") or user_data_path("rcverify", appauthor=False) / "tests.duckdb")


def holds_database(path: Path) -> bool:
    """False if the store is still to be made. Anything else is refused here, before DuckDB reads it as a table."""
    if path.is_dir():
        raise DataError(f"{path} is a folder. Name a file for the store, such as {path / 'tests.duckdb'}.")
    if path.suffix.lower() in _TABLE_SUFFIXES:
        raise DataError(f"{path} is named like a table. The store is a file of its own, such as tests.duckdb.")
    try:
        with _one_at_a_time, path.open("rb") as file:
            start = file.read(12)
    except (FileNotFoundError, NotADirectoryError):
        return False
    except PermissionError:
        return True  # Windows hides a file that is being written. Connecting will wait, or say what is wrong.
    if start and start[8:] != b"DUCK":
        raise DataError(f"{path} is not a DuckDB file. It was left untouched.")
    return bool(start)


def make_room(path: Path) -> None:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        if path.exists() and not path.stat().st_size:
            path.unlink(missing_ok=True)  # DuckDB will not start in an empty file.
    except OSError as error:
        mend = "Name another place with --db or RCVERIFY_DB."
        raise DataError(f"The store {path} cannot be created: {error.strerror}. {mend}") from None


@contextmanager
def transaction(path: Path, wait: float, *, write: bool = False) -> Iterator[Connection]:
    """All that is done inside is kept, or none of it."""
    engine = create_engine(
        URL.create("duckdb", database=str(path)),
        connect_args={"read_only": not write, "config": dict(SEALED)},
        poolclass=NullPool,
    )
    started, told = time.monotonic(), False
    with _one_at_a_time:
        while True:
            try:
                connection = engine.connect()
                break
            except (DBAPIError, duckdb.Error) as error:
                if not any(sign in str(error).lower() for sign in _LOCKED):
                    raise DataError(f"The store {path} cannot be opened: {cause(error)}") from None
            waited = time.monotonic() - started
            if waited >= wait:
                raise DataError(f"{path} is locked: another process is using it. Try again when that has finished.")
            if waited > 2 and not told:
                logging.getLogger(__name__).warning("Waiting for another process that is using %s", path)
                told = True
            time.sleep(0.1)
        try:
            with connection, connection.begin():
                yield connection
        except (DBAPIError, duckdb.Error) as error:
            raise DataError(f"The store {path} cannot be used: {cause(error)}") from error


def cause(error: Exception) -> str:
    return str(getattr(error, "orig", None) or error)


def insert(
    connection: Connection, model: type[Stored], rows: Iterable[Mapping[str, object]], conflict: str = ""
) -> None:
    """Insert in bulk, as JSON: bound row by row, DuckDB takes about a millisecond for each."""
    table = table_of(model)
    types = {column.name: column.type.compile(connection.dialect) for column in table.columns}
    statement = f"""INSERT {conflict} INTO {table.name} BY NAME
        SELECT entry.* FROM (SELECT unnest(from_json_strict($1, '{json.dumps([types])}')) AS entry)"""
    remaining = iter(rows)
    while chunk := [dict.fromkeys(types) | dict(row) for row in islice(remaining, _CHUNK)]:
        connection.exec_driver_sql(statement, (json.dumps(chunk, allow_nan=False),))
