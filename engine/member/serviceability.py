"""What a member must satisfy in service."""

from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from rcverify.engine.member.fields import Bare, InUnit, Table
from rcverify.engine.member.settings import listed

Exposure = Literal[
    "X0", "XC1", "XC2", "XC3", "XC4", "XD1", "XD2", "XD3", "XS1", "XS2", "XS3",
    "XF1", "XF2", "XF3", "XF4", "XA1", "XA2", "XA3",
]  # fmt: skip
SpanRatio = Annotated[float, Bare(50, 5000, hint="Give the span over the deflection: 250 for span/250.")]


class Serviceability(Table):
    """Present, it adds the checks of cracks, stresses and deflections to the verdict."""

    exposure: Annotated[
        tuple[Exposure, ...],
        Field(min_length=1, max_length=6),
        BeforeValidator(listed, json_schema_input_type=Exposure | list[Exposure]),
    ] = Field(("XC3",), description="One class or several. It sets the limits of crack width and of compression")
    crack_width: Annotated[float, InUnit("mm", "0.2 mm", 0.02, 2)] | None = Field(
        None, description="The limit, in place of that of the exposure"
    )
    cover: Annotated[float, InUnit("mm", "35 mm", 5, 200)] | None = Field(
        None, description="From the side faces to the steel; by default 35 mm"
    )
    deflection: SpanRatio | None = Field(None, description="The span over the limit of the final sag; by default 250")
    deflection_after_finishes: SpanRatio | None = Field(
        None, description="The same for the sag that follows the permanent loads, often 500; by default no limit"
    )
    humidity: Annotated[float, Bare(20, 100, hint="Give it in per cent, such as 50.")] | None = Field(
        None, description="Relative humidity in per cent, for creep and shrinkage; by default 50"
    )
    age: Annotated[float, InUnit("days", "28 days", 1, 36500)] | None = Field(
        None, description="At which the loads begin; by default 28 days"
    )

    def is_exposed_to(self, *groups: str) -> bool:
        return any(each.startswith(groups) for each in self.exposure)

    @property
    def is_dry(self) -> bool:
        return set(self.exposure) <= {"X0", "XC1"}
