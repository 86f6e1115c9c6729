"""What an import did, and how two versions of a dataset differ."""

from collections import defaultdict, deque
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from sqlalchemy import Connection

from rcverify.database.records import Dataset, Finding, Specimen, given
from rcverify.database.versions import NewVersion, read_specimens, row_content, write_versions


@dataclass(frozen=True, slots=True)
class Change:
    """`values` gives the old and the new value of all that differs in a changed row."""

    row: int
    series: str
    label: str
    values: Mapping[str, tuple[object, object]]


_NO_CHANGES: tuple[Change, ...] = ()


@dataclass(frozen=True)
class ImportReport:
    """Every row of the file counts once: as newly `stored` (added or changed), `rejected` or `unchanged`."""

    dataset: str
    version: int
    content_hash: str
    new_version: bool
    stored: int
    rejected: int
    unchanged: int
    added: tuple[Change, ...]
    changed: tuple[Change, ...]
    removed: tuple[Change, ...]
    findings: tuple[Finding, ...]
    notes: tuple[str, ...]

    def rows_with(self, severity: str) -> int:
        return len({finding.row for finding in self.findings if finding.severity == severity})


def store_if_new(connection: Connection, new: NewVersion, last: Dataset | None, notes: Sequence[str]) -> ImportReport:
    """A file that holds what the last version holds changes nothing, and neither does one with no possible row."""
    specimens = new.batch.specimens
    is_new = bool(specimens) and (last is None or last.content_hash != new.content_hash)
    added = changed = removed = _NO_CHANGES
    if is_new:
        added, changed, removed = compare(read_specimens(connection, last) if last else [], specimens)
        write_versions(connection, [new])
    stored = len(added) + len(changed)
    return ImportReport(
        dataset=new.dataset,
        version=new.version if is_new else new.version - 1,
        content_hash=new.content_hash if is_new else last.content_hash if last else "",
        new_version=is_new,
        stored=stored,
        rejected=len(new.batch.refused_rows),
        unchanged=len(specimens) - stored,
        added=added,
        changed=changed,
        removed=removed,
        findings=tuple(new.batch.findings),
        notes=tuple(notes),
    )


def _values(specimen: Specimen) -> dict[str, object]:
    result = {name: getattr(specimen, name) for name in ("resistance", "measure", "failure_mode")}
    return {**given(specimen.parameters), **result, **row_content(specimen)}


def compare(
    old: Sequence[Specimen], new: Sequence[Specimen]
) -> tuple[tuple[Change, ...], tuple[Change, ...], tuple[Change, ...]]:
    """The added, changed and removed rows. A row is the same specimen if its series and label are."""
    by_hash = {specimen.hash: specimen for specimen in old}
    kept = {specimen.hash for specimen in new}
    gone: dict[tuple[str, str], deque[Specimen]] = defaultdict(deque)
    for specimen in old:
        if specimen.hash not in kept:
            gone[specimen.series, specimen.label].append(specimen)
    added, changed = [], []
    for specimen in new:
        before = by_hash.get(specimen.hash)
        if before is None and (namesakes := gone.get((specimen.series, specimen.label))):
            before = namesakes.popleft()
        if before is None:
            added.append(Change(specimen.row, specimen.series, specimen.label, {}))
        elif before.hash != specimen.hash or row_content(before) != row_content(specimen):
            was, is_now = _values(before), _values(specimen)
            values = {name: (was.get(name), is_now.get(name)) for name in was | is_now}
            differing = {name: pair for name, pair in values.items() if pair[0] != pair[1]}
            changed.append(Change(specimen.row, specimen.series, specimen.label, differing))
    removed = [Change(each.row, each.series, each.label, {}) for namesakes in gone.values() for each in namesakes]
    return tuple(added), tuple(changed), tuple(sorted(removed, key=lambda change: change.row))
