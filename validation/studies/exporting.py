"""What a validation writes out: a table of its ratios, and a specimen as a member file."""

from __future__ import annotations

import textwrap
from pathlib import Path
from typing import TYPE_CHECKING

from rcverify.engine.errors import Fault, InputError
from rcverify.engine.results.measure import Measure
from rcverify.standards.sheets.writing import replacing, write_table
from rcverify.standards.spelling import did_you_mean, similar
from rcverify.validation.families import FAMILIES
from rcverify.validation.studies.filters import matches
from rcverify.validation.studies.selection import specimens_of
from rcverify.validation.studies.specimens import as_member, name_of
from rcverify.validation.studies.summary import parameter_names
from rcverify.validation.studies.validating import as_input_error

if TYPE_CHECKING:
    from rcverify.database import Specimen, Store
    from rcverify.validation.studies.study import Recipe, Study

_COLUMNS = ("family", "dataset", "series", "name", "model", "test", "predicted", "unit", "theta", "mode", "note")
_HASH_SHOWN = 10


def write_text(path: Path, text: str) -> None:
    with as_input_error(), replacing(path) as scratch:
        scratch.write_text(text, encoding="utf-8", newline="\n")


def write_ratios(study: Study, path: Path) -> None:
    """A row for every test, those screened out included."""
    outcomes = tuple(outcome for group in study.groups for outcome in group.outcomes)
    names = parameter_names(outcomes)
    rows = [
        [*(getattr(each, column) for column in _COLUMNS), *(each.parameters.get(name) for name in names)]
        for each in outcomes
    ]
    for each in (each for group in study.groups for each in group.screened):
        specimen, note = each.specimen, f"left out: {each.reason}" + (f" ({each.detail})" if each.detail else "")
        cells = {"family": specimen.family, "dataset": specimen.dataset, "name": name_of(specimen), "note": note}
        rows.append([cells.get(column) for column in (*_COLUMNS, *names)])
    with as_input_error():
        write_table(path, (*_COLUMNS, *names), rows)


def find_specimen(store: Store, recipe: Recipe, wanted: str) -> Specimen:
    """By its label, by its series and label, or by the start of its hash."""
    with as_input_error():
        known = [each for family in recipe.families or (None,) for each in specimens_of(store, family, recipe.datasets)]
    found = [
        each
        for each in known
        if matches(each.label, wanted)
        or matches(name_of(each), wanted)
        or (len(wanted) >= _HASH_SHOWN and each.hash.startswith(wanted))
    ]
    found = list({each.hash: each for each in [each for each in found if each.analysable] or found[:1]}.values())
    if len(found) == 1:
        return found[0]
    if found:
        listed = "; ".join(f"{each.hash[:_HASH_SHOWN]} for {name_of(each)}" for each in found[:8])
        raise InputError([Fault("--member", f"{wanted[:60]!r} fits {len(found)} specimens", f"Give one of: {listed}.")])
    mend = did_you_mean(similar(wanted, {each.label for each in known}, most=3), quote="")
    raise InputError([Fault("--member", f"there is no specimen {wanted[:60]!r}", mend)])


def member_file(specimen: Specimen, strategy: str | None = None) -> str:
    """The text of a member file, which says in comments what the test gave and what is assumed."""
    family = FAMILIES.get(specimen.family)
    if not specimen.analysable:
        raise InputError([Fault(name_of(specimen), f"it lacks {', '.join(specimen.missing)}, so it makes no member")])
    reason = family.reason_to_screen(specimen) if family else None
    try:
        member = as_member(specimen, strategy)
    except AssertionError:  # A screened specimen may lack what its family's conversion takes for granted.
        raise InputError([Fault(name_of(specimen), f"it makes no member: {reason}")]) from None
    assert family
    load = Measure.of(family.resistance(specimen), "MPa" if specimen.family == "panel" else "kN")
    remarks = [
        f"{name_of(specimen)}, of the dataset {specimen.dataset}. Resistance in the test: {load}.",
        *([f"A validation leaves it out: {reason}."] if reason else []),
        *family.assumptions,
    ]
    printable = ("".join(letter if letter.isprintable() else " " for letter in remark) for remark in remarks)
    return "".join(f"# {line}\n" for remark in printable for line in textwrap.wrap(remark, 110)) + member.to_toml()
