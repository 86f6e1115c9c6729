"""The safety formats by name."""

from collections.abc import Mapping, Sequence

from rcverify.engine.errors import Fault, InputError
from rcverify.engine.formats.direct.formats import DIRECT_FORMATS
from rcverify.engine.formats.protocol import Format, Runs, Situation
from rcverify.engine.results.formats import FormatResult
from rcverify.standards.spelling import did_you_mean, similar

_DIRECT = {format.name: format for format in DIRECT_FORMATS}


def is_direct(name: str) -> bool:
    return name in _DIRECT


def all_formats() -> dict[str, Format]:
    from rcverify.engine.formats.sampled.formats import SAMPLED_FORMATS

    return _DIRECT | {format.name: format for format in SAMPLED_FORMATS}


def formats_named(names: Sequence[str]) -> tuple[Format, ...]:
    """In order, each once. "all" stands for every format, the default one first."""
    table = _DIRECT if set(names) <= _DIRECT.keys() else all_formats()
    if unknown := [name for name in names if name not in table and name != "all"]:
        raise InputError([unknown_format(name, [*table, "all"]) for name in unknown])
    expanded = (each for name in names for each in (table if name == "all" else [name]))
    return tuple(table[name] for name in dict.fromkeys(expanded))


def unknown_format(name: str, known: Sequence[str]) -> Fault:
    mend = f"{did_you_mean(similar(name, known))} Choose from {', '.join(known)}.".lstrip()
    return Fault("format", f"{name[:40]!r} is no format for this member", mend)


def compared(situation: Situation, runs: Runs, results: dict[str, FormatResult]) -> Mapping[str, FormatResult]:
    """Where a sample was drawn, each result gains the reliability that its design resistance achieves."""
    if results.keys() <= _DIRECT.keys():
        return results
    from rcverify.engine.formats.sampled.formats import with_achieved_beta

    return with_achieved_beta(situation, runs, results)
