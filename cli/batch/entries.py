"""The members of a batch, each not yet read, so that a fault in one is that one's alone."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from rcverify.cli.common import print_message
from rcverify.cli.members import member_files
from rcverify.engine.errors import Fault, InputError
from rcverify.engine.kinds.table import refuses
from rcverify.engine.member import Member, read_member
from rcverify.engine.member.reading.files import read_mapping

_SIGNS_OF_A_MEMBER = {"kind", "concrete", "geometry", "loads", "results"}


@dataclass(frozen=True)
class Entry:
    file: str
    """A path, or "schedule.csv:7" for a row."""
    name: str
    """Stands for the member in the names of its reports, and if it cannot be read."""
    folder: Path
    """Where the files that it names are looked for."""
    read: Callable[[], Member]


def _why_not_a_member(path: Path) -> str | None:
    """Overlays and calibrations lie beside member files. In doubt it is a member, and its faults are shown."""
    try:
        mapping = read_mapping(path)
    except InputError:
        return None
    if refuses(kind := mapping.get("kind"), "check"):
        return f"a {kind} is for `rcverify reliability`"
    return "it is not a member file" if mapping and not _SIGNS_OF_A_MEMBER & mapping.keys() else None


def _members_in(folder: Path) -> list[Path]:
    found = []
    for path in member_files([folder]):
        if reason := "it is hidden" if path.name.startswith(".") else _why_not_a_member(path):
            print_message(f"Skipped {path}: {reason}.")
        else:
            found.append(path)
    if not found:
        raise InputError([Fault("", "the folder holds no member file")], str(folder))
    return found


def _raise(error: Exception) -> Member:
    raise error


def entries_of(paths: Sequence[Path]) -> Iterator[Entry]:
    for path in paths:
        try:
            files = _members_in(path) if path.is_dir() else [path]
        except (InputError, OSError) as error:
            yield Entry(str(path), path.name, path, partial(_raise, error))
            continue
        for file in files:
            yield Entry(str(file), file.stem, file.parent, partial(_read, file))


def _read(file: Path) -> Member:
    if file.suffix.lower() in (".csv", ".tsv", ".xlsx"):
        raise InputError([Fault("", "is a table, not a member file", f"Write: MEMBER.toml --schedule {file}")])
    return read_member(file)


def file_stems(entries: Sequence[Entry]) -> list[str]:
    """A different name for each entry's reports, safe on any file system."""
    stems: dict[str, str] = {}
    for number, entry in enumerate(entries, start=1):
        stem = "".join(letter if letter.isalnum() or letter in "-_." else "-" for letter in entry.name[:50])
        while stem.casefold() in stems:
            stem = f"{stem}-{number}"
        stems[stem.casefold()] = stem
    return list(stems.values())
