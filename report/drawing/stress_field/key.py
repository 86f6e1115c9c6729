"""The colours of a stress field, and the key to them."""

from rcverify.report.drawing import sketch as pen
from rcverify.report.drawing.sketch import Sketch
from rcverify.report.drawing.stress_field.trajectories import SPACING

TIE, WEB_LABEL, NODE, STRUT, OVERUSED = "#c62828", "#9a5b00", pen.INK, "#0b3d7a", "#b0189c"
WIDEST_STRUT, WIDEST_TIE = 1.15 * SPACING, 7.0
"""In pixels."""
PULLED_WEB, YIELDING_WEB = ("#f5cd96", 0.7), ("#e8901a", 1.5)
"""A colour and a width."""
_USES = ("#9cc3e2", "#86b6dc", "#6ea8d5", "#5799cc", "#4389c2", "#3078b6", "#2167a8", "#165697", "#0e4682", "#083369")
"""In equal steps from 0 to 1."""


def colour_of_use(use: float) -> str:
    return OVERUSED if use > 1 else _USES[min(int(use * len(_USES)), len(_USES) - 1)]


def key_of(*, stress: float, force: str, has_web: bool) -> Sketch:
    """`stress` and `force` are those of the widest strut and tie."""
    key = Sketch()
    key.text((0, 0), "Use of the struts", "start", pen.GREY)
    for index, colour in enumerate((*_USES, OVERUSED)):
        left, right = 15 * index, 15 * (index + 1)
        key.path([[(left, -11), (right, -11), (right, -20), (left, -20)]], colour)
        if index % 2 == 0:
            key.text((left, -30), f"{index / len(_USES):g}", colour=pen.GREY)

    def wedge(x: float, y: float, width: float, colour: str, text: str) -> None:
        key.path([[(x, y), (x + 36, y + width / 2), (x + 36, y - width / 2)]], colour)
        key.text((x + 44, y), text, "start", pen.GREY)

    wedge(210, -6, WIDEST_STRUT, _USES[4], f"Compression, to {stress:.1f} MPa")
    if force:
        wedge(210, -24, WIDEST_TIE, TIE, f"Tie, to {force}")
    for y, look, text in (
        (-6, YIELDING_WEB, "Web steel that yields at failure"),
        (-24, PULLED_WEB, "Web steel over half used then"),
    ):
        if has_web:
            key.path([[(x, y + 5), (x, y - 5)] for x in (435, 441, 447)], *look)
            key.text((457, y), text, "start", pen.GREY)
    return key
