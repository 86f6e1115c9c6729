"""Which loads may be favourable, and so are tried absent or at their lower factor.

Where nothing is known of a member's influence lines, every group of loads is tried both ways.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from itertools import chain, combinations

from rcverify.engine.errors import Fault, InputError
from rcverify.engine.member import Beam, Column, Member, Panel, Region, Wall
from rcverify.engine.member.load_lines import wall_lines
from rcverify.engine.member.loads import END_MOMENTS, Load

VARIABLE_ACTIONS = ("imposed", "snow", "wind", "traffic")
SELF_WEIGHT = -1
"""Stands among the indices of `member.loads`."""
MOST_FREE_GROUPS = 7

Entries = frozenset[int]
Arrangement = Entries
"""The loads that are taken as favourable: variable ones are absent, permanent ones have their lower factor."""


@dataclass(frozen=True)
class Origin:
    """The entry of the member file that a load, or a part of one, comes from."""

    index: int
    part: str = ""


def entries_of(loads: Sequence[Load], actions: Sequence[str]) -> Entries:
    return frozenset(index for index, load in enumerate(loads) if load.action in actions)


def weight_of(member: Member) -> Entries:
    return frozenset({SELF_WEIGHT} if member.self_weight_total() else ())


def all_unfavourable(member: Member) -> list[Arrangement]:
    return [frozenset()]


def leaves_only_weight(member: Beam | Wall | Column, arrangement: Arrangement) -> bool:
    return len(arrangement & entries_of(member.loads, VARIABLE_ACTIONS)) == len(member.loads)


def _every_way(groups: Sequence[Entries]) -> list[Arrangement]:
    if len(groups) > MOST_FREE_GROUPS:
        problem = f"{len(groups)} independent groups of loads give too many combinations (at most {MOST_FREE_GROUPS})"
        raise InputError([Fault("loads", problem, 'Give the governing combination as loads with action = "design".')])
    subsets = chain.from_iterable(combinations(groups, size) for size in range(len(groups) + 1))
    return [frozenset(chain.from_iterable(subset)) for subset in subsets]


def _grouped(loads: Sequence[Load], likeness: Callable[[int], Hashable]) -> list[Entries]:
    groups: dict[Hashable, set[int]] = {}
    for index, load in enumerate(loads):
        if load.action != "design":
            groups.setdefault((load.action, likeness(index)), set()).add(index)
    return [frozenset(group) for group in groups.values()]


def _upright_arrangements(member: Wall | Column, likeness: Callable[[int], Hashable]) -> list[Arrangement]:
    groups = _grouped(member.loads, likeness)
    for number, group in enumerate(groups):
        load = member.loads[min(group)]
        if load.action == "permanent" and load.direction in ("vertical", "axial"):
            groups[number] |= weight_of(member)
            break
    else:
        groups += [weight_of(member)] if weight_of(member) else []
    return [arrangement for arrangement in _every_way(groups) if not leaves_only_weight(member, arrangement)]


def wall_arrangements(wall: Wall) -> list[Arrangement]:
    """The levels of one action that push the same way act together."""

    def likeness(index: int) -> Hashable:
        load, (line, *_) = wall.loads[index], wall_lines(wall, wall.loads[index])
        is_local = not load.is_lateral and (load.start, load.end) != (None, None)
        return load.unit_vector, line.middle[0] if is_local else load.x

    return _upright_arrangements(wall, likeness)


def column_arrangements(column: Column) -> list[Arrangement]:
    def likeness(index: int) -> Hashable:
        load = column.loads[index]
        moments = (getattr(load, name) for names in END_MOMENTS.values() for name in names)
        return load.direction, load.sign, load.plane, load.end_eccentricities, load.eccentricity_z, *moments

    return _upright_arrangements(column, likeness)


def arrangements_by_action(beam: Beam) -> list[Arrangement]:
    """The forces on the ends of a span belong to all the loads of their action."""
    groups = {beam.loads[min(group)].action: group for group in _grouped(beam.loads, lambda index: None)}
    groups["permanent"] = groups.get("permanent", frozenset()) | weight_of(beam)
    return [each for each in _every_way([*filter(None, groups.values())]) if not leaves_only_weight(beam, each)]


def free_arrangements(member: Panel | Region) -> list[Arrangement]:
    """The forces of one action on the cuts of a region act together."""

    def likeness(index: int) -> Hashable:
        if isinstance(member, Region) and tuple(sorted(member.contact(member.loads[index]))) in member.rigid_edges:
            return None
        return index

    weight = weight_of(member)
    return _every_way([*_grouped(member.loads, likeness), *([weight] if weight else [])])
