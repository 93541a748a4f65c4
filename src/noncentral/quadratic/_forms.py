"""From a quadratic form in normal variables to its weighted sum of chi-squares.

Write X = rest + root Y, where ``root root'`` is the covariance, Y has independent components of
variance 1, and `rest` is the part of the mean that `root` cannot reach. On the axes of
``root' A root`` the form is a sum of ``weight y^2 + slope y``, and each square is completed.
Without a linear part or a `rest`, there is no slope, so that nothing cancels.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from noncentral import _checks
from noncentral._checks import Floats
from noncentral.quadratic._arguments import doubles
from noncentral.quadratic._distribution import WeightedSum, distribution

# What rounding may do to a covariance matrix, relative to its size.
_ASYMMETRY, _NEGATIVE_EIGENVALUE = 1e-8, 1e-10
# At this ratio of slope to weight, completing the square costs as many digits as dropping it.
_NEARLY_LINEAR = 2e7


class _Normal(NamedTuple):
    root: Floats
    centre: Floats  # the mean of Y
    rest: Floats


def _rounding(size: int) -> float:
    """The relative error to expect of a product or a decomposition of this size."""
    return (size + 8) * math.ulp(1.0)


def _shaped(name: str, value: ArrayLike, shape: tuple[int, ...]) -> Floats:
    array = _checks.finite(name, doubles(name, value))
    if array.shape != shape:
        raise ValueError(f"{name} must have shape {shape} to match the matrix, got {array.shape}")
    return array


def _require_symmetry(cov: Floats) -> None:
    variances = np.abs(np.diag(cov))
    noise = _rounding(len(cov)) * variances.max()
    allowed = _ASYMMETRY * np.outer(np.sqrt(variances), np.sqrt(variances)) + noise
    if (places := np.argwhere(np.abs(cov - cov.T) > allowed)).size:
        i, j = places[0]
        raise ValueError(
            f"cov must be symmetric, but cov[{i}, {j}] is {cov[i, j]} "
            f"and cov[{j}, {i}] is {cov[j, i]}"
        )


def _whiten(mean: Floats, cov: Floats) -> _Normal:
    _require_symmetry(cov)
    deviations = np.sqrt(np.abs(np.diag(cov)))
    common = np.full_like(deviations, deviations.max() or 1)
    # Each variable's own unit keeps a small variance, but fails if that is only rounding error.
    own = np.where(deviations > 0, deviations, common)
    for units, tolerance in ((own, _NEGATIVE_EIGENVALUE), (common, 4 * _rounding(len(cov)))):
        variances, axes = np.linalg.eigh((cov + cov.T) / 2 / units / units[:, None])
        if variances[0] >= -tolerance * variances[-1]:
            break
    else:
        least = variances[0] * common[0] ** 2
        raise ValueError(f"cov must be positive semi-definite, but has the eigenvalue {least:.6g}")
    varies = variances > _rounding(len(cov)) * variances[-1]
    spreads, along = np.sqrt(variances[varies]), axes.T @ (mean / units)
    fixed = np.where(np.abs(along) > _rounding(len(cov)) * np.abs(along).max(), along, 0)[~varies]
    root = units[:, None] * axes[:, varies] * spreads
    return _Normal(root, along[varies] / spreads, units * (axes[:, ~varies] @ fixed))


def _diagonalize(matrix: Floats, root: Floats) -> tuple[Floats, Floats]:
    """The weights, with 0 for those that are only rounding error, and their axes."""
    form = root.T @ matrix @ root
    sizes = np.abs(root).T @ np.abs(matrix) @ np.abs(root)
    if np.array_equal(form, np.diag(np.diag(form))):
        weights, axes, size = np.diag(form), np.eye(len(form)), np.diag(sizes)
    else:
        weights, axes = np.linalg.eigh(form)
        size = max(np.abs(weights).max(), sizes.max())
    return np.where(np.abs(weights) > _rounding(len(matrix)) * size, weights, 0), axes


def from_form(
    matrix: ArrayLike,
    *,
    mean: ArrayLike | None = None,
    cov: ArrayLike | None = None,
    linear: ArrayLike | None = None,
) -> WeightedSum:
    """The `distribution` of ``X' A X + b' X``, where X is normal.

    The weights are as good as eigenvalues are: to about 1e-16 of the largest, and one that is
    within its rounding error of 0 is 0. Where `linear` dwarfs the matrix along an axis, up to half
    of the digits are lost.

    Parameters
    ----------
    matrix : array_like
        A, which is square. Only its symmetric part counts.
    mean : array_like, optional
        The mean of X; 0 by default.
    cov : array_like, optional
        The covariance matrix of X, which may be singular; the identity by default.
    linear : array_like, optional
        b; 0 by default.

    Examples
    --------
    The chance that two variables with correlation 1/2 have the same sign:

    >>> from noncentral import quadratic
    >>> product = quadratic.from_form([[0, 1], [0, 0]], cov=[[1, 0.5], [0.5, 1]])
    >>> print(product.sf(0).round(12))
    0.666666666667
    """
    matrix = _checks.finite("matrix", doubles("matrix", matrix))
    if matrix.ndim != 2 or not matrix.shape[0] == matrix.shape[1] > 0:
        raise ValueError(f"matrix must be square and not empty, got shape {matrix.shape}")
    size, matrix = len(matrix), matrix / 2 + matrix.T / 2
    mean = np.zeros(size) if mean is None else _shaped("mean", mean, (size,))
    linear = np.zeros(size) if linear is None else _shaped("linear", linear, (size,))
    if cov is None:
        root, centre, rest = _Normal(np.eye(size), mean, np.zeros(size))
    else:
        root, centre, rest = _whiten(mean, _shaped("cov", cov, (size, size)))

    weights, axes = _diagonalize(matrix, root)
    centres = axes.T @ centre
    slopes = axes.T @ (root.T @ (2 * matrix @ rest + linear))
    sizes = np.abs(axes).T @ (np.abs(root).T @ (2 * np.abs(matrix) @ np.abs(rest) + np.abs(linear)))
    slopes[np.abs(slopes) <= _rounding(size) * sizes] = 0

    flat = np.abs(slopes) >= _NEARLY_LINEAR * np.abs(weights)
    sigma = math.hypot(*(slopes + 2 * weights * centres)[flat])
    flat_means = (weights * (centres**2 + 1) + slopes * centres)[flat]
    shifts = slopes[~flat] / (2 * weights[~flat])
    lowest_points = -weights[~flat] * shifts**2
    loc = math.fsum([rest @ matrix @ rest, linear @ rest, *flat_means, *lowest_points])
    return distribution(weights[~flat], nc=(centres[~flat] + shifts) ** 2, sigma=sigma, loc=loc)
