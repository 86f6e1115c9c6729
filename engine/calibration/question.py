"""What the choice of a model factor is asked, and the answers that need no tests."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from rcverify.engine.calibration.factor import PUBLISHED, ModelChoice
from rcverify.engine.results.notices import warning
from rcverify.engine.solvers.solver import SOLVERS

if TYPE_CHECKING:
    from rcverify.engine.calibration.ranges import Profile
    from rcverify.engine.calibration.value import Calibration
    from rcverify.engine.member import AnalysedMember, External


@dataclass(frozen=True)
class Question:
    member: AnalysedMember | External
    modes: Collection[str]
    profile: Profile | None
    made_with: tuple[str, str] | None
    """The solver and the strategy. This and the profile are None for results of another program."""
    beta: float = 3.8
    quantities: Mapping[str, float] = field(default_factory=dict)

    @property
    def is_pin_ended(self) -> bool:
        return self.profile is not None and "pinned" in self.profile.features


def published(question: Question, name: str, why: str) -> ModelChoice:
    found = PUBLISHED[name]
    mean, cov = found.values()
    reason = f"published statistics of {found.summary} (mean {mean:g}, CoV {cov:g}), {why}"
    wording = "gamma_Rd rests on the published statistics {name}, which were found with other programs."
    notices = (warning("published-statistics", wording, name=name),) if question.made_with else ()
    return ModelChoice(reason, mean.source.note, published=found, notices=notices)


def for_pin_ended_column(question: Question) -> ModelChoice:
    return published(question, "miceli-2024-slender", "as no calibration covers this pin-ended column")


def mismatch(question: Question, calibration: Calibration) -> str:
    """Why the calibration says nothing about this solver, if so."""
    made = calibration.solver + (f" with strategy {calibration.strategy}" if calibration.strategy else "")
    if question.made_with is None:
        is_ours = calibration.strategy and calibration.solver.split(" ")[0] in {each.name for each in SOLVERS}
        return f"it was made for {made}, and these results are another program's" if is_ours else ""
    if (calibration.solver, calibration.strategy) == question.made_with:
        return ""
    return f"it was made for {made}, and this analysis is by {' with strategy '.join(question.made_with)}"
