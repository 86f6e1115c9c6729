"""The headings of a table: their units, and headers of several rows."""

import re
import unicodedata
from collections.abc import Collection, Sequence
from typing import Self

from rcverify.standards.sheets.merges import Merge
from rcverify.standards.unit_names import UnitError, in_usual_case, measure

_BRACKETED = re.compile(r"(.*?)\s*[\[(]([^\[\]()]*)[\])]", re.DOTALL)
# Those that are no engineer's symbol as well, as d, ft and lb are.
PLAIN_UNITS = re.compile(r"%|[mc]m[2²]?|[kmg]pa|n/mm[2²]|[km]nm?|kn/m|[pk]si|kips?|kgf|tf", re.IGNORECASE)
_NO_UNIT = ("", "-", "–", "1")


class Heading(str):
    """The lowest name above a column, with what else a header of several rows says of that column."""

    groups: tuple[str, ...]
    """The names above it, from the top."""
    unit_below: str

    def __new__(cls, text: str, groups: Sequence[str] = (), unit_below: str = "") -> Self:
        heading = super().__new__(cls, text)
        heading.groups, heading.unit_below = tuple(groups), unit_below
        return heading

    @property
    def spellings(self) -> list[str]:
        """With all of its groups before it, then with fewer, and last alone."""
        names = [*(split_heading(group)[0] if unit_in(group) else group for group in self.groups), str(self)]
        return [".".join(names[start:]) for start in range(len(names))]

    @property
    def unit_above(self) -> str:
        return next(filter(None, map(unit_in, reversed(self.groups))), "")


def heading_key(heading: str) -> str:
    """A heading without its case, spaces and punctuation."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKC", heading).casefold()))


def split_heading(heading: str) -> tuple[str, str]:
    """'fc [MPa]' and 'fc (MPa)' give the name and the unit."""
    match = _BRACKETED.fullmatch(heading) if len(heading) < 300 else None
    return (match[1], match[2].strip()) if match else (heading, "")


def is_unit(text: str) -> bool:
    try:
        return text not in _NO_UNIT and len(text) < 30 and bool(measure(in_usual_case(text)))
    except UnitError:
        return False


def unit_in(heading: str) -> str:
    """What stands in its brackets, if that is a unit."""
    unit = split_heading(heading)[1]
    return unit if is_unit(unit) else ""


def with_units(
    header: Sequence[Heading], cells: Sequence[str], numeric: Collection[int], label: int | None
) -> tuple[Heading, ...] | None:
    """The header with the row below it, if that has no label, and units where the numbers will stand."""
    units = [cell.strip("[]() ") for cell in cells]
    labelled = label is not None and heading_key(cells[label]) not in ("", "na", "unit", "units")
    if labelled or any(units[index][:1].isdigit() for index in numeric):
        return None
    if not any(is_unit(units[index]) for index in numeric):
        return None
    return tuple(
        Heading(heading, heading.groups, unit if index in numeric and unit not in _NO_UNIT else heading.unit_below)
        for index, (heading, unit) in enumerate(zip(header, units, strict=True))
    )


def stacked(rows: Sequence[tuple[Sequence[str], Sequence[Merge]]], used: Collection[int]) -> list[Heading]:
    """One header from rows that lie one above the other. A column that is not `used` takes no name from above."""
    width = max(len(cells) for cells, _ in rows)
    *upper, lowest = [[*cells, *[""] * (width - len(cells))] for cells, _ in rows]
    for level, cells in enumerate(upper):
        lower = zip(*upper[level + 1 :], lowest, strict=True)
        _spread(cells, rows[level][1], [any(cell and not _is_only_unit(cell) for cell in each) for each in lower])
    return [
        _heading([cells[index] for cells in upper], name) if name or index in used else Heading("")
        for index, name in enumerate(lowest)
    ]


def _spread(cells: list[str], merges: Sequence[Merge], named_below: Sequence[bool]) -> None:
    """A group's name holds for the cells that it is merged with or, in plain text, up to the next name."""
    for merge in merges:
        for index in merge.columns:
            if index < len(cells):
                cells[index] = cells[merge.columns[0]]
    for index in range(1, 0 if merges else len(cells)):
        if not cells[index] and named_below[index] and named_below[index - 1]:
            cells[index] = cells[index - 1]


def _is_only_unit(cell: str) -> bool:
    return cell == "-" or not split_heading(cell)[0] or bool(PLAIN_UNITS.fullmatch(cell))


def _heading(above: Sequence[str], lowest: str) -> Heading:
    names, unit = list(filter(None, (*above, lowest))), ""
    if len(names) > 1 and _is_only_unit(names[-1]):
        unit = names.pop().strip("[]() ")
    return Heading(names[-1] if names else "", names[:-1], "" if unit in _NO_UNIT else unit)
