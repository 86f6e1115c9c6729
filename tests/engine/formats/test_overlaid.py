"""A result says which formats an overlay did not affect, and that is true."""

from pathlib import Path

import pytest

from rcverify.engine import check
from rcverify.engine.member import override, read_member
from rcverify.standards import Overlay

EXAMPLES = Path(__file__).parents[3] / "examples"


def without_effect(result):
    return [notice.values for notice in result.notices if notice.code == "overlay-without-effect"]


@pytest.mark.parametrize(("code", "name"), [("en1992-2004", "alpha_cc"), ("en1992-2023", "k_tc")])
def test_the_formats_that_are_named_are_those_that_did_not_change(code, name):
    panel = override(read_member(EXAMPLES / "panel.toml"), {"verification.code": code})
    formats, overlay = ["gfm", "pfm", "ecov"], Overlay.from_mapping({"format": 1, code: {name: 0.85}})
    plain, overlaid = check(panel, formats=formats), check(panel, formats=formats, overlays=[overlay])

    def before_gamma_FM(found):
        return round(found.design_resistance.value * (found.gamma_FM or 1), 9)

    same = [each for each in formats if before_gamma_FM(plain.formats[each]) == before_gamma_FM(overlaid.formats[each])]
    assert same == ["gfm", "ecov"]
    assert without_effect(overlaid) == [{"parameters": f"{code}.{name}", "formats": "gfm, ecov"}]
    assert without_effect(plain) == []
