"""One look for every chart, whatever the user's own matplotlib settings."""

import io
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from html import unescape
from threading import RLock
from typing import Any, ParamSpec
from warnings import catch_warnings, filterwarnings

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.font_manager import fontManager
from rich.console import Console
from rich.text import Text

from rcverify.engine.results.formats import FormatResult
from rcverify.report.drawing.sketch import GREY, INK
from rcverify.report.lettering import Lettering
from rcverify.report.symbols import Symbolic, svg_text
from rcverify.report.terminal.parts import amount

Given = ParamSpec("Given")
WIDTH = 7.4
"""In inches: the text width of a page."""
COLOURS = ("#0072B2", "#009E73", "#E69F00", "#CC79A7", "#56B4E9", "#7a6a53", "#555555")
ACTION, PALE = "#b3261e", "#b9c0ca"

_SETTINGS: dict[Any, Any] = {
    **dict.fromkeys(("font.size", "axes.titlesize", "axes.labelsize"), 8.5),
    **dict.fromkeys(("xtick.labelsize", "ytick.labelsize", "legend.fontsize"), 8),
    **dict.fromkeys(("axes.spines.top", "axes.spines.right", "legend.frameon", "axes.formatter.useoffset"), False),
    **dict.fromkeys(("text.color", "axes.labelcolor"), INK),
    **dict.fromkeys(("axes.edgecolor", "xtick.color", "ytick.color"), GREY),
    "axes.titlelocation": "left",
    "axes.axisbelow": True,
    "grid.color": "#e6e9ed",
    "svg.fonttype": "none",
    "svg.hashsalt": "rcverify",
}
_SETTINGS_LOCK = RLock()
"""matplotlib's settings are global."""


@contextmanager
def styled(lettering: Lettering | None = None, *, house_style: bool = True) -> Iterator[None]:
    """Without a `lettering` the chart is for SVG, whose text is set by the fonts of whoever looks at it."""
    with _SETTINGS_LOCK, matplotlib.rc_context(), catch_warnings():
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(_SETTINGS if house_style else {})
        matplotlib.rcParams["text.parse_math"] = False  # Two dollar signs in a name are no formula.
        if lettering is None:
            filterwarnings("ignore", "Glyph .* missing")
        elif lettering.fallbacks:
            for path in {font.path for font in lettering.fallbacks} - {font.fname for font in fontManager.ttflist}:
                fontManager.addfont(path)
            matplotlib.rcParams["font.family"] = lettering.families
        yield


def sign(figure: Figure, lettering: Lettering) -> None:
    """Says, below the figure, why it shows codes in place of letters."""
    if lettering.remark:
        figure.supxlabel(lettering.remark, fontsize=7.5, color=GREY)


def wrapped(text: str, width: int) -> str:
    """matplotlib's own wrapping reads dollar signs as a formula, whatever it is told."""
    return "\n".join(line.plain.rstrip() for line in Text(text).wrap(Console(), width))


def new_figure(height: float) -> Figure:
    return Figure(figsize=(WIDTH, height), layout="constrained")


def as_svg(figure: Figure, *, symbols: bool = True) -> str:
    """Fit to stand inside a page: no prologue, no style sheet, and no id that another chart could repeat."""
    buffer = io.StringIO()
    figure.savefig(buffer, format="svg", dpi=170, metadata=dict.fromkeys(("Creator", "Date", "Format", "Type")))
    svg = buffer.getvalue()
    svg = re.sub(r"<style.*?</style>|(?<=<g) id=\"[^\"]*\"", "", svg[svg.index("<svg") :], flags=re.DOTALL)
    svg = svg.replace("<svg", '<svg class="chart" role="img" stroke-linejoin="round"', 1)
    svg = re.sub(r"'DejaVu Sans'[^;\"<>]*(?=[^<>]*>)", "'DejaVu Sans', Verdana, sans-serif", svg)
    if symbols:
        svg = re.sub(r"(?<=>)[^<>]+(?=</text>)", lambda found: svg_text(Symbolic(unescape(found[0]))), svg)
    return re.sub(r"\s+", " ", svg).strip()


def chart(draw: Callable[Given, Figure], *given: Given.args, **named: Given.kwargs) -> str:
    with styled():
        return as_svg(draw(*given, **named))


def design_lines(axes: Axes, found: FormatResult, *, upright: bool = False) -> None:
    """F_d and R_d of a format's result."""
    rule = axes.axvline if upright else axes.axhline
    if resistance := found.design_resistance:
        rule(resistance.value, color=INK, linewidth=1.2, label=f"R_d = {amount(resistance)}")
    action = found.design_action
    rule(action.value, color=ACTION, linewidth=1.2, linestyle="--", label=f"F_d = {amount(action)}")


def run_title(name: str) -> str:
    return name.replace("concrete_", "concrete, ").replace("_", " ")
