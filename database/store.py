"""The store of tests, predictions and calibrations."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import AbstractContextManager
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from sqlalchemy import Connection

from rcverify.database import bundled, exporting, migrations, querying, results, verifying, versions
from rcverify.database.changes import ImportReport, store_if_new
from rcverify.database.connection import default_path, holds_database, make_room, transaction
from rcverify.database.families import family_named
from rcverify.database.importing.files import parse_file
from rcverify.database.importing.gates import run_gates
from rcverify.database.importing.parsing import plain_text
from rcverify.database.records import Dataset, Finding, Prediction, Provenance, Specimen, StoredCalibration
from rcverify.standards.sheets.errors import DataError, unknown

if TYPE_CHECKING:
    import pandas as pd

MAX_NAME = 100


class Store:
    """A DuckDB file, created with the bundled data if it does not exist.

    The file is held only during a call, so there is nothing to close. A call waits up to `wait` seconds for
    another process to let go of it.
    """

    def __init__(self, path: str | Path | None = None, *, wait: float = 30.0) -> None:
        self.path = Path(path or default_path()).expanduser().absolute()
        self._wait = wait
        if holds_database(self.path):
            with transaction(self.path, wait) as connection:
                settings = migrations.read_settings(connection, self.path)
            up_to_date = settings.get("schema_version") == str(migrations.schema_version())
            if up_to_date and settings.get("bundled") == bundled.bundled_digest():
                return
        else:
            make_room(self.path)
        with transaction(self.path, wait, write=True) as connection:
            settings = migrations.read_settings(connection, self.path)  # Again: another process may have been first.
            migrations.upgrade(connection, int(settings["schema_version"]) if settings else None)
            _add_bundled(connection)

    def _reading(self) -> AbstractContextManager[Connection]:
        return transaction(self.path, self._wait)

    def _writing(self) -> AbstractContextManager[Connection]:
        return transaction(self.path, self._wait, write=True)

    def import_file(
        self,
        path: str | Path,
        *,
        name: str | None = None,
        mapping: str | Path | None = None,
        family: str | None = None,
        sheet: str | None = None,
        encoding: str | None = None,
        decimal: str | None = None,
        citation: str | None = None,
        credit: str | None = None,
        licence: str | None = None,
    ) -> ImportReport:
        """Read a table, pass it through the gates and, if its content is new, store it as the next version."""
        path, mapping = Path(path), Path(mapping) if mapping else None
        parsed = parse_file(path, mapping=mapping, family=family, sheet=sheet, encoding=encoding, decimal=decimal)
        layout = parsed.layout
        name = _checked_name(name or layout.name or path.stem, "dataset")
        if name in bundled.manifest():
            raise DataError(f"{name!r} is a bundled dataset, which cannot be changed. Give the import another name.")
        with self._reading() as connection:
            others = [each for each in _latest(versions.read_datasets(connection)) if each.name != name]
            known = [row for each in others for row in versions.read_specimens(connection, each, layout.family.name)]
        batch = parsed.batch.judged(run_gates(layout.family, parsed.batch.specimens, parsed.batch.headings, known))
        stated = {"citation": citation, "credit": credit, "licence": licence}
        with self._writing() as connection:
            last = next((each for each in _latest(versions.read_datasets(connection)) if each.name == name), None)
            if last and last.families != (layout.family.name,):
                raise DataError(f"The dataset {name!r} is of the family {last.families[0]}. Choose another name.")
            content = versions.content_hash(batch.specimens, batch.findings)
            provenance = _provenance(layout.provenance, last, stated)
            number = last.version + 1 if last else 1
            new = versions.NewVersion(name, number, content, batch, provenance, _plain_name(path.name))
            return store_if_new(connection, new, last, parsed.notes)

    def datasets(self, all_versions: bool = False) -> list[Dataset]:
        with self._reading() as connection:
            found = versions.read_datasets(connection)
        return found if all_versions else _latest(found)

    def specimens(
        self,
        family: str | None = None,
        dataset: str | None = None,
        version: int | None = None,
        analysable: bool | None = None,
    ) -> list[Specimen]:
        """Of the latest version of each dataset, unless one dataset's `version` is named."""
        family = family_named(family).name if family else None
        with self._reading() as connection:
            chosen = _chosen(connection, dataset, version)
            found = [specimen for each in chosen for specimen in versions.read_specimens(connection, each, family)]
        return [specimen for specimen in found if analysable in (None, specimen.analysable)]

    def frame(self, family: str | None = None, dataset: str | None = None, version: int | None = None) -> pd.DataFrame:
        """The specimens of one family, with a column for each parameter."""
        return exporting.frame_of(self.specimens(family, dataset, version))

    def export(
        self, path: str | Path, family: str | None = None, dataset: str | None = None, version: int | None = None
    ) -> int:
        """Write the specimens of one family as .csv, .tsv, .xlsx or .parquet, and say how many they were."""
        specimens = self.specimens(family, dataset, version)
        exporting.write_specimens(Path(path), specimens)
        return len(specimens)

    def findings(self, dataset: str, version: int | None = None) -> list[Finding]:
        """The refused, flagged and incomplete rows of a dataset, with the reasons."""
        with self._reading() as connection:
            return versions.read_findings(connection, _chosen(connection, dataset, version)[0])

    def query(self, sql: str) -> pd.DataFrame:
        """The result of one SELECT. It can change nothing and reach no other file."""
        return exporting.as_frame(*self.query_rows(sql))

    def query_rows(self, sql: str) -> tuple[list[str], list[tuple[Any, ...]]]:
        """The same, as the names of the columns and plain rows."""
        with self._reading() as connection:
            return querying.run_query(connection, sql)

    def verify(self, dataset: str | None = None) -> list[str]:
        """Recompute every hash and run the gates again. Gives the faults, so nothing if the store is sound."""
        with self._reading() as connection:
            names = {each.name for each in _chosen(connection, dataset, None)}
            contents = verifying.read_contents(connection, names)
            faults = verifying.broken_links(connection) + verifying.altered_calibrations(
                results.read_calibrations(connection)
            )
        return faults + [fault for content in contents for fault in verifying.faults_of(content)]

    def add_predictions(self, predictions: Iterable[Prediction]) -> None:
        """A prediction replaces one for the same specimen, model, solver and strategy."""
        predictions = list(predictions)  # They may still be running, and the file must not be held meanwhile.
        with self._writing() as connection:
            results.write_predictions(connection, predictions)

    def predictions(
        self,
        model: str | None = None,
        solver_version: str | None = None,
        strategy: str | None = None,
        strategy_version: str | None = None,
    ) -> list[Prediction]:
        with self._reading() as connection:
            return results.read_predictions(
                connection,
                model=model,
                solver_version=solver_version,
                strategy=strategy,
                strategy_version=strategy_version,
            )

    def add_calibration(self, calibration: StoredCalibration) -> None:
        """A name is never given to other content. Adding the same calibration again changes nothing."""
        if _checked_name(calibration.name, "calibration") != calibration.name:
            raise DataError(f"The name {calibration.name!r} has stray spaces or control characters.")
        with self._writing() as connection:
            results.write_calibration(connection, calibration)

    def calibrations(self) -> list[StoredCalibration]:
        """The oldest first."""
        with self._reading() as connection:
            return [calibration for calibration, _ in results.read_calibrations(connection)]

    def calibration(self, name: str) -> StoredCalibration:
        stored = {calibration.name: calibration for calibration in self.calibrations()}
        if name not in stored:
            raise unknown("stored calibration", name, stored)
        return stored[name]


def _plain_name(name: str) -> str:
    """File names and arguments can hold bytes that are no text."""
    return plain_text(name.encode("utf-8", "replace").decode("utf-8"))


def _checked_name(name: str, what: str) -> str:
    name = _plain_name(name)
    if not 0 < len(name) <= MAX_NAME:
        raise DataError(f"The name of a {what} must have 1 to {MAX_NAME} characters.")
    return name


def _provenance(of_file: Provenance, last: Dataset | None, stated: dict[str, str | None]) -> Provenance:
    """What the user states, else what the file's layout says, else what the last version said."""
    if last and of_file == Provenance():
        of_file = Provenance(last.citation, last.credit, last.licence)
    return replace(of_file, **{key: _plain_name(text) for key, text in stated.items() if text})


def _latest(datasets: Iterable[Dataset]) -> list[Dataset]:
    return list({dataset.name: dataset for dataset in datasets}.values())


def _chosen(connection: Connection, name: str | None, version: int | None) -> list[Dataset]:
    datasets = versions.read_datasets(connection)
    if name is None:
        if version is not None:
            raise DataError("A version needs the name of its dataset.")
        return _latest(datasets)
    named = [dataset for dataset in datasets if dataset.name == name]
    if not named:
        raise unknown("dataset", name, {dataset.name for dataset in datasets})
    if version is not None and not 1 <= version <= len(named):
        raise DataError(f"The dataset {name!r} has no version {version}; its latest is {len(named)}.")
    return [named[-1 if version is None else version - 1]]


def _add_bundled(connection: Connection) -> None:
    """Bundled content that the store has never held becomes a new version. Users' own datasets are left alone."""
    stored = versions.read_datasets(connection)
    new = []
    for name, bundle in bundled.bundled_datasets().items():
        earlier = [dataset for dataset in stored if dataset.name == name]
        content = versions.content_hash(bundle.specimens, bundle.batch.findings)
        if all(dataset.bundled and dataset.content_hash != content for dataset in earlier):
            files = ", ".join(bundle.files)
            new.append(
                versions.NewVersion(name, len(earlier) + 1, content, bundle.batch, bundle.provenance, files, True)
            )
    versions.write_versions(connection, new)
    migrations.write_setting(connection, "bundled", bundled.bundled_digest())
