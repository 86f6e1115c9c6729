"""A beam in service."""

import math
from dataclasses import replace
from typing import cast

import numpy as np

from rcverify.engine.code_checks.protocol import Review
from rcverify.engine.code_checks.sections.beam_limits import obstacles
from rcverify.engine.code_checks.sections.flanges import narrowed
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
    cases, materials = service_cases(trace, beam, loads), Materials(beam, trace)
    mean, f_ctk = materials.value_set("mean"), materials.value_set("characteristic").concrete.fct
    models = {id(case.member): cast("Beam", case.member) for case in cases}
    narrow = {key: narrowed(model) for key, model in models.items()}
    states = analysed(review, [replace(case, member=narrow[id(case.member)]) for case in cases], loads.unit)
    if isinstance(states, Findings):
        return states
    sections, time = {key: BeamSections(model, mean) for key, model in models.items()}, Time(trace, beam)
    pairs = [(state, sections[id(case.member)]) for state, case in zip(states, cases, strict=True)]
    if is_slender := not any(obstacles(beam, np.zeros((1, len(beam.loads))), math.inf)):
        states = [_compressed_as_sections(*pair, f_ctk) for pair in pairs]
    found = CrackChecks(trace, beam, "at x = {x:.0f} mm, y = {y:.0f} mm", web_counts=not is_slender).findings(states)
    least = least_steel(trace, narrowed(beam), pairs)
    checks = *least, *decompression(trace, beam, pairs), *losses(trace, beam, *pairs[0], time)
    return found + deflections(trace, beam, pairs, time) + Findings(checks)
