"""Turns the rows of a frame program's export into loads, each with the name of its case."""

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, NoReturn

from pydantic import ValidationError

from rcverify.engine.errors import Fault, InputError
from rcverify.engine.member.base import MOST_ENTRIES
from rcverify.engine.member.fields import shown
from rcverify.engine.member.keys import choose_from
from rcverify.engine.member.load_table import Cell, LoadTable
from rcverify.engine.member.loads import MAGNITUDES
from rcverify.standards.sheets.decoding import Numeric
from rcverify.standards.sheets.errors import DataError
from rcverify.standards.sheets.headings import Heading, heading_key, is_unit, split_heading, unit_in, with_units
from rcverify.standards.sheets.numbers import NumberStyle
from rcverify.standards.sheets.reading import Row, names_a_summary, read_table
from rcverify.standards.unit_names import in_usual_case
from rcverify.standards.units import UnitError, parse_value

KEY = "load_table"
_OPPOSITE = {"right": "left", "left": "right", "up": "down", "down": "up", "negative": "positive"}
_NEVER_NEGATIVE = ("force", "distributed")


def _stop(key: str, problem: str, mend: str = "") -> NoReturn:
    raise InputError([Fault(key, problem, mend)])


def _cells(entry: Any, key: str) -> Iterator[tuple[str, Cell]]:
    for name, value in entry.items() if isinstance(entry, dict) else ():
        if isinstance(value, dict) and name in MAGNITUDES:
            try:
                yield name, Cell.model_validate(value)
            except ValidationError as error:
                part = ".".join(map(str, error.errors()[0]["loc"]))
                mend = 'Write it like { column = "P", unit = "kN", factor = -1, where = { Station = 0 } }.'
                _stop(f"{key}.{name}", f"names no cell of the table, because of {shown(part)}", mend)


def _is_called(heading: Heading, name: str) -> bool:
    spellings = (each for spelling in heading.spellings for each in (spelling, split_heading(spelling)[0]))
    return heading_key(name) in map(heading_key, spellings)


class _Sheet:
    def __init__(self, path: Path, source: LoadTable, cells: Sequence[Cell]) -> None:
        names = {
            *filter(None, [source.case]),
            *source.where,
            *(it for cell in cells for it in (cell.column, *cell.where)),
        }

        def known(header: Sequence[Heading]) -> int:
            found = sum(any(_is_called(heading, name) for heading in header) for name in names)
            return found if 2 * found >= len(names) else 0

        table = read_table(path, known, sheet=source.sheet)
        self.header, self.rows = table.header, list(table.rows)
        numeric = {self.place(cell.column) for cell in cells}
        if self.rows and (header := with_units(self.header, self.rows[0].cells, numeric, None)):
            self.header, self.rows = header, self.rows[1:]
        self._style = NumberStyle.of(cell for row in self.rows for cell in row.cells)
        self._trusts_points = self._style.decimal == "." or table.delimiter == ","

    def place(self, name: str) -> int:
        places = [place for place, heading in enumerate(self.header) if _is_called(heading, name)]
        places = [place for place in places if self.header[place] == name] or places
        if len(places) > 1:
            raise DataError(f"has {len(places)} columns called {shown(name)}")
        if not places:
            raise DataError(f"has no column {shown(name)}. {choose_from(name, [*filter(None, self.header)][:30])}")
        return places[0]

    def _number(self, cell: str) -> float:
        if (
            not (self._trusts_points or isinstance(cell, Numeric))
            and cell[-4:-3] == "."
            and cell.lstrip("-")[:1] != "0"
        ):
            raise DataError(f"the point in {shown(cell)} may mark thousands or decimals")
        return float(self._style.read(cell))

    def _matches(self, cell: str, wanted: str | float) -> bool:
        with suppress(DataError, ValueError):
            return math.isclose(self._number(cell), float(wanted), rel_tol=1e-4, abs_tol=1e-9)
        return cell.casefold() == str(wanted).casefold()

    def having(self, rows: Sequence[Row], where: Mapping[str, str | float]) -> list[Row]:
        wanted = [(self.place(name), value) for name, value in where.items()]
        return [row for row in rows if all(self._matches(row.cells[place], value) for place, value in wanted)]

    def _unit(self, cell: Cell, wanted: str) -> float:
        """What one of the table's units is in that of the member. Programs write kN-m for kN m."""
        heading = self.header[self.place(cell.column)]
        own = unit_in(heading) or split_heading(heading)[1] or heading.unit_below or heading.unit_above
        units = [in_usual_case(each.replace("-", "*")) for each in (cell.unit, own) if each]
        if not (units := [each for each in units if is_unit(each)]):
            raise DataError(f'gives no known unit for {shown(cell.column)}. Add one, like unit = "kN"')
        try:
            first, *others = (parse_value(f"1 {each}", wanted) for each in units)
        except UnitError as error:
            raise DataError(f"has a unit for {shown(cell.column)} that does not fit: {error}") from None
        if others and not math.isclose(first, others[0]):
            raise DataError(f"gives {shown(cell.column)} in {units[1]}, and the member file in {units[0]}")
        return first

    def value(self, rows: Sequence[Row], cell: Cell, unit: str, case: str) -> float:
        place, scale, values = self.place(cell.column), cell.factor * self._unit(cell, unit), {}
        for row in self.having(rows, cell.where):
            try:
                values[row.number] = self._number(row.cells[place])
            except DataError as error:
                raise DataError(f"cannot be read in row {row.number}, {shown(cell.column)}: {error}") from None
        if len(set(values.values())) != 1:
            found = f"different values in the rows {', '.join(map(str, list(values)[:5]))}" if values else "no row"
            raise DataError(f"has {found} for {shown(cell.column)} of {shown(case)}. Choose one row by `where`")
        return scale * next(iter(values.values())) + 0.0


def _cases(sheet: _Sheet, source: LoadTable) -> dict[str, list[Row]]:
    for row in sheet.rows:
        if row.surplus or row.doubt:
            raise DataError(f"cannot be read in row {row.number}: {row.doubt or 'its cells may have shifted'}")
    # A name that is written only once would hide the rows below it from `where`.
    for name in (*filter(None, [source.case]), *source.where):
        if empty := [row.number for row in sheet.rows if not row.cells[sheet.place(name)]]:
            raise DataError(f"has no {shown(name)} in row {empty[0]}. Fill it in, or delete the row")
    groups: dict[str, list[Row]] = {}
    for row in sheet.having(sheet.rows, source.where):
        name = " ".join(row.cells[sheet.place(source.case)].split()) if source.case else f"row {row.number}"
        if names_a_summary(name):
            raise DataError(f"seems to sum up other rows in row {row.number}. Delete that row")
        groups.setdefault(name, []).append(row)
    if not groups:
        raise DataError("has no row that fits `where`" if source.where else "has no row below its header")

    def titled(name: str, rows: list[Row]) -> str:
        numbers = f"row {rows[0].number}" if len(rows) == 1 else f"rows {rows[0].number} to {rows[-1].number}"
        return f"{name[:150]} ({numbers})" if source.case else name

    return {titled(name, rows): rows for name, rows in groups.items()}


def _turned(kind: str, entry: dict[str, Any]) -> dict[str, str] | None:
    """The keys that make a load act the other way."""
    direction = entry.get("direction")
    if kind == "region":
        return {"direction": _OPPOSITE.get(str(direction or "down"), "")}
    if kind == "wall" and direction != "vertical":
        return {"towards": _OPPOSITE.get(str(entry.get("towards", "right")), "")}
    if kind == "column" and direction == "lateral":
        return {"sense": _OPPOSITE.get(str(entry.get("sense")), "negative")}
    return None


def _load(kind: str, entry: dict[str, Any], sizes: dict[str, float], case: str, key: str) -> dict[str, Any]:
    load = entry | {"case": case}
    for name, size in sizes.items():
        if size < 0 and (name in _NEVER_NEGATIVE or (kind, name) in (("wall", "moment"), ("panel", "shear"))):
            if not (turned := _turned(kind, entry)):
                mend = "Where the table has the other sign, give factor = -1. A load that pulls cannot be verified."
                _stop(f"{key}.{name}", f"is negative in the case {shown(case)}", mend)
            load, size = load | turned, -size
        load[name] = f"{size:.12g} {MAGNITUDES[name]}"
    return load


def fill_loads(path: Path, source: LoadTable, mapping: dict[str, Any]) -> None:
    """Each entry that names a column becomes one entry for each case."""
    entries = mapping["loads"] if isinstance(mapping.get("loads"), list) else []
    cells = [dict(_cells(entry, f"loads.{index}")) for index, entry in enumerate(entries)]
    if not any(cells):
        _stop(KEY, "is used by no load", 'Give the size of a load like force = { column = "P" }.')
    for index, entry in enumerate(entries):
        if cells[index] and "case" in entry:
            _stop(f"loads.{index}.case", "has no meaning for a load from the table", "Remove it.")
    try:
        sheet = _Sheet(path, source, [cell for each in cells for cell in each.values()])
        cases, loads = _cases(sheet, source), [entry for entry, own in zip(entries, cells, strict=True) if not own]
        if (count := len(loads) + len(cases) * sum(map(bool, cells))) > MOST_ENTRIES:
            raise DataError(f"gives {count} loads, and at most {MOST_ENTRIES} are checked. Choose rows by `where`")
        for case, rows in cases.items():
            for index, own in ((index, own) for index, own in enumerate(cells) if own):
                sizes = {name: sheet.value(rows, cell, MAGNITUDES[name], case) for name, cell in own.items()}
                loads.append(_load(str(mapping.get("kind")), entries[index], sizes, case, f"loads.{index}"))
    except DataError as error:
        said = str(error).rstrip(".")
        _stop(f"{KEY}.file", f"{shown(source.file)}{': ' if said[0].isupper() else ' '}{said}")
    mapping["loads"] = loads
    del mapping[KEY]
