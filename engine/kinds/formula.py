"""A limit state given as a formula."""

from rcverify.engine.errors import Fault
from rcverify.engine.kinds.common import nothing_to_analyse
from rcverify.engine.routes.kind import Kind
from rcverify.engine.routes.reliability.formula_problem import FormulaProblem

_NO_FORMAT = Fault("kind", "a formula has no safety format", "Use `rcverify reliability`.")

FORMULA = Kind(
    limit_state=FormulaProblem,
    method="form",
    refusals={"check": _NO_FORMAT, "plan": _NO_FORMAT, "analyse": nothing_to_analyse("formula", "reliability")},
)
