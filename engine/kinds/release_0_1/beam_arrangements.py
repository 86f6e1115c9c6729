"""The arrangements of a beam's loads, by rules of thumb. Bays count from the left overhang, which is 0."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterator
from itertools import chain

from rcverify.engine.loading.arrangements import (
    VARIABLE_ACTIONS,
    Arrangement,
    Entries,
    entries_of,
    leaves_only_weight,
    weight_of,
)
from rcverify.engine.loading.beam_arrangements import split_at
from rcverify.engine.loading.patterns import Model
from rcverify.engine.member import Beam
from rcverify.engine.member.loads import BeamLoad
from rcverify.standards import Trace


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
    variable, permanent = entries_of(beam.loads, VARIABLE_ACTIONS), entries_of(beam.loads, ["permanent"])
    bays = {index: _bay_of(beam, load) for index, load in enumerate(beam.loads)}
    spread = weight_of(beam) | {index for index in permanent if bays[index] is None}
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
        found = [arrangement for arrangement in found if not leaves_only_weight(beam, arrangement)]
    return list(dict.fromkeys(found))


def span_by_span(trace: Trace, beam: Beam) -> list[Model]:
    return [split_at(beam, _bay_edges(beam))]
