"""The three questions that every design answers."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from typing import ClassVar, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from noncentral import _checks
from noncentral._checks import INNER_PROBABILITY, Arguments, Numbers
from noncentral._families import F, Family
from noncentral.inference._study import EFFECT, MOST_SUBJECTS, Study, whole
from noncentral.planning._units import UNITS

_SIZE = _checks.Range(f"from 1 to {MOST_SUBJECTS:g}", 1, MOST_SUBJECTS)
_COMMON = {"alpha": INNER_PROBABILITY, "error_f": EFFECT}
_POWER = {name: Arguments(n=_SIZE, **_COMMON, **{name: UNITS[name].range}) for name in UNITS}
_SAMPLE_SIZE = {
    name: Arguments(power=INNER_PROBABILITY, **_COMMON, **{name: UNITS[name].range})
    for name in UNITS
}
_DETECTABLE = Arguments(n=_SIZE, power=INNER_PROBABILITY, **_COMMON)


class Outline(NamedTuple):
    """One study in numbers, for a report."""

    family: Family  # of the test's statistic
    parameters: dict[str, float]  # of the statistic's true distribution, by the family's names
    critical: tuple[float, ...]  # for a two-sided t test, the lower and the upper value
    groups: tuple[float, ...]  # see `Design._shares`
    cells: int  # the number of groups
    power: float


class Design(ABC):
    """A subclass describes its test as a `Study`, and all else follows from that."""

    _units: ClassVar[tuple[str, ...]] = ("f", "f2", "eta2")
    _family: ClassVar[Family] = F

    def power(
        self,
        *,
        n: ArrayLike,
        alpha: ArrayLike = 0.05,
        error_f: ArrayLike = 0,
        **effect: ArrayLike,
    ) -> Numbers:
        """The probability that the test rejects.

        Parameters
        ----------
        n : array_like
            The number of subjects in all groups together.
        alpha : array_like
            The level of the test.
        error_f : array_like
            Cohen's f of an effect that the model leaves in the error term.
        **effect : array_like
            The true effect, by one keyword that names its unit: `d` for a t test; `f`, `f2` or
            `eta2` for an F test; `w` for a chi-square test.

        Returns
        -------
        float or ndarray
            The power.

        Examples
        --------
        >>> from noncentral.planning import Anova
        >>> Anova(3).power(n=[60, 159], f=0.25).round(4)
        array([0.3744, 0.8049])
        """
        unit = self._unit_of(effect)
        n, alpha, error_f, size = _POWER[unit].check(n, alpha, error_f, effect[unit])
        study = self._checked_study(error_f, n)
        return study.power(n, self._to_f(unit, size), error_f, alpha)

    def sample_size(
        self,
        *,
        power: ArrayLike = 0.8,
        alpha: ArrayLike = 0.05,
        error_f: ArrayLike = 0,
        **effect: ArrayLike,
    ) -> int | NDArray[np.int64]:
        """The least number of subjects that reaches a power and fills the groups as designed.

        Parameters
        ----------
        power : array_like
            The power to reach, above `alpha` and below 1.
        alpha, error_f, **effect : array_like
            As for the method `power`: the effect is one of `d`, `f`, `f2`, `eta2` and `w`.

        Returns
        -------
        int or ndarray
            The number of subjects in all groups together.

        Examples
        --------
        >>> from noncentral.planning import Anova
        >>> Anova(3).sample_size(f=0.25, power=[0.8, 0.95])
        array([159, 252])
        """
        unit = self._unit_of(effect)
        power, alpha, error_f, size = _SAMPLE_SIZE[unit].check(power, alpha, error_f, effect[unit])
        study = self._checked_study(error_f)
        self._require_detectable(unit, size)
        f = self._to_f(unit, size)
        return whole(study.least_size(f, error_f, power, alpha, given=(unit, size), strict=True))

    def detectable(
        self,
        unit: str,
        *,
        n: ArrayLike,
        power: ArrayLike = 0.8,
        alpha: ArrayLike = 0.05,
        error_f: ArrayLike = 0,
    ) -> Numbers:
        """The least effect against which `n` subjects reach a power.

        Parameters
        ----------
        unit : {"d", "f", "f2", "eta2", "w"}
            The unit of the result.
        power : array_like
            The power to reach, above `alpha` and below 1.
        n, alpha, error_f : array_like
            As for the method `power`.

        Returns
        -------
        float or ndarray
            The effect; negative for a t test whose alternative is "less".

        Examples
        --------
        >>> from noncentral.planning import TTest
        >>> print(TTest().detectable("d", n=100).round(4))
        0.5659
        """
        self._require_unit(unit)
        n, power, alpha, error_f = _DETECTABLE.check(n, power, alpha, error_f)
        f = self._checked_study(error_f, n).least_effect(n, error_f, power, alpha)
        with np.errstate(over="ignore", invalid="ignore"):
            effect = UNITS[unit].from_f(f / self._f_per_unit)
        words, low, high = UNITS[unit].range
        if not _checks.everywhere(valid := (effect >= low) & (effect <= high)):
            allowed = f"larger (the detectable {unit}, once rounded, must be {words})"
            _checks.require("n", n, valid, allowed)
        return effect

    def __getstate__(self) -> dict[str, object]:
        # A pickle holds the fields alone, not what is cached from them.
        return {name: value for name, value in vars(self).items() if not name.startswith("_")}

    @property
    @abstractmethod
    def _study(self) -> Study: ...

    @property
    def _f_per_unit(self) -> float:
        return 1.0

    @property
    def _cells(self) -> int:
        """The number of groups."""
        return int(self._study.step)

    @property
    def _step(self) -> int:
        """Every sample size is a multiple of this."""
        return int(self._study.step)

    @property
    def _least(self) -> int:
        """The smallest sample size."""
        return math.ceil(float(self._study.fewest) / self._step) * self._step

    def _shares(self, n: float) -> tuple[float, ...]:
        """The subjects in each group: one number if the groups are equal."""
        return (n / self._cells,)

    def _outline(
        self, *, n: float, alpha: float = 0.05, error_f: float = 0, **effect: float
    ) -> Outline:
        """The study that `power` describes, given the same arguments as single numbers."""
        power = self.power(n=n, alpha=alpha, error_f=error_f, **effect)
        ((unit, size),) = effect.items()
        subjects, level, error, effect_size = map(np.float64, (n, alpha, error_f, size))
        f, nc2 = self._to_f(unit, effect_size), self._study.noncentrality(subjects, error)
        parameters, critical = self._in_own_family(subjects, f, nc2, level)
        return Outline(
            self._family,
            dict(zip(self._family.names, map(float, parameters), strict=True)),
            tuple(map(float, critical)),
            self._shares(n),
            self._cells,
            float(power),
        )

    def _in_own_family(
        self, n: Numbers, f: Numbers, nc2: Numbers, alpha: Numbers
    ) -> tuple[tuple[Numbers | float, ...], tuple[Numbers, ...]]:
        """The parameters and the critical values of `_family`, from those of the study."""
        study = self._study
        critical = study.critical_value(n, alpha)
        return (study.dfn, study.dfd(n), study.noncentrality(n, f), nc2), (critical,)

    def _unit_of(self, effect: dict[str, ArrayLike]) -> str:
        for name in effect:
            if name not in UNITS:
                raise TypeError(f"unexpected keyword argument {name!r}; {self._how_to_give()}")
        if len(effect) != 1:
            raise ValueError(f"{self._how_to_give()}, got {' and '.join(effect) or 'none'}")
        (unit,) = effect
        self._require_unit(unit)
        return unit

    def _require_unit(self, unit: str) -> None:
        if unit not in self._units:
            raise ValueError(f"{self._how_to_give()}, got {unit!r}")

    def _how_to_give(self) -> str:
        *others, last = self._units
        choices = f"exactly one of {', '.join(others)} or {last}" if others else last
        return f"{type(self).__name__} takes its effect as {choices}"

    def _require_detectable(self, unit: str, size: Numbers) -> None:
        allowed = "other than 0 (with no effect, no sample size gives more power than alpha)"
        _checks.require(unit, size, size != 0, allowed)

    def _to_f(self, unit: str, size: Numbers) -> Numbers:
        return UNITS[unit].to_f(size) * self._f_per_unit

    def _checked_study(self, error_f: Numbers, n: Numbers | None = None) -> Study:
        study = self._study
        if study.dfd_each == math.inf:
            _checks.require("error_f", error_f, error_f == 0, "0 (the test has no error term)")
        if n is not None and not _checks.everywhere(enough := n >= study.fewest):
            reason = "a subject in each group, and one more than the model has terms"
            _checks.require("n", n, enough, f"at least {study.fewest:.15g} ({reason})")
        return study


def count(name: str, value: object, least: int = 1) -> int:
    """A number of levels, predictors or measurements."""
    number = single(name, value)
    if isinstance(value, bool) or not least <= number <= 1e9 or number % 1:
        raise ValueError(f"{name} must be a whole number from {least} to 1e9, got {value!r}")
    return int(number)


def single(name: str, value: object) -> float:
    """A number that describes a design, and so does not broadcast."""
    array = _checks.real(name, value)  # type: ignore[arg-type]
    if array.ndim:
        raise ValueError(f"{name} must be a single number, got {value!r:.80}")
    return float(array)
