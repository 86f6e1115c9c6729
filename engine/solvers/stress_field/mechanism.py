"""What gives way in a stress field: the part that takes most of the work once the load no longer rises."""

import numpy as np

from rcverify.engine.results.analysis import Failure, FailureMode
from rcverify.engine.solvers.membrane.evidence import principal
from rcverify.engine.solvers.membrane.layout import Floats
from rcverify.engine.solvers.membrane.stations import Station
from rcverify.engine.solvers.stress_field.field import Field, pressures
from rcverify.engine.solvers.stress_field.output import web_stresses

_CRACKED = 0.8
"""A strut with less than this share of its strength is crossed by cracks."""
_AT_YIELD = 0.999


def failure_of(field: Field, before: Station, last: Station) -> Failure:
    """Of the step between two states. A compression zone that yields with its tie counts as that tie's."""
    model, springs, centres = field.model, field.structure.springs, field.model.mesh.centres
    problem, volumes = model.problem, model.integration.volumes * ~model.mesh.is_stiff[:, None]
    count, grown = len(field.gauges.bar_places), last.response.strains - before.response.strains
    stress, stretch = (
        last.response.of_springs.stress,
        last.response.of_springs.strain - before.response.of_springs.strain,
    )
    of_bars = (stress * stretch.clip(0.0) * springs.volumes * (stress >= _AT_YIELD * springs.of_steel.fy))[:count]
    slips = field.spring_limits[:count] > 1
    web, cells = web_stresses(field, last), field.structure.cells
    of_web = (
        web
        * (web >= _AT_YIELD * cells.of_web_steel.fy)
        * cells.web_ratios
        * (grown[..., :2] * volumes[..., None]).sum(axis=1)
    )
    opening, closing, _ = principal(grown, 0.5)
    strengths = field.strengths(field.transverse_strains(last))
    of_struts = (pressures(last) * -closing * volumes * (pressures(last) > 0.95 * strengths[:, None])).sum(axis=1)
    is_cracked = strengths < _CRACKED * field.job.materials.concrete.fc
    of_tension = (principal(last.response.stresses, 1.0)[0] * opening * volumes).clip(0.0).sum(axis=1)

    has_axis, along = problem.is_beam or problem.is_upright, int(problem.is_upright)
    bending: FailureMode = "bending" if has_axis else "yielding"
    shear: FailureMode = "shear" if has_axis else "yielding"
    parts: list[tuple[Floats, Floats, FailureMode, str]] = [
        (of_bars * ~slips, field.gauges.bar_places, bending, "A bar yields."),
        (of_bars * slips, field.gauges.bar_places, "rupture", "A bar slips: bond cannot anchor more."),
        (of_web[:, along], centres, bending, "The web steel yields."),
        (of_web[:, 1 - along], centres, shear, "The web steel yields."),
        (of_struts * is_cracked, centres, "shear" if has_axis else "crushing", "A cracked strut crushes."),
        (of_struts * ~is_cracked / 2, centres, "crushing", "The concrete crushes."),
        (of_tension, centres, "rupture", "A crack opens that too little anchored steel crosses."),
    ]
    work, places, mode, text = max(parts, key=lambda part: float(part[0].sum()))
    x, y = places[np.argmax(work)].tolist() if len(work) else (0.0, 0.0)
    return Failure(mode, x, y, field.gauges.default_size, text)
