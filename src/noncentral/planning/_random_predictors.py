"""A regression whose predictors are sampled, jointly normal.

Given the predictors, the statistic is F with nc1 = f^2 V, where V is a chi-square on n - 1 less
the predictors that are not tested. The power is the mean over V of that F's tail.
"""

from dataclasses import dataclass

import numpy as np

from noncentral import special
from noncentral._checks import Floats, Numbers
from noncentral.inference._average import average_over_chi2
from noncentral.inference._power import power as f_power
from noncentral.planning._averaged import AveragedStudy
from noncentral.planning._study import Outline, Setting


@dataclass(kw_only=True)
class RandomPredictorsStudy(AveragedStudy):
    """Its effect is Cohen's f."""

    dfn: int

    def power(self, effect: Numbers, setting: Setting) -> Numbers:
        def given(v: Floats, critical: Floats, dfd: Floats, f2: Floats) -> Numbers:
            tail: Numbers = special.dncf_sf(critical, self.dfn, dfd, f2 * v, 0)
            return tail

        dfd, critical = self._dfd_and_critical(setting)
        return average_over_chi2(given, self.dfn + dfd, critical, dfd, effect**2)

    def rough_power(self, effect: Numbers, setting: Setting) -> Numbers:
        dfd = setting.n - self.model_terms
        return f_power(self.dfn, dfd, effect**2 * (self.dfn + dfd), alpha=setting.alpha)

    def detectable(self, target: Numbers, setting: Setting) -> Numbers:
        return self.effect_by_search(target, setting, 1 / np.sqrt(setting.n))

    def outline(self, effect: Numbers, setting: Setting) -> Outline:
        dfd, critical = self._dfd_and_critical(setting)
        return Outline("F", {"dfn": self.dfn, "dfd": dfd}, {}, (critical,))

    def _dfd_and_critical(self, setting: Setting) -> tuple[Numbers, Numbers]:
        dfd = setting.n - self.model_terms
        return dfd, special.dncf_isf(setting.alpha, self.dfn, dfd, 0, 0)
