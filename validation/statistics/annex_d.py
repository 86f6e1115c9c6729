"""The statistical determination of a resistance model by EN 1990, Annex D."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from rcverify.standards.en1990_2002.reliability import k_dn_unknown, k_n_unknown
from rcverify.standards.rules import Rule
from rcverify.validation.statistics.components import cov_of

CLAUSE = "EN 1990:2002, Annex D, Tables D1 and D2; procedure of D8 (unconfirmed)"

_FEWEST = {k_n_unknown: 3, k_dn_unknown: 4}


@dataclass(frozen=True)
class AnnexD:
    n: int
    b: float
    """The least-squares slope of test against model."""
    V_delta: float
    V_rt: float
    """The scatter that the basic variables add."""
    k_n: float | None
    k_dn: float | None
    characteristic: float | None
    """r_k over the model at mean values. None with too few tests."""
    design: float | None
    """r_d over the model at mean values, for alpha beta = 3.04."""
    gamma_M: float | None
    """r_k / r_d."""
    clause: str = CLAUSE


def annex_d(tests: Sequence[float], predictions: Sequence[float], V_rt: float = 0.0, n: int | None = None) -> AnnexD:
    """`n` is the number of specimens, where some appear under several models."""
    r_e, r_t = np.asarray(tests, dtype=float), np.asarray(predictions, dtype=float)
    count = n or len(r_e)
    b = float(r_e @ r_t / (r_t @ r_t))
    model = float(np.log(r_e / (b * r_t)).var(ddof=1))
    basic = math.log1p(V_rt**2)
    total = model + basic

    def value(table: Rule, k_infinite: float) -> tuple[float | None, float | None]:
        if count < _FEWEST[table]:
            return None, None
        k_n = table.plain(count)
        spread = (k_infinite * basic + k_n * model) / math.sqrt(total) if total else 0.0
        return k_n, b * math.exp(-spread - total / 2)

    (k_n, r_k), (k_dn, r_d) = value(k_n_unknown, 1.64), value(k_dn_unknown, 3.04)
    return AnnexD(count, b, cov_of(model), V_rt, k_n, k_dn, r_k, r_d, r_k / r_d if r_k and r_d else None)
