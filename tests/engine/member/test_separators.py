"""A point that may mark thousands, in a file that shows such a habit."""

import pytest
from member_files import example_text, refusal

from rcverify.engine.errors import InputError
from rcverify.engine.member import override, parse_member

BEAM = example_text("transfer-beam")


def written(force, other="400 kN"):
    return BEAM.replace('"700 kN"', f'"{force}"').replace('"400 kN"', f'"{other}"')


@pytest.mark.parametrize("witness", ["400,5 kN", "0,4 MN", "1.400,5 kN", "1.400.000 N"])
@pytest.mark.parametrize(("force", "mend"), [("4.500 kN", '"4500 kN", or "4,5 kN"'), ("1.125kN", '"1,1250kN"')])
def test_it_is_refused_beside_a_decimal_comma(witness, force, mend):
    message = refusal(written(force, witness))
    assert message.startswith("loads.0.force")
    assert witness in message
    assert mend in message


@pytest.mark.parametrize(
    ("force", "other", "newtons"),
    [
        ("4.500 kN", "400 kN", 4500),
        ("4.500 kN", "1,400.5 kN", 4500),
        ("4.500 kN", "1,400,000 N", 4500),
        ("0.500 MN", "400,5 kN", 500_000),
        ("4.50 kN", "400,5 kN", 4500),
        ("4.500,0 kN", "400,5 kN", 4_500_000),
    ],
)
def test_what_reads_only_one_way_is_read(force, other, newtons):
    assert parse_member(written(force, other)).loads[0].force == newtons


def test_a_name_shows_no_habit():
    assert parse_member(written("4.500 kN").replace("Transfer beam", "3,5 m")).loads[0].force == 4500


def test_a_member_and_its_changes_are_judged_apart():
    member = parse_member(written("1.125 N"))
    assert override(member, {"loads.1.force": "400,5 kN"}).loads[0].force == 1.125
    with pytest.raises(InputError, match="may mark thousands"):
        override(member, {"loads.0.force": "4.500 kN", "loads.1.force": "400,5 kN"})
