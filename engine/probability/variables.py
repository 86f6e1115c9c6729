"""Random variables with their units and sources, from `[variables]` and from defaults."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Protocol

from rcverify.engine.errors import Fault, InputError
from rcverify.engine.probability.distributions import Array, Marginal
from rcverify.engine.probability.formulas.operations import size_of
from rcverify.engine.probability.joint import Correlation, Joint, join
from rcverify.engine.results.measure import Measure
from rcverify.engine.results.reliability import Described, Shown
from rcverify.standards.units import UnitError, parse_value, same_dimension, split_quantity

FROM_FILE = "member file"


@dataclass(frozen=True)
class RandomVariable:
    """In N and mm. Of the family "fixed", it is always its mean."""

    family: str
    mean: float
    std: float
    unit: str
    source: str
    lower: float = 0.0
    dof: float | None = None

    @property
    def is_random(self) -> bool:
        return self.family != "fixed"

    @property
    def marginal(self) -> Marginal:
        return Marginal(self.family, self.mean, self.std, self.lower, self.dof)

    def shown(self, value: float) -> Shown:
        if same_dimension(self.unit, ""):
            return value
        unit = next((usual for usual in ("kN", "MPa", "mm", "kNm") if same_dimension(usual, self.unit)), self.unit)
        return Measure(value / size_of(unit), unit)

    def described(self) -> Described:
        family = self.family if self.dof is None else f"log-t, {self.dof:.3g} degrees of freedom"
        return Described(family, self.shown(self.mean), self.shown(self.std), self.source)


def by_cov(family: str, mean: float, cov: float, unit: str, source: str) -> RandomVariable:
    return RandomVariable(family if cov else "fixed", mean, abs(mean) * cov, unit, source)


class StatedVariable(Protocol):
    """As a file gives it. Values with units are still text."""

    @property
    def distribution(self) -> str | None: ...
    @property
    def mean(self) -> str | float | None: ...
    @property
    def std(self) -> str | float | None: ...
    @property
    def cov(self) -> float | None: ...
    @property
    def lower(self) -> str | float | None: ...


def number_and_unit(key: str, written: str | float) -> tuple[float, str]:
    try:
        return split_quantity(written) if isinstance(written, str) else (parse_value(written, ""), "")
    except UnitError as error:
        raise InputError([Fault(key, error.problem, error.mend)]) from None


def stated_variable(name: str, stated: StatedVariable, default: RandomVariable | None = None) -> RandomVariable:
    """A variable of the file. What it leaves out comes from `default`, whose coefficient of variation is kept."""
    key = f"variables.{name}"

    def refuse(problem: str, mend: str = "") -> InputError:
        return InputError([Fault(key, problem, mend)])

    if default is None:
        if stated.distribution is None or stated.mean is None:
            raise refuse(
                "a distribution and a mean are needed", 'Write { distribution = "normal", mean = ..., cov = ... }.'
            )
        default = RandomVariable("fixed", 0.0, 0.0, number_and_unit(f"{key}.mean", stated.mean)[1], FROM_FILE)
    unit = default.unit

    def value(field: str, otherwise: float) -> float:
        written = getattr(stated, field)
        try:
            if written is not None and same_dimension(unit, ""):
                return parse_value(written, "")
            return otherwise if written is None else parse_value(written, unit) * size_of(unit)
        except UnitError as error:
            raise InputError([Fault(f"{key}.{field}", error.problem, error.mend)]) from None

    mean, scattered = value("mean", default.mean), (stated.std, stated.cov) != (None, None)
    if stated.std is not None and stated.cov is not None:
        raise refuse("both std and cov are given", "Keep one.")
    if stated.cov is not None and mean == 0:
        raise refuse("a coefficient of variation says nothing about a mean of zero", "Give std.")
    if stated.distribution == "fixed" and (scattered or stated.lower is not None):
        raise refuse("a fixed value has no scatter or bound", "Give only its mean.")
    if stated.distribution == "fixed" or (stated.distribution is None and not default.is_random and not scattered):
        return RandomVariable("fixed", mean, 0.0, unit, FROM_FILE)
    if not scattered and not default.is_random:
        raise refuse("the scatter is missing", "Give std or cov.")
    is_deviation = default.family == "normal" and abs(default.mean) < default.std
    kept = default.std if is_deviation else default.std * abs(mean / (default.mean or 1))
    family = stated.distribution or (default.family if default.is_random else "lognormal")
    complete = stated.distribution and stated.mean is not None and scattered
    variable = replace(
        default,
        family=family,
        mean=mean,
        std=abs(mean) * stated.cov if stated.cov is not None else value("std", kept),
        lower=value("lower", 0.0),
        dof=default.dof if family == "lognormal" and not scattered else None,
        source=FROM_FILE if complete else f"{FROM_FILE}; otherwise {default.source}",
    )
    try:
        _ = variable.marginal
    except ValueError as error:
        raise refuse(str(error)) from None
    return variable


@dataclass(frozen=True)
class Variables:
    """A stochastic model."""

    each: Mapping[str, RandomVariable]
    correlations: tuple[Correlation, ...] = ()

    @cached_property
    def joint(self) -> Joint:
        return join({name: each.marginal for name, each in self.each.items() if each.is_random}, self.correlations)

    @property
    def fixed(self) -> dict[str, float]:
        return {name: each.mean for name, each in self.each.items() if not each.is_random}

    def values(self, u: Array) -> dict[str, Array | float]:
        return {**self.fixed, **self.joint.values(u)}

    def shown(self, values: Mapping[str, float]) -> dict[str, Shown]:
        return {name: self.each[name].shown(value) for name, value in values.items()}

    def described(self) -> dict[str, Described]:
        return {name: each.described() for name, each in self.each.items()}

    def only(self, names: Iterable[str]) -> Variables:
        """These variables, with the correlations among them."""
        each = {name: self.each[name] for name in names}
        return Variables(each, tuple(row for row in self.correlations if row[0] in each and row[1] in each))

    def beside(self, other: Variables) -> Variables:
        return Variables({**self.each, **other.each}, self.correlations + other.correlations)
