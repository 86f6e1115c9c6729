"""Write docs/rules.md again, and record the fingerprint of each new rule or version. A recorded one never changes."""

import json
import runpy
from pathlib import Path

from rcverify.standards import all_rules
from rcverify.standards.reference import reference_page

ROOT = Path(__file__).resolve().parent.parent


def main() -> None:
    (ROOT / "docs" / "rules.md").write_text(reference_page(), encoding="utf-8", newline="\n")
    support = runpy.run_path(str(ROOT / "tests" / "support" / "rule_samples.py"))
    entries = support["recorded"]()
    for rule in all_rules(old_versions=True):
        if (rule.id, rule.version) not in entries:
            entries[rule.id, rule.version] = support["fingerprint"](rule)
    lines = (json.dumps(entries[key]) + "\n" for key in sorted(entries))
    support["FINGERPRINTS"].write_text("".join(lines), encoding="utf-8", newline="\n")


if __name__ == "__main__":
    main()
