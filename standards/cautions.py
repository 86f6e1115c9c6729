"""What a result built on some steps must say: coefficients from memory, ranges left, parameters replaced."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from rcverify.standards.parameters import Parameters, find_parameter
from rcverify.standards.steps import Input, Step


@dataclass(frozen=True)
class Caution:
    kind: Literal["unconfirmed", "extrapolated", "overlaid", "idle-overlay", "condition"]
    text: str


def cautions(steps: Sequence[Step], parameters: Parameters) -> tuple[Caution, ...]:
    said = []
    for step in steps:
        if step.from_memory:
            said.append(Caution("unconfirmed", f"{step.title} is unconfirmed: {step.citation}."))
        if step.extrapolated:
            said.append(Caution("extrapolated", f"Extrapolated: {step.extrapolated}."))
        for given in step.inputs:
            said += _of_parameter(given, parameters) if given.source.kind == "parameter" else ()
    used = {given.source.ref for step in steps for given in step.inputs if given.source.kind == "parameter"}
    return tuple(dict.fromkeys((*said, *_idle(used, parameters))))


def _of_parameter(given: Input, parameters: Parameters) -> Iterator[Caution]:
    source = given.source
    if (parameter := find_parameter(source.ref)) is None:
        return
    stated = f"{source.ref} = {given.value:g} {given.unit}".rstrip()
    if parameters.overlay_of(source.ref):
        yield Caution("overlaid", f"{stated} is set by the {source.note}.")
    elif parameter.citation.memory:
        yield Caution("unconfirmed", f"{stated} is unconfirmed: {source.note}.")
    if parameter.condition and parameters[source.ref] == parameter.value:
        yield Caution("condition", f"{stated} holds only if {parameter.condition} ({parameter.citation}).")


def _idle(used: set[str], parameters: Parameters) -> Iterator[Caution]:
    """An overlay may serve several editions, so its values for those that are not in use are no news."""
    editions = {name.partition(".")[0] for name in used}
    for overlay in parameters.overlays:
        names = [name for name, _ in overlay.values]
        relevant = [name for name in names if name.partition(".")[0] in editions]
        idle = [name for name in relevant if name not in used or parameters.overlay_of(name) != overlay]
        if used.isdisjoint(names):
            text = f'Nothing that the overlay "{overlay.name}" sets is used here. Is it for this code?'
            yield Caution("idle-overlay", text)
        elif idle:
            yield Caution(
                "idle-overlay", f'These values of the overlay "{overlay.name}" are not used here: {", ".join(idle)}.'
            )
