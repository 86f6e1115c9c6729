"""The mean and the scatter of ln theta as smooth functions of a member's mechanical quantities."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, ClassVar, NamedTuple

import numpy as np
from numpy.typing import NDArray
from pydantic import ConfigDict, Field

from rcverify.engine.calibration.quantities import UNUSUAL

Array = NDArray[np.float64]
MOST_CLUSTERS = 400

_STRICT = ConfigDict(extra="forbid", allow_inf_nan=False, str_max_length=100)
_Number = Annotated[float, Field(ge=-1e6, le=1e6, strict=True)]
_Size = Annotated[float, Field(ge=0, le=1e9, strict=True)]
_Positive = Annotated[float, Field(ge=1e-6, le=1e6, strict=True)]
_Coefficient = Annotated[float, Field(ge=-5, le=5, strict=True)]


@dataclass(frozen=True)
class Axis:
    """How one quantity becomes a coordinate, along which a distance of 1 is as far as a test says much."""

    __pydantic_config__: ClassVar = _STRICT
    name: str
    knee: _Positive
    """The coordinate is linear in the quantity below this value, and logarithmic above."""
    length: _Positive
    most: _Number = 1e6
    """Larger values count as this one."""
    tested: tuple[_Number, _Number, _Number] = (0.0, 0.0, 0.0)
    """The least, the median and the largest value in the tests, but for a few stray ones."""

    def coordinate(self, value: float | Sequence[float] | Array) -> Array:
        return np.asarray(np.arcsinh(np.minimum(value, self.most) / self.knee) / self.length)


@dataclass(frozen=True)
class Cluster:
    """Tests that lie close together."""

    __pydantic_config__: ClassVar = _STRICT
    centre: tuple[_Number, ...]
    tests: _Size
    series: _Size
    """Each series counts once, shared out over its tests. One whose name was guessed counts half."""
    variance: Annotated[float, Field(ge=0, le=25, strict=True)]
    """Of ln theta about the fitted mean."""


class Local(NamedTuple):
    """What a surface gives for each of some members."""

    mean: Array
    fit_error: Array
    scatter: Array
    tests: Array
    series: Array
    beyond: Mapping[str, Array]
    """How far each quantity lies outside the tests."""


def nearness(points: Array, centres: Array, reach: float) -> Array:
    """By point and centre: 1 where they coincide."""
    squares = (points**2).sum(axis=1)[:, None] - 2 * points @ centres.T + (centres**2).sum(axis=1)
    return np.asarray(np.exp(-0.5 * squares.clip(0.0) / reach**2))


def basis(points: Array, centres: Array, reach: float) -> Array:
    """A constant, and a bell around each cluster."""
    return np.column_stack([np.ones(len(points)), nearness(points, centres, reach)])


@dataclass(frozen=True)
class Surface:
    """ln theta = a smooth mean + the effect of the series + the test's own error. It holds no single test."""

    __pydantic_config__: ClassVar = _STRICT
    kinds: tuple[str, ...]
    """Of the members that were tested."""
    axes: Annotated[tuple[Axis, ...], Field(min_length=1, max_length=20)]
    unusual: Mapping[str, _Size]
    """How much the tests have of each thing that is unusual in a test."""
    clusters: Annotated[tuple[Cluster, ...], Field(min_length=1, max_length=MOST_CLUSTERS)]
    mean_reach: _Positive
    coefficients: tuple[_Coefficient, ...]
    covariance_root: tuple[_Coefficient, ...]
    """The lower triangle of L, row by row, where L L' is the covariance of the coefficients."""
    evidence_reach: _Positive
    scatter_reach: _Positive
    far_scatter: Annotated[float, Field(gt=0, le=5, strict=True)]
    far_tests: _Positive
    """The scatter is that of the tests nearby, pooled with so many imagined ones that have the `far_scatter`."""
    dof: Annotated[float, Field(ge=1, le=1e6, strict=True)]
    """Of the Student's t that ln theta follows."""

    def __post_init__(self) -> None:
        count = len(self.clusters) + 1
        if any(len(each.centre) != len(self.axes) for each in self.clusters):
            raise ValueError("each centre must have a coordinate for each axis")
        if len(self.coefficients) != count or len(self.covariance_root) != count * (count + 1) // 2:
            raise ValueError("the coefficients and their covariance do not fit the clusters")

    @cached_property
    def root(self) -> Array:
        found = np.zeros((len(self.coefficients),) * 2)
        found[np.tril_indices_from(found)] = self.covariance_root
        return found

    @cached_property
    def centres(self) -> Array:
        return np.array([each.centre for each in self.clusters])

    def knows(self, quantities: Mapping[str, float]) -> bool:
        return all(axis.name in quantities for axis in self.axes)

    def scatter_at(self, points: Array) -> Array:
        pooled = nearness(points, self.centres, self.scatter_reach) * [each.tests for each in self.clusters]
        squares = pooled @ [each.variance for each in self.clusters] + self.far_tests * self.far_scatter**2
        return np.asarray(np.sqrt(squares / (pooled.sum(axis=1) + self.far_tests)))

    def at(self, members: Sequence[Mapping[str, float]]) -> Local:
        """Beyond the tested range of a quantity, the mean and the scatter stay those at its end."""
        points = coordinates(self.axes, members)
        low, _, high = np.array([axis.coordinate(axis.tested) for axis in self.axes]).T
        within = points.clip(low, high)
        beyond = {axis.name: column for axis, column in zip(self.axes, np.abs(points - within).T, strict=True)}
        for name, tested in {**dict.fromkeys(UNUSUAL, 0.0), **self.unusual}.items():
            beyond[name] = (np.array([each.get(name, 0.0) for each in members]) - tested).clip(0.0)
        terms, near = basis(within, self.centres, self.mean_reach), nearness(points, self.centres, self.evidence_reach)
        return Local(
            mean=(terms @ self.coefficients).clip(-5.0, 5.0),
            fit_error=np.linalg.norm(terms @ self.root, axis=1),
            scatter=self.scatter_at(within),
            tests=near @ [each.tests for each in self.clusters],
            series=near @ [each.series for each in self.clusters],
            beyond=beyond,
        )


def coordinates(axes: Sequence[Axis], members: Sequence[Mapping[str, float]]) -> Array:
    return np.column_stack([axis.coordinate([each[axis.name] for each in members]) for axis in axes])
