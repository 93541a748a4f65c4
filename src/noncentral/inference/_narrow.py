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
    return ((dfn <= size) & (nc1 <= size)) | ((dfd <= size) & (nc2 <= size))


def narrow_rate(critical: Numbers, alpha: Numbers, null: Parameters, true: Parameters) -> Numbers:
    """The power at the exact critical value, from the logs of both tails on either side of it."""
    # The elements that are invalid here have a power of 0, or need no mending.
    with np.errstate(all="ignore"):
        ends = critical * (1 - _STEP), critical * (1 + _STEP)
        (level, next_level), (rate, next_rate) = (
            [special.dncf_logsf(end, *parameters) for end in ends] for parameters in (null, true)
        )
        change = (next_rate - rate) * (np.log(alpha) - level) / (next_level - level)
        mended = np.array(np.exp(np.minimum(rate + np.where(np.isfinite(change), change, 0), 0)))
    normal, *columns = np.broadcast_arrays(~has_a_side_within(_NORMAL, *null), alpha, *null, *true)
    rows = np.transpose([column[normal] for column in columns])
    mended[normal] = [_limiting_rate(row[0], tuple(row[1:5]), tuple(row[5:])) for row in rows]
    return mended


class _Limit(NamedTuple):
    """The log of F over `centre` is all but normal, with these cumulants."""

    centre: Fraction  # exact, as those of the two hypotheses may differ in no double
    mean: float
    spread: float
    skewness: float

    @classmethod
    def of(cls, dfn: Numbers, dfd: Numbers, nc1: Numbers, nc2: Numbers) -> "_Limit":
        (top, u2, u3), (bottom, v2, v3) = _mean_square(dfn, nc1), _mean_square(dfd, nc2)
        spread = math.sqrt(u2 + v2)
        return cls(top / bottom, float(v2 - u2) / 2, spread, float((u3 - v3) / (u2 + v2)) / spread)

    def isf(self, alpha: Numbers) -> Fraction:
        """By the first two terms of Cornish and Fisher's expansion, which `sf` inverts."""
        score = special.dnct_isf(alpha, math.inf, 0, 0)
        log = self.mean + self.spread * (score + self.skewness * (score**2 - 1) / 6)
        return self.centre * (1 + Fraction(math.expm1(log)))

    def sf(self, f: Fraction) -> float:
        log = math.log1p(min(max(f / self.centre, Fraction(1, 2)), Fraction(2)) - 1)
        score = min(max((log - self.mean) / self.spread, -_FARTHEST_SCORE), _FARTHEST_SCORE)
        return float(special.dnct_sf(score - self.skewness * (score**2 - 1) / 6, math.inf, 0, 0))


def _mean_square(df: Numbers, nc: Numbers) -> tuple[Fraction, Fraction, Fraction]:
    """The mean of a chi-square over `df`, and the leading second and third cumulant of its log."""
    if df == math.inf:
        return Fraction(1), Fraction(0), Fraction(0)
    k, shift = Fraction(float(df)), Fraction(float(nc))
    second, third = 2 * (k + 2 * shift) / (k + shift) ** 2, 8 * (k + 3 * shift) / (k + shift) ** 3
    return 1 + shift / k, second, third - 3 * second**2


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
