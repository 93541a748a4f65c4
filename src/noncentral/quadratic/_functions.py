"""The functions of a point or a probability, for any number of laws."""

import numpy as np
from numpy.typing import ArrayLike

from noncentral._checks import Numbers
from noncentral._docstrings import documented
from noncentral._families import QUANTILES
from noncentral._native import weighted_sums
from noncentral.quadratic._arguments import LAW, doubles, terms

_REST = f"""{LAW}
    Returns
    -------
    float64 or ndarray
        In the shape that the first argument, `sigma` and all but the last axis of the others
        broadcast to. NaN where an argument is NaN or invalid; and with a RuntimeWarning where a
        valid one is too extreme.
"""
_documented = documented(
    of_a_point=f"""
    Parameters
    ----------
    x : array_like
        The point.{_REST}""",
    of_a_probability=f"""
    Parameters
    ----------
    p : array_like
        The probability, from 0 to 1.{_REST}""",
)


def _evaluate(
    function: str,
    first: ArrayLike,
    weights: ArrayLike,
    df: ArrayLike,
    nc: ArrayLike,
    sigma: ArrayLike,
) -> Numbers:
    name = "p" if function in QUANTILES else "x"
    first, sigma = doubles(name, first), doubles("sigma", sigma)
    weights, df, nc = terms(weights, df, nc)
    laws = {"weights": weights.shape[:-1], "df": df.shape[:-1], "nc": nc.shape[:-1]}
    shapes = {name: first.shape, **laws, "sigma": sigma.shape}
    try:
        shape = np.broadcast_shapes(*shapes.values()) if any(shapes.values()) else ()
    except ValueError:
        found = ", ".join(f"{key} {value}" for key, value in shapes.items() if value)
        raise ValueError(
            f"apart from the last axis of weights, df and nc, which runs over the terms, "
            f"the arguments must broadcast together, got shapes {found}"
        ) from None
    return weighted_sums.evaluate(function, shape, first, weights, df, nc, sigma)[()]


@_documented
def cdf(
    x: ArrayLike, weights: ArrayLike, *, df: ArrayLike = 1, nc: ArrayLike = 0, sigma: ArrayLike = 0
) -> Numbers:
    """The lower tail, ``P(Q <= x)``.

    $of_a_point
    """
    return _evaluate("cdf", x, weights, df, nc, sigma)


@_documented
def sf(
    x: ArrayLike, weights: ArrayLike, *, df: ArrayLike = 1, nc: ArrayLike = 0, sigma: ArrayLike = 0
) -> Numbers:
    """The upper tail, ``P(Q > x)``: the p-value of most tests.

    $of_a_point
    """
    return _evaluate("sf", x, weights, df, nc, sigma)


@_documented
def pdf(
    x: ArrayLike, weights: ArrayLike, *, df: ArrayLike = 1, nc: ArrayLike = 0, sigma: ArrayLike = 0
) -> Numbers:
    """The density.

    $of_a_point
    """
    return _evaluate("pdf", x, weights, df, nc, sigma)


@_documented
def logcdf(
    x: ArrayLike, weights: ArrayLike, *, df: ArrayLike = 1, nc: ArrayLike = 0, sigma: ArrayLike = 0
) -> Numbers:
    """The log of the lower tail, which stays right where the tail underflows.

    $of_a_point
    """
    return _evaluate("logcdf", x, weights, df, nc, sigma)


@_documented
def logsf(
    x: ArrayLike, weights: ArrayLike, *, df: ArrayLike = 1, nc: ArrayLike = 0, sigma: ArrayLike = 0
) -> Numbers:
    """The log of the upper tail, which stays right where the tail underflows.

    $of_a_point
    """
    return _evaluate("logsf", x, weights, df, nc, sigma)


@_documented
def logpdf(
    x: ArrayLike, weights: ArrayLike, *, df: ArrayLike = 1, nc: ArrayLike = 0, sigma: ArrayLike = 0
) -> Numbers:
    """The log of the density.

    $of_a_point
    """
    return _evaluate("logpdf", x, weights, df, nc, sigma)


@_documented
def ppf(
    p: ArrayLike, weights: ArrayLike, *, df: ArrayLike = 1, nc: ArrayLike = 0, sigma: ArrayLike = 0
) -> Numbers:
    """The point whose lower tail is `p`.

    $of_a_probability
    """
    return _evaluate("ppf", p, weights, df, nc, sigma)


@_documented
def isf(
    p: ArrayLike, weights: ArrayLike, *, df: ArrayLike = 1, nc: ArrayLike = 0, sigma: ArrayLike = 0
) -> Numbers:
    """The point whose upper tail is `p`: a critical value.

    $of_a_probability
    """
    return _evaluate("isf", p, weights, df, nc, sigma)
