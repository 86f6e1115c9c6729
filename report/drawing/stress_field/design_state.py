"""The loads and the forces in the bars, at the design load of the case that a stress field shows."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rcverify.engine.code_checks.fields.parts import at_design_load
from rcverify.engine.kinds.table import kind_of
from rcverify.engine.member import Beam
from rcverify.engine.member.loads import MAGNITUDES, BeamLoad
from rcverify.engine.results.analysis import BarStress
from rcverify.engine.results.cases import Case
from rcverify.engine.verification.inputs import trace_for
from rcverify.report.drawing.plane import Plane


@dataclass(frozen=True)
class Tie:
    key: str
    points: NDArray[np.float64]
    forces: NDArray[np.float64]
    """In kN, and zero in compression."""


def tie_of(member: Plane, bar: BarStress, scale: float) -> Tie:
    area, stresses = at_design_load(member, bar, scale)
    return Tie(bar.key, np.array(bar.points), stresses * area / 1e3)


def _end_to_end(beam: Beam, loads: Sequence[BeamLoad]) -> tuple[BeamLoad, ...]:
    """Distributed loads on the top face that overlap become one for each stretch."""
    spans = [(*beam.load_span(load), load.distributed) for load in loads if load.distributed and not beam.hangs(load)]
    stretches = pairwise(sorted({x for span in spans for x in span[:2]}))

    def total(stretch: tuple[float, float]) -> float:
        return round(sum(size for start, end, size in spans if start <= stretch[0] < end), 9)

    levels = [(size, list(group)) for size, group in groupby(stretches, total)]
    spread = (
        BeamLoad.model_construct(action="design", distributed=size, start=group[0][0], end=group[-1][1])
        for size, group in levels
        if size
    )
    return *spread, *(load for load in loads if not load.distributed or beam.hangs(load))


def with_design_loads(member: Plane, case: Case) -> Plane:
    """Loads at one place are added up. The self-weight is left out."""
    models = kind_of(member).loads.all_models(trace_for(member), member)
    model = max((each for each in models if case.variant.startswith(each.label)), key=lambda each: len(each.label))
    factors = {(load.source, load.part): load.factor for load in case.combination.loads}
    sums: dict[Any, Counter[str]] = defaultdict(Counter)
    for load, origin in zip(model.member.loads, model.origins, strict=True):
        sizes = {name: size for name in MAGNITUDES if (size := getattr(load, name, None)) is not None}
        unnamed = {"action": "design", "category": None, "constant": False, "case": None}
        factor = factors.get((f"loads.{origin.index}", origin.part), 0.0)
        plain = load.model_copy(update={**unnamed, **dict.fromkeys(sizes, 0.0)})
        sums[plain].update({name: factor * size for name, size in sizes.items()})
    loads = tuple(plain.model_copy(update=sizes) for plain, sizes in sums.items() if any(sizes.values()))
    return member.model_copy(update={"loads": _end_to_end(member, loads) if isinstance(member, Beam) else loads})
