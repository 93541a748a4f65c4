"""The arguments of a weighted sum, as arrays whose shapes agree."""

import numpy as np
from numpy.typing import ArrayLike

from noncentral._checks import Floats

MOST_TERMS = 1_000_000

LAW = """
    weights : array_like
        Of either sign, along the last axis; at most 1,000,000. A weight of 0 is no term, whatever
        its `df` and `nc`, so zeros can pad rows of unequal length.
    df, nc : array_like, optional
        Each term's degrees of freedom, which are positive, and its non-centrality, which is at
        least 0 and is lambda as in SciPy. They broadcast with `weights`.
    sigma : array_like, optional
        The standard deviation of the added normal variable.
"""


def doubles(name: str, value: ArrayLike) -> Floats:
    """Real numbers, NaN included. A masked element is NaN."""
    try:
        given = np.asanyarray(value)
    except ValueError:
        raise ValueError(f"{name} has rows of unequal length; pad weights with 0") from None
    if given.dtype.kind == "c":
        raise ValueError(f"{name} must be real, not complex; eigenvalues come real from eigvalsh")
    try:
        if value is None or given.dtype.kind not in "biufO":
            raise TypeError
        array = given.astype(np.float64, copy=False)
    except (TypeError, ValueError, OverflowError):
        raise ValueError(f"{name} must hold real numbers, got {value!r:.80}") from None
    return array if type(array) is np.ndarray else np.asarray(np.ma.filled(array, np.nan))


def _rows(name: str, value: ArrayLike) -> Floats:
    array = doubles(name, value)
    return array if array.ndim else array[np.newaxis]


def terms(weights: ArrayLike, df: ArrayLike, nc: ArrayLike) -> tuple[Floats, Floats, Floats]:
    """The three arrays, each with a last axis, whose length is the number of terms or 1."""
    weights, df, nc = _rows("weights", weights), _rows("df", df), _rows("nc", nc)
    lengths = {weights.shape[-1], df.shape[-1], nc.shape[-1]} - {1}
    if len(lengths) > 1:
        found = f"weights {weights.shape[-1]}, df {df.shape[-1]}, nc {nc.shape[-1]}"
        raise ValueError(f"weights, df and nc must agree on the number of terms, got {found}")
    if (count := max(lengths, default=1)) > MOST_TERMS:
        raise ValueError(f"there may be at most {MOST_TERMS:,} terms, got {count:,}")
    return weights, df, nc
