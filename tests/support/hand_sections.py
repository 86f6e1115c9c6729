"""Sections, shear, bond and creep to EN 1992-1-1, by hand and with nothing of rcverify.

Values are in N and mm, with the recommended factors, B500B steel and concrete up to C50/60. Compression is positive.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.optimize import brentq
from structuralcodes.codes import ec2_2004, ec2_2023

F_YK, F_YD, E_S = 500.0, 500 / 1.15, 200_000.0
WEIGHT = 25e-6
AGGREGATE = 16.0
STRIPS = 100


def bar_area(count, diameter):
    return count * math.pi * diameter**2 / 4


@dataclass(frozen=True)
class Concrete:
    f_ck: float
    edition: int

    @property
    def f_cd(self):
        eta_cc = min(1.0, (40 / self.f_ck) ** (1 / 3)) if self.edition == 2023 else 1.0
        return eta_cc * self.f_ck / 1.5

    @property
    def f_ctm(self):
        return 0.3 * self.f_ck ** (2 / 3)

    @property
    def strut_strength(self):
        return self.f_cd * (0.5 if self.edition == 2023 else 0.6 * (1 - self.f_ck / 250))

    def parabola_rectangle(self, strain):
        return self.f_cd * (1 - (1 - np.clip(strain / 0.002, 0, 1)) ** 2)

    def design_curve(self, strain):
        """For second-order analysis: 2004, (3.14), with f_cd and the design modulus."""
        f_cm = self.f_ck + 8
        if self.edition == 2023:
            modulus, peak = ec2_2023.Ecm(f_cm) / 1.5, ec2_2023.eps_c1(f_cm)
        else:
            modulus, peak = ec2_2004.Ecm(f_cm) / 1.2, ec2_2004.eps_c1(f_cm)
        k, eta = 1.05 * modulus * peak / self.f_cd, np.clip(strain, 0, 0.0035) / peak
        return self.f_cd * (k * eta - eta**2) / (1 + (k - 2) * eta)

    def creep(self, notional_size):
        """Indoors, loaded at 28 days."""
        if self.edition == 2023:
            correction = ec2_2023.phi_correction_factor(self.f_ck, ec2_2023.A_phi_correction_exp(notional_size, "dry"))
            return float(ec2_2023.phi_50y_t0(28, "dry", notional_size, "CN") * correction)
        f_cm = self.f_ck + 8
        humidity = ec2_2004.phi_RH(notional_size, f_cm, 50, ec2_2004.alpha_1(f_cm), ec2_2004.alpha_2(f_cm))
        return float(ec2_2004.phi_0(humidity, ec2_2004.beta_fcm(f_cm), ec2_2004.beta_t0(28)))

    def shear_without_links(self, width, depth, steel):
        """2004, (6.2); 2023, (8.20) and (8.27)."""
        if self.edition == 2004:
            return ec2_2004.VRdc(self.f_ck, depth, steel, width, 0, width * depth, self.f_cd)
        roughness = self.f_ck * (16 + AGGREGATE) / depth
        stress = max(0.66 * (100 * steel / (width * depth) * roughness) ** (1 / 3), 11 * math.sqrt(roughness / F_YD))
        return stress / 1.4 * width * 0.9 * depth

    def anchored_stress(self, length, diameter, cover, hooked, poor_bond):
        """2004, 8.4, and 2023, (11.3), solved for the stress. Links and transverse pressure are not counted."""
        length = np.maximum(length, 0.0)
        if self.edition == 2023:
            size, confinement = max(diameter / 20, 0.6) ** (1 / 3), math.sqrt(1.5 / min(cover / diameter, 3.75))
            full = 50 * (1.2 if poor_bond else 1) * diameter * math.sqrt(25 / self.f_ck) * size * confinement
            stress = 435 * ((length + 15 * diameter * hooked) / full) ** (2 / 3)
        else:
            bond = 2.25 * (0.7 if poor_bond else 1) * 0.7 * self.f_ctm / 1.5
            alpha_1 = 0.7 if hooked and cover > 3 * diameter else 1.0
            alpha_2 = np.clip(1 - 0.15 * (cover / diameter - (3 if hooked else 1)), 0.7, 1)
            stress = 4 * length * bond / (diameter * alpha_1 * alpha_2)
        return np.where(length >= max(10 * diameter, 100), np.minimum(stress, F_YD), 0.0)


@dataclass(frozen=True)
class Section:
    """Depths run from the compressed face. Blocks are (width, thickness), and layers of steel (depth, area)."""

    concrete: Concrete
    blocks: tuple
    layers: tuple

    @cached_property
    def strips(self):
        depths, areas, top = [], [], 0.0
        for width, thickness in self.blocks:
            depths.append(top + (np.arange(STRIPS) + 0.5) * thickness / STRIPS)
            areas.append(np.full(STRIPS, width * thickness / STRIPS))
            top += thickness
        return np.concatenate(depths), np.concatenate(areas)

    @cached_property
    def height(self):
        return sum(thickness for _, thickness in self.blocks)

    @cached_property
    def centroid(self):
        return np.average(self.strips[0], weights=self.strips[1])

    @property
    def cracking_moment(self):
        depths, areas = self.strips
        return self.concrete.f_ctm * (areas @ (depths - self.centroid) ** 2) / (self.height - self.centroid)

    def forces(self, top_strain, curvature, law):
        """The axial force, and the moment about the centroid. The strains may be arrays."""
        top_strain, curvature = np.asarray(top_strain)[..., None], np.asarray(curvature)[..., None]
        (depths, areas), (bar_depths, bar_areas) = self.strips, np.array(self.layers).T
        concrete = law(top_strain - curvature * depths) * areas
        strains = top_strain - curvature * bar_depths
        steel = (np.clip(E_S * strains, -F_YD, F_YD) - law(strains)) * bar_areas
        moment = concrete @ (self.centroid - depths) + steel @ (self.centroid - bar_depths)
        return concrete.sum(-1) + steel.sum(-1), moment

    def resistance(self, axial=0.0):
        """M_Rd and the depth of the neutral axis, within the strain limits of 2004, Figure 6.1."""

        def at(depth):
            curvature = 0.0035 / depth if depth <= self.height else 0.002 / (depth - 3 / 7 * self.height)
            return self.forces(curvature * depth, curvature, self.concrete.parabola_rectangle)

        if at(100 * self.height)[0] <= axial:
            return 0.0, math.inf
        depth = brentq(lambda depth: at(depth)[0] - axial, 0.1, 100 * self.height, xtol=0.01)
        return float(at(depth)[1]), depth

    def moment_curvature(self, axial, creep):
        """The rising branch under this axial force, with the concrete's strains stretched by creep."""

        def law(strain):
            return self.concrete.design_curve(strain / (1 + creep))

        curvatures = np.linspace(0, 1, 40) ** 2 * 0.012 * (1 + creep) / self.height
        low, high = np.zeros(40), np.full(40, 0.0035 * (1 + creep))
        for _ in range(16):
            middle = (low + high) / 2
            force, moments = self.forces(middle, curvatures, law)
            low, high = np.where(force < axial, middle, low), np.where(force < axial, high, middle)
        rising = (high < 0.0035 * (1 + creep)) & (np.diff(moments, prepend=-np.inf) > 0)
        rising = np.logical_and.accumulate(rising)
        return moments[rising], curvatures[rising]
