"""Turn the rows of a table into specimens. Every row gives a specimen or a refusal."""

import json
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Any, Literal

from rcverify.database import quantities as q
from rcverify.database.families import Family
from rcverify.database.importing.computing import Formula
from rcverify.database.importing.layout import (
    INPUT,
    PREDICTED,
    THETA,
    Layout,
    Source,
    cell_key,
    column_unit,
    unit_factor,
)
from rcverify.database.importing.words import as_code
from rcverify.database.records import Finding, Published, Specimen, specimen_hash
from rcverify.standards.sheets.errors import DataError
from rcverify.standards.sheets.headings import Heading, heading_key, is_unit, split_heading, with_units
from rcverify.standards.sheets.numbers import NumberStyle
from rcverify.standards.sheets.reading import Row, Table, is_missing, names_a_summary
from rcverify.standards.unit_names import in_usual_case
from rcverify.standards.units import same_dimension

_YES_NO = {**dict.fromkeys(("yes", "y", "true", "1"), True), **dict.fromkeys(("no", "n", "false", "0"), False)}
_WITH_UNIT = re.compile(r"([+-]?[\d.,]{1,40})\s?((?![eE][+-]?\d)[A-Za-z][\w/^]{0,10})")
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")


@dataclass
class Batch:
    """What a table gave. `cells` keeps each row as it was written, as a JSON object, by row number."""

    specimens: list[Specimen] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    cells: dict[int, str] = field(default_factory=dict)
    headings: dict[str, str] = field(default_factory=dict)

    @property
    def refused_rows(self) -> set[int]:
        return {finding.row for finding in self.findings if finding.severity == "refused"}

    def judged(self, more: Sequence[Finding] = ()) -> "Batch":
        """With these findings too: refused specimens are gone, and the others carry their flags."""
        batch = replace(self, findings=sorted([*self.findings, *more], key=lambda finding: finding.row))
        refused = batch.refused_rows
        batch.findings = [each for each in batch.findings if each.severity == "refused" or each.row not in refused]
        flags: dict[int, set[str]] = {}
        for finding in batch.findings:
            if finding.severity == "flagged":
                flags.setdefault(finding.row, set()).add(finding.code)
        batch.specimens = [
            replace(each, flags=tuple(sorted(flags[each.row]))) if each.row in flags else each
            for each in self.specimens
            if each.row not in refused
        ]
        return batch


@dataclass(frozen=True)
class CellReader:
    quantity: q.Quantity
    source: Source
    factor: Decimal
    style: NumberStyle

    def read(self, cell: str, doubt: Callable[[str], None]) -> q.Value:
        if self.source.translations:
            cell = self.source.translations.get(cell_key(cell), cell)
        if is_missing(cell):
            return None
        if self.source.codes is not None:
            return self._coded(cell, dict(self.source.codes))
        if self.quantity.form == "text":
            choices = self.quantity.choices
            return self._coded(cell, {choice: choice for choice in choices}) if choices else plain_text(cell)
        if self.quantity.form == "yes-no":
            return self._coded(cell, dict(_YES_NO))
        text = self.source.extract(cell) if self.source.extract else cell
        numbers = [self._number(part.strip()) for part in text.split(";") if part.strip()] if ";" in text else None
        numbers = numbers or [self._number(text)]
        if self.source.zero_is_missing and not any(numbers):
            return None
        if self.quantity.form == "numbers":
            return tuple(float(number) + 0.0 for number in numbers)
        number = numbers[0] if len(numbers) == 1 else self._one_of(numbers, cell, doubt)
        if self.quantity.form == "number":
            return float(number) + 0.0  # No negative zero, which would hash differently.
        if number != int(number) or abs(number) > 1e9:
            raise DataError(f"{cell[:40]!r} is not a whole number of a possible size")
        return int(number)

    def _number(self, text: str) -> Decimal:
        if text.endswith("%") and not self.quantity.unit:
            return self.style.read(text[:-1].strip()) / 100
        if self.quantity.unit and text[-1:].isalnum() and (written := _WITH_UNIT.fullmatch(text)):
            return self.style.read(written[1]) * unit_factor(written[2], self.quantity.unit, repr(text))
        number = self.style.read(text)
        return number if self.factor == 1 else number * self.factor

    def _one_of(self, numbers: list[Decimal], cell: str, doubt: Callable[[str], None]) -> Decimal:
        if self.source.several is None:
            raise DataError(f"{cell[:40]!r} lists several values where one is needed")
        if len(set(numbers)) > 1 and not self.quantity.descriptive:
            doubt(f"the cell lists {len(numbers)} values, of which the {self.source.several} was taken")
        return numbers[0] if self.source.several == "first" else sum(numbers, Decimal(0)) / len(numbers)

    @staticmethod
    def _coded(cell: str, codes: dict[str, q.Value]) -> q.Value:
        key = re.sub(r"[.,]0+$", "", cell.lower())
        if key not in codes:
            raise DataError(f"{cell[:40]!r} is not one of {', '.join(codes)}")
        return codes[key]


_Readers = dict[str, tuple[int, CellReader]]


def plain_text(cell: str) -> str:
    return " ".join(_CONTROL.sub(" ", cell).split())


def quantity_of(name: str, family: Family) -> q.Quantity:
    if name.startswith((PREDICTED, THETA)):
        return family.resistance if name.startswith(PREDICTED) else q.NUMBER
    return q.NUMBER if name.startswith(INPUT) else family.quantities[name]


def parse_table(table: Table, layout: Layout, decimal: str | None = None) -> Batch:
    positions = layout.locate(table.header)
    rows = _data_rows(table.rows)
    quantities = {name: quantity_of(name, layout.family) for name in positions}
    numeric = {positions[name] for name, quantity in quantities.items() if quantity.form != "text"}
    header = table.header
    if rows and (longer := with_units(header, rows[0].cells, numeric, positions.get("label"))):
        header, rows = longer, rows[1:]
    style = NumberStyle(decimal, True) if decimal else NumberStyle.of(row.cells[i] for row in rows for i in numeric)
    readers = {}
    for name, source in layout.sources.items():
        heading, quantity, factor = header[positions[name]], quantities[name], Decimal(1)
        if name.startswith(INPUT):
            quantity = replace(quantity, unit=_input_unit(source, heading))
        if quantity.form in ("number", "numbers"):
            factor = unit_factor(column_unit(source, heading, quantity.unit), quantity.unit, "")
        readers[name] = positions[name], CellReader(quantity, source, factor, style)
    formulas = _formulas(layout, {name: reader.quantity for name, (_, reader) in readers.items()})
    batch = Batch(headings={name: str(header[position]) for name, position in positions.items()})
    kept = _kept_headings(table.header, layout.private)
    batch.cells = {row.number: json.dumps({name: row.cells[i] for name, i in kept if row.cells[i]}) for row in rows}
    read: Iterable[tuple[int, dict[str, q.Value]]] = (
        (row.number, values)
        for count, row in enumerate(rows, 1)
        if (values := _read_row(row, count, layout, readers, formulas, batch))
    )
    if layout.relate:
        read = list(read)
        layout.relate([values for _, values in read])
    for number, values in read:
        _add_specimen(_specimen(layout.family, values, number), batch)
    return batch.judged()


def _data_rows(rows: Sequence[Row]) -> Sequence[Row]:
    """Files from the NEES data hub describe their columns between the header and a line DATASTART."""
    start = next((index + 1 for index, row in enumerate(rows[:3]) if "DATASTART" in map(str.upper, row.cells)), 0)
    return rows[start:]


def _input_unit(source: Source, heading: Heading) -> str:
    """An input is kept in its own unit, except that per cent and the like become fractions."""
    stated = (split_heading(heading)[1] or heading.unit_below) if source.unit is None else source.unit
    unit = in_usual_case(stated or heading.unit_above)
    return unit if is_unit(unit) and not same_dimension(unit, "") else ""


def _formulas(layout: Layout, read: dict[str, q.Quantity]) -> dict[str, Formula]:
    """Each may use the numbers of the columns and constants, and the results of the formulas before it."""
    known = {name: layout.family.quantities[name] for name in layout.constants} | read
    units = {name.removeprefix(INPUT): each.unit for name, each in known.items() if each.form in ("number", "count")}
    formulas = {}
    for name, text in layout.computed.items():
        unit = quantity_of(name, layout.family).unit
        try:
            formulas[name] = Formula(text, dict(units), unit)
        except ValueError as error:
            raise DataError(f"The mapping's formula for {name}: {error}") from None
        units[name] = unit
    return formulas


def _kept_headings(header: Sequence[str], private: Sequence[str]) -> list[tuple[str, int]]:
    hidden = set(map(heading_key, private))
    return [
        (heading if heading and heading not in header[:index] else f"{heading} #{index + 1}", index)
        for index, heading in enumerate(header)
        if heading_key(heading) not in hidden
    ]


def _read_row(
    row: Row, count: int, layout: Layout, readers: _Readers, formulas: dict[str, Formula], batch: Batch
) -> dict[str, q.Value] | None:
    """Its values, unless it is no test at all. Its findings go to the batch."""
    label = plain_text(row.cells[readers["label"][0]]) if "label" in readers else str(count)

    def find(name: str, severity: Literal["refused", "flagged", "incomplete"], code: str, reason: str) -> None:
        batch.findings.append(Finding(row.number, label, batch.headings.get(name, name), severity, code, reason))

    if row.surplus > layout.scratch_columns:
        find("", "refused", "shifted", f"the row has {row.surplus} more cells than the header; is a comma unquoted?")
        return None
    if row.doubt:
        find("", "refused", "merged", row.doubt)
        return None
    if names_a_summary(("label" in readers and label) or row.cells[0]):
        find("label", "refused", "summary-row", "the row sums up other rows, and is no test")
        return None
    if row.surplus < 0:
        find("", "flagged", "short-row", f"the row has {-row.surplus} fewer cells than the header")
    values: dict[str, q.Value] = dict(layout.constants)
    doubts: list[str] = []
    for name, (position, reader) in readers.items():
        if not (cell := row.cells[position]):
            continue
        try:
            if (value := reader.read(cell, doubts.append)) is not None:
                values[name] = as_code(name, value) if isinstance(value, str) else value
        except DataError as error:
            find(name, "flagged" if reader.quantity.descriptive else "refused", "unreadable", str(error))
        if doubts:
            find(name, "flagged", "several-values", doubts.pop())
    if not any(quantity_of(name, layout.family).form != "text" for name in values if name not in layout.constants):
        find("", "refused", "no-values", "the row holds no value that can be read")
        return None
    values = {name.removeprefix(INPUT): value for name, value in values.items()}
    for name, formula in formulas.items():
        try:
            values |= _computed(name, formula, values, quantity_of(name, layout.family))
        except DataError as error:
            find(name, "refused", "unreadable", str(error))
    if layout.refine:
        layout.refine(values)
    for name, value in values.items():
        if name.startswith((PREDICTED, THETA)) and isinstance(value, float) and value <= 0:
            find(name, "refused", "range", f"a model's result must be positive, and is {value:g}")
    return values | {"label": label}


def _add_specimen(specimen: Specimen, batch: Batch) -> None:
    batch.specimens.append(specimen)
    if columns := [batch.headings.get(name, name) for name in specimen.missing]:
        reason = f"cannot be analysed without {', '.join(columns)}"
        batch.findings.append(Finding(specimen.row, specimen.label, columns[0], "incomplete", "incomplete", reason))


def _computed(name: str, formula: Formula, values: dict[str, Any], quantity: q.Quantity) -> dict[str, q.Value]:
    """Nothing, if the row lacks a value that the formula needs."""
    if not formula.names <= values.keys():
        return {}
    value = formula.value(values)
    if quantity.form == "count" and (value != int(value) or abs(value) > 1e9):
        raise DataError(f"the formula gives {value:g}, which is not a whole number of a possible size")
    return {name: int(value) if quantity.form == "count" else value}


def _specimen(family: Family, values: dict[str, Any], row: int) -> Specimen:
    parameters = family.parameters(
        **{name: values[name] for name in q.quantities_of(family.parameters) & values.keys()}
    )
    series, label, resistance = values.get("series", ""), values["label"], values.get("resistance")
    measure, mode = values.get("measure", family.measures[0]), values.get("failure_mode", "").lower() or None
    published = {}
    for model in sorted({name.partition(":")[2] for name in values if ":" in name}):
        predicted, theta = values.get(PREDICTED + model), values.get(THETA + model)
        published[model] = Published(predicted, resistance / predicted if resistance and predicted else theta)
    return Specimen(
        specimen_hash(family.name, series, label, parameters, (resistance, measure, mode)),
        *(family.name, series, label, parameters, resistance, measure, mode),
        reference=values.get("reference"),
        note=values.get("note"),
        published=published,
        missing=(*parameters.missing(measure), *(["resistance"] if resistance is None else [])),
        row=row,
    )
