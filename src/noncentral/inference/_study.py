"""A test whose non-centralities grow in proportion to the number of subjects."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from noncentral import _checks, special
from noncentral._checks import Numbers
from noncentral.inference._arguments import Alternative, side_of
from noncentral.inference._power import power, t_power
from noncentral.inference._unknown import DELTA, NC1

# Sums of two sizes stay exact in doubles.
MOST_SUBJECTS = 1e15
COUNT = _checks.Range("a whole number from 1 to 1e12", 1, 1e12)
# Non-centralities stay finite at any size.
EFFECT = _checks.Range("from 0 to 1e100", 0, 1e100)


class Study(NamedTuple):
    """The test as a function of its size n. Effects are Cohen's f, signed for a t test.

    The first four fields may be arrays.
    """

    dfn: Any
    model_terms: Any  # subjects that add nothing to the error's degrees of freedom
    fewest: Any  # the least n for which there is a test
    step: Any = 1  # a sample size is a multiple of this
    dfd_each: float = 1  # what each further subject adds to the error's degrees of freedom
    weight: float = 1  # what each subject adds to a non-centrality, for an effect of 1
    alternative: Alternative = "two-sided"  # any other makes this a t test, with dfn = 1

    def dfd(self, n: Numbers) -> Numbers:
        dfd: Numbers = (n - self.model_terms) * self.dfd_each
        return dfd

    def noncentrality(self, n: Numbers, effect: Numbers) -> Numbers:
        return n * self.weight * effect**2

    def delta(self, n: Numbers, effect: Numbers) -> Numbers:
        return (n * self.weight) ** 0.5 * effect

    def critical_value(self, n: Numbers, alpha: Numbers) -> Numbers:
        """Of F; for a one-sided test, of t in the direction of the alternative."""
        if self.alternative == "two-sided":
            critical: Numbers = special.dncf_isf(alpha, self.dfn, self.dfd(n), 0, 0)
        else:
            critical = special.dnct_isf(alpha, self.dfd(n), 0, 0)
        return critical

    def power(self, n: Numbers, effect: Numbers, error_effect: Numbers, alpha: Numbers) -> Numbers:
        dfd, nc2 = self.dfd(n), self.noncentrality(n, error_effect)
        if self.alternative == "two-sided":
            return power(self.dfn, dfd, self.noncentrality(n, effect), nc2, alpha=alpha)
        return t_power(dfd, self.delta(n, effect), nc2, alpha=alpha, alternative=self.alternative)

    def least_effect(
        self, n: Numbers, error_effect: Numbers, target: Numbers, alpha: Numbers
    ) -> Numbers:
        """The effect at which the power is `target`; not finite if it is past the doubles."""
        _checks.require("power", target, target > alpha, "greater than alpha")
        dfd, nc2 = self.dfd(n), self.noncentrality(n, error_effect)
        critical = self.critical_value(n, alpha)
        if side := side_of(self.alternative):
            # Above a level of 1/2, an effect left in the error term can give the power by itself.
            delta = np.maximum(DELTA.from_sf(target, critical, dfd, nc2), 0)
        else:
            delta = NC1.from_sf(target, critical, self.dfn, dfd, nc2) ** 0.5
        effect: Numbers = (side or 1) * delta / (n * self.weight) ** 0.5
        return effect

    def least_size(
        self,
        effect: Numbers,
        error_effect: Numbers,
        target: Numbers,
        alpha: Numbers,
        *,
        given: tuple[str, Numbers],
        strict: bool,
    ) -> Numbers:
        """The least n at which the power reaches `target`.

        Where there is none: NaN, or if `strict` a ValueError about the effect as it was `given`.
        """
        # The non-centrality that a huge study needs is nearly what any other needs.
        huge = np.float64(MOST_SUBJECTS)
        with np.errstate(all="ignore"):
            guess = huge * (self.least_effect(huge, error_effect, target, alpha) / effect) ** 2
        if not _checks.everywhere(usual := alpha <= 0.5):
            # At such levels an effect left in the error term helps a one-sided test, most of all
            # in the smallest study, so that is tried first.
            guess = np.where(usual, guess, 0)[()]

        # Counted in steps. After that the power crosses the target once, so the answer stays
        # in (too_few, enough] while the stride from the guess doubles, and then the gap halves.
        most = huge // self.step
        too_few, enough = np.ceil(self.fewest / self.step) - 1, most + 1
        trial, stride = np.ceil(guess / self.step), 1.0
        while True:
            trial = np.fmax(np.fmin(trial, enough - 1), too_few + 1)
            suffices = self.power(trial * self.step, effect, error_effect, alpha) >= target
            enough = enough + suffices * (trial - enough)
            too_few = trial + suffices * (too_few - trial)
            if _checks.everywhere(enough - too_few <= 1):
                break
            middle = (too_few + enough) // 2
            trial = np.fmin(np.fmax(middle, trial - stride), trial + stride)
            stride *= 2

        reachable = enough <= most
        if strict and not _checks.everywhere(reachable):
            best = self.power(most * self.step, effect, error_effect, alpha)
            reason = (
                f"{MOST_SUBJECTS:g} observations give a power of only "
                f"{_checks.first_failure(best, reachable):.6g}"
            )
            _checks.require(
                *given, reachable, f"large enough for the power to be reached ({reason})"
            )
        return np.where(reachable, enough * self.step, np.nan)[()]


def whole(n: Numbers) -> int | NDArray[np.int64]:
    """Sizes as the user gets them."""
    return np.asarray(n, np.int64) if n.ndim else int(n)
