"""The designs that are analysed by an F or a chi-square test."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from noncentral import _checks, special
from noncentral._checks import Numbers
from noncentral._families import CHI2
from noncentral.inference._study import Study
from noncentral.planning._design import Design, count, single


@dataclass(frozen=True)
class Anova(Design):
    """A fixed-effects ANOVA with equal cells. Its effect is `f`, `f2` or `eta2` (partial).

    Parameters
    ----------
    levels : int or tuple of int
        The number of groups, or of the levels of each factor. All interactions are fitted.
    term : int or tuple of int, optional
        With several factors, the one that is tested, counted from 0; or those whose interaction is.

    Examples
    --------
    >>> from noncentral.planning import Anova
    >>> Anova(3).sample_size(f=0.25), Anova((2, 3), term=(0, 1)).sample_size(eta2=0.06)
    (159, 156)
    """

    levels: int | Sequence[int]
    term: int | Sequence[int] | None = None

    def __post_init__(self) -> None:
        levels = tuple(count("levels", each, least=2) for each in _several(self.levels))
        if not levels:
            raise ValueError("levels must hold the number of levels of at least one factor")
        count("the number of cells", math.prod(levels))
        vars(self)["levels"] = levels if np.ndim(self.levels) else levels[0]
        if self.term is None:
            if len(levels) > 1:
                raise ValueError(
                    "with several factors, term must say what is tested: term=0 for the main "
                    "effect of the first, term=(0, 1) for the interaction of the first two"
                )
            return
        factors = _several(self.term)
        known = all(np.ndim(each) == 0 and each in range(len(levels)) for each in factors)
        if not known or not factors or len(set(factors)) < len(factors):
            raise ValueError(
                f"term must name different factors from 0 to {len(levels) - 1}, got {self.term!r}"
            )
        factors = tuple(map(int, factors))
        vars(self)["term"] = factors if np.ndim(self.term) else factors[0]

    @cached_property
    def _study(self) -> Study:
        levels = _several(self.levels)
        dfn = math.prod(levels[factor] - 1 for factor in _several(self.term or 0))
        cells = math.prod(levels)
        return Study(dfn, cells, fewest=cells + 1, step=cells)


@dataclass(frozen=True)
class Regression(Design):
    """The F test in a linear regression on fixed predictors, with an intercept.

    Its effect is `f2`, `f`, or `eta2`: the R squared, partial if only some predictors are tested.

    Parameters
    ----------
    predictors : int
        The number of predictors in the full model.
    tested : int, optional
        How many of them are tested; by default all.

    Examples
    --------
    >>> from noncentral.planning import Regression
    >>> Regression(5).sample_size(f2=0.15), Regression(5, tested=2).sample_size(f2=0.15)
    (92, 68)
    """

    predictors: int
    tested: int | None = None

    def __post_init__(self) -> None:
        vars(self)["predictors"] = count("predictors", self.predictors)
        if self.tested is not None:
            vars(self)["tested"] = count("tested", self.tested)
            if self.tested > self.predictors:
                raise ValueError(
                    f"tested must be at most the {self.predictors} predictors, got {self.tested}"
                )

    @cached_property
    def _study(self) -> Study:
        terms = self.predictors + 1
        return Study(self.tested or self.predictors, terms, fewest=terms + 1)


@dataclass(frozen=True)
class RepeatedMeasures(Design):
    """An ANOVA in which each subject is measured several times. Its effect is `f`, `f2` or `eta2`.

    Parameters
    ----------
    measurements : int
        The number of measurements of each subject.
    groups : int
        The number of equal groups of subjects.
    term : {"within", "between", "interaction"}
        What is tested: the measurements, the groups, or their interaction.
    correlation : float, optional
        Without it the effect is partial, as an ANOVA table prints it. With it, the correlation
        between a subject's measurements, `f` is in units of one measurement's standard deviation,
        which is G*Power's default. The two can differ severalfold in the sample size.
    epsilon : float
        The correction for non-sphericity, from ``1 / (measurements - 1)`` to 1. It does not touch
        the between term.

    Examples
    --------
    >>> from noncentral.planning import RepeatedMeasures
    >>> RepeatedMeasures(3).sample_size(eta2=0.05)
    94
    >>> RepeatedMeasures(4, groups=2, correlation=0.5).sample_size(f=0.25, power=0.95)
    36
    """

    measurements: int
    groups: int = 1
    term: Literal["within", "between", "interaction"] = "within"
    correlation: float | None = None
    epsilon: float = 1

    def __post_init__(self) -> None:
        _checks.one_of("term", self.term, ("within", "between", "interaction"))
        vars(self).update(
            measurements=count("measurements", self.measurements, least=2),
            groups=count("groups", self.groups),
            epsilon=single("epsilon", self.epsilon),
        )
        if self.groups == 1 and self.term != "within":
            raise ValueError(f"groups must be at least 2 for the {self.term} term, got 1")
        bound, given = 1 / (self.measurements - 1), f"with {self.measurements} measurements"
        valid = bound <= self.epsilon <= 1
        _checks.require("epsilon", self.epsilon, valid, f"from {bound!r} to 1 {given}")
        if self.correlation is not None:
            vars(self)["correlation"] = r = single("correlation", self.correlation)
            valid = r < 1 and 1 + (self.measurements - 1) * r > 0
            _checks.require("correlation", r, valid, f"above {-bound:g} and below 1 {given}")

    @cached_property
    def _study(self) -> Study:
        m, r, groups = self.measurements, self.correlation, self.groups
        if self.term == "between":
            dfn, dfd_each = groups - 1.0, 1.0
            weight = 1 if r is None else m / (1 + (m - 1) * r)
        else:
            dfd_each = (m - 1) * self.epsilon
            dfn = dfd_each * (groups - 1 if self.term == "interaction" else 1)
            weight = dfd_each if r is None else m * self.epsilon / (1 - r)
        return Study(dfn, groups, fewest=groups + 1, step=groups, dfd_each=dfd_each, weight=weight)

    def _require_unit(self, unit: str) -> None:
        super()._require_unit(unit)
        if unit == "eta2" and self.correlation is not None:
            raise ValueError(
                "eta2 cannot go with correlation: a partial eta squared already holds the "
                "correlation, which would be counted twice. Leave out correlation, or use f in "
                "units of one measurement's standard deviation"
            )


@dataclass(frozen=True)
class ChiSquare(Design):
    """Pearson's chi-square test, in its large-sample form. Its effect is `w`, Cohen's w.

    Parameters
    ----------
    df : int
        The degrees of freedom: categories less one, or ``(rows - 1) * (columns - 1)``.

    Examples
    --------
    >>> from noncentral.planning import ChiSquare
    >>> ChiSquare(5).sample_size(w=0.3, power=0.95)
    220
    """

    df: int

    _units = ("w",)
    _family = CHI2

    def __post_init__(self) -> None:
        vars(self)["df"] = count("df", self.df)

    @cached_property
    def _study(self) -> Study:
        return Study(self.df, 0, fewest=1, dfd_each=math.inf)

    def _in_own_family(
        self, n: Numbers, f: Numbers, nc2: Numbers, alpha: Numbers
    ) -> tuple[tuple[Numbers | float, ...], tuple[Numbers, ...]]:
        return (self.df, self._study.noncentrality(n, f)), (special.ncx2_isf(alpha, self.df, 0),)


def _several(value: int | Sequence[int]) -> tuple[int, ...]:
    return tuple(value) if np.iterable(value) and not isinstance(value, str) else (value,)
