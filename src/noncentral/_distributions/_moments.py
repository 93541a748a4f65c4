"""The methods that give moments."""

from __future__ import annotations

import inspect
import math
import warnings
from collections.abc import Callable
from functools import cache, partial
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from noncentral import _checks
from noncentral._checks import Floats
from noncentral._distributions import _exact_moments, _quick_moments
from noncentral._distributions._base import Distribution, Shapes, for_each

_STATISTICS = "mvsk"
_HIGHEST_ORDER = 100_000
_HIGHEST_SHIFTED_ORDER = 200
# Shorter arrays are done sooner an element at a time, and longer ones in blocks that fit the cache.
_SHORTEST_QUICK, _BLOCK = 8, 4096


class Moments(Distribution):
    _raw_moment: ClassVar[_exact_moments.RawMoment]
    _quick_statistics: ClassVar[Callable[..., _quick_moments.Statistics]]

    def stats(self, *args: ArrayLike, **kwds: ArrayLike) -> Any:
        """Those of mean, variance, skewness and excess kurtosis that `moments` names.

        The arguments are the shapes, `loc`, `scale` and `moments`, which is made of the letters
        "mvsk" and is "mv" by default. The results come in that order.
        """
        # SciPy's own method would add a fifth to the time, in picking out the valid elements.
        shapes, loc, scale, valid, (moments,) = self._bind(args, kwds, moments="mv")
        if not valid.all() or np.broadcast(*shapes.values()).shape != valid.shape:
            shapes = {name: np.where(valid, value, math.nan) for name, value in shapes.items()}
        found = dict(zip(_STATISTICS, self._stats(moments=moments, **shapes), strict=True))
        found["m"] = found["m"] * scale + loc
        if "v" in moments:
            found["v"] = found["v"] * scale * scale
        chosen = tuple(value[()] for letter, value in found.items() if letter in moments)
        return chosen[0] if len(chosen) == 1 else chosen

    def _stats(self, *values: Floats, moments: str = "mv", **named: Floats) -> tuple[Any, ...]:
        count = 1 + max(_STATISTICS.rfind(letter) for letter in f"m{moments}")
        shapes = self._named(values, named).values()
        table = np.empty((len(shapes), *np.broadcast(*shapes).shape))
        for index, value in enumerate(shapes):
            table[index] = value
        columns = table.reshape(len(table), -1)
        results = np.empty((count, columns.shape[1]))
        for start in range(0, columns.shape[1], _BLOCK):
            self._fill(results[:, start : start + _BLOCK], columns[:, start : start + _BLOCK])
        return *results.reshape(count, *table.shape[1:]), *(len(_STATISTICS) - count) * [None]

    def _fill(self, results: Floats, columns: Floats) -> None:
        """Put a statistic in each row of `results`, with slow arithmetic only where needed."""
        count, size = results.shape
        shapes = dict(zip(self._family.names, columns, strict=True))
        missing = [self._missing(order + 1.0, shapes) for order in range(count)]
        done = np.zeros(size, bool)
        if size >= _SHORTEST_QUICK:
            done = _quick_moments.in_range(columns)
            with np.errstate(all="ignore"):
                ordinary = columns if done.all() else np.where(done, columns, 1.0)
                values, trusted = type(self)._quick_statistics(*ordinary)
            for row, value, holds, absent in zip(results, values, trusted, missing, strict=False):
                row[:] = value
                done &= holds | absent
        if not done.all():
            rest = {name: column[~done] for name, column in shapes.items()}
            one = partial(_exact_moments.statistics, type(self)._raw_moment, count)
            results[:, ~done] = for_each(one, self._valid(rest), rest, count).T
        for order, (row, absent) in enumerate(zip(results, missing, strict=True), 1):
            row[absent.nonzero()] = math.inf if order <= 2 else math.nan
        if self.a == -math.inf:  # Two heavy tails leave the mean undefined, and so the variance.
            results[:, missing[0]] = math.nan

    def _missing(self, order: Floats | float, shapes: Shapes) -> Any:
        """Where the moment of this order does not exist."""
        if self._heavy_tail is None:
            return np.zeros(np.broadcast(*shapes.values()).shape, bool)
        name, per_order = self._heavy_tail
        return shapes[name] <= per_order * order

    def _munp(self, order: int, *values: Floats, **named: Floats) -> Floats:
        shapes = self._named(values, named)
        moment = np.asarray(self.moment(order, **shapes))
        # Only make_distribution comes here, and it takes its variance from this moment.
        if order == 2 and np.any(self.var(**shapes) < 1e-9 * moment):
            message = f"a variance formed from raw moments cancels here: use {self.name}.var"
            warnings.warn(message, RuntimeWarning, stacklevel=2)
        return moment

    def moment(self, order: int, *args: ArrayLike, **kwds: ArrayLike) -> Any:
        """The raw moment of a whole `order`.

        Where none exists it is inf up to order 2 and then NaN; the missing mean of t is NaN too.
        The other arguments are the shapes, `loc` and `scale`. The order is at most 100,000, or
        200 when `loc` is not 0.
        """
        shapes, loc, scale, valid, _ = self._bind(args, kwds)
        shifted = np.any(loc != 0)
        highest = _HIGHEST_SHIFTED_ORDER if shifted else _HIGHEST_ORDER
        given = _checks.real("order", order)
        allowed = f"a whole number from 0 to {highest}" + (" when loc is not 0" if shifted else "")
        whole = (given >= 0) & (given <= highest) & (given == np.floor(given))
        _checks.require("order", given, whole, allowed)
        valid = valid & np.isfinite(loc) & np.isfinite(scale)
        one = partial(_exact_moments.moment, type(self)._raw_moment)
        moment = for_each(one, valid, {"order": given, "loc": loc, "scale": scale, **shapes})
        infinite = (given == 2) | ((given == 1) & (self.a > -math.inf))
        return np.where(valid & infinite & self._missing(given, shapes), math.inf, moment)[()]

    def _bind(self, args: Any, kwds: Any, **more: str) -> tuple[Shapes, Floats, Floats, Any, Any]:
        """The shapes, loc and scale of a call, where they are valid, and any further arguments."""
        bound = _signature(self._family.names, loc=0, scale=1, **more).bind(*args, **kwds)
        bound.apply_defaults()
        given = bound.arguments
        shapes = self._named((), given)
        loc, scale = np.asarray(given["loc"], float), np.asarray(given["scale"], float)
        valid, frame = self._valid(shapes), (scale > 0) & (loc == loc)
        if frame.ndim or not frame:
            valid = valid & frame
        return shapes, loc, scale, valid, [given[name] for name in more]


@cache
def _signature(names: tuple[str, ...], **defaults: object) -> inspect.Signature:
    parameter = partial(inspect.Parameter, kind=inspect.Parameter.POSITIONAL_OR_KEYWORD)
    optional = (parameter(name, default=value) for name, value in defaults.items())
    return inspect.Signature([*map(parameter, names), *optional])
