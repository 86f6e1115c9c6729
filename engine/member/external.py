"""A member that was analysed with another program."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, StrictBool

from rcverify.engine.member.base import MOST_ENTRIES, RandomMember
from rcverify.engine.member.fields import InUnit, Table, Text
from rcverify.engine.member.loads import ExternalLoad
from rcverify.engine.member.materials import Concrete, Steel
from rcverify.engine.results.analysis import FailureMode


class ExternalRun(Table):
    """The result of one analysis. A resistance alone may stand for the table."""

    resistance: Annotated[float, InUnit("N", "458.6 kN", 1, 1e11)] | None = None
    failure_mode: FailureMode | None = None
    place: Text | None = Field(None, description="Where it failed, in the same words for the same place")
    failed: StrictBool = Field(False, description="The analysis gave no resistance")


def _as_table(value: Any) -> Any:
    return value if isinstance(value, dict | ExternalRun) else {"resistance": value}


Run = Annotated[ExternalRun, BeforeValidator(_as_table, json_schema_input_type=str | ExternalRun)]


class Results(Table):
    """The analyses that `rcverify plan` asks for, by name."""

    mean: Run | None = None
    characteristic: Run | None = None
    design: Run | None = None
    grf: Run | None = None
    mean_concrete_design_steel: Run | None = None
    design_concrete_mean_steel: Run | None = None
    fractiles: tuple[Run, ...] = Field((), max_length=100, description="The runs of fbsp, in the order of the plan")
    samples: tuple[Run, ...] = Field((), max_length=10_000, description="Sampled runs, in the order of the plan")

    def runs(self) -> dict[str, ExternalRun]:
        """Every run that is given, keyed "mean", "fractiles.0", "samples.12"."""
        found = {name: run for name, run in self if isinstance(run, ExternalRun)}
        for name, runs in (("fractiles", self.fractiles), ("samples", self.samples)):
            found |= {f"{name}.{index}": run for index, run in enumerate(runs)}
        return found


class External(RandomMember):
    """Resistances from another program. With materials, `rcverify plan` gives the values for each run."""

    kind: Literal["external"]
    concrete: Concrete | None = None
    steel: Steel | None = None
    results: Results = Field(default_factory=Results.model_construct)
    loads: tuple[ExternalLoad, ...] = Field((), max_length=MOST_ENTRIES)

    def stated_runs(self, group: Literal["fractiles", "samples"]) -> int:
        return len(getattr(self.results, group))

    def steel_specs(self) -> dict[str, Steel]:
        return {"steel": self.steel} if self.steel else {}

    def load_totals(self) -> tuple[float, ...]:
        return tuple(load.force for load in self.loads)
