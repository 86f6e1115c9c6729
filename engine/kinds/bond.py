"""A lap, and an anchorage, of one bar."""

from rcverify.engine.errors import Fault
from rcverify.engine.kinds.common import nothing_to_analyse
from rcverify.engine.loading.patterns import LoadPatterns
from rcverify.engine.routes.bond import by_bond_rule
from rcverify.engine.routes.kind import Kind


def _of_one_bar(name: str) -> Kind:
    instead = 'Use `check` with the format "calibrated", or write its limit state as kind = "formula".'
    return Kind(
        procedure=by_bond_rule,
        loads=LoadPatterns(unit="MPa", is_analysed=False),
        refusals={
            "analyse": nothing_to_analyse(name),
            "plan": Fault("kind", f'"{name}" needs no analyses', "Use `rcverify check`."),
            "assess": Fault("kind", f"a {name} has no reliability analysis", instead),
        },
    )


LAP, ANCHORAGE = _of_one_bar("lap"), _of_one_bar("anchorage")
