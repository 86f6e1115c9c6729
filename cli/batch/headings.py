"""From the headings of a schedule to the keys of a member file."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from rcverify.engine.errors import Fault, InputError
from rcverify.engine.member.fields import Table, shown
from rcverify.engine.member.keys import choose_from, keys_of, leaves, tables_at
from rcverify.standards.sheets.headings import Heading, heading_key
from rcverify.standards.unit_names import in_usual_case
from rcverify.standards.units import UnitError, convert, split_quantity

_WITH_UNIT = re.compile(r"(.*?)[\[(]([^\[\]()]*[^\[\]()0-9][^\[\]()]*)[\])]", re.DOTALL)
_FREELY_NAMED = ("claims", "variables", "values")
_LONGEST = 200


@dataclass(frozen=True)
class Column:
    key: str
    unit: str
    holds_numbers: bool


def is_comment(heading: Heading) -> bool:
    return heading.startswith("#")


def column_of(heading: Heading, model: type[Table]) -> Column:
    """Under the group "bars.0", "steel.class" is that of those bars. A group that is no key is only a caption."""
    *grouped, alone = heading.spellings
    for spelling in grouped:
        with suppress(InputError):
            column = _column(spelling, heading.unit_below, model)
            return replace(column, unit=column.unit or in_usual_case(heading.unit_above))
    column = _column(alone, heading.unit_below, model)
    # Were such a group dropped, the value would go to the whole member and not to the entry that the group names.
    if grouped and _names_an_entry(heading.groups[-1], model) and not _names_an_entry(alone, model):
        return column if column.key == "name" else _column(grouped[-1], heading.unit_below, model)
    return column


def _names_an_entry(heading: str, model: type[Table]) -> bool:
    try:
        return any(part.isdigit() for part in _column(heading, "", model).key.split("."))
    except InputError:
        return False


def _column(heading: str, unit_below: str, model: type[Table]) -> Column:
    """Reads "Bars.0.Y [mm]" as the key "bars.0.y" in mm. Raises InputError."""

    def refusal(problem: str, mend: str) -> InputError:
        return InputError([Fault(f"column {shown(heading)}", problem, mend)])

    if len(heading) > _LONGEST:
        raise refusal(f"is longer than {_LONGEST} characters", "Write the key of the member file.")
    with_unit = _WITH_UNIT.fullmatch(heading)
    key, unit = (with_unit[1], with_unit[2].strip()) if with_unit else (heading, "")
    unit, below = ("" if each == "-" else in_usual_case(each) for each in (unit, unit_below))
    try:
        for each in (unit, below):
            split_quantity(f"1 {each}")
        if unit and below and convert(1.0, below, unit) != 1:
            raise refusal(f"has the unit {below} below it", "Correct the one that is wrong.")
    except UnitError as error:
        raise refusal(error.problem, error.mend) from None
    unit = unit or below
    parts = [part.strip() for part in key.replace("[", ".").replace("]", "").split(".")]
    names: list[str] = []
    holds_numbers = False
    for place, part in enumerate(parts):
        if names and names[-1] in _FREELY_NAMED:
            return Column(".".join(parts), unit, holds_numbers=names[-1] == "variables")
        if names and part.isascii() and part.isdigit():
            continue
        known = {name: kind for table in tables_at(model, names) for name, kind in keys_of(table).items()}
        name = next((name for name in known if heading_key(name) == heading_key(part)), None)
        if name is None:
            advice = choose_from(part, known) if known else ""
            raise refusal(
                f"{shown(part)} is not a key here", f"{advice} Start the heading with # to ignore the column.".strip()
            )
        parts[place] = name
        names.append(name)
        holds_numbers = any(leaf in (float, int) for leaf in leaves(known[name]))
    return Column(".".join(parts), unit, holds_numbers)


def columns_of(header: Sequence[Heading], used: Sequence[bool], model: type[Table]) -> dict[int, Column]:
    """By their place in the table. `used` tells which columns hold anything. Raises InputError with all faults."""
    columns: dict[int, Column] = {}
    faults: list[Fault] = []
    for place, heading in enumerate(header):
        if not heading and used[place]:
            faults.append(Fault(f"column {place + 1}", "has values and no heading", "Name its key, or write # there."))
        if not heading or is_comment(heading):
            continue
        try:
            column = column_of(heading, model)
        except InputError as error:
            faults += error.faults
            continue
        if any(column.key == other.key for other in columns.values()):
            faults.append(Fault(f"column {shown(heading)}", "is there twice", "Keep one."))
        columns[place] = column
    if faults:
        raise InputError(faults)
    return columns
