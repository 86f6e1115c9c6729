"""One analysis of a verification."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from rcverify.engine.results.analysis import Analysis, Failure, LineField, PlaneField
from rcverify.engine.results.load_factors import Loading
from rcverify.engine.results.material_set import MaterialSet
from rcverify.engine.results.measure import Measure

RunStatus = Literal["converged", "fails under held loads", "in service", "stopped", "missing"]


@dataclass(frozen=True)
class Run:
    """One analysis. `materials`, `loading`, `failure` and `analysis` hold plain numbers in N and mm."""

    id: str
    """"L1/mean": the loading, which proportional cases share, and the name."""
    name: str
    status: RunStatus
    resistance: Measure | None
    failure: Failure | None
    materials: MaterialSet | None
    loading: Loading | None = None
    applied: Measure | None = None
    """The sum of the scaled loads at a load factor of 1."""
    varied: Mapping[str, Any] = field(default_factory=dict)
    """What sets a sampled or perturbed run apart."""
    analysis: Analysis | None = None
    """None for a result from another program."""
    digest: str = ""
    """SHA-256 of the analysis, so that an audit can tell which one was edited."""


@dataclass(frozen=True)
class Picture:
    """The member at the peak of one run."""

    run: str
    field: PlaneField | LineField
