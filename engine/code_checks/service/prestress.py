"""Decompression at the tendons, and their loss of prestress with time."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product

import numpy as np

from rcverify.engine.code_checks.design_run import worst_of
from rcverify.engine.code_checks.sections.anchored import to_ends
from rcverify.engine.code_checks.sections.steel import TRANSMISSION
from rcverify.engine.code_checks.service.beam_sections import BeamSections, Forces
from rcverify.engine.code_checks.service.cracks import State, in_combination
from rcverify.engine.code_checks.service.deflection import Time
from rcverify.engine.member import Beam
from rcverify.engine.member.material_sets import Materials
from rcverify.engine.results.checks import Check
from rcverify.engine.results.compare import compare
from rcverify.standards import Trace
from rcverify.standards.citation import EN1992_2004
from rcverify.standards.en1992_2004.creep import prestress_loss, relaxation
from rcverify.standards.provenance import derived, from_file

_DECOMPRESSION = EN1992_2004.table("7.1N", "7.3.1(5)").unconfirmed(memory="where it applies, and the 25 mm")
_MARGIN = 25.0
_DUCT = 2.5
"""Its area over that of the tendon."""


def _decompressed(trace: Trace, pair: tuple[State, BeamSections], index: int) -> Check:
    """The tension of the loads against the compression of the prestress, just beyond the tendon."""
    state, sections = pair
    beam, case, key = sections.beam, state.case, f"tendons.{index}"
    assert beam.serviceability
    level = case.frequent if beam.serviceability.is_exposed_to("XD", "XS") else case.quasi_permanent
    loads, whole = sections.of_loads(level.plain), sections.forces(level.plain)
    (lever, area), stiffness = sections.rows[key], sections.stiffness(sections.E_cm)
    reach = _MARGIN + math.sqrt(_DUCT * beam.tendons[index].area / math.pi)
    fibres = np.clip([lever - reach, lever + reach], *sections.faces)
    tension = -sections.E_cm * stiffness.under(*loads).at(fibres)
    compression = sections.E_cm * stiffness.under(*Forces(*np.subtract(whole, loads))).at(fibres)
    # Near its ends a tendon has not yet spread its force.
    inside = to_ends(beam.tendon_paths()[index], sections.x) * (area > 0)
    is_spread = inside >= min(0.9 * TRANSMISSION, inside.max())
    side, at = np.unravel_index(np.where(is_spread, tension - compression, -np.inf).round(9).argmax(), fibres.shape)
    pull, push, place = tension[side, at], compression[side, at], f"at x = {sections.x[at]:.0f} mm"
    action = derived(f"tension beside {key} {place}, case {case.id}", max(pull, 0) + max(-push, 0), "MPa")
    resistance = derived(f"compression beside {key} {place}", max(push, 0) + max(-pull, 0), "MPa")
    check = compare(trace, "decompression", f"Decompression at {key}", action, resistance, str(_DECOMPRESSION), "MPa")
    return in_combination(replace(check, place=place), case, level)


def decompression(trace: Trace, beam: Beam, states: Sequence[tuple[State, BeamSections]]) -> Iterator[Check]:
    assert beam.serviceability
    if beam.tendons and not beam.serviceability.is_dry:
        yield worst_of(trace, _decompressed, list(product(states, range(len(beam.tendons)))))


def losses(trace: Trace, beam: Beam, state: State, sections: BeamSections, time: Time) -> Iterator[Check]:
    """Where the quasi-permanent loads bend the beam most, against the loss that the file allows for."""
    section, factors = beam.geometry.section, state.case.quasi_permanent.plain
    steels, loads = Materials(beam, trace).value_set("characteristic").steels, sections.of_loads(factors)
    ratios = [it.initial_prestress / it.prestress for it in beam.tendons if it.initial_prestress and it.prestress]
    forces = np.array(loads) + max(ratios, default=1.0) * np.subtract(sections.forces(factors), loads)
    plane = sections.stiffness(sections.E_cm).under(*forces)
    for index, tendon in enumerate(beam.tendons):
        if tendon.initial_prestress is None:
            continue
        key, title = f"tendons.{index}", f"Loss of prestress of tendons.{index}"
        lever, area = sections.rows[key]
        at = int((np.abs(loads.moment) * (area > 0)).round(3).argmax())
        initial, f_pk = from_file(f"{key}.initial_prestress", tendon.initial_prestress), derived("f_pk", steels[key].fu)
        loss = trace.apply(
            prestress_loss,
            title,
            eps_cs=time.shrinkage,
            creep=time.creep,
            Delta_sigma_pr=trace.apply(relaxation, title, sigma_pi=initial, f_pk=f_pk),
            sigma_c_qp=derived("compression beside the tendon", max(sections.E_cm * plane.at(lever)[at], 0.0)),
            E_p=derived(f"modulus of {key}", steels[key].Es),
            E_cm=derived("mean modulus", sections.E_cm),
            A_p=derived("area of all tendons", sum(each.area for each in beam.tendons)),
            A_c=derived("area of the section", section.area),
            z_cp=derived("eccentricity of the tendon", lever[at]),
            i_c=derived("radius of gyration", math.sqrt(section.second_moment / section.area)),
        )
        allowed = derived(f"initial_prestress less prestress of {key}", initial - tendon.prestress, "MPa")
        check = compare(trace, f"prestress-loss.{index}", title, loss, allowed, str(prestress_loss.citation), "MPa")
        yield in_combination(
            replace(check, place=f"at x = {sections.x[at]:.0f} mm"), state.case, state.case.quasi_permanent
        )
