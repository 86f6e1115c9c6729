"""The list of checks, and how they run so that all faults are found at once and none follows from another."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

from rcverify.engine.errors import Fault
from rcverify.engine.member.fields import Table, Undecidable

Faults = Iterator[Fault]
Function = TypeVar("Function", bound=Callable[..., Faults])

SLACK = 1e-6
"""In mm: the rounding of converted units."""
FORM, SHAPE, PLACE = range(3)
"""The stages: whether an entry has the right keys; whether the member has a shape; where things lie in it."""


@dataclass(frozen=True)
class _Check:
    function: Callable[..., Faults]
    kinds: tuple[type[Table], ...]
    each: str | None
    stage: int
    needs: tuple[str, ...]


_CHECKS: list[_Check] = []


def check(
    *kinds: type[Table], each: str | None = None, stage: int = PLACE, needs: tuple[str, ...] = ()
) -> Callable[[Function], Function]:
    """Registers `function(member)`, or `function(member, key, entry)` for every entry of the list `each`.

    It is skipped if an earlier stage found a fault in that entry, or under one of the keys that it `needs`.
    """

    def register(function: Function) -> Function:
        _CHECKS.append(_Check(function, kinds, each, stage, needs))
        return function

    return register


def faults_of(member: Table) -> list[Fault]:
    faults: list[Fault] = []
    undecided: set[str] = set()
    for stage in (FORM, SHAPE, PLACE):
        unsound = undecided | {".".join(fault.key.split(".")[:depth]) for fault in faults for depth in (1, 2)}
        for one in _CHECKS:
            if one.stage != stage or not isinstance(member, one.kinds) or not unsound.isdisjoint(one.needs):
                continue
            for subject in _subjects(member, one.each, unsound):
                try:
                    for fault in one.function(member, *subject):
                        faults.append(fault)
                except Undecidable:
                    undecided.update((one.each, subject[0]) if one.each else ())
    return faults


def _subjects(member: Table, each: str | None, unsound: set[str]) -> list[tuple[Any, ...]]:
    if each is None:
        return [()]
    entries = getattr(member, each, None)
    keyed = [(f"{each}.{index}", entry) for index, entry in enumerate(entries)] if isinstance(entries, tuple) else []
    return [(key, entry) for key, entry in keyed if key not in unsound]


def one_form(key: str, entry: Table, *forms: str, extras: Mapping[str, str] | None = None) -> Faults:
    """The entry must have all the keys of exactly one form, such as "count diameter".

    `extras` names, for a form, the optional keys that fit only that one.
    """
    given = {type(entry).model_fields[name].alias or name for name, value in entry if value is not None}
    begun = [form for form in forms if given.intersection(form.split())]
    mend = "Give " + ", or ".join(" and ".join(form.split()) for form in forms) + "."
    if not begun:
        yield Fault(key, "is incomplete", mend)
    elif len(begun) > 1:
        first, second = (next(name for name in form.split() if name in given) for form in begun[:2])
        yield Fault(key, f"has both {first} and {second}", mend)
    else:
        yield from (Fault(f"{key}.{name}", "is missing", mend) for name in begun[0].split() if name not in given)
        fitting = (extras or {}).get(begun[0], "").split()
        for name in sorted(given.intersection(" ".join((extras or {}).values()).split()).difference(fitting)):
            yield Fault(f"{key}.{name}", f"has no meaning beside {begun[0].split()[0]}", "Remove it.")


def unused(key: str, entry: Table, names: str, where: str) -> Faults:
    for name in names.split():
        if getattr(entry, name) is not None:
            yield Fault(
                f"{key}.{type(entry).model_fields[name].alias or name}", f"has no meaning {where}", "Remove it."
            )


def stretch_within(key: str, stretch: tuple[float, float], first: float, last: float) -> Faults:
    """Of an entry's `from` and `to`."""
    mend = f"Keep it between {first:g} and {last:g} mm."
    outside = [(name, at) for name, at in zip(("from", "to"), stretch, strict=True) if not within(at, first, last)]
    yield from (Fault(f"{key}.{name}", f"{at:g} mm is outside the member", mend) for name, at in outside)
    if not outside and stretch[1] - stretch[0] < 1:
        yield Fault(key, f"runs from {stretch[0]:g} to {stretch[1]:g} mm", "Make `to` larger than `from`.")


def within(value: float, first: float, last: float) -> bool:
    return first - SLACK <= value <= last + SLACK
