"""Recognise a file and read its specimens, before any gate."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from rcverify.database.families import family_named
from rcverify.database.importing.layout import Layout
from rcverify.database.importing.parsing import Batch, parse_table
from rcverify.database.importing.profiles import profile_of
from rcverify.database.importing.templates import template_layout
from rcverify.database.records import GUESSED
from rcverify.standards.sheets.errors import DataError
from rcverify.standards.sheets.reading import read_table


@dataclass(frozen=True)
class ParsedFile:
    layout: Layout
    batch: Batch
    notes: tuple[str, ...]


def parse_file(
    path: Path,
    *,
    mapping: Path | None = None,
    family: str | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
) -> ParsedFile:
    if decimal not in (None, ".", ","):
        raise DataError(f"The decimal sign must be '.' or ',', not {decimal!r}.")
    named = family_named(family) if family else None
    mapped = None
    if mapping:
        from rcverify.database.importing.mapping import read_mapping

        mapped = read_mapping(mapping)

    def layout_of(header: Sequence[str]) -> Layout | None:
        if mapped:
            return mapped if mapped.matches(header) > len(mapped.sources) / 2 else None
        return profile_of(header) or template_layout(header, named)

    def known(header: Sequence[str]) -> int:
        found = layout_of(header)
        return found.matches(header) if found else 0

    try:
        table = read_table(path, known, encoding=encoding, sheet=sheet)
        layout = mapped or layout_of(table.header)
        if layout is None:
            raise _not_recognised(table.header)
        if named and named != layout.family:
            raise DataError(f"The table is of the family {layout.family.name}, not {named.name}.")
        batch = parse_table(table, layout, decimal)
        if not batch.cells:
            raise DataError("The table has a header and no rows.")
    except DataError as error:
        raise DataError(f"{path}: {error}") from None
    ignored = [f"These columns are not parameters: {', '.join(layout.ignored)}."] if layout.ignored else []
    return ParsedFile(layout, batch, (*table.notes, *ignored, *_series_notes(batch)))


def _series_notes(batch: Batch) -> list[str]:
    """A series that was written once for its group, or in merged cells that were saved as text, leaves such gaps."""
    if guessed := {each.series for each in batch.specimens if each.series.startswith(GUESSED)}:
        return [f"{len(guessed)} series are guessed from the sizes, and will not count towards a reliable calibration."]
    unnamed = [each.row for each in batch.specimens if not each.series]
    if not unnamed or "series" not in batch.headings:
        return []
    return [
        f"{len(unnamed)} row(s) name no series, from row {unnamed[0]} on. Their series will be guessed, and will not "
        "count towards a reliable calibration. Write the series in every row."
    ]


def _not_recognised(header: Sequence[str]) -> DataError:
    shown = ", ".join(repr(heading[:30]) for heading in header[:8]) + (", ..." if len(header) > 8 else "")
    return DataError(
        f"The headings {shown} are those of no known database or template. A template needs a column of labels "
        "headed by its family, and one headed 'resistance' with a unit: see `rcverify db template FAMILY`. "
        "Describe any other table with --mapping."
    )
