"""What gives way in a stress field: the part that takes most of the work once the load no longer rises."""

from typing import NamedTuple

import numpy as np

from rcverify.engine.results.analysis import Failure, FailureMode
from rcverify.engine.solvers.membrane.evidence import principal
from rcverify.engine.solvers.membrane.layout import Floats
from rcverify.engine.solvers.membrane.stations import Station
from rcverify.engine.solvers.stress_field.field import Field, pressures
from rcverify.engine.solvers.stress_field.output import web_stresses

_CRACKED = 0.8
"""A strut with less than this share of its strength is crossed by cracks."""
_AT_YIELD, _ON_THE_PLATEAU = 0.999, 0.95
_NO_TIE = 0.1
"""Steel that takes less than this share of the concrete's work has no part in the mechanism."""
_WIDE_OPEN = 0.05


class _Part(NamedTuple):
    work: Floats
    places: Floats
    mode: FailureMode
    evidence: str

    @property
    def total(self) -> float:
        return float(self.work.sum())


def _steel(field: Field, before: Station, last: Station, modes: tuple[FailureMode, FailureMode]) -> list[_Part]:
    """`modes` are those of the steel along the member and across it."""
    springs, cells, places = field.structure.springs, field.structure.cells, field.gauges.bar_places
    found, centres, along = last.response.of_springs, field.model.mesh.centres, int(field.model.problem.is_upright)
    stretch = (found.strain - before.response.of_springs.strain).clip(0.0)
    of_bars = (found.stress * stretch * springs.volumes * (found.stress >= _AT_YIELD * springs.of_steel.fy))[
        : len(places)
    ]
    slips = field.spring_limits[: len(places)] > 1
    stress, grown = web_stresses(field, last), (last.response.strains - before.response.strains)[..., :2]
    of_web = stress * (stress >= _AT_YIELD * cells.of_web_steel.fy) * cells.web_ratios
    of_web *= (grown * cells.volumes[..., None]).sum(axis=1)
    return [
        _Part(of_bars * ~slips, places, modes[0], "A bar yields."),
        _Part(of_bars * slips, places, "rupture", "A bar slips: bond cannot anchor more."),
        _Part(of_web[:, along], centres, modes[0], "The web steel yields."),
        _Part(of_web[:, 1 - along], centres, modes[1], "The web steel yields."),
    ]


def _struts(field: Field, before: Station, last: Station, cracked_mode: FailureMode) -> list[_Part]:
    """A compression zone that yields with its tie counts by half, so that the tie names the failure."""
    mesh, strengths = field.model.mesh, field.strengths(field.transverse_strains(last))
    shortening = -principal(last.response.strains - before.response.strains, 0.5)[1]
    plastic = pressures(last) * (pressures(last) > _ON_THE_PLATEAU * strengths[:, None])
    work = (plastic * shortening * field.structure.cells.volumes).sum(axis=1) * ~mesh.is_stiff
    is_cracked = strengths < _CRACKED * field.job.materials.concrete.fc
    return [
        _Part(work * is_cracked, mesh.centres, cracked_mode, "A cracked strut crushes."),
        _Part(work * ~is_cracked / 2, mesh.centres, "crushing", "The concrete crushes."),
    ]


def failure_of(field: Field, before: Station, last: Station) -> Failure:
    """Of the step between two states."""
    problem = field.model.problem
    has_axis = problem.is_beam or problem.is_upright
    steel = _steel(field, before, last, ("bending", "shear") if has_axis else ("yielding", "yielding"))
    struts = _struts(field, before, last, "shear" if has_axis else "crushing")
    part = max(*steel, *struts, key=lambda each: each.total)
    opening = principal(last.response.strains.mean(axis=1), 0.5)[0]
    is_untied = sum(each.total for each in steel) <= _NO_TIE * sum(each.total for each in struts)
    if is_untied and opening.max() > _WIDE_OPEN and not (field.struts.do_soften and part.total):
        evidence = "A crack opens that too little anchored steel crosses."
        part = _Part(opening, field.model.mesh.centres, "rupture", evidence)
    elif not part.total:
        part = struts[-1]._replace(work=pressures(last).max(axis=1))
    x, y = part.places[np.argmax(part.work)].tolist()
    return Failure(part.mode, x, y, field.gauges.default_size, part.evidence)
