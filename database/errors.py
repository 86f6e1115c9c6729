"""The error of the database, which it shares with the readers of tables."""

from rcverify.standards.sheets.errors import DataError

__all__ = ["DataError"]
