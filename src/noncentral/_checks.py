"""Checks on arguments. Each returns a float array, or raises a ValueError that names the cause."""

from collections.abc import Collection
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats: TypeAlias = NDArray[np.float64]


def real(name: str, value: ArrayLike) -> Floats:
    """Any real number, infinities included."""
    try:
        given = np.asarray(value)
        if value is None or given.dtype.kind not in "biufO":
            raise TypeError
        array = given.astype(np.float64, copy=False)
    except (TypeError, ValueError, OverflowError):
        raise ValueError(f"{name} must be a real number, got {value!r:.80}") from None
    require(name, array, ~np.isnan(array), "a number")
    return array


def require(name: str, value: Floats, valid: ArrayLike, allowed: str) -> None:
    """Report the first element of `value` that is not `valid`."""
    if np.all(valid):
        return
    values, mask = np.broadcast_arrays(value, np.asarray(valid))
    index = tuple(int(i) for i in np.unravel_index(np.argmin(mask), mask.shape))
    place = f" at index {index[0] if len(index) == 1 else index}" if index else ""
    raise ValueError(f"{name} must be {allowed}, got {float(values[index])!r}{place}")


def finite(name: str, value: ArrayLike) -> Floats:
    """A finite number of either sign."""
    array = real(name, value)
    require(name, array, np.isfinite(array), "finite")
    return array


def positive(name: str, value: ArrayLike, *, infinite: bool = False) -> Floats:
    """A shape, or with `infinite` a number of degrees of freedom that may be infinite."""
    array = real(name, value)
    if infinite:
        require(name, array, array > 0, "positive")
    else:
        require(name, array, (array > 0) & (array < np.inf), "positive and finite")
    return array


def non_negative(name: str, value: ArrayLike) -> Floats:
    """A non-centrality or an effect size."""
    array = real(name, value)
    require(name, array, (array >= 0) & (array < np.inf), "finite and at least 0")
    return array


def probability(name: str, value: ArrayLike, *, ends: bool = True) -> Floats:
    """A probability; 0 and 1 are allowed only with `ends`."""
    array = real(name, value)
    if ends:
        require(name, array, (array >= 0) & (array <= 1), "between 0 and 1")
    else:
        require(name, array, (array > 0) & (array < 1), "strictly between 0 and 1")
    return array


def count(name: str, value: object) -> int:
    """A number of things."""
    if isinstance(value, bool) or not isinstance(value, int | np.integer) or value < 1:
        raise ValueError(f"{name} must be a whole number of at least 1, got {value!r:.80}")
    return int(value)


def one_of(name: str, value: object, choices: Collection[str]) -> None:
    """A named option."""
    if not isinstance(value, str) or value not in choices:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, choices))}, got {value!r}")


def broadcast(**arrays: Floats) -> tuple[Floats, ...]:
    """The arrays at their common shape."""
    try:
        return tuple(np.broadcast_arrays(*arrays.values()))
    except ValueError:
        shapes = ", ".join(f"{name} {array.shape}" for name, array in arrays.items() if array.ndim)
        raise ValueError(f"the arguments must broadcast together, got shapes {shapes}") from None
