"""The methods that give moments."""

from __future__ import annotations

import math
import warnings
from collections import namedtuple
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
_ORDERS = np.arange(1.0, 5.0)[:, None]
_WHEN_MISSING = (math.inf, math.inf, math.nan, math.nan)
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
        bind = _binder(self._family.names, loc=0, scale=1, moments="mv")
        *shapes, loc, scale, moments = bind(*args, **kwds)
        loc, scale = np.asarray(loc, float)[()], np.asarray(scale, float)[()]
        found = dict(zip(_STATISTICS, self._stats(*shapes, moments=moments), strict=True))
        found = {letter: value for letter, value in found.items() if letter in moments}
        if loc.ndim or scale.ndim or loc != 0 or scale != 1:
            valid = (scale > 0) & ~np.isnan(loc)
            found = {letter: np.where(valid, value, math.nan) for letter, value in found.items()}
            if "m" in found:
                found["m"] = found["m"] * scale + loc
            if "v" in found:
                found["v"] = found["v"] * scale * scale
        chosen = tuple(value[()] for value in found.values())
        return chosen[0] if len(chosen) == 1 else chosen

    def _stats(self, *values: Floats, moments: str = "mv", **named: Floats) -> tuple[Any, ...]:
        count = 1 + max(map(_STATISTICS.rfind, f"m{moments}"))
        shapes = self._named(values, named).values()
        table = np.empty((len(shapes), *np.broadcast(*shapes).shape))
        for index, value in enumerate(shapes):
            table[index] = value
        rows = self._statistics(count, table.reshape(len(table), -1))
        return *(row.reshape(table.shape[1:]) for row in rows), *(4 - count) * [None]

    def _statistics(self, count: int, columns: Floats) -> list[Floats]:
        """The first `count` statistics of columns of shapes, by slow arithmetic only if needed."""
        size = columns.shape[1]
        if size > _BLOCK:
            blocks = np.array_split(columns, -(-size // _BLOCK), axis=1)
            return list(np.hstack([self._statistics(count, block) for block in blocks]))
        shapes = dict(zip(self._family.names, columns, strict=True))
        missing = self._missing(_ORDERS, shapes)
        valid: _checks.Truths = np.True_
        quick = valid
        if size < _SHORTEST_QUICK or not _quick_moments.plainly_in_range(columns):
            valid = self._valid(shapes)
            missing &= valid
            quick = valid & _quick_moments.in_range(columns) & (size >= _SHORTEST_QUICK)
            columns = np.where(quick, np.minimum(columns, _quick_moments.AS_IF_INFINITE), 1.0)
        if quick.any():
            with np.errstate(all="ignore"):
                rows, trusted = type(self)._quick_statistics(*columns)
            if not trusted.all():
                quick = quick & (trusted | missing)[:count].all(axis=0)
        else:
            rows = list(np.empty((count, size)))
        if not quick.all():
            one = partial(_exact_moments.statistics, type(self)._raw_moment, count)
            slow = for_each(one, valid & ~quick, shapes, count).T
            rows = list(np.where(quick, rows[:count], slow))
        for row, absent, value in zip(rows, missing, _WHEN_MISSING, strict=False):
            np.putmask(row, absent, value)
            if self.a == -math.inf:  # Two heavy tails leave the mean undefined, and so the rest.
                np.putmask(row, missing[0], math.nan)
        return rows[:count]

    def _missing(self, order: Floats, shapes: Shapes) -> Any:
        """Where the moment of this order does not exist."""
        if self._heavy_tail is None:
            return np.zeros(np.broadcast(order, *shapes.values()).shape, bool)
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
        *values, loc, scale = _binder(self._family.names, loc=0, scale=1)(*args, **kwds)
        shapes, loc, scale = (
            self._named(values, {}),
            np.asarray(loc, float),
            np.asarray(scale, float),
        )
        shifted = np.any(loc != 0)
        highest = _HIGHEST_SHIFTED_ORDER if shifted else _HIGHEST_ORDER
        given = _checks.real("order", order)
        allowed = f"a whole number from 0 to {highest}" + (" when loc is not 0" if shifted else "")
        whole = (given >= 0) & (given <= highest) & (given == np.floor(given))
        _checks.require("order", given, whole, allowed)
        valid = self._valid(shapes) & np.isfinite(loc) & np.isfinite(scale) & (scale > 0)
        one = partial(_exact_moments.moment, type(self)._raw_moment)
        moment = for_each(one, valid, {"order": given, "loc": loc, "scale": scale, **shapes})
        infinite = (given == 2) | ((given == 1) & (self.a > -math.inf))
        return np.where(valid & infinite & self._missing(given, shapes), math.inf, moment)[()]


@cache
def _binder(shapes: tuple[str, ...], **defaults: object) -> Callable[..., tuple[Any, ...]]:
    """A function that puts a call's arguments in order, and refuses wrong ones as Python does."""
    return namedtuple("arguments", [*shapes, *defaults], defaults=defaults.values())
