"""From plain data to a member, or to every fault that it has."""

import re
from contextlib import suppress
from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from rcverify.engine.errors import Fault, InputError
from rcverify.engine.member.base import FORMAT_VERSION
from rcverify.engine.member.faults import faults_of
from rcverify.engine.member.fields import FAULTY, SALVAGE, Table, shown
from rcverify.engine.member.keys import Location, choose_from, is_tag, keys_of, nearest, tables_at, tables_in
from rcverify.engine.member.kinds import KINDS, Member

MOST_FAULTS = 100

_WRONG_TYPES = {
    "bool_type": ("true or false", "Write true or false, without quotes."),
    "string_type": ("text", "Put it in quotes."),
    "model_type": ("a table", "Write it as { key = value, ... }, or under a heading in single brackets."),
    "dict_type": ("a table", "Write it as { key = value, ... }, or under a heading in single brackets."),
    "tuple_type": ("a list", "Write it in square brackets; head each table of a list with double ones, like [[bars]]."),
}


def validate(mapping: dict[str, Any], earlier: list[Fault]) -> Member:
    """`earlier` holds the faults of files that the mapping names. The mapping may be changed."""
    if not mapping:
        raise InputError([Fault("", "is empty", "Start from `rcverify new beam`.")])
    faults = _version_faults(mapping) + earlier
    kind = mapping.get("kind")
    if not isinstance(kind, str) or kind not in KINDS:
        problem = "is missing" if kind is None else f"{shown(kind)} is not a kind of member"
        raise InputError([*faults, Fault("kind", problem, choose_from(kind, KINDS))])
    model = KINDS[kind]
    mapping["format"] = FORMAT_VERSION
    try:
        member = model.model_validate(mapping)
    except ValidationError as error:
        details = [detail for detail in error.errors(include_url=False) if detail["input"] is not FAULTY]
        faults += _field_faults(model, mapping, details)
        member = model.model_validate(mapping, context=SALVAGE)
    faults = _by_case(list(dict.fromkeys(faults + faults_of(member))), mapping.get("loads"))
    if len(faults) > MOST_FAULTS:
        faults[MOST_FAULTS:] = [Fault("", f"and {len(faults) - MOST_FAULTS} more faults")]
    if faults:
        raise InputError(faults)
    return member


def _by_case(faults: list[Fault], loads: Any) -> list[Fault]:
    """A fault of a load names its case. One that every row of a table has is told once."""
    found: dict[object, Fault] = {}
    for fault in faults:
        entry = re.fullmatch(r"loads\.(\d+)(.*)", fault.key)
        load = loads[int(entry[1])] if entry and isinstance(loads, list) else None
        if entry and isinstance(load, dict) and isinstance(load.get("case"), str):
            named = Fault(fault.key, f"{fault.problem}, in the case {shown(load['case'])}", fault.mend)
            found.setdefault((entry[2], fault.problem), named)
        else:
            found[fault] = fault
    return list(found.values())


def _version_faults(mapping: dict[str, Any]) -> list[Fault]:
    version = mapping.get("format")
    if type(version) is int and version > FORMAT_VERSION:
        problem = f"{shown(version)} is newer than this rcverify, which reads format {FORMAT_VERSION}"
        raise InputError([Fault("format", problem, "Upgrade rcverify.")])
    if type(version) is int and version == FORMAT_VERSION:
        return []
    problem = "is missing" if version is None else f"{shown(version)} is not a version of the file format"
    mend = f"Begin the file with format = {FORMAT_VERSION}."
    return [Fault("format", problem, mend + (" A safety format belongs in [verification]." * isinstance(version, str)))]


def _field_faults(model: type[Table], mapping: dict[str, Any], details: list[ErrorDetails]) -> list[Fault]:
    """Also mends `mapping` so far that the rest of it can be checked."""
    faults: list[Fault] = []
    misspelt: set[Location] = set()
    for detail in sorted(details, key=lambda detail: detail["type"] == "missing")[: 10 * MOST_FAULTS]:
        location = detail["loc"]
        if detail["type"] == "extra_forbidden":
            given = _entry_at(mapping, location[:-1])
            meant, mend = _unknown_key(model, location)
            if meant and meant not in given:
                misspelt.add((*location[:-1], meant))
            faults.append(Fault(_key(location), "is not a known key", mend))
        elif location not in misspelt and not _follows_from_entries(detail):
            faults.append(_fault(model, detail))
    for detail in details:
        if detail["type"] == "extra_forbidden":
            _entry_at(mapping, detail["loc"][:-1]).pop(detail["loc"][-1], None)
    for absent in (*misspelt, *(detail["loc"] for detail in details if detail["type"] == "missing")):
        _entry_at(mapping, absent[:-1])[absent[-1]] = FAULTY
    return faults


def _follows_from_entries(detail: ErrorDetails) -> bool:
    """pydantic counts only the sound entries of a list, and so finds it too short."""
    return detail["type"] == "too_short" and len(detail["input"]) >= detail["ctx"]["min_length"]


def _entry_at(mapping: dict[str, Any], location: Location) -> dict[Any, Any]:
    entry: Any = mapping
    with suppress(LookupError, TypeError):
        for part in location:
            entry = entry if is_tag(part) or entry is FAULTY else entry[part]
        if isinstance(entry, dict):
            return entry
    return {}


def _key(location: Location) -> str:
    return ".".join(shown(part).strip('"') for part in location if not is_tag(part))


def _unknown_key(model: type[Table], location: Location) -> tuple[str | None, str]:
    word = str(location[-1])
    known = [key for table in tables_at(model, location[:-1]) for key in keys_of(table)]
    if meant := nearest(word, known):
        return meant, f'Did you mean "{meant}"?'
    if word in keys_of(model) and not tables_in(keys_of(model)[word]):
        return None, "Move it to the top of the file, above the first table."
    homes = [
        name for name, inner in keys_of(model).items() if any(word in keys_of(table) for table in tables_in(inner))
    ]
    move = f"Move it to [{homes[0]}], or remove it." if len(homes) == 1 and homes[0] != location[0] else "Remove it."
    return None, f"{move} The keys here are {', '.join(known)}."


def _fault(model: type[Table], detail: ErrorDetails) -> Fault:
    kind, location, value, context = detail["type"], detail["loc"], detail["input"], detail.get("ctx", {})
    if kind == "refused":
        return Fault(_key(location), context["problem"], context["mend"])
    if kind == "missing":
        return Fault(_key(location), "is missing", _how_to_add(model, location))
    if kind == "literal_error":
        single = location[:-1] if location[-2:-1] in (("format",), ("anchorage",)) else location
        choices = re.findall(r"'([^']*)'", context["expected"])
        quote = "" if isinstance(value, str) else "Write it as text, in quotes. "
        return Fault(_key(single), f"{shown(value)} is not known", quote + choose_from(value, choices))
    if kind == "union_tag_invalid":
        shape, choices = value.get("shape"), re.findall(r"<(\w+)>", context["expected_tags"])
        return Fault(_key((*location, "shape")), f"{shown(shape)} is not a shape here", choose_from(shape, choices))
    if kind in _WRONG_TYPES:
        wanted, mend = _WRONG_TYPES[kind]
        return Fault(_key(location), f"must be {wanted}, not {shown(value)}", mend)
    if kind in ("too_long", "string_too_long"):
        return Fault(_key(location), f"is longer than {context['max_length']}", "Shorten it.")
    if kind in ("too_short", "string_too_short"):
        return Fault(_key(location), "is too short", f"Give at least {context['min_length']}.")
    return Fault(_key(location), detail["msg"], "See `rcverify schema`.")


def _how_to_add(model: type[Table], location: Location) -> str:
    if isinstance(location[-1], int):
        return "Complete the list."
    for table in tables_at(model, location[:-1]):
        annotation = keys_of(table).get(location[-1])
        if inner := tables_in(annotation):
            needed = [key for key, field in inner[0].model_fields.items() if field.is_required()]
            return f"Add this table, with {', '.join(needed)}." if needed else "Add this table."
        field = table.model_fields.get(location[-1])
        examples = [note.example for note in field.metadata if hasattr(note, "example")] if field else []
        if examples:
            return f'Add it, like {location[-1]} = "{examples[0]}".'
        if choices := [choice for choice in getattr(annotation, "__args__", ()) if isinstance(choice, str)]:
            return f"Add it. {choose_from(None, choices)}"
    return "Add it."
