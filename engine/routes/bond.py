"""The verification of a lap or an anchorage by the code's rule, which needs no analysis."""

from __future__ import annotations

from dataclasses import replace

from rcverify.engine.code_checks.bond.single_bar import bond_checks
from rcverify.engine.errors import InputError
from rcverify.engine.formats.study import Source
from rcverify.engine.formats.table import unknown_format
from rcverify.engine.formats.target import target_beta
from rcverify.engine.loading.load_cases import load_cases
from rcverify.engine.member import BondMember
from rcverify.engine.results.cases import Case
from rcverify.engine.results.checks import Check
from rcverify.engine.results.formats import FormatResult
from rcverify.engine.results.measure import Measure
from rcverify.engine.routes.commission import Commission, Verified

BOND_FORMATS = ("code", "calibrated")


def by_bond_rule(commission: Commission, source: Source) -> Verified:
    member, trace, asked = commission.member, commission.trace, commission.formats
    assert isinstance(member, BondMember)
    if unknown := [name for name in asked if name not in (*BOND_FORMATS, "all")]:
        raise InputError([unknown_format(name, [*BOND_FORMATS, "all"]) for name in unknown])
    names = list(dict.fromkeys(each for name in asked for each in (BOND_FORMATS if name == "all" else [name])))
    beta = target_beta(trace, member.verification)
    every_case = load_cases(trace, member, commission.kind.loads)
    largest = max(every_case, key=lambda case: case.demand)
    findings = bond_checks(trace, member, names, largest.demand, beta)
    findings = replace(findings, checks=tuple(replace(each, case=largest.id) for each in findings.checks))
    by_name = {each.name: each for each in findings.checks}
    formats = {name: _as_format(by_name[name], largest.id, largest.design_action) for name in names if name in by_name}
    cases = tuple(
        Case(case.id, case.title, case.combination, "", case.design_action, formats if case is largest else {})
        for case in every_case
    )
    return Verified(beta, cases, formats, findings + commission.reviewed())


def _as_format(found: Check, case: str, action: Measure) -> FormatResult:
    reason = found.note if found.utilisation is None else ""
    result = FormatResult(found.name, found.title, 1, case, found.verdict, action, found.utilisation, found.resistance)
    return replace(result, details=found.details, reason=reason)
