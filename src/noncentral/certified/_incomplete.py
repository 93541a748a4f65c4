"""The regularised incomplete beta and gamma functions, by series with proved remainders.

FLINT's own are slow or return wide balls at large parameters. `tolerance` is the absolute error
to aim for: it chooses a series and its length, and the radius is right whatever it is.
"""

from typing import TypeAlias

from flint import arb, ctx, fmpq

from noncentral.certified._precision import exponent, precision, up_to
from noncentral.certified._ratio import Event

Shift: TypeAlias = int | fmpq  # added to a shape

_ONE = arb(1)
_TERMS_PER_CHECK = 8


def beta_kernel(x: arb, y: arb, a: arb, b: arb) -> arb:
    """x^a y^b / B(a, b)."""
    return (a * x.log() + b * y.log() + (a + b).lgamma() - a.lgamma() - b.lgamma()).exp()


def gamma_kernel(z: arb, a: arb) -> arb:
    """z^a exp(-z) / Gamma(a)."""
    return (a * z.log() - z - a.lgamma()).exp()


def incomplete_beta(event: Event, j: Shift, k: Shift, tolerance: arb) -> arb:
    """I_x(a + j, b + k), for the event's x, a and b."""
    x, y, a, b = _beta_arguments(event, j, k)
    if (x * b).mid() > (y * a).mid():
        return 1 - _beta_below_mean(event.opposite(), k, j, tolerance)
    return _beta_below_mean(event, j, k, tolerance)


def _beta_arguments(event: Event, j: Shift, k: Shift) -> tuple[arb, arb, arb, arb]:
    return *event.split(), arb(event.first.shape + j), arb(event.second.shape + k)


def _beta_below_mean(event: Event, j: Shift, k: Shift, tolerance: arb) -> arb:
    x, y, a, b = _beta_arguments(event, j, k)
    if x.mid() <= 0.5:
        return _beta_rising(x, y, a, b, tolerance)
    # Next to 1 the rising series would take about 1 / y terms.
    first, reach = beta_kernel(x, y, a, b) / (a * y), (a + 1) * y / x
    if _falls_far_enough(first, reach, tolerance):
        return _falling(first, b - 1, reach, y / x, tolerance)
    with precision(_precision_of_complement(tolerance)):
        return 1 - _beta_rising(*_beta_arguments(event.opposite(), k, j), tolerance)


def _beta_rising(x: arb, y: arb, a: arb, b: arb, tolerance: arb) -> arb:
    return _rising(beta_kernel(x, y, a, b) / a, x * (a + b), x, a + 1, tolerance)


def lower_gamma(event: Event, j: int, tolerance: arb) -> arb:
    """P(a + j, z), for the event's first shape a and its bound z."""
    z, a = event.bound(), arb(event.first.shape + j)
    kernel = gamma_kernel(z, a)
    if z.mid() > a.mid() and _falls_far_enough(kernel / z, z, tolerance):
        return 1 - _falling(kernel / z, a - 1, z, arb(0), tolerance)
    return _rising(kernel / a, z, arb(0), a + 1, tolerance)


def upper_gamma(event: Event, j: int, tolerance: arb) -> arb:
    """Q(a + j, z) = 1 - P(a + j, z)."""
    z, a = event.bound(), arb(event.first.shape + j)
    first = gamma_kernel(z, a) / z
    if z.mid() > a.mid() and _falls_far_enough(first, z, tolerance):
        return _falling(first, a - 1, z, arb(0), tolerance)
    with precision(_precision_of_complement(tolerance)):
        return 1 - lower_gamma(event, j, tolerance)


def _falls_far_enough(first: arb, reach: arb, tolerance: arb) -> bool:
    """The falling series diverges in the end; its least term is about first * exp(-reach)."""
    return reach > max(0, exponent(first / tolerance)) + _TERMS_PER_CHECK


def _precision_of_complement(tolerance: arb) -> int:
    """1 - (a sum next to 1) must be right to the absolute `tolerance`."""
    return ctx.prec + max(0, -exponent(tolerance))


def _rising(term: arb, top: arb, slope: arb, bottom: arb, tolerance: arb) -> arb:
    """Sum positive terms whose n-th ratio is (top + slope n) / (bottom + n), for slope < 1.

    The ratio moves monotonically to `slope`, so the larger of the two bounds all later ones.
    """
    total, negligible = arb(0), tolerance.mid()
    while term.is_finite():
        if term.mid() < negligible:
            ratio = (top / bottom).max(slope)
            if ratio < 1:
                return total + up_to(term / (1 - ratio))
        for _ in range(_TERMS_PER_CHECK):
            total += term
            term = term * top / bottom
            top += slope
            bottom += _ONE
    return term


def _falling(term: arb, top: arb, bottom: arb, slope: arb, tolerance: arb) -> arb:
    """Sum the terms of integration by parts, whose n-th ratio is (top - n) / (bottom + slope n).

    From a ratio of at most 0 on, the rest lies between 0 and the next term. Before that, the
    ratios are positive and fall, which gives a geometric bound.
    """
    total, negligible = arb(0), tolerance.mid()
    while term.is_finite():
        ratio = top / bottom
        if ratio < 1 and (abs(term.mid()) < negligible or ratio < -1):
            return total + up_to(term / (1 - ratio.max(0)))
        for _ in range(_TERMS_PER_CHECK):
            total += term
            term = term * top / bottom
            top -= _ONE
            bottom += slope
    return term
