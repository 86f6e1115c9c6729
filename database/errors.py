"""The error that a table, a mapping, a query or a store raises when it cannot be used."""

from collections.abc import Iterable
from difflib import get_close_matches


class DataError(ValueError):
    """The message names the cause. Nothing was changed."""


def unknown(what: str, name: str, known: Iterable[str]) -> DataError:
    names = sorted(known)
    nearest = get_close_matches(name, names, n=1)
    advice = f"Did you mean {nearest[0]!r}?" if nearest else f"Choose from: {', '.join(names) or 'none so far'}."
    return DataError(f"There is no {what} {name!r}. {advice}")
