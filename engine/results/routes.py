"""The complete ways to verify a member, and what one of them answers."""

from dataclasses import dataclass

from rcverify.engine.results.checks import Verdict
from rcverify.engine.results.measure import Measure

SECTIONS, STRESS_FIELD, NON_LINEAR = "sections", "stress-field", "non-linear"
ROUTES = SECTIONS, STRESS_FIELD, NON_LINEAR
BEST = "best"


@dataclass(frozen=True)
class RouteResult:
    """Over all the load cases. A route that does not apply has nothing but its reason."""

    applies: bool
    reason: str = ""
    """Why it does not apply, or has no utilisation."""
    verdict: Verdict | None = None
    utilisation: float | None = None
    design_action: Measure | None = None
    design_resistance: Measure | None = None
    governing_check: str | None = None
    governing_case: str | None = None
    failure_mode: str | None = None
    checks: tuple[str, ...] = ()
    """The names of those that this route must meet."""

    @property
    def load_used(self) -> float | None:
        """The design action over the design resistance."""
        action, resistance = self.design_action, self.design_resistance
        return action.value / resistance.value if action and resistance and resistance.value > 0 else None
