"""Load cases whose loads stand in different places, as cases of one beam that has all those loads."""

from collections.abc import Sequence
from dataclasses import replace
from typing import cast

from rcverify.engine.code_checks.protocol import DesignLoads
from rcverify.engine.member import Beam
from rcverify.engine.results.load_factors import LoadFactors


def on_one_beam(cases: Sequence[DesignLoads]) -> tuple[Beam, list[DesignLoads]]:
    firsts: dict[int, int] = {}
    loads: list[object] = []
    for case in cases:
        if firsts.setdefault(id(case.member), len(loads)) == len(loads):
            loads += case.member.loads
    beam = cast("Beam", cases[0].member).model_copy(update={"loads": tuple(loads)})

    def padded(case: DesignLoads) -> DesignLoads:
        first, own = firsts[id(case.member)], case.factors.loads
        factors = (0.0,) * first + own + (0.0,) * (len(loads) - first - len(own))
        return replace(case, member=beam, factors=LoadFactors(factors, case.factors.self_weight))

    return beam, list(map(padded, cases))
