"""A member with a factor on some of its loads."""

from collections.abc import Sequence
from typing import Any, get_args

from rcverify.engine.errors import Fault, InputError
from rcverify.engine.member.fields import shown
from rcverify.engine.member.keys import choose_from
from rcverify.engine.member.kinds import Member
from rcverify.engine.member.loads import MAGNITUDES, Action, Load

_FIXED = "permanent", "design"


def rated_actions(member: Member, action: str | None) -> tuple[str, ...]:
    """By default the variable ones or, where there are none, the design loads."""
    present = dict.fromkeys(load.action for load in getattr(member, "loads", ()))
    if action is not None and action not in get_args(Action):
        raise InputError([Fault("action", f"{shown(action)} is not an action", choose_from(action, get_args(Action)))])
    wanted = [action] if action else [each for each in present if each not in _FIXED] or ["design"]
    if found := tuple(each for each in wanted if each in present):
        return found
    mend = f"Name one of its actions: {', '.join(present)}." if present else "Add a [[loads]] entry."
    raise InputError([Fault("loads", f"the member has no {action or 'variable'} load to rate", mend)])


def _times(load: Load, factor: float) -> Load:
    sizes: dict[str, Any] = {name: factor * size for name in MAGNITUDES if (size := getattr(load, name, None))}
    if axles := getattr(load, "axles", None):
        sizes["axles"] = tuple(factor * each for each in axles)
    return load.model_copy(update=sizes)


def rated(member: Member, actions: Sequence[str], factor: float) -> Member:
    """Its note says so, since a report shows only the loads that result."""
    loads = tuple(_times(load, factor) if load.action in actions else load for load in getattr(member, "loads", ()))
    remark = f"For the rating, the {' and '.join(actions)} loads are {factor:g} times those of the member file."
    return member.model_copy(update={"loads": loads, "note": f"{remark} {member.note or ''}".strip()[:5000]})
