"""The non-centrality at which a test reaches a power."""

import math

from noncentral import _checks, special
from noncentral._families import CHI2, Family, T
from noncentral.inference._arguments import Alternative, side_of
from noncentral.inference._power import power_of
from noncentral.inference._unknown import DELTA, NC1

# The root's power is this close to the target, unless rounding the critical value shows.
_TOLERANCE = 1e-9


def needed_noncentrality(
    family: Family, target: float, alternative: Alternative, **known: float
) -> float:
    """The family's first non-centrality. `known` has all the other arguments of its power."""
    _checks.probability("power", target, ends=False)
    name = family.noncentralities[0]
    side = side_of(alternative)

    def power_at(value: float) -> float:
        return float(power_of(family, alternative, **{name: value}, **known))

    # Also checks the arguments.
    floor = power_at(0.0)
    if not side and target < floor * (1 - _TOLERANCE):
        raise ValueError(f"power must be at least {floor:.6g}, which the test has at {name} = 0")
    if family is T:
        root = _needed_delta(target, side, **known)
    elif family is CHI2:
        root = _needed_nc1(target, known["df"], math.inf, 0, known["alpha"], known["null_nc"], 0)
    else:
        root = _needed_nc1(target, **known)
    if not (math.isfinite(root) and math.isclose(power_at(root), target, rel_tol=_TOLERANCE)):
        raise ValueError(f"the {name} for a power of {target!r} cannot be computed for this test")
    return root


def _needed_nc1(
    target: float,
    dfn: float,
    dfd: float,
    nc2: float,
    alpha: float,
    null_nc1: float,
    null_nc2: float,
) -> float:
    critical = special.dncf_isf(alpha, dfn, dfd, null_nc1, null_nc2)
    return float(NC1.from_sf(target, critical, dfn, dfd, nc2))


def _needed_delta(
    target: float,
    side: int,
    df: float,
    nc2: float,
    alpha: float,
    null_delta: float,
    null_nc2: float,
) -> float:
    if not side:
        return math.sqrt(_needed_nc1(target, 1, df, nc2, alpha, null_delta**2, null_nc2))
    critical = special.dnct_isf(alpha, df, side * null_delta, null_nc2)
    return side * float(DELTA.from_sf(target, critical, df, nc2))
