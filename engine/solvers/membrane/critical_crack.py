"""The limit on the shear that concrete can carry across a critical inclined crack.

Smeared rotating cracks turn until no shear crosses them, so they let a slender part without links arch over a crack
that would in truth cut the arch. How far they overshoot depends on the mesh. The criterion of the critical shear crack
theory, in which the roughness of the crack carries less as the strain opens it, is therefore watched along the path,
on every cut through the concrete. It knows no kind of member, and can only lower a resistance.
"""

from typing import NamedTuple

import numpy as np

from rcverify.engine.results.analysis import Failure
from rcverify.engine.results.material_set import MaterialSet
from rcverify.engine.solvers.membrane.cracked_section import CrackedSections
from rcverify.engine.solvers.membrane.cuts import Cuts, cuts_across, directions
from rcverify.engine.solvers.membrane.layout import Floats, Integers, Response, Structure
from rcverify.engine.solvers.membrane.model import Model
from rcverify.engine.solvers.membrane.web_stress import with_web_steel

SHORT_SPAN, SLENDER_SPAN = 1.5, 2.25
"""Clear spans in effective depths. Shear that leaves again within the first goes by a straight strut; from the second
on, all of it must cross the crack."""
LEVER_ARM = 0.9
"""Over the effective depth."""
LARGEST_STRAIN = 0.003
"""At mid-depth. No steel is elastic beyond this; the section then fails in bending, which the mesh shows."""


class Forces(NamedTuple):
    """By cut. Prestress counts as a load."""

    axial: Floats
    shear: Floats
    moment: Floats
    in_concrete: Floats
    """The shear less what inclined bars carry."""


def _neighbours(cuts: Cuts, spans: Floats) -> Integers:
    """By side and cut: itself and the next ones of its run, as far as a slender span reaches, and then -1."""
    count, reached = len(spans), spans.cumsum()
    steps = np.arange(
        min(count, int((np.searchsorted(reached, reached + SLENDER_SPAN + 1) - np.arange(count)).max()) + 2)
    )
    found = np.arange(count)[:, None] + np.array([-steps, steps])[:, None]
    return np.where((found >= 0) & (found < count) & (cuts.runs[found % count] == cuts.runs[:, None]), found, -1)


class Run:
    """The cuts that are square to one direction."""

    def __init__(self, cuts: Cuts, materials: MaterialSet) -> None:
        self.cuts, self.sections, self._concrete = cuts, CrackedSections(cuts, materials), materials.concrete
        self.spans = cuts.clear_lengths / self.sections.mean_depths * ~cuts.is_held
        self.is_short = np.bincount(cuts.runs, self.spans).max() <= SHORT_SPAN
        self._near = _neighbours(cuts, self.spans)
        strength = np.zeros(len(cuts.runs))
        for fibres in cuts.steel:
            strength += np.bincount(fibres.cuts, fibres.across * materials.steels[fibres.key].fy, len(strength))
        near = np.hstack([self._near[0], self._near[1, :, 1:]])
        places = cuts.lengths.cumsum() - cuts.lengths / 2
        weights = (1 - np.abs(places[near] - places[:, None]) / cuts.heights[:, None]).clip(0.0) * (near >= 0)
        self.links = (weights * (strength / cuts.heights)[near]).sum(axis=1) / (weights * cuts.lengths[near]).sum(
            axis=1
        )
        """The yield force for each unit of length, as a mean over the reach of a crack."""

    def forces(self, with_web: Floats, bars: Floats) -> Forces:
        in_cells = (self.cuts.of_cells @ with_web.ravel()).reshape(3, -1)
        axial, shear, moment = in_cells + (self.cuts.of_bars @ bars).reshape(3, -1)
        return Forces(axial, shear, moment, in_cells[1])

    def crossing_share(self, shear: Floats) -> Floats:
        """Each layer of the diagram of shear has its own span, from where it enters to where it leaves."""
        along = np.append(shear * ~self.cuts.is_held, 0.0)[self._near] * np.sign(shear)[:, None]
        lasting = np.minimum.accumulate(along, axis=2).clip(0.0)
        levels, near = (np.hstack([each[0], each[1, :, 1:]]) for each in (lasting, self._near))
        order = np.arange(len(shear))[:, None], np.argsort(-levels, axis=1)
        slender = ((self.spans[near[order]].cumsum(axis=1) - SHORT_SPAN) / (SLENDER_SPAN - SHORT_SPAN)).clip(0.0, 1.0)
        return np.asarray((np.diff(slender, prepend=0.0) * levels[order]).sum(axis=1) / (np.abs(shear) + 1e-9))

    def resistances(self, forces: Forces) -> tuple[Floats, Floats]:
        """Of the concrete and of the links."""
        cuts, concrete = self.cuts, self._concrete
        depth = np.where(forces.moment >= 0, self.sections.depths[0], self.sections.depths[1])
        # At the worse end of the length that the cut stands for, so that the size of the cells does not matter.
        moment = forces.moment + np.copysign(forces.shear * cuts.lengths / 2, forces.moment)
        middle, slope = self.sections.strains(forces.axial, moment)
        uncracked = (forces.axial + 6 * np.abs(moment) / cuts.heights) / (cuts.widths * cuts.heights)
        cracked = (2 * uncracked / concrete.fct - 1).clip(0.0, 1.0)
        at_crack, at_middle = (
            cracked * (middle + np.abs(slope) * (2 * share * depth / cuts.heights - 1)).clip(0.0, LARGEST_STRAIN)
            for share in (0.6, 0.55)
        )
        # Cracks in strong concrete run through the aggregate: EN 1992-1-1:2023, 8.2.1(4).
        roughness = min(40.0, 16 + concrete.aggregate * min(1.0, 60 / concrete.fc) ** 2)
        area = cuts.widths * depth * cuts.solid / cuts.heights
        of_concrete = area * np.sqrt(concrete.fc) / 3 / (1 + 120 * at_crack * depth / roughness)
        return of_concrete, self.links * LEVER_ARM * depth / np.tan(np.radians(20 + 10_000 * at_middle))

    def utilisations(self, forces: Forces) -> Floats:
        return np.asarray(
            self.crossing_share(forces.shear) * np.abs(forces.in_concrete) / sum(self.resistances(forces))
        )


class CriticalCrack:
    def __init__(self, model: Model, structure: Structure, materials: MaterialSet) -> None:
        self._structure = structure
        self.runs = [Run(cuts_across(model, direction), materials) for direction in directions(model.problem)]
        self._watched = [run for run in self.runs if not run.is_short]
        self._prestress = np.zeros(len(model.spring_starts) - 1)
        for points in model.bars:
            self._prestress[points.rows] = points.bar.prestress

    def forces(self, response: Response, runs: list[Run]) -> list[Forces]:
        with_web = with_web_steel(self._structure, response)
        return [run.forces(with_web, response.of_springs.stress - self._prestress) for run in runs]

    def utilisations(self, response: Response, factors: Floats) -> Floats:
        if not self._watched:
            return np.empty(0)
        return np.concatenate(list(map(Run.utilisations, self._watched, self.forces(response, self._watched))))

    def failure(self, response: Response, factors: Floats) -> Failure:
        places = np.vstack([np.column_stack([run.cuts.middles, run.cuts.heights]) for run in self._watched])
        x, y, height = places[np.argmax(self.utilisations(response, factors))].tolist()
        return Failure(
            "shear", x, y, height, "The shear reaches what the critical inclined crack can carry at its width."
        )
