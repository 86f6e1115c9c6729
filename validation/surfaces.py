"""One surface for each solver, over all its families, and how it fares on series that it has not seen."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

from rcverify.engine.calibration.quantities import meaning_of
from rcverify.engine.calibration.surface import Axis, Surface
from rcverify.engine.calibration.value import Calibration, HeldOut
from rcverify.validation.statistics.holdout import FEWEST_SPECIMENS
from rcverify.validation.statistics.surface_fit import Observed, fit_surface
from rcverify.validation.statistics.surface_holdout import Figures, Foreseen, figures_of, leave_series_out
from rcverify.validation.studies.study import Comparison, Group, Study

ALL = "all"


@dataclass(frozen=True)
class Layout:
    name: str
    """It stands in place of a family in the entry that holds the surface."""
    axes: tuple[Axis, ...]
    subgroups: Mapping[str, tuple[float, ...]]
    """The values of some quantities at which the tests are divided, to judge each part."""


LAYOUTS = {
    "membrane": Layout(
        "plane stress",
        (
            Axis("fc", knee=1.0, length=0.5),
            Axis("size", knee=1.0, length=0.8),
            Axis("span", knee=0.5, length=0.7, most=6.0),
            Axis("links", knee=0.1, length=0.9),
            Axis("steel_use", knee=10.0, length=0.035, most=1.0),
            Axis("tension_share", knee=0.1, length=0.8),
            Axis("work_shear", knee=10.0, length=0.03),
            Axis("crack_use", knee=10.0, length=0.06, most=1.0),
            Axis("push_over_pull", knee=0.01, length=0.6),
        ),
        {"links": (0,), "size": (300, 600, 1200), "span": (1, 2, 3), "fc": (25, 40, 60)},
    ),
    "fibre": Layout(
        "fibre sections",
        (
            Axis("fc", knee=1.0, length=0.7),
            Axis("size", knee=1.0, length=0.8),
            Axis("axial", knee=10.0, length=0.03),
            Axis("bending", knee=0.01, length=0.6),
            Axis("second_order", knee=0.1, length=0.8),
            Axis("confinement", knee=10.0, length=0.025),
        ),
        {"size": (300,), "axial": (0.2, 0.4), "fc": (40,)},
    ),
}
"""By the name of the solver."""


@dataclass(frozen=True)
class Judgement:
    """Of one surface."""

    name: str
    families: Mapping[str, Figures]
    """With `ALL` of them last."""
    subgroups: Mapping[str, Figures]

    @property
    def held_out(self) -> HeldOut:
        return self.families[ALL].held_out


def _observed(outcome: Comparison) -> Observed:
    """A laboratory may share its error between families. A guess holds within one."""
    assert outcome.theta
    series = f"{outcome.family}: {outcome.series}" if outcome.series_is_guessed else outcome.series.casefold()
    return Observed(outcome.quantities, outcome.theta, series, outcome.series_is_guessed, outcome.kind)


def _band(name: str, low: float | None, high: float | None) -> str:
    if high == 0:
        return f"no {name}"
    limits = f"up to {high:g}" if low is None else f"above {low:g}" if high is None else f"{low:g} to {high:g}"
    return f"{name} {limits} {meaning_of(name)[1]}".rstrip()


@dataclass(frozen=True)
class Pool:
    """The groups of one solver and strategy."""

    layout: Layout
    groups: tuple[Group, ...]
    prior: Calibration | None = None
    prior_weight: float | None = None

    @property
    def finished(self) -> tuple[Comparison, ...]:
        return tuple(outcome for group in self.groups for outcome in group.finished)

    def _fit(self, tests: Sequence[Observed]) -> Surface | None:
        if self.prior and self.prior.surface:
            share = min(1.0, self.prior_weight / max(self.prior.n, 1)) if self.prior_weight else 1.0
            return fit_surface((), tests, self.prior.surface, share) if tests else self.prior.surface
        return fit_surface(self.layout.axes, tests) if len(tests) >= FEWEST_SPECIMENS else None

    def surface(self, test_cov: float = 0.0) -> Surface | None:
        """`test_cov` is taken out of the scatter of these tests, but leaves at least a quarter of their variance."""
        found = self._fit(list(map(_observed, self.finished)))
        if not (found and test_cov):
            return found
        old = len(self.prior.surface.clusters) if self.prior and self.prior.surface else 0
        new = (replace(it, variance=max(it.variance - test_cov**2, it.variance / 4)) for it in found.clusters[old:])
        return replace(found, clusters=(*found.clusters[:old], *new))

    def _subgroups(self, rows: Sequence[tuple[Comparison, Foreseen]]) -> Iterator[tuple[str, list[Foreseen]]]:
        for name, edges in self.layout.subgroups.items():
            values = [(outcome.quantities[name], each) for outcome, each in rows if name in outcome.quantities]
            for low, high in pairwise((None, *edges, None)):
                inside = (each for x, each in values if (low is None or x > low) and (high is None or x <= high))
                yield _band(name, low, high), list(inside)

    @cached_property
    def judgement(self) -> Judgement | None:
        """None where no series can be left out."""
        found = leave_series_out(list(map(_observed, self.finished)), self._fit)
        rows = [(outcome, each) for outcome, each in zip(self.finished, found, strict=True) if each]
        if not rows:
            return None
        families = {it.family: [each for outcome, each in rows if outcome.family == it.family] for it in self.groups}
        families[ALL] = [each for _, each in rows]
        parts = (families.items(), self._subgroups(rows))
        return Judgement(self.layout.name, *({name: figures_of(it) for name, it in part if it} for part in parts))


def pools_of(study: Study, priors: Sequence[Calibration] | None = None, weight: float | None = None) -> list[Pool]:
    """Those that can have a surface: with `priors`, only where one of these has a surface of that solver."""
    by_solver: dict[tuple[str, str], list[Group]] = {}
    for group in study.groups:
        if group.strategy and group.finished:
            by_solver.setdefault((group.solver, group.strategy), []).append(group)
    pools = []
    for labels, groups in by_solver.items():
        prior = next((each for each in priors or () if each.surface and (each.solver, each.strategy) == labels), None)
        pool = Pool(LAYOUTS[labels[0].split(" ")[0]], tuple(groups), prior, weight)
        axes = prior.surface.axes if prior and prior.surface else pool.layout.axes
        is_placed = all(axis.name in outcome.quantities for outcome in pool.finished for axis in axes)
        if is_placed and (prior or priors is None):
            pools.append(pool)
    return pools
