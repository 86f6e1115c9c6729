"""Write and read predictions and calibrations."""

import json
import math
from collections.abc import Iterable, Sequence
from dataclasses import asdict, replace

from sqlalchemy import Connection, select

from rcverify.database.connection import insert
from rcverify.database.records import Prediction, StoredCalibration
from rcverify.database.tables import CalibrationRow, PredictionRow, table_of
from rcverify.database.versions import now
from rcverify.standards.sheets.errors import DataError


def write_predictions(connection: Connection, predictions: Iterable[Prediction]) -> None:
    key = [column.name for column in table_of(PredictionRow).primary_key]
    rows = {}
    for each in predictions:
        resistance = each.resistance if each.resistance is not None and math.isfinite(each.resistance) else None
        row = asdict(replace(each, details={}, resistance=resistance)) | {"details": json.dumps(dict(each.details))}
        rows[tuple(row[name] for name in key)] = row
    insert(connection, PredictionRow, rows.values(), "OR REPLACE")


def read_predictions(connection: Connection, **wanted: str | None) -> list[Prediction]:
    table = table_of(PredictionRow)
    statement = select(table).where(*(table.c[name] == value for name, value in wanted.items() if value is not None))
    rows = connection.execute(statement.order_by(*table.primary_key)).mappings()
    return [Prediction(**(dict(row) | {"details": json.loads(row["details"])})) for row in rows]


def write_calibration(connection: Connection, calibration: StoredCalibration) -> None:
    stored = {each.name: recorded for each, recorded in read_calibrations(connection)}
    if stored.get(calibration.name, calibration.content_hash) != calibration.content_hash:
        raise DataError(f"A different calibration is already named {calibration.name!r}. Choose another name.")
    row = {
        "name": calibration.name,
        "number": len(stored) + 1,
        "payload_version": calibration.payload_version,
        "payload": json.dumps(dict(calibration.payload)),
        "dataset_hashes": json.dumps(dict(calibration.dataset_hashes)),
        "content_hash": calibration.content_hash,
        "created": now(),
    }
    insert(connection, CalibrationRow, [row], "OR IGNORE")


def read_calibrations(connection: Connection) -> Sequence[tuple[StoredCalibration, str]]:
    """Each with the hash that was recorded when it was stored, the oldest first."""
    table = table_of(CalibrationRow)
    return [
        (
            StoredCalibration(
                row.name, row.payload_version, json.loads(row.payload), json.loads(row.dataset_hashes), row.created
            ),
            row.content_hash,
        )
        for row in connection.execute(select(table).order_by(table.c.number))
    ]
