"""Which keys exist where, and which one a user may have meant."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Annotated, Any, get_args, get_origin

from rcverify.engine.member.fields import Table
from rcverify.standards.spelling import similar

Location = Sequence[str | int]

# What engineers call these things elsewhere, in plain lower case.
_SYNONYMS = {
    "b": ("width",),
    "bw": ("width",),
    "webwidth": ("width",),
    "h": ("height",),
    "depth": ("height", "y"),
    "span": ("length",),
    "t": ("thickness",),
    "fc": ("fcm",),
    "fy": ("fym",),
    "fu": ("fum",),
    "grade": ("class",),
    "stirrups": ("web",),
    "links": ("web",),
    "ties": ("web",),
    "reinforcement": ("bars",),
    "holes": ("openings",),
    "number": ("count",),
    "n": ("count",),
    "phi": ("diameter",),
    "dia": ("diameter",),
    "start": ("from",),
    "end": ("to",),
    "type": ("kind", "action", "shape"),
    "udl": ("distributed",),
    "mesh": ("element_size",),
    "meshsize": ("element_size",),
    "flange": ("top_flange", "flanges"),
    "flangewidth": ("top_flange", "flanges"),
    "flangethickness": ("top_flange",),
}


def keys_of(table: type[Table]) -> dict[str, Any]:
    """Each key as it is written in a file, with its annotation."""
    return {field.alias or name: field.annotation for name, field in table.model_fields.items()}


def leaves(annotation: Any) -> Iterator[Any]:
    """The plain types and literal values that an annotation is made of."""
    arguments = get_args(annotation)
    if get_origin(annotation) is Annotated:
        arguments = arguments[:1]
    elif get_origin(annotation) is dict:
        arguments = arguments[1:]
    if not arguments:
        yield annotation
    for argument in arguments:
        yield from leaves(argument)


def tables_in(annotation: Any) -> list[type[Table]]:
    return [leaf for leaf in leaves(annotation) if isinstance(leaf, type) and issubclass(leaf, Table)]


def is_tag(part: str | int) -> bool:
    """Whether this part of an error's location names a choice among tables, and is no key."""
    return part in ("<rectangle>", "<tee>", "<i>", "<circle>", "<one>", "<several>", "[key]")


def tables_at(root: type[Table], location: Location) -> list[type[Table]]:
    """The tables that may stand at a location."""
    tables = [root]
    for part in location:
        if is_tag(part):
            shapes = {table: table.model_fields.get("shape") for table in tables}
            tables = [table for table, shape in shapes.items() if shape and f"<{shape.default}>" == part]
        elif annotations := [keys_of(table)[str(part)] for table in tables if part in keys_of(table)]:
            tables = [table for annotation in annotations for table in tables_in(annotation)]
    return tables


def _bare(word: str) -> str:
    return "".join(filter(str.isalnum, word[:100].lower()))


def nearest(word: str, known: Iterable[str]) -> str | None:
    by_bare = {_bare(name): name for name in known}
    bare = _bare(word)
    meant = (by_bare.get(bare), *(name for name in _SYNONYMS.get(bare, ()) if name in by_bare.values()))
    swapped = (name for key, name in by_bare.items() if sorted(key) == sorted(bare))
    close = (by_bare[key] for key in similar(bare, by_bare, cutoff=0.65))
    return next((name for name in (*meant, *swapped, *close) if name), None)


def choose_from(word: object, known: Iterable[str]) -> str:
    """The mend for a word that is none of the known ones."""
    names = list(known)
    meant = nearest(word, names) if isinstance(word, str) else None
    listed = ", ".join(f'"{name}"' for name in names)
    return f'Did you mean "{meant}"? Choose from {listed}.' if meant and len(names) > 1 else f"Choose from {listed}."
