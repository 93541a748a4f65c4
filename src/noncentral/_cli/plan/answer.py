"""What a command learns from its options, and the study once nothing is left unknown."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from noncentral._checks import Numbers
from noncentral.planning._design import Design, study_of
from noncentral.planning._study import Outline, Setting, Study
from noncentral.planning._units import UNITS

# A share this close to a whole number comes from a ratio that was typed with too few digits.
_ALL_BUT_WHOLE = 0.01
# Rounding costs a subject or two. More is needed only where a low power dips as a study grows.
_MOST_ADDED = 100


@dataclass
class Proposal:
    """A design, with whatever the user said of it in their own terms."""

    design: Design
    sizes: list[int] | None = None
    effect: dict[str, float] = field(default_factory=dict)  # worked out from `raw`, by its unit
    sd: float | None = None  # the difference that is a d of 1, if --difference applies
    raw: dict[str, Any] = field(default_factory=dict)  # by the names of their options
    is_paired: bool = False  # the design does not know whether its one sample is of pairs
    remark: str = ""

    @property
    def study(self) -> Study:
        return study_of(self.design)


@dataclass
class Answer:
    """One study."""

    proposal: Proposal
    unknown: str  # what was solved for: "n", "power", "difference" or the unit
    n: int
    unit: str
    effect: float
    difference: float | None
    power: float
    target: float | None  # the power asked for
    alpha: float
    error_f: float
    added: int = 0  # to the design's `sample_size`, for the sake of whole groups

    @cached_property
    def outline(self) -> Outline:
        return self.proposal.study.outline(self._study_effect, self._setting(self.proposal.sizes))

    @cached_property
    def group_sizes(self) -> tuple[float, ...]:
        """One number if the groups are equal by design. They are whole if n fills the groups."""
        groups = self.proposal.study.groups
        if self.proposal.sizes:
            return tuple(self.proposal.sizes)
        if groups.ratio == 1:
            return (self.n / groups.count,)
        share = self.n / (1 + groups.ratio)
        if self.n % groups.step:
            return share, self.n - share
        nearest = round(share), self.n - round(share)
        if self.target is None or self.unknown != "n" or groups.step > 1:
            return nearest
        # A sample size comes with a promise of power, which the rounding should keep.
        if abs(nearest[0] - share) < _ALL_BUT_WHOLE and self._power_with(nearest) >= self.target:
            return nearest
        splits = [(first, self.n - first) for first in (math.floor(share), math.ceil(share))]
        possible = [split for split in splits if min(split) >= groups.fewest_each]
        return max(possible, key=self._power_with)

    @property
    def is_rounded(self) -> bool:
        """Whether whole groups stand for shares that are not whole."""
        sizes, ratio = self.group_sizes, self.proposal.study.groups.ratio
        return not self.proposal.sizes and not math.isclose(sizes[-1] / sizes[0], ratio)

    @cached_property
    def rounded_power(self) -> float:
        """That of `group_sizes`, whereas `power` is that of the exact ratio."""
        return self._power_with(self.group_sizes) if self.is_rounded else self.power

    def with_enough_in_whole_groups(self) -> "Answer":
        """This sample size, or the next whose groups still have the power once rounded."""
        if self.target is None or not self.is_rounded:
            return self
        answer = self
        while min(answer.power, answer.rounded_power) < self.target:
            if answer.added == _MOST_ADDED:
                raise ValueError(
                    f"n = {self.n} has this power only in groups that are not whole: "
                    "give --ratio as a simple fraction, or try groups with --sizes"
                )
            setting = self._setting(None)._replace(n=np.float64(answer.n + 1))
            power = float(self.proposal.study.power(self._study_effect, setting))
            answer = replace(self, n=answer.n + 1, power=power, added=answer.added + 1)
        return answer

    @property
    def _study_effect(self) -> Numbers:
        return UNITS[self.unit].to_study(np.float64(self.effect))

    def _setting(self, sizes: Sequence[float] | None) -> Setting:
        n, alpha, error_f = np.array([self.n, self.alpha, self.error_f], np.float64)
        return Setting(n, alpha, error_f, None if sizes is None else np.array(sizes, np.float64))

    def _power_with(self, sizes: Sequence[float]) -> float:
        """Of the study, since the design would hold the sizes to its ratio."""
        return float(self.proposal.study.power(self._study_effect, self._setting(sizes)))
