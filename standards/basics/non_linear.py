"""Conventions for the input and the results of non-linear analyses."""

from rcverify.standards.citation import MICELI_2024, RCVERIFY
from rcverify.standards.notation import (
    Effect,
    Length,
    Number,
    Numbers,
    Ratio,
    Ratios,
    Stress,
    exp,
    maximum,
    minimum,
    mm,
    require_positive,
    require_within,
    sqrt,
    total,
)
from rcverify.standards.rules import rule


@rule(RCVERIFY.whole(), "A property that follows a strength by the power of the code's own relation", symbol="X")
def following_strength(X_ref: Effect, f: Stress, f_ref: Stress, power: Ratio) -> Effect:
    require_positive(f_ref)
    return X_ref * (f / f_ref) ** power


@rule(RCVERIFY.whole(), "The load at which a check that grows with it is just met", symbol="R_d")
def limiting_load(F_d: Effect, utilisation: Ratio) -> Effect:
    require_positive(utilisation)
    return F_d / utilisation


@rule(RCVERIFY.whole(), "The most that a plastic mechanism carries with characteristic strengths", symbol="R_k")
def R_k_of_a_mechanism(R_m: Effect, k_max: Ratio, noise: Ratio) -> Effect:
    """A plastic resistance falls at least as much as the strength that falls least, which keeps the share k_max."""
    return R_m * k_max * (1 + noise)


@rule(RCVERIFY.whole(), "Characteristic resistance where the analyses tell nothing of the scatter", symbol="R_k")
def R_k_of_unknown_scatter(R_m: Effect, k_min: Ratio) -> Effect:
    """It falls like the strength that falls most, which keeps the share k_min, and V_m is at least 0.15."""
    return R_m * minimum(k_min, exp(-1.65 * 0.15))


@rule(RCVERIFY.whole(), "Characteristic resistance from a run that lies too close to the mean one", symbol="R_k")
def R_k_in_doubt(R_m: Effect, R_run: Effect, R_unknown: Effect, noise: Ratio) -> Effect:
    """It passes evenly from that of the run, at 0.96 of the mean, to that of an unknown scatter at 1 + noise."""
    doubt = (R_run / R_m - 0.96) / (0.04 + noise)
    require_within(doubt, 0, 1)
    return R_run + doubt * (R_unknown - R_run)


@rule(MICELI_2024.table("5"), "Standard deviation of a dimension of the section", symbol="sigma")
def size_deviation(size: Length) -> Length:
    return minimum(4 * mm + 0.006 * size, 10 * mm)


@rule(MICELI_2024.table("5"), "Standard deviation of the eccentricity of an axial load", symbol="sigma")
def eccentricity_deviation(length: Length) -> Length:
    return length / 1000


@rule(RCVERIFY.whole(), "Change of the resistance for one standard deviation of a dimension", symbol="V")
def geometric_slope(R_m: Effect, R_plus: Effect, R_minus: Effect) -> Ratio:
    """Where the resistance falls both ways, as with a centric load, the larger fall counts."""
    require_positive(R_m)
    return maximum(abs(R_plus - R_minus) / 2, R_m - minimum(R_plus, R_minus)) / R_m


@rule(RCVERIFY.whole(), "Shift of the mean resistance by the scatter of a dimension", symbol="shift")
def geometric_shift(R_m: Effect, R_plus: Effect, R_minus: Effect) -> Number:
    require_positive(R_m)
    return (R_plus + R_minus) / (2 * R_m) - 1


@rule(RCVERIFY.whole(), "Scatter of the resistance due to geometry, no less than that of a stocky member")
def V_g(V: Ratios) -> Ratio:
    return maximum(sqrt(total(V**2)), 0.05)


@rule(RCVERIFY.whole(), "Mean resistance over that with nominal geometry, at most 1")
def delta_R(shift: Numbers) -> Ratio:
    return minimum(1 + total(shift), 1)


@rule(RCVERIFY.whole(), "The model's share of a single global factor, no less than 1.06", symbol="gamma_Rd")
def model_share(gamma_Gl: Ratio, gamma_R: Ratio) -> Ratio:
    require_positive(gamma_R)
    return maximum(gamma_Gl / gamma_R, 1.06)


@rule(RCVERIFY.whole(), "Elliptical interaction of the shears in the two planes of a column", symbol="u")
def combined_shear(u_i: Ratios) -> Ratio:
    return sqrt(total(u_i**2))


@rule(RCVERIFY.whole(), "Straight-line interaction of bending about two axes, which is on the safe side", symbol="u")
def biaxial_utilisation(u_i: Ratios) -> Ratio:
    return total(u_i)


@rule(RCVERIFY.whole(), "A design resistance, brought back to the settings of the calibration", symbol="R_d")
def with_default_settings(R_own_d: Effect, R_own: Effect, R_default: Effect) -> Effect:
    require_positive(R_own)
    return R_own_d * R_default / R_own


@rule(RCVERIFY.whole(), "Utilisation with the first-order effects magnified by 1 / (1 - F_d / F_B)", symbol="u")
def magnified_utilisation(u_1: Ratio, F_d: Effect, F_B: Effect) -> Ratio:
    """It reaches 1 where the magnified effects use the member up. F_B is the buckling load."""
    require_positive(F_B)
    return u_1 + F_d / F_B
