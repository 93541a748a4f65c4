"""Reasons to doubt a finished fit, each with what to do about it."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeAlias

import numpy as np

from noncentral._checks import NON_NEGATIVE, Floats
from noncentral._distributions._base import End
from noncentral._distributions.fitting.observations import Observations
from noncentral._distributions.fitting.search import INSIGNIFICANT, LOC, SCALE, Cost, Search
from noncentral._families import Family

Refit: TypeAlias = Callable[[Floats, list[int]], Floats]

UNSETTLED = "the search was still gaining when it stopped. Fix more of the parameters"

# A shape beyond this, or below its reciprocal, may be on its way to a limit.
_SUSPECT = 100.0
# How much further out it is then tried.
_STRIDE = 30.0
# The rounding of x - loc, in units of the last place.
_ROUNDING = 8


class Fit(NamedTuple):
    """A fit that ended on `search.start`."""

    family: Family
    search: Search
    cost: Cost

    def end_on_an_observation(self, sample: Observations, ends: Sequence[End]) -> str | None:
        """With a pole at a free end, the likelihood is unbounded. Was the fit drawn into it?"""
        fitted = self.search.start
        loc, scale = fitted[LOC:]
        loc_free, scale_free = (fitted.size + k in self.search.free for k in (LOC, SCALE))
        if not sample.exact.size:
            return None
        for name, flat_at, is_upper in ends:
            shape = fitted[self.family.names.index(name)]
            moves_by_scale = is_upper and scale_free
            if shape >= flat_at or not (loc_free or moves_by_scale):
                continue
            nearest = sample.exact.max() if is_upper else sample.exact.min()
            gap = nearest - (loc + scale if is_upper else loc)
            closer = fitted.copy()
            closer[SCALE if moves_by_scale else LOC] += gap / 2
            rounding = _ROUNDING * np.spacing(max(abs(loc), abs(nearest), scale))
            if abs(gap) <= rounding or self.cost(closer) < self.cost(fitted):
                options = "floc and fscale" if len(ends) == 2 else "floc"
                return (
                    f"the likelihood has no maximum: with {name} = {shape:.3g}, below {flat_at:g},"
                    " it grows without bound as an end of the support nears the observation"
                    f" {nearest:g}. Fix the support with {options}"
                )
        return None

    def unbounded_parameter(self, refit: Refit | None) -> str | None:
        """A parameter that is on a bound of the search, or that fits as well further out."""
        axes, fitted, free = self.search
        shapes = [index for index in free if index < len(self.family.names)]
        suspects = []
        for index in shapes:
            axis, value = axes[index], fitted[index]
            # A non-centrality of 0 is an estimate like any other.
            may_be_zero = self.family.parameters[index].domain is NON_NEGATIVE
            bounds = [axis.high] if may_be_zero else [axis.high, axis.low]
            for bound in bounds:
                moved = fitted.copy()
                moved[index] = bound
                if self._no_worse(moved):
                    return self._runs_to(index, bound)
            if abs(value) > _SUSPECT:
                bound = axis.high if value > 0 else axis.low
                further = min(value * _STRIDE, bound, key=abs)
                suspects.append((abs(value), index, further, bound))
            elif 0 < axis.low < value < 1 / _SUSPECT:
                further = max(value / _STRIDE, axis.low)
                suspects.append((1 / value, index, further, axis.low))
        if suspects and refit and len(free) > 1:
            # On a ridge the others have to follow.
            _, index, further, bound = max(suspects)
            known = fitted.copy()
            known[free] = math.nan
            known[index] = further
            if self._no_worse(refit(known, [k for k in free if k != index])):
                return self._runs_to(index, bound)
        return None

    def unbounded_frame(self) -> str | None:
        """A loc or scale that fits as well far away, as when all data are censored on one side."""
        axes, fitted, free = self.search
        for place, name, step in ((LOC, "loc", _STRIDE), (SCALE, "scale", math.log(_STRIDE))):
            if fitted.size + place in free:
                alone = Search(axes, fitted, [place])
                further = (alone.parameters(alone.origin() + each) for each in (-step, step))
                if any(map(self._no_worse, further)):
                    return (
                        f"the data do not bound {name}, at {fitted[place]:.3g}. Fix it with f{name}"
                    )
        return None

    def _no_worse(self, parameters: Floats) -> bool:
        return self.cost(parameters) <= self.cost(self.search.start) + INSIGNIFICANT

    def _runs_to(self, index: int, bound: float) -> str:
        name, _, domain = self.family.parameters[index]
        limit = f", as in f{name}=numpy.inf" if domain.has_infinity and bound > _SUSPECT else ""
        return (
            f"the data do not bound {name}: it ended at {self.search.start[index]:.3g}, and values"
            f" towards the search bound of {bound:g} fit no worse. Fix it with f{name}{limit}, or"
            " fix more of the other parameters"
        )
