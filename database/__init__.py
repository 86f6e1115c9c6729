"""The reference database: tests with their provenance, and the predictions and calibrations made from them."""

from typing import TYPE_CHECKING, Any

from rcverify.database.errors import DataError

if TYPE_CHECKING:
    from rcverify.database.changes import ImportReport
    from rcverify.database.records import Dataset, Finding, Specimen
    from rcverify.database.store import Store

__all__ = ["DataError", "Dataset", "Finding", "ImportReport", "Specimen", "Store"]

_MODULES = {"Store": "store", "ImportReport": "changes"}


def __getattr__(name: str) -> Any:
    """DuckDB is loaded only when the store is asked for."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from importlib import import_module

    return getattr(import_module(f"{__name__}.{_MODULES.get(name, 'records')}"), name)
