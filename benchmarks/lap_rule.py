"""The lap rule on a million samples, with its units and ranges, against the bare numpy expression."""

import time

import numpy as np

from rcverify.standards.mc2010.bond import f_stm
from rcverify.standards.units import quantity

SAMPLES = 1_000_000


def bare(f_cm, phi, l_b, c_min, c_max):
    confinement = (c_min / phi) ** 0.25 * (c_max / c_min) ** 0.1
    return 54 * (25 / phi) ** 0.2 * (l_b / phi) ** 0.55 * confinement * (f_cm / 25) ** 0.25


def seconds(function, inputs):
    start = time.process_time()
    function(*inputs)
    return time.process_time() - start


def main():
    generator = np.random.default_rng(0)
    f_cm, *lengths = (
        generator.uniform(*span, SAMPLES) for span in ((20, 90), (16, 25), (400, 900), (15, 30), (30, 60))
    )
    for title, sizes in (("f_cm sampled", (16.0, 600.0, 20.0, 30.0)), ("all five inputs sampled", lengths)):
        plain, with_units = (f_cm, *sizes), (quantity(f_cm, "MPa"), *(quantity(size, "mm") for size in sizes))
        assert np.allclose(f_stm(*with_units).m_as("MPa"), bare(*plain))
        rule, numpy = np.min([(seconds(f_stm, with_units), seconds(bare, plain)) for _ in range(25)], axis=0)
        print(f"{title}: rule {rule * 1e3:.1f} ms, numpy {numpy * 1e3:.1f} ms, ratio {rule / numpy:.2f} (target 1.5)")


if __name__ == "__main__":
    main()
