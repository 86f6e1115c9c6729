"""The few positions of moving axles that use a beam most, by influence lines and the strength of each section."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.ndimage import minimum_filter1d

from rcverify.engine.code_checks.sections.beam_stations import BeamStations
from rcverify.engine.loading.arrangements import SELF_WEIGHT
from rcverify.engine.loading.axles import Axles
from rcverify.engine.loading.beam_arrangements import USUAL_FACTORS, span_by_span
from rcverify.engine.loading.beam_statics import Array, Statics
from rcverify.engine.loading.patterns import Model
from rcverify.engine.member import Beam
from rcverify.engine.results.notices import assumption
from rcverify.standards import RangeError, Trace

_STATIONS = 240
_NEAR_THE_WORST = 0.8
"""A peak below this share of the worst of its kind cannot govern, though the strengths are only estimates."""
_REACHED = 0.997
_CRACK_REACHES = 1 / 3, 1.0
"""In heights. An inclined crack, steep or flat, brings the moment of one section to the bars of another."""
_STRAIGHT_TO_THE_SUPPORT = 2.25
"""In depths d: a load nearer than this relieves the web."""
_MOVING = assumption(
    "moving-axles",
    "The axles move both ways. They are verified where they give the largest moments, shears and reactions, and where "
    "those are largest over the strength of the section.",
)


class _Effect(NamedTuple):
    """A row for each station or support, in the sense that does harm."""

    of_others: Array
    of_axles: Array

    def reversed(self) -> "_Effect":
        return _Effect(-self.of_others, -self.of_axles)


def _strengths(trace: Trace, beam: Beam, x: Array) -> tuple[Array, Array, Array]:
    """In sagging, hogging and shear. That in shear need only tell a weak length from a strong one."""
    try:
        stations = BeamStations(trace.scratch(), beam)
    except RangeError:  # The checks say so.
        return np.ones_like(x), np.ones_like(x), np.ones_like(x)
    d, ratio = stations.least_d, stations.A_sl.max(axis=0) / (beam.web_thickness * stations.least_d)
    in_concrete = 0.12 * (1 + np.sqrt(200 / d)) * np.cbrt(100 * ratio * float(stations.web.f_ck))
    in_links = 2 * stations.given_links * stations.has_links * stations.f_ywk
    # Bars are anchored near the beam's ends, where the largest reaction is what tries them.
    end = min(beam.box.height, x[-1] / 2)
    inner, least = np.clip(x, end, x[-1] - end), 1e-3 * stations.M_Rd.max() + 1.0
    sagging, hogging = (np.interp(inner, stations.x, each).clip(least) for each in stations.M_Rd)
    return sagging, hogging, np.interp(x, stations.x, d * np.maximum(in_concrete, in_links)).clip(1e-3)


def _peaks(values: Array, least: float) -> list[int]:
    padded = np.r_[-np.inf, values, -np.inf]
    is_peak = (values > padded[:-2]) & (values >= padded[2:]) & (values > max(least, 0.0))
    return np.flatnonzero(is_peak).tolist()


class _Search:
    def __init__(self, trace: Trace, axles: Axles) -> None:
        self.trace, self.axles, self.beam, self.statics = trace, axles, axles.beam, Statics(axles.beam)
        actions = [*(load.action for load in self.beam.loads), "permanent"]
        self.low, self.high = np.array([USUAL_FACTORS[action] for action in actions]).T
        self.may_be_absent, self.factor = not USUAL_FACTORS[axles.group.action][0], USUAL_FACTORS[axles.group.action][1]
        self.x = np.linspace(0, self.statics.length, _STATIONS + 1).clip(1e-3, self.statics.length - 1e-3)

    def _effect(self, of_others: Array, of_a_unit_load: Array) -> _Effect:
        return _Effect(of_others, self.factor * self.axles.effects(of_a_unit_load))

    def envelope(self, effect: _Effect) -> Array:
        of_axles = effect.of_axles.max(axis=1)
        of_others = np.maximum(effect.of_others * self.low, effect.of_others * self.high).sum(axis=1)
        return np.asarray(of_others + (of_axles.clip(0.0) if self.may_be_absent else of_axles))

    def _at_peaks(self, effect: _Effect, strengths: tuple[Array, Array]) -> Iterator[tuple[_Effect, int]]:
        senses = effect, effect.reversed()
        used = [self.envelope(each) / strength for each, strength in zip(senses, strengths, strict=True)]
        for each, own in zip(senses, used, strict=True):
            yield from ((each, at) for at in _peaks(own, _NEAR_THE_WORST * np.max(used)))

    def _shears(self) -> Iterator[_Effect]:
        """Whole, and without what passes straight into a support."""
        x, statics, places = self.x, self.statics, self.axles.places
        is_in_a_span = ~statics.is_over_support(x)[:, None]
        of_others, unit = (is_in_a_span * each.shear(x) for each in (statics, self.axles.of_a_unit_load))
        yield self._effect(of_others, unit)
        left, right = statics.faces_around(places)
        clear = np.minimum(places - left, right - places) - self.beam.plate_length(self.axles.group.plate) / 2
        shares = (clear / (_STRAIGHT_TO_THE_SUPPORT * 0.9 * self.beam.box.height)).clip(0.25, 1.0)
        yield self._effect(of_others, unit[:, :-1] * shares)

    def targets(self) -> Iterator[tuple[_Effect, int]]:
        x, statics, unit = self.x, self.statics, self.axles.of_a_unit_load
        sagging, hogging, shear = _strengths(self.trace, self.beam, x)
        moment, (whole, reduced) = self._effect(statics.moment(x), unit.moment(x)), self._shears()
        largest = max(self.envelope(each).max() for each in (moment, moment.reversed()))
        for each in (moment, moment.reversed()):
            yield from ((each, at) for at in _peaks(self.envelope(each), 0.1 * largest))
        for reach in _CRACK_REACHES:
            window = 2 * round(reach * self.beam.box.height / (x[2] - x[1])) + 1
            yield from self._at_peaks(moment, (minimum_filter1d(sagging, window), minimum_filter1d(hogging, window)))
        for each in (whole, reduced):
            yield from self._at_peaks(each, (shear, shear))
        for box in (opening.box for opening in self.beam.openings):
            # A load on the opening's edge still has a strut past it, which one further away has not.
            aside = _CRACK_REACHES[0] * self.beam.box.height
            middle = (box.left + box.right) / 2
            left, centre, right = (int(np.abs(x - at).argmin()) for at in (box.left - aside, middle, box.right + aside))
            yield from ((each, centre) for effect in (moment, whole) for each in (effect, effect.reversed()))
            yield from ((whole.reversed(), left), (whole, right))
        reaction = self._effect(statics.reactions, unit.reactions)
        yield from ((each, at) for each in (reaction, reaction.reversed()) for at in range(len(statics.supports)))

    def chosen(self) -> dict[int | None, list[Array]]:
        """By position, the factors of the other loads in each case."""
        found: dict[int | None, list[Array]] = {}
        for (of_others, of_axles), at in self.targets():
            if (wanted := self.envelope(_Effect(of_others[[at]], of_axles[[at]]))[0]) <= 0:
                continue
            reached = (
                of_others[at] @ factors + (0.0 if position is None else of_axles[at, position])
                for position, cases in found.items()
                for factors in cases
            )
            if max(reached, default=0.0) < _REACHED * wanted:
                best = int((of_axles[at] / wanted).round(9).argmax())
                position = None if self.may_be_absent and of_axles[at, best] <= 0 else best
                relieves = of_others[at] < -1e-9 * wanted
                found.setdefault(position, []).append(np.asarray(np.where(relieves, self.low, self.high)))
        return found


def beam_models(trace: Trace, beam: Beam) -> list[Model]:
    """Each position has only the arrangements of the other loads for which it was chosen."""
    models = span_by_span(trace, beam)
    if not any(load.axles for load in beam.loads):
        return models
    search = _Search(trace, Axles(models[0]))
    entries = np.r_[: len(search.beam.loads), SELF_WEIGHT]
    return [
        replace(
            search.axles.standing(None if position is None else search.axles.positions[position]),
            arrangements=tuple(frozenset(entries[factors < search.high].tolist()) for factors in cases),
            notices=(_MOVING,),
        )
        for position, cases in search.chosen().items()
    ]
