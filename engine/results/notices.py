"""What a result says beside its numbers. Programs go by a notice's code and values, and never by its sentence."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal

if TYPE_CHECKING:
    from rcverify.standards import Trace

Level = Literal["warning", "assumption", "not checked"]
Value = bool | int | float | str | None

CRACKING_PEAK = "cracking-peak"
"""The code by which both solvers say that a peak is a cracking load."""


@dataclass(frozen=True)
class Notice:
    code: str
    level: Level
    text: str
    values: Mapping[str, Value] = field(default_factory=dict, hash=False)


Notices = tuple[Notice, ...]


def _plain(value: object) -> Value:
    if isinstance(value, float):  # Other programs write 50.0 back as 50, which must not change a hash.
        return int(value) if value.is_integer() else float(value)
    return value if value is None or isinstance(value, bool | int | str) else str(value)


def _notice(level: Level, code: str, wording: str, values: Mapping[str, object]) -> Notice:
    return Notice(code, level, wording.format_map(values), {name: _plain(value) for name, value in values.items()})


def warning(code: str, wording: str, /, **values: object) -> Notice:
    """`wording` is a format string that names the values. Users' text belongs in a value."""
    return _notice("warning", code, wording, values)


def assumption(code: str, wording: str, /, **values: object) -> Notice:
    return _notice("assumption", code, wording, values)


def not_checked(code: str, wording: str, /, **values: object) -> Notice:
    return _notice("not checked", code, wording, values)


def notices_of(trace: "Trace") -> Notices:
    """What its steps must say of themselves."""
    return tuple(
        Notice(caution.kind, "warning" if caution.kind == "extrapolated" else "assumption", caution.text)
        for caution in trace.typed_cautions()
    )


def once(notices: Iterable[Notice]) -> Notices:
    """Of those that read alike, the first."""
    found: dict[tuple[Level, str], Notice] = {}
    for notice in notices:
        found.setdefault((notice.level, notice.text), notice)
    return tuple(found.values())


def sentences(notices: Iterable[Notice], level: Level) -> tuple[str, ...]:
    return tuple(notice.text for notice in once(notices) if notice.level == level)


def from_sentences(stored: Mapping[str, Any]) -> list[dict[str, Any]]:
    """The notices, in their JSON form, of a part of a result that release 0.1 stored as sentences alone."""
    levels = {"assumptions": "assumption", "warnings": "warning", "not_checked": "not checked"}
    return [
        {"code": CRACKING_PEAK if text in _CRACKING_PEAKS_OF_0_1 else "stored", "level": level, "text": text}
        for key, level in levels.items()
        for text in stored.get(key, ())
    ]


_CRACKING_PEAKS_OF_0_1 = (
    "The peak is a cracking load: it rests on the tensile strength of the concrete, and the steel cannot carry it.",
    'The peak is the cracking load, which the bars cannot carry. Compare with tension = "none".',
)


class Noticed:
    """Has `notices`, and gives their sentences."""

    if TYPE_CHECKING:

        @property
        def notices(self) -> Notices: ...

    @property
    def warnings(self) -> tuple[str, ...]:
        return sentences(self.notices, "warning")

    @property
    def assumptions(self) -> tuple[str, ...]:
        return sentences(self.notices, "assumption")

    def says(self, code: str) -> bool:
        return any(notice.code == code for notice in self.notices)
