"""Whether gravity helps a member against its lateral loads, so that it must not grow with them."""

from collections.abc import Sequence

from rcverify.engine.formats.protocol import Request
from rcverify.engine.formats.study import Study
from rcverify.engine.loading.load_cases import LoadCase


def without_needless_holding(study: Study, cases: Sequence[LoadCase]) -> list[LoadCase]:
    """A tentative case is dropped where, with mean strengths, its loads reach more than they do with all growing.

    Gravity then does harm, and to hold it would only take the global factor off it.
    """
    scaled = {(case.model.label, case.factors): case for case in cases if not case.holds_loads}
    pairs = [(case, scaled[case.model.label, case.factors]) for case in cases if case.is_tentative]
    study.gather((case, Request("mean")) for pair in pairs for case in pair)

    def factor(case: LoadCase) -> float | None:
        resistance = study.runs_of(case)["mean"].resistance
        return resistance.value / case.design_action.value if resistance else None

    def is_needless(held: LoadCase, growing: LoadCase) -> bool:
        own, other = factor(held), factor(growing)
        return other is not None and (other < 1 or (own is not None and own >= other))

    dropped = {held.id for held, growing in pairs if is_needless(held, growing)}
    return [case for case in cases if case.id not in dropped]
