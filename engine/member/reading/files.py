"""From a file, text or mapping to a member."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from os import PathLike
from pathlib import Path
from typing import Any

from rcverify.engine.errors import Fault, InputError
from rcverify.engine.member.kinds import Member
from rcverify.engine.member.reading.documents import parse_toml, plain_mapping, read_bytes
from rcverify.engine.member.reading.named_files import embed_files
from rcverify.engine.member.reading.separators import separator_faults
from rcverify.engine.member.reading.validation import validate


@contextmanager
def faults_in(file: str | None) -> Iterator[None]:
    """Names the file in an InputError."""
    try:
        yield
    except InputError as error:
        faults = [Fault(*map(_harmless, (fault.key, fault.problem, fault.mend))) for fault in error.faults]
        raise InputError(faults, file) from None


def _harmless(text: str) -> str:
    """Messages quote the user's text, which must not steer a terminal or start a new line."""
    return "".join(character if character.isprintable() else "?" for character in text)


def read_mapping(path: str | PathLike[str]) -> dict[str, Any]:
    """The content of a TOML file, not yet validated."""
    with faults_in(str(path)):
        return parse_toml(read_bytes(Path(path)))


def read_member(path: str | PathLike[str]) -> Member:
    """Read a member file. Raises InputError with all its faults."""
    return parse_member(read_mapping(path), file=str(path), folder=Path(path).parent)


def parse_member(
    source: str | bytes | Mapping[str, Any], *, file: str | None = None, folder: str | PathLike[str] | None = None
) -> Member:
    """A member from the text or the data of a member file. Raises InputError with all its faults.

    `file` is only a name for messages. A drawing or an overlay is looked for in `folder`, and taken into the member.
    Without a folder the source can name no file, so nothing is read from the disk.
    """
    with faults_in(file):
        mapping = parse_toml(source) if isinstance(source, str | bytes) else plain_mapping(source)
        return member_of(mapping, separator_faults(mapping), file, folder)


def member_of(
    mapping: dict[str, Any], earlier: list[Fault], file: str | None, folder: str | PathLike[str] | None
) -> Member:
    """From plain data, which is changed. `earlier` holds the faults that were found in how it was written."""
    if file and "name" not in mapping:
        mapping["name"] = "".join(filter(str.isprintable, Path(file).stem))[:200]
    return validate(mapping, earlier + embed_files(mapping, None if folder is None else Path(folder)))
