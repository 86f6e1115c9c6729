"""Turn the rows of a table into specimens. Every row gives a specimen or a refusal."""

import json
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Any, Literal

from rcverify.database import quantities as q
from rcverify.database.errors import DataError
from rcverify.database.families import Family
from rcverify.database.importing.layout import PREDICTED, THETA, Layout, Source, split_heading, unit_factor
from rcverify.database.records import Finding, Published, Specimen, specimen_hash
from rcverify.database.sheets.numbers import NumberStyle
from rcverify.database.sheets.reading import Row, Table, heading_key, is_missing, names_a_summary

_YES_NO = {**dict.fromkeys(("yes", "y", "true", "1"), True), **dict.fromkeys(("no", "n", "false", "0"), False)}
_LETTER_CODES = ("shape", "protocol", "concrete_type", "coupon")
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


def plain_text(cell: str) -> str:
    return " ".join(_CONTROL.sub(" ", cell).split())


def quantity_of(name: str, family: Family) -> q.Quantity:
    if name.startswith((PREDICTED, THETA)):
        return family.resistance if name.startswith(PREDICTED) else q.NUMBER
    return family.quantities[name]


def parse_table(table: Table, layout: Layout, decimal: str | None = None) -> Batch:
    positions = layout.locate(table.header)
    rows = _data_rows(table.rows)
    quantities = {name: quantity_of(name, layout.family) for name in positions}
    numeric = {positions[name] for name, quantity in quantities.items() if quantity.form != "text"}
    units = rows[0].cells if rows and _is_row_of_units(rows[0], numeric, positions["label"]) else None
    rows = rows[1:] if units else rows
    style = NumberStyle(decimal, True) if decimal else NumberStyle.of(row.cells[i] for row in rows for i in numeric)
    readers = {}
    for name, source in layout.sources.items():
        heading = table.header[positions[name]]
        below = units[positions[name]].strip("[]() ") if units else ""
        unit = (split_heading(heading)[1] or below) if source.unit is None else source.unit
        is_number = quantities[name].form in ("number", "numbers")
        factor = unit_factor(unit, quantities[name].unit, f"The column {heading!r}") if is_number else Decimal(1)
        readers[name] = positions[name], CellReader(quantities[name], source, factor, style)
    batch = Batch(headings={name: table.header[position] for name, position in positions.items()})
    kept = _kept_headings(table.header, layout.private)
    for row in rows:
        batch.cells[row.number] = json.dumps({name: row.cells[index] for name, index in kept if row.cells[index]})
        _parse_row(row, layout, readers, batch)
    return batch.judged()


def _data_rows(rows: Sequence[Row]) -> Sequence[Row]:
    """Files from the NEES data hub describe their columns between the header and a line DATASTART."""
    start = next((index + 1 for index, row in enumerate(rows[:3]) if "DATASTART" in map(str.upper, row.cells)), 0)
    return rows[start:]


def _is_row_of_units(row: Row, numeric: set[int], label: int) -> bool:
    """A second line of the header: no label, and words such as mm where the numbers will stand."""
    cells = [row.cells[index].strip("[]() ") for index in numeric]
    unlabelled = is_missing(row.cells[label]) or heading_key(row.cells[label]) in ("", "unit", "units")
    return unlabelled and any(cell[:1].isalpha() for cell in cells) and not any(cell[:1].isdigit() for cell in cells)


def _kept_headings(header: Sequence[str], private: Sequence[str]) -> list[tuple[str, int]]:
    hidden = set(map(heading_key, private))
    return [
        (heading if heading and heading not in header[:index] else f"{heading} #{index + 1}", index)
        for index, heading in enumerate(header)
        if heading_key(heading) not in hidden
    ]


def _parse_row(row: Row, layout: Layout, readers: dict[str, tuple[int, CellReader]], batch: Batch) -> None:
    label = plain_text(row.cells[readers["label"][0]])

    def find(name: str, severity: Literal["refused", "flagged", "incomplete"], code: str, reason: str) -> None:
        batch.findings.append(Finding(row.number, label, batch.headings.get(name, name), severity, code, reason))

    if row.surplus > 0:
        find("", "refused", "shifted", f"the row has {row.surplus} more cells than the header; is a comma unquoted?")
        return
    if names_a_summary(label or row.cells[0]):
        find("label", "refused", "summary-row", "the row sums up other rows, and is no test")
        return
    if row.surplus < 0:
        find("", "flagged", "short-row", f"the row has {-row.surplus} fewer cells than the header")
    values: dict[str, q.Value] = dict(layout.constants)
    doubts: list[str] = []
    for name, (position, reader) in readers.items():
        if not (cell := row.cells[position]):
            continue
        try:
            if (value := reader.read(cell, doubts.append)) is not None:
                values[name] = value
        except DataError as error:
            find(name, "flagged" if reader.quantity.descriptive else "refused", "unreadable", str(error))
        if doubts:
            find(name, "flagged", "several-values", doubts.pop())
    if not any(quantity_of(name, layout.family).form != "text" for name in values if name not in layout.constants):
        find("", "refused", "no-values", "the row holds no value that can be read")
        return
    values |= {name: str(values[name]).upper() for name in _LETTER_CODES if name in values}
    if layout.refine:
        layout.refine(values)
    for name, value in values.items():
        if name.startswith((PREDICTED, THETA)) and isinstance(value, float) and value <= 0:
            find(name, "refused", "range", f"a model's result must be positive, and is {value:g}")
    specimen = _specimen(layout.family, label, values, row.number)
    batch.specimens.append(specimen)
    if specimen.missing:
        columns = ", ".join(batch.headings.get(name, name) for name in specimen.missing)
        find(specimen.missing[0], "incomplete", "incomplete", f"cannot be analysed without {columns}")


def _specimen(family: Family, label: str, values: dict[str, Any], row: int) -> Specimen:
    parameters = family.parameters(
        **{name: values[name] for name in q.quantities_of(family.parameters) & values.keys()}
    )
    series, resistance = values.get("series", ""), values.get("resistance")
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
