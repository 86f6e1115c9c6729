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
from rcverify.engine.solvers.membrane.cuts import Cuts, cuts_through
from rcverify.engine.solvers.membrane.layout import Floats, Response, Structure
from rcverify.engine.solvers.membrane.model import Model
from rcverify.engine.solvers.membrane.spans import Spans
from rcverify.engine.solvers.membrane.web_stress import with_web_steel

LEVER_ARM = 0.9
"""Over the effective depth."""
LARGEST_STRAIN = 0.003
"""At mid-depth. No steel is elastic beyond this; the section then fails in bending, which the mesh shows."""
FLATTEST_STRUT = 2.5
"""The cotangent that the codes allow a web whose links carry all the shear."""


class Forces(NamedTuple):
    """By cut. Prestress counts as a load."""

    axial: Floats
    shear: Floats
    moment: Floats
    in_concrete: Floats
    """The shear less what inclined bars carry."""


class Direction:
    """The cuts that are square to one direction."""

    def __init__(self, cuts: Cuts, materials: MaterialSet) -> None:
        self.cuts, self._sections, self._concrete = cuts, CrackedSections(cuts, materials), materials.concrete
        self.spans = Spans(cuts, self._sections.mean_depths)
        strength = np.zeros(len(cuts.runs))
        for fibres in cuts.steel:
            strength += np.bincount(fibres.cuts, fibres.across * materials.steels[fibres.key].fy, len(strength))
        self.links = self.spans.per_length(strength / cuts.heights)
        """Their yield force for each unit of length."""
        # A crack stops below a flange in compression, of which its own thickness to each side of the web takes part.
        flanges = np.minimum(cuts.flange_areas, 2 * cuts.flange_depths**2)
        self._areas = cuts.widths * self._sections.depths * cuts.solid / cuts.heights + flanges

    def forces(self, with_web: Floats, bars: Floats) -> Forces:
        in_cells = (self.cuts.of_cells @ with_web.ravel()).reshape(3, -1)
        axial, shear, moment = in_cells + (self.cuts.of_bars @ bars).reshape(3, -1)
        return Forces(axial, shear, moment, in_cells[1])

    def resistances(self, forces: Forces) -> Floats:
        cuts, concrete = self.cuts, self._concrete
        side = (forces.moment < 0).astype(int), np.arange(len(cuts.runs))
        depth = self._sections.depths[side]
        # At the worse end of the length that the cut stands for, so that the size of the cells does not matter.
        moment = forces.moment + np.copysign(forces.shear * cuts.lengths / 2, forces.moment)
        middle, slope = self._sections.strains(forces.axial, moment)
        uncracked = (forces.axial + 6 * np.abs(moment) / cuts.heights) / (cuts.widths * cuts.heights)
        cracked = (2 * uncracked / concrete.fct - 1).clip(0.0, 1.0)
        at_crack, in_steel = (
            cracked * (middle + np.abs(slope) * (2 * share * depth / cuts.heights - 1)).clip(0.0, most)
            for share, most in ((0.6, LARGEST_STRAIN), (1.0, 2 * LARGEST_STRAIN))
        )
        # Cracks in strong concrete run through the aggregate: EN 1992-1-1:2023, 8.2.1(4).
        roughness = min(40.0, 16 + concrete.aggregate * min(1.0, 60 / concrete.fc) ** 2)
        of_concrete = self._areas[side] * np.sqrt(concrete.fc) / 3 / (1 + 120 * at_crack * depth / roughness)
        links, cotangent = self.links * LEVER_ARM * depth, 1 / np.tan(np.radians(20 + 10_000 * in_steel / 2))
        return np.asarray(np.maximum(of_concrete + cotangent * links, FLATTEST_STRUT * links))

    def utilisations(self, forces: Forces) -> Floats:
        crossing = self.spans.crossing_share(forces.shear, forces.moment) * np.abs(forces.in_concrete)
        return np.asarray(crossing / self.resistances(forces))


class CriticalCrack:
    def __init__(self, model: Model, structure: Structure, materials: MaterialSet) -> None:
        self._structure = structure
        self.directions = [Direction(cuts, materials) for cuts in cuts_through(model)]
        self._watched = [each for each in self.directions if not each.spans.are_short]
        self._prestress = np.zeros(len(model.spring_starts) - 1)
        for points in model.bars:
            self._prestress[points.rows] = points.bar.prestress

    def forces(self, response: Response, chosen: list[Direction]) -> list[Forces]:
        with_web = with_web_steel(self._structure, response)
        return [each.forces(with_web, response.of_springs.stress - self._prestress) for each in chosen]

    def utilisations(self, response: Response, factors: Floats) -> Floats:
        if not self._watched:
            return np.empty(0)
        return np.concatenate(list(map(Direction.utilisations, self._watched, self.forces(response, self._watched))))

    def failure(self, response: Response, factors: Floats) -> Failure:
        places = np.vstack([np.column_stack([each.cuts.middles, each.cuts.heights]) for each in self._watched])
        x, y, height = places[np.argmax(self.utilisations(response, factors))].tolist()
        return Failure(
            "shear", x, y, height, "The shear reaches what the critical inclined crack can carry at its width."
        )
