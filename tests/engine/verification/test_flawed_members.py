"""The quick part of benchmarks/false_passes.py: no member passes above a mechanism's load, or Euler's."""

import pytest
from flawed_members import flawed

from rcverify.engine import check, parse_member

COUNTS = {"beam": 5, "wall": 2, "column": 8, "panel": 8, "region": 2, "lap": 3, "anchorage": 3, "external": 2}


@pytest.mark.parametrize("kind", COUNTS)
def test_no_flawed_member_passes(kind):
    verdicts = [check(parse_member(flawed(kind, seed)), route="best").verdict for seed in range(COUNTS[kind])]
    assert "pass" not in verdicts
    assert verdicts.count("fail") >= len(verdicts) / 2  # A check that merely gave up would pass none either.
