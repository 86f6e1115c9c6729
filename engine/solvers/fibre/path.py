"""Following the path of equilibrium: the held loads, then the scaled ones to the peak and beyond it."""

import numpy as np

from rcverify.engine.compiled import compiled, in_place
from rcverify.engine.materials.fibre_concrete.law import Constants
from rcverify.engine.solvers.fibre import layout as at
from rcverify.engine.solvers.fibre.equilibrium import (
    GAVE_UP,
    STABLE,
    UNSTABLE,
    Drive,
    Work,
    balance,
    copy_state,
    find_equilibrium,
    new_work,
    residual_force,
    stable_tangent,
    strain_of_change,
)
from rcverify.engine.solvers.fibre.layout import Chain, Floats, Path, SectionResponse, Sections, State
from rcverify.engine.solvers.fibre.section import face_compression, face_strain, remember, respond, share_of_limit
from rcverify.engine.solvers.fibre.stiffness import dot
from rcverify.engine.solvers.records import read

PEAK_TOLERANCE, _LOOSEST_TOLERANCE = 2e-4, 5e-3
"""A step is cut while a peak this much higher could hide in it. The tolerance doubles at each dip of the path, since
a lightly reinforced column has one for every section that cracks."""
_SPRING = 10.0
"""The stiffness of the loading spring over that of the column."""
_STRAIN_STEP, _STRAIN_GROWTH = 2e-4, 0.2
_FALL_WHEN_CRUSHED, _FALL = 0.85, 0.5
"""The path ends at these shares of the peak. The drop at first cracking is often made good, so it must be deeper."""
_MOST_STEPS = 600


@in_place
def _load_size(chain: Chain, pattern: int) -> float:
    size = 0.0
    for i in range(chain.moment.shape[1]):
        size = max(size, abs(chain.force[pattern, i // len(chain.sway)]) + abs(chain.moment[pattern, i]) / chain.x[-1])
    return size


@in_place
def _restart(sections: Sections, work: Work) -> None:
    copy_state(work.accepted, work.trial)
    respond(sections, work.history, work.trial, work.response)


@in_place
def _accept(sections: Sections, work: Work) -> None:
    copy_state(work.trial, work.accepted)
    remember(sections, work.history, work.accepted)


@in_place
def _compression(sections: Sections, state: State, i: int) -> float:
    """At the more compressed face of a station, over the concrete's peak strain."""
    return float(face_compression(sections, state, i) / read(Constants, sections.concrete, (i, at.COVER)).peak_strain)


@in_place
def _softens(section: SectionResponse) -> bool:
    """Whether its stiffness is not positive definite."""
    in_height = section.axial * section.bending - section.coupling**2
    in_width = section.axial * section.bending_z - section.coupling_z**2
    between = section.axial * section.between_planes - section.coupling * section.coupling_z
    return section.axial < 0.0 or in_height < 0.0 or in_height * in_width < between**2


@in_place
def _open_hinges(sections: Sections, chain: Chain, work: Work, close_others: bool) -> bool:
    """Give each station that softens by crushing the length of a hinge. True if there is a new one."""
    opened = False
    for i in range(len(chain.x)):
        softens = _softens(read(SectionResponse, work.response, (i,)))
        now, before = _compression(sections, work.trial, i), _compression(sections, work.accepted, i)
        # A short station may snap right through its softening. A collapse crushes others too, which are no hinges.
        if now > 1.0 and before > 0.9 and (softens or now > 2.0 * max(before, 1.0)):
            opened |= work.lengths[i] != chain.hinge_length[i]
            work.lengths[i] = chain.hinge_length[i]
        elif close_others:
            work.lengths[i] = chain.length[i]
    return opened


@in_place
def _take_step(
    sections: Sections, chain: Chain, work: Work, drive: Drive, may_branch: bool, is_small: bool
) -> tuple[int, float, int]:
    """Find equilibrium. A hinge changes a length for the whole step, so only a small step may open one."""
    outcome, factor, total = GAVE_UP, 0.0, 0
    for attempt in range(4):
        outcome, factor, iterations = find_equilibrium(sections, chain, work, drive, may_branch)
        total += iterations
        if attempt == 3 or outcome == UNSTABLE or not _open_hinges(sections, chain, work, False):
            break
        if not is_small:
            return UNSTABLE, factor, total
        _restart(sections, work)
    return outcome, factor, total


@in_place
def _hold(sections: Sections, chain: Chain, work: Work, step_scale: float) -> tuple[bool, int]:
    """Apply the held loads. Returns whether they are carried, and the iterations."""
    size = _load_size(chain, at.HELD)
    held, step, total = 0.0, 0.5 * step_scale, 0
    while size > 0.0 and held < 1.0:
        target = min(held + step, 1.0)
        outcome, _, iterations = find_equilibrium(sections, chain, work, Drive(target, 0.0, 0.0, 0.0, size), step < 0.1)
        total += iterations
        if outcome == STABLE and share_of_limit(sections, work.trial) < 1.0:
            held = target
            _accept(sections, work)
        elif step < 0.01:
            return False, total
        else:
            step *= 0.5
            _restart(sections, work)
    return True, total


@in_place
def _compliance(chain: Chain, work: Work, rest: Drive) -> float:
    """The displacement of the scaled loads per unit of load factor, along the tangent."""
    balance(chain, work, rest)
    stable_tangent(chain, work, rest, rest.factor)
    return dot(work.tangent.gradient, work.tangent.flexibility)


@in_place
def _record(rows: Floats, row: int, chain: Chain, work: Work, factor: float, residual: float, travel: float) -> None:
    """The deflections are those of the effective length, on which the axial force acts."""
    planes = len(chain.sway)
    rows[row] = 0.0
    for i in range(len(work.lengths)):
        rows[row, 0, i], section = work.trial.strain[i], read(SectionResponse, work.response, (i,))
        for p in range(planes):
            rows[row, 4 * p + 1, i] = work.trial.curvature[i * planes + p]
            rows[row, 4 * p + 2, i] = chain.sway[p] * work.trial.unknowns[(i + 1) * planes + p]
            rows[row, 4 * p + 3, i] = section.moment_z if p else section.moment
    rows[row, 4, 0], rows[row, 4, 1], rows[row, 4, 2] = factor, residual, travel


@in_place
def _cut_for_peak(start: float, end: float, rise: float, last_rise: float, best: float, tolerance: float) -> float:
    """The share of a step to try instead, or 1 if no peak can hide in it.

    `rise` and `last_rise` are what the tangents at its two ends would gain over the whole step.
    """
    enough = max(best, end) * (1.0 + tolerance)
    if start + rise <= enough:
        return 1.0
    if last_rise <= end - start:
        meet = (end - start - last_rise) / (rise - last_rise)
        if last_rise <= 0.0:
            return 1.0 if start + meet * rise <= enough else min(max(meet, 0.1), 0.9)
    elif end < start:
        return 0.4
    return 0.5 if start > 0.0 and start + rise - end > 0.05 * (start + rise) else 1.0


@compiled
def follow(sections: Sections, chain: Chain, step_scale: float) -> Path:
    """The whole analysis."""
    work = new_work(sections, chain)
    most_steps = int((_MOST_STEPS + 10 * len(chain.x)) / min(step_scale, 1.0))
    rows = np.empty((most_steps + 1, at.ROWS, len(chain.x)))
    carried, iterations = _hold(sections, chain, work, step_scale)
    ending = at.OUT_OF_STEPS if carried else at.HELD_NOT_CARRIED
    _record(rows, 0, chain, work, 0.0, 0.0, 0.0)
    held_size, scaled_size = _load_size(chain, at.HELD), _load_size(chain, at.SCALED)
    count, cutbacks, factor, best, shrink, grows = 1, 0, 0.0, 0.0, 1.0, True
    # Without the held loads, which near their buckling load would make the spring too soft to hold anything.
    spring, tolerance = _SPRING / _compliance(chain, work, Drive(0.0, 0.0, 0.0, 0.0, 1.0)), PEAK_TOLERANCE
    for _ in range(4 * most_steps if carried and scaled_size > 0.0 else 0):
        slope = 1.0 / (1.0 + spring * _compliance(chain, work, Drive(1.0, factor, 0.0, spring, 1.0)))
        strain = face_strain(sections, work.trial.strain, work.trial.curvature)
        strain_step = shrink * step_scale * max(_STRAIN_STEP, _STRAIN_GROWTH * strain)
        strain_step *= 2.5 if factor < 0.97 * best and slope < 0.0 else 1.0
        push = strain_step / abs(slope * strain_of_change(sections, chain, work, work.tangent.flexibility))
        rise, share_before = slope * push, share_of_limit(sections, work.trial)
        # Only a step that cannot hide a higher peak may jump to another branch.
        is_fine = factor + rise <= best * (1.0 + tolerance)
        drive = Drive(1.0, factor, push, spring, held_size + max(best, factor + rise) * scaled_size)
        outcome, reached, used = _take_step(sections, chain, work, drive, is_fine or shrink < 0.01, shrink < 0.2)
        iterations += used
        share = share_of_limit(sections, work.trial)
        cut = 0.4
        if outcome == STABLE:
            last_rise = push / (1.0 + spring * dot(work.tangent.gradient, work.tangent.flexibility))
            cut = _cut_for_peak(factor, reached, rise, last_rise, best, tolerance)
            if share > 1.0 + 1e-3 and reached > best:
                cut = min(cut, max((1.0 - share_before) / (share - share_before), 0.1))
        if cut < 1.0:
            collapses = share > 1.0 and outcome != GAVE_UP
            is_spent = factor < 0.99 * best and share_before > 0.7
            if shrink < 1e-7 or (collapses and is_fine and (shrink < 0.05 or is_spent)):
                ending = at.COLLAPSED if collapses else at.NOT_CONVERGED
                break
            shrink, grows, cutbacks = shrink * cut, False, cutbacks + 1
            _restart(sections, work)
            _open_hinges(sections, chain, work, True)
            continue
        if count > 1 and reached > factor < rows[count - 2, 4, 0]:
            tolerance = min(2.0 * tolerance, _LOOSEST_TOLERANCE)
        travel = rows[count - 1, 4, 2] + (factor + push - reached) / spring
        factor, best = reached, max(best, reached)
        _record(rows, count, chain, work, factor, residual_force(chain, work) / drive.reference, travel)
        count += 1
        _accept(sections, work)
        _open_hinges(sections, chain, work, True)
        shrink, grows = min(1.0, 2.0 * shrink) if grows else shrink, True
        crushed = False
        for i in range(len(chain.x)):
            crushed |= _compression(sections, work.accepted, i) > 1.0
        if factor < best * (_FALL_WHEN_CRUSHED if crushed else _FALL):
            ending = at.LOAD_FELL
        elif share > 1.0 - 1e-3:
            ending = at.STRAIN_LIMIT
        if ending != at.OUT_OF_STEPS or count > most_steps:
            break
    return Path(rows[:count].copy(), ending, iterations, cutbacks)
