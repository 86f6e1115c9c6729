"""What an audit answers."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from rcverify.engine.results.check_result import CheckResult
from rcverify.engine.results.formats import FormatResult
from rcverify.engine.results.measure import fields_as_json
from rcverify.engine.results.routes import STRESS_FIELD, RouteResult
from rcverify.report.lookup import case_named, check_of, first_format, governing_check, owner_of

AUDIT_FORMAT = 1

_SAFER_IF_LOWER = frozenset(
    {"design_resistance", "resistance", "load_factor", "delta_R", "achieved_beta", "beta_R", "samples", "length"}
    | {"fc", "fck", "fcm", "fct", "fy", "fyk", "fym", "fu", "R", "R_d", "f_ck", "f_cd", "f_yk", "f_yd", "mu_theta"}
    | {"strength", "rating_factor"}
)
_SAFER_IF_HIGHER = frozenset(
    {"utilisation", "design_action", "action", "beta", "required_length", "factor", "pf", "cov", "E_d", "F_d", "u"}
    | {"force", "stress", "scale"}
)
_VERDICTS = ("pass", "inconclusive", "fail")
_DUCTILE = ("bending", "yielding")


@dataclass(frozen=True)
class Finding:
    key: str
    """Dotted, as in the JSON result. Those of the visible page of an HTML report start with "page"."""
    stated: Any
    derived: Any
    """None where nothing can be derived."""
    clause: str
    unsafe: bool
    """The stated value is known to make the member look safer than it is."""
    note: str = ""
    faults: tuple[str, ...] = ()
    """The usual faults that would explain it."""


@dataclass(frozen=True)
class Audit:
    name: str
    file: str | None
    subject: Literal["report", "claims"]
    outcome: Literal["sound", "faulty", "inconclusive"]
    findings: tuple[Finding, ...]
    verdict: str | None
    """Of the member, as derived by the audit."""
    examined: tuple[str, ...]
    warnings: tuple[str, ...] = ()
    changes: tuple[Finding, ...] = ()
    """What today's rules and calibrations would give in place of a saved report's. These are no faults."""
    todays_verdict: str | None = None
    verdict_would_change: bool = False
    route: str | None = None
    routes: Mapping[str, RouteResult] = field(default_factory=dict)
    """As derived by the audit. A report of release 0.1 has none."""

    def to_json(self) -> dict[str, Any]:
        return {"result": "audit", "result_format": AUDIT_FORMAT, **fields_as_json(self)}


def magnitude(value: Any) -> float | None:
    """Of a number or a quantity."""
    value = value.get("value") if isinstance(value, dict) else value
    return float(value) if type(value) in (int, float) else None


def is_unsafe(name: str, stated: Any, derived: Any) -> bool:
    """`name` is the last part of a key, or a symbol."""
    if name == "verdict":
        derived = derived or "inconclusive"  # That of a route which does not apply.
        return stated in _VERDICTS and derived in _VERDICTS and _VERDICTS.index(stated) < _VERDICTS.index(derived)
    if name == "applies":
        return stated in (True, "true") and derived in (False, "false")
    if name == "failure_mode":
        return stated in _DUCTILE and derived not in _DUCTILE
    if name in ("warnings", "reasons", "not_checked", "assumptions"):
        return derived is not None
    sense = 1 if name in _SAFER_IF_LOWER else -1 if name in _SAFER_IF_HIGHER or name.startswith(("gamma", "V_")) else 0
    said, true = magnitude(stated), magnitude(derived)
    if said is None or true is None:
        return bool(sense) and said is not None
    return sense * (said - true) > 0


def is_unsafe_route(stated: Any, result: CheckResult) -> bool:
    """Whether the verdict is credited to a route that gives a worse one, or none."""
    found = result.routes.get(stated) if isinstance(stated, str) else None
    return found is not None and is_unsafe("verdict", result.verdict, found.verdict)


def format_at(result: CheckResult, key: str) -> FormatResult:
    """The result of the format that a key is about; for any other key, of the first."""
    parts = key.split(".")
    named = parts[parts.index("formats") + 1] if "formats" in parts[:-1] else ""
    return result.formats.get(named) or first_format(result)


def clause_at(result: CheckResult, key: str) -> str:
    """The clause that governs the value at a key of a result that was derived here."""
    first, name, found = key.partition(".")[0], key.rpartition(".")[2], format_at(result, key)
    if first == "checks":
        which = key.removeprefix("checks.").rpartition(".")[0]
        return next(
            (check.clause for index, check in enumerate(result.checks) if which in (str(index), check.name)), ""
        )
    if first in ("route", "routes", "stress_field"):
        named = {"route": result.route, "stress_field": STRESS_FIELD}.get(first) or key.partition(".")[2]
        route = result.routes.get(named.partition(".")[0])
        return next((check.clause for check in result.checks if route and check.name == route.governing_check), "")
    if name in ("design_action", "governing_combination"):
        return case_named(result, result.governing_case if key == name else found.case).combination.clause
    if factor := next((factor for factor in found.factors if factor.symbol == name), None):
        return factor.clause or factor.reason
    if name == "beta":
        return next((given.source.note for step in result.trace for given in step.inputs if given.name == "beta"), "")
    check, governing = check_of(result, found), governing_check(result)
    if key in ("verdict", "utilisation", "design_resistance") and governing is not check:
        return governing.clause
    symbol, owner = {"design_resistance": "R_d"}.get(name, name), (found.case, found.format)
    own = (step.citation for step in result.trace if step.symbol == symbol and owner_of(step) == owner)
    return next(own, check.clause) if first in ("formats", "cases", name) else ""
