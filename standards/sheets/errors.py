"""The error that a table, a mapping, a query or a store raises when it cannot be used."""

from collections.abc import Iterable

from rcverify.standards.spelling import did_you_mean, similar


class DataError(ValueError):
    """The message names the cause. Nothing was changed."""


def unknown(what: str, name: str, known: Iterable[str]) -> DataError:
    names = sorted(known)
    advice = did_you_mean(similar(name, names), quote="'") or f"Choose from: {', '.join(names) or 'none so far'}."
    return DataError(f"There is no {what} {name!r}. {advice}")
