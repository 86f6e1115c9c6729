"""Factors on actions in persistent and transient situations."""

from rcverify.standards.citation import EN1990_2023
from rcverify.standards.notation import Ratio, maximum, require_within
from rcverify.standards.rules import rule

_8_12, _8_13 = (EN1990_2023.formula(number, "8.3.4.2(2)") for number in ("8.12", "8.13"))


@rule(_8_12, "Factor on an unfavourable permanent action", symbol="gamma_F")
def permanent_factor(gamma_G: Ratio, k_F: Ratio = 1) -> Ratio:
    return gamma_G * k_F


@rule(_8_13, "Reduced factor on an unfavourable permanent action", symbol="gamma_F")
def reduced_permanent_factor(gamma_G: Ratio, xi: Ratio, k_F: Ratio = 1) -> Ratio:
    return maximum(xi * gamma_G * k_F, 1)


@rule(_8_12, "Factor on the leading variable action", symbol="gamma_F")
def leading_factor(gamma_Q: Ratio, k_F: Ratio = 1) -> Ratio:
    return gamma_Q * k_F


@rule(_8_12, "Factor on an accompanying variable action", symbol="gamma_F")
def accompanying_factor(psi_0: Ratio, gamma_Q: Ratio, k_F: Ratio = 1) -> Ratio:
    require_within(psi_0, 0, 1)
    return gamma_Q * k_F * psi_0
