"""The statistics of F on arrays, by formulas that do not cancel and so need only doubles."""

import numpy as np

from noncentral._checks import Floats
from noncentral._distributions._quick_moments import Statistics, effective_shape, times, times_plus

# An r_n below this part of b + d means that the n-th moment only just exists.
_NEAR_POLE = 0.4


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
    q3, q4 = first + next_first, times_plus(next_first, 3.0, third)
    v3 = first * q3
    v4 = times_plus(second, 3.0, third)
    v4 *= first + q3
    v4 += times_plus(v3, q4, third)
    v3 += second
    m2 = 1.0 + first
    m3 = times_plus(m2, q3, m2)

    total = dfn + nc1
    unit, excess = 2.0 / total, nc1 / total
    excess *= unit
    u2 = unit + excess
    u3 = u2 + excess
    u4 = u3 + excess
    unit *= 2.0
    u3 *= unit
    u4 *= times(unit, unit, 1.5)

    within = m2 * u2
    k2 = within + first
    k3 = times_plus(u3, m3, v3, times(within, q3, 3.0))
    variance_of_square = times_plus(m2, next_first, m3 * q4)
    mixed = times_plus(times_plus(first, first, v3), 2.0, v4)
    mixed *= 2.0
    mixed += u2 * variance_of_square
    k4 = times_plus(times_plus(u3, 4.0, u4), q4, u4)
    k4 = times_plus(k4, m3, v4, times(mixed, u2, 3.0))
    mean = total * b
    mean /= dfn * r1
    k3 /= times(np.sqrt(k2), k2)
    k4 /= k2 * k2
    return [mean, times(k2, mean, mean), k3, k4], np.True_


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
        dw = times_plus(g, 1.0 - n, d)
        (starts,) = (top == n - 1.0).nonzero()
        dw[starts], rest[starts] = top_dw[starts], top_rest[starts]
        r.append(b - (n - 1.0))
        r[-1] += dw
        rests.append((n - 1.0) * rest)
    (r4, r3, r2, r1), (x4, x3, x2, x1) = r, rests

    # Minus the differences of r, and from them those of 1 / r by Leibniz's rule.
    lower, middle = x2 - x1, x3 - x2
    slope = times_plus(bend, 4.0, rising, lower)
    curve = times_plus(bend, 2.0, middle - lower)
    twist = times_plus(middle, -3.0, x4 - x1)
    first, next_slope, next_curve = slope / r2, slope + curve, curve + twist
    second = times_plus(2.0 * first, next_slope, curve)
    second /= r3
    next_slope += next_curve
    third = times_plus(times_plus(first, next_curve, second * next_slope), 3.0, twist)
    third /= r4
    return r1, first, second, third


def _highest_moment(c: Floats, d: Floats, top: Floats, share: Floats) -> tuple[Floats, ...]:
    """r_n, d w_n and rest_n at n = top. The rest comes from the last three levels."""
    effective = effective_shape(c, d, 7.0)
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
