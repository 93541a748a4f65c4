"""What a command learns from its options, and the study once nothing is left unknown."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from noncentral._checks import Numbers
from noncentral.planning._design import Design, study_of
from noncentral.planning._study import Outline, Setting, Study
from noncentral.planning._units import UNITS

# A share this close to a whole number comes from a ratio that was typed with too few digits.
_ALL_BUT_WHOLE = 0.01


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
    def _study_effect(self) -> Numbers:
        return UNITS[self.unit].to_study(np.float64(self.effect))

    def _setting(self, sizes: Sequence[int] | None) -> Setting:
        n, alpha, error_f = np.array([self.n, self.alpha, self.error_f], np.float64)
        return Setting(n, alpha, error_f, None if sizes is None else np.array(sizes, np.float64))

    def _power_with(self, sizes: Sequence[int]) -> float:
        """Of the study, since the design would hold the sizes to its ratio."""
        return float(self.proposal.study.power(self._study_effect, self._setting(sizes)))
