"""What a safety format is: it says which analyses it needs, and turns their results into a design resistance."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Protocol

from rcverify.engine.results.cases import Combination
from rcverify.engine.results.formats import FormatResult
from rcverify.engine.results.load_factors import Loading
from rcverify.engine.results.material_set import MaterialSet
from rcverify.engine.results.measure import Measure
from rcverify.engine.results.runs import Run

if TYPE_CHECKING:
    from rcverify.engine.calibration.factor import ModelChoice
    from rcverify.engine.formats.geometry import Geometry
    from rcverify.engine.member import AnalysedMember, Member
    from rcverify.standards import Trace
    from rcverify.standards.provenance import Traced

Runs = Mapping[str, Run]
"""The runs of one load case so far, by name."""


@dataclass(frozen=True)
class Request:
    """One analysis that a format wants. Within a load case, equal names mean equal analyses."""

    name: str
    """A value set ("mean", "design", ...), or the format's own name for it, such as "samples.7"."""
    materials: MaterialSet | None = None
    """None for the value set of that name."""
    member: AnalysedMember | None = None
    """A member with other geometry and the same loads. None for that of the case."""
    varied: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class Situation:
    """What a format may know about one load case."""

    case: str
    member: Member
    """As analysed: one plane of a column, or a beam with its distributed loads split by span."""
    combination: Combination
    loading: Loading
    design_action: Measure
    demand: Traced
    """The design action in N, as a step of the trace."""
    beta: Traced
    approach: str
    model: Callable[[Sequence[Run]], ModelChoice]
    """The model uncertainty for these runs: at the one with mean strengths, or else at their average."""
    value_set: Callable[[str], MaterialSet | None]
    """The material values of that name. None for an external member that states no materials."""
    trace: Trace
    geometry: Geometry
    solves: bool = True
    """False where the runs are made by another program, which can be asked only for what `[results]` takes."""
    is_of_release_0_1: bool = False
    """For the audit of its reports, which took the runs as they came and left out more crossed runs."""
    is_by_ranges: bool = False
    """For the audit of results from before the smooth model factor, whose gamma_FM always compared the modes."""

    @property
    def is_slender(self) -> bool:
        slenderness = self.geometry.slenderness
        return slenderness is not None and slenderness.is_slender(self.member)


class Format(Protocol):
    @property
    def name(self) -> str: ...

    @property
    def title(self) -> str: ...

    @property
    def level(self) -> int:
        """The level of approximation, 1 to 3."""

    @property
    def uses_crossed_runs(self) -> bool:
        """Whether gamma_FM applies. The crossed runs are then added for it, where they can change the result."""

    def needs(self, situation: Situation, runs: Runs) -> Sequence[Request]:
        """Asked again with the results until it names nothing new. Runs that failed are among the results."""

    def evaluate(self, situation: Situation, runs: Runs) -> FormatResult: ...
