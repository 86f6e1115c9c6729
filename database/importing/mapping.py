"""Mapping files: a few lines of TOML that describe any other table."""

import tomllib
from pathlib import Path
from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from rcverify.database.errors import DataError, unknown
from rcverify.database.families import Family, family_named
from rcverify.database.importing.layout import PREDICTED, THETA, Layout, Source, unit_factor
from rcverify.database.importing.parsing import CellReader
from rcverify.database.quantities import Value
from rcverify.database.records import Provenance
from rcverify.database.sheets.decoding import table_text
from rcverify.database.sheets.numbers import NumberStyle
from rcverify.standards.decoding import LONG_KEY

FORMAT = 1
MAX_BYTES = 100_000


class _Column(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True)
    column: str
    unit: str | None = None
    occurrence: Annotated[int, Field(ge=1)] | None = None
    zero_is_missing: bool = False
    several: Literal["mean", "first"] | None = None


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


def read_mapping(path: Path) -> Layout:
    try:
        with path.open("rb") as file:
            content = file.read(MAX_BYTES + 1)
        if len(content) > MAX_BYTES:
            raise DataError(f"A mapping file may hold {MAX_BYTES // 1000} kB at most.")
        if LONG_KEY.search(text := table_text(content, None)[0]):
            raise RecursionError
        return _layout(_validated(tomllib.loads(text)))
    except OSError as error:
        raise DataError(f"{path}: the mapping cannot be read: {error.strerror}.") from None
    except RecursionError:
        raise DataError(f"{path}: the mapping is nested too deeply.") from None
    except ValueError as error:
        raise DataError(f"{path}: {error}") from None


def _validated(document: dict[str, object]) -> _Mapping:
    version, columns = document.get("format"), document.get("columns")
    if isinstance(version, int) and version > FORMAT:
        raise DataError(f"The mapping has format {version}, and this rcverify reads format {FORMAT}. Update rcverify.")
    if isinstance(columns, dict):
        document["columns"] = {key: {"column": to} if isinstance(to, str) else to for key, to in columns.items()}
    try:
        return _Mapping.model_validate(document)
    except ValidationError as error:
        faults = (f"{'.'.join(map(str, fault['loc']))}: {fault['msg']}" for fault in error.errors())
        raise DataError("; ".join(faults) + ".") from None


def _layout(mapping: _Mapping) -> Layout:
    family = family_named(mapping.family)
    for name in (*(name for name in mapping.columns if not name.startswith((PREDICTED, THETA))), *mapping.constants):
        if name not in family.quantities:
            raise unknown(f"{family.name} parameter", name, family.quantities)
    if "label" not in mapping.columns:
        raise DataError("[columns] must say which column holds the label.")
    if "resistance" not in mapping.columns and not any(name.startswith(THETA) for name in mapping.columns):
        raise DataError("[columns] must say which column holds the resistance.")
    return Layout(
        family,
        {
            name: Source(column.column, column.unit, column.occurrence, column.zero_is_missing, column.several)
            for name, column in mapping.columns.items()
        },
        {
            name: constant
            for name, value in mapping.constants.items()
            if (constant := _constant(name, str(value), family)) is not None
        },
        mapping.name,
        Provenance(mapping.citation, mapping.credit, mapping.licence),
    )


def _constant(name: str, text: str, family: Family) -> Value:
    quantity = family.quantities[name]
    number, _, unit = text.strip().partition(" ") if quantity.unit else (text, "", "")
    factor = unit_factor(unit, quantity.unit, f"The constant {name}")
    try:
        return CellReader(quantity, Source(name), factor, NumberStyle()).read(number, lambda doubt: None)
    except DataError as error:
        raise DataError(f"The constant {name}: {error}.") from None
