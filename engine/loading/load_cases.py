"""The load cases of a member, and the loadings that proportional cases share."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

from rcverify.engine.errors import Fault, InputError
from rcverify.engine.loading.combinations import FactorSet, design_action, factor_sets
from rcverify.engine.loading.patterns import LoadPatterns, Model
from rcverify.engine.results.cases import Combination
from rcverify.engine.results.load_factors import LoadFactors, Loading
from rcverify.engine.results.measure import Measure

if TYPE_CHECKING:
    from rcverify.engine.member.kinds import VerifiedMember
    from rcverify.standards import Trace
    from rcverify.standards.provenance import Traced

MOST_CASES = 1000
_MAGNITUDES = ("force", "distributed", "stress", "shear", "normal_x", "normal_y")


@dataclass(frozen=True)
class SharedLoading:
    """The largest of a set of proportional cases. One analysis of it gives the resistance of them all."""

    id: str
    member: VerifiedMember
    loading: Loading
    applied: Measure


@dataclass(frozen=True)
class LoadCase:
    id: str
    combination: Combination
    variant: str
    model: Model
    member: VerifiedMember
    factors: LoadFactors
    loading: Loading
    demand: Traced
    design_action: Measure
    shared: SharedLoading

    @property
    def title(self) -> str:
        return "; ".join(filter(None, (self.combination.name, self.variant)))

    @property
    def holds_loads(self) -> bool:
        return any(self.loading.held.loads)


def _only(factors: LoadFactors, member: VerifiedMember, *, constant: bool) -> tuple[float, ...]:
    pairs = zip(factors.loads, member.loads, strict=True)
    return tuple(factor if load.constant == constant else 0.0 for factor, load in pairs)


def _loadings(member: VerifiedMember, factors: LoadFactors, can_hold: bool) -> Iterator[tuple[str, Loading]]:
    """Everything scaled, so that no load escapes the global factor; and, where that differs, constant loads held."""
    held, growing = _only(factors, member, constant=True), _only(factors, member, constant=False)
    nothing = LoadFactors((0.0,) * len(held))
    if any(held) and any(growing) and can_hold:
        yield "constant loads held", Loading(LoadFactors(held), LoadFactors(growing, factors.self_weight))
    yield "constant loads scaled" if any(held) else "", Loading(nothing, factors)


def _pattern(member: VerifiedMember, factors: LoadFactors, size: float) -> Hashable:
    """The loads as the member feels them, whatever action each belongs to, divided by `size`."""
    sums: dict[Hashable, float] = defaultdict(float)
    sums["self_weight"] = factors.self_weight
    for load, factor in zip(member.loads, factors.loads, strict=True):
        place = tuple(value for name, value in load if name not in (*_MAGNITUDES, "action", "category", "constant"))
        for name in _MAGNITUDES:
            sums[name, place] += factor * (getattr(load, name, None) or 0.0)
    return frozenset((key, f"{value / size:.11e}") for key, value in sums.items() if value)


@dataclass(frozen=True)
class _Draft:
    model: Model
    factor_set: FactorSet
    variant: str
    loading: Loading
    size: float

    @property
    def likeness(self) -> Hashable:
        member = self.model.member
        scaled = _pattern(member, self.loading.scaled, self.size)
        return self.model.label, scaled, _pattern(member, self.loading.held, 1.0)


def _drafts(trace: Trace, models: list[Model], patterns: LoadPatterns) -> Iterator[_Draft]:
    for model in models:
        member = model.member
        for factor_set in factor_sets(trace, model, patterns.arrangements(member), patterns.unit):
            for variant, loading in _loadings(member, factor_set.plain, patterns.is_analysed):
                sizes = member.load_sizes(loading.scaled.loads)
                size = sum(factor * size for factor, size in zip(loading.scaled.loads, sizes, strict=True))
                if size := size + loading.scaled.self_weight * member.self_weight_total():
                    yield _Draft(model, factor_set, "; ".join(filter(None, (model.label, variant))), loading, size)


def load_cases(trace: Trace, member: VerifiedMember, patterns: LoadPatterns) -> list[LoadCase]:
    drafts = list(_drafts(trace, patterns.models(trace, member), patterns))
    if not drafts:
        raise InputError([Fault("loads", "no combination holds a load", "Add a [[loads]] entry.")])
    if len(drafts) > MOST_CASES:
        problem = f"they give {len(drafts)} load cases, and at most {MOST_CASES} are checked"
        raise InputError([Fault("loads", problem, 'Give the governing combination as loads with action = "design".')])
    unit = patterns.unit
    likenesses = [draft.likeness if patterns.is_analysed else None for draft in drafts]
    largest: dict[Hashable, _Draft] = {}
    for likeness, draft in zip(likenesses, drafts, strict=True):
        if draft.size > largest.setdefault(likeness, draft).size:
            largest[likeness] = draft
    shared = {
        likeness: SharedLoading(f"L{number}", draft.model.member, draft.loading, Measure.of(draft.size, unit))
        for number, (likeness, draft) in enumerate(largest.items(), 1)
    }
    cases = []
    for number, (likeness, draft) in enumerate(zip(likenesses, drafts, strict=True), 1):
        name, member, factor_set, scaled = f"C{number}", draft.model.member, draft.factor_set, draft.loading.scaled
        demand = design_action(trace, name, draft.model, factor_set, scaled, unit)
        parts = factor_set.combination, draft.variant, draft.model, member, factor_set.plain, draft.loading
        cases.append(LoadCase(name, *parts, demand, Measure.of(demand, unit), shared[likeness]))
    return cases
