"""The power of an F test whose statistic is so narrow that rounding the critical value shows.

F has a relative spread of about 1 / sqrt(size), where a side's size is its degrees of freedom or
its non-centrality, and the smaller side counts.
"""

import math
import sys
from fractions import Fraction
from typing import NamedTuple, TypeAlias

import numpy as np

from noncentral import special
from noncentral._checks import Numbers, Truths

Parameters: TypeAlias = tuple[Numbers, ...]

# Past the first size the rounding costs digits. Past the second the limiting law has them all: the
# terms that it leaves out are of the order of the fourth power of the normal score over the size.
WIDE, _NORMAL = 1e8, 1e18
# A normal tail beyond this score is below every double.
_FARTHEST_SCORE = 40
# A relative step to the neighbouring doubles.
_STEP = 4e-16


def has_a_side_within(
    size: float, dfn: Numbers, dfd: Numbers, nc1: Numbers, nc2: Numbers
) -> Truths:
    """Whether the numerator or the denominator is no larger than `size`."""
    return ((dfn <= size) & (nc1 <= size)) | ((dfd <= size) & (nc2 <= size))


def narrow_rate(critical: Numbers, alpha: Numbers, null: Parameters, true: Parameters) -> Numbers:
    """The power at the exact critical value, from the logs of both tails on either side of it."""
    # The elements that are invalid here have a power of 0, or need no mending.
    with np.errstate(all="ignore"):
        below, above = critical * (1 - _STEP), critical * (1 + _STEP)
        log_level = special.dncf_logsf(below, *null)
        log_rate = special.dncf_logsf(below, *true)
        level_change = special.dncf_logsf(above, *null) - log_level
        rate_change = special.dncf_logsf(above, *true) - log_rate
        correction = rate_change * (np.log(alpha) - log_level) / level_change
        log_rate = log_rate + np.where(np.isfinite(correction), correction, 0)
        rate = np.array(np.exp(np.minimum(log_rate, 0)))

    def element(array: Numbers, index: tuple[int, ...]) -> Numbers:
        return np.float64(np.broadcast_to(array, rate.shape)[index])

    is_normal = np.broadcast_to(~has_a_side_within(_NORMAL, *null), rate.shape)
    for index in map(tuple, np.argwhere(is_normal)):
        own_null = tuple(element(array, index) for array in null)
        own_true = tuple(element(array, index) for array in true)
        rate[index] = _limiting_rate(element(alpha, index), own_null, own_true)
    return rate


class _MeanSquare(NamedTuple):
    """A chi-square over its df: its mean, and the leading second and third cumulant of its log."""

    mean: Fraction
    second: Fraction
    third: Fraction

    @classmethod
    def of(cls, df: Numbers, nc: Numbers) -> "_MeanSquare":
        if df == math.inf:
            return cls(Fraction(1), Fraction(0), Fraction(0))
        k, shift = Fraction(float(df)), Fraction(float(nc))
        second = 2 * (k + 2 * shift) / (k + shift) ** 2
        third = 8 * (k + 3 * shift) / (k + shift) ** 3 - 3 * second**2
        return cls(1 + shift / k, second, third)


class _Limit(NamedTuple):
    """The log of F over `centre` is all but normal, with these cumulants."""

    centre: Fraction  # exact, as those of the two hypotheses may differ in no double
    mean: float
    spread: float
    skewness: float

    @classmethod
    def of(cls, dfn: Numbers, dfd: Numbers, nc1: Numbers, nc2: Numbers) -> "_Limit":
        top, bottom = _MeanSquare.of(dfn, nc1), _MeanSquare.of(dfd, nc2)
        variance = top.second + bottom.second
        spread = math.sqrt(variance)
        mean = float(bottom.second - top.second) / 2
        skewness = float((top.third - bottom.third) / variance) / spread
        return cls(top.mean / bottom.mean, mean, spread, skewness)

    def isf(self, alpha: Numbers) -> Fraction:
        """By the first two terms of Cornish and Fisher's expansion, which `sf` inverts."""
        score = special.dnct_isf(alpha, math.inf, 0, 0)
        log = self.mean + self.spread * (score + self.skewness * (score**2 - 1) / 6)
        return self.centre * (1 + Fraction(math.expm1(log)))

    def sf(self, f: Fraction) -> float:
        # Further out the score is past the farthest anyway, and the ratio may be no double.
        ratio = min(max(f / self.centre, Fraction(1, 2)), Fraction(2))
        score = (math.log1p(ratio - 1) - self.mean) / self.spread
        score = min(max(score, -_FARTHEST_SCORE), _FARTHEST_SCORE)
        return float(special.dnct_sf(score - self.skewness * (score**2 - 1) / 6, math.inf, 0, 0))


def _limiting_rate(alpha: Numbers, null: Parameters, true: Parameters) -> float:
    critical = _Limit.of(*null).isf(alpha)
    if not has_a_side_within(_NORMAL, *true):
        return _Limit.of(*true).sf(critical)
    # The true tail is then straight between two doubles.
    rounded = float(min(critical, Fraction(sys.float_info.max)))
    rate = special.dncf_sf(rounded, *true)
    if sys.float_info.min < rounded < sys.float_info.max:
        slope = np.exp(special.dncf_logpdf(rounded, *true) + math.log(rounded))
        rate -= slope * float(critical / Fraction(rounded) - 1)
    return float(rate)
