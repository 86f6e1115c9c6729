"""When tests have shown a solver to be reliable for a brittle mode, so that the code need not limit its verdict."""

from rcverify.engine.calibration.value import Calibration, Guessed

FEWEST_TESTS = 30
FEWEST_SERIES = 5
LARGEST_COV = 0.20
MOST_UNFINISHED = 0.05
MOST_BELOW_CHARACTERISTIC = 0.10
MOST_BELOW_DESIGN = 0.01

CRITERION = (
    f"at least {FEWEST_TESTS} tests from {FEWEST_SERIES} named series; a CoV of at most {LARGEST_COV:.2f}; at most "
    f"{MOST_UNFINISHED:.0%} of the analyses without a result; and, with each series left out in turn, at most "
    f"{MOST_BELOW_CHARACTERISTIC:.0%} of the tests below their 5% fractile and {MOST_BELOW_DESIGN:.0%} below their "
    "design fractile"
)


def doubts(calibration: Calibration) -> tuple[str, ...]:
    """Each part of the CRITERION that the calibration does not meet."""
    n, held_out = calibration.n, calibration.held_out
    guessed = calibration.guessed or Guessed(0, 0)
    named_tests, named_series = n - guessed.n, calibration.series - guessed.series
    found = {
        f"only {n} tests": n < FEWEST_TESTS,
        f"only {calibration.series} series": calibration.series < FEWEST_SERIES,
        f"{guessed.series} of the {calibration.series} series were guessed": (
            named_tests < FEWEST_TESTS <= n or named_series < FEWEST_SERIES <= calibration.series
        ),
        f"a CoV of {calibration.cov:.3f}": calibration.cov > LARGEST_COV,
        f"{calibration.unfinished} analyses without a result": (
            calibration.unfinished > MOST_UNFINISHED * (n + calibration.unfinished)
        ),
        "no series was left out": held_out is None and calibration.series >= FEWEST_SERIES,
    }
    if held_out:
        low, lowest = held_out.below_characteristic, held_out.below_design
        found[f"{low} of {held_out.n} below the 5% fractile"] = low > MOST_BELOW_CHARACTERISTIC * held_out.n
        found[f"{lowest} of {held_out.n} below the design fractile"] = lowest > MOST_BELOW_DESIGN * held_out.n
    return tuple(doubt for doubt, applies in found.items() if applies)
