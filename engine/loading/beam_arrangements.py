"""The arrangements of a beam's loads that reach the elastic envelopes of moment, shear and reaction."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Sequence
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np

from rcverify.engine.loading.arrangements import (
    SELF_WEIGHT,
    VARIABLE_ACTIONS,
    Arrangement,
    Origin,
    arrangements_by_action,
)
from rcverify.engine.loading.beam_statics import Array, Statics
from rcverify.engine.loading.patterns import Model, as_given
from rcverify.engine.loading.wind import span_from_both_sides

if TYPE_CHECKING:
    from rcverify.engine.member import Beam
    from rcverify.standards import Trace

SHORTFALL = 0.002
"""Of the largest effect of its kind: how far below an envelope the arrangements may stay."""
USUAL_FACTORS = {"design": (1.0, 1.0), "permanent": (1.0, 1.35)} | dict.fromkeys(VARIABLE_ACTIONS, (0.0, 1.5))
"""Favourable and unfavourable. They only weigh the loads against each other: the signs choose the arrangements."""


def split_at(beam: Beam, edges: Sequence[float]) -> Model:
    """The beam with each variable distributed load cut at these supports, so that each part can be absent."""
    supports = sorted(support.x for support in beam.supports)
    names = ["left overhang", *(f"span {number}" for number in range(1, len(supports))), "right overhang"]
    loads, origins = [], []
    for index, load in enumerate(beam.loads):
        start, end = beam.load_span(load)
        cuts = [edge for edge in edges if start < edge < end]
        if load.action not in VARIABLE_ACTIONS or load.distributed is None or not cuts:
            loads.append(load)
            origins.append(Origin(index))
            continue
        for left, right in pairwise([start, *cuts, end]):
            loads.append(load.model_copy(update={"start": left, "end": right}))
            origins.append(Origin(index, names[bisect_right(supports, (left + right) / 2)]))
    return Model("", beam.model_copy(update={"loads": tuple(loads)}), tuple(origins))


def span_by_span(trace: Trace, beam: Beam) -> list[Model]:
    """What lies over a bearing is no overhang."""
    if any(load.is_on_the_ends for load in beam.loads):
        return span_from_both_sides(as_given(trace, beam)[0])
    length, statics = beam.geometry.length, Statics(beam)
    is_edge = (statics.left_faces > 1e-3) & (statics.right_faces < length - 1e-3)
    return [split_at(beam, statics.supports[is_edge].tolist())]


def _influences(beam: Beam, factors: Array) -> Array:
    """A row for each effect and sense, over the largest of its kind. A column for each load and the self-weight."""
    statics = Statics(beam)
    x = statics.stations(())
    rows = []
    for effect in (statics.moment(x), statics.shear(x), statics.reactions):
        largest = max((np.abs(effect) @ factors[1]).max(), 1e-30)
        rows += [effect / largest, -effect / largest]
    return np.vstack(rows)


def beam_arrangements(beam: Beam) -> list[Arrangement]:
    """First with every load unfavourable. Then, for whichever effect is still furthest below its envelope, with the
    loads that relieve it favourable. A permanent entry has one factor over its whole length."""
    if any(load.is_on_the_ends for load in beam.loads):
        return arrangements_by_action(beam)
    actions = [*(load.action for load in beam.loads), "permanent"]
    low, high = factors = np.array([USUAL_FACTORS[action] for action in actions]).T
    influences = _influences(beam, factors)
    relieves = (influences < -1e-9) & (low < high)
    envelope = (influences * np.where(relieves, low, high)).sum(axis=1)
    # An effect that never takes this sense needs no case, unless the prestress may give it that sense.
    reached = np.maximum(influences @ high, -np.inf if beam.tendons else 0.0)
    found: list[Arrangement] = [frozenset()]
    while (shortfall := (envelope - reached).round(9)).max() > SHORTFALL:
        favourable = relieves[shortfall.argmax()]
        reached = np.maximum(reached, influences @ np.where(favourable, low, high))
        found.append(frozenset(np.where(favourable)[0].tolist()))
    weight = len(beam.loads)
    return [frozenset(SELF_WEIGHT if index == weight else index for index in each) for each in found]
