"""The JSON Schema of the member file, for editors and other programs."""

from typing import Any

from pydantic import TypeAdapter
from pydantic.json_schema import GenerateJsonSchema

from rcverify.engine.errors import Fault, InputError
from rcverify.engine.member.base import FORMAT_VERSION
from rcverify.engine.member.fields import shown
from rcverify.engine.member.keys import choose_from
from rcverify.engine.member.kinds import KINDS, Member
from rcverify.engine.member.load_table import Cell
from rcverify.engine.member.loads import MAGNITUDES


class _ForToml(GenerateJsonSchema):
    """TOML has no null, and a default in N and mm is no valid value of a file."""

    def nullable_schema(self, schema: Any) -> dict[str, Any]:
        return self.generate_inner(schema["schema"])

    def default_schema(self, schema: Any) -> dict[str, Any]:
        inner, default = self.generate_inner(schema["schema"]), schema.get("default")
        plain = isinstance(default, str | bool) or (isinstance(default, int | float) and inner.get("type") != "string")
        return inner | {"default": default} if plain else inner

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False


def _allow_cells(tables: dict[str, Any]) -> None:
    """A column of `load_table` may stand for the size of a load."""
    if "LoadTable" not in tables:
        return
    tables["Cell"] = Cell.model_json_schema(schema_generator=_ForToml)
    for keys in (table["properties"] for name, table in tables.items() if name.endswith("Load")):
        for name in keys.keys() & MAGNITUDES.keys():
            keys[name] = {"anyOf": [keys[name], {"$ref": "#/$defs/Cell"}]}


def _require_shapes(tables: dict[str, Any]) -> None:
    """Only a rectangle may leave its shape out."""
    for table in tables.values():
        if table.get("properties", {}).get("shape", {}).get("const", "rectangle") != "rectangle":
            table["required"] = sorted({"shape", *table.get("required", ())})


def member_schema(kind: str | None = None) -> dict[str, Any]:
    """Of one kind, or of all. It states keys and types; units, ranges and geometry are checked by reading."""
    if kind and kind not in KINDS:
        raise InputError([Fault("", f"{shown(kind)} is not a kind of member", choose_from(kind, KINDS))])
    schema = TypeAdapter(KINDS[kind] if kind else Member).json_schema(schema_generator=_ForToml)
    _allow_cells(schema["$defs"])
    _require_shapes(schema["$defs"])
    title = f"rcverify member file, format {FORMAT_VERSION}"
    return {"$schema": GenerateJsonSchema.schema_dialect, **schema, "title": title}
