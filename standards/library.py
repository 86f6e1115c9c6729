"""Finding rules by name. Any module in a package below this one may define them."""

import pkgutil
from functools import cache
from importlib import import_module
from pathlib import Path

from rcverify.standards.rules import REGISTERED, Rule, RuleError
from rcverify.standards.spelling import did_you_mean, similar


@cache
def _load() -> None:
    for package in pkgutil.iter_modules([str(Path(__file__).parent)], "rcverify.standards."):
        if package.ispkg:
            for module in pkgutil.iter_modules(import_module(package.name).__path__, f"{package.name}."):
                import_module(module.name)


def all_rules(*, old_versions: bool = False) -> list[Rule]:
    _load()
    return [
        versions[version]
        for _, versions in sorted(REGISTERED.items(), key=lambda item: (item[0].lower(), item[0]))
        for version in (sorted(versions) if old_versions else [max(versions)])
    ]


def find_rule(rule_id: str, version: int | None = None) -> Rule:
    """The rule with an id such as "en1992-2004.V_Rd_c", in its newest version unless another is named."""
    if rule_id not in REGISTERED:
        _load()
    if rule_id not in REGISTERED:
        near = [known for known in sorted(REGISTERED) if known.lower().endswith(f".{rule_id.lower()}")]
        near = near or similar(rule_id, REGISTERED, most=3)
        mend = did_you_mean(near, quote="") or "`rcverify rules list` shows them all."
        raise RuleError(f"there is no rule {rule_id[:200]!r}. {mend}")
    versions = REGISTERED[rule_id]
    if version is not None and version not in versions:
        raise RuleError(f"{rule_id} has no version {version}; it has {', '.join(map(str, sorted(versions)))}")
    return versions[max(versions) if version is None else version]
