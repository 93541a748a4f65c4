"""The non-centrality at which the F distribution has a given tail probability."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.optimize import elementwise

from noncentral import _checks, special
from noncentral._checks import Floats
from noncentral.inference._arguments import Result, Unreachable, raises

# The search runs in log(1 + nc), which resolves small roots and reaches huge ones in a few steps.
_LAST_POSITION = float(np.log(1e308))


def solve_nc1(
    p: ArrayLike,
    f: ArrayLike,
    dfn: ArrayLike,
    dfd: ArrayLike,
    nc2: ArrayLike = 0,
    *,
    unreachable: Unreachable = "raise",
) -> Result:
    """The numerator's non-centrality at which the cdf at `f` equals `p`.

    The cdf falls towards 0 as `nc1` grows, so there is one root for each positive `p` up to
    the cdf at ``nc1 = 0``, and none for any other.

    Parameters
    ----------
    p : array_like
        The value of the cdf.
    f : array_like
        The point, positive and finite.
    dfn, dfd : array_like
        Degrees of freedom; `dfd` may be infinite.
    nc2 : array_like
        The denominator's non-centrality.
    unreachable : {"raise", "nan"}
        Where there is no root: raise a ValueError that gives the reachable range of `p`, or
        return NaN for that element.

    Returns
    -------
    float or ndarray
        `nc1`.

    Examples
    --------
    >>> from noncentral.inference import solve_nc1
    >>> print(solve_nc1(0.975, 4, 5, 200).round(11))
    3.07250195994
    >>> solve_nc1([0.5, 0.9999], 4, 5, 200, unreachable="nan").round(6)
    array([15.907173,       nan])
    """
    arrays = _checks.broadcast(
        p=_checks.probability("p", p),
        f=_checks.positive("f", f),
        dfn=_checks.positive("dfn", dfn),
        dfd=_checks.positive("dfd", dfd, infinite=True),
        nc2=_checks.non_negative("nc2", nc2),
    )
    return _solve(_NC1, arrays, strict=raises(unreachable))


def solve_nc2(
    p: ArrayLike,
    f: ArrayLike,
    dfn: ArrayLike,
    dfd: ArrayLike,
    nc1: ArrayLike,
    *,
    unreachable: Unreachable = "raise",
) -> Result:
    """The denominator's non-centrality at which the cdf at `f` equals `p`.

    The cdf rises towards 1 as `nc2` grows, so there is one root for each `p` below 1 down to
    the cdf at ``nc2 = 0``, and none for any other.

    Parameters
    ----------
    p : array_like
        The value of the cdf.
    f : array_like
        The point, positive and finite.
    dfn, dfd : array_like
        Degrees of freedom; `dfn` may be infinite.
    nc1 : array_like
        The numerator's non-centrality.
    unreachable : {"raise", "nan"}
        Where there is no root: raise a ValueError that gives the reachable range of `p`, or
        return NaN for that element.

    Returns
    -------
    float or ndarray
        `nc2`.

    Examples
    --------
    The bias in the error term that brings the power of a test with critical value 3.49 to 0.5:

    >>> from noncentral.inference import solve_nc2
    >>> print(solve_nc2(0.5, 3.49, 3, 12, 15).round(6))
    8.292535
    """
    arrays = _checks.broadcast(
        p=_checks.probability("p", p),
        f=_checks.positive("f", f),
        dfn=_checks.positive("dfn", dfn, infinite=True),
        dfd=_checks.positive("dfd", dfd),
        nc1=_checks.non_negative("nc1", nc1),
    )
    return _solve(_NC2, arrays, strict=raises(unreachable))


def nc1_interval(
    f: ArrayLike,
    dfn: ArrayLike,
    dfd: ArrayLike,
    nc2: ArrayLike = 0,
    *,
    confidence: ArrayLike = 0.95,
) -> tuple[Result, Result]:
    """An equal-tailed confidence interval for `nc1` from an observed F statistic.

    Each end is the non-centrality that leaves ``(1 - confidence) / 2`` in one tail beyond `f`,
    or 0 where `f` is too small for any to do so.

    Parameters
    ----------
    f : array_like
        The observed statistic, finite and at least 0.
    dfn, dfd : array_like
        Degrees of freedom; `dfd` may be infinite.
    nc2 : array_like
        The denominator's non-centrality, taken as known.
    confidence : array_like
        The confidence level, strictly between 0 and 1.

    Returns
    -------
    low, high : float or ndarray
        The ends of the interval.

    Examples
    --------
    >>> from noncentral.inference import nc1_interval
    >>> low, high = nc1_interval([1.5, 4], 5, 200)
    >>> low.round(6), high.round(6)
    (array([0.      , 3.072502]), array([16.932105, 37.141557]))
    """
    f, dfn, dfd, nc2, confidence = _checks.broadcast(
        f=_checks.non_negative("f", f),
        dfn=_checks.positive("dfn", dfn),
        dfd=_checks.positive("dfd", dfd, infinite=True),
        nc2=_checks.non_negative("nc2", nc2),
        confidence=_checks.probability("confidence", confidence, ends=False),
    )
    log_tail = np.log((1 - confidence) / 2)
    low, high = (
        _root(_NC1, _Equation(np.full(f.shape, upper), log_tail, f, dfn, dfd, nc2), f > 0)
        for upper in (True, False)
    )
    _checks.require("f", f, ~np.isnan(low + high), "small enough for nc1 to be computed")
    return low[()], high[()]


class _Equation(NamedTuple):
    """One tail at `f` is to have the log `log_tail`; `known` is the other non-centrality."""

    upper: NDArray[np.bool_]
    log_tail: Floats
    f: Floats
    dfn: Floats
    dfd: Floats
    known: Floats

    def select(self, where: NDArray[np.bool_]) -> "_Equation":
        return _Equation(self.upper[where], *(array[where] for array in self[1:]))


class _Unknown(NamedTuple):
    """Which non-centrality is sought, and which way it moves the cdf."""

    name: str
    raises_cdf: bool

    def pair(self, nc: Floats, known: Floats) -> tuple[Floats, Floats]:
        return (known, nc) if self.raises_cdf else (nc, known)

    def shortfall(self, position: Floats, equation: _Equation) -> Floats:
        """How far the log of the tail is from its target: positive below the root."""
        upper, log_tail, f, dfn, dfd, known = equation
        arguments = (f, dfn, dfd, *self.pair(np.expm1(position), known))
        reached = np.empty(np.shape(f))
        special.dncf_logsf(*arguments, out=reached, where=upper)
        special.dncf_logcdf(*arguments, out=reached, where=~upper)
        gap = np.where(upper == self.raises_cdf, reached - log_tail, log_tail - reached)
        # Logs of tails span hundreds of orders of magnitude, which would stall interpolation.
        return np.asarray(np.arcsinh(np.clip(gap, -1e300, 1e300)))

    def guess(self, equation: _Equation) -> Floats:
        """The position at which the means of the two chi-squares have about the ratio `f`."""
        own, other, log_ratio = equation.dfn, equation.dfd, np.log(equation.f)
        if self.raises_cdf:
            own, other, log_ratio = other, own, -log_ratio
        with np.errstate(over="ignore"):
            log_mean = log_ratio + np.log(own) + np.log1p(equation.known / other)
        return np.asarray(np.clip(log_mean, 1, _LAST_POSITION))


_NC1 = _Unknown("nc1", raises_cdf=False)
_NC2 = _Unknown("nc2", raises_cdf=True)


def _solve(unknown: _Unknown, arguments: tuple[Floats, ...], strict: bool) -> Result:
    p, f, dfn, dfd, known = arguments
    zero = np.zeros(p.shape)
    at_zero = np.asarray(special.dncf_cdf(f, dfn, dfd, *unknown.pair(zero, known)))
    inside = (p > 0) & (p < 1)
    tail = np.where(inside, np.minimum(p, 1 - p), 0.5)
    log_tail = np.log(tail)
    # A p that differs from the cdf at 0 by no more than the error of either has the root 0.
    slack = tail * _tail_error(log_tail) + 2 * np.spacing(p)
    reachable = inside & ((at_zero - p if unknown.raises_cdf else p - at_zero) <= slack)
    if strict and not reachable.all():
        end = float(at_zero.flat[np.argmin(reachable)])
        allowed = f"[{end!r}, 1)" if unknown.raises_cdf else f"(0, {end!r}]"
        if end == (0 if unknown.raises_cdf else 1):
            allowed = "(0, 1)"
        trend = "rises" if unknown.raises_cdf else "falls"
        reason = f"the cdf is {end:.6g} at {unknown.name} = 0 and {trend} as {unknown.name} grows"
        _checks.require("p", p, reachable, f"in {allowed} to have a root ({reason})")

    root = _root(unknown, _Equation(p > 0.5, log_tail, f, dfn, dfd, known), reachable)
    if strict:
        _checks.require(
            "p", p, ~np.isnan(root), f"reached at an {unknown.name} small enough to be computed"
        )
    return np.where(reachable, root, np.nan)[()]


def _tail_error(log_tail: Floats) -> Floats:
    """By how much, relatively, two computed values of one tail may differ."""
    return 2e-13 - 4e-15 * log_tail


def _root(unknown: _Unknown, equation: _Equation, wanted: NDArray[np.bool_]) -> Floats:
    """The root where `wanted`: 0 if it is not positive, NaN if it is past the kernel's range."""
    root = np.zeros(equation.f.shape)
    positive = np.zeros(root.shape, bool)
    shortfall = unknown.shortfall(root[wanted], equation.select(wanted))
    positive[wanted] = ~(shortfall <= _tail_error(equation.log_tail[wanted]))
    if positive.any():
        equation = equation.select(positive)
        found = elementwise.find_root(
            lambda position, *arrays: unknown.shortfall(position, _Equation(*arrays)),
            _bracket(unknown, equation),
            args=equation,
            tolerances={"xrtol": 1e-15, "fatol": 1e-15},
            maxiter=200,
        )
        root[positive] = np.where(found.success, np.expm1(found.x), np.nan)
    return root


def _bracket(unknown: _Unknown, equation: _Equation) -> tuple[Floats, Floats]:
    """Positions on either side of a positive root."""
    high = unknown.guess(equation)
    low = np.zeros_like(high)
    short = np.ones(high.shape, bool)
    step = 1.0
    while short.any():
        short[short] = unknown.shortfall(high[short], equation.select(short.copy())) > 0
        short &= high < _LAST_POSITION
        low[short] = high[short]
        high[short] = np.minimum(high[short] + step, _LAST_POSITION)
        step *= 1.5
    return low, high
