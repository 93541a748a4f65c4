"""Searches along a probability that is costly to compute."""

import itertools

import numpy as np
from numpy.typing import ArrayLike

from noncentral import _checks, special
from noncentral._checks import Floats, Numbers
from noncentral.inference._size_search import Curve

# In normal scores. One more secant step follows, which leaves far less.
_CLOSE = 1e-10
# The secant needs about five rounds. After so many, every other one halves the bracket.
_PATIENCE = 12
# Enough to see the rise and fall of a power among the smallest studies.
_GRID = np.linspace(0, 1, 33)


def normal_score(p: ArrayLike) -> Numbers:
    """The normal quantile, kept finite."""
    score: Numbers = special.dnct_ppf(np.clip(p, 1e-300, 1 - 1e-16), np.inf, 0, 0)
    return score


def solve(
    probability: Curve,
    target: Numbers,
    guess: Numbers,
    scale: Numbers,
    bracket: tuple[ArrayLike, ArrayLike],
) -> Numbers:
    """Where a rising probability meets `target`, or the end of `bracket` that comes closest.

    Its normal score is nearly a line, which rises by about 1 over `scale`, and so suits the secant.
    """
    goal = normal_score(target)
    low, high = map(np.asarray, bracket)
    x = np.clip(guess, low, high)
    miss = normal_score(probability(x)) - goal
    slope = 1 / scale
    is_done = np.False_
    for rounds in itertools.count():
        low = np.where(miss < 0, x, low)
        high = np.where(miss < 0, high, x)
        with np.errstate(all="ignore"):
            secant = x - miss / slope
        is_close = np.abs(miss) <= _CLOSE
        is_inside = (low < secant) & (secant < high)
        may_leap = is_close | (rounds < _PATIENCE or rounds % 2 == 1)
        fallback = np.where(is_close, x, (low + high) / 2)
        trial = np.where(is_inside & may_leap, secant, fallback)
        trial = np.where(is_done, x, trial)[()]
        is_done = is_done | is_close | (high - low <= 2 * np.spacing(abs(x) + scale))
        if _checks.everywhere(is_done):
            break
        trial_miss = normal_score(probability(trial)) - goal
        with np.errstate(all="ignore"):
            slope = (trial_miss - miss) / (trial - x)
        x, miss = trial, trial_miss
    root: Numbers = trial
    return root


def size_up_to_first_peak(
    power_at: Curve, target: Numbers, smallest: int, largest: float, step: int
) -> Numbers:
    """The least n that reaches `target` before the power first falls; NaN if there is none.

    `target` has the shape of the whole question. A grid closes in on the first size that either
    is enough or is followed by a fall.
    """
    grid = _GRID.reshape(-1, *[1] * target.ndim)
    low = np.full(target.shape, smallest / step)
    high = np.full(target.shape, np.ceil(largest / step))
    while True:
        steps = np.unique(np.rint(low * (high / low) ** grid), axis=0)
        powers = np.asarray(power_at(steps * step))
        stops = powers >= target
        stops[:-1] |= powers[1:] < powers[:-1]
        if not stops.any():
            return np.full(target.shape, np.nan)[()]
        stops[-1] = True
        first = np.argmax(stops, axis=0)
        if np.all(np.diff(steps, axis=0) <= 1):
            is_enough = _pick(powers, first) >= target
            return np.where(is_enough, _pick(steps, first) * step, np.nan)[()]
        found = _pick(steps, first)
        low = np.max(steps, axis=0, where=steps < found, initial=smallest / step)
        high = np.minimum(high, np.min(steps, axis=0, where=steps > found, initial=np.inf))


def _pick(rows: Floats, index: ArrayLike) -> Numbers:
    """For each element, its value in the row that `index` names."""
    picked: Numbers = np.take_along_axis(rows, np.expand_dims(index, 0), axis=0)[0]
    return picked
