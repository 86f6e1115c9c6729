"""A beam in service."""

import math
from dataclasses import replace

import numpy as np

from rcverify.engine.code_checks.protocol import Review
from rcverify.engine.code_checks.sections.beam_limits import obstacles
from rcverify.engine.code_checks.service.beam_sections import BeamSections
from rcverify.engine.code_checks.service.cracks import CrackChecks, State
from rcverify.engine.code_checks.service.deflection import Time, deflections
from rcverify.engine.code_checks.service.least_steel import least_steel
from rcverify.engine.code_checks.service.plane import analysed
from rcverify.engine.code_checks.service.prestress import decompression, losses
from rcverify.engine.loading.patterns import LoadPatterns
from rcverify.engine.loading.service_cases import service_cases
from rcverify.engine.member import Beam
from rcverify.engine.member.material_sets import Materials
from rcverify.engine.results.checks import Findings


def _compressed_as_sections(state: State, sections: BeamSections, f_ct: float) -> State:
    """The code's limit is for plane sections, which have no peak beside a bearing."""
    compression = sections.compression(sections.forces(state.case.characteristic.plain), f_ct)
    return replace(state, found=replace(state.found, compression=compression))


def beam_in_service(review: Review[Beam], loads: LoadPatterns) -> Findings:
    trace, beam = review.trace, review.member
    if not (beam.serviceability and review.analyses):
        return Findings()
    states = analysed(review, service_cases(trace, beam, loads), loads.unit)
    if isinstance(states, Findings):
        return states
    materials, time = Materials(beam, trace), Time(trace, beam)
    mean, f_ctk = materials.value_set("mean"), materials.value_set("characteristic").concrete.fct
    models = {id(state.case.member): state.case.member for state in states}
    sections = {key: BeamSections(model, mean) for key, model in models.items() if isinstance(model, Beam)}
    pairs = [(state, sections[id(state.case.member)]) for state in states]
    if is_slender := not any(obstacles(beam, np.zeros((1, len(beam.loads))), math.inf)):
        states = [_compressed_as_sections(*pair, f_ctk) for pair in pairs]
    found = CrackChecks(trace, beam, "at x = {x:.0f} mm, y = {y:.0f} mm", web_counts=not is_slender).findings(states)
    checks = *least_steel(trace, beam, pairs), *decompression(trace, beam, pairs), *losses(trace, beam, *pairs[0], time)
    return found + deflections(trace, beam, pairs, time) + Findings(checks)
