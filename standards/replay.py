"""Evaluating stored steps again, to find any number in a trace that does not follow from those before it."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from rcverify.standards.formula import size_of
from rcverify.standards.library import find_rule
from rcverify.standards.provenance import Source
from rcverify.standards.rules import Rule, RuleError
from rcverify.standards.steps import Input, Step
from rcverify.standards.units import same_dimension

Resolver = Callable[[Source], float | None]
"""The true value in N and mm of an input that comes from outside the trace, or None where that is not known."""


@dataclass(frozen=True)
class Discrepancy:
    step: Step
    key: str
    """Within the step: "inputs.NAME", "result", "rule", "formula", "substituted" or "number"."""
    stated: float | str
    derived: float | str
    unit: str = ""


def _agree(a: float, b: float) -> bool:
    return math.isclose(a, b, rel_tol=1e-9, abs_tol=1e-14)


def _base(given: Input | Step) -> float:
    return given.value * size_of(given.unit)


def _evaluate(rule: Rule, step: Step, corrected: Mapping[str, float]) -> tuple[float, str]:
    """The result in N and mm, and the text with the values substituted."""
    values: dict[str, Any] = {}
    shared_unit = None
    for given in step.inputs:
        name = given.name.partition("[")[0]
        kind = rule.inputs.get(name)
        if kind is None or kind.many == (name == given.name):
            raise rule.error(f"unexpected input {given.name}")
        if kind.unit is None and shared_unit is None:
            shared_unit = given.unit
        if not same_dimension(given.unit, rule.unit(kind, shared_unit or "")):
            raise rule.error(f"{given.name} has the wrong dimension")
        value = corrected.get(given.name, _base(given))
        values[name] = [*values.get(name, []), value] if kind.many else value
    if not same_dimension(step.unit, rule.unit(rule.result, shared_unit or "")):
        raise rule.error("the result has the wrong dimension")
    result, terms = rule.evaluate(rule.bind((), values), shared_unit or "", guarded=not step.extrapolated)
    return result, rule.formula.substituted(terms, shared_unit or "")


def replay(steps: Sequence[Step], resolve: Resolver = lambda source: None) -> list[Discrepancy]:
    """Every stated number that does not follow. A wrong number is named where it enters, not where it is passed on."""
    found: list[Discrepancy] = []
    results: dict[str, tuple[float, float]] = {}  # As derived, and as stated.
    for position, step in enumerate(steps, 1):
        if step.number != position:
            found.append(Discrepancy(step, "number", step.number, position))
        corrected = {}
        for given in step.inputs:
            key = f"inputs.{given.name}"
            if given.source.kind != "step":
                true = resolve(given.source)
                accepted: tuple[float, ...] = () if true is None else (true,)
            elif not (accepted := results.get(given.source.ref, ())):
                found.append(Discrepancy(step, f"{key}.source", f"step {given.source.ref}", "no such earlier step"))
            if accepted and not any(_agree(_base(given), value) for value in accepted):
                corrected[given.name] = accepted[0]
                found.append(Discrepancy(step, key, given.value, accepted[0] / size_of(given.unit), given.unit))
        result = _base(step)
        try:
            rule = find_rule(step.rule, step.version)
            if step.formula != rule.formula.text:
                found.append(Discrepancy(step, "formula", step.formula, rule.formula.text))
            result, substituted = _evaluate(rule, step, corrected)
            if _agree(result, _base(step)):
                if substituted != step.substituted and not corrected:
                    found.append(Discrepancy(step, "substituted", step.substituted, substituted))
            elif not (corrected and _agree(_evaluate(rule, step, {})[0], _base(step))):
                found.append(Discrepancy(step, "result", step.value, result / size_of(step.unit), step.unit))
        except RuleError as error:
            found.append(Discrepancy(step, "rule", f"{step.rule}, version {step.version}", str(error)))
        results[str(position)] = (result, _base(step))
    return found
