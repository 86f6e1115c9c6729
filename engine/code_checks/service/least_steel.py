"""The steel that must take over the tension of a beam's concrete when it cracks."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from rcverify.engine.code_checks.sections.shear import Evaluate
from rcverify.engine.code_checks.service.beam_sections import BeamSections
from rcverify.engine.code_checks.service.cracks import State
from rcverify.engine.member import Beam
from rcverify.engine.member.material_sets import Materials
from rcverify.engine.results.checks import Check
from rcverify.engine.results.compare import compare
from rcverify.standards import Trace
from rcverify.standards.basics.general import design_action
from rcverify.standards.citation import EN1992_2004
from rcverify.standards.codes import CODES
from rcverify.standards.en1992_2004 import service as en2004
from rcverify.standards.en1992_2023 import service as en2023
from rcverify.standards.provenance import Traced, assumed, derived

_TITLE = "Minimum steel for cracks"


def _needed(ev: Evaluate, beam: Beam, f_ctm: float, f_yk: Traced, axial: float, side: int) -> tuple[Any, str]:
    """With the soffit (0) or the top in tension: for the web and for that flange, and the clause."""
    section, f_ct = beam.geometry.section, derived("mean tensile strength", f_ctm)
    h, b = derived("height", section.height), derived("width of the web", section.width)
    to_face = section.height - section.centroid if side else section.centroid
    mean = float(np.clip(axial / section.area, -0.99 * f_ctm, None))
    depth = min(to_face * f_ctm / (f_ctm + mean), section.height)
    if CODES[beam.verification.code].service is EN1992_2004:
        k_c = ev(en2004.k_c, _TITLE, sigma_c=derived("mean compression", axial / section.area), h=h, f_ct_eff=f_ct)
        A_ct, rule = derived("web in tension before it cracks", b * depth), en2004.A_s_min_cracks
        web = ev(rule, _TITLE, k_c=k_c, k=ev(en2004.k_size, _TITLE, h=h), f_ct_eff=f_ct, A_ct=A_ct, sigma_s=f_yk)
    else:
        N_Ed, A_c, rule = derived("axial tension", -axial), derived("area of the web", b * h), en2023.A_s_min_cracks
        web = ev(rule, _TITLE, N_Ed=N_Ed, k_h=ev(en2023.k_h, _TITLE, b=b, h=h), f_ct_eff=f_ct, A_c=A_c, f_yk=f_yk)
    bottom, top, width = section.layers[-side]
    if width <= section.width:
        return web, str(rule.citation)
    thickness = min(top - bottom, depth)
    A_ct = derived("flange beside the web", (width - section.width) * thickness)
    F_cr = derived("its tension as it cracks", A_ct * f_ctm * (1 - thickness / depth / 2))
    k_c = ev(en2004.k_c_flange, _TITLE, F_cr=F_cr, A_ct=A_ct, f_ct_eff=f_ct)
    k = ev(en2004.k_size, _TITLE, h=derived("width of the flange", width))
    flange = ev(en2004.A_s_min_cracks, _TITLE, k_c=k_c, k=k, f_ct_eff=f_ct, A_ct=A_ct, sigma_s=f_yk)
    both = [assumed("the parts add up", 1.0)] * 2
    return ev(design_action, _TITLE, gamma=both, F=[web, flange]), str(rule.citation)


def least_steel(trace: Trace, beam: Beam, states: Sequence[tuple[State, BeamSections]]) -> Iterator[Check]:
    """Wherever the characteristic loads exceed the mean tensile strength. Only bars count."""
    materials, tried = Materials(beam, trace), []
    keys = [f"bars.{index}" for index in range(len(beam.bars))]
    f_yk = min(map(materials.f_yk, keys), default=assumed("the grade of the missing bars", 500.0, "MPa"))
    for state, sections in states:
        forces = sections.forces(state.case.characteristic.plain)
        for side, tension in enumerate(sections.tensions(forces)):
            rows = (sections.rows[key] for key in keys)
            given = sum((area * ((lever > 0) == side) for lever, area in rows), 0 * sections.x)
            if (is_cracked := tension > sections.f_ctm).any():
                at = int(np.where(is_cracked, given - 1e-6 * tension, np.inf).round(9).argmin())
                arguments = beam, sections.f_ctm, f_yk, float(forces.axial[at]), side
                ratio = _needed(trace.estimate, *arguments)[0] / max(given[at], 1e-9)
                tried.append((round(float(ratio), 9), arguments, float(given[at]), float(sections.x[at])))
    if tried and (worst := max(tried, key=lambda each: each[0]))[0]:
        _, arguments, given, x = worst
        (needed, clause), place = _needed(trace.apply, *arguments), f"at x = {x:.0f} mm"
        check = compare(
            trace,
            "detailing.crack-steel-min",
            _TITLE,
            needed,
            derived(f"provided {place}", given, "mm2"),
            clause,
            "mm2",
        )
        yield replace(check, place=place, note="" if given else "There is none.")
