"""`rcverify db`: the database of tests."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from rcverify.cli import common
from rcverify.cli.common import JsonOption

if TYPE_CHECKING:
    from rcverify.database import Store

app = typer.Typer(no_args_is_help=True, help="Import, browse and export the database of tests.")

DbOption = Annotated[
    Path | None, typer.Option("--db", help="The store's file.", show_default="RCVERIFY_DB, or in your data folder")
]
FamilyOption = Annotated[
    str | None, typer.Option(help="beam, deep-beam, bending-beam, corbel, wall, panel, column or lap.")
]
VersionOption = Annotated[int | None, typer.Option(help="A version of the dataset.", show_default="the latest")]
AllOption = Annotated[bool, typer.Option("--all", help="Show every line, however many.")]


@contextmanager
def _refusing(as_json: bool = False) -> Iterator[None]:
    from rcverify.database import DataError

    try:
        yield
    except (DataError, OSError) as error:
        common.print_error(error, as_json=as_json)
        raise typer.Exit(common.BAD_INPUT) from None


def _store(path: Path | None) -> Store:
    from rcverify.database import Store

    return Store(path)


@app.command("import")
def import_(
    files: Annotated[list[Path], typer.Argument(help="CSV, TSV or xlsx tables.")],
    name: Annotated[str | None, typer.Option(help="The dataset's name.", show_default="from the file")] = None,
    mapping: Annotated[Path | None, typer.Option(help="A TOML file that says which column is which.")] = None,
    family: FamilyOption = None,
    sheet: Annotated[str | None, typer.Option(help="The sheet of a workbook.")] = None,
    encoding: Annotated[str | None, typer.Option(help="Such as cp1250.", show_default="detected")] = None,
    decimal: Annotated[str | None, typer.Option(help="The decimal sign, . or ,", show_default="detected")] = None,
    citation: Annotated[str | None, typer.Option(help="Where the table was published.")] = None,
    credit: Annotated[str | None, typer.Option(help="Who compiled it.")] = None,
    licence: Annotated[str | None, typer.Option(help="Its terms of use.")] = None,
    show_all: AllOption = False,
    db: DbOption = None,
    as_json: JsonOption = False,
) -> None:
    """Import a public database, a filled template, or any table with a mapping."""
    from rcverify.cli.commands import db_output
    from rcverify.database import DataError

    with _refusing(as_json):
        if name and len(files) > 1:
            raise DataError("--name is for one file: each of several would replace the one before.")
        store = _store(db)
    code = common.DONE
    for file in files:
        try:
            report = store.import_file(
                file,
                name=name,
                mapping=mapping,
                family=family,
                sheet=sheet,
                encoding=encoding,
                decimal=decimal,
                citation=citation,
                credit=credit,
                licence=licence,
            )
        except DataError as error:
            common.print_error(error)
            if as_json:
                common.print_json({"file": str(file), "error": str(error)})
            code = common.BAD_INPUT
            continue
        if as_json:
            common.print_json({"file": str(file), **db_output.import_document(report)})
        else:
            db_output.print_import(report, show_all)
        if not report.stored + report.unchanged:
            common.print_error(DataError("every row was refused, so nothing was changed."), file=file)
            code = common.BAD_INPUT
    raise typer.Exit(code)


@app.command("list")
def list_(
    dataset: Annotated[str | None, typer.Argument(help="Show this dataset's versions, credit and findings.")] = None,
    version: VersionOption = None,
    show_all: AllOption = False,
    db: DbOption = None,
    as_json: JsonOption = False,
) -> None:
    """List the datasets."""
    from rcverify.cli.commands import db_output

    with _refusing(as_json):
        store = _store(db)
        findings = store.findings(dataset, version) if dataset else []
        datasets = [each for each in store.datasets(all_versions=bool(dataset)) if dataset in (None, each.name)]
    if as_json:
        for each in datasets:
            common.print_json(asdict(each))
        return
    db_output.print_datasets(datasets)
    if dataset:
        db_output.print_provenance(datasets[version - 1 if version else -1])
        db_output.print_findings(findings, show_all)


@app.command()
def query(
    sql: Annotated[str, typer.Argument(help="One SELECT, such as: SELECT label, fc, resistance FROM panels")],
    out: Annotated[Path | None, typer.Option("--out", "-o", help="Write .csv, .tsv, .xlsx or .parquet.")] = None,
    as_csv: Annotated[bool, typer.Option("--csv", help="Print CSV.")] = False,
    db: DbOption = None,
    as_json: JsonOption = False,
) -> None:
    """Run read-only SQL. Each family has a view: beams, deep_beams, bending_beams, corbels, walls and so on."""
    from rcverify.cli.commands import db_output
    from rcverify.database.exporting import write_rows
    from rcverify.standards.sheets.writing import csv_text

    with _refusing(as_json):
        header, rows = _store(db).query_rows(sql)
        if out:
            write_rows(out, header, rows)
            common.print_message(f"Wrote {len(rows)} rows to {out}")
    if as_json:
        for document in db_output.row_documents(header, rows):
            common.print_json(document)
    elif as_csv:
        common.print_data(csv_text(header, rows))
    elif not out:
        db_output.print_table(header, rows)


@app.command()
def export(
    out: Annotated[Path, typer.Argument(help="The file to write: .csv, .tsv, .xlsx or .parquet.")],
    family: FamilyOption = None,
    dataset: Annotated[str | None, typer.Option(help="Only this dataset.")] = None,
    version: VersionOption = None,
    db: DbOption = None,
    as_json: JsonOption = False,
) -> None:
    """Write the specimens of one family, as a table that can be imported again."""
    with _refusing(as_json):
        count = _store(db).export(out, family, dataset, version)
    if as_json:
        common.print_json({"file": str(out), "rows": count})
    else:
        common.print_message(f"Wrote {count} specimens to {out}")


@app.command()
def verify(
    dataset: Annotated[str | None, typer.Argument(help="Only this dataset.")] = None,
    db: DbOption = None,
    as_json: JsonOption = False,
) -> None:
    """Recompute every hash and run the quality gates again. Exits with 1 if the store has a fault."""
    with _refusing(as_json):
        store = _store(db)
        faults = store.verify(dataset)
    if as_json:
        common.print_json({"file": str(store.path), "sound": not faults, "faults": faults})
    else:
        typer.echo("\n".join(faults) or f"{store.path}: every hash matches, and the gates find nothing new.")
    raise typer.Exit(common.FAILED if faults else common.DONE)


@app.command()
def template(
    family: Annotated[str, typer.Argument(help="beam, deep-beam, bending-beam, corbel, wall, panel, column or lap.")],
    out: Annotated[Path | None, typer.Option("--out", "-o", help="Write a new .csv, .tsv or .xlsx.")] = None,
    explain: Annotated[bool, typer.Option("--explain", help="Say what each column means.")] = False,
) -> None:
    """Give the empty table for a family's tests."""
    from rcverify.cli.commands import db_output
    from rcverify.database import DataError
    from rcverify.database.families import family_named
    from rcverify.database.importing.templates import explanation, template_header
    from rcverify.standards.sheets.writing import csv_text, write_table

    with _refusing():
        chosen = family_named(family)
        if out and out.exists():
            raise DataError(f"{out} exists, and may hold your tests. Name a new file.")
        if out:
            write_table(out, template_header(chosen), [])
    if explain:
        db_output.print_table(("column", "possible", "usual", "meaning"), explanation(chosen))
    elif not out:
        common.print_data(csv_text(template_header(chosen), []))
