"""The limit on the pressure under a plate.

The mesh spreads the force of a short plate over the cells beside it, and so would carry any pressure. Plane stress
itself allows at most 1.26 times the strength, and tests on steel plates reach about 2.
"""

import math

import numpy as np

from rcverify.engine.results.analysis import Failure
from rcverify.engine.solvers.membrane.elements import line_points
from rcverify.engine.solvers.membrane.layout import Floats, Response
from rcverify.engine.solvers.membrane.model import Model
from rcverify.engine.solvers.meshing.mesh import distance_to_segment

BEARING_STRENGTH = 1.8
"""Over the compressive strength."""


class Bearing:
    def __init__(self, model: Model, fc: float) -> None:
        problem, mesh = model.problem, model.mesh
        self._strength, self.plates = BEARING_STRENGTH * fc, []
        per_load, per_reaction, areas = [], [], []
        for start, end in dict.fromkeys(problem.plates):
            line, length = line_points(mesh, start, end, 1), math.dist(start, end)
            if not len(line.cells):  # It lies on the half that is not analysed.
                continue
            area = float(line.lengths @ mesh.thickness[line.cells])
            normal = np.array([start[1] - end[1], end[0] - start[0]]) / length
            middle = np.mean([start, end], axis=0, keepdims=True)
            per_load.append(
                [
                    sum(
                        abs(normal @ load.force) / math.dist(load.start, load.end) * line.lengths.sum() / area
                        for load in entry
                        if distance_to_segment(middle, np.array(load.start), np.array(load.end))[0] < 1e-2
                    )
                    for entry in problem.loads
                ]
            )
            per_reaction.append(
                [abs(normal @ s.direction) / area * ((s.start, s.end) == (start, end)) for s in problem.supports]
            )
            self.plates.append((float(middle[0, 0]), float(middle[0, 1]), length))
            areas.append(area)
        self.areas = np.array(areas)
        self._per_load = np.reshape(per_load, (len(self.plates), len(problem.loads)))
        self._per_reaction = np.reshape(per_reaction, (len(self.plates), len(problem.supports)))
        self._rows = [rows.start for rows in model.support_rows]

    def pressures(self, response: Response, factors: Floats) -> Floats:
        reactions = np.abs(response.of_springs.stress[self._rows])
        return np.asarray(self._per_load @ factors[:-1] + self._per_reaction @ reactions)

    def utilisations(self, response: Response, factors: Floats) -> Floats:
        return self.pressures(response, factors) / self._strength

    def failure(self, response: Response, factors: Floats) -> Failure:
        text = f"The pressure under a plate reaches {BEARING_STRENGTH:g} times the strength of the concrete."
        return Failure("bearing", *self.plates[int(np.argmax(self.utilisations(response, factors)))], text)
