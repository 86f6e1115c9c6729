"""Models that are one expression: a rule of a code, or a user's formula."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from rcverify.engine.errors import Fault, InputError
from rcverify.engine.probability.formulas.evaluation import Formula, FormulaError, parse_formula
from rcverify.standards import Rule, RuleError, Trace, find_rule
from rcverify.standards.unit_names import UnitError, measure
from rcverify.standards.units import parse_value, same_dimension
from rcverify.validation.families import STORED_AS
from rcverify.validation.studies.selection import Chosen
from rcverify.validation.studies.study import Comparison, Recipe, Screened
from rcverify.validation.studies.variables import units_of

LAP_RULE = "fib-mc2010.f_stm"

USUAL_INPUTS = {
    **dict.fromkeys(("f_ck", "f_cm", "f_cd"), "fc"),
    **{"f_yd": "fy", "f_ywd": "fyv", "b_w": "b", "A_sl": "As", "rho_w": "rho_v", "z": "0.9 * d"},
    **{"phi": "diameter", "l_b": "length", "k_m": "km", "K_tr": "Ktr"},
}
"""What a rule's input is, unless the user says otherwise: measured strengths stand for all others."""


@dataclass(frozen=True)
class Empirical:
    name: str
    needs: tuple[str, ...]
    evaluate: Callable[[Mapping[str, Any], bool], Any]
    """In N and mm, from the numbers of a test and whether ranges are enforced."""
    assumptions: tuple[str, ...]

    def predict(self, test: Chosen, *, guarded: bool = True) -> Comparison | Screened:
        if lacking := [name for name in self.needs if name not in test.numbers]:
            return Screened(test.specimen, f"the model needs {', '.join(lacking)}, which is not given")
        try:
            value = float(self.evaluate({name: test.numbers[name] for name in self.needs}, guarded))
        except RuleError as error:
            return Screened(test.specimen, "outside the range of the rule", str(error))
        size = float(measure(STORED_AS[test.specimen.family].resistance.unit).size)
        if not (math.isfinite(value) and 1e-9 < value < 1e15):
            return test.outcome(self.name, None, note=f"the model gives {value:g}, which is no resistance")
        return test.outcome(self.name, value / size)


def _parsed(option: str, text: str, family: str, unit: str | None, more: Mapping[str, str] | None = None) -> Formula:
    try:
        formula = parse_formula(text, {**units_of(family), **(more or {})})
        if unit is not None:
            formula.require(unit)
    except FormulaError as error:
        raise InputError([Fault(option, str(error))]) from None
    return formula


def _formula_model(text: str, family: str) -> Empirical:
    formula = _parsed("--formula", text, family, STORED_AS[family].resistance.unit)
    name = f"formula {' '.join(text.split())}"
    return Empirical(name, formula.inputs, lambda values, _: formula.evaluate(values), formula.warnings)


def _stated_inputs(rule: Rule, texts: Sequence[str]) -> dict[str, str]:
    found = {}
    for text in texts:
        name, sign, value = (part.strip() for part in text.partition("="))
        if not sign or name not in rule.inputs:
            mend = f"Write NAME=VALUE, where NAME is one of {', '.join(rule.inputs)}."
            raise InputError([Fault(f"--input {text[:60]!r}", f"is no input of {rule.id}", mend)])
        unit = rule.inputs[name].unit or ""
        with suppress(UnitError):  # "32 mm" is a quantity, though not a formula.
            value = f"{parse_value(value, unit)!r} * {unit or 1}"
        found[name] = value
    return found


def _rule_inputs(rule: Rule, stated: Mapping[str, str], family: str) -> dict[str, Formula]:
    known, found, lacking = units_of(family), {}, []
    for name, kind in rule.inputs.items():
        usual = "1" if name.startswith("gamma_") else USUAL_INPUTS.get(name, name)
        if name in stated or usual == "1" or usual.split()[-1] in known:
            found[name] = _parsed(f"--input {name}", stated.get(name, usual), family, kind.unit)
        elif name not in rule.defaults and name not in rule.parameters:
            lacking.append(Fault("--rule", f"{rule.id} needs {name}", f'Give it as --input "{name}=...".'))
    if lacking:
        raise InputError(lacking)
    return found


def _rule_model(recipe: Recipe, family: str) -> Empirical:
    try:
        rule = find_rule(recipe.rule or LAP_RULE)
    except RuleError as error:
        raise InputError([Fault("--rule", str(error))]) from None
    unit = STORED_AS[family].resistance.unit
    if rule.result.unit is None or any(kind.many or kind.unit is None for kind in rule.inputs.values()):
        raise InputError([Fault("--rule", f"{rule.id} is not a formula for a resistance")])
    if not recipe.times and not same_dimension(rule.result.unit, unit):
        problem = f"{rule.id} gives {rule.result.unit or 'a pure number'}, and these tests are in {unit}"
        raise InputError([Fault("--rule", problem, 'Multiply it, as in --times "b * 0.9 * d".')])
    inputs = _rule_inputs(rule, _stated_inputs(rule, recipe.inputs), family)
    product = _parsed("--times", f"rule * ({recipe.times or 1})", family, unit, {"rule": rule.result.unit})
    trace = Trace()

    def evaluate(values: Mapping[str, Any], guarded: bool) -> Any:
        given = {name: formula.evaluate(values) for name, formula in inputs.items()}
        return product.evaluate({**values, "rule": trace.estimate(rule, extrapolate=not guarded, **given)})

    needs = dict.fromkeys(name for each in (*inputs.values(), product) for name in each.inputs if name != "rule")
    told = ", ".join(f"{name} = {formula.text}" for name, formula in inputs.items() if name != formula.text)
    changes = "".join(f"; {text}" for text in recipe.inputs) + (f"; times {recipe.times}" if recipe.times else "")
    assumption = f"{rule.citation}{f', with {told}' if told else ''}. Other inputs have their recommended values."
    return Empirical(f"rule {rule.id} {rule.version}{changes}", tuple(needs), evaluate, (assumption,))


def empirical_model(recipe: Recipe, family: str) -> Empirical:
    """The recipe's formula or rule. For laps, the default is the Model Code's formula."""
    return _formula_model(recipe.formula, family) if recipe.formula is not None else _rule_model(recipe, family)
