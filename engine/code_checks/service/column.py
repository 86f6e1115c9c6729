"""A column in service, by its cracked sections."""

import math
from dataclasses import replace

import numpy as np

from rcverify.engine.code_checks.protocol import Review
from rcverify.engine.code_checks.service.cracks import CrackChecks, State, unanswered
from rcverify.engine.code_checks.service.plane import NO_DEFLECTION
from rcverify.engine.loading.column_planes import PLANES
from rcverify.engine.loading.column_statics import effective_length, first_order
from rcverify.engine.loading.creep import final_creep, perimeter_of
from rcverify.engine.loading.patterns import LoadPatterns, as_given
from rcverify.engine.loading.service_cases import ServiceCase, service_cases
from rcverify.engine.loading.wind import column_from_both_sides
from rcverify.engine.member import Column
from rcverify.engine.member.lines import Array
from rcverify.engine.member.material_sets import Materials
from rcverify.engine.results.checks import Findings
from rcverify.engine.results.load_factors import LoadFactors
from rcverify.engine.results.notices import assumption
from rcverify.engine.results.service import CrackedTie, InService
from rcverify.engine.solvers.fibre.fibres import cells_of
from rcverify.standards import Trace

_STATIONS, _ITERATIONS = 21, 30
_FIBRE = 0.1
"""Of the height: the depth over which a fibre counts in part."""
_MAGNIFIED = assumption(
    "service-second-order",
    "In service, moments grow by 1 / (1 - N / N_cr), with the stiffness of the bars and 0.3 / (1 + 0.5 phi) times that "
    "of the concrete. The column has no imperfection then.",
)


class _Sections:
    """A strain is that at the centroid with its two gradients, and is positive in tension."""

    def __init__(self, trace: Trace, column: Column) -> None:
        materials, cells = Materials(column, trace), cells_of(column)
        mean, self.f_ct = materials.value_set("mean"), materials.value_set("characteristic").concrete.fct
        self.E_c, self.gross = mean.concrete.Ec, cells.gross
        self.at_cells, self.at_bars, self.at_faces = (
            np.vstack([np.ones(each.shape[1]), each]) for each in (cells.places, cells.bar_places, cells.faces)
        )
        self.entries, self.areas = (np.array(each) for each in zip(*cells.bars, strict=True))
        self.moduli = np.array([mean.steels[f"bars.{index}"].Es for index in self.entries])
        self.x = np.linspace(0.0, column.geometry.length, _STATIONS)
        spans = np.array([column.bars[index].span(0.0, column.geometry.length) for index in self.entries])
        self.is_there = (spans[:, 0] <= self.x[:, None]) & (self.x[:, None] <= spans[:, 1])
        creep = float(final_creep(trace, column, column.geometry.section.area, perimeter_of(column))[0])
        self.bending = np.diag(self._stiffness(0.3 / (1 + 0.5 * creep), self.is_there[_STATIONS // 2]))[1:]

    def _stiffness(self, shares: Array | float, is_there: Array) -> Array:
        of_bars = self.at_bars * (self.areas * self.moduli * is_there) @ self.at_bars.T
        return np.asarray(self.at_cells * (self.E_c * self.gross * shares) @ self.at_cells.T + of_bars)

    def forces(self, column: Column, factors: LoadFactors) -> Array | None:
        """By station. None beyond the buckling load."""
        moments = []
        for plane, bending in zip(map(column.seen_across, PLANES), self.bending, strict=True):
            force, moment = first_order(plane, factors, self.x)
            if (left := 1 - force.max() * effective_length(plane) ** 2 / (math.pi**2 * bending)) <= 0:
                return None
            moments.append((moment - (plane.ends == "fixed") * (moment[1:] + moment[:-1]).mean() / 2) / left)
        return -np.column_stack([force, *moments])

    def uncracked(self, forces: Array, at: int) -> Array:
        return np.asarray(np.linalg.solve(self._stiffness(1.0, self.is_there[at]), forces))

    def cracked(self, forces: Array, at: int) -> Array | None:
        """None if no compression zone is found that carries the forces."""
        strain = self.uncracked(forces, at)
        for _ in range(_ITERATIONS):
            shares = np.where(strain @ self.at_cells < 0, 1.0, 1e-6)
            before, strain = strain, np.asarray(np.linalg.solve(self._stiffness(shares, self.is_there[at]), forces))
            if np.allclose(strain, before, rtol=1e-6, atol=0):
                return strain
        return None

    def tie(self, at: int, held: Array, whole: Array, uncracked: Array) -> CrackedTie:
        """The bars within 2.5 times the distance of the nearest from the face in tension."""
        leading = next(strain for strain in (held, uncracked) if strain[1:].any())
        outward = leading[1:] / np.linalg.norm(leading[1:])
        face, height = (outward @ self.at_faces[1:]).max(), np.ptp(outward @ self.at_faces[1:])
        distances = np.where(self.is_there[at], face - outward @ self.at_bars[1:], np.inf)
        depth = min(2.5 * distances.min(), max(height / 2, distances.min()))
        bars = [bar for bar in np.argsort(distances.round(3), kind="stable").tolist() if distances[bar] <= depth]
        stresses = np.array([held, whole]) @ self.at_bars * self.moduli
        within = (depth - face + outward @ self.at_cells[1:]) / (_FIBRE * height) + 0.5
        width = self.gross @ within.clip(0.0, 1.0) / depth
        depths = (face + each[0] / max(float(np.linalg.norm(each[1:])), 1e-15) for each in (held, uncracked))
        return CrackedTie(
            float(self.x[at]),
            0.0,
            0.0,
            1.0,
            tuple(f"bars.{self.entries[bar]}" for bar in bars),
            tuple(distances[bars].tolist()),
            tuple(self.areas[bars].tolist()),
            tuple(map(tuple, stresses[:, bars].T.tolist())),
            float(width),
            float(height),
            *(float(np.clip(each, 0.0, 10 * height)) for each in depths),
        )

    def state(self, case: ServiceCase) -> InService | None:
        assert isinstance(case.member, Column)
        held, whole = (self.forces(case.member, level.plain) for level in (case.for_cracks, case.characteristic))
        if held is None or whole is None:
            return None
        ties, compressions = [], []
        for at, x in enumerate(self.x.tolist()):
            strain = uncracked = self.uncracked(whole[at], at)
            if self.E_c * (uncracked @ self.at_faces).max() > self.f_ct:
                lasting, highest = self.cracked(held[at], at), self.cracked(whole[at], at)
                if lasting is None or highest is None or not self.is_there[at].any():
                    return None
                ties.append(self.tie(at, lasting, highest, uncracked))
                strain = highest
            compressions.append((round(-self.E_c * float((strain @ self.at_faces).min()), 6), x, 0.0))
        return InService(tuple(ties), (), max(compressions))


def column_in_service(review: Review[Column], loads: LoadPatterns) -> Findings:
    trace, column = review.trace, review.member
    if not (column.serviceability and review.analyses):
        return Findings()
    as_built = replace(loads, models=lambda trace, each: column_from_both_sides(as_given(trace, each)[0]))
    sections, states = _Sections(trace, column), []
    for case in service_cases(trace, column, as_built):
        if (found := sections.state(case)) is None:
            return unanswered(case, "Under the loads in service it buckles, or a cracked section finds no equilibrium.")
        states.append(State(case, f"{case.id}, of cracked sections", found))
    checks = CrackChecks(trace, column, "{x:.0f} mm above the base")
    return checks.findings(states) + Findings(notices=(_MAGNIFIED, NO_DEFLECTION))
