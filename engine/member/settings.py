"""How a member is analysed and verified."""

import json
from typing import Annotated, Any, ClassVar, Literal

from pydantic import AfterValidator, BeforeValidator, Field, SerializerFunctionWrapHandler, StrictBool, model_serializer

from rcverify.engine.materials.strategies import STRATEGIES
from rcverify.engine.member.fields import AsTyped, Bare, Gap, InUnit, Scatter, Size, Table, Text

Code = Literal["en1992-2023", "en1992-2004", "fib-mc2010"]
FormatName = Literal["pfm", "grf", "ecov", "gfm", "smvm", "gsf", "pm", "fbsp", "fbsp-mc", "fpm", "all"]
RouteName = Literal["best", "sections", "stress-field", "non-linear"]
BondFormatName = Literal["code", "calibrated"]
Distribution = Literal[
    "normal", "lognormal", "gumbel", "gumbel-max", "gumbel-min", "weibull", "gamma", "uniform", "fixed"
]


def listed(value: Any) -> Any:
    return value if isinstance(value, list | tuple) else (value,)


def _plain(values: dict[str, Any]) -> Any:
    """Without the subclass of float that reading uses."""
    return json.loads(json.dumps(values))


class AnalysisSettings(Table):
    """Choices of the non-linear analysis."""

    strategies: ClassVar[tuple[str, ...]] = tuple(STRATEGIES)

    self_weight: StrictBool = True
    element_size: Size | None = Field(None, description="By default chosen from the member's size")
    strategy: Text | None = Field(None, description="A named set of modelling choices")


class ColumnAnalysisSettings(AnalysisSettings):
    """Choices of the non-linear analysis of a column."""

    strategies = tuple(name for name, strategy in STRATEGIES.items() if strategy.is_for_fibres)

    imperfection: Gap | None = Field(None, description="Added eccentricity; by default the code's")
    imperfection_z: Gap | None = Field(None, description="The same across the width; by default `imperfection`")
    tension: Literal["none"] | None = Field(None, description='"none" leaves out the tensile strength of concrete')
    creep: Annotated[float, Bare(0, 6)] = Field(0.0, description="Effective creep ratio; by default `check` derives it")
    confinement: StrictBool = Field(True, description="Whether ties strengthen the core")
    planes: Literal["both", "height", "width"] = Field("both", description="The planes of bending that are checked")

    @property
    def states_creep(self) -> bool:
        return "creep" in self.model_fields_set

    @model_serializer(mode="wrap")
    def _without_unstated_creep(self, write: SerializerFunctionWrapHandler) -> dict[str, Any]:
        """Written out, the default would become a stated zero."""
        return {key: value for key, value in write(self).items() if key != "creep" or self.states_creep}


class EmbeddedOverlay(Table):
    """Nationally determined parameters that replace the recommended ones."""

    name: Text
    values: Annotated[dict[str, Any], AfterValidator(_plain)] = Field(description="The content of an overlay file")


class Target(Table):
    """The reliability that is asked for."""

    code: Code = "en1992-2023"
    consequence_class: Literal["CC1", "CC2", "CC3"] = "CC2"
    beta: Annotated[float, Bare(0.5, 8)] | None = Field(None, description="By default that of the consequence class")
    structure: Literal["new", "existing"] = "new"
    target: Literal["upgrade", "minimum"] | None = Field(
        None, description="Of an existing structure: the beta of a new one less 0.5, or less 1.5"
    )
    reference_period: Annotated[float, InUnit("years", "50 years", 1, 200)] | None = Field(
        None, description="Of the target; by default 50 years"
    )
    combination: Literal["6.10", "6.10a/b", "8.12", "8.13", "8.14"] | None = Field(
        None, description="Formula of EN 1990; by default 6.10, which is 8.12 in its 2023 edition"
    )
    overlay: (
        Annotated[EmbeddedOverlay, BeforeValidator(lambda value: value, json_schema_input_type=str | EmbeddedOverlay)]
        | None
    ) = Field(None, description="A TOML file of nationally determined parameters")
    samples: Annotated[int, Bare(2, 10_000, whole=True)] | None = Field(None, description="Runs of a sampled format")
    seed: Annotated[int, Bare(0, 2**32 - 1, whole=True)] = 0

    @property
    def is_assessed(self) -> bool:
        """Whether cores may raise the strength, and the partial factors follow the target."""
        return self.structure == "existing"

    @property
    def names_a_format(self) -> bool:
        """Or something that only a safety format reads."""
        stated = self.model_fields_set & {"format", "approach", "gamma_Rd", "calibration", "beta"}
        return any(getattr(self, key) is not None for key in stated)


class Verification(Target):
    """The route, and the safety format with its factors."""

    route: RouteName | None = Field(
        None, description="By default best, but non-linear where a format or one of its factors is named"
    )
    format: Annotated[
        tuple[FormatName, ...],
        Field(min_length=1, max_length=20),
        BeforeValidator(listed, json_schema_input_type=FormatName | list[FormatName]),
    ] = Field(("gfm",), description="Of several, the first gives the verdict")
    gamma_Rd: Annotated[float, Bare(1, 5)] | None = Field(None, description="Model factor; by default a calibration's")
    calibration: Text | None = Field(None, description="Name of the calibration that gives the model factor")
    approach: Literal["auto", "I", "I/b", "II", "III"] = "auto"
    leading: Text | None = Field(None, description="Leading variable of fbsp; by default found by sensitivity")
    in_situ: StrictBool = Field(False, description="Sample the strength in the structure, not that of cylinders")

    @model_serializer(mode="wrap")
    def _without_unstated_format(self, write: SerializerFunctionWrapHandler) -> dict[str, Any]:
        """Written out, these defaults would choose the non-linear route."""
        unstated = {"format", "approach"} - self.model_fields_set
        return {key: value for key, value in write(self).items() if key not in unstated}


class BondVerification(Target):
    """How a lap or anchorage is verified."""

    format: Annotated[
        tuple[BondFormatName, ...],
        Field(min_length=1, max_length=2),
        BeforeValidator(listed, json_schema_input_type=BondFormatName | list[BondFormatName]),
    ] = Field(("code",), description="Of several, the first gives the verdict")


class Variable(Table):
    """A random variable. In a member, what is left out keeps its default."""

    distribution: Distribution | None = None
    mean: AsTyped | None = None
    std: AsTyped | None = Field(None, description="Standard deviation")
    cov: Scatter | None = Field(None, description="Coefficient of variation")
    lower: AsTyped | None = Field(None, description="Lower bound of a Weibull variable")


Correlation = tuple[Text, Text, Annotated[float, Bare(-1, 1)]]
