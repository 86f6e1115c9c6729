"""The audit of a result that rcverify saved."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from rcverify.engine.errors import InputError
from rcverify.engine.formats.resistances import SOLVER_NOISE
from rcverify.engine.formats.study import digest_of
from rcverify.engine.results.check_result import CheckResult
from rcverify.engine.results.reading import read_check
from rcverify.engine.verification.inputs import product_version
from rcverify.engine.verification.replay import is_of_earlier_procedure, is_of_release_0_1, rederive, verified_anew
from rcverify.report.auditing import integrity
from rcverify.report.auditing.differences import Difference, differences
from rcverify.report.auditing.findings import Audit, Finding, clause_at, is_unsafe, is_unsafe_route, magnitude
from rcverify.report.auditing.reading import Saved
from rcverify.report.document import Json
from rcverify.standards.library import find_rule

if TYPE_CHECKING:
    from rcverify.engine.runs import Progress, Runner

FIRST_RELEASE = (0, 1, 0)
MOST_FINDINGS = 500
_NOT_DERIVED = ("file", "picture", "field_picture", "input", "input_hash", "calibrations", "fingerprints")
"""These are sources, or no part of the verification."""
_OF_A_FORMAT = ("verdict", "design_resistance", "gamma_R", "gamma_FM", "gamma_Rd")
_OF_A_ROUTE = ("applies", "verdict", "utilisation", "design_resistance")


def _release(version: Any) -> tuple[int, ...]:
    found = re.match(r"([0-9]{1,6})\.([0-9]{1,6})\.([0-9]{1,6})", str(version))
    return tuple(map(int, found.groups())) if found else ()


def _derivable(result: Json) -> dict[str, Any]:
    content = {key: value for key, value in result.items() if key not in _NOT_DERIVED}
    runs = [run | {"analysis": None, "digest": None} if isinstance(run, dict) else run for run in result["runs"]]
    return content | {"runs": runs, "versions": result["versions"] | {"rcverify": None}}


def _finding(difference: Difference, saved: Json, derived: CheckResult, note: str = "") -> Finding:
    key, said, true, _ = difference
    parts = key.split(".")
    name, clause = parts[-1], ""
    if parts[0] != "trace":
        clause = clause_at(derived, key)
    elif len(parts) > 2:
        step = saved["trace"][int(parts[1])]
        name, clause = str(step.get("symbol")) if name == "result" else name, str(step.get("citation", ""))
        note = f"Step {int(parts[1]) + 1}: {step.get('title')}."
    unsafe = is_unsafe_route(said, derived) if key == "route" else is_unsafe(name, said, true)
    return Finding(key, said, true, clause, unsafe, note)


def _outline(result: Json) -> dict[str, Any]:
    """The values that a reader would ask for."""
    return {
        **{key: result[key] for key in ("verdict", "utilisation", "design_action", "design_resistance", "route")},
        "routes": {name: {key: found[key] for key in _OF_A_ROUTE} for name, found in result["routes"].items()},
        "formats": {name: {key: found[key] for key in _OF_A_FORMAT} for name, found in result["formats"].items()},
        "checks": {
            check["name"]: {key: check[key] for key in ("utilisation", "counts")}
            for check in result["checks"]
            if not check["name"].startswith("non-linear")
        },
    }


def _calibrations(result: Json) -> dict[str, str]:
    return {
        f"{each['name']} ({each['family']}, {each.get('mode', 'all modes')})": (
            f"{each['solver']}, {each['n']} tests, ln θ {each['mean_ln']:.4f} ± {each['std_ln']:.4f}"
            + (f", surface {digest_of(each['surface'])[:12]}" if "surface" in each else "")
        )
        for each in result["calibrations"]
    }


def _todays_changes(derived: Json, today: Json) -> Iterator[Finding]:
    for rule, version in {step["rule"]: step["version"] for step in derived["trace"]}.items():
        if (newest := find_rule(rule)).version != version:
            yield Finding(f"rules.{rule}", version, newest.version, str(newest.citation), False, "A newer version.")
    for key, old, new, _ in differences(_calibrations(derived), _calibrations(today), "calibrations"):
        yield Finding(key, old, new, "", False)
    typed = read_check(today)
    yield from (_finding(each, derived, typed) for each in differences(_outline(derived), _outline(today)))


def _rerun_differences(derived: Json, again: Json) -> Iterator[Finding]:
    def outcome(result: Json) -> dict[str, Any]:
        runs = {
            run["id"]: {"resistance": run["resistance"], "failure_mode": run["failure"] and run["failure"]["mode"]}
            for run in result["runs"]
        }
        return {"runs": runs, **_outline(result)}

    places, typed = {run["id"]: index for index, run in enumerate(derived["runs"])}, read_check(again)
    for each in differences(outcome(derived), outcome(again)):
        # Of two routes that are level, noise may favour the other. The figures of both are compared all the same.
        if derived["route"] != again["route"] and each.key.rpartition(".")[2] in ("route", "counts"):
            continue
        said, true = magnitude(each.stated), magnitude(each.derived)
        name = each.key.removeprefix("runs.")
        run, _, field = name.rpartition(".")
        # gamma_R follows from the ratio of two peaks, which enlarges their noise.
        noise = SOLVER_NOISE * (1 if run in places else 3)
        if (said is None or true is None or abs(said - true) > noise * abs(true)) and (each.stated or run):
            key = f"runs.{places[run]}.{field}" if run in places else each.key
            note = f"Run {run}, analysed again." if run in places else "With every run analysed again."
            yield _finding(each._replace(key=key), derived, typed, note)


def _derived(saved: Json, **how: Any) -> tuple[Json | None, list[Finding]]:
    problem = "Nothing can be derived from the report:"
    try:
        return rederive(saved, **how).to_json(), []
    except InputError as error:
        return None, [
            Finding(f"input.{it.key}" if it.key else "result", None, None, "", False, f"{problem} {it}")
            for it in error.faults
        ]
    except (ArithmeticError, AttributeError, LookupError, TypeError, ValueError) as error:
        return None, [Finding("result", None, None, "", False, f"{problem} {str(error)[:300]}")]


def _once(findings: Iterable[Finding]) -> tuple[Finding, ...]:
    """The first for each value. Lines of text share the key of their list."""
    kept: dict[Any, Finding] = {}
    for finding in findings:
        is_line = finding.key == "page" or (None in (finding.stated, finding.derived) and "." not in finding.key)
        kept.setdefault((finding.key, repr(finding) if is_line else ""), finding)
    return tuple(kept.values())[:MOST_FINDINGS]


class _Auditor:
    def __init__(self, saved: Saved) -> None:
        self.saved, self.result = saved, saved.result
        self.made_by = str(self.result["versions"].get("rcverify"))[:40]
        self.release, self.own_release = _release(self.made_by), _release(product_version())
        # Another version may word and order a report differently. A report that names no real one gets no such leave.
        self.is_strict = self.release == self.own_release or self.release < FIRST_RELEASE
        self.findings: list[Finding] = []
        self.changes: list[Finding] = []
        self.warnings: list[str] = []
        self.examined = [
            "the input and its hash",
            f"{len(self.result['trace'])} steps, each by its version of the rule",
        ]

    def derivation(self) -> Json | None:
        result = self.result
        derived, refusals = _derived(result)
        if self.release < FIRST_RELEASE:
            self.findings.append(
                Finding("versions.rcverify", self.made_by, None, "", False, "There is no such version.")
            )
        self.findings += [
            *integrity.edited_sources(result, derived),
            *integrity.edited_analyses(result, derived),
            *refusals,
        ]
        found = list(differences(_derivable(result), _derivable(derived))) if derived else []
        # The values of the first page come first, and those that only repeat others last.
        found.sort(key=lambda each: ("." in each.key, each.key.startswith(("cases", "trace"))))
        steps = list(integrity.wrong_steps(result))
        typed = read_check(derived) if derived and found else None
        for each in found:
            assert typed is not None
            if self.is_strict or not each.is_of_form:
                self.findings.append(_finding(each, result, typed))
            elif each.key in ("warnings", "reasons", "not_checked") and each.derived:
                self.changes.append(_finding(each, result, typed, "This version would say so."))
        self.findings += steps
        if derived:
            parts = "each factor, each check" + ", each route" * bool(self.result.get("routes"))
            self.examined.append(f"{parts} and the verdict, derived again from the input and the runs")
        return derived

    def page(self) -> None:
        if self.saved.page is not None:
            from rcverify.report.auditing.page import page_findings

            self.findings += page_findings(self.saved.page, self.result, redraw=self.is_strict)
            self.examined.append("the page's seal and " + ("all its text" if self.is_strict else "its key values"))

    def analyses(self, derived: Json, rerun: bool, runner: Runner | None, progress: Progress | None) -> None:
        count = sum(bool(run["analysis"]) for run in derived["runs"])
        if not count:
            self.warnings += ["The results of the other program are taken as stated."] if derived["runs"] else []
        elif not rerun:
            self.warnings.append(f"The {count} analyses are taken as saved. Use --rerun to repeat them.")
        else:
            again = rederive(self.result, rerun=True, runner=runner, progress=progress).to_json()
            is_same_solver = self.is_strict or again["versions"]["solver"] == derived["versions"]["solver"]
            (self.findings if is_same_solver else self.changes).extend(_rerun_differences(derived, again))
            self.examined.append(f"{count} analyses, repeated with {again['versions']['solver']}")
            if again["verdict"] != derived["verdict"] and not is_same_solver:
                self.warnings.append(f"With today's solver the verdict would be: {again['verdict']}.")

    def today(self, derived: Json) -> str | None:
        today, refusals = _derived(self.result, todays_rules=True)
        self.changes += _todays_changes(derived, today) if today else refusals
        return today["verdict"] if today else "inconclusive"

    def todays_procedure(
        self, verdict: str | None, rerun: bool, runner: Runner | None, progress: Progress | None
    ) -> str | None:
        """The saved runs cannot show that a member passes checks which came after them."""
        if rerun:
            return verified_anew(self.result, runner, progress).verdict
        self.warnings.append(
            "Since that release, members are also verified without tension, for stability and creep, and in more "
            "load cases. Use --rerun, or check the member again."
        )
        return "inconclusive" if verdict == "pass" else verdict


def audit_saved(saved: Saved, file: str | None, rerun: bool, runner: Runner | None, progress: Progress | None) -> Audit:
    auditor, todays_verdict = _Auditor(saved), None
    derived = auditor.derivation()
    auditor.page()
    if derived:
        todays_verdict = auditor.today(derived)
        auditor.analyses(derived, rerun, runner, progress)
        if is_of_earlier_procedure(saved.result):
            todays_verdict = auditor.todays_procedure(todays_verdict, rerun, runner, progress)
    is_newer = auditor.release > auditor.own_release
    if not auditor.is_strict:
        made = f"The report was made by rcverify {auditor.made_by}"
        auditor.warnings.append(
            f"{made}. Upgrade to audit it." if is_newer else f"{made}: its wording is not compared."
        )
    # Release 0.1 knew no routes, so what is derived for it says nothing about which of them apply.
    routed = read_check(derived) if derived and not is_of_release_0_1(saved.result) else None
    audit = Audit(
        name=str(saved.result.get("name", "")),
        file=file,
        subject="report",
        outcome="faulty" if auditor.findings else "inconclusive" if is_newer else "sound",
        findings=_once(auditor.findings),
        verdict=derived["verdict"] if derived else None,
        examined=tuple(auditor.examined),
        warnings=tuple(auditor.warnings),
        changes=_once(auditor.changes),
        todays_verdict=todays_verdict,
        route=routed.route if routed else None,
        routes=routed.routes if routed else {},
    )
    return replace(audit, verdict_would_change=todays_verdict != audit.verdict)
