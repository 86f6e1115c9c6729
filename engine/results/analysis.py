"""What a solver answers. Plain numbers in N and mm, so that a result can be stored as JSON."""

import dataclasses
import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any, Literal

from pydantic import TypeAdapter

from rcverify.engine.results.measure import fields_as_json
from rcverify.engine.results.notices import Noticed, Notices, from_sentences
from rcverify.engine.results.service import InService

FailureMode = Literal["bending", "shear", "crushing", "bearing", "vierendeel", "rupture", "yielding", "instability"]
Point = tuple[float, float]
Hinge = tuple[float, float, float]
"""x, y and reach, as of a failure."""


@dataclass(frozen=True)
class Failure:
    mode: FailureMode
    x: float
    y: float
    reach: float
    """Two failures no further apart than this are in the same place."""
    evidence: str
    hinges: tuple[Hinge, ...] = ()
    """In a continuous beam, the other hinges that have formed and belong to one span's mechanism with this one."""

    def _is_at(self, x: float, y: float, reach: float) -> bool:
        return math.hypot(self.x - x, self.y - y) <= max(self.reach, reach)

    def _is_hinge_of(self, other: "Failure") -> bool:
        return any(self._is_at(*hinge) for hinge in other.hinges)

    def is_same(self, other: "Failure") -> bool:
        """In mode, and in place or mechanism: which of its hinges gives way first is a matter of chance."""
        is_one_mechanism = self._is_hinge_of(other) and other._is_hinge_of(self)
        return self.mode == other.mode and (self._is_at(other.x, other.y, other.reach) or is_one_mechanism)

    def to_json(self) -> dict[str, Any]:
        """Without hinges it has the form, and so the digest, that it has in saved results which know none."""
        return {key: value for key, value in fields_as_json(self).items() if key != "hinges" or value}


@dataclass(frozen=True)
class Convergence:
    """How the path was followed."""

    elements: int
    unknowns: int
    element_size: float
    symmetric: bool
    steps: int
    iterations: int
    cutbacks: int
    tolerance: float
    largest_residual: float
    """Of the states on the curve, relative to the applied load."""
    ending: str
    """Why the analysis stopped, in a sentence."""


@dataclass(frozen=True)
class BarStress:
    """Stress along the whole length of one entry of `[[bars]]`, tension positive."""

    key: str
    points: tuple[Point, ...]
    at_peak: tuple[float, ...]
    at_nominal: tuple[float, ...] | None
    """At a load factor of 1, or None if the peak is lower."""


@dataclass(frozen=True)
class PlaneField:
    """The whole member at its peak load, for pictures. Cells list their corner nodes anticlockwise."""

    nodes: tuple[Point, ...]
    cells: tuple[tuple[int, ...], ...]
    displacements: tuple[Point, ...]
    crack_width: tuple[float, ...]
    compression: tuple[float, ...]
    """Magnitude of the principal compressive stress in each cell."""
    angle: tuple[float, ...]
    """Of that compression, and so of the cracks, from the x axis in radians."""
    strut_use: tuple[float, ...] = ()
    web_use: tuple[Point, ...] = ()
    """Of a stress field, by cell: stress over strength of the concrete, and of the web steel along x and y."""


@dataclass(frozen=True)
class Spot:
    """Where a part of a stress field is used most, at its peak."""

    key: str
    """"strut", "plate", or the key of an entry of web steel."""
    x: float
    y: float
    stress: float
    strength: float = 0.0
    angle: float = 0.0
    """Of a strut, from the x axis in radians."""
    force: float = 0.0
    """On a plate."""


@dataclass(frozen=True)
class LineField:
    """A column at its peak load, for pictures: values at stations from the base up."""

    stations: tuple[float, ...]
    deflection: tuple[float, ...]
    moment: tuple[float, ...]
    curvature: tuple[float, ...]
    shear: tuple[float, ...]


@dataclass(frozen=True)
class Analysis(Noticed):
    """One analysis to failure."""

    load_factor: float | None
    """The peak multiplier of the scaled loads. None unless a failure has been shown; never the last iterate."""
    failure: Failure | None
    curve: tuple[Point, ...]
    """(displacement, load factor) of the states in equilibrium. For a panel the displacement is a strain."""
    convergence: Convergence
    solver: str
    """Name and version, such as "membrane 1"."""
    strategy: str
    """Name and version, such as "rotating 1"."""
    fails_under_held_loads: bool = False
    """A failure was shown before the held loads were reached, so there is no resistance."""
    largest_steel_strain: float | None = None
    bars: tuple[BarStress, ...] = ()
    field: PlaneField | LineField | None = None
    notices: Notices = ()
    spots: tuple[Spot, ...] = ()
    indicators: Mapping[str, float] = dataclasses.field(default_factory=dict, hash=False)
    """Mechanical quantities of the state at the peak, on which the model factor depends."""
    load_path: tuple[tuple[float, float, float, float], ...] = ()
    """Of a column without tension, up to its peak: the load factor, and in the section that fails the compression and
    the moments across the height and across the width."""
    in_service: InService | None = None
    """Of an analysis that stops at the loads in service, and so has no peak."""

    def to_json(self) -> dict[str, Any]:
        later = "indicators", "load_path", "in_service"
        found = {key: value for key, value in fields_as_json(self).items() if key not in later or value}
        return found | {"assumptions": list(self.assumptions), "warnings": list(self.warnings)}

    @property
    def converged(self) -> bool:
        return self.load_factor is not None


@cache
def _adapter() -> TypeAdapter[Analysis]:
    return TypeAdapter(Analysis)


def stored_analysis(stored: Mapping[str, Any]) -> Analysis:
    """From its JSON form, of any release. Raises ValueError or TypeError if that is damaged."""
    return _adapter().validate_python({"notices": from_sentences(stored), **stored})
