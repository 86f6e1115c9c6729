"""The elastic sections along a beam, before they crack and after. Sagging is positive, and so is compression."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rcverify.engine.code_checks.sections.flanges import effective_widths
from rcverify.engine.code_checks.sections.steel import crossing, paths_of
from rcverify.engine.code_checks.sections.tendons import prestress_of
from rcverify.engine.loading.beam_statics import Array, Statics, weights
from rcverify.engine.member import Beam
from rcverify.engine.results.load_factors import LoadFactors
from rcverify.engine.results.material_set import MaterialSet

_DIVISIONS = 240
_LEFT_IN_TENSION = 1e-4
"""Of the concrete's stiffness, so that a cracked section without steel still has an answer."""


class Forces(NamedTuple):
    axial: Array
    moment: Array


class Plane(NamedTuple):
    """The shortening at the centroid of the gross section, and the curvature."""

    shortening: Array
    curvature: Array

    def at(self, lever: Array | float) -> Array:
        return self.shortening + self.curvature * lever


class Stiffness(NamedTuple):
    """Times the modulus: the area, and its first and second moment about the centroid of the gross section."""

    area: Array
    first: Array
    second: Array

    def under(self, axial: Array, moment: Array) -> Plane:
        determinant = self.area * self.second - self.first**2
        return Plane(
            (self.second * axial - self.first * moment) / determinant,
            (self.area * moment - self.first * axial) / determinant,
        )


class BeamSections:
    def __init__(self, beam: Beam, materials: MaterialSet) -> None:
        self.beam, self.statics, section = beam, Statics(beam), beam.geometry.section
        self.E_cm, self.f_ctm = materials.concrete.Ec, materials.concrete.fct
        self.edges = np.unique(
            np.r_[np.linspace(0, self.statics.length, _DIVISIONS + 1), self.statics.supports].round(6)
        )
        self.x, self.lengths = (self.edges[1:] + self.edges[:-1]) / 2, np.diff(self.edges)
        self.faces = -section.centroid, section.height - section.centroid
        layers = zip(section.layers, effective_widths(beam, self.statics, self.x), strict=True)
        self._layers = [(low - section.centroid, high - section.centroid, width) for (low, high, _), width in layers]
        self.rows = {}
        """The lever and the area of each entry of steel."""
        for key, (path, area) in paths_of(beam).items():
            level, cosine = crossing(path, self.x)
            self.rows[key] = level - section.centroid, area * cosine**3
        moduli = [(materials.steels[key].Es * area, lever) for key, (lever, area) in self.rows.items()]
        self.steel = Stiffness(*(sum((it * lever**n for it, lever in moduli), 0 * self.x) for n in range(3)))
        self.prestress = prestress_of(beam, self.statics, self.x)
        self._of_loads, self.of_restraints = (
            self.statics.on_bearings(self.x, restraints=it)[0] for it in (False, True)
        )

    def of_loads(self, factors: LoadFactors) -> Forces:
        return Forces(self.statics.axial @ weights(factors) + 0 * self.x, self._of_loads @ weights(factors))

    def forces(self, factors: LoadFactors) -> Forces:
        """With the prestress, in the uncracked beam."""
        (axial, moment), prestress = self.of_loads(factors), self.prestress
        return Forces(
            axial + prestress.compression, moment - prestress.hogging + self.of_restraints @ prestress.secondary
        )

    def _concrete(self, low: Array | float, high: Array | float) -> Array:
        parts = ((np.clip(low, a, b), np.clip(high, a, b), width) for a, b, width in self._layers)
        moments = [[width * (b**n - a**n) / n + 0 * self.x for n in (1, 2, 3)] for a, b, width in parts]
        return np.asarray(np.sum(moments, axis=0))

    def stiffness(self, modulus: Array | float, cracked_by: Plane | None = None) -> Stiffness:
        """Of the whole section, or with only the concrete that this plane compresses."""
        concrete = whole = self._concrete(*self.faces)
        if cracked_by is not None:
            sagging = cracked_by.curvature > 0
            neutral = -cracked_by.shortening / np.where(sagging, cracked_by.curvature, cracked_by.curvature - 1e-30)
            concrete = self._concrete(np.where(sagging, neutral, -np.inf), np.where(sagging, np.inf, neutral))
            concrete += _LEFT_IN_TENSION * whole
        return Stiffness(*(modulus * concrete + np.array(self.steel)))

    def cracked(self, modulus: Array | float, forces: Forces, guess: Plane | None = None) -> Stiffness:
        plane = guess or self.stiffness(modulus).under(*forces)
        for _ in range(2 if guess else 12):
            plane = (found := self.stiffness(modulus, plane)).under(*forces)
        return found

    def compressions(self, forces: Forces, is_cracked: NDArray[np.bool_]) -> Array:
        """At the soffit and at the top."""
        planes = (each.under(*forces) for each in (self.cracked(self.E_cm, forces), self.stiffness(self.E_cm)))
        plane = Plane(*np.where(is_cracked, *planes))
        return np.array([self.E_cm * plane.at(face) for face in self.faces])

    def compression(self, forces: Forces, f_ct: float) -> tuple[float, float, float]:
        """The highest, with its x and y. The sections crack at that tension."""
        stresses = self.compressions(forces, self.tensions(forces).max(axis=0) > f_ct).round(6)
        side, at = np.unravel_index(stresses.argmax(), stresses.shape)
        return float(stresses[side, at]), float(self.x[at]), float(side * np.ptp(self.faces))

    def tensions(self, forces: Forces) -> Array:
        """At the soffit and at the top of the uncracked section."""
        plane = self.stiffness(self.E_cm).under(*forces)
        return np.array([-self.E_cm * plane.at(face) for face in self.faces])
