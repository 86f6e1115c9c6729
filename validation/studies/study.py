"""What a validation is asked to do, and what it finds."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rcverify.database.records import Specimen

MIXED = "mixed"
"""The family of results that are pooled over several."""


@dataclass(frozen=True, kw_only=True)
class Recipe:
    """Which tests, and which model. Without `rule`, `formula`, `stored` or `ratios`, the model is the solver."""

    families: tuple[str, ...] = ()
    datasets: tuple[str, ...] = ()
    where: tuple[str, ...] = ()
    """Conditions such as "fc >= 20 MPa", all of which a test must meet."""
    structure: str | None = None
    """For laps: the filters for "new" or "existing" structures."""
    subset: int | None = None
    """At most this many tests of each family, always the same ones."""
    strategy: str | None = None
    rule: str | None = None
    inputs: tuple[str, ...] = ()
    """Inputs of the rule, as "NAME = formula"."""
    times: str | None = None
    """A formula that the rule is multiplied by, such as an area for a rule that gives a stress."""
    formula: str | None = None
    stored: tuple[str, ...] = ()
    """Other programs whose results are in the store; * stands for any text."""
    ratios: tuple[float, ...] = ()
    """Values of test over model, found elsewhere."""


@dataclass(frozen=True)
class Screened:
    specimen: Specimen
    reason: str
    detail: str = ""


@dataclass(frozen=True)
class Comparison:
    """One test under one model. `test` and `predicted` are in `unit`, and are the measure that the table gives."""

    specimen_hash: str
    family: str
    dataset: str
    series: str
    name: str
    model: str
    theta: float | None
    """Test over model. None if the analysis reached no failure."""
    test: float | None = None
    predicted: float | None = None
    unit: str = ""
    mode: str | None = None
    note: str = ""
    parameters: Mapping[str, float] = field(default_factory=dict)
    features: tuple[str, ...] = ()
    numbers: Mapping[str, float] = field(default_factory=dict)
    """All that a formula can name, in N and mm."""
    series_is_guessed: bool = False
    kind: str = ""
    quantities: Mapping[str, float] = field(default_factory=dict)
    """Of the member and of its analysis by a built-in solver, for the surface of the model factor."""


@dataclass(frozen=True)
class Group:
    """The tests that one calibration is made from: a family for the solver, and all of them for any other model."""

    family: str
    solver: str
    strategy: str
    outcomes: tuple[Comparison, ...]
    screened: tuple[Screened, ...] = ()
    assumptions: tuple[str, ...] = ()
    datasets: Mapping[str, str] = field(default_factory=dict)
    analysed: int = 0
    """Of the outcomes, how many were not taken from the store."""

    @property
    def finished(self) -> tuple[Comparison, ...]:
        return tuple(outcome for outcome in self.outcomes if outcome.theta is not None)

    @property
    def unfinished(self) -> tuple[Comparison, ...]:
        return tuple(outcome for outcome in self.outcomes if outcome.theta is None)

    @property
    def reasons(self) -> dict[str, int]:
        """How many rows each screen or filter took out."""
        return dict(Counter(each.reason for each in self.screened).most_common())


@dataclass(frozen=True)
class Study:
    recipe: Recipe
    groups: tuple[Group, ...]
    notes: tuple[str, ...] = ()


def thetas_of(outcomes: tuple[Comparison, ...]) -> list[float]:
    return [outcome.theta for outcome in outcomes if outcome.theta is not None]


def specimens_in(outcomes: tuple[Comparison, ...]) -> int:
    return len({outcome.specimen_hash for outcome in outcomes})
