"""Write and read the immutable versions of datasets."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from typing import Any

from sqlalchemy import Connection

from rcverify.database import tables
from rcverify.database.connection import insert
from rcverify.database.families import FAMILIES, Family
from rcverify.database.importing.parsing import Batch
from rcverify.database.quantities import quantities_of
from rcverify.database.records import Dataset, Finding, Provenance, Published, Specimen, digest, given


def now() -> str:
    return datetime.now(UTC).isoformat(timespec="seconds")


def row_content(specimen: Specimen) -> dict[str, object]:
    """What a version holds of a row beyond the specimen's hash."""
    published = {model: (result.resistance, result.theta) for model, result in specimen.published.items()}
    return {"reference": specimen.reference, "note": specimen.note, "published": published}


def content_hash(specimens: Iterable[Specimen], findings: Iterable[Finding]) -> str:
    """Part of the stored format. It does not depend on the order of rows, nor on how the file was saved."""
    rows = sorted(digest([specimen.hash, row_content(specimen)]) for specimen in specimens)
    refused = {finding.row: finding.label for finding in findings if finding.severity == "refused"}
    return digest([rows, sorted(refused.values())])


@dataclass(frozen=True)
class NewVersion:
    dataset: str
    version: int
    content_hash: str
    batch: Batch
    provenance: Provenance
    file: str
    bundled: bool = False


def write_versions(connection: Connection, versions: Sequence[NewVersion]) -> None:
    def source_id(citation: str | None) -> str | None:
        return sources.setdefault(citation, digest(citation)[:16]) if citation else None

    def key(new: NewVersion) -> dict[str, object]:
        return {"dataset": new.dataset, "version": new.version}

    sources: dict[str, str] = {}
    rows = [(new, specimen) for new in versions for specimen in new.batch.specimens]
    distinct = {specimen.hash: specimen for _, specimen in rows}.values()
    insert(connection, tables.DatasetRow, ({"name": v.dataset, "bundled": v.bundled} for v in versions), "OR IGNORE")
    described = (
        key(new)
        | {"content_hash": new.content_hash, "source_id": source_id(new.provenance.citation), "file": new.file}
        | {name: getattr(new.provenance, name) for name in ("credit", "licence", "transcription")}
        | {"created": now()}
        for new in versions
    )
    insert(connection, tables.VersionRow, described)
    entries = (
        key(new)
        | {name: getattr(each, name) for name in ("row", "hash", "family", "series", "label", "analysable", "note")}
        | {"missing": "; ".join(each.missing), "flags": "; ".join(each.flags)}
        | {"source_id": source_id(each.reference), "cells": new.batch.cells[each.row]}
        for new, each in rows
    )
    insert(connection, tables.SpecimenRow, entries)
    insert(connection, tables.SourceRow, ({"id": id_, "citation": text} for text, id_ in sources.items()), "OR IGNORE")
    for name, model in tables.PARAMETER_MODELS.items():
        parameters = ({"hash": each.hash, **given(each.parameters)} for each in distinct if each.family == name)
        insert(connection, model, parameters, "OR IGNORE")
    results = (
        {name: getattr(each, name) for name in ("hash", "resistance", "measure", "failure_mode")}
        | {"unit": FAMILIES[each.family].resistance.unit}
        for each in distinct
    )
    insert(connection, tables.ResultRow, results, "OR IGNORE")
    published = (
        key(new) | {"row": each.row, "model": model, "resistance": result.resistance, "theta": result.theta}
        for new, each in rows
        for model, result in each.published.items()
    )
    insert(connection, tables.PublishedRow, published)
    findings = (
        key(new)
        | {name: getattr(each, name) for name in ("row", "label", "severity", "code", "reason")}
        | {"number": number, "heading": each.column}
        | {"cells": new.batch.cells[each.row] if each.severity == "refused" else None}
        for new in versions
        for number, each in enumerate(new.batch.findings)
    )
    insert(connection, tables.FindingRow, findings)


def read_datasets(connection: Connection) -> list[Dataset]:
    """Every version of every dataset, the oldest first."""
    rows = connection.exec_driver_sql(
        """SELECT dataset AS name, version, content_hash, coalesce(families, []) AS families,
            coalesce(n, 0) AS specimens, coalesce(analysable, 0) AS analysable, coalesce(flagged, 0) AS flagged,
            coalesce(refused, 0) AS refused, bundled, coalesce(citation, '') AS citation,
            credit, licence, transcription, file, created
        FROM dataset_versions JOIN datasets ON name = dataset LEFT JOIN sources ON id = source_id
        LEFT JOIN (SELECT dataset, version, list(DISTINCT family) AS families, count(*) AS n,
            count_if(analysable) AS analysable, count_if(flags <> '') AS flagged FROM specimens GROUP BY ALL
        ) USING (dataset, version)
        LEFT JOIN (SELECT dataset, version, count(DISTINCT "row") AS refused
            FROM findings WHERE severity = 'refused' GROUP BY ALL
        ) USING (dataset, version)
        ORDER BY dataset, version"""
    ).mappings()
    return [replace(Dataset(**row), families=tuple(sorted(row["families"]))) for row in rows]


def read_findings(connection: Connection, dataset: Dataset) -> list[Finding]:
    rows = connection.exec_driver_sql(
        """SELECT "row", label, heading, severity, code, reason FROM findings
        WHERE dataset = $1 AND version = $2 ORDER BY number""",
        (dataset.name, dataset.version),
    )
    return [Finding(*row) for row in rows]


def read_specimens(connection: Connection, dataset: Dataset, family: str | None = None) -> list[Specimen]:
    key = dataset.name, dataset.version
    published: dict[int, dict[str, Published]] = defaultdict(dict)
    for row, model, resistance, theta in connection.exec_driver_sql(
        """SELECT "row", model, resistance, theta FROM published_results
        WHERE dataset = $1 AND version = $2 ORDER BY "row", length(model), model""",
        key,
    ):
        published[row][model] = Published(resistance, theta)
    families = [FAMILIES[name] for name in dataset.families if family in (None, name)]
    specimens = [specimen for each in families for specimen in _read_family(connection, key, each, published)]
    return sorted(specimens, key=lambda specimen: specimen.row)


def _read_family(
    connection: Connection, key: tuple[str, int], family: Family, published: Mapping[int, Mapping[str, Published]]
) -> Iterable[Specimen]:
    columns = ", ".join(f'p."{name}"' for name in quantities_of(family.parameters))
    rows: Iterable[Any] = connection.exec_driver_sql(
        f"""SELECT "row", hash, series, label, resistance, measure, failure_mode, citation, note, missing, flags,
            {columns} FROM specimens JOIN {family.table} p USING (hash) JOIN test_results USING (hash)
            LEFT JOIN sources ON id = source_id WHERE dataset = $1 AND version = $2""",
        key,
    ).all()
    for row, hash_, series, label, resistance, measure, mode, reference, note, missing, flags, *values in rows:
        parameters = family.parameters(*(tuple(value) if isinstance(value, list) else value for value in values))
        yield Specimen(
            *(hash_, family.name, series, label, parameters, resistance, measure, mode, reference, note),
            published=published.get(row, {}),
            missing=tuple(filter(None, missing.split("; "))),
            flags=tuple(filter(None, flags.split("; "))),
            dataset=key[0],
            version=key[1],
            row=row,
        )
