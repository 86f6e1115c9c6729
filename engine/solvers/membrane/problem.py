"""A member as the plane-stress solver sees it: a shape, steel, supports and loads. Hashable, so meshes are reused."""

from dataclasses import dataclass
from typing import Literal

from rcverify.engine.member.load_lines import LoadLine
from rcverify.engine.results.analysis import Point
from rcverify.engine.results.notices import Notices
from rcverify.engine.solvers.meshing.shape import Shape

FailureTest = Literal[
    "vierendeel", "early rupture", "brittle rupture", "rupture", "bending", "plain bending", "bearing", "crushing",
    "chord crushing", "panel crushing", "tie yielding", "web yielding",
]  # fmt: skip


@dataclass(frozen=True)
class BondedEnd:
    """One end of a bar that slips, and what surrounds it."""

    diameter: float
    cover: float
    """The least of the covers and half the clear spacing."""
    has_poor_bond: bool = False
    is_held: bool = False
    bend: float = 0.0
    """The bonded length for which a hook or loop stands."""


@dataclass(frozen=True)
class Bar:
    key: str
    points: tuple[Point, ...]
    area: float
    prestress: float = 0.0
    ends: tuple[BondedEnd, ...] = ()
    """The first and the last, or none if bond is perfect."""


@dataclass(frozen=True)
class Web:
    key: str
    axis: int
    """0 for steel along x, 1 along y."""
    area_per_length: float
    box: tuple[float, float, float, float]
    """Left, bottom, right, top."""


@dataclass(frozen=True)
class Support:
    start: Point
    end: Point
    direction: Point
    holds: Literal["mean", "all", "rotation", "tilt"] = "mean"
    """Of the displacements along the line. A plate that is free to rotate holds their mean. The tilt is the difference
    between its two ends."""
    stiffness: float | None = None
    """Against that displacement. Without it the support is rigid."""


@dataclass(frozen=True)
class Problem:
    shape: Shape
    bars: tuple[Bar, ...]
    webs: tuple[Web, ...]
    supports: tuple[Support, ...]
    loads: tuple[tuple[LoadLine, ...], ...]
    """For each entry of `[[loads]]`."""
    plates: tuple[tuple[Point, Point], ...] = ()
    mirror: float | None = None
    """The x of the axis of symmetry, if the shape is only the part to the left of it."""
    notices: Notices = ()
    failure_order: tuple[FailureTest, ...] = ()
    """The first of these that holds names the mode. If none does, it is shear."""
    is_upright: bool = False
    """Its axis runs along y."""
    is_beam: bool = False
    """A rectangle on seats, loaded downwards. It has a critical crack, may lift off, and may be symmetric."""
    is_uniform: bool = False
    """One weightless cell under stresses. Its curve shows a strain, and it cracks all at once."""
    rigid_edges: tuple[tuple[Point, Point], ...] = ()
    """Each moves as one body."""

    @property
    def joined_edges(self) -> tuple[tuple[Point, Point], ...]:
        """Those beyond which the structure goes on."""
        return (*((each.start, each.end) for each in self.supports if each.holds == "all"), *self.rigid_edges)
