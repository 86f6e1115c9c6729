"""Made-up ratios with a known mean and scatter, and a stand-in solver that places a member among them."""

from dataclasses import replace

import numpy as np
from run_cases import echo

from rcverify.engine import Runner
from rcverify.engine.materials.strategies import DEFAULT
from rcverify.engine.solvers.job import strategy_of
from rcverify.engine.solvers.solver import MEMBRANE
from rcverify.validation import Recipe, Study
from rcverify.validation.studies.study import Comparison, Group
from rcverify.validation.surfaces import LAYOUTS

TYPICAL = {axis.name: 0.5 for axis in LAYOUTS["membrane"].axes} | {"fc": 38.0, "size": 600.0, "crack_use": 1.0}


def true_mean(size):
    return 0.05 - 0.1 * np.log(size / 600)


def made_up_study(series=30, each=10, seed=1, shift=0.0, sizes=(200, 1800), dataset="made-up", guessed=False):
    """ln theta falls with the size. It scatters by 0.05 between series, and within them by 0.07 or 0.16."""
    generator, outcomes = np.random.default_rng(seed), []
    for number in range(series):
        effect = generator.normal(0, 0.05)
        for index in range(each):
            size, links = float(np.exp(generator.uniform(*np.log(sizes)))), float(generator.choice([0.0, 0.5]))
            error = generator.normal(0, 0.07 if links else 0.16)
            name, theta = f"{dataset} {number}.{index}", float(np.exp(true_mean(size) + shift + effect + error))
            outcome = Comparison(name, "beam", dataset, f"{dataset} {number}", name, "", theta, mode="shear")
            quantities = TYPICAL | {"size": size, "links": links}
            outcomes.append(replace(outcome, kind="beam", quantities=quantities, series_is_guessed=guessed))
    return Study(Recipe(), (Group("beam", MEMBRANE.label, DEFAULT.label, tuple(outcomes), datasets={dataset: "0"}),))


def placing(strength=3.0, **indicators):
    """A runner whose analyses have these indicators, whatever the member."""

    def solve(job):
        labels = {"solver": MEMBRANE.label, "strategy": strategy_of(job.member).label}
        load_factor = strength * job.materials.concrete.fc**0.3
        return replace(echo(job), load_factor=load_factor, indicators=TYPICAL | indicators, **labels)

    return Runner(1, solve=solve, cache=False)
