"""Evaluating rules while recording each step and the source of each input."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from rcverify.standards.cautions import Caution, cautions
from rcverify.standards.formula import size_of
from rcverify.standards.library import find_rule
from rcverify.standards.parameters import Parameters
from rcverify.standards.provenance import Source, Traced, assumed
from rcverify.standards.rules import RangeError, Rule, shown_unit
from rcverify.standards.steps import Input, Step
from rcverify.standards.units import describe, same_dimension

Given = float | Sequence[float]
_UNSTATED = Source("unstated")


class Trace:
    """The steps of one calculation, with the parameters that it uses and any rule versions that it is pinned to."""

    def __init__(self, parameters: Parameters | None = None, versions: Mapping[str, int] | None = None) -> None:
        self.parameters = parameters or Parameters()
        self.versions = dict(versions or {})
        self._steps: list[Step] = []
        self._numbers: dict[tuple[Any, ...], int] = {}

    @property
    def steps(self) -> tuple[Step, ...]:
        return tuple(self._steps)

    def cautions(self) -> tuple[str, ...]:
        return tuple(caution.text for caution in self.typed_cautions())

    def typed_cautions(self) -> tuple[Caution, ...]:
        return cautions(self._steps, self.parameters)

    def scratch(self) -> "Trace":
        """An empty trace with the same settings, for trials. Steps come over only when their result is used here."""
        return Trace(self.parameters, self.versions)

    def step_of(self, value: Traced) -> Step:
        return self._steps[int(self.adopt(value).source.ref) - 1]

    def apply(self, rule: Rule, label: str = "", /, *, extrapolate: bool = False, **given: Given) -> Traced:
        """Evaluate a rule on values in N and mm. An input left out is the parameter of that name, or the default.

        With `extrapolate`, a value outside the clause's range is recorded in the step instead of refused.
        """
        rule = self._pinned(rule)
        values = self._completed(rule, given)
        items = [item for name in rule.inputs for item in _items(rule, name, values[name])]
        shared_unit = _shared_unit(rule, items)
        extrapolated = ""
        try:
            result, terms = rule.evaluate(values, shared_unit)
        except RangeError as error:
            if not extrapolate:
                raise
            result, terms = rule.evaluate(values, shared_unit, guarded=False)
            extrapolated = str(error)
        unit = rule.unit(rule.result, shared_unit)
        step = Step(
            number=0,
            label=label,
            rule=rule.id,
            version=rule.version,
            title=rule.title,
            citation=str(rule.citation),
            confirmed=rule.citation.confirmed,
            from_memory=rule.citation.memory,
            symbol=rule.symbol,
            formula=rule.formula.text,
            substituted=rule.formula.substituted(terms, shared_unit),
            inputs=tuple(self._input(rule, *item, shared_unit) for item in items),
            value=result / size_of(unit),
            unit=unit,
            extrapolated=extrapolated,
        )
        return Traced(result, self._record(step), unit, self)

    def estimate(self, rule: Rule, label: str = "", /, *, extrapolate: bool = False, **given: Any) -> Any:
        """As `apply`, but on arrays too and without a record: for finding the case that is worth recording."""
        rule = self._pinned(rule)
        return rule.evaluate(self._completed(rule, given), guarded=not extrapolate)[0]

    def _pinned(self, rule: Rule) -> Rule:
        return find_rule(rule.id, self.versions[rule.id]) if rule.id in self.versions else rule

    def adopt(self, value: Traced) -> Traced:
        """The same value as a result of this trace. The steps behind it are copied from the trace that made it."""
        if value.trace is None or value.trace is self:
            return value
        return Traced(value, self._copy(value.trace, value.source, {}), value.unit, self)

    def _copy(self, other: "Trace", source: Source, copied: dict[str, Source]) -> Source:
        if source.kind != "step":
            return source
        if source.ref not in copied:
            step = other._steps[int(source.ref) - 1]
            inputs = tuple(replace(given, source=self._copy(other, given.source, copied)) for given in step.inputs)
            copied[source.ref] = self._record(replace(step, inputs=inputs))
        return copied[source.ref]

    def _record(self, step: Step) -> Source:
        number = self._numbers.setdefault((step.rule, step.version, step.label, step.inputs), len(self._steps) + 1)
        if number > len(self._steps):
            self._steps.append(replace(step, number=number))
        return Source("step", str(number))

    def _completed(self, rule: Rule, given: Mapping[str, Given]) -> dict[str, Given]:
        values = dict(given)
        for name in rule.inputs.keys() - given.keys():
            if name in rule.parameters:
                values[name] = self.parameters[rule.parameters[name].id]
            elif name in rule.defaults:
                values[name] = assumed("the rule's default", rule.defaults[name])
        return rule.bind((), values)

    def _input(self, rule: Rule, name: str, item: str, value: float, shared_unit: str) -> Input:
        unit = rule.unit(rule.inputs[name], shared_unit)
        if not isinstance(value, Traced):
            return Input(item, float(value) / size_of(unit), unit, _UNSTATED)
        if value.unit not in (None, unit) and not same_dimension(value.unit or "", unit):
            raise rule.error(f"{item} is {describe(value.unit or '')}, but {describe(unit)} is needed")
        return Input(item, value / size_of(unit), unit, self.adopt(value).source)


def _items(rule: Rule, name: str, value: Any) -> list[tuple[str, str, float]]:
    if rule.inputs[name].many:
        return [(name, f"{name}[{index}]", item) for index, item in enumerate(value)]
    return [(name, name, value)]


def _shared_unit(rule: Rule, items: list[tuple[str, str, float]]) -> str:
    for name, _, value in items:
        if rule.inputs[name].unit is None and isinstance(value, Traced) and value.unit is not None:
            return shown_unit(value.unit)
    return ""
