"""A point between digits marks decimals, unless the same file shows that its writer marks thousands with it."""

from collections.abc import Iterator, Mapping
from typing import Any

from rcverify.engine.errors import Fault
from rcverify.engine.member.fields import shown
from rcverify.standards.units import point_may_group, shows_decimal_comma

_NOT_THE_WRITERS_NUMBERS = ("name", "note", "claims")


def _texts(value: Any, key: str) -> Iterator[tuple[str, str]]:
    if isinstance(value, str):
        yield key, value
    elif isinstance(value, Mapping | list):
        for name, inner in value.items() if isinstance(value, Mapping) else enumerate(value):
            if name not in _NOT_THE_WRITERS_NUMBERS:
                yield from _texts(inner, f"{key}.{name}" if key else str(name))


def separator_faults(mapping: Mapping[str, Any]) -> list[Fault]:
    """Each value such as "4.500 kN" that stands beside one such as "3,5 m"."""
    texts = list(_texts(mapping, ""))
    witness = next((f"{key} = {shown(text)}" for key, text in texts if shows_decimal_comma(text)), None)
    if witness is None:
        return []
    problem = f"is ambiguous: beside {witness}, its point may mark thousands"
    return [
        Fault(key, f"{shown(text)} {problem}", f"Write {shown(text.replace('.', '', 1))}, or {_decimal(text)}.")
        for key, text in texts
        if point_may_group(text)
    ]


def _decimal(text: str) -> str:
    """With a fourth decimal, which no group of thousands has."""
    whole, _, rest = text.partition(".")
    return shown(f"{whole},{rest[:3].rstrip('0') or '0'}{'0' * (rest[2] != '0')}{rest[3:]}")
