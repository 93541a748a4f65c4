"""Equivalence by two one-sided t tests.

Let the true effect lie `near` and `far` standard errors inside the two margins, let S be the
sample's standard deviation over the true one, and c the one-sided critical t. Both tests reject
with the probability Phi(near - c S) - Phi(c S - far), where that is positive. The power is its
mean over S.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from noncentral import _checks, special
from noncentral._checks import Floats, Numbers, single
from noncentral.inference._average import average_over_f
from noncentral.planning._averaged import AveragedStudy
from noncentral.planning._design import Design
from noncentral.planning._groups import Groups, one_or_two
from noncentral.planning._searches import normal_score, solve
from noncentral.planning._study import Outline, Setting, Study
from noncentral.planning._units import RATIO, UNITS


@dataclass(frozen=True, repr=False)
class Equivalence(Design):
    """Two one-sided t tests, each at `alpha`, that a difference lies between two margins.

    Its effect is the true `d`, and `detectable` gives the largest at which the power is reached.

    Parameters
    ----------
    low, high : float
        The margins, in units of d. For one margin alone, see the `null` of `TTest`.
    samples, ratio
        As for `TTest`.

    Examples
    --------
    >>> from noncentral.planning import Equivalence
    >>> Equivalence(-0.5, 0.5).sample_size(d=[0, 0.1])
    array([140, 164])
    """

    low: float
    high: float
    _: KW_ONLY
    samples: int = 2
    ratio: float = 1

    _units = ("d",)

    def _checked_fields(self) -> dict[str, object]:
        low = single("low", self.low, UNITS["d"].range)
        high = single("high", self.high, UNITS["d"].range)
        _checks.require("high", high, high > low, f"above low, which is {low!r}")
        groups = one_or_two(self.samples, self.ratio)
        return {"low": low, "high": high, "samples": groups.count, "ratio": groups.ratio}

    @cached_property
    def _study(self) -> Study:
        kind = "two-sample" if self.samples == 2 else "one-sample or paired"
        return EquivalenceStudy(
            phrases=[f"{kind} equivalence test", f"margins d = {self.low:g} and {self.high:g}"],
            groups=one_or_two(self.samples, self.ratio),
            model_terms=self.samples,
            null=self.high,
            margins=(self.low, self.high),
        )


@dataclass(frozen=True, repr=False)
class Bioequivalence(Design):
    """Average bioequivalence: two one-sided t tests, each at `alpha`, on the log scale.

    Its effect is `gmr`, the true ratio of geometric means, and `detectable` gives the largest at
    which the power is reached.

    Parameters
    ----------
    cv : float
        The coefficient of variation, as a fraction: within a subject for a crossover, and in all
        for parallel groups.
    design : {"crossover", "parallel"}
        A crossover has two periods, and two sequences, which are its groups.
    limits : (float, float)
        The ratios between which the products count as equivalent.

    Examples
    --------
    >>> from noncentral.planning import Bioequivalence
    >>> Bioequivalence(0.2).sample_size(gmr=0.95)
    20
    """

    cv: float
    _: KW_ONLY
    design: Literal["crossover", "parallel"] = "crossover"
    limits: Sequence[float] = (0.8, 1.25)

    _units = ("gmr",)

    def _checked_fields(self) -> dict[str, object]:
        _checks.one_of("design", self.design, ("crossover", "parallel"))
        limits = RATIO.check("limits", self.limits)
        if limits.shape != (2,) or limits[0] >= limits[1]:
            raise ValueError(f"limits must be two ratios, the lower first, got {self.limits!r:.80}")
        return {"cv": single("cv", self.cv, RATIO), "limits": tuple(limits.tolist())}

    @cached_property
    def _study(self) -> Study:
        low, high = self.limits
        variance = math.log1p(self.cv**2)
        is_crossover = self.design == "crossover"
        layout = "2 x 2 crossover" if is_crossover else "parallel groups"
        limits = f"limits {low:g} and {high:g}"
        return LogEquivalenceStudy(
            phrases=["bioequivalence", layout, f"cv {100 * self.cv:g}%", limits],
            groups=Groups(2, may_differ=True),
            model_terms=2,
            null=high,
            margins=(low, high),
            # A crossover compares its sequences in half of each subject's change.
            sd=math.sqrt(variance / 2 if is_crossover else variance),
        )


@dataclass(kw_only=True)
class EquivalenceStudy(AveragedStudy):
    """`null` is the upper margin, from which `detectable` starts."""

    margins: tuple[float, float]
    sd: float = 1  # of what is compared between the groups

    def difference(self, effect: Numbers, margin: float) -> Numbers:
        """On the scale of the analysis."""
        return effect - margin

    def shifted(self, margin: float, difference: Numbers) -> Numbers:
        """The inverse of `difference`."""
        return margin + difference

    def power(self, effect: Numbers, setting: Setting) -> Numbers:
        return self._power_inside(*self._distances(effect, setting), setting)

    def rough_power(self, effect: Numbers, setting: Setting) -> Numbers:
        df, critical = self._df_and_critical(setting)
        above_low, below_high = self._distances(effect, setting)
        first: Numbers = special.dnct_sf(critical, df, above_low, 0)
        second: Numbers = special.dnct_sf(critical, df, below_high, 0)
        return first + second - 1

    def detectable(self, target: Numbers, setting: Setting) -> Numbers:
        low, high = self.margins
        error = self._standard_error(setting)
        width = self.difference(np.float64(high), low) / error

        def power_at(below_high: Numbers) -> Numbers:
            return self._power_inside(width - below_high, below_high, setting)

        best = power_at(width / 2)
        if not _checks.everywhere(reachable := best >= target):
            most = _checks.first_failure(best, reachable)
            reason = f"even midway between the margins, the power is only {most:.6g}"
            _checks.require("n", setting.n, reachable, f"larger ({reason})")
        _, critical = self._df_and_critical(setting)
        guess = critical + normal_score(target)
        # No answer lies this far out, and a bracket as wide as any margins is slow to halve.
        farthest = np.minimum(width / 2, 40 * (1 + np.abs(critical)))
        below_high = solve(power_at, target, guess, np.float64(1), (0, farthest))
        return self.shifted(high, -below_high * error)

    def outline(self, effect: Numbers, setting: Setting) -> Outline:
        df, critical = self._df_and_critical(setting)
        above_low, below_high = self._distances(effect, setting)
        deltas = {"delta_low": above_low, "delta_high": -below_high}
        return Outline("t", {"df": df}, deltas, (-critical, critical))

    def require_sample_size(
        self, unit: str, effect: Numbers, target: Numbers, alpha: Numbers
    ) -> None:
        low, high = self.margins
        allowed = (
            f"strictly between the margins {low:g} and {high:g} "
            "(on or outside them, no sample size gives more power than alpha)"
        )
        _checks.require(unit, effect, (low < effect) & (effect < high), allowed)

    def _standard_error(self, setting: Setting) -> Numbers:
        error: Numbers = self.sd * np.sqrt(sum(1 / size for size in self.group_sizes(setting)))
        return error

    def _distances(self, effect: Numbers, setting: Setting) -> tuple[Numbers, Numbers]:
        """Above the lower margin and below the upper one, in standard errors."""
        low, high = self.margins
        error = self._standard_error(setting)
        return self.difference(effect, low) / error, -self.difference(effect, high) / error

    def _df_and_critical(self, setting: Setting) -> tuple[Numbers, Numbers]:
        df = setting.n - self.model_terms
        return df, special.dnct_isf(setting.alpha, df, 0, 0)

    def _power_inside(self, above_low: Numbers, below_high: Numbers, setting: Setting) -> Numbers:
        df, critical = self._df_and_critical(setting)
        near, far = np.minimum(above_low, below_high), np.maximum(above_low, below_high)
        with np.errstate(all="ignore"):
            # From this variance on, no mean passes both tests.
            kink = ((near + far) / (2 * critical)) ** 2
        return average_over_f(_both_reject, df, np.inf, near, far, critical, kink=kink)


class LogEquivalenceStudy(EquivalenceStudy):
    def difference(self, effect: Numbers, margin: float) -> Numbers:
        # The log of the ratio would lose its digits beside the margin.
        gap = effect - margin
        difference: Numbers = np.sign(gap) * np.log1p(abs(gap) / np.minimum(effect, margin))
        return difference

    def shifted(self, margin: float, difference: Numbers) -> Numbers:
        return margin * np.exp(difference)


def _both_reject(variance: Floats, near: Floats, far: Floats, critical: Floats) -> Numbers:
    reach = critical * np.sqrt(variance)
    upper = special.dnct_cdf(near - reach, np.inf, 0, 0)
    lower = special.dnct_cdf(reach - far, np.inf, 0, 0)
    probability: Numbers = np.maximum(upper - lower, 0)
    return probability
