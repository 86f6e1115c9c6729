"""Seeded plain beams in service: crack widths against structuralcodes, and deflections against a calculation by hand.

The exit code is 1 beyond 10 % and 15 %. Needs the extra `test`.
"""

import argparse
import importlib
import sys
from pathlib import Path
from statistics import fmean

sys.path.append(str(Path(__file__).parents[1] / "tests" / "support"))
cases = importlib.import_module("in_service")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=100, help="Of each kind.")
    ratios: dict[tuple[str, float], list[float]] = {}
    for seed in range(parser.parse_args().count):
        for code, spans in (("en1992-2004", 1), ("en1992-2023", 1), ("en1992-2004", 2)):
            beam = cases.seeded(seed, code, spans)
            found = {name: check.action.value for name, check in cases.service_checks(beam.member()).items()}
            if spans == 1:
                ratios.setdefault((f"Crack width, {code}", 0.1), []).append(found["crack-width"] / beam.crack_width())
            if code == "en1992-2004":
                for name, is_final in (("deflection", True), ("deflection.short-term", False)):
                    ratio = found[name] / beam.deflection(is_final=is_final)
                    ratios.setdefault((f"{name}, {spans} spans", 0.15), []).append(ratio)
    for (title, _), each in ratios.items():
        print(f"{title}: {len(each)} beams, mean {fmean(each):.3f}, from {min(each):.3f} to {max(each):.3f}")
    return int(any(abs(ratio - 1) > most for (_, most), each in ratios.items() for ratio in each))


if __name__ == "__main__":
    sys.exit(main())
