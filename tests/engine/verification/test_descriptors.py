"""What a descriptor lists takes part in the verdict, whatever the route of its kind."""

import tomllib
from dataclasses import replace

from rcverify.engine import parse_member
from rcverify.engine.kinds.table import DESCRIPTORS, refuses
from rcverify.engine.member.reading.library import template
from rcverify.engine.results.checks import Findings
from rcverify.engine.results.compare import compare
from rcverify.engine.verification.checking import verify
from rcverify.engine.verification.inputs import commission_for, runner_for, source_from
from rcverify.standards.provenance import assumed


def twice_what_it_can_take(review):
    action, resistance = assumed("an action", 200.0, "mm"), assumed("a resistance", 100.0, "mm")
    return Findings((compare(review.trace, "added", "An added check", action, resistance, "", unit="mm"),))


def test_a_listed_check_decides_the_verdict_on_every_route():
    members = [parse_member(tomllib.loads(template(kind))) for kind in DESCRIPTORS if not refuses(kind, "check")]
    commissions = [commission_for(member, None, "check") for member in members]
    one_for_each_route = {each.kind.procedure: each for each in commissions}.values()
    assert len(one_for_each_route) >= 2
    for usual in one_for_each_route:
        commission = replace(usual, kind=replace(usual.kind, checks=(twice_what_it_can_take,)))
        result = verify(commission, source_from(runner_for(commission, None), None))
        assert (result.verdict, result.governing_check, result.utilisation) == ("fail", "added", 2.0)
