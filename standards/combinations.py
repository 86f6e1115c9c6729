"""The expressions by which EN 1990 combines actions. The engine tries each with every choice of leading action."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from types import ModuleType

from rcverify.standards.citation import EN1990_2002, EN1990_2023, Citation, Edition
from rcverify.standards.en1990_2002 import combinations as rules_2002
from rcverify.standards.en1990_2023 import combinations as rules_2023
from rcverify.standards.provenance import Traced, assumed
from rcverify.standards.trace import Trace


@dataclass(frozen=True)
class Basis:
    edition: Edition
    clause: str
    rules: ModuleType
    consequence_factor: str


BASIS_2002 = Basis(EN1990_2002, "6.4.3.2(3)", rules_2002, "K_FI")
BASIS_2023 = Basis(EN1990_2023, "8.3.4.2(2)", rules_2023, "k_F")


@dataclass(frozen=True)
class Expression:
    """One line of a formula. A favourable variable action is left out; a design load has the factor 1."""

    basis: Basis
    number: str
    reduces_permanent: bool = False
    has_leading: bool = True
    has_variable: bool = True

    @property
    def citation(self) -> Citation:
        return self.basis.edition.formula(self.number, self.basis.clause)

    def _parameter(self, trace: Trace, name: str) -> Traced:
        return trace.parameters[f"{self.basis.edition.key}.{name}"]

    def _consequences(self, trace: Trace, consequence_class: str) -> dict[str, Traced]:
        name = self.basis.consequence_factor
        return {name: self._parameter(trace, f"{name}_{consequence_class}")}

    def _psi(self, trace: Trace, number: int, action: str, category: str | None) -> Traced:
        kind = (category or "A") if action == "imposed" else "_".join(filter(None, (action, category)))
        return self._parameter(trace, f"psi_{number}_{kind}")

    def sustained(self, trace: Trace, action: str, category: str | None = None) -> float:
        """The factor in the quasi-permanent combination. A design load is taken to be a permanent one, factored."""
        if action == "design":
            return 1 / self._parameter(trace, "gamma_G")
        return 1.0 if action == "permanent" else self._psi(trace, 2, action, category)

    def design(self, trace: Trace) -> Traced:
        return assumed("a design load is already factored", 1.0)

    def permanent(self, trace: Trace, consequence_class: str, *, favourable: bool = False) -> Traced:
        if favourable:
            return self._parameter(trace, "gamma_G_inf")
        rules = self.basis.rules
        rule = rules.reduced_permanent_factor if self.reduces_permanent else rules.permanent_factor
        return trace.apply(rule, "permanent actions", extrapolate=False, **self._consequences(trace, consequence_class))

    def variable(
        self, trace: Trace, consequence_class: str, action: str, category: str | None = None, *, leading: bool
    ) -> Traced:
        """On "imposed" (category A to H, by default A), "snow" (category "high"), "wind" or "traffic"."""
        inputs = self._consequences(trace, consequence_class)
        if action == "traffic":
            inputs["gamma_Q"] = self._parameter(trace, "gamma_Q_traffic")
        if leading and self.has_leading:
            return trace.apply(self.basis.rules.leading_factor, "leading action", extrapolate=False, **inputs)
        inputs["psi_0"] = self._psi(trace, 0, action, category)
        return trace.apply(self.basis.rules.accompanying_factor, f"accompanying {action}", extrapolate=False, **inputs)


@dataclass(frozen=True)
class InService(Expression):
    """A combination for serviceability. `leading` and `accompanying` are the indices of psi; None is the whole load."""

    leading: int | None = None
    accompanying: int = 0

    @property
    def citation(self) -> Citation:
        return replace(rules_2002.service_factor.citation, place=f"6.5.3(2), {self.number} combination")

    def design(self, trace: Trace) -> Traced:
        return assumed("a design load is a permanent one, factored", self.sustained(trace, "design"))

    def permanent(self, trace: Trace, consequence_class: str, *, favourable: bool = False) -> Traced:
        return assumed("a permanent load acts as it is", 1.0)

    def variable(
        self, trace: Trace, consequence_class: str, action: str, category: str | None = None, *, leading: bool
    ) -> Traced:
        if (index := self.leading if leading else self.accompanying) is None:
            return assumed("the leading action acts as it is", 1.0)
        psi = self._psi(trace, index, action, category)
        return trace.apply(rules_2002.service_factor, f"{action} in service", psi=psi)


def in_service(basis: Basis) -> tuple[InService, ...]:
    psi = {"characteristic": (None, 0), "frequent": (1, 2), "quasi-permanent": (2, 2)}
    return tuple(InService(basis, name, leading=first, accompanying=rest) for name, (first, rest) in psi.items())


FORMULAS: Mapping[str, tuple[Expression, ...]] = {
    "6.10": (Expression(BASIS_2002, "6.10"),),
    "6.10a/b": (
        Expression(BASIS_2002, "6.10a", has_leading=False),
        Expression(BASIS_2002, "6.10b", reduces_permanent=True),
    ),
    "8.12": (Expression(BASIS_2023, "8.12"),),
    "8.13": (Expression(BASIS_2023, "8.13", has_leading=False), Expression(BASIS_2023, "8.13", reduces_permanent=True)),
    "8.14": (
        Expression(BASIS_2023, "8.14", has_leading=False, has_variable=False),
        Expression(BASIS_2023, "8.14", reduces_permanent=True),
    ),
}
"""The worst of a formula's expressions governs."""
