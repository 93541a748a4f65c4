"""Mean, variance, skewness and excess kurtosis of whole arrays, in the notation of _raw_moments.

Each family's function returns the four statistics, and for each of them where it holds 1e-14. One
that does not exist comes out as an arbitrary number.
"""

import math
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from noncentral._checks import Floats
from noncentral._distributions import _half_moment
from noncentral._distributions._pairs import Pair

Statistics: TypeAlias = tuple[list[Floats], list[Any]]

# No product here leaves the doubles if every finite parameter other than 0 is in this range.
_SMALLEST, _LARGEST = 1e-30, 1e30
_AS_IF_INFINITE = 1e60
_TOLERANCE = 3e-15
# Bounds on the relative error of a chain of operations.
_DOUBLE_NOISE, _PAIR_NOISE = 2.0**-50, 2.0**-98
# Levels of the continued fraction: those in pairs, and those in doubles between two checks.
_LEVELS_IN_PAIRS, _RUN = 12, 22
# For a larger d one run is enough, as exp(-d) / c is negligible for any c in the range.
_CONVERGED_ABOVE = 150.0
_HALF_MOMENT_DIGITS = 24
# An r_n below this part of b + d means that the n-th moment only just exists.
_NEAR_POLE = 0.4


def in_range(parameters: Floats) -> NDArray[np.bool_]:
    """The columns that the functions here accept."""
    sizes = np.abs(parameters)
    inside = (sizes >= _SMALLEST) & (sizes <= _LARGEST)
    return np.asarray((inside | (sizes == 0) | (sizes == math.inf)).all(axis=0))


def chi2_statistics(df: Floats, nc: Floats) -> Statistics:
    mean, (k2, k3, k4) = df + nc, _chi2_cumulants(df, nc)
    return [mean, k2, k3 / (k2 * np.sqrt(k2)), k4 / (k2 * k2)], 4 * [np.ones(mean.shape, bool)]


def f_statistics(dfn: Floats, dfd: Floats, nc1: Floats, nc2: Floats) -> Statistics:
    """F is its mean times U V, independent with mean 1. Its cumulants are positive sums."""
    varies = np.minimum(dfn, dfd) < math.inf
    dfn, b = np.minimum(dfn, _AS_IF_INFINITE), np.minimum(dfd, _AS_IF_INFINITE) / 2.0
    total = dfn + nc1
    u2, u3, u4 = _chi2_cumulants(dfn, nc1)
    square = total * total
    u2, u3, u4 = u2 / square, u3 / (square * total), u4 / (square * square)

    # With E[V^n] / E[V^(n - 1)] = 1 + q_n, these are the differences of q at n = 1.
    r1, first, second, third = _reciprocal_differences(b, nc2 / 2.0)
    q3 = first + first + second
    q4 = 3.0 * (first + second) + third
    v3 = second + first * q3
    v4 = third + (first + q3) * (3.0 * second + third) + first * q3 * q4
    m2 = 1.0 + first
    m3 = m2 * (1.0 + q3)

    # The law of total cumulance, given V.
    k2 = u2 * m2 + first
    k3 = u3 * m3 + 3.0 * u2 * m2 * q3 + v3
    variance_of_square = m2 * (first + second) + m3 * q4
    k4 = v4 + m3 * (u4 + (u4 + 4.0 * u3) * q4)
    k4 += u2 * (3.0 * u2 * variance_of_square + 6.0 * v4 + 12.0 * (first * first + v3))
    mean = total * b / (dfn * r1)
    return [mean, k2 * mean * mean, k3 / (k2 * np.sqrt(k2)), k4 / (k2 * k2)], 4 * [varies]


def _chi2_cumulants(df: Floats, nc: Floats) -> tuple[Floats, Floats, Floats]:
    return 2.0 * (df + 2.0 * nc), 8.0 * (df + 3.0 * nc), 48.0 * (df + 4.0 * nc)


def _reciprocal_differences(b: Floats, d: Floats) -> tuple[Floats, Floats, Floats, Floats]:
    """r_1, and three differences of r_1 / r_n, where r_n = R(b - n + 1, n - 1) / R(b - n, n).

    With M = b + d and G = d / M, the part of r_n that would cancel in the differences is known:

        r_n = b - n + d w_n = M - n g_n - n             g_n = G + (n + 1) G^2 / M + rest_n

    The rest is as small as the third difference. It starts from the continued fraction at the
    highest moment that exists, and runs down by g_(n - 1) = (d - n g_n) / r_n.
    """
    total = b + d
    share, other_share = d / total, b / total
    bend = share * share / total
    top = np.minimum(np.ceil(b), 5.0) - 1.0
    c = b - top
    effective, below = c + d * _shift_ratio(c, d, top + 3.0), []
    for level in (top + 2.0, top + 1.0, top):
        below.append(effective + level)
        top_dw = d * effective / below[-1]
        effective = c + top_dw
    lead = (top + 1.0) * share
    top_rest = lead * share * ((top + 2.0) * d / below[0] - 1.0 + lead) / (below[1] * below[2])

    dw, rest = top_dw, top_rest
    r, rests = [effective], [4.0 * rest]
    for n in (4.0, 3.0, 2.0):
        known = n * bend
        excess, g = known + bend + rest, dw / r[-1]
        rest = n * (known * (share + excess) + known - other_share * excess) / r[-1]
        # Next to a pole of the moment that would cancel, and the plain difference does not.
        (rough,) = np.nonzero(r[-1] < _NEAR_POLE * total)
        rest[rough] = g[rough] - share[rough] - known[rough]
        dw = d - (n - 1.0) * g
        (starts,) = np.nonzero(top == n - 1.0)
        dw[starts], rest[starts] = top_dw[starts], top_rest[starts]
        r.append(b - (n - 1.0) + dw)
        rests.append((n - 1.0) * rest)
    (r4, r3, r2, r1), (x4, x3, x2, x1) = r, rests

    # Minus the differences of r, and from them those of 1 / r by Leibniz's rule.
    slope = 1.0 + share + 4.0 * bend + (x2 - x1)
    curve = bend + bend + ((x3 - x2) - (x2 - x1))
    twist = (x4 - x1) - 3.0 * (x3 - x2)
    first = slope / r2
    second = (curve + 2.0 * first * (slope + curve)) / r3
    third = (twist + 3.0 * (first * (curve + twist) + second * (slope + 2.0 * curve + twist))) / r4
    return r1, first, second, third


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
    mean, skewness = np.where(mirrored, 1 - mean, mean), np.where(mirrored, -skewness, skewness)
    return [mean, variance, skewness, kurtosis], trusted


def t_statistics(df: Floats, delta: Floats, nc2: Floats) -> Statistics:
    """From the raw moments for |delta|."""
    normal = df == math.inf
    b, d, size = np.minimum(df, _AS_IF_INFINITE) / 2, nc2 / 2, np.abs(delta)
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
    return values, [each | normal for each in trusted]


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
    return [first, variance, third / (variance * np.sqrt(variance)), fourth / variance**2], trusted


def _shift_ratio(c: Floats, d: Floats, n: Floats) -> Floats:
    """w_n in doubles, by the continued fraction: a run of levels, and more where they count."""
    level = n + _RUN
    # The fixed point of one level, w = (c + d w) / (c + d w + level), is close to w itself.
    linear = c - d + level
    larger = np.abs(linear) + np.sqrt(linear * linear + 4.0 * c * d)
    ratio: Floats = np.divide(larger, d + d, out=(c + c) / larger, where=linear < 0.0)
    # That error dies out like the Poisson tail beyond the level.
    (deep,) = np.nonzero((d + 7.0 * np.sqrt(d) + 9.0 > level) & (d < _CONVERGED_ABOVE))
    if deep.size:
        ratio[deep] = _shift_ratio(c[deep], d[deep], level[deep])
    for _ in range(_RUN):
        level -= 1.0
        ratio *= d
        ratio += c
        ratio /= ratio + level
    return ratio


def _shift_ratio_in_pairs(c: Pair, d: Pair, n: float) -> tuple[Pair, Floats]:
    """w_n and its relative error. Each level shrinks the error, so only the last few need pairs."""
    start = np.full_like(c.high, n + _LEVELS_IN_PAIRS)
    ratio, noise = Pair(_shift_ratio(c.high, d.high, start)), _DOUBLE_NOISE
    for m in range(_LEVELS_IN_PAIRS - 1, -1, -1):
        carried = d * ratio
        effective = c + carried
        ratio = effective / (effective + (n + m))
        noise = noise * carried.high / effective.high * (n + m) / (effective.high + (n + m))
    return ratio, np.asarray(noise + _PAIR_NOISE)
