"""Which loads may be favourable, and so are tried absent or at their lower factor."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, combinations, pairwise

from rcverify.engine.errors import Fault, InputError
from rcverify.engine.member import Beam, Column, Member, Panel, Region, Wall
from rcverify.engine.member.loads import BeamLoad, Load

VARIABLE_ACTIONS = ("imposed", "snow", "wind")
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


def _entries(loads: Sequence[Load], actions: Sequence[str]) -> Entries:
    return frozenset(index for index, load in enumerate(loads) if load.action in actions)


def _weight(member: Member) -> Entries:
    return frozenset({SELF_WEIGHT} if member.self_weight_total() else ())


def all_unfavourable(member: Member) -> list[Arrangement]:
    return [frozenset()]


# Beams. Bays are the left overhang (0), the spans, and the right overhang.


def _supports(beam: Beam) -> list[float]:
    return sorted(support.x for support in beam.supports)


def _bay_edges(beam: Beam) -> list[float]:
    """The supports that part a distributed load. An overhang no longer than the depth is just the beam's end."""
    depth, length = beam.geometry.section.height, beam.geometry.length
    first, *inner, last = _supports(beam)
    return [*([first] if first > depth else []), *inner, *([last] if length - last > depth else [])]


def _bay_at(beam: Beam, x: float) -> int:
    supports = _supports(beam)
    return len(supports) - 1 if x == supports[-1] else bisect_right(supports, x)


def _bay_of(beam: Beam, load: BeamLoad) -> int | None:
    """None for a load that is spread over several."""
    if load.x is not None:
        return _bay_at(beam, load.x)
    start, end = beam.load_span(load)
    return None if any(start < edge < end for edge in _bay_edges(beam)) else _bay_at(beam, (start + end) / 2)


def split_by_span(beam: Beam) -> tuple[Beam, tuple[Origin, ...]]:
    """The beam with each variable distributed load cut at the supports, so that each part can be absent."""
    names = ["left overhang", *(f"span {number}" for number in range(1, len(beam.supports))), "right overhang"]
    loads, origins = [], []
    for index, load in enumerate(beam.loads):
        if load.action not in VARIABLE_ACTIONS or _bay_of(beam, load) is not None:
            loads.append(load)
            origins.append(Origin(index))
            continue
        start, end = beam.load_span(load)
        for left, right in pairwise([start, *(edge for edge in _bay_edges(beam) if start < edge < end), end]):
            loads.append(load.model_copy(update={"start": left, "end": right}))
            origins.append(Origin(index, names[_bay_at(beam, (left + right) / 2)]))
    return beam.model_copy(update={"loads": tuple(loads)}), tuple(origins)


def _adverse_bays(bays: int) -> Iterator[frozenset[int]]:
    """Influence lines change sign from bay to bay: alternate bays for a span, and both neighbours for a support."""
    every = frozenset(range(bays))
    for_supports = (
        frozenset(bay for bay in every if (left - bay if bay <= left else bay - left - 1) % 2 == 0)
        for left in range(bays - 1)
    )
    for adverse in chain([every, frozenset(range(0, bays, 2))], for_supports):
        yield adverse
        yield every - adverse


def _favourable_for_shear(beam: Beam, variable: Entries) -> Iterator[Entries]:
    """Between two loads in one span, the shear is largest when those on one side are absent."""
    places = {index: (_bay_of(beam, beam.loads[index]) or 0, *beam.load_span(beam.loads[index])) for index in variable}
    for span in range(1, len(beam.supports)):
        inside = sorted({(start, end) for bay, start, end in places.values() if bay == span})
        for cut in sorted({end for _, end in inside if any(start >= end for start, _ in inside)}):
            raising: set[int] = set()
            lowering: set[int] = set()
            for index, (bay, start, end) in places.items():
                if bay != span:
                    (raising if (bay - span) % 2 == (bay < span) else lowering).add(index)
                elif start >= cut:
                    raising.add(index)
                elif end <= cut:
                    lowering.add(index)
            yield frozenset(raising)
            yield frozenset(lowering)


def beam_arrangements(beam: Beam) -> list[Arrangement]:
    """Of a beam that `split_by_span` has prepared. A permanent entry has one factor over its whole length."""
    variable, permanent = _entries(beam.loads, VARIABLE_ACTIONS), _entries(beam.loads, ["permanent"])
    bays = {index: _bay_of(beam, load) for index, load in enumerate(beam.loads)}
    spread = _weight(beam) | {index for index in permanent if bays[index] is None}
    every_permanent = permanent | spread
    found: list[Arrangement] = []
    for adverse in _adverse_bays(len(beam.supports) + 1):
        favourable = frozenset(index for index, bay in bays.items() if bay is not None and bay not in adverse)
        absent, relieving = favourable & variable, favourable & permanent
        found += [absent, absent | every_permanent]
        if relieving and permanent - spread - relieving:
            found += [absent | relieving, absent | relieving | spread]
    for absent in _favourable_for_shear(beam, variable):
        found += [absent, absent | every_permanent]
    if not _bay_edges(beam) and all(bay == 1 for bay in bays.values()):
        # In one span without overhangs, no load relieves the beam of its own weight.
        found = [arrangement for arrangement in found if not _leaves_only_weight(beam, arrangement)]
    return list(dict.fromkeys(found))


def _leaves_only_weight(member: Beam | Wall | Column, arrangement: Arrangement) -> bool:
    return len(arrangement & _entries(member.loads, VARIABLE_ACTIONS)) == len(member.loads)


# Other members: nothing is known of their influence lines, so every group of loads is tried both ways.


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
            groups[number] |= _weight(member)
            break
    else:
        groups += [_weight(member)] if _weight(member) else []
    return [arrangement for arrangement in _every_way(groups) if not _leaves_only_weight(member, arrangement)]


def wall_arrangements(wall: Wall) -> list[Arrangement]:
    """The levels of one action that push the same way act together."""
    return _upright_arrangements(wall, lambda index: (wall.loads[index].unit_vector, wall.loads[index].x))


def column_arrangements(column: Column) -> list[Arrangement]:
    def likeness(index: int) -> Hashable:
        load = column.loads[index]
        return load.direction, load.end_eccentricities, load.eccentricity_z

    return _upright_arrangements(column, likeness)


def free_arrangements(member: Panel | Region) -> list[Arrangement]:
    weight = _weight(member)
    return _every_way([*_grouped(member.loads, lambda index: index), *([weight] if weight else [])])
