"""All that we use of SciPy's private parts, other than the hooks that it documents for subclasses.

Each is looked up on use, so that a change in SciPy breaks only the feature that needs it.
"""

import math
from typing import Any

import numpy as np

from noncentral._checks import Floats
from noncentral._families import Family


def shape_info(family: Family) -> list[Any]:
    """What `scipy.stats.fit` and `make_distribution` ask of the hook `_shape_info`."""
    from scipy.stats._distn_infrastructure import _ShapeInfo

    return [
        _ShapeInfo(
            name,
            False,
            (-math.inf if domain.is_signed else 0, math.inf),
            (domain.low == 0, domain.has_infinity),
        )
        for name, _, domain in family.parameters
    ]


def censored_parts(data: Any) -> tuple[Floats, Floats, Floats]:
    """The exact values of a `CensoredData`, and the lower and upper limits of the others."""
    left, right, (lower, upper) = data._left, data._right, data._interval.T
    return (
        np.asarray(data._uncensored, float),
        np.concatenate([np.full(len(left), -math.inf), right, lower]),
        np.concatenate([left, np.full(len(right), math.inf), upper]),
    )
