"""A tie must reach each end support of a beam. A mesh cannot tell a bar that stops just short from one that does."""

from collections.abc import Iterator

import numpy as np

from rcverify.engine.code_checks.protocol import Review
from rcverify.engine.code_checks.sections.one_beam import on_one_beam
from rcverify.engine.code_checks.sections.steel import crossing, paths_of
from rcverify.engine.loading.beam_statics import Statics, weights
from rcverify.engine.member import Beam
from rcverify.engine.results.checks import Check, Findings
from rcverify.standards.citation import EN1992_2004

_CLAUSE = str(EN1992_2004.clause("9.2.1.4").unconfirmed())


def _is_tied(beam: Beam, x: float) -> bool:
    """By a bar or by web steel in the lower half, or by a tendon at any level."""
    half = beam.box.height / 2
    for key, (path, _) in paths_of(beam).items():
        (level,), (cosine,) = crossing(path, np.array([x]))
        if cosine and (level < half or key.startswith("tendons.")):
            return True
    webs = (beam.web_box(web) for web in beam.web if web.direction == "horizontal" and web.ratio != 0)
    return any(box.left <= x <= box.right and box.bottom < half for box in webs)


def _untied(review: Review[Beam]) -> Iterator[Check]:
    beam, cases = on_one_beam(review.loads)
    statics, factors = Statics(beam), np.array([weights(case.factors) for case in cases])
    order = np.argsort([support.x for support in beam.supports])
    for index, face, inward in ((order[0], statics.right_faces[0], 1), (order[-1], statics.left_faces[-1], -1)):
        # An inclined crack from the face asks for the tension of a section half a depth further in, or more.
        sagging = factors @ statics.moment(np.array([face + inward * beam.box.height / 2]))[0]
        if sagging.max() > 0 and not _is_tied(beam, np.clip(face - inward, 0.5, statics.length - 0.5)):
            note = f"No bottom bar passes the inner face of the bearing, at x = {face:.0f} mm. Lengthen one"
            title, case = f"Tie at supports.{index}", review.loads[int(sagging.argmax())].case
            yield Check(f"tie.supports.{index}", title, "fail", None, None, None, _CLAUSE, case=case, note=note)


def end_support_checks(review: Review[Beam]) -> Findings:
    """Whether the bars that do reach it are anchored is for the checks of their ends."""
    return Findings(tuple(_untied(review)))
