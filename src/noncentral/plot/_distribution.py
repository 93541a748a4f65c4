"""Densities and distribution functions."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

import noncentral
from noncentral._checks import Floats
from noncentral._families import BETA, CHI2, F, Family, T
from noncentral.plot._curves import (
    axes_or_new,
    checked_limits,
    draw_curves,
    per_curve,
    refuse_gaps,
)

_EVEN_POINTS = 400
# Each curve also gets points at its own quantiles, so that a narrow peak is not stepped over.
_PROBABILITIES = 1 / (1 + np.exp(-np.linspace(-10, 10, 161)))
# The probabilities whose quantiles set the default range.
_BULK = (0.001, 0.25, 0.75, 0.999)
_VARIABLE_OF = {F: "F", BETA: "B", T: "T", CHI2: "X"}


def dncf_pdf(
    dfn: ArrayLike,
    dfd: ArrayLike,
    nc1: ArrayLike = 0,
    nc2: ArrayLike = 0,
    *,
    limits: tuple[float, float] | None = None,
    ax: Axes | None = None,
    **style: Any,
) -> Axes:
    """Draw the density of the doubly non-central F distribution.

    Parameters
    ----------
    dfn, dfd, nc1, nc2 : array_like
        The parameters. They broadcast, and each element is one curve, up to 28.
    limits : (float, float), optional
        The range of f. By default it covers the bulk of every curve.
    ax : matplotlib.axes.Axes, optional
        Where to draw; by default on a new figure.
    **style
        Passed to `matplotlib.axes.Axes.plot`, such as `color` or `label`.

    Returns
    -------
    matplotlib.axes.Axes

    Examples
    --------
    >>> from noncentral import plot
    >>> ax = plot.dncf_pdf(4, 30, nc1=10, nc2=[0, 20])
    >>> [line.get_label() for line in ax.lines]
    ['nc2 = 0', 'nc2 = 20']
    """
    return _draw(F, "pdf", (dfn, dfd, nc1, nc2), limits, ax, style)


def dncf_cdf(
    dfn: ArrayLike,
    dfd: ArrayLike,
    nc1: ArrayLike = 0,
    nc2: ArrayLike = 0,
    *,
    limits: tuple[float, float] | None = None,
    ax: Axes | None = None,
    **style: Any,
) -> Axes:
    """Draw the CDF of the doubly non-central F distribution. The arguments are as for `dncf_pdf`.

    Examples
    --------
    >>> from noncentral import plot
    >>> plot.dncf_cdf(4, 30, 10, 5, limits=(0, 8)).get_title()
    'dfn = 4, dfd = 30, nc1 = 10, nc2 = 5'
    """
    return _draw(F, "cdf", (dfn, dfd, nc1, nc2), limits, ax, style)


def dncbeta_pdf(
    a: ArrayLike,
    b: ArrayLike,
    nc1: ArrayLike = 0,
    nc2: ArrayLike = 0,
    *,
    limits: tuple[float, float] | None = None,
    ax: Axes | None = None,
    **style: Any,
) -> Axes:
    """Draw the density of the doubly non-central beta distribution, as `dncf_pdf` does for F.

    Examples
    --------
    >>> from noncentral import plot
    >>> plot.dncbeta_pdf(2, 3, nc1=[0, 5, 20]).get_ylabel()
    'density'
    """
    return _draw(BETA, "pdf", (a, b, nc1, nc2), limits, ax, style)


def dncbeta_cdf(
    a: ArrayLike,
    b: ArrayLike,
    nc1: ArrayLike = 0,
    nc2: ArrayLike = 0,
    *,
    limits: tuple[float, float] | None = None,
    ax: Axes | None = None,
    **style: Any,
) -> Axes:
    """Draw the CDF of the doubly non-central beta distribution, as `dncf_cdf` does for F.

    Examples
    --------
    >>> from noncentral import plot
    >>> ax = plot.dncbeta_cdf(2, 3)
    >>> len(plot.dncbeta_cdf(2, 3, nc2=8, ax=ax).lines)
    2
    """
    return _draw(BETA, "cdf", (a, b, nc1, nc2), limits, ax, style)


def dnct_pdf(
    df: ArrayLike,
    delta: ArrayLike = 0,
    nc2: ArrayLike = 0,
    *,
    limits: tuple[float, float] | None = None,
    ax: Axes | None = None,
    **style: Any,
) -> Axes:
    """Draw the density of the doubly non-central t distribution, as `dncf_pdf` does for F.

    Examples
    --------
    >>> from noncentral import plot
    >>> plot.dnct_pdf(10, delta=[-2, 0, 3]).get_title()
    'df = 10, nc2 = 0'
    """
    return _draw(T, "pdf", (df, delta, nc2), limits, ax, style)


def dnct_cdf(
    df: ArrayLike,
    delta: ArrayLike = 0,
    nc2: ArrayLike = 0,
    *,
    limits: tuple[float, float] | None = None,
    ax: Axes | None = None,
    **style: Any,
) -> Axes:
    """Draw the CDF of the doubly non-central t distribution, as `dncf_cdf` does for F.

    Examples
    --------
    >>> from noncentral import plot
    >>> plot.dnct_cdf(10, 2, nc2=[0, 5]).get_ylabel()
    'P(T ≤ t)'
    """
    return _draw(T, "cdf", (df, delta, nc2), limits, ax, style)


def ncx2_pdf(
    df: ArrayLike,
    nc: ArrayLike = 0,
    *,
    limits: tuple[float, float] | None = None,
    ax: Axes | None = None,
    **style: Any,
) -> Axes:
    """Draw the density of the non-central chi-square distribution, as `dncf_pdf` does for F.

    Examples
    --------
    >>> from noncentral import plot
    >>> plot.ncx2_pdf(4, nc=[0, 5, 20]).get_title()
    'df = 4'
    """
    return _draw(CHI2, "pdf", (df, nc), limits, ax, style)


def ncx2_cdf(
    df: ArrayLike,
    nc: ArrayLike = 0,
    *,
    limits: tuple[float, float] | None = None,
    ax: Axes | None = None,
    **style: Any,
) -> Axes:
    """Draw the CDF of the non-central chi-square distribution, as `dncf_cdf` does for F.

    Examples
    --------
    >>> from noncentral import plot
    >>> plot.ncx2_cdf(4, 5, limits=(0, 30)).get_ylabel()
    'P(X ≤ x)'
    """
    return _draw(CHI2, "cdf", (df, nc), limits, ax, style)


def _draw(
    family: Family,
    function: str,
    given: tuple[ArrayLike, ...],
    limits: tuple[float, float] | None,
    ax: Axes | None,
    style: Mapping[str, Any],
) -> Axes:
    parameters = per_curve(**dict(zip(family.names, family.checked(*given), strict=True)))

    def evaluate(name: str, at: ArrayLike) -> Floats:
        ufunc = getattr(noncentral.special, family.qualify(name))
        values: Floats = ufunc(at, *parameters.values())
        refuse_gaps(values, parameters)
        return values

    if limits is None:
        low, high = _bulk(evaluate("ppf", _BULK), *family.support)
    else:
        low, high = checked_limits("limits", limits)
    quantiles = np.clip(evaluate("ppf", _PROBABILITIES), low, high)
    even = np.tile(np.linspace(low, high, _EVEN_POINTS), (len(quantiles), 1))
    points = np.sort(np.hstack([even, quantiles]))
    heights = evaluate(function, points)

    ax = axes_or_new(ax)
    top = 1.02 if function == "cdf" else 1.06 * _highest(points, heights)
    if ax.has_data():
        top = max(top, ax.get_ylim()[1])
        if limits is None:
            low, high = min(low, ax.get_xlim()[0]), max(high, ax.get_xlim()[1])
    # A pole is drawn as a line that leaves the frame.
    draw_curves(ax, points, np.where(heights > 1e3 * top, np.nan, heights), parameters, style)
    label = "density" if function == "pdf" else f"P({_VARIABLE_OF[family]} ≤ {family.point})"
    ax.set(xlabel=family.point, ylabel=label, xlim=(low, high), ylim=(0, top))
    return ax


def _bulk(quantiles: Floats, start: float, end: float) -> tuple[float, float]:
    """A range for all curves, from their quantiles at `_BULK` and the ends of their support."""
    first, lower, upper, last = quantiles.T
    if np.abs([lower, upper]).max() > 1e300:
        raise ValueError("the distribution reaches past the range of doubles: give limits")
    # A heavy tail would squeeze all the rest against the axis.
    spread = upper - (lower if np.isinf(start) else first)
    if np.isinf(start):
        first = np.maximum(first, lower - 3 * spread)
    if np.isinf(end):
        last = np.minimum(last, upper + 3 * spread)
    low, high = float(first.min()), float(last.max())
    if high - low <= max(1e-12 * abs(high), 1e-280):
        raise ValueError(f"the distribution is all but a single point at {high:g}: give limits")
    reach = 0.3 * (high - low)
    return start if low - start < reach else low, end if end - high < reach else high


def _highest(points: Floats, densities: Floats) -> float:
    """The peak to make room for. Beside a pole, that is the density a little way in."""
    margin = (points[0, -1] - points[0, 0]) / 100
    inner = (points > points[0, 0] + margin) & (points < points[0, -1] - margin)
    has_pole = np.isinf(densities).any(axis=1, keepdims=True)
    return float(densities.max(where=np.isfinite(densities) & (inner | ~has_pole), initial=0)) or 1
