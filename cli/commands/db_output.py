"""What `rcverify db` prints. Lines are plain text, so that long tables stay quick and can be piped."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from decimal import Decimal
from typing import TYPE_CHECKING, Any

import typer

from rcverify.cli.common import print_message
from rcverify.database.importing.parsing import plain_text
from rcverify.standards.sheets.writing import cell_text

if TYPE_CHECKING:
    from rcverify.database import Dataset, Finding, ImportReport
    from rcverify.database.changes import Change

SHOWN = 10
_WIDEST_PADDING = 64
_SEVERITIES = ("refused", "flagged", "incomplete")


def print_table(header: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    lines = [[plain_text(cell_text(value)) for value in row] for row in (header, *rows)]
    widths = [min(max(map(len, column)), _WIDEST_PADDING) for column in zip(*lines, strict=True)]
    numeric = [
        any(isinstance(row[index], int | float) and not isinstance(row[index], bool) for row in rows)
        for index in range(len(header))
    ]
    lines.insert(1, ["-" * width for width in widths])
    for line in lines:
        cells = zip(line, widths, numeric, strict=True)
        typer.echo(
            "  ".join(text.rjust(width) if right else text.ljust(width) for text, width, right in cells).rstrip()
        )


def print_datasets(datasets: Sequence[Dataset]) -> None:
    counts = ("specimens", "analysable", "flagged", "refused")
    print_table(
        ("dataset", "version", "family", *counts, "hash"),
        [
            (
                *(each.name, each.version, ", ".join(each.families)),
                *(getattr(each, count) for count in counts),
                each.content_hash[:8],
            )
            for each in datasets
        ],
    )


def print_provenance(dataset: Dataset) -> None:
    typer.echo(f"\nVersion {dataset.version}")
    for name in ("citation", "credit", "licence", "transcription", "file", "created"):
        if value := getattr(dataset, name):
            typer.echo(f"  {name}: {value}")


def _print_list(title: str, lines: Sequence[str], show_all: bool) -> None:
    if lines:
        typer.echo(f"\n{title}")
        for line in lines if show_all else lines[:SHOWN]:
            typer.echo(f"  {plain_text(line)}")
        if not show_all and len(lines) > SHOWN:
            typer.echo(f"  and {len(lines) - SHOWN} more; --all shows them")


def print_findings(findings: Sequence[Finding], show_all: bool) -> None:
    def line(finding: Finding) -> str:
        column = f", column {finding.column}" if finding.column and finding.severity != "incomplete" else ""
        return f"row {finding.row} ({finding.label}){column}: {finding.reason}"

    titles = ("Refused", "Stored with a flag", "Stored, but incomplete")
    for severity, title in zip(_SEVERITIES, titles, strict=True):
        _print_list(title, [line(finding) for finding in findings if finding.severity == severity], show_all)


def print_import(report: ImportReport, show_all: bool) -> None:
    def line(change: Change) -> str:
        values = "; ".join(f"{name} {old} -> {new}" for name, (old, new) in change.values.items())
        return f"row {change.row} ({f'{change.series} {change.label}'.strip()}){': ' if values else ''}{values}"

    for note in report.notes:
        print_message(f"note: {plain_text(note)}")
    state = f"version {report.version}" if report.new_version else "not changed"
    typer.echo(
        f"{report.dataset}, {state}: {report.stored} stored, {report.rejected} refused, {report.unchanged} unchanged; "
        f"{report.rows_with('flagged')} flagged, {report.rows_with('incomplete')} incomplete"
    )
    if report.version > 1:
        for title, changes in (("Added", report.added), ("Changed", report.changed), ("Removed", report.removed)):
            _print_list(title, [line(change) for change in changes], show_all)
    print_findings(report.findings, show_all)


def import_document(report: ImportReport) -> dict[str, Any]:
    def found(severity: str) -> list[dict[str, Any]]:
        return [asdict(finding) for finding in report.findings if finding.severity == severity]

    plain = ("dataset", "version", "new_version", "content_hash", "stored", "rejected", "unchanged")
    return {
        **{name: getattr(report, name) for name in plain},
        "flagged": report.rows_with("flagged"),
        "incomplete": report.rows_with("incomplete"),
        "reasons": found("refused"),
        "flags": found("flagged"),
        "gaps": found("incomplete"),
        **{name: [asdict(change) for change in getattr(report, name)] for name in ("added", "changed", "removed")},
        "warnings": list(report.notes),
    }


def _json_value(value: object) -> object:
    if isinstance(value, float | Decimal):
        return float(value) if math.isfinite(value) else None
    if isinstance(value, list | tuple):
        return [_json_value(entry) for entry in value]
    if isinstance(value, dict):
        return {str(key): _json_value(entry) for key, entry in value.items()}
    return value if value is None or isinstance(value, int | str) else str(value)


def row_documents(header: Sequence[str], rows: Sequence[Sequence[object]]) -> Iterator[dict[str, object]]:
    names = [f"{name} #{index + 1}" if name in header[:index] else name for index, name in enumerate(header)]
    return (dict(zip(names, map(_json_value, row), strict=True)) for row in rows)
