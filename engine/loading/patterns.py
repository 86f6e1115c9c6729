"""How one kind of member is loaded: the forms in which it is analysed, and the arrangements of its loads."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from rcverify.engine.loading.arrangements import Arrangement, Origin, all_unfavourable
from rcverify.engine.member.base import ConcreteMember
from rcverify.engine.results.notices import Notices

if TYPE_CHECKING:
    from rcverify.engine.loading.combinations import FactorSet
    from rcverify.engine.member.kinds import VerifiedMember
    from rcverify.standards import Trace


@dataclass(frozen=True)
class Model:
    """One form in which a member is analysed."""

    label: str
    member: VerifiedMember
    origins: tuple[Origin, ...]
    notices: Notices = ()
    is_substitute: bool = False
    """Its loads stand in for a minimum of the code, and never act together with those of another model."""
    differs_by: frozenset[int] | None = None
    """The loads by which alone it differs from an earlier model. Without them it has no case of its own."""
    arrangements: tuple[Arrangement, ...] = ()
    """Those for which it was chosen. By default it has all of its kind's."""


def own_origins(member: VerifiedMember) -> tuple[Origin, ...]:
    return tuple(map(Origin, range(len(member.loads))))


def as_given(trace: Trace, member: VerifiedMember) -> list[Model]:
    return [Model("", member, own_origins(member))]


@dataclass(frozen=True)
class LoadPatterns:
    arrangements: Callable[[Any], list[Arrangement]] = all_unfavourable
    models: Callable[[Trace, Any], list[Model]] = as_given
    is_lateral: Callable[[Any], bool] | None = None
    """Of a load, in a kind that the other loads and its weight may help against such loads."""
    under: Callable[[Trace, Model, FactorSet], Model] = lambda trace, model, factors: model
    """The model as one combination makes it."""
    unit: str = "kN"
    """Of the sum of the loads."""
    is_analysed: bool = True
    """False where no solver of ours applies the loads. Then none can be held, and all cases share one pattern."""
    standing: Callable[[Any], tuple[Any, Notices]] = lambda member: (member, ())
    """For a single analysis: the member with its moving loads in one place."""

    def all_models(self, trace: Trace, member: VerifiedMember) -> list[Model]:
        """Those of each load case that the file names."""
        if not (isinstance(member, ConcreteMember) and member.case_names()):
            return self.models(trace, member)
        found = []
        for name in member.case_names():
            entries = member.entries_in(name)
            for model in self.models(trace, member.in_case(name)):
                origins = tuple(replace(origin, index=entries[origin.index]) for origin in model.origins)
                found.append(replace(model, label="; ".join(filter(None, (name, model.label))), origins=origins))
        return found
