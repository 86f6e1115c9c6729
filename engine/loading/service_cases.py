"""The combinations of a member in service."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, cast

from rcverify.engine.loading.combinations import Combiner, FactorSet, expressions_of
from rcverify.standards.combinations import in_service

if TYPE_CHECKING:
    from rcverify.engine.loading.patterns import LoadPatterns
    from rcverify.engine.member import AnalysedMember
    from rcverify.standards import Trace


@dataclass(frozen=True)
class ServiceCase:
    """One arrangement of the loads with one action leading, at each of the three levels."""

    id: str
    label: str
    member: AnalysedMember
    characteristic: FactorSet
    frequent: FactorSet
    quasi_permanent: FactorSet

    @property
    def for_cracks(self) -> FactorSet:
        return self.frequent if getattr(self.member, "tendons", ()) else self.quasi_permanent

    def title(self, level: FactorSet) -> str:
        names = {"characteristic": self.characteristic, "frequent": self.frequent}
        name = next((name for name, each in names.items() if each is level), "quasi-permanent")
        return "; ".join(filter(None, (f"{level.combination.name or 'no load'}, {name}", self.label)))


def service_cases(trace: Trace, member: AnalysedMember, patterns: LoadPatterns) -> list[ServiceCase]:
    levels, found = in_service(expressions_of(member.verification)[0].basis), dict[object, ServiceCase]()
    for model in patterns.all_models(trace, member):
        combiner = Combiner(trace, model, patterns.unit)
        for favourable in model.arrangements or patterns.arrangements(model.member):
            for leading in combiner.leading_actions(levels[0], favourable):
                sets = [combiner.combined(level, favourable, leading) for level in levels]
                if model.differs_by is None or any(sets[0].factors[index] for index in model.differs_by):
                    case = ServiceCase(f"S{len(found) + 1}", model.label, cast("AnalysedMember", model.member), *sets)
                    found.setdefault((model.label, *(each.plain for each in sets)), case)
    return list(found.values())
