"""From the headings of a schedule to the keys of a member file."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from rcverify.database.sheets.reading import heading_key
from rcverify.engine.errors import Fault, InputError
from rcverify.engine.member.fields import Table, shown
from rcverify.engine.member.keys import choose_from, keys_of, leaves, tables_at
from rcverify.standards.units import UnitError, split_quantity

_WITH_UNIT = re.compile(r"(.*?)[\[(]([^\[\]()]*[^\[\]()0-9][^\[\]()]*)[\])]", re.DOTALL)
_FREELY_NAMED = ("claims", "variables", "values")
_LONGEST = 200


@dataclass(frozen=True)
class Column:
    key: str
    unit: str
    holds_numbers: bool


def is_comment(heading: str) -> bool:
    return heading.startswith("#")


def column_of(heading: str, model: type[Table]) -> Column:
    """Reads "Bars.0.Y [mm]" as the key "bars.0.y" in mm. Raises InputError."""

    def refusal(problem: str, mend: str) -> InputError:
        return InputError([Fault(f"column {shown(heading)}", problem, mend)])

    if len(heading) > _LONGEST:
        raise refusal(f"is longer than {_LONGEST} characters", "Write the key of the member file.")
    with_unit = _WITH_UNIT.fullmatch(heading)
    key, unit = (with_unit[1], with_unit[2].strip()) if with_unit else (heading, "")
    unit = "" if unit == "-" else unit
    try:
        split_quantity(f"1 {unit}")
    except UnitError as error:
        raise refusal(error.problem, error.mend) from None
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


def columns_of(header: Sequence[str], used: Sequence[bool], model: type[Table]) -> dict[int, Column]:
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
