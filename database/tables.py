"""The tables of the store. A change here needs a step in `migrations`."""

from typing import Any

from pydantic import create_model
from sqlalchemy import ARRAY, Boolean, Double, Integer, String, Table
from sqlalchemy.orm import registry
from sqlmodel import Field, SQLModel

from rcverify.database.families import FAMILIES, Family
from rcverify.database.quantities import quantities_of


class Stored(SQLModel, registry=registry()):
    """Has a registry of its own, so that the tables of a program that imports rcverify stay apart."""


def _key() -> Any:
    return Field(primary_key=True, sa_column_kwargs={"autoincrement": False})


def _double() -> Any:
    return Field(sa_type=Double)


class Setting(Stored, table=True):
    __tablename__ = "rcverify"
    key: str = _key()
    value: str


class SourceRow(Stored, table=True):
    __tablename__ = "sources"
    id: str = _key()
    citation: str


class DatasetRow(Stored, table=True):
    __tablename__ = "datasets"
    name: str = _key()
    bundled: bool


class VersionRow(Stored, table=True):
    __tablename__ = "dataset_versions"
    dataset: str = _key()
    version: int = _key()
    content_hash: str
    source_id: str | None
    credit: str
    licence: str
    transcription: str
    file: str
    created: str


class SpecimenRow(Stored, table=True):
    """A row of a dataset's version. Its parameters and result are found by its hash, and shared between versions."""

    __tablename__ = "specimens"
    dataset: str = _key()
    version: int = _key()
    row: int = _key()
    hash: str
    family: str
    series: str
    label: str
    analysable: bool
    missing: str
    flags: str
    source_id: str | None
    note: str | None
    cells: str


class ResultRow(Stored, table=True):
    __tablename__ = "test_results"
    hash: str = _key()
    resistance: float | None = _double()
    unit: str
    measure: str
    failure_mode: str | None


class PublishedRow(Stored, table=True):
    __tablename__ = "published_results"
    dataset: str = _key()
    version: int = _key()
    row: int = _key()
    model: str = _key()
    resistance: float | None = _double()
    theta: float | None = _double()


class FindingRow(Stored, table=True):
    __tablename__ = "findings"
    dataset: str = _key()
    version: int = _key()
    number: int = _key()
    row: int
    label: str
    heading: str
    severity: str
    code: str
    reason: str
    cells: str | None  # Of a refused row, which is kept nowhere else.


class PredictionRow(Stored, table=True):
    __tablename__ = "predictions"
    specimen_hash: str = _key()
    model: str = _key()
    solver_version: str = _key()
    strategy: str = _key()
    strategy_version: str = _key()
    resistance: float | None = _double()
    failure_mode: str | None
    details: str


class CalibrationRow(Stored, table=True):
    __tablename__ = "calibrations"
    name: str = _key()
    number: int
    payload_version: int
    payload: str
    dataset_hashes: str
    content_hash: str
    created: str


_COLUMN_TYPES: dict[str, tuple[Any, Any]] = {
    "number": (float | None, Double),
    "numbers": (list[float] | None, ARRAY(Double)),
    "count": (int | None, Integer),
    "text": (str | None, String),
    "yes-no": (bool | None, Boolean),
}


def _parameter_model(family: Family) -> type[Stored]:
    columns: dict[str, Any] = {"hash": (str, _key())}
    for name, quantity in quantities_of(family.parameters).items():
        annotation, sql_type = _COLUMN_TYPES[quantity.form]
        columns[name] = annotation, Field(default=None, sa_type=sql_type)
    # SQLModel names a table after its class.
    return create_model(family.table, __base__=Stored, __cls_kwargs__={"table": True}, **columns)


PARAMETER_MODELS = {name: _parameter_model(family) for name, family in FAMILIES.items()}


def table_of(model: type[Stored]) -> Table:
    return Stored.metadata.tables[str(model.__tablename__)]
