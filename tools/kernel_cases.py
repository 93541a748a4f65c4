"""Seeded cases for the kernel: from each regime, and from the seams between methods."""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from noncentral import _kernel, special

Range = tuple[float, float]

# The ranges of (shape, non-centrality) on one side, and on the other.
REGIMES: dict[str, tuple[Range, Range, Range, Range]] = {
    "everyday": ((0.25, 200), (0.01, 50), (0.25, 200), (0.01, 50)),
    "middling": ((0.1, 300), (10, 500), (0.1, 300), (10, 500)),
    "small-shapes": ((1e-7, 1), (1e-7, 50), (1e-7, 50), (1e-7, 50)),
    "small-by-large": ((1e-7, 3), (1e-7, 5), (1e-3, 1e3), (50, 1e3)),
    "tiny-by-large": ((1e-7, 1e-3), (1e-7, 1), (1e-7, 1e-2), (80, 200)),
    "large": ((0.5, 1e4), (1e2, 1e4), (0.5, 1e4), (1e2, 1e4)),
    "huge": ((0.5, 1e12), (1e4, 1e12), (0.5, 1e12), (1e4, 1e12)),
    "lopsided": ((1e-3, 150), (1e-3, 150), (0.5, 1e12), (1e2, 1e12)),
    "anywhere": ((1e-7, 1e12), (1e-7, 1e12), (1e-7, 1e12), (1e-7, 1e12)),
}
# Outside the documented domain, where NaN with a warning is allowed but a wrong number is not.
BEYOND: dict[str, tuple[Range, Range, Range, Range]] = {
    "vanishing": ((1e-305, 1e-7), (1e-305, 1e3), (1e-305, 1e20), (1e-20, 1e20)),
    "all-vanishing": ((1e-305, 1e-3), (1e-305, 1), (1e-305, 1e-3), (30, 3e3)),
    "vast": ((1e-3, 1e35), (1e-3, 1e35), (1e8, 1e150), (1, 1e150)),
}


class Case(NamedTuple):
    family: str
    x: float
    p1: float
    p2: float
    nc1: float
    nc2: float

    def value(self, function: str) -> float:
        return float(getattr(special, f"dnc{self.family}_{function}")(*self[1:]))

    def probe(self, method: str = "automatic") -> tuple[str, float, float, float]:
        """The method that ran, with its logcdf, logsf and logpdf."""
        return _kernel.probe(f"dnc{self.family}", method, *self[1:])


def log_uniform(rng: np.random.Generator, low: float, high: float) -> float:
    return math.exp(rng.uniform(math.log(low), math.log(high)))


def _parameters(rng: np.random.Generator, regime: str) -> Case:
    p1, nc1, p2, nc2 = (log_uniform(rng, *limits) for limits in (REGIMES | BEYOND)[regime])
    nc1, nc2 = (0.0 if rng.random() < 0.15 else nc for nc in (nc1, nc2))
    if rng.random() < 0.15:
        p1, p2 = math.ceil(2 * p1) / 2, math.ceil(2 * p2) / 2
    family = "f" if rng.random() < 0.5 else "beta"
    if family == "f" and regime == "lopsided" and rng.random() < 0.2:
        p2 = math.inf
    if rng.random() < 0.5:
        p1, p2, nc1, nc2 = p2, p1, nc2, nc1
    return Case(family, math.nan, p1, p2, nc1, nc2)


def _placer(rng: np.random.Generator) -> Callable[[Case], Case]:
    """Puts the point in the body, in a tail, or anywhere at all."""
    kind = rng.random()
    if kind < 0.15:
        odds = 10 ** (rng.uniform(-1, 1) * rng.choice([3, 30, 307]))
        return lambda case: case._replace(x=odds if case.family == "f" else odds / (1 + odds))
    p = rng.random() if kind < 0.55 else math.exp(-log_uniform(rng, 1, 690))
    inverse = "ppf" if rng.random() < 0.5 else "isf"

    def at_quantile(case: Case) -> Case:
        with np.errstate(invalid="ignore"):
            return case._replace(x=case._replace(x=p).value(inverse))

    return at_quantile


def _inside(case: Case) -> bool:
    return 0 < case.x < (math.inf if case.family == "f" else 1)


def regime_cases(rng: np.random.Generator, regime: str) -> Iterator[Case]:
    while True:
        case = _placer(rng)(_parameters(rng, regime))
        if _inside(case):
            yield case


def _straddle(start: Case, field: str, place: Callable[[Case], Case]) -> tuple[Case, Case] | None:
    """Grow one parameter until the method changes, and close in on the change."""

    def at(power: float) -> Case:
        return place(start._replace(**{field: getattr(start, field) * 10**power}))

    low, high, method = 0.0, 3.0, at(0).probe()[0]
    if at(high).probe()[0] == method:
        return None
    while high - low > 1e-4:
        middle = (low + high) / 2
        low, high = (middle, high) if at(middle).probe()[0] == method else (low, middle)
    return at(low), at(high)


def seam_pairs(rng: np.random.Generator) -> Iterator[tuple[Case, Case]]:
    """Nearly equal cases that go to different methods."""
    while True:
        regime = rng.choice(["everyday", "middling", "small-shapes", "small-by-large"])
        field = str(rng.choice(["p1", "p2", "nc1", "nc2"]))
        pair = _straddle(_parameters(rng, regime), field, _placer(rng))
        if pair and all(map(_inside, pair)):
            yield pair


def seam_cases(rng: np.random.Generator) -> Iterator[Case]:
    for pair in seam_pairs(rng):
        yield pair[rng.integers(2)]
