"""A limit state given as a formula."""

from typing import Annotated, Any, Literal

from pydantic import Discriminator, Field, Tag

from rcverify.engine.member.base import RandomMember
from rcverify.engine.member.fields import AsTyped, Text

Expression = Annotated[Text, Field(min_length=1, max_length=5000)]
Expressions = Annotated[dict[Text, Expression], Field(max_length=100)]


def _one_or_several(value: Any) -> str:
    return "<several>" if isinstance(value, dict) else "<one>"


class Formula(RandomMember):
    """Limit states as formulas of random variables. Failure is where one is zero or less."""

    kind: Literal["formula"]
    limit_state: Annotated[
        Annotated[Expression, Tag("<one>")] | Annotated[Expressions, Field(min_length=1), Tag("<several>")],
        Discriminator(_one_or_several),
    ] = Field(description="A formula, or a table of named formulas")
    system: Literal["series", "parallel"] = Field("series", description="A series system fails when any one does")
    constants: dict[Text, AsTyped] = Field(default_factory=dict, max_length=200)
    definitions: Expressions = Field(default_factory=dict, description="Named formulas that later ones may use")
