"""The most used ties, struts and nodes of a stress field."""

from rich.console import Group, RenderableType

from rcverify.engine.results.stress_field import StressField
from rcverify.report.routes import part_figures
from rcverify.report.terminal.parts import indented, plain, table


def field_table(found: StressField, *, has_places: bool) -> list[RenderableType]:
    rows, groups = [], (("tie", found.ties, 4), ("strut", found.struts, 1), ("node", found.nodes, 2))
    for noun, parts, most in groups:
        for part in sorted(parts, key=lambda part: -round(part.utilisation, 3))[:most]:
            place = f"{part.x.value:.0f}, {part.y.value:.0f}" * has_places
            rows.append((f"{noun} {part.key}" if noun != "strut" else noun, place, *part_figures(part)))
    headers = "Stress field", "x, y (mm)" * has_places, "Force", "Stress", "Strength", "Use"
    count = sum(len(parts) for _, parts, _ in groups)
    more = f" The most used {len(rows)} of {count}: the report has all." if len(rows) < count else ""
    return [indented(Group(table(headers, rows, numeric=range(1, 6)), plain(f"At the design load.{more}", "dim")))]
