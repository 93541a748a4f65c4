"""Checked arguments of either family, brought to the beta form.

F <= f exactly when B <= x, with a = dfn / 2, b = dfd / 2 and x = dfn f / (dfn f + dfd).
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from noncentral import _checks
from noncentral._checks import Floats


class BetaForm(NamedTuple):
    """Arrays of one shape. A point outside the support is moved to its nearer end.

    `x` and `y` = 1 - x are each right to a few roundings, so the smaller one is the one to trust.
    From F either may underflow, while `log_x` and `log_y` are infinite only at the ends.
    """

    x: Floats
    y: Floats
    log_x: Floats
    log_y: Floats
    a: Floats
    b: Floats
    nc1: Floats
    nc2: Floats

    def reflected(self) -> "BetaForm":
        """The form of 1 - B, whose lower tail is the upper tail of B."""
        return BetaForm(self.y, self.x, self.log_y, self.log_x, self.b, self.a, self.nc2, self.nc1)

    def take(self, index: ArrayLike) -> "BetaForm":
        """The elements at these places of the flattened arrays."""
        places = np.asarray(index)
        return BetaForm(*(field.flat[places] for field in self))


def checked_beta(
    x: ArrayLike, a: ArrayLike, b: ArrayLike, nc1: ArrayLike, nc2: ArrayLike
) -> tuple[Floats, ...]:
    """Check and broadcast the arguments of the beta family."""
    return _checks.broadcast(
        x=_checks.real("x", x),
        a=_checks.positive("a", a),
        b=_checks.positive("b", b),
        nc1=_checks.non_negative("nc1", nc1),
        nc2=_checks.non_negative("nc2", nc2),
    )


def checked_f(
    f: ArrayLike, dfn: ArrayLike, dfd: ArrayLike, nc1: ArrayLike, nc2: ArrayLike
) -> tuple[Floats, ...]:
    """Check and broadcast the arguments of the F family. Degrees of freedom must be finite."""
    return _checks.broadcast(
        f=_checks.real("f", f),
        dfn=_degrees_of_freedom("dfn", dfn),
        dfd=_degrees_of_freedom("dfd", dfd),
        nc1=_checks.non_negative("nc1", nc1),
        nc2=_checks.non_negative("nc2", nc2),
    )


def from_beta(x: ArrayLike, a: ArrayLike, b: ArrayLike, nc1: ArrayLike, nc2: ArrayLike) -> BetaForm:
    """The beta form of unchecked arguments of the beta family."""
    x, a, b, nc1, nc2 = checked_beta(x, a, b, nc1, nc2)
    x = np.clip(x, 0.0, 1.0)
    with np.errstate(divide="ignore", under="ignore"):
        return BetaForm(x, 1 - x, np.log(x), np.log1p(-x), a, b, nc1, nc2)


def from_f(
    f: ArrayLike, dfn: ArrayLike, dfd: ArrayLike, nc1: ArrayLike, nc2: ArrayLike
) -> BetaForm:
    """The beta form of unchecked arguments of the F family."""
    f, dfn, dfd, nc1, nc2 = checked_f(f, dfn, dfd, nc1, nc2)
    f = np.where(f > 0, f, 0.0)
    # The odds x / y = dfn f / dfd can leave the range of doubles, so their exponent goes apart.
    (f_digits, f_power), (n_digits, n_power), (d_digits, d_power) = map(np.frexp, (f, dfn, dfd))
    digits, power = f_digits * n_digits / d_digits, f_power + n_power - d_power
    with np.errstate(divide="ignore", over="ignore", under="ignore"):
        odds, inverse = np.ldexp(digits, power), np.ldexp(1 / digits, -power)
        lesser = np.minimum(odds, inverse)
        small, large = lesser / (1 + lesser), 1 / (1 + lesser)
        log_large = -np.log1p(lesser)
        log_small = log_large - np.abs(np.log(digits) + power * np.log(2))
    low = odds <= inverse
    x, y = np.where(low, small, large), np.where(low, large, small)
    log_x, log_y = np.where(low, log_small, log_large), np.where(low, log_large, log_small)
    return BetaForm(x, y, log_x, log_y, dfn / 2, dfd / 2, nc1, nc2)


def _degrees_of_freedom(name: str, value: ArrayLike) -> Floats:
    array = _checks.positive(name, value, infinite=True)
    _checks.require(name, array, array < np.inf, "finite (noncentral.special takes infinity)")
    # Below this, halving is no longer exact.
    _checks.require(name, array, array >= 1e-307, "at least 1e-307")
    return array


class Family(NamedTuple):
    """What code that serves both families needs to know of one."""

    names: tuple[str, str, str, str, str]
    units_per_shape: int  # a shape is half a number of degrees of freedom
    checked: Callable[..., tuple[Floats, ...]]
    to_form: Callable[..., BetaForm]


BETA = Family(("x", "a", "b", "nc1", "nc2"), 1, checked_beta, from_beta)
F = Family(("f", "dfn", "dfd", "nc1", "nc2"), 2, checked_f, from_f)
