"""The one comparison of an action with a resistance."""

from typing import Any

from rcverify.engine.results.checks import Check, Verdict
from rcverify.engine.results.measure import Measure
from rcverify.standards.basics.general import utilisation
from rcverify.standards.trace import Trace


def judge(trace: Trace, label: str, action: float, resistance: float) -> tuple[Verdict, float | None]:
    """The verdict never comes from the ratio, which a negative resistance would make look safe."""
    if not resistance > 0:
        return "fail", None
    ratio = trace.apply(utilisation, label, E_d=action, R_d=resistance)
    return "pass" if action <= resistance else "fail", float(ratio)


def compare(
    trace: Trace, name: str, title: str, action: float, resistance: float, clause: str, unit: str = "kN", **fields: Any
) -> Check:
    """Of values in N and mm. `fields` are those of a Check."""
    verdict, ratio = judge(trace, title, action, resistance)
    if ratio is None:
        fields["note"] = f"No resistance is left. {fields.get('note', '')}".rstrip()
    return Check(name, title, verdict, ratio, Measure.of(action, unit), Measure.of(resistance, unit), clause, **fields)
