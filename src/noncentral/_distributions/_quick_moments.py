"""Mean, variance, skewness and excess kurtosis of whole arrays, in the notation of _raw_moments.

Each family's function returns the four statistics, and where they hold 1e-14: a row for each, or
one for all. A statistic that does not exist comes out as an arbitrary number. Here is what the
families share, and chi-square, which needs none of it.
"""

import math
from functools import cache
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from noncentral._checks import Floats

Statistics: TypeAlias = tuple[list[Floats], Any]

# No product here leaves the doubles if every finite parameter other than 0 is in this range.
_SMALLEST, _LARGEST = 1e-30, 1e30
# What the functions get for infinite degrees of freedom.
AS_IF_INFINITE = 1e60
# The levels of the continued fraction between two checks.
_RUN = 21
# For a larger d one run is enough, as exp(-d) / c is negligible for any c in the range.
_CONVERGED_ABOVE = 150.0


def plainly_in_range(parameters: Floats) -> bool:
    """A quick test that all are valid, and accepted by the functions here."""
    return bool(parameters.min() >= _SMALLEST and parameters.max() <= _LARGEST)


def in_range(parameters: Floats) -> NDArray[np.bool_]:
    """The columns that the functions here accept, if they are valid."""
    sizes = np.abs(parameters)
    inside = (sizes >= _SMALLEST) & (sizes <= _LARGEST)
    infinite = sizes == math.inf  # With two such, F is a constant.
    return np.asarray((inside | (sizes == 0) | infinite).all(axis=0) & (infinite.sum(axis=0) < 2))


def chi2_statistics(df: Floats, nc: Floats) -> Statistics:
    k2, k3, k4 = 2.0 * (df + 2.0 * nc), 8.0 * (df + 3.0 * nc), 48.0 * (df + 4.0 * nc)
    return [df + nc, k2, k3 / (k2 * np.sqrt(k2)), k4 / (k2 * k2)], np.True_


def effective_shape(c: Floats, d: Floats, n: float) -> Floats:
    """c + d w_n in doubles, by the continued fraction: a run of levels, and more if they count."""
    start = n + _RUN
    # The fixed point of one level, w = (c + d w) / (c + d w + start), is close to w itself.
    half, product = c - d, c * d
    half += start
    half *= 0.5
    size = np.abs(half)
    effective: Floats = size - half
    size += np.sqrt(times_plus(half, half, product))
    product /= size
    effective += product
    effective += c
    # That error dies out like the Poisson tail beyond the start, so needs d + 7 sqrt(d) + 9.
    (deep,) = ((d > (math.sqrt(start + 3.25) - 3.5) ** 2) & (d < _CONVERGED_ABOVE)).nonzero()
    if deep.size:
        effective[deep] = effective_shape(c[deep], d[deep], start)
    for level in _run_down_to(n):
        effective /= effective + level
        effective *= d
        effective += c
    return effective


@cache
def _run_down_to(n: float) -> list[Floats]:
    """The levels of a run, as arrays: NumPy would convert a float at each use."""
    return [np.array(n + k, float) for k in reversed(range(_RUN))]


def times(x: Floats, y: Floats, *factors: Floats | float) -> Floats:
    """A product, built in place."""
    product = x * y
    for factor in factors:
        product *= factor
    return product


def times_plus(x: Floats, y: Floats | float, *terms: Floats | float) -> Floats:
    """x y plus the terms, built in place."""
    total = x * y
    for term in terms:
        total += term
    return total
