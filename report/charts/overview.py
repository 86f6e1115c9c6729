"""One picture of an analysis: its curve above the member at failure."""

import io

from rcverify.engine.member import Beam, Region, Wall, parse_member
from rcverify.report.charts import fields
from rcverify.report.charts.curves import draw_curves
from rcverify.report.charts.style import new_figure, styled
from rcverify.report.document import Json
from rcverify.report.symbols import printable
from rcverify.report.terminal.parts import amount

_CURVE_HEIGHT = 3.0


def overview_picture(result: Json, format: str) -> bytes:
    member, run, picture = parse_member(result["input"]), result["run"], result["picture"]
    plane = member if isinstance(member, Beam | Wall | Region) else None
    below = 0.0
    if picture and member.kind != "panel":
        below = fields.plane_height(plane, run) if plane else fields.COLUMN_HEIGHT
    found = f"{amount(result['resistance'])}, {result['failure_mode']}" if result["converged"] else "no resistance"
    with styled():
        figure = new_figure(_CURVE_HEIGHT + below)
        grid = figure.add_gridspec(2, 1, height_ratios=(_CURVE_HEIGHT, below or 1))
        axes = figure.add_subfigure(grid[0]).add_subplot() if below else figure.add_subplot()
        title = f"{printable(result['name'])[:60] or 'Member'}: {found} (mean strengths, no safety factor)"
        axes.set_title(title, parse_math=False, fontweight="bold", wrap=True)
        if run["analysis"]["curve"]:
            draw_curves(axes, member.kind, [run])
            axes.set_ylim(bottom=0)
        else:
            axes.text(0.5, 0.5, result["reason"], ha="center", wrap=True)
            axes.set_axis_off()
        if below and plane:
            fields.draw_plane(figure.add_subfigure(grid[1]), plane, picture["field"], run)
        elif below:
            fields.draw_column(figure.add_subfigure(grid[1]), picture["field"], run)
        buffer = io.BytesIO()
        figure.savefig(buffer, format=format, dpi=170)
    return buffer.getvalue()
