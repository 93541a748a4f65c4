"""The statistics of beta and t on arrays, from raw moments in pairs of doubles."""

import math
from typing import Any

import numpy as np

from noncentral._checks import Floats
from noncentral._distributions import _half_moment
from noncentral._distributions._pairs import Pair
from noncentral._distributions._quick_moments import AS_IF_INFINITE, Statistics, effective_shape

_TOLERANCE = 3e-15
# Bounds on the relative error of a chain of operations.
_DOUBLE_NOISE, _PAIR_NOISE = 2.0**-50, 2.0**-98
# The last levels of the continued fraction, which are in pairs.
_LEVELS_IN_PAIRS = 12
_HALF_MOMENT_DIGITS = 24


def beta_statistics(a: Floats, b: Floats, nc1: Floats, nc2: Floats) -> Statistics:
    """From the raw moments of B, or of 1 - B where those are smaller and so cancel less."""
    mirrored = 2 * a + nc1 > 2 * b + nc2
    shape, d1 = Pair(np.where(mirrored, b, a)), Pair(np.where(mirrored, nc2, nc1) / 2)
    c, d = Pair(a) + b, Pair(nc1 / 2) + nc2 / 2
    ratio, noise = _shift_ratio_in_pairs(c, d, 8)
    factors = []
    for m in range(7, -1, -1):
        effective = c + d * ratio
        factors.append(effective + m)
        ratio = effective / factors[-1]
    # table[k][n] is R(c + k, k + n), by R(c + 1, n) = R(c, n) - n R(c, n + 1).
    table = [[Pair(1.0)]]
    for factor in reversed(factors):
        table[0].append(table[0][-1] / factor)
    for k in range(1, 5):
        row = table[-1]
        table.append([row[n + 1] - (k + n) * row[n + 2] for n in range(len(row) - 2)])

    powers, shifted = [d1], [shape + k for k in range(4)]
    powers += (powers[-1] * d1 for _ in range(3))
    raw, errors = [], []
    for n in range(1, 5):
        moment, bound = table[0][n], 1.0
        for k in range(1, n + 1):
            weight = math.comb(n, k) * powers[k - 1]
            moment = moment * shifted[k - 1] + weight * table[k][n - k]
            bound = bound * shifted[k - 1].high + 2**k * weight.high
        raw.append(moment)
        errors.append(noise * bound * table[0][n].high)
    (mean, variance, skewness, kurtosis), trusted = _standardize(raw, errors)
    trusted[0] &= ~mirrored | (mean < 0.75)  # With tiny shapes the wrong side may be chosen.
    mean, skewness = np.where(mirrored, 1 - mean, mean), np.where(mirrored, -skewness, skewness)
    return [mean, variance, skewness, kurtosis], trusted


def t_statistics(df: Floats, delta: Floats, nc2: Floats) -> Statistics:
    """From the raw moments for |delta|."""
    normal = df == AS_IF_INFINITE
    b, d, size = df / 2, nc2 / 2, np.abs(delta)
    ratios = [_moment_ratio(b, d, order) for order in (1, 1.5, 2)]
    r1, r3, r2 = (ratio for ratio, _ in ratios)
    root = _mean_reciprocal_root(np.where(b > 0.5, b, 1), d) * Pair(b).sqrt()
    square = Pair(size) * size
    raw = [root * size, (square + 1) / r1, root * size * (square + 3) / r3]
    raw.append((square * (square + 6) + 3) / (r1 * r2))
    worst = sum(noise for _, noise in ratios) + 10.0**-_HALF_MOMENT_DIGITS
    values, trusted = _standardize(raw, [worst * moment.high for moment in raw])
    values[0], values[2] = np.sign(delta) * values[0], np.sign(delta) * values[2]
    limits: list[Any] = [delta, 1, 0, 0]
    values = [np.where(normal, *both) for both in zip(limits, values, strict=True)]
    return values, trusted | normal


def _moment_ratio(b: Floats, d: Floats, n: float) -> tuple[Pair, Floats | float]:
    """r_n / b, and its relative error."""
    c = Pair(np.where(b > n, b, n + 1)) - n
    if not d.any():
        return c / b, 0.0
    ratio, noise = _shift_ratio_in_pairs(c, Pair(d), n)
    return (c + ratio * d) / b, noise


def _mean_reciprocal_root(b: Floats, d: Floats) -> Pair:
    result = Pair(np.empty_like(b), np.empty_like(b))
    large = d >= _half_moment.EXPANSION_START * _HALF_MOMENT_DIGITS
    for part, method, extreme in (
        (large, _half_moment.by_expansion, np.min),
        (~large, _half_moment.by_sum, np.max),
    ):
        if part.any():
            value = method(Pair(b[part]), Pair(d[part]), extreme(d[part]), _HALF_MOMENT_DIGITS)
            result.high[part], result.low[part] = value.high, value.low
    return result


def _standardize(raw: list[Pair], errors: list[Floats]) -> Statistics:
    """The statistics of positive raw moments with these errors."""
    mean, square = raw[0], raw[0] * raw[0]
    k2 = raw[1] - square
    k3 = raw[2] - mean * (3 * k2 + square)
    k4 = raw[3] - 4 * mean * k3 - (square * (6 * k2 + square) + 3 * k2 * k2)
    cumulants = [each.rounded() for each in (mean, k2, k3, k4)]
    # The terms of the n-th cumulant come to less than 3^n times the n-th moment.
    trusted = [
        3 ** (n + 1) * error <= _TOLERANCE * np.abs(cumulant)
        for n, (error, cumulant) in enumerate(zip(errors, cumulants, strict=True))
    ]
    first, variance, third, fourth = cumulants
    return [
        first,
        variance,
        third / (variance * np.sqrt(variance)),
        fourth / variance**2,
    ], np.array(trusted)


def _shift_ratio_in_pairs(c: Pair, d: Pair, n: float) -> tuple[Pair, Floats]:
    """w_n and its relative error. Each level shrinks the error, so only the last few need pairs."""
    start = n + _LEVELS_IN_PAIRS
    rough = effective_shape(c.high, d.high, start + 1.0)
    ratio, noise = Pair(rough / (rough + start)), _DOUBLE_NOISE
    for m in range(_LEVELS_IN_PAIRS - 1, -1, -1):
        carried = d * ratio
        effective = c + carried
        ratio = effective / (effective + (n + m))
        noise = noise * carried.high / effective.high * (n + m) / (effective.high + (n + m))
    return ratio, np.asarray(noise + _PAIR_NOISE)
