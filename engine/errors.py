"""The one error that bad input raises."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Fault:
    """One thing wrong with the input: where it is, what it is, and how to mend it."""

    key: str
    problem: str
    mend: str = ""

    def __str__(self) -> str:
        text = f"{self.key}: {self.problem}" if self.key else self.problem
        return f"{text.rstrip('.')}. {self.mend}" if self.mend else text


class InputError(ValueError):
    """The input cannot be used. Carries every fault that was found."""

    def __init__(self, faults: Sequence[Fault], file: str | None = None) -> None:
        super().__init__(tuple(faults), file)
        self.faults = tuple(faults)
        self.file = file

    def __str__(self) -> str:
        prefix = f"{self.file}: " if self.file else ""
        return "\n".join(f"{prefix}{fault}" for fault in self.faults)
