"""Plan a study: choose a design, and ask for its power, its sample size or its detectable effect.

`n` is always the total number of subjects. An effect is given by the one keyword that names its
unit: `d`, `f`, `f2`, `eta2`, `w`, `r` or `gmr`.

Examples
--------
>>> from noncentral.planning import TTest
>>> TTest().sample_size(d=0.5, power=0.8)
128
"""

from noncentral.planning._correlation import Correlation
from noncentral.planning._designs import Anova, ChiSquare, Regression, RepeatedMeasures
from noncentral.planning._effects import cohens_f, cohens_w
from noncentral.planning._equivalence import Bioequivalence, Equivalence
from noncentral.planning._t_test import Contrast, TTest
from noncentral.planning._welch import Welch

__all__ = [
    "Anova",
    "Bioequivalence",
    "ChiSquare",
    "Contrast",
    "Correlation",
    "Equivalence",
    "Regression",
    "RepeatedMeasures",
    "TTest",
    "Welch",
    "cohens_f",
    "cohens_w",
]
