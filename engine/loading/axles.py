"""A group of axles that moves along a beam, and what it does in each position."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import TYPE_CHECKING, cast

import numpy as np

from rcverify.engine.loading.arrangements import Origin
from rcverify.engine.loading.beam_statics import Array, Statics
from rcverify.engine.loading.patterns import Model, own_origins
from rcverify.engine.results.notices import Notices, assumption

if TYPE_CHECKING:
    from rcverify.engine.member import Beam
    from rcverify.engine.member.loads import BeamLoad

_STEPS = 400


class Axles:
    """A position is the place of every axle. One that is beyond the travel has left the beam."""

    def __init__(self, model: Model) -> None:
        beam = cast("Beam", model.member)
        ((index, self.group),) = ((index, load) for index, load in enumerate(beam.loads) if load.axles)
        self._entry, self.forces = model.origins[index].index, np.array(self.group.axles)
        self.beam = beam.model_copy(update={"loads": beam.loads[:index] + beam.loads[index + 1 :]})
        self._model = replace(model, member=self.beam, origins=model.origins[:index] + model.origins[index + 1 :])
        (start, end), half = beam.load_span(self.group), beam.plate_length(self.group.plate) / 2
        self.places = np.linspace(start + half, end - half, _STEPS + 1)
        self.of_a_unit_load = Statics(beam.model_copy(update={"loads": self._loads((x, 1.0) for x in self.places)}))
        """Its last column is no place, but the self-weight."""
        self.positions = self._positions(np.r_[0.0, np.cumsum(self.group.spacings or ())])

    def _positions(self, offsets: Array) -> Array:
        """Each axle stands on each place, with the group facing either way."""
        is_symmetric = np.allclose(self.forces, self.forces[::-1]) and np.allclose(offsets + offsets[::-1], offsets[-1])
        ways = (1,) if is_symmetric else (1, -1)
        return np.vstack([self.places[:, None] + way * (offsets - own) for way in ways for own in offsets])

    def _loads(self, forces: Iterable[tuple[float, float]]) -> tuple[BeamLoad, ...]:
        plain = dict.fromkeys(("axles", "spacings", "start", "end"))
        return tuple(self.group.model_copy(update={**plain, "x": float(x), "force": float(it)}) for x, it in forces)

    def _is_on(self, places: Array) -> Array:
        return np.asarray((places > self.places[0] - 1e-6) & (places < self.places[-1] + 1e-6))

    def effects(self, influences: Array) -> Array:
        """By row and position, from the influence of a unit load at each of `places`."""
        steps = (self.positions - self.places[0]) / max(np.ptp(self.places), 1e-9) * _STEPS
        below = steps.clip(0, _STEPS - 1).astype(int)
        forces, beyond = self.forces * self._is_on(self.positions), (steps - below).clip(0, 1)
        shares, rows = np.zeros((len(steps), _STEPS + 1)), np.arange(len(steps))[:, None]
        np.add.at(shares, (rows, below), forces * (1 - beyond))
        np.add.at(shares, (rows, below + 1), forces * beyond)
        return np.asarray(influences[:, : _STEPS + 1] @ shares.T)

    def standing(self, position: Array | None) -> Model:
        """The axles follow the other loads. Without a position they are absent."""
        if position is None:
            return replace(self._model, label="no axles")
        on = np.flatnonzero(self._is_on(position))
        loads = self._loads(zip(position[on].round(3), self.forces[on], strict=True))
        return replace(
            self._model,
            label=f"axles at x = {', '.join(f'{x:.0f}' for x in position[on])} mm",
            member=self.beam.model_copy(update={"loads": (*self.beam.loads, *loads)}),
            origins=(*self._model.origins, *(Origin(self._entry, f"axle {number + 1}") for number in on)),
        )


def at_the_largest_moment(beam: Beam) -> tuple[Beam, Notices]:
    if not any(load.axles for load in beam.loads):
        return beam, ()
    axles = Axles(Model("", beam, own_origins(beam)))
    moments = axles.effects(axles.of_a_unit_load.moment(Statics(axles.beam).stations(())))
    model = axles.standing(axles.positions[np.abs(moments).max(axis=0).round(3).argmax()])
    wording = "The axles stand where their moment is largest: {where}. Only `check` tries other positions."
    return cast("Beam", model.member), (assumption("standing-axles", wording, where=model.label),)
