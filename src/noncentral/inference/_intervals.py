"""Confidence intervals for a non-centrality, from an observed statistic."""

from __future__ import annotations

from numpy.typing import ArrayLike

from noncentral.inference._arguments import Alternative, Result
from noncentral.inference._unknown import DELTA, NC, NC1


def nc1_interval(
    f: ArrayLike,
    dfn: ArrayLike,
    dfd: ArrayLike,
    nc2: ArrayLike = 0,
    *,
    confidence: ArrayLike = 0.95,
    alternative: Alternative = "two-sided",
) -> tuple[Result, Result]:
    """A confidence interval for `nc1` from an observed F statistic.

    Each end is the non-centrality that leaves ``(1 - confidence) / 2`` in one tail beyond `f`,
    or 0 where `f` is too small for any to do so.

    Parameters
    ----------
    f : array_like
        The observed statistic, finite and at least 0.
    dfn, dfd : array_like
        Degrees of freedom; `dfd` may be infinite.
    nc2 : array_like
        The denominator's non-centrality, taken as known.
    confidence : array_like
        The confidence level, strictly between 0 and 1.
    alternative : {"two-sided", "greater", "less"}
        "greater" gives a lower bound, ``(low, inf)``, and "less" an upper one, ``(0, high)``. The
        bound then leaves all of ``1 - confidence`` in its tail.

    Returns
    -------
    low, high : float or ndarray
        The ends of the interval.

    Examples
    --------
    >>> from noncentral.inference import nc1_interval
    >>> low, high = nc1_interval([1.5, 4], 5, 200)
    >>> low.round(6), high.round(6)
    (array([0.      , 3.072502]), array([16.932105, 37.141557]))
    """
    checked = NC1.observation.check(f, dfn, dfd, nc2, confidence)
    return NC1.interval(*checked, alternative=alternative)


def nc_interval(
    x: ArrayLike,
    df: ArrayLike,
    *,
    confidence: ArrayLike = 0.95,
    alternative: Alternative = "two-sided",
) -> tuple[Result, Result]:
    """A confidence interval for `nc` from an observed chi-square statistic.

    Parameters
    ----------
    x : array_like
        The observed statistic, finite and at least 0.
    df : array_like
        Degrees of freedom, positive and finite.
    confidence, alternative
        As for `nc1_interval`.

    Returns
    -------
    low, high : float or ndarray
        The ends of the interval; 0 where `x` is too small for a positive end.

    Examples
    --------
    >>> from noncentral.inference import nc_interval
    >>> print("%.4f to %.4f" % nc_interval(30, 5))
    9.1823 to 50.6406
    """
    checked = NC.observation.check(x, df, confidence)
    return NC.interval(*checked, alternative=alternative)


def delta_interval(
    t: ArrayLike,
    df: ArrayLike,
    *,
    nc2: ArrayLike = 0,
    confidence: ArrayLike = 0.95,
    alternative: Alternative = "two-sided",
) -> tuple[Result, Result]:
    """A confidence interval for `delta` from an observed t statistic.

    Parameters
    ----------
    t : array_like
        The observed statistic, finite and of either sign.
    df : array_like
        Degrees of freedom, possibly infinite.
    nc2, confidence : array_like
        As for `nc1_interval`.
    alternative : {"two-sided", "greater", "less"}
        "greater" gives ``(low, inf)``, and "less" gives ``(-inf, high)``.

    Returns
    -------
    low, high : float or ndarray
        The ends of the interval.

    Examples
    --------
    >>> from noncentral.inference import delta_interval
    >>> print("%.4f to %.4f" % delta_interval(80, 3e6))
    78.0390 to 81.9610
    """
    checked = DELTA.observation.check(t, df, nc2, confidence)
    return DELTA.interval(*checked, alternative=alternative)
