"""The code's checks give an answer for any valid member, and the same one for its mirror image."""

from types import SimpleNamespace

import numpy as np
import pytest
from floors import floor, reached
from hypothesis import HealthCheck, given, settings
from random_members import members, mirrored
from sectional_cases import sectional_checks

from rcverify.engine.code_checks.protocol import DesignLoads, Review
from rcverify.engine.kinds.release_0_1.bar_ends import bar_end_checks
from rcverify.engine.member import parse_member
from rcverify.engine.member.lines import Line
from rcverify.engine.results.analysis import BarStress
from rcverify.engine.results.load_factors import LoadFactors
from rcverify.standards import Trace

SEEDED = settings(derandomize=True, max_examples=15, deadline=None, suppress_health_check=list(HealthCheck))
pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


def utilisations(run, member, analysis=None):
    case = DesignLoads("1", member, LoadFactors((1.0,) * len(member.loads), 1.0), None, analysis)
    checks = run(Review(Trace(), member, [case])).checks
    assert all(each.utilisation is None or np.isfinite(each.utilisation) for each in checks)
    assert all(each.verdict != "pass" for each in checks if each.utilisation is None)
    reached(any(each.utilisation for each in checks))
    return sorted(np.inf if each.utilisation is None else each.utilisation for each in checks)


def stressed(member):
    """Every bar in tension, most at its middle."""
    shares, bars = np.linspace(0, 1, 31), []
    for index, line in enumerate(map(Line, member.bar_paths())):
        points = tuple(map(tuple, line.at(shares * line.length)))
        bars.append(BarStress(f"bars.{index}", points, tuple(1600 * shares * (1 - shares)), None))
    return SimpleNamespace(bars=bars, load_factor=1.0)


@floor(10)
@SEEDED
@given(members("beam"))
def test_sections_of_beams(beam):
    image = parse_member(mirrored(beam))
    assert utilisations(sectional_checks, beam) == pytest.approx(
        utilisations(sectional_checks, image), rel=1e-4, abs=1e-9
    )


@floor(20)
@SEEDED
@given(members("column"))
def test_columns(column):
    for plane in ("height", "width"):
        in_plane = column.model_copy(update={"analysis": column.analysis.model_copy(update={"planes": plane})})
        assert len(utilisations(sectional_checks, in_plane)) == 1


@floor(5)
@SEEDED
@given(members("beam", "wall", "region"))
def test_bar_ends(member):
    first, second = (utilisations(bar_end_checks, m, stressed(m)) for m in (member, parse_member(mirrored(member))))
    assert first == pytest.approx(second, rel=1e-4)
