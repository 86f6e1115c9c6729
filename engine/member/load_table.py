"""The keys by which a member file takes its load cases from a table. Reading replaces them by plain loads."""

from typing import Annotated

from pydantic import Field

from rcverify.engine.member.fields import AsTyped, Bare, Table, Text

Rows = Annotated[dict[Text, AsTyped], Field(max_length=20, description="Only the rows with these cells, by heading")]


class LoadTable(Table):
    """A CSV or xlsx file with the combinations that a frame program exports."""

    file: Text = Field(description="Relative to the member file")
    sheet: Text | None = None
    case: Text | None = Field(
        None, description="Heading of the column that names the cases; by default each row is one"
    )
    where: Rows = Field(default_factory=dict)


class Cell(Table):
    """Stands for the size of a load."""

    column: Text
    unit: Text | None = Field(None, description="Where the table states none")
    factor: Annotated[float, Bare(-1e6, 1e6)] = Field(1.0, description="Such as -1, where compression is negative")
    where: Rows = Field(default_factory=dict)
