"""A schedule: one member for each row of a table, whose columns replace keys of one member file."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

from rcverify.cli.batch.entries import Entry
from rcverify.cli.batch.headings import Column, column_of, columns_of
from rcverify.cli.common import print_message
from rcverify.engine.errors import Fault, InputError
from rcverify.engine.member import Member, override, parse_member
from rcverify.engine.member.reading.files import read_mapping
from rcverify.standards.sheets.decoding import Numeric
from rcverify.standards.sheets.errors import DataError
from rcverify.standards.sheets.headings import Heading, with_units
from rcverify.standards.sheets.numbers import NumberStyle, plain_digits
from rcverify.standards.sheets.reading import Row, Table, names_a_summary, read_tables
from rcverify.standards.unit_names import in_usual_case

MOST_ROWS = 20_000
REMOVE = "(remove)"
_NUMBER_AND_UNIT = re.compile(r"([-+−]?[0-9.,'’\s]{0,60}[0-9](?:[eE][-+]?[0-9]+)?)\s*([^0-9.,\s].*)?")
_POINT_OR_THOUSANDS = re.compile(r"[-+−]?[1-9][0-9]{0,2}\.[0-9]{3}")


@dataclass(frozen=True)
class _Schedule:
    template: Mapping[str, Any]
    folder: Path
    columns: Mapping[int, Column]
    style: NumberStyle
    trusts_points: bool
    """Whether 1.500 is one and a half. A German spreadsheet writes fifteen hundred so."""

    def value(self, column: Column, cell: str) -> str:
        parts = _NUMBER_AND_UNIT.fullmatch(plain_digits(cell)) if column.holds_numbers else None
        if not parts:
            return cell
        if isinstance(cell, Numeric):
            return f"{cell} {column.unit}"
        if not self.trusts_points and _POINT_OR_THOUSANDS.fullmatch(parts[1]):
            raise DataError(f"the point in {cell!r} may mark thousands or decimals: write no thousands sign")
        return f"{self.style.read(parts[1]):f} {in_usual_case(parts[2] or column.unit)}"

    def member(self, row: Row, name: str) -> Member:
        if row.surplus:
            problem = f"the row has {abs(row.surplus)} cell(s) too {'many' if row.surplus > 0 else 'few'}"
            raise InputError([Fault("", problem, "Its values may have shifted: look for a stray or missing comma.")])
        if row.doubt:
            raise InputError([Fault("", row.doubt, "Give each cell its own value, or delete the row.")])
        if names_a_summary(name):
            raise InputError([Fault("name", f'"{name}" seems to sum up other rows', "Delete the row, or rename it.")])
        changes: dict[str, str | None] = {"name": name}
        removed, faults = [], []
        for place, column in self.columns.items():
            try:
                if row.cells[place].lower() == REMOVE:
                    removed.append(column.key)
                elif row.cells[place]:
                    changes[column.key] = self.value(column, row.cells[place])
            except DataError as error:
                faults.append(Fault(column.key, str(error)))
        if faults:
            raise InputError(faults)
        # Last, and from the back, because taking an entry from a list renumbers those behind it.
        removed.sort(key=lambda key: [part.zfill(9) for part in key.split(".")], reverse=True)
        return override(self.template, changes | dict.fromkeys(removed), folder=self.folder)


def _known_headings(template: Member, cells: Sequence[Heading]) -> int:
    """A word in a title may be a key by chance, but hardly two words, or one with a dot."""
    keys = []
    for cell in cells:
        try:
            keys.append(column_of(cell, type(template)).key)
        except InputError:
            continue
    parts = sum(key.count(".") + 1 for key in keys)  # More with a further row of the header that completes the keys.
    return parts if len(keys) > 1 or any("." in key for key in keys) else 0


def _number_style(table: Table, columns: Mapping[int, Column]) -> NumberStyle:
    cells = (row.cells[place] for row in table.rows for place, column in columns.items() if column.holds_numbers)
    found = (_NUMBER_AND_UNIT.fullmatch(plain_digits(cell)) for cell in cells if not isinstance(cell, Numeric))
    return NumberStyle.of(parts[1] for parts in found if parts and parts[2] != "%")


def _tell_of_empty_cells(place_name: str, table: Table, columns: Mapping[int, Column]) -> None:
    """A merged cell or a forgotten load looks just like one left empty on purpose."""
    for place, column in columns.items():
        if column.key != "name" and (rows := [str(row.number) for row in table.rows if not row.cells[place]]):
            listed = ", ".join(rows[:10]) + (f" and {len(rows) - 10} more" if rows[10:] else "")
            print_message(f"{place_name}: {column.key} is empty in row {listed}, so it stays as in the member file.")


def _columns(table: Table, template: Member) -> tuple[Table, dict[int, Column]]:
    """The table is returned without its row of units, if it has one."""
    used = [any(row.cells[place] for row in table.rows) for place in range(len(table.header))]
    columns = columns_of(table.header, used, type(template))
    numeric = [place for place, column in columns.items() if column.holds_numbers]
    if table.rows and (header := with_units(table.header, table.rows[0].cells, numeric, _name_at(columns))):
        table = replace(table, header=header, rows=table.rows[1:])
        columns = columns_of(header, used, type(template))
    if not columns:
        raise DataError("No column names a key of the member file.")
    return table, columns


def _name_at(columns: Mapping[int, Column]) -> int | None:
    return next((place for place, column in columns.items() if column.key == "name"), None)


def _entries(source: str, table: Table, schedule: _Schedule) -> Iterator[Entry]:
    name_at = _name_at(schedule.columns)
    for row in table.rows:
        name = ("" if name_at is None else row.cells[name_at]) or f"row {row.number}"
        yield Entry(f"{source}:{row.number}", name, schedule.folder, partial(schedule.member, row, name))


def read_schedule(member_file: Path, path: Path) -> list[Entry]:
    """Of every visible sheet that holds a schedule. Raises InputError for a fault that many rows would share."""
    mapping = read_mapping(member_file)
    template = parse_member(mapping, file=str(member_file), folder=member_file.parent)
    entries: list[Entry] = []
    source = str(path)
    try:
        tables = list(read_tables(path, partial(_known_headings, template)))
        for whole in tables:
            source = f"{path}:{whole.sheet}" if len(tables) > 1 else str(path)
            table, columns = _columns(whole, template)
            for note in table.notes if len(tables) == 1 else ():
                print_message(f"{source}: {note}")
            _tell_of_empty_cells(source, table, columns)
            style = _number_style(table, columns)
            trusts_points = style.decimal == "." or table.delimiter == ","
            entries += _entries(source, table, _Schedule(mapping, member_file.parent, columns, style, trusts_points))
        source = str(path)
        if not 0 < len(entries) <= MOST_ROWS:
            raise DataError(f"A schedule has 1 to {MOST_ROWS:,} rows under its header, not {len(entries):,}.")
    except DataError as error:
        raise InputError([Fault("", str(error))], source) from None
    except InputError as error:
        raise InputError(error.faults, source) from None
    if len(tables) > 1:
        print_message(f"{path}: These sheets were read: {', '.join(repr(table.sheet) for table in tables)}.")
    return entries
