"""The methods that give moments."""

import warnings
from functools import partial
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from noncentral import _checks
from noncentral._checks import Floats
from noncentral._distributions import _exact_moments
from noncentral._distributions._base import Distribution, for_each

_STATISTICS = "mvsk"
_HIGHEST_ORDER = 100_000
_HIGHEST_SHIFTED_ORDER = 200


class Moments(Distribution):
    _raw_moment: ClassVar[_exact_moments.RawMoment]

    def _stats(self, *values: Floats, moments: str = "mv", **named: Floats) -> tuple[Any, ...]:
        count = 1 + max(_STATISTICS.rfind(letter) for letter in f"m{moments}")
        one = partial(_exact_moments.statistics, type(self)._raw_moment, count)
        results = for_each(one, True, self._named(values, named), count)
        return tuple(results[..., k] if k < count else None for k in range(len(_STATISTICS)))

    def _munp(self, order: int, *values: Floats, **named: Floats) -> Floats:
        shapes = self._named(values, named)
        moment = np.asarray(self.moment(order, **shapes))
        # Only make_distribution comes here, and it takes its variance from this moment.
        if order == 2 and np.any(self.var(**shapes) < 1e-9 * moment):
            message = f"a variance formed from raw moments cancels here: use {self.name}.var"
            warnings.warn(message, RuntimeWarning, stacklevel=2)
        return moment

    def moment(self, order: int, *args: ArrayLike, **kwds: ArrayLike) -> Any:
        """The raw moment of a whole `order`; where none exists, inf up to order 2 and then NaN.

        The other arguments are the shapes, `loc` and `scale`. The order is at most 100,000, or
        200 when `loc` is not 0.
        """
        values, *frame = self._parse_args(*args, **kwds)
        shapes, (loc, scale) = self._named(values, {}), (np.asarray(v, float) for v in frame)
        shifted = np.any(loc != 0)
        highest = _HIGHEST_SHIFTED_ORDER if shifted else _HIGHEST_ORDER
        given = _checks.real("order", order)
        allowed = f"a whole number from 0 to {highest}" + (" when loc is not 0" if shifted else "")
        whole = (given >= 0) & (given <= highest) & (given == np.floor(given))
        _checks.require("order", given, whole, allowed)
        valid = self._valid(shapes) & np.isfinite(loc) & (scale > 0) & (scale < np.inf)
        one = partial(_exact_moments.moment, type(self)._raw_moment)
        return for_each(one, valid, {"order": given, "loc": loc, "scale": scale, **shapes})[()]
