"""A design in words, for reports and for the titles of plots."""

import string

import numpy as np

from noncentral.planning import Anova, ChiSquare, Regression, RepeatedMeasures, TTest
from noncentral.planning._design import Design

_FACTOR_NAMES = string.ascii_uppercase + string.ascii_lowercase


def describe(design: Design, *, paired: bool = False) -> str:
    """Such as "one-way ANOVA, 3 groups": all that sets this design apart."""
    return ", ".join(filter(None, _phrases(design, paired)))


def _phrases(design: Design, paired: bool) -> list[str | None]:
    match design:
        case TTest(samples=samples, alternative=side, ratio=ratio):
            one_sample = "paired t test" if paired else "one-sample or paired t test"
            return [
                "two-sample t test" if samples == 2 else one_sample,
                side if side == "two-sided" else f"one-sided ({side})",
                None if ratio == 1 else f"groups in the ratio 1 : {ratio:g}",
            ]
        case Anova(levels=levels, term=term) if np.size(levels) > 1:
            factors = (f"{_FACTOR_NAMES[i]}({count})" for i, count in enumerate(np.ravel(levels)))
            tested = [_FACTOR_NAMES[i] for i in np.ravel(term or 0)]
            kind = "interaction" if len(tested) > 1 else "main effect of"
            return [f"{' x '.join(factors)} ANOVA", f"{kind} {' x '.join(tested)}"]
        case Anova(levels=levels):
            return ["one-way ANOVA", f"{np.prod(levels)} groups"]
        case Regression(predictors=predictors, tested=count):
            return [
                f"regression on {predictors} predictor{'s' * (predictors > 1)}",
                None if count in (None, predictors) else f"{count} of them tested",
            ]
        case RepeatedMeasures(groups=groups, correlation=correlation, epsilon=epsilon):
            return [
                f"repeated-measures ANOVA, {design.term} term",
                f"{design.measurements} measurements",
                None if groups == 1 else f"{groups} groups",
                None if correlation is None else f"correlation {correlation:g}",
                None if epsilon == 1 else f"epsilon {epsilon:g}",
            ]
        case ChiSquare(df=df):
            return ["chi-square test", f"df = {df}"]
    return [repr(design)]
