"""The routes that only look things up: examples, the schema, rules and calibrations."""

from typing import Any

from fastapi import APIRouter
from pydantic import BaseModel

from rcverify.cli.service.refusals import Refusal
from rcverify.engine.calibration.documents import SHIPPED
from rcverify.engine.errors import InputError
from rcverify.engine.kinds.table import refuses
from rcverify.engine.member import member_schema
from rcverify.engine.member.reading.documents import parse_toml
from rcverify.engine.member.reading.library import examples
from rcverify.standards import RuleError, all_rules, find_rule
from rcverify.standards.reference import describe_rule
from rcverify.validation.named import load_calibration

router = APIRouter(tags=["library"])


class Example(BaseModel):
    id: str
    name: str
    text: str


@router.get("/examples")
def list_examples() -> list[Example]:
    """Member files that can be checked as they are."""
    found = ((key, text, parse_toml(text)) for key, text in sorted(examples().items()))
    return [
        Example(id=key, name=top["name"], text=text) for key, text, top in found if not refuses(top["kind"], "check")
    ]


@router.get("/schema")
def schema() -> dict[str, Any]:
    """The JSON Schema of a member file."""
    return member_schema()


@router.get("/rules")
def list_rules() -> list[dict[str, Any]]:
    """Every rule, as `rcverify rules list --json` gives it."""
    return [describe_rule(rule) for rule in all_rules()]


@router.get("/rules/{rule}")
def show_rule(rule: str, version: int | None = None) -> dict[str, Any]:
    """One rule's citation, formula, range and inputs."""
    try:
        return describe_rule(find_rule(rule, version))
    except RuleError as error:
        raise Refusal(404, "not-found", str(error)) from None


@router.get("/calibrations")
def list_calibrations(name: str = SHIPPED) -> list[dict[str, Any]]:
    """One entry for each family and failure mode, of the shipped calibration or of one in the server's database."""
    try:
        return [entry.to_json() for entry in load_calibration(name, folder=None)]
    except InputError as error:
        raise Refusal(404, "not-found", str(error)) from None
