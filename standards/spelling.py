"""Which known name a user may have meant."""

from collections.abc import Iterable
from difflib import get_close_matches

_LONGEST = 200  # Comparing takes time in the square of the length.


def similar(word: str, known: Iterable[str], most: int = 1, cutoff: float = 0.6) -> list[str]:
    """The known names that are spelled most like the word, whatever their letter case, the nearest first."""
    spellings: dict[str, list[str]] = {}
    for name in known:
        spellings.setdefault(name.lower(), []).append(name)
    close = get_close_matches(word[:_LONGEST].lower(), spellings, most, cutoff)
    return [name for spelling in close for name in spellings[spelling]][:most]


def did_you_mean(names: Iterable[str], quote: str = '"') -> str:
    """The question that offers these names, or nothing if there are none."""
    offered = " or ".join(f"{quote}{name}{quote}" for name in names)
    return f"Did you mean {offered}?" if offered else ""
