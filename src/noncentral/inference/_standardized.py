"""Limits in units of the standard deviation: effect sizes, and normal tolerance factors."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from noncentral import _checks, special
from noncentral._checks import FINITE, INNER_PROBABILITY, Arguments, Numbers
from noncentral.inference._arguments import Alternative, Result
from noncentral.inference._unknown import DELTA, NC1

_SAMPLE = _checks.Range("from 2 to 1e300", 2, 1e300)
_GROUP = _checks.Range("from 1 to 1e300", 1, 1e300)
_ONE_SAMPLE = Arguments(t=FINITE, n1=_SAMPLE, confidence=INNER_PROBABILITY)
_TWO_SAMPLES = Arguments(t=FINITE, n1=_GROUP, n2=_GROUP, confidence=INNER_PROBABILITY)
_FOR_TOLERANCE = Arguments(n=_SAMPLE, coverage=INNER_PROBABILITY, confidence=INNER_PROBABILITY)


def eta2_interval(
    f: ArrayLike,
    dfn: ArrayLike,
    dfd: ArrayLike,
    *,
    nc2: ArrayLike = 0,
    confidence: ArrayLike = 0.95,
    alternative: Alternative = "two-sided",
) -> tuple[Result, Result]:
    """A confidence interval for partial eta squared from an observed F statistic.

    It is ``nc1 / (nc1 + dfn + dfd + 1)`` at each end of `nc1_interval`. For a whole regression on
    fixed predictors, that is the R squared.

    Parameters
    ----------
    f : array_like
        The observed statistic, finite and at least 0.
    dfn, dfd : array_like
        Degrees of freedom, positive and finite.
    nc2 : array_like
        The denominator's non-centrality, taken as known.
    confidence : array_like
        The confidence level. At 0.9 the interval excludes 0 just when the F test rejects at 0.05.
    alternative : {"two-sided", "greater", "less"}
        "greater" gives ``(low, 1)``, and "less" gives ``(0, high)``.

    Returns
    -------
    low, high : float or ndarray
        The ends of the interval.

    Examples
    --------
    >>> from noncentral.inference import eta2_interval
    >>> print("%.10f to %.10f" % eta2_interval(4.3, 2, 57, confidence=0.9))
    0.0130441660 to 0.2514279102
    """
    f, dfn, dfd, nc2, confidence = NC1.observation.check(f, dfn, dfd, nc2, confidence)
    _checks.require("dfd", dfd, dfd < np.inf, "positive and finite")
    low, high = NC1.interval(f, dfn, dfd, nc2, confidence, alternative=alternative)
    # In quarters, so that no sum overflows.
    low, high, n = low / 4, high / 4, dfn / 4 + dfd / 4 + 0.25
    if alternative == "greater":
        return low / (low + n), np.ones_like(high)[()]
    return low / (low + n), high / (high + n)


def d_interval(
    t: ArrayLike,
    n1: ArrayLike,
    n2: ArrayLike | None = None,
    *,
    confidence: ArrayLike = 0.95,
    alternative: Alternative = "two-sided",
) -> tuple[Result, Result]:
    """A confidence interval for Cohen's d from an observed t statistic.

    Parameters
    ----------
    t : array_like
        Student's statistic; for two samples, with the pooled variance.
    n1, n2 : array_like
        The sizes of the two groups. Without `n2`, `n1` is the size of one sample, or the number of
        pairs, for which d is in units of the differences' standard deviation.
    confidence : array_like
        The confidence level, strictly between 0 and 1.
    alternative : {"two-sided", "greater", "less"}
        "greater" gives ``(low, inf)``, and "less" gives ``(-inf, high)``.

    Returns
    -------
    low, high : float or ndarray
        The ends of the interval.

    Examples
    --------
    >>> from noncentral.inference import d_interval
    >>> print("%.4f to %.4f" % d_interval(2.5, 30, 30))
    0.1234 to 1.1623
    """
    df: Numbers
    if n2 is None:
        t, n1, confidence = _ONE_SAMPLE.check(t, n1, confidence)
        df, scale = n1 - 1, n1**-0.5
    else:
        t, n1, n2, confidence = _TWO_SAMPLES.check(t, n1, n2, confidence)
        _checks.require("n1 + n2", n1 + n2, n1 + n2 >= 3, "at least 3")
        df, scale = n1 + n2 - 2, (1 / n1 + 1 / n2) ** 0.5
    low, high = DELTA.interval(t, df, np.float64(0), confidence, alternative=alternative)
    return low * scale, high * scale


def tolerance_factor(n: ArrayLike, *, coverage: ArrayLike, confidence: ArrayLike) -> Result:
    """The factor k of a one-sided tolerance limit for a normal population.

    With probability `confidence`, at least the share `coverage` of the population lies below
    ``mean + k * s``, where `s` is the sample's standard deviation with ``n - 1`` in its divisor.
    The same k serves for the share above ``mean - k * s``.

    Parameters
    ----------
    n : array_like
        The size of the sample, at least 2.
    coverage, confidence : array_like
        Both strictly between 0 and 1.

    Returns
    -------
    float or ndarray
        k.

    Examples
    --------
    >>> from noncentral.inference import tolerance_factor
    >>> print(tolerance_factor(3, coverage=0.75, confidence=0.95).round(10))
    3.8061936382
    """
    n, coverage, confidence = _FOR_TOLERANCE.check(n, coverage, confidence)
    normal_quantile = special.dnct_ppf(coverage, np.inf, 0, 0)
    factor: Result = special.dnct_ppf(confidence, n - 1, normal_quantile * n**0.5, 0) / n**0.5
    _checks.require("n", n, _checks.is_finite(factor), "large enough for the factor to be a double")
    return factor
