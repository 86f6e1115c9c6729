"""The product's own table for each family. The heading of the column of labels names the family."""

from collections.abc import Sequence

from rcverify.database.families import FAMILIES, Family
from rcverify.database.importing.layout import PREDICTED, THETA, Layout, Source
from rcverify.standards.sheets.errors import DataError
from rcverify.standards.sheets.headings import Heading, heading_key, split_heading

EXPORT_ONLY = ("dataset", "version", "row", "hash", "analysable", "missing", "flags")


def heading_of(name: str, family: Family) -> str:
    if name == "label":
        return family.name
    unit = family.resistance.unit if name.startswith(PREDICTED) else ""
    unit = family.quantities[name].unit if name in family.quantities else unit
    return f"{name} [{unit}]" if unit else name


def template_header(family: Family) -> list[str]:
    return [heading_of(name, family) for name in family.quantities]


def template_layout(header: Sequence[str], family: Family | None = None) -> Layout | None:
    """The layout of a filled template, in which columns may be left out, reordered or in other units."""
    keys = [heading_key(split_heading(heading)[0]) for heading in header]
    family = family or next((family for family in FAMILIES.values() if heading_key(family.name) in keys), None)
    if family is None:
        return None
    names = {heading_key(name): name for name in family.quantities}
    names |= {heading_key(other): "label" for other in (*FAMILIES, "specimen")}
    found: list[tuple[str, str]] = []
    ignored = []
    for heading, key in zip(header, keys, strict=True):
        spellings = heading.spellings if isinstance(heading, Heading) else [heading]
        key = next((each for name in spellings if (each := heading_key(split_heading(name)[0])) in names), key)
        prefix, colon, model = split_heading(heading)[0].partition(":")
        if model.strip() and (kind := prefix.strip().lower() + colon) in (PREDICTED, THETA):
            found.append((kind + model.strip().lower(), heading))
        elif key in names:
            found.append((names[key], heading))
        elif heading and key not in EXPORT_ONLY:
            ignored.append(heading)
    sources = {name: Source(heading) for name, heading in found}
    if "label" not in sources or not any(name == "resistance" or name.startswith(THETA) for name in sources):
        return None
    for name, heading in found:
        if sources[name].heading != heading:
            raise DataError(f"The columns {heading!r} and {sources[name].heading!r} both give {name}. Keep one.")
    return Layout(family, sources, ignored=tuple(ignored))


def explanation(family: Family) -> list[tuple[str, str, str, str]]:
    """For each column of the template: its heading, its possible and usual ranges, and its meaning."""

    def span(limits: tuple[float, float] | None) -> str:
        return f"{limits[0]:g} to {limits[1]:g}" if limits else ""

    forms = {"numbers": " (a list, as 1;2;3)", "yes-no": " (yes or no)"}
    return [
        (heading_of(name, family), span(each.possible), span(each.usual), each.meaning + forms.get(each.form, ""))
        for name, each in family.quantities.items()
    ]
