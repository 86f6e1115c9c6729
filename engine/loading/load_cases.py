"""The load cases of a member, and the loadings that proportional cases share."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from rcverify.engine.errors import Fault, InputError
from rcverify.engine.loading.arrangements import SELF_WEIGHT, Entries, entries_of
from rcverify.engine.loading.combinations import FactorSet, design_action, factor_sets
from rcverify.engine.loading.patterns import LoadPatterns, Model
from rcverify.engine.member.loads import MAGNITUDES
from rcverify.engine.results.cases import Combination
from rcverify.engine.results.load_factors import LoadFactors, Loading
from rcverify.engine.results.measure import Measure

if TYPE_CHECKING:
    from rcverify.engine.member.kinds import VerifiedMember
    from rcverify.standards import Trace
    from rcverify.standards.provenance import Traced

MOST_CASES = 4000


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
    is_tentative: bool = False
    """It holds gravity that may help. It counts only if an analysis shows that growing gravity does."""

    @property
    def title(self) -> str:
        return "; ".join(filter(None, (self.combination.name, self.variant)))

    @property
    def holds_loads(self) -> bool:
        return any(self.loading.held.loads) or bool(self.loading.held.self_weight)


def _holding(factors: LoadFactors, held: Entries) -> Loading:
    def part(is_held: bool) -> LoadFactors:
        loads = tuple(factor * ((index in held) == is_held) for index, factor in enumerate(factors.loads))
        return LoadFactors(loads, factors.self_weight * ((SELF_WEIGHT in held) == is_held))

    return Loading(part(True), part(False))


def _helping(member: VerifiedMember, factor_set: FactorSet, is_lateral: Callable[[Any], bool]) -> Entries:
    """The gravity that may help against the lateral loads: what is taken as favourable and, where all of it is, the
    design loads too, since nothing tells which way they were factored."""
    acting = {index for index, factor in factor_set.factors.items() if factor}
    lateral = {index for index, load in enumerate(member.loads) if is_lateral(load)}
    design = entries_of(member.loads, ["design"]) - lateral
    if not any(member.load_totals()[index] for index in acting & lateral):
        return frozenset()
    helping = (factor_set.favourable & acting) - lateral
    return helping | design if helping == acting - lateral - design else helping


def _loadings(
    member: VerifiedMember, factor_set: FactorSet, patterns: LoadPatterns
) -> Iterator[tuple[str, Loading, bool]]:
    """Everything scaled, so that no load escapes the global factor; and, where that differs, some loads held."""
    factors = factor_set.plain
    constant = frozenset(index for index, load in enumerate(member.loads) if load.constant and factors.loads[index])
    ways = {constant: "constant loads held"}
    if patterns.is_lateral:
        ways.setdefault(constant | _helping(member, factor_set, patterns.is_lateral), "favourable gravity held")
    for held, variant in ways.items():
        loading = _holding(factors, held)
        if held and any(loading.scaled.loads) and patterns.is_analysed:
            yield variant, loading, held != constant
    yield "constant loads scaled" if constant else "", _holding(factors, frozenset()), False


def _pattern(member: VerifiedMember, factors: LoadFactors, size: float) -> Hashable:
    """The loads as the member feels them, whatever action each belongs to, divided by `size`."""
    sums: dict[Hashable, float] = defaultdict(float)
    sums["self_weight"] = factors.self_weight
    for load, factor in zip(member.loads, factors.loads, strict=True):
        place = tuple(
            value for name, value in load if name not in (*MAGNITUDES, "action", "category", "constant", "case")
        )
        for name in MAGNITUDES:
            sums[name, place] += factor * (getattr(load, name, None) or 0.0)
    return frozenset((key, f"{value / size:.11e}") for key, value in sums.items() if value)


@dataclass(frozen=True)
class _Draft:
    model: Model
    factor_set: FactorSet
    variant: str
    loading: Loading
    size: float
    is_tentative: bool

    @property
    def likeness(self) -> Hashable:
        member = self.model.member
        scaled = _pattern(member, self.loading.scaled, self.size)
        return self.model.label, getattr(member, "analysis", None), scaled, _pattern(member, self.loading.held, 1.0)


def _drafts(trace: Trace, models: list[Model], patterns: LoadPatterns) -> Iterator[_Draft]:
    for given in models:
        arrangements = given.arrangements or patterns.arrangements(given.member)
        for factor_set in factor_sets(trace, given, arrangements, patterns.unit):
            if given.differs_by is not None and not any(factor_set.factors[index] for index in given.differs_by):
                continue
            model = patterns.under(trace, given, factor_set)
            member = model.member
            for variant, loading, is_tentative in _loadings(member, factor_set, patterns):
                sizes = member.load_sizes(loading.scaled.loads)
                size = sum(factor * size for factor, size in zip(loading.scaled.loads, sizes, strict=True))
                if size := size + loading.scaled.self_weight * member.self_weight_total():
                    label = "; ".join(filter(None, (model.label, variant)))
                    yield _Draft(model, factor_set, label, loading, size, is_tentative)


def load_cases(trace: Trace, member: VerifiedMember, patterns: LoadPatterns) -> list[LoadCase]:
    drafts = list(_drafts(trace, patterns.all_models(trace, member), patterns))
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
        cases.append(LoadCase(name, *parts, demand, Measure.of(demand, unit), shared[likeness], draft.is_tentative))
    return cases
