"""Show that a store still holds what was put into it."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass

from sqlalchemy import Connection

from rcverify.database import versions
from rcverify.database.families import FAMILIES
from rcverify.database.importing.gates import run_gates
from rcverify.database.records import Dataset, Finding, Specimen, StoredCalibration, specimen_hash


@dataclass(frozen=True)
class Content:
    dataset: Dataset
    specimens: list[Specimen]
    findings: list[Finding]
    latest: bool


def read_contents(connection: Connection, names: Collection[str]) -> list[Content]:
    datasets = [dataset for dataset in versions.read_datasets(connection) if dataset.name in names]
    latest = {dataset.name: dataset for dataset in datasets}
    return [
        Content(
            dataset,
            versions.read_specimens(connection, dataset),
            versions.read_findings(connection, dataset),
            latest[dataset.name] is dataset,
        )
        for dataset in datasets
    ]


def faults_of(content: Content) -> Iterator[str]:
    name = f"{content.dataset.name}, version {content.dataset.version}"
    if versions.content_hash(content.specimens, content.findings) != content.dataset.content_hash:
        yield f"{name}: rows were added, removed or altered after the import"
    for each in content.specimens:
        result = each.resistance, each.measure, each.failure_mode
        if specimen_hash(each.family, each.series, each.label, each.parameters, result) != each.hash:
            yield f"{name}, row {each.row} ({each.label}): the values are not those that were imported"
    flags = {specimen.row: specimen.flags for specimen in content.specimens}
    for family in content.dataset.families if content.latest else ():
        for found in run_gates(FAMILIES[family], [each for each in content.specimens if each.family == family], {}):
            if found.severity == "refused" or found.code not in flags[found.row]:
                yield f"{name}, row {found.row} ({found.label}), {found.column}: not marked, although {found.reason}"


def broken_links(connection: Connection) -> list[str]:
    orphans = connection.exec_driver_sql(
        "SELECT count(*) FROM specimens ANTI JOIN dataset_versions USING (dataset, version)"
    ).scalar()
    return [f"{orphans} specimens belong to no version of a dataset"] if orphans else []


def altered_calibrations(calibrations: Sequence[tuple[StoredCalibration, str]]) -> list[str]:
    return [
        f"calibration {calibration.name}: altered after it was stored"
        for calibration, recorded in calibrations
        if calibration.content_hash != recorded
    ]
