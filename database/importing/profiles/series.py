"""Series for a table that names no authors."""

from collections.abc import Sequence
from typing import Any

from rcverify.database.records import GUESSED

LONGEST_GAP = 5
"""Rows of other sizes that may interrupt a series. Two halves of one series would flatter a hold-out test."""


def guess_series(rows: Sequence[dict[str, Any]], *dimensions: str) -> None:
    """Consecutive rows that agree in these dimensions are one series."""
    latest: dict[tuple[float, ...], int] = {}
    count = 0
    for index, row in enumerate(rows):
        size = tuple(row.get(name, 0.0) for name in dimensions)
        if size in latest and index - latest[size] <= LONGEST_GAP + 1:
            row["series"] = rows[latest[size]]["series"]
        else:
            count += 1
            row["series"] = f"{GUESSED}{count} ({' x '.join(f'{each:g}' for each in size)})"
        latest[size] = index
