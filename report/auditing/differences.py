"""Where two results in their JSON form differ."""

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

from rcverify.report.auditing.findings import magnitude

TOLERANCE = 1e-6
"""Relative: what another processor or library may change."""
_NAMES = ("id", "name", "rule", "symbol", "source", "key")
_DECISIVE_WORDS = ("verdict", "failure_mode", "mode", "status", "counts", "governing_check", "route", "applies")


class Difference(NamedTuple):
    key: str
    stated: Any
    derived: Any
    is_of_form: bool = False
    """It is one of wording, or a part that only one of the two has, as another version of the program may cause."""


def _is_quantity(value: Any) -> bool:
    return isinstance(value, dict) and {"value", "unit"} <= value.keys()


def _identities(entries: list[Any]) -> dict[Any, int]:
    """Each entry's index, by what it is about and how many such come before it."""
    found, seen = {}, defaultdict[str, int](int)
    for index, entry in enumerate(entries):
        about = ""
        if isinstance(entry, dict):
            about = str((next((entry[name] for name in _NAMES if name in entry), None), entry.get("label")))
        found[about, seen[about]] = index
        seen[about] += 1
    return found


def _brief(value: Any) -> Any:
    """A whole table is named, not quoted."""
    if isinstance(value, dict) and not _is_quantity(value):
        return next((_brief(value[name]) for name in ("title", *_NAMES) if name in value), "a table")
    return f"a list of {len(value)}" if isinstance(value, list) else value


def _of_lists(key: str, stated: list[Any], derived: list[Any]) -> Iterator[Difference]:
    if all(isinstance(line, str) for line in (*stated, *derived)):
        said, true = set(stated), set(derived)
        yield from (Difference(key, None, line, True) for line in derived if line not in said)
        yield from (Difference(key, line, None, True) for line in stated if line not in true)
        return
    said_at, true_at = _identities(stated), _identities(derived)
    for identity, index in said_at.items():
        if identity in true_at:
            yield from differences(stated[index], derived[true_at[identity]], f"{key}.{index}")
        else:
            yield Difference(f"{key}.{index}", _brief(stated[index]), None, True)
    lacking = (derived[index] for identity, index in true_at.items() if identity not in said_at)
    yield from (Difference(key, None, _brief(entry), True) for entry in lacking)


def _bare(quantity: dict[str, Any]) -> Any:
    return {"value": quantity["value"], "unit": quantity["unit"]} if quantity["unit"] else quantity["value"]


def differences(stated: Any, derived: Any, key: str = "") -> Iterator[Difference]:
    """A quantity counts as one value. Entries of lists are paired by their names."""
    if _is_quantity(stated) and _is_quantity(derived):
        if stated["unit"] != derived["unit"] or any(differences(stated["value"], derived["value"])):
            yield Difference(key, _bare(stated), _bare(derived))
        yield from differences(stated.get("source"), derived.get("source"), f"{key}.source")
    elif isinstance(stated, dict) and isinstance(derived, dict):
        for name in derived | stated:
            inner = f"{key}.{name}" if key else name
            if name in stated and name in derived:
                yield from differences(stated[name], derived[name], inner)
            else:
                is_of_form = bool(key) or name not in ("verdict", "utilisation", "design_resistance")
                yield Difference(inner, _brief(stated.get(name)), _brief(derived.get(name)), is_of_form)
    elif isinstance(stated, list) and isinstance(derived, list):
        yield from _of_lists(key, stated, derived)
    elif type(stated) in (int, float) and type(derived) in (int, float):
        if not math.isclose(stated, derived, rel_tol=TOLERANCE, abs_tol=1e-12):
            yield Difference(key, stated, derived, key.endswith(".number"))
    elif stated != derived or type(stated) is not type(derived):
        has_number = magnitude(stated) is not None or magnitude(derived) is not None
        is_decisive = has_number or key.rpartition(".")[2] in _DECISIVE_WORDS
        yield Difference(key, _brief(stated), _brief(derived), not is_decisive)
