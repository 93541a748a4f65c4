"""Mean, variance, skewness and excess kurtosis of whole arrays, in the notation of _raw_moments.

Each family's function returns the four statistics, and where they hold 1e-14: a row for each, or
one for all. A statistic that does not exist comes out as an arbitrary number.
"""

import math
from functools import cache
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from noncentral._checks import Floats
from noncentral._distributions import _half_moment
from noncentral._distributions._pairs import Pair

Statistics: TypeAlias = tuple[list[Floats], Any]

# No product here leaves the doubles if every finite parameter other than 0 is in this range.
_SMALLEST, _LARGEST = 1e-30, 1e30
# What the functions get for infinite degrees of freedom.
AS_IF_INFINITE = 1e60
_TOLERANCE = 3e-15
# Bounds on the relative error of a chain of operations.
_DOUBLE_NOISE, _PAIR_NOISE = 2.0**-50, 2.0**-98
# Levels of the continued fraction: those in pairs, and those in doubles between two checks.
_LEVELS_IN_PAIRS, _RUN = 12, 21
# For a larger d one run is enough, as exp(-d) / c is negligible for any c in the range.
_CONVERGED_ABOVE = 150.0
_HALF_MOMENT_DIGITS = 24
# An r_n below this part of b + d means that the n-th moment only just exists.
_NEAR_POLE = 0.4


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


def f_statistics(dfn: Floats, dfd: Floats, nc1: Floats, nc2: Floats) -> Statistics:
    """F is its mean times U V, independent with mean 1. Its cumulants are positive sums.

    With u_n and v_n the cumulants of U and V, m_n = E[V^n] and 1 + q_n = m_n / m_(n - 1):

        k2 = m2 u2 + v2            k3 = m3 u3 + 3 m2 u2 q3 + v3
        k4 = m3 (u4 + (u4 + 4 u3) q4) + 3 u2 (u2 Var(V^2) + 2 v4 + 4 (v2^2 + v3)) + v4

    Here and in what this calls, results are built in place, which takes NumPy half the time.
    """
    b = dfd * 0.5
    # The differences of q at n = 1. The first is v2.
    r1, first, second, third = _reciprocal_differences(b, nc2 * 0.5)
    next_first = first + second
    q3, q4 = first + next_first, _times_plus(next_first, 3.0, third)
    v3 = first * q3
    v4 = _times_plus(second, 3.0, third)
    v4 *= first + q3
    v4 += _times_plus(v3, q4, third)
    v3 += second
    m2 = 1.0 + first
    m3 = _times_plus(m2, q3, m2)

    total = dfn + nc1
    unit, excess = 2.0 / total, nc1 / total
    excess *= unit
    u2 = unit + excess
    u3 = u2 + excess
    u4 = u3 + excess
    unit *= 2.0
    u3 *= unit
    u4 *= _times(unit, unit, 1.5)

    within = m2 * u2
    k2 = within + first
    k3 = _times_plus(u3, m3, v3, _times(within, q3, 3.0))
    variance_of_square = _times_plus(m2, next_first, m3 * q4)
    mixed = _times_plus(_times_plus(first, first, v3), 2.0, v4)
    mixed *= 2.0
    mixed += u2 * variance_of_square
    k4 = _times_plus(_times_plus(u3, 4.0, u4), q4, u4)
    k4 = _times_plus(k4, m3, v4, _times(mixed, u2, 3.0))
    mean = total * b
    mean /= dfn * r1
    k3 /= _times(np.sqrt(k2), k2)
    k4 /= k2 * k2
    return [mean, _times(k2, mean, mean), k3, k4], np.True_


def _times(x: Floats, y: Floats, *factors: Floats | float) -> Floats:
    product = x * y
    for factor in factors:
        product *= factor
    return product


def _times_plus(x: Floats, y: Floats | float, *terms: Floats | float) -> Floats:
    total = x * y
    for term in terms:
        total += term
    return total


def _reciprocal_differences(b: Floats, d: Floats) -> tuple[Floats, Floats, Floats, Floats]:
    """r_1, and three differences of r_1 / r_n, where r_n = R(b - n + 1, n - 1) / R(b - n, n).

    With M = b + d and G = d / M, the part of r_n that would cancel in the differences is known:

        r_n = b - n + d w_n = M - n g_n - n             g_n = G + (n + 1) G^2 / M + rest_n

    The rest is as small as the third difference. It starts from the continued fraction at the
    highest moment that exists, and runs down by g_(n - 1) = (d - n g_n) / r_n.
    """
    total = b + d
    share, other_share = d / total, b / total
    bend = share * share
    bend /= total
    top = np.minimum(np.ceil(b), 5.0) - 1.0
    effective, top_dw, top_rest = _highest_moment(b - top, d, top, share)

    dw, rest, near_pole, rising = top_dw, top_rest, _NEAR_POLE * total, 1.0 + share
    r, rests = [effective], [4.0 * rest]
    for n in (4.0, 3.0, 2.0):
        known, g = n * bend, dw / r[-1]
        rest = rest + known
        rest += bend
        rest *= known - other_share
        rest += known * rising
        rest *= n
        rest /= r[-1]
        # Next to a pole of the moment that cancels, and the plain difference does not.
        known += share
        np.putmask(rest, r[-1] < near_pole, g - known)
        dw = _times_plus(g, 1.0 - n, d)
        (starts,) = (top == n - 1.0).nonzero()
        dw[starts], rest[starts] = top_dw[starts], top_rest[starts]
        r.append(b - (n - 1.0))
        r[-1] += dw
        rests.append((n - 1.0) * rest)
    (r4, r3, r2, r1), (x4, x3, x2, x1) = r, rests

    # Minus the differences of r, and from them those of 1 / r by Leibniz's rule.
    lower, middle = x2 - x1, x3 - x2
    slope = _times_plus(bend, 4.0, rising, lower)
    curve = _times_plus(bend, 2.0, middle - lower)
    twist = _times_plus(middle, -3.0, x4 - x1)
    first, next_slope, next_curve = slope / r2, slope + curve, curve + twist
    second = _times_plus(2.0 * first, next_slope, curve)
    second /= r3
    next_slope += next_curve
    third = _times_plus(_times_plus(first, next_curve, second * next_slope), 3.0, twist)
    third /= r4
    return r1, first, second, third


def _highest_moment(c: Floats, d: Floats, top: Floats, share: Floats) -> tuple[Floats, ...]:
    """r_n, d w_n and rest_n at n = top. The rest comes from the last three levels."""
    effective = _effective_shape(c, d, 7.0)
    for n in (6.0, 5.0, 4.0):
        (few,) = (top <= n - 3.0).nonzero()
        further = effective[few]
        effective[few] = c[few] + d[few] * further / (further + n)
    below, one_up, two_up = [], top + 1.0, top + 2.0
    for level in (two_up, one_up, top):
        below.append(effective + level)
        dw = effective / below[-1]
        dw *= d
        effective = c + dw
    lead = one_up * share
    return (
        effective,
        dw,
        lead * share * (two_up * d / below[0] - 1.0 + lead) / (below[1] * below[2]),
    )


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


def _effective_shape(c: Floats, d: Floats, n: float) -> Floats:
    """c + d w_n in doubles, by the continued fraction: a run of levels, and more if they count."""
    start = n + _RUN
    # The fixed point of one level, w = (c + d w) / (c + d w + start), is close to w itself.
    half, product = c - d, c * d
    half += start
    half *= 0.5
    size = np.abs(half)
    effective: Floats = size - half
    size += np.sqrt(_times_plus(half, half, product))
    product /= size
    effective += product
    effective += c
    # That error dies out like the Poisson tail beyond the start, so needs d + 7 sqrt(d) + 9.
    (deep,) = ((d > (math.sqrt(start + 3.25) - 3.5) ** 2) & (d < _CONVERGED_ABOVE)).nonzero()
    if deep.size:
        effective[deep] = _effective_shape(c[deep], d[deep], start)
    for level in _run_down_to(n):
        effective /= effective + level
        effective *= d
        effective += c
    return effective


@cache
def _run_down_to(n: float) -> list[Floats]:
    """The levels of a run, as arrays: NumPy would convert a float at each use."""
    return [np.array(n + k, float) for k in reversed(range(_RUN))]


def _shift_ratio_in_pairs(c: Pair, d: Pair, n: float) -> tuple[Pair, Floats]:
    """w_n and its relative error. Each level shrinks the error, so only the last few need pairs."""
    start = n + _LEVELS_IN_PAIRS
    rough = _effective_shape(c.high, d.high, start + 1.0)
    ratio, noise = Pair(rough / (rough + start)), _DOUBLE_NOISE
    for m in range(_LEVELS_IN_PAIRS - 1, -1, -1):
        carried = d * ratio
        effective = c + carried
        ratio = effective / (effective + (n + m))
        noise = noise * carried.high / effective.high * (n + m) / (effective.high + (n + m))
    return ratio, np.asarray(noise + _PAIR_NOISE)
