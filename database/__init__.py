"""The reference database: tests with their provenance, and the predictions and calibrations made from them."""

from typing import TYPE_CHECKING

from rcverify.standards.exports import lazy_exports

if TYPE_CHECKING:
    from rcverify.database.changes import ImportReport
    from rcverify.database.records import Dataset, Finding, Specimen
    from rcverify.database.store import Store
    from rcverify.standards.sheets.errors import DataError

__all__ = ["DataError", "Dataset", "Finding", "ImportReport", "Specimen", "Store"]

__getattr__, __dir__ = lazy_exports(
    __name__,
    {
        "changes": ["ImportReport"],
        "errors": ["DataError"],
        "records": ["Dataset", "Finding", "Specimen"],
        "store": ["Store"],
    },
)
