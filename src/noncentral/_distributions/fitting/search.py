"""Searches for the parameters of a fit, which come in SciPy's order: the shapes, loc and scale."""

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from scipy import optimize

from noncentral._checks import FINITE, NON_NEGATIVE, Floats
from noncentral._families import Family

Cost: TypeAlias = Callable[[Floats], float]

LOC, SCALE = -2, -1
# The range in which the kernel's accuracy is promised. For t's delta, it holds for the square.
_SMALLEST_SHAPE, _LARGEST = 1e-7, 1e12
# A cost is a log, and gains in it below this mean nothing.
INSIGNIFICANT = 1e-3
_RESTARTS = 8


class Axis(NamedTuple):
    """A coordinate for one parameter, in which steps are relative and none leaves the range."""

    value: Callable[[float], float]
    coordinate: Callable[[float], float]
    low: float
    high: float


def shape_axis(floor: float = 0.0) -> Axis:
    """The log of a shape's excess over `floor`."""
    low = floor + _SMALLEST_SHAPE
    return Axis(lambda u: floor + np.exp(u), lambda x: np.log(x - floor), low, _LARGEST)


def axes_of(family: Family, centre: float, spread: float) -> list[Axis]:
    """An axis for each parameter. That of a non-centrality has 0 as an inner point."""
    kinds = {
        NON_NEGATIVE: Axis(lambda u: np.sinh(u) ** 2, lambda x: np.arcsinh(x**0.5), 0.0, _LARGEST),
        FINITE: Axis(np.sinh, np.arcsinh, -math.sqrt(_LARGEST), math.sqrt(_LARGEST)),
    }
    return [
        *(kinds.get(parameter.domain) or shape_axis() for parameter in family.parameters),
        Axis(lambda u: centre + u * spread, lambda x: (x - centre) / spread, -math.inf, math.inf),
        Axis(np.exp, np.log, 1e-300, 1e300),
    ]


class Search(NamedTuple):
    """Where a search starts, and which parameters it moves."""

    axes: Sequence[Axis]
    start: Floats
    free: list[int]

    def at(self, values: Floats) -> "Search":
        """The same search, started from these values of the free parameters."""
        start = self.start.copy()
        start[self.free] = values
        return self._replace(start=start)

    def clipped(self) -> "Search":
        """The same search, with its start moved inside the bounds."""
        moving = ((self.axes[index], self.start[index]) for index in self.free)
        return self.at(np.array([min(max(x, axis.low), axis.high) for axis, x in moving]))

    def origin(self) -> Floats:
        """The coordinates of the start."""
        start = self.clipped().start
        return np.array([self.axes[index].coordinate(start[index]) for index in self.free])

    def parameters(self, coordinates: Floats) -> Floats:
        parameters = self.start.copy()
        with np.errstate(over="ignore"):
            for index, u in zip(self.free, coordinates, strict=True):
                axis = self.axes[index]
                parameters[index] = min(max(axis.value(u), axis.low), axis.high)
        return parameters

    def minimize(self, cost: Cost) -> tuple[Floats, bool]:
        """The cheapest parameters found, and whether the search came to rest there."""

        def cost_at(position: Floats) -> float:
            return cost(self.parameters(position))

        position, size = self.origin(), len(self.free)
        lowest = cost_at(position)
        # A simplex collapses on the long ridges of this likelihood, and a fresh one moves on.
        for _ in range(_RESTARTS):
            simplex = position + 0.1 * np.eye(size + 1, size, k=-1)
            options: Any = {"initial_simplex": simplex, "xatol": 1e-6, "fatol": 1e-7}
            found = optimize.minimize(cost_at, position, method="Nelder-Mead", options=options)
            gain = lowest - found.fun
            position, lowest = found.x, found.fun
            if gain <= INSIGNIFICANT * min(1, abs(lowest)):
                break
        return self.parameters(position), bool(gain <= INSIGNIFICANT)

    def least_squares(self, residuals: Callable[[Floats], Floats], tolerance: float) -> Floats:
        origin = self.origin()

        # Steps count from 0, as the first trust region is otherwise as large as the origin.
        def after(step: Floats) -> Floats:
            return residuals(self.parameters(origin + step))

        found = optimize.least_squares(
            after, np.zeros_like(origin), ftol=tolerance, xtol=tolerance, gtol=1e-15, max_nfev=60
        )
        return self.parameters(origin + found.x)
