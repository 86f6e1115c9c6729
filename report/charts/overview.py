"""One picture of an analysis: its curve above the member at failure."""

import io

from rcverify.engine.member import parse_member
from rcverify.engine.results.analysis_result import AnalysisResult
from rcverify.report.charts import fields
from rcverify.report.charts.curves import curves_of, draw_curves
from rcverify.report.charts.style import new_figure, sign, styled, wrapped
from rcverify.report.lettering import lettering_for
from rcverify.report.presentations import presentation_of
from rcverify.report.symbols import printable
from rcverify.report.terminal.parts import amount

_CURVE_HEIGHT = 3.0
_LETTERS_IN_A_LINE = 92


def overview_picture(result: AnalysisResult, format: str) -> bytes:
    view = fields.view_of(parse_member(result.input), result.picture, result.run)
    below = view.height if view else 0.0
    found = f"{amount(result.resistance)}, {result.failure_mode}" if result.converged else "no resistance"
    name, reason = printable(result.name)[:60] or "Member", printable(result.reason)
    lettering = None if format == "svg" else lettering_for([name, reason])
    if lettering:
        name, reason = lettering.shown(name), lettering.shown(reason)
    with styled(lettering):
        figure = new_figure(_CURVE_HEIGHT + below)
        grid = figure.add_gridspec(2, 1, height_ratios=(_CURVE_HEIGHT, below or 1))
        axes = figure.add_subfigure(grid[0]).add_subplot() if below else figure.add_subplot()
        title = f"{name}: {found} (mean strengths, no safety factor)"
        weight = "normal" if lettering and lettering.fallbacks else "bold"  # A bold face may have fewer letters.
        axes.set_title(wrapped(title, _LETTERS_IN_A_LINE), fontweight=weight)
        if curves := curves_of([result.run]):
            draw_curves(axes, presentation_of(result.kind).abscissa, curves)
            axes.set_ylim(bottom=0)
        else:
            axes.text(0.5, 0.5, wrapped(reason, _LETTERS_IN_A_LINE), ha="center")
            axes.set_axis_off()
        if view:
            view.draw(figure.add_subfigure(grid[1]))
        if lettering:
            sign(figure, lettering)
        buffer = io.BytesIO()
        figure.savefig(buffer, format=format, dpi=170)
    return buffer.getvalue()
