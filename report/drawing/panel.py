"""The drawing of a panel."""

from rcverify.engine.member import Panel
from rcverify.engine.member.openings import Box
from rcverify.report.drawing import sketch as pen
from rcverify.report.drawing.labels import load_label, web_label
from rcverify.report.drawing.sketch import Sketch, across, legend, moved, sheet


def panel_drawing(panel: Panel) -> str:
    sketch = Sketch()
    sketch.shape(Box(-80, 80, -80, 80).corners)
    for number, web in enumerate(panel.web, 1):
        along = (0, 1) if web.direction == "vertical" else (1, 0)
        middles = [moved((0, 0), across(along), offset) for offset in range(-70, 71, 20)]
        for middle in middles:
            sketch.line([moved(middle, along, -77), moved(middle, along, 77)], pen.WEB, 0.8)
        sketch.mark(moved(middles[number % 8], along, -60), number, pen.LOAD)
    shear, normal_x, normal_y = (
        sum(getattr(load, key) for load in panel.loads) for key in ("shear", "normal_x", "normal_y")
    )
    for outwards, normal in (((1, 0), normal_x), ((-1, 0), normal_x), ((0, 1), normal_y), ((0, -1), normal_y)):
        along = outwards[1], outwards[0]
        if shear:
            sketch.arrow(moved(moved((0, 0), outwards, 90), along, 55), along, 110)
        if normal:
            direction = outwards if normal > 0 else (-outwards[0], -outwards[1])
            sketch.arrow(moved((0, 0), outwards, 128 if normal > 0 else 98), direction, 30)
    entries = [(pen.LOAD, web_label(f"web.{index}", web, panel.web_thickness)) for index, web in enumerate(panel.web)]
    stresses = [
        f"{name}: {load_label(load, value, 'MPa')}"
        for load in panel.loads
        for name, value in (("Shear", load.shear), ("Along x", load.normal_x), ("Along y", load.normal_y))
        if value
    ]
    remark = f"Thickness {panel.web_thickness:g} mm. Stresses as given, without factors; tension is positive."
    return sheet([sketch, legend(entries, [*stresses, remark], 56)])
