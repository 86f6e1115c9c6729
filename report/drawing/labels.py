"""Reinforcement and loads in the words of a drawing."""

from rcverify.engine.member.loads import Load
from rcverify.engine.member.reinforcement import BarGroup, Extent, Web
from rcverify.report.drawing.sketch import figure_text

_ACTIONS = {"permanent": "G", "imposed": "Q", "snow": "S", "wind": "W", "traffic": "T", "design": "design"}


def action_label(load: Load) -> str:
    return _ACTIONS[load.action]


def load_label(load: Load, value: float, unit: str = "kN") -> str:
    """`value` is in N and mm."""
    shown = figure_text(value / {"kN": 1e3, "kNm": 1e6}.get(unit, 1.0))
    return f"{action_label(load)} {shown} {unit}" + (", held" if load.constant else "")


def _extent(entry: Extent) -> str:
    ends = (("from", entry.start), ("to", entry.end))
    return " ".join(f"{word} {figure_text(place)}" for word, place in ends if place is not None)


def _joined(key: str, *parts: str) -> str:
    return f"{key}: {', '.join(filter(None, parts))}"


def bar_label(key: str, bar: BarGroup, place: str, *, with_ends: bool = True) -> str:
    area = f"{bar.total_area:.0f} mm²"
    size = f"{bar.count} Ø{bar.diameter:g} ({area})" if bar.count and bar.diameter else area
    ends = f"ends {' / '.join(dict.fromkeys(bar.anchorage))}" if with_ends else ""
    return _joined(key, size, place, _extent(bar), ends)


def web_label(key: str, web: Web, thickness: float) -> str:
    size = f"{web.legs} × Ø{web.diameter:g} at {web.spacing:g}" if web.diameter and web.spacing else ""
    across = "between {:g} and {:g}".format(*web.across) if web.across else ""
    return _joined(key, web.direction, size, f"ρ = {100 * web.ratio_in(thickness):.3g} %", _extent(web), across)
