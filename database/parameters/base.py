"""What the parameters of every family can tell."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Parameters:
    def missing(self, measure: str) -> list[str]:
        """What an analysis of the specimen needs and the source does not give."""
        raise NotImplementedError

    def section(self) -> tuple[float | None, ...]:
        """The main dimensions, by which two entries of one test are recognised."""
        raise NotImplementedError

    def hallmarks(self) -> tuple[float | None, ...]:
        """The values which, with the test load, tell a test that compilers label differently. None by default."""
        return ()

    def plastic_bound(self, measure: str) -> float | None:
        """A simple estimate from above of the resistance, in its unit. It screens data and predicts nothing."""
        raise NotImplementedError

    def _absent(self, *names: str) -> list[str]:
        return [name for name in names if getattr(self, name) is None]

    def _unknown_steel(self, **ratio_of: str) -> list[str]:
        return [fy for fy, ratio in ratio_of.items() if getattr(self, ratio) and not getattr(self, fy)]
