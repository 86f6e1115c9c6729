"""The stress field against closed forms, and on a mesh of half the size. The exit code is 1 if either is 5 % off."""

import sys
from importlib import import_module
from pathlib import Path

from rcverify.engine import read_member

ROOT = Path(__file__).parents[1]
EXAMPLES = "beam", "deep-beam", "transfer-beam", "corbel", "dapped-end", "wall", "wall-with-opening"
ALLOWED = 0.05


def main() -> int:
    sys.path.insert(0, str(ROOT / "tests" / "support"))
    cases = import_module("field_cases")
    members = {name: make()[:2] for name, make in cases.CLOSED_FORMS.items()}
    members["corbel whose strut crushes"] = cases.corbel(900)[0], None  # Its closed form knows no softening.
    members["corbel on a column"] = cases.corbel_on_a_column(), None
    members |= {f"examples/{name}": (read_member(ROOT / "examples" / f"{name}.toml"), None) for name in EXAMPLES}
    print(f"{'':32}{'over the closed form':>22}{'with half the mesh':>22}")
    errors = []
    for name, (member, exact) in members.items():
        usual, fine = (cases.field(member, mesh=mesh).load_factor for mesh in (1.0, 0.5))
        print(f"{name:32}{f'{usual / exact:.3f}' if exact else '':>22}{fine / usual - 1:>+22.1%}", flush=True)
        errors += [fine / usual - 1, usual / (exact or usual) - 1]
    return int(max(map(abs, errors)) > ALLOWED)


if __name__ == "__main__":
    sys.exit(main())
