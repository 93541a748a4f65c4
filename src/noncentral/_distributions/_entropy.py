"""Differential entropy, as an integral over t = log F. NaN means that doubles cannot give it.

The density of t is smooth whatever the shapes, with no feature narrower than the lesser of 1 and
its width, so Gauss-Legendre panels of that size suffice. Towards the ends it becomes exp(a t) and
exp(-b t), which gives the share of the tails in closed form. With a tiny shape that share is nearly
all, and lies where no double can reach.
"""

import math
from collections.abc import Callable

import numpy as np
from scipy.special import entr

from noncentral import special
from noncentral._checks import Floats

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(12)
_SMALLEST_F, _LARGEST_F = 2.0**-1000, 2.0**1000
# Below this variance t is normal to within it, and the doubles get too coarse to integrate over.
_NORMAL_VARIANCE = 1e-12
_MOST_PANELS = 50_000
# The panels stop where a tail adds this little, or where its mass nears the least double.
_NEGLIGIBLE, _LEAST_MASS = 1e-18, 1e-320
# If the masses do not add up as well as this, the tails are not yet exponential.
_MASS_TOLERANCE = 1e-9
# Past this, Z is lost beside delta in any T that is not normal, and delta acts as a scale.
_LARGEST_DELTA = 1e20


def f_entropy(dfn: float, dfd: float, nc1: float, nc2: float) -> float:
    """The entropy of F."""
    if dfn == dfd == math.inf:
        return -math.inf
    return _entropy(dfn, dfd, nc1, nc2, lambda t: t)


def beta_entropy(a: float, b: float, nc1: float, nc2: float) -> float:
    """The entropy of B, whose log odds are t + log(a / b)."""

    def log_slope(t: Floats) -> Floats:
        distance = np.abs(t + (math.log(a) - math.log(b)))
        return np.asarray(-distance - 2 * np.log1p(np.exp(-distance)))

    return _entropy(2 * a, 2 * b, nc1, nc2, log_slope)


def chi2_entropy(df: float, nc: float) -> float:
    """The entropy of X, which is df times an F with infinite dfd."""
    return _entropy(df, math.inf, nc, 0, lambda t: t + math.log(df))


def t_entropy(df: float, delta: float, nc2: float) -> float:
    """The entropy of |T|, which is the root of an F, plus that of the sign given |T|."""
    variance = _relative_variance(df, nc2)
    if variance < _NORMAL_VARIANCE:
        spread = math.hypot(1, delta * math.sqrt(variance) / 2)
        return (math.log(2 * math.pi * math.e) - _log_mean(df, nc2)) / 2 + math.log(spread)
    size = min(abs(delta), _LARGEST_DELTA)

    def log_slope(t: Floats) -> Floats:
        # The odds of the two signs are constant towards either end.
        point = np.exp(np.clip(t, math.log(_SMALLEST_F), math.log(_LARGEST_F)) / 2)
        near, far = (special.dnct_logpdf(x, df, size, nc2) for x in (point, -point))
        odds = np.exp(far - near)
        sign_entropy = entr(odds / (1 + odds)) + entr(1 / (1 + odds))
        return np.asarray(t / 2 - math.log(2) + sign_entropy)

    stretch = math.log(max(1, abs(delta) / _LARGEST_DELTA))
    return _entropy(1, df, size**2, nc2, log_slope) + stretch


def _entropy(
    dfn: float, dfd: float, nc1: float, nc2: float, log_slope: Callable[[Floats], Floats]
) -> float:
    """The entropy of t plus the mean of `log_slope`, the log of the variable's derivative by t."""
    shapes = (dfn, dfd, nc1, nc2)
    variance = _relative_variance(dfn, nc1) + _relative_variance(dfd, nc2)
    if variance < _NORMAL_VARIANCE:
        centre = _log_mean(dfn, nc1) - _log_mean(dfd, nc2)
        spread = (math.log(2 * math.pi * math.e) + math.log(variance)) / 2
        return spread + float(log_slope(np.array(centre)))

    # A tail adds about its mass over its shape.
    first = float(special.dncf_ppf(max(_NEGLIGIBLE * min(1, dfn), _LEAST_MASS), *shapes))
    last = float(special.dncf_isf(max(_NEGLIGIBLE * min(1, dfd), _LEAST_MASS), *shapes))
    ends = np.clip([first, last], _SMALLEST_F, _LARGEST_F)
    f, weights = _panels(ends[0], ends[1], width=min(1, math.sqrt(variance)))
    t = np.log(f)
    log_density = special.dncf_logpdf(f, *shapes) + t
    masses = weights * np.exp(log_density)

    tail_masses = np.array([special.dncf_cdf(ends[0], *shapes), special.dncf_sf(ends[1], *shapes)])
    tail_lengths = np.array([2 / dfn, 2 / dfd])
    tail_centres = np.log(ends) + np.array([-1, 1]) * tail_lengths
    end_log_density = special.dncf_logpdf(ends, *shapes) + np.log(ends)

    mass = masses.sum() + tail_masses.sum()
    exponential_masses = np.exp(end_log_density) * tail_lengths
    mismatch = abs(mass - 1) + np.abs(tail_masses - exponential_masses).sum()
    if not mismatch < _MASS_TOLERANCE:
        return math.nan
    inside = masses @ (log_slope(t) - log_density)
    # The two lengths go first, as they may be huge and cancel.
    outside = (tail_masses * log_slope(tail_centres)).sum() + tail_masses @ (1 - end_log_density)
    return float((inside + outside) / mass)


def _relative_variance(df: float, nc: float) -> float:
    """The variance of a non-central chi-square over its squared mean."""
    half_mean = max(df / 2 + nc / 2, 1e-300)
    return (1 + nc / 2 / half_mean) / half_mean


def _log_mean(df: float, nc: float) -> float:
    """log(1 + nc / df), where the ratio may overflow."""
    return math.log1p(nc / df) if nc <= df else math.log(nc) - math.log(df) + math.log1p(df / nc)


def _panels(first: float, last: float, width: float) -> tuple[Floats, Floats]:
    """Points from `first` to `last`, and their weights in an integral over the log."""
    middle = math.sqrt(first) * math.sqrt(last)
    start, stop = math.log(first / middle), math.log(last / middle)
    count = min(_MOST_PANELS, 1 + int((stop - start) / width))
    half = (stop - start) / count / 2
    offsets = start + half * (2 * np.arange(count)[:, None] + 1 + _NODES)
    return middle * np.exp(offsets.ravel()), np.tile(half * _WEIGHTS, count)
