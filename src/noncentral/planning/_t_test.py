"""The t tests."""

from __future__ import annotations

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from noncentral import _checks, special
from noncentral._checks import Numbers
from noncentral._families import T
from noncentral.inference._arguments import Alternative, side_of
from noncentral.inference._study import Study
from noncentral.planning._design import Design, count, single

# Groups keep a ratio exactly if that takes blocks with at most this many in the smaller group.
_LARGEST_BLOCK = 10
_RATIO = _checks.Range("from 1e-6 to 1e6", 1e-6, 1e6)


@dataclass(frozen=True)
class TTest(Design):
    """Student's t test. Its effect is `d`, Cohen's d: for pairs, that of the differences.

    Parameters
    ----------
    samples : {1, 2}
        2 for two independent groups; 1 for one sample, or for pairs, each of which is a subject.
    alternative : {"two-sided", "greater", "less"}
        "greater" looks for a positive `d`, and "less" for a negative one.
    ratio : float
        The size of the second group over that of the first.

    Examples
    --------
    >>> from noncentral.planning import TTest
    >>> TTest().sample_size(d=0.5), TTest(ratio=2).sample_size(d=0.5)
    (128, 144)
    """

    samples: int = 2
    alternative: Alternative = "two-sided"
    ratio: float = 1

    _units = ("d",)
    _family = T

    def __post_init__(self) -> None:
        if self.samples not in (1, 2):
            raise ValueError(f"samples must be 1 (one sample or pairs) or 2, got {self.samples!r}")
        side_of(self.alternative)
        ratio = single("ratio", _RATIO.check("ratio", self.ratio))
        if self.samples == 1 and ratio != 1:
            raise ValueError(f"ratio is for two samples, got ratio={self.ratio!r} with samples=1")
        vars(self).update(samples=count("samples", self.samples), ratio=ratio)

    @cached_property
    def _study(self) -> Study:
        if self.samples == 1:
            return Study(1, 1, fewest=2, alternative=self.alternative)
        larger = max(self.ratio, 1 / self.ratio)
        block, step = Fraction(larger).limit_denominator(_LARGEST_BLOCK), 1
        if math.isclose(block, larger):
            larger, step = float(block), block.numerator + block.denominator
        return Study(1, 2, fewest=max(3, 1 + larger), step=step, alternative=self.alternative)

    @property
    def _f_per_unit(self) -> float:
        return 1.0 if self.samples == 1 else math.sqrt(self.ratio) / (1 + self.ratio)

    @property
    def _cells(self) -> int:
        return self.samples

    def _shares(self, n: float) -> tuple[float, ...]:
        if self.ratio == 1:
            return super()._shares(n)
        smaller = n / (1 + max(self.ratio, 1 / self.ratio))
        if n % self._step == 0:
            # Towards equal groups, which have more power.
            smaller = round(smaller) if self._step > 1 else min(math.ceil(smaller), n // 2)
        return (smaller, n - smaller) if self.ratio > 1 else (n - smaller, smaller)

    def _in_own_family(
        self, n: Numbers, f: Numbers, nc2: Numbers, alpha: Numbers
    ) -> tuple[tuple[Numbers | float, ...], tuple[Numbers, ...]]:
        side, df = side_of(self.alternative), self._study.dfd(n)
        critical = special.dnct_isf(alpha if side else alpha / 2, df, 0, 0)
        ends = (side * critical,) if side else (-critical, critical)
        return (df, self._study.delta(n, f), nc2), ends

    def _require_detectable(self, unit: str, size: Numbers) -> None:
        super()._require_detectable(unit, size)
        side = side_of(self.alternative)
        allowed = (
            f"{'positive' if side > 0 else 'negative'} for the alternative {self.alternative!r} "
            "(on the wrong side of a one-sided test, more subjects give less power)"
        )
        _checks.require(unit, size, side * size >= 0, allowed)
