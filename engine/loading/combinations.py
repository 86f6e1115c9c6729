"""The combinations of EN 1990: each arrangement of the loads, with each variable action leading."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING

from rcverify.engine.loading.arrangements import SELF_WEIGHT, VARIABLE_ACTIONS, Arrangement
from rcverify.engine.loading.patterns import Model
from rcverify.engine.results.cases import Combination, FactoredLoad
from rcverify.engine.results.load_factors import LoadFactors
from rcverify.engine.results.measure import Measure
from rcverify.standards.basics import general
from rcverify.standards.codes import CODES
from rcverify.standards.combinations import FORMULAS, Expression
from rcverify.standards.provenance import Traced, assumed, derived

if TYPE_CHECKING:
    from rcverify.engine.member.settings import Target
    from rcverify.standards import Trace

_SYMBOLS = {"design": "design loads", "permanent": "G", "imposed": "Q", "snow": "S", "wind": "W", "traffic": "T"}
_ABSENT = assumed("a favourable variable load is absent", 0.0)


@dataclass(frozen=True)
class FactorSet:
    combination: Combination
    factors: Mapping[int, Traced]
    """By the index of the load, or SELF_WEIGHT."""
    favourable: Arrangement

    @property
    def plain(self) -> LoadFactors:
        loads = tuple(float(factor) for index, factor in self.factors.items() if index != SELF_WEIGHT)
        return LoadFactors(loads, float(self.factors.get(SELF_WEIGHT, 0.0)))


def _source(model: Model, index: int) -> tuple[str, str]:
    if index == SELF_WEIGHT:
        return "self_weight", ""
    return f"loads.{model.origins[index].index}", model.origins[index].part


def _name(loads: Sequence[FactoredLoad]) -> str:
    """Such as "1.35 G + 1.50 Q (span 1)". Entries are named only where those of one action differ."""
    terms = []
    for action, symbol in _SYMBOLS.items():
        of_action = [load for load in loads if load.action == action]
        one_entry = len({load.source for load in of_action}) == 1
        for factor in sorted({load.factor for load in of_action} - {0.0}, reverse=True):
            these = [load for load in of_action if load.factor == factor]
            names = [load.part if one_entry else f"{load.source} {load.part}".rstrip() for load in these]
            which = f" ({', '.join(names)})" if len(these) < len(of_action) else ""
            digits = f"{factor:.4f}".removesuffix("0").removesuffix("0")
            terms.append(f"{symbol}{which}" if (action, factor) == ("design", 1) else f"{digits} {symbol}{which}")
    return " + ".join(terms)


def expressions_of(target: Target) -> tuple[Expression, ...]:
    return FORMULAS[target.combination or CODES[target.code].combination]


class Combiner:
    """Gives each load of a model its factor."""

    def __init__(self, trace: Trace, model: Model, unit: str) -> None:
        self._trace, self._model, self._unit, member = trace, model, unit, model.member
        self._actions = {index: (load.action, load.category) for index, load in enumerate(member.loads)}
        self._sizes = dict(enumerate(member.load_totals()))
        if weight := member.self_weight_total():
            self._actions[SELF_WEIGHT], self._sizes[SELF_WEIGHT] = ("permanent", None), weight
        self._factor = cache(self._find_factor)

    def _find_factor(
        self, expression: Expression, action: str, category: str | None, favourable: bool, leading: bool
    ) -> Traced:
        consequences = self._model.member.verification.consequence_class
        if action == "design":
            return expression.design(self._trace)
        if action == "permanent":
            return expression.permanent(self._trace, consequences, favourable=favourable)
        if favourable or not expression.has_variable:
            return _ABSENT
        return expression.variable(self._trace, consequences, action, category, leading=leading)

    def leading_actions(self, expression: Expression, favourable: Arrangement) -> Sequence[str | None]:
        """All imposed loads are one action, as are those of snow, of wind and of traffic."""
        present = {action for index, (action, _) in self._actions.items() if index not in favourable}
        return [action for action in VARIABLE_ACTIONS if action in present and expression.has_leading] or [None]

    def factors(self, expression: Expression, favourable: Arrangement, leading: str | None) -> dict[int, Traced]:
        return {
            index: self._factor(expression, action, category, index in favourable, action == leading)
            for index, (action, category) in self._actions.items()
        }

    def combined(self, expression: Expression, favourable: Arrangement, leading: str | None) -> FactorSet:
        factors = self.factors(expression, favourable, leading)
        loads = tuple(
            FactoredLoad(
                *_source(self._model, at), self._actions[at][0], float(it), Measure.of(it * self._sizes[at], self._unit)
            )
            for at, it in factors.items()
        )
        return FactorSet(Combination(_name(loads), str(expression.citation), leading, loads), factors, favourable)


def factor_sets(trace: Trace, model: Model, arrangements: Sequence[Arrangement], unit: str) -> Iterator[FactorSet]:
    """Each distinct set of factors once."""
    combiner, seen = Combiner(trace, model, unit), set[tuple[float, ...]]()
    for favourable in arrangements:
        for expression in expressions_of(model.member.verification):
            for leading in combiner.leading_actions(expression, favourable):
                if (key := tuple(combiner.factors(expression, favourable, leading).values())) not in seen:
                    seen.add(key)
                    yield combiner.combined(expression, favourable, leading)


def design_action(
    trace: Trace, case: str, model: Model, factor_set: FactorSet, scaled: LoadFactors, unit: str
) -> Traced:
    """The sum of the scaled loads."""
    sizes = model.member.load_sizes(scaled.loads)
    counted = {index: sizes[index] for index, factor in enumerate(scaled.loads) if factor}
    if scaled.self_weight:
        counted[SELF_WEIGHT] = model.member.self_weight_total()
    return trace.apply(
        general.design_action,
        f"{case}: {factor_set.combination.name}",
        gamma=[factor_set.factors[index] for index in counted],
        F=[derived(f"total of {' '.join(_source(model, at))}".rstrip(), size, unit) for at, size in counted.items()],
    )
