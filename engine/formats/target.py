"""The reliability that a verification aims at."""

from collections.abc import Collection

from rcverify.engine.member.settings import Target
from rcverify.engine.results.notices import Notice, warning
from rcverify.standards.codes import CODES
from rcverify.standards.provenance import Traced, from_file
from rcverify.standards.trace import Trace


def target_beta(trace: Trace, target: Target) -> Traced:
    if target.beta is not None:
        return from_file("verification.beta", target.beta)
    return CODES[target.code].target_beta(trace, target.consequence_class, target.structure, target.reference_period)


def sensitivities(trace: Trace) -> tuple[Traced, Traced]:
    """alpha of the dominant variable of the resistance, and of any other."""
    return trace.parameters["en1990-2002.alpha_R"], trace.parameters["en1990-2002.alpha_R_other"]


def target_notices(trace: Trace, target: Target, formats: Collection[str]) -> list[Notice]:
    """Where a stated beta does not reach every factor, or undercuts the consequence class."""
    if target.beta is None:
        return []
    usual = target_beta(trace.scratch(), target.model_copy(update={"beta": None}))
    if target.beta < usual - 0.005:
        wording = "beta = {beta:g} is below the target of {usual:.2f} for {consequences}."
        return [warning("low-beta", wording, beta=target.beta, usual=usual, consequences=target.consequence_class)]
    if target.beta > usual + 0.005:
        fixed = "".join(f" and the material factors of {name}" for name in ("pfm", "grf") if name in formats)
        wording = "The factors on the actions" + fixed + " are those for beta = {usual:.2f}, not for {beta:g}."
        return [warning("high-beta", wording, beta=target.beta, usual=usual)]
    return []
