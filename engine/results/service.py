"""A member in service, as an analysis finds it. Plain numbers in N and mm.

Each pair of values holds that under the loads for which cracks are checked, and that under the characteristic ones.
"""

from dataclasses import dataclass

Pair = tuple[float, float]


@dataclass(frozen=True)
class CrackedTie:
    """Bars that lie together where a crack crosses them. Distances count from the nearer face, along the crack."""

    x: float
    y: float
    angle: float
    """Of the tension that opens the crack, from the x axis in radians."""
    cosine: float
    """Between that tension and the bars."""
    keys: tuple[str, ...]
    distances: tuple[float, ...]
    areas: tuple[float, ...]
    stresses: tuple[Pair, ...]
    """Of a tendon, without its prestress."""
    width: float
    height: float
    in_tension: float
    uncracked_in_tension: float
    """The depths at which the strain vanishes, after cracking and before. They may exceed the height."""


@dataclass(frozen=True)
class CrackedWeb:
    """A crack that no bar is near enough to control."""

    x: float
    y: float
    angle: float
    opening: float
    """The principal strain."""
    keys: tuple[str, str]
    """Of the most web steel along x and along y, or empty."""
    ratios: tuple[float, float]
    strains: tuple[Pair, Pair]
    """Along x and along y."""
    thickness: float


@dataclass(frozen=True)
class InService:
    ties: tuple[CrackedTie, ...]
    webs: tuple[CrackedWeb, ...]
    compression: tuple[float, float, float]
    """The highest under the characteristic loads, with its x and y."""
    outlines: tuple[tuple[tuple[float, float, float, float], ...], ...] = ()
    """Closed lines of x, y and the two displacements, under the loads for which cracks are checked."""
