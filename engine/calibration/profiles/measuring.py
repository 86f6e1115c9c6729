"""What the profiles of several kinds measure in the same way."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rcverify.engine.member import Beam, Wall


def weighted(pairs: Sequence[tuple[float, float]], default: float = 0.0) -> float:
    total = sum(weight for weight, _ in pairs)
    return sum(weight * value for weight, value in pairs) / total if total else default


def least_web_ratio(member: Beam | Wall, direction: str, points: Sequence[tuple[float, float]]) -> float:
    entries = [(member.web_box(web), web) for web in member.web if web.direction == direction]
    return min(
        sum(
            web.ratio_in(member.web_thickness)
            for box, web in entries
            if box.left <= x <= box.right and box.bottom <= y <= box.top
        )
        for x, y in points
    )


def along(start: float, end: float, count: int = 20) -> list[float]:
    return [start + (end - start) * (step + 0.5) / count for step in range(count)]
