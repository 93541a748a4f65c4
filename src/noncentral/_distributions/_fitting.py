"""`fit`, with its starting values and its optimizer.

Parameters come in SciPy's order: two shapes, two non-centralities, loc and scale.
"""

import itertools
from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeAlias

import numpy as np
from scipy import optimize, special, stats

from noncentral import _checks
from noncentral._checks import Floats
from noncentral._distributions._base import Distribution
from noncentral._families import FINITE, POSITIVE

Quantile: TypeAlias = Callable[..., Floats]
Objective: TypeAlias = Callable[[Floats], float]

_LOC, _SCALE = 4, 5
_SHAPE_RANGE = (1e-7, 1e12)
_NORMAL_SCORES = np.linspace(-2.4, 2.4, 13)
_RESTARTS = 8


class Fitting(Distribution):
    def fit(self, data: Any, *args: float, **kwds: Any) -> tuple[float, ...]:
        """Estimate the shapes, `loc` and `scale`, as `scipy.stats.rv_continuous.fit` does.

        Starting values that are not given come from the sample's quantiles. Hold parameters
        fixed with `floc`, `fscale`, `fnc2` and so on: see the manual for which ones a sample can
        tell apart.
        """
        censored = isinstance(data, stats.CensoredData)
        observations = data if censored else _checks.real("data", data).ravel()
        sample = _checks.finite("data", data._uncensor() if censored else observations)
        if not sample.size:
            raise ValueError("data must not be empty")
        known, free = given_values(self._family.names, args, kwds)
        self._check_given(known, sample, free)
        start = known
        if np.isnan(known).any():
            start = starting_values(
                sample,
                known,
                self._ppf,
                bounded=self.b < np.inf,
                cost=lambda parameters: self._penalized_nnlf(parameters, observations),
            )
        options = {"optimizer": optimizer(start, free, sample), **kwds}
        options |= {"loc": start[-2], "scale": start[-1]}
        return tuple(super().fit(observations, *start[:-2], **options))

    def _check_given(self, known: Floats, sample: Floats, free: list[int]) -> None:
        """Refuse fixed or starting values from which no fit can come."""
        domains = {name: domain for name, _, domain in self._family.parameters}
        domains |= {"loc": FINITE, "scale": POSITIVE}
        for (name, domain), value in zip(domains.items(), known, strict=True):
            if not np.isnan(value):
                domain.check(name, value)
        loc, scale = (np.inf if index in free else known[index] for index in (4, 5))
        if loc < np.inf:
            end = loc + self.b * scale
            inside = (sample >= loc) & (sample <= end)
            _checks.require("data", sample, inside, f"in the support, from {loc:g} to {end:g}")


class Coordinates:
    """Coordinates for the free parameters in which steps are relative and none leaves the domain.

    Shapes and scale go by their logs. A non-centrality is sinh(u)^2, so that 0 is an inner point.
    """

    def __init__(self, start: Floats, free: Sequence[int], loc_unit: float = 1.0) -> None:
        self._start, self._free, self._loc_unit = start, list(free), loc_unit

    def origin(self) -> Floats:
        """The coordinates of the starting values."""
        shapes, noncentralities, scale = self._start[:2], self._start[2:_LOC], self._start[_SCALE]
        logs, roots = np.log(np.clip(shapes, *_SHAPE_RANGE)), np.sqrt(noncentralities)
        return np.array([*logs, *np.arcsinh(roots), 0, np.log(scale)])[self._free]

    def parameters(self, coordinates: Floats) -> Floats:
        """All six parameters."""
        u = np.zeros(6)
        u[self._free] = coordinates
        shapes = np.exp(np.clip(u[:2], *np.log(_SHAPE_RANGE)))
        noncentralities = np.sinh(np.minimum(abs(u[2:_LOC]), np.arcsinh(1e6))) ** 2
        loc = self._start[_LOC] + u[_LOC] * self._loc_unit
        moved = np.array([*shapes, *noncentralities, loc, np.exp(np.clip(u[_SCALE], -700, 700))])
        parameters = self._start.copy()
        parameters[self._free] = moved[self._free]
        return parameters


def given_values(
    shape_names: Sequence[str], guesses: tuple[float, ...], options: dict[str, Any]
) -> tuple[Floats, list[int]]:
    """Fixed or starting values in a call of `fit` (NaN for neither), and the free parameters."""
    if len(guesses) > len(shape_names):
        raise TypeError(f"fit takes at most {len(shape_names)} starting values, got {len(guesses)}")
    known = np.full(6, np.nan)
    known[: len(guesses)] = guesses
    known[_LOC:] = options.get("loc", np.nan), options.get("scale", np.nan)
    spellings = [(f"f{k}", f"f{name}", f"fix_{name}") for k, name in enumerate(shape_names)]
    free = []
    for index, keys in enumerate([*spellings, ("floc",), ("fscale",)]):
        if fixed := [key for key in keys if options.get(key) is not None]:
            known[index] = _checks.real(fixed[0], options[fixed[0]])
        else:
            free.append(index)
    return known, free


def starting_values(
    sample: Floats, known: Floats, quantile: Quantile, bounded: bool, cost: Objective
) -> Floats:
    """Fill the NaNs of `known` by matching quantiles from several guesses, keeping the cheapest."""
    free = [index for index in range(_LOC) if np.isnan(known[index])]
    if not bounded and np.isnan(known[_SCALE]):
        free.append(_SCALE)
    candidates = [
        _match_quantiles(sample, start, free, quantile, bounded)
        for frame in _frames(sample, known, bounded)
        for start in _guesses(known, frame)
    ]
    return min(candidates, key=cost)


def optimizer(start: Floats, free: Sequence[int], sample: Floats) -> Callable[..., Floats]:
    """A minimizer of the free parameters, with the signature that `rv_continuous.fit` expects."""
    spread = np.ptp(np.quantile(sample, [0.25, 0.75])) or start[_SCALE]
    coordinates = Coordinates(start, free, loc_unit=spread)

    def minimize(func: Callable[..., float], x0: Any, args: tuple[Any, ...], disp: int) -> Floats:
        def cost(position: Floats) -> float:
            return func(coordinates.parameters(position)[list(free)], *args)

        position = coordinates.origin()
        lowest = cost(position)
        # A simplex collapses on the long ridges of this likelihood, and a fresh one moves on.
        for _ in range(_RESTARTS if np.isfinite(lowest) else 0):
            simplex = position + 0.1 * np.eye(len(free) + 1, len(free), k=-1)
            found = optimize.minimize(
                cost,
                position,
                method="Nelder-Mead",
                options={"initial_simplex": simplex, "xatol": 1e-6, "fatol": 1e-7},
            )
            gain, position, lowest = lowest - found.fun, found.x, found.fun
            if gain <= 1e-3 * min(1, abs(lowest)):
                break
        return coordinates.parameters(position)[list(free)]

    return minimize


def _frames(sample: Floats, known: Floats, bounded: bool) -> set[tuple[float, float]]:
    """Guesses of (loc, scale): the standard one, and one that just covers the sample."""
    least, most = sample.min(), sample.max()
    margin = (most - least if bounded else np.median(sample) - least) / np.sqrt(sample.size)
    loc, scale = known[_LOC:]
    standard = (0.0 if np.isnan(loc) else loc, 1.0 if np.isnan(scale) else scale)
    if np.isnan(loc):
        loc = least - margin
        if bounded and not np.isnan(scale):
            loc = least - min(margin, (scale - (most - least)) / 2)
    if np.isnan(scale):
        scale = most + margin - loc if bounded else np.median(sample) - loc
    covering = (loc, scale if scale > 0 else 1.0)
    fits = standard[0] <= least and (not bounded or most <= sum(standard))
    return {covering, standard} if fits else {covering}


def _guesses(known: Floats, frame: tuple[float, float]) -> Iterator[Floats]:
    """Distinct starts, with the weight of each side in its shape or in its non-centrality."""
    sides = [(5.0, 0.5), (1.0, 20.0)]
    guesses = {
        tuple(np.where(np.isnan(known), [shape1, shape2, nc1, nc2, *frame], known))
        for (shape1, nc1), (shape2, nc2) in itertools.product(sides, sides)
    }
    return map(np.array, sorted(guesses))


def _match_quantiles(
    sample: Floats, start: Floats, free: Sequence[int], quantile: Quantile, bounded: bool
) -> Floats:
    """Least squares on the log odds or the log of a few quantiles, which works from far away."""
    if not free:
        return start
    coordinates = Coordinates(start, free)
    levels = special.ndtr(_NORMAL_SCORES)
    weights = np.exp(-(_NORMAL_SCORES**2) / 4)

    def straighten(x: Floats, scale: float) -> Floats:
        if bounded:
            return np.asarray(special.logit(np.clip(x, 1e-300, 1 - 1e-16)))
        return np.asarray(np.log(np.clip(x, 1e-300, 1e300)) + np.log(scale))

    observed = straighten(
        (np.quantile(sample, levels) - start[_LOC]) / start[_SCALE], start[_SCALE]
    )
    weights /= np.ptp(observed) or 1.0

    def residuals(position: Floats) -> Floats:
        parameters = coordinates.parameters(position)
        expected = straighten(quantile(levels, *parameters[:_LOC]), parameters[_SCALE])
        return np.asarray(weights * (expected - observed))

    found = optimize.least_squares(residuals, coordinates.origin(), ftol=1e-4, max_nfev=60)
    return coordinates.parameters(found.x)
