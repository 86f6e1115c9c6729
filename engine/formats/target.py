"""The reliability that a verification aims at."""

from collections.abc import Collection
from dataclasses import replace

from rcverify.engine.loading.combinations import expressions_of
from rcverify.engine.member.settings import Target
from rcverify.engine.results.notices import Notice, assumption, warning
from rcverify.standards.bulletin_80.partial_factors import adjusted_factor, beta_minimum, beta_upgrade, omega, omega_G
from rcverify.standards.codes import CODES
from rcverify.standards.parameters import Parameters, all_parameters
from rcverify.standards.provenance import Traced, assumed, from_file
from rcverify.standards.trace import Trace

_SCATTERS = {"gamma_C": 0.15, "gamma_V": 0.137, "gamma_S": 0.05, "gamma_G": 0.1}


def target_beta(trace: Trace, target: Target) -> Traced:
    if target.beta is not None:
        return from_file("verification.beta", target.beta)
    if target.target:
        rule = beta_upgrade if target.target == "upgrade" else beta_minimum
        return trace.apply(rule, "target", beta_new=beta_of_a_new_one(trace, target))
    return CODES[target.code].target_beta(trace, target.consequence_class, target.structure, target.reference_period)


def beta_of_a_new_one(trace: Trace, target: Target) -> Traced:
    """That for which the code's partial factors stand."""
    return CODES[target.code].target_beta(trace, target.consequence_class, "new", target.reference_period)


def with_adjusted_factors(parameters: Parameters, target: Target) -> Parameters:
    """Those of an existing structure with a lower target, in every edition. Variable actions keep theirs."""
    trace = Trace(parameters)
    if not target.is_assessed or (beta := target_beta(trace, target)) >= (new := beta_of_a_new_one(trace, target)):
        return parameters
    adjusted = {}
    for parameter in all_parameters():
        if (name := parameter.id.partition(".")[2]) in _SCATTERS:
            label, V = f"{name} of the existing structure", assumed(f"the scatter behind {name}", _SCATTERS[name])
            if name == "gamma_G":
                share = trace.apply(omega_G, label, beta=beta, beta_new=new, V_G=V)
            else:
                share = trace.apply(omega, label, beta=beta, V=V, beta_new=new, V_new=V)
            factor = trace.apply(adjusted_factor, label, omega=share, gamma_new=parameters[parameter.id])
            adjusted[parameter.id] = factor if factor >= 1 else assumed(f"{name} is never below 1", 1.0)
    return replace(parameters, adjusted=tuple(adjusted.items()))


def assessment_notices(trace: Trace, target: Target) -> list[Notice]:
    if not trace.parameters.adjusted:
        return []
    edition, basis = CODES[target.code].edition.key, expressions_of(target)[0].basis.edition
    wording = "The partial factors are adjusted to beta = {beta:.2f}: {factors}."
    names = f"{edition}.gamma_C", f"{edition}.gamma_S", f"{basis.key}.gamma_G"
    factors = ", ".join(f"{name.partition('.')[2]} = {trace.parameters[name]:.3f}" for name in names)
    found = [assumption("adjusted-factors", wording, beta=target_beta(trace.scratch(), target), factors=factors)]
    wording = "The target rests on economy alone. Where a failure endangers people, a higher one may be needed."
    return found + [warning("economic-target", wording)] * (target.target == "minimum")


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
    if target.beta > (usual := beta_of_a_new_one(trace.scratch(), target) if target.is_assessed else usual) + 0.005:
        fixed = "".join(f" and the material factors of {name}" for name in ("pfm", "grf") if name in formats)
        wording = "The factors on the actions" + fixed + " are those for beta = {usual:.2f}, not for {beta:g}."
        return [warning("high-beta", wording, beta=target.beta, usual=usual)]
    return []
