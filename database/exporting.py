"""Specimens and query results as frames and files. An exported table is a template, and imports again."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from rcverify.database.families import FAMILIES, Family
from rcverify.database.importing.layout import PREDICTED, THETA
from rcverify.database.importing.templates import EXPORT_ONLY, heading_of
from rcverify.database.records import Specimen, given
from rcverify.standards.sheets.errors import DataError
from rcverify.standards.sheets.writing import Rows, replacing, write_table

if TYPE_CHECKING:
    import pandas as pd


def as_frame(header: Sequence[str], rows: Rows) -> pd.DataFrame:
    import pandas as pd

    return pd.DataFrame(list(rows), columns=list(header))


def _tabulate(specimens: Sequence[Specimen]) -> tuple[Family, list[str], Rows]:
    families = sorted({specimen.family for specimen in specimens})
    if not families:
        raise DataError("No stored specimen is of that family and dataset.")
    if len(families) > 1:
        raise DataError(f"A table holds one family. Name one of: {', '.join(families)}.")
    family = FAMILIES[families[0]]
    results = dict.fromkeys(name for specimen in specimens for name in _published(specimen))
    names = [*family.quantities, *results, *EXPORT_ONLY]

    def row(specimen: Specimen) -> list[object]:
        values = given(specimen.parameters) | _published(specimen)
        values |= {"missing": "; ".join(specimen.missing), "flags": "; ".join(specimen.flags)}
        return [values[name] if name in values else getattr(specimen, name, None) for name in names]

    return family, names, map(row, specimens)


def _published(specimen: Specimen) -> dict[str, float | None]:
    results = specimen.published.items()
    return {
        **{PREDICTED + model: result.resistance for model, result in results if result.resistance},
        **{THETA + model: each.theta for model, each in results if not (each.resistance and specimen.resistance)},
    }


def frame_of(specimens: Sequence[Specimen]) -> pd.DataFrame:
    family, names, rows = _tabulate(specimens)
    numbers = {name: float for name, quantity in family.quantities.items() if quantity.form == "number"}
    frame = as_frame(names, rows).astype(numbers)
    frame.attrs["units"] = {name: quantity.unit for name, quantity in family.quantities.items() if quantity.unit}
    return frame


def write_specimens(path: Path, specimens: Sequence[Specimen]) -> None:
    family, names, rows = _tabulate(specimens)
    header = [heading_of(name, family) for name in names]
    if path.suffix.lower() == ".parquet":
        _write_parquet(path, frame_of(specimens).set_axis(header, axis="columns"))
    else:
        write_rows(path, header, rows)


def write_rows(path: Path, header: Sequence[str], rows: Rows) -> None:
    if path.suffix.lower() == ".parquet":
        _write_parquet(path, as_frame(header, rows))
    elif path.suffix.lower() in (".csv", ".tsv", ".xlsx"):
        write_table(path, header, rows)
    else:
        raise DataError(f"{path}: the name must end in .csv, .tsv, .xlsx or .parquet.")


def _write_parquet(path: Path, frame: pd.DataFrame) -> None:
    import duckdb

    offline: dict[str, str | bool | int | float | list[str]] = {"autoinstall_known_extensions": False}
    with replacing(path.absolute()) as scratch, duckdb.connect(config=offline) as scribe:
        scribe.execute("SET pandas_analyze_sample = 1000000")  # Or a column that is mostly empty gets no type.
        try:
            scribe.from_df(frame).write_parquet(str(scratch))
        except duckdb.Error as error:
            raise DataError(f"{path} cannot be written: {error}") from None
