"""Users' own SQL, on a connection that is read-only and sealed off from other files."""

import threading
from typing import Any

import duckdb
from sqlalchemy import Connection

from rcverify.standards.sheets.errors import DataError

MAX_ROWS = 1_000_000
MAX_SECONDS = 60.0
MEMORY = "2GB"


def run_query(connection: Connection, sql: str) -> tuple[list[str], list[tuple[Any, ...]]]:
    driver: Any = connection.connection.driver_connection
    timer = threading.Timer(MAX_SECONDS, driver.interrupt)
    try:
        statements = driver.extract_statements(sql.encode("utf-8", "replace").decode("utf-8"))
        if len(statements) != 1 or statements[0].type != duckdb.StatementType.SELECT:
            raise DataError("A query must be one SELECT statement: the store is read-only here.")
        driver.execute(f"SET memory_limit = '{MEMORY}'")
        driver.execute("SET lock_configuration = true")
        timer.start()
        driver.execute(statements[0].query)
        header, rows = [column[0] for column in driver.description], driver.fetchmany(MAX_ROWS + 1)
    except duckdb.InterruptException:
        raise DataError(f"The query was stopped after {MAX_SECONDS:g} s, which is the limit.") from None
    except duckdb.PermissionException:
        raise DataError("A query can read only the store, and no other file.") from None
    except duckdb.Error as error:
        raise DataError(f"The query failed. {error}") from None
    finally:
        timer.cancel()
    if len(rows) > MAX_ROWS:
        raise DataError(f"The query gives more than {MAX_ROWS:,} rows, which is the limit.")
    return header, rows
