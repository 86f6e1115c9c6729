"""A short hash of each value that a result starts from, so that an audit can name the one that was edited."""

import hashlib
import json
from collections.abc import Iterator, Mapping
from typing import Any

SOURCES = ("input", "overlays", "calibrations")


def leaves(value: Any, key: str) -> Iterator[tuple[str, Any]]:
    """By dotted key. A list that holds no table is one leaf."""
    if isinstance(value, Mapping):
        for name, inner in value.items():
            yield from leaves(inner, f"{key}.{name}" if key else name)
    elif isinstance(value, list) and any(isinstance(inner, Mapping) for inner in value):
        yield from leaves({str(index): inner for index, inner in enumerate(value)}, key)
    else:
        yield key, value


def _canonical(value: Any) -> Any:
    """Other programs write 50.0 back as 50."""
    if isinstance(value, list):
        return [_canonical(inner) for inner in value]
    return int(value) if isinstance(value, float) and value.is_integer() else value


def fingerprints(result: Mapping[str, Any]) -> dict[str, str]:
    return {
        key: hashlib.sha256(json.dumps([key, _canonical(value)]).encode("ascii")).hexdigest()[:8]
        for source in SOURCES
        for key, value in leaves(result[source], source)
        if value != []
    }
