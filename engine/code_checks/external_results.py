"""Whether the results of another program can all be true. A slip in copying them must not become a pass."""

from rcverify.engine.code_checks.protocol import Review
from rcverify.engine.member import External
from rcverify.engine.results.checks import Check, Findings
from rcverify.engine.results.notices import warning

_MOST_OVER_MEAN = {"design": 1.01, "grf": 1.11}
"""Design strengths are below the mean ones. The 1.1 f_yk of grf may exceed a stated mean, but by no more than that."""
_LEAST_DROP = 0.02


def result_checks(review: Review[External]) -> Findings:
    stated = {name: run.resistance for name, run in review.member.results.runs().items() if run.resistance}
    if not (mean := stated.get("mean")):
        return Findings()
    checks = tuple(
        Check(f"results.{name}", f'The run "{name}"', "inconclusive", None, None, None, "", note=note)
        for name, most in _MOST_OVER_MEAN.items()
        if stated.get(name, 0.0) > most * mean
        for note in [f"It is {stated[name] / mean:.2f} times the mean run, though its materials are weaker"]
    )
    if abs(stated.get("characteristic", 0.0) / mean - 1) >= _LEAST_DROP:
        return Findings(checks)
    wording = "The characteristic run is nearly the mean run. Make sure that it used the characteristic strengths."
    return Findings(checks, (warning("alike-runs", wording),))
