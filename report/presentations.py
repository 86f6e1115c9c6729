"""How each kind of member is shown. A kind without a line in the table is reported plainly, and has no drawing."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

from rcverify.engine.results.analysis import Failure
from rcverify.report.drawing import actions, bond, column, panel, plane
from rcverify.report.drawing.sketch import Sketch


@dataclass(frozen=True)
class Place:
    """How the place of a failure is told."""

    in_a_table: Callable[[Failure], str]
    in_a_sentence: Callable[[Failure], str]


@dataclass(frozen=True)
class Abscissa:
    """What the load is plotted against."""

    name: str
    title: str
    scale: float = 1


_BY_COORDINATES = Place(
    lambda at: f"x = {at.x:.0f}, y = {at.y:.0f} mm", lambda at: f"at x = {at.x:.0f} mm, y = {at.y:.0f} mm"
)
_BY_HEIGHT = Place(lambda at: f"height {at.x:.0f} mm", lambda at: f"at {at.x:.0f} mm above the base")
_AS_STATED = Place(lambda at: at.evidence, lambda at: at.evidence)
_NOWHERE = Place(lambda at: "", lambda at: "")

_DEFLECTION = Abscissa("deflection", "Deflection under the loads (mm)")
_SWAY = Abscissa("deflection", "Largest deflection, or shortening if straight (mm)")
_STRAIN = Abscissa("strain", "Strain (‰)", 1000)


@dataclass(frozen=True)
class Presentation:
    drawing: Callable[[Any], str] | None = None
    """From the member to SVG."""
    picture: Literal["plane", "line", "uniform"] | None = None
    """The state at failure: over the member's outline, along its axis, or in words because it is the same all over."""
    place: Place = _BY_COORDINATES
    abscissa: Abscissa = _DEFLECTION
    noun: str = ""
    """With its article, where the name of the kind will not do."""
    names_entries: bool = True
    """The drawing names bars and loads as the member file does."""
    mixes_directions: bool = False
    """The sum of its loads could be taken for the base shear or the axial force."""
    has_assumed_variables: bool = True
    """Its random variables need not come from its file, so their sources are worth listing."""
    actions: Callable[[Sketch, Any], None] | None = None
    """Draws its supports and loads. Without it, its stress field has no picture."""


PRESENTATIONS = {
    "beam": Presentation(plane.beam_drawing, "plane", actions=actions.beam_actions),
    "wall": Presentation(plane.wall_drawing, "plane", mixes_directions=True, actions=actions.wall_actions),
    "region": Presentation(plane.region_drawing, "plane", mixes_directions=True, actions=actions.region_actions),
    "column": Presentation(column.column_drawing, "line", _BY_HEIGHT, _SWAY, mixes_directions=True),
    "panel": Presentation(panel.panel_drawing, "uniform", _NOWHERE, _STRAIN),
    "lap": Presentation(bond.lap_drawing, names_entries=False),
    "anchorage": Presentation(bond.anchorage_drawing, names_entries=False),
    "external": Presentation(place=_AS_STATED, noun="a member analysed with another program"),
    "formula": Presentation(has_assumed_variables=False),
}


def presentation_of(kind: str) -> Presentation:
    return PRESENTATIONS.get(kind, Presentation())


def noun_of(kind: str) -> str:
    return presentation_of(kind).noun or f"{'an' if kind.startswith(tuple('aeiou')) else 'a'} {kind}"
