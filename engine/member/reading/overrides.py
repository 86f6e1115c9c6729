"""Changing single keys of a member, as the columns of a schedule do."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from os import PathLike
from typing import Any

from rcverify.engine.errors import Fault, InputError
from rcverify.engine.member.fields import Table, shown
from rcverify.engine.member.keys import keys_of, leaves, tables_at
from rcverify.engine.member.kinds import KINDS, Member
from rcverify.engine.member.reading.documents import DEEPEST, parse_toml, plain_mapping
from rcverify.engine.member.reading.files import faults_in, member_of
from rcverify.engine.member.reading.separators import separator_faults
from rcverify.engine.member.settings import Variable
from rcverify.standards.units import UnitError, parse_value

_TRUTHS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}


def override(
    member: Member | Mapping[str, Any],
    changes: Mapping[str, Any],
    *,
    file: str | None = None,
    folder: str | PathLike[str] | None = None,
) -> Member:
    """The member with new values at dotted keys, such as {"bars.0.y": "60 mm"}, validated again.

    A value is what a member file would hold, or the text of a spreadsheet's cell. None removes the key.
    `file` and `folder` are those of `parse_member`.
    """
    with faults_in(file):
        mapping = plain_mapping(member) if isinstance(member, Mapping) else member.stated()
        # Each by itself, since the member and the changes may come from people who write numbers differently.
        faults = [*separator_faults(mapping), *separator_faults(changes)]
        faults += _apply(mapping, changes)
        try:
            changed = member_of(plain_mapping(mapping), [], file, folder)
        except InputError as error:
            faults += error.faults
        if faults:
            raise InputError(faults)
    return changed


def _apply(mapping: dict[str, Any], changes: Mapping[str, Any]) -> Iterator[Fault]:
    model = KINDS.get(str(changes.get("kind", mapping.get("kind"))))
    for key, value in changes.items():
        path = _path(key)
        if problem := _assign(mapping, path, _from_cell(value, model, path) if model else value):
            yield Fault(shown(key).strip('"'), problem, 'Write a key like "bars.0.y"; entries count from 0.')


def _path(key: str) -> list[str]:
    """The names of claims and variables have dots of their own."""
    first, *rest = (part.strip().strip('"') for part in key.replace("[", ".").replace("]", "").split("."))
    if first == "variables" and len(rest) > 1 and rest[-1] in Variable.model_fields:
        return [first, ".".join(rest[:-1]), rest[-1]]
    return [first, ".".join(rest)] if first in ("claims", "variables") and rest else [first, *rest]


def _is_index(part: str) -> bool:
    return part.isascii() and part.isdigit() and len(part) < 6


def _assign(mapping: dict[str, Any], path: list[str], value: Any) -> str | None:
    """Returns the problem, if there is one."""
    if len(path) > DEEPEST or not all(path):
        return "is not a key"
    entry: Any = mapping
    for part, following in zip(path, (*path[1:], None), strict=True):
        slot: str | int = part
        if isinstance(entry, list):
            if not _is_index(part) or int(part) > len(entry):
                return f"{shown(part)} is not an entry of a list of {len(entry)}"
            slot = int(part)
        present = slot < len(entry) if isinstance(slot, int) else slot in entry
        if value is None and not present:
            return None
        if isinstance(entry, list) and not present:
            entry.append(None)
        if following is None and value is None:
            del entry[slot]
        elif following is None:
            entry[slot] = plain_mapping({"": value})[""]
        else:
            if not present or not isinstance(entry[slot], dict | list):
                entry[slot] = [] if _is_index(following) else {}
            entry = entry[slot]
    return None


def _from_cell(value: Any, model: type[Table], path: list[str]) -> Any:
    """Spreadsheets do not keep text and numbers apart, so the key decides which one is meant."""
    names = [part for part in path if not _is_index(part)] or [""]
    wanted = [leaf for table in tables_at(model, names[:-1]) for leaf in leaves(keys_of(table).get(names[-1]))]
    if value is None or isinstance(value, Mapping | list | tuple):
        return value
    if wanted and bool in wanted:
        return _TRUTHS.get(str(value).strip().lower(), value)
    if not isinstance(value, str):
        return str(value) if str in wanted and float not in wanted else value
    text = value.strip()
    if text.startswith(("[", "{")) and names[-1] not in ("name", "note"):
        with suppress(InputError):
            return parse_toml(f"value = {text}")["value"]
    if float in wanted or int in wanted:
        with suppress(UnitError):
            return parse_value(text, "")
    return text
