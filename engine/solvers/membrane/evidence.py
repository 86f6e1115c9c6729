"""What the states at and after the peak show about a failure."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rcverify.engine.results.analysis import Point
from rcverify.engine.solvers.membrane.layout import Floats, Structure
from rcverify.engine.solvers.membrane.model import Model
from rcverify.engine.solvers.membrane.stations import Station, crushing


def principal(components: Floats, shear_share: float) -> tuple[Floats, Floats, Floats]:
    """The major and minor value and the minor one's angle. `shear_share` is 1 for stresses and 0.5 for strains."""
    x, y, shear = np.moveaxis(components, -1, 0)
    radius = np.hypot((x - y) / 2, shear_share * shear)
    return (x + y) / 2 + radius, (x + y) / 2 - radius, np.arctan2(-2 * shear_share * shear, y - x) / 2


@dataclass(frozen=True)
class Evidence:
    model: Model
    structure: Structure
    peak: Station
    """A state that carries the peak load, or nearly so."""
    last: Station

    @cached_property
    def bar_places(self) -> Floats:
        return np.vstack([np.empty((0, 2)), *(points.places for points in self.model.bars)])

    @cached_property
    def bar_strains(self) -> Floats:
        return self.peak.response.of_springs.strain[: len(self.bar_places)]

    @cached_property
    def bar_yielding(self) -> Floats:
        """Strain over yield strain."""
        steel, count = self.structure.springs.of_steel, len(self.bar_places)
        return self.bar_strains * steel.modulus[:count] / steel.fy[:count]

    @cached_property
    def web_strains(self) -> Floats:
        """By cell and direction; zero where there is no web steel."""
        return np.asarray(self.peak.response.strains[..., :2].mean(axis=1) * (self.structure.cells.web_ratios > 0))

    @cached_property
    def web_yielding(self) -> Floats:
        web = self.structure.cells.of_web_steel
        return np.asarray(self.web_strains * web.modulus / np.maximum(web.fy, 1e-9))

    @property
    def compression(self) -> float:
        """The largest compressive strain over that at the concrete's strength."""
        return crushing(self.structure, self.peak)

    @property
    def yielding(self) -> float:
        """The largest strain of any steel over its yield strain."""
        return float(max(self.bar_yielding.max(initial=0.0), self.web_yielding.max()))

    @property
    def is_at_cracking(self) -> bool:
        """The concrete is hardly compressed, and the steel not yet mobilised; a few bars yield at the first crack."""
        return self.compression < 0.3 and self.yielding < 1.5 and float(self.web_yielding.max()) < 0.7

    @cached_property
    def growth(self) -> Floats:
        """Of the strains at each point, after the peak."""
        return self.last.response.strains - self.peak.response.strains

    @cached_property
    def crushing_work(self) -> Floats:
        """Per cell, the work of compression after the peak."""
        deeper = self.peak.state.of_concrete.least_along - self.last.state.of_concrete.least_along
        pressure = -principal(self.peak.response.stresses, 1.0)[1]
        return np.asarray((deeper * pressure.clip(0.0) * self.model.integration.volumes).sum(axis=1))

    def _is_crushed(self, cell: int) -> bool:
        return bool(self.last.state.of_concrete.least_along[cell].min() < -self.structure.concrete.peak_strain)

    @cached_property
    def has_crushed(self) -> bool:
        return self._is_crushed(self.focus)

    @cached_property
    def focus(self) -> int:
        """The cell in which the failure gathers: where the concrete crushes, or else where it opens."""
        crushed = int(np.argmax(self.crushing_work))
        if self._is_crushed(crushed):
            return crushed
        return int(np.argmax(principal(self.growth.mean(axis=1), 0.5)[0]))

    @cached_property
    def place(self) -> Point:
        x, y = self.model.mesh.centres[self.focus]
        return float(x), float(y)

    @cached_property
    def strut(self) -> tuple[float, float]:
        """The compression at the focus at the peak, and its angle from the x axis."""
        _, minor, angle = principal(self.peak.response.stresses[self.focus].mean(axis=0), 1.0)
        return -float(minor), float(angle)

    def strut_inclination(self, direction: Point) -> float:
        """In degrees from `direction`."""
        cosine = math.cos(self.strut[1] - math.atan2(direction[1], direction[0]))
        return math.degrees(math.acos(min(1.0, abs(cosine))))

    @cached_property
    def shear_work(self) -> Floats:
        stress = self.peak.response.stresses[..., 2]
        return np.asarray((stress * self.growth[..., 2] * self.model.integration.volumes).sum(axis=1).clip(0.0))

    def shear_share(self, axis: int) -> float:
        """Of the work after the peak, shear against stresses along the member's axis."""
        stress = self.peak.response.stresses[..., axis]
        axial = (stress * self.growth[..., axis] * self.model.integration.volumes).sum(axis=1).clip(0.0).sum()
        count = len(self.bar_places)
        before, after = self.peak.response.of_springs, self.last.response.of_springs
        work = (before.stress * (after.strain - before.strain) * self.structure.springs.volumes)[:count]
        shear = self.shear_work.sum()
        return float(shear / max(shear + axial + work.clip(0.0).sum(), 1e-30))

    def rupture(self) -> Point | None:
        """Where steel was all but exhausted at the peak and has ruptured since."""
        count, cells = len(self.bar_places), self.structure.cells
        limits = self.structure.springs.of_steel.eps_u[:count]
        bars = self.bar_strains / limits * (self.last.state.of_springs.extreme[:count] > limits)
        if bars.max(initial=0.0) > 0.7:
            x, y = self.bar_places[np.argmax(bars)]
            return float(x), float(y)
        limits = cells.of_web_steel.eps_u
        webs = self.web_strains / limits * (self.last.state.of_web.extreme.max(axis=1) > limits)
        if webs.max() > 0.7 and not self.model.bars:
            x, y = self.model.mesh.centres[np.argmax(webs.max(axis=1))]
            return float(x), float(y)
        return None
