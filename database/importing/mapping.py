"""Mapping files: a few lines of TOML that describe any other table."""

import tomllib
from pathlib import Path
from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from rcverify.database.families import Family, family_named
from rcverify.database.importing.layout import INPUT, PREDICTED, THETA, Layout, Source, cell_key, unit_factor
from rcverify.database.importing.parsing import CellReader, quantity_of
from rcverify.database.importing.words import as_code
from rcverify.database.quantities import Value
from rcverify.database.records import Provenance
from rcverify.standards.decoding import LONG_KEY, plain_lines
from rcverify.standards.sheets.decoding import Numeric, table_text
from rcverify.standards.sheets.errors import DataError, unknown
from rcverify.standards.sheets.numbers import NumberStyle

FORMAT = 1
MAX_BYTES = 100_000


class _Column(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True)
    column: str
    unit: str | None = None
    occurrence: Annotated[int, Field(ge=1)] | None = None
    zero_is_missing: bool = False
    several: Literal["mean", "first"] | None = None
    values: dict[str, str | bool | int | float] = {}

    def source(self) -> Source:
        # A number of the mapping has a decimal point, whatever the table has.
        translations = {
            cell_key(cell): new if isinstance(new, str) else Numeric(new) for cell, new in self.values.items()
        }
        return Source(
            self.column, self.unit, self.occurrence, self.zero_is_missing, self.several, translations=translations
        )


class _Mapping(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True)
    format: Literal[1]
    family: str
    name: str | None = None
    citation: str = ""
    credit: str = ""
    licence: str = Provenance.licence
    columns: dict[str, _Column]
    constants: dict[str, str | bool | int | float] = {}
    inputs: dict[str, _Column] = {}
    computed: dict[str, str] = {}


def read_mapping(path: Path) -> Layout:
    try:
        with path.open("rb") as file:
            content = file.read(MAX_BYTES + 1)
        if len(content) > MAX_BYTES:
            raise DataError(f"A mapping file may hold {MAX_BYTES // 1000} kB at most.")
        if LONG_KEY.search(text := plain_lines(table_text(content, None)[0])):
            raise RecursionError
        return _layout(_validated(tomllib.loads(text)))
    except OSError as error:
        raise DataError(f"{path}: the mapping cannot be read: {error.strerror}.") from None
    except RecursionError:
        raise DataError(f"{path}: the mapping is nested too deeply.") from None
    except ValueError as error:
        raise DataError(f"{path}: {error}") from None


def _validated(document: dict[str, object]) -> _Mapping:
    version = document.get("format")
    if isinstance(version, int) and version > FORMAT:
        raise DataError(f"The mapping has format {version}, and this rcverify reads format {FORMAT}. Update rcverify.")
    for table in ("columns", "inputs"):
        if isinstance(columns := document.get(table), dict):
            document[table] = {key: {"column": to} if isinstance(to, str) else to for key, to in columns.items()}
    try:
        return _Mapping.model_validate(document)
    except ValidationError as error:
        faults = (f"{'.'.join(map(str, fault['loc']))}: {fault['msg']}" for fault in error.errors())
        raise DataError("; ".join(faults) + ".") from None


def _check_names(mapping: _Mapping, family: Family) -> None:
    given = [*mapping.columns, *mapping.computed]
    for name in (*(name for name in given if not name.startswith((PREDICTED, THETA))), *mapping.constants):
        if name not in family.quantities:
            raise unknown(f"{family.name} parameter", name, family.quantities)
    if "label" not in mapping.columns:
        raise DataError("[columns] must say which column holds the label.")
    if "resistance" not in given and not any(name.startswith(THETA) for name in given):
        raise DataError("[columns] must say which column holds the resistance.")
    for name in mapping.computed:
        if name in mapping.columns or name in mapping.constants:
            raise DataError(f"{name} is both computed and given. Put what it is computed from under [inputs].")
        if quantity_of(name, family).form not in ("number", "count"):
            raise DataError(f"{name} is not one number, so it cannot be computed.")
    for name in mapping.inputs:
        if name in family.quantities or not name.isidentifier():
            raise DataError(f"The input {name[:40]!r} needs a name of letters and digits that is no parameter's.")


def _layout(mapping: _Mapping) -> Layout:
    family = family_named(mapping.family)
    _check_names(mapping, family)
    columns = mapping.columns | {INPUT + name: column for name, column in mapping.inputs.items()}
    return Layout(
        family,
        {name: column.source() for name, column in columns.items()},
        {
            name: constant
            for name, value in mapping.constants.items()
            if (constant := _constant(name, str(value), family)) is not None
        },
        mapping.name,
        Provenance(mapping.citation, mapping.credit, mapping.licence),
        computed=mapping.computed,
    )


def _constant(name: str, text: str, family: Family) -> Value:
    quantity = family.quantities[name]
    number, _, unit = text.strip().partition(" ") if quantity.unit else (text, "", "")
    factor = unit_factor(unit, quantity.unit, f"The constant {name}")
    try:
        value = CellReader(quantity, Source(name), factor, NumberStyle()).read(number, lambda doubt: None)
        return as_code(name, value) if isinstance(value, str) else value
    except DataError as error:
        raise DataError(f"The constant {name}: {error}.") from None
