"""The non-central chi-square distribution."""

from __future__ import annotations

from flint import arb, fmpq

from noncentral import _families
from noncentral.certified import _arguments
from noncentral.certified._arguments import Extended, Number
from noncentral.certified._family import Ratio, density_at_zero
from noncentral.certified._ratio import CONSTANT, Event, Side


class ChiSquare(Ratio):
    """2 X1, beside a constant X2."""

    family = _families.CHI2

    def _sides(self, parameters: list[Extended]) -> tuple[Side, Side]:
        return self.side(*parameters), CONSTANT

    def event(self, point: Number) -> Event | fmpq:
        x = self.exact(point)
        if isinstance(x, float) or x <= 0:
            return fmpq(int(x > 0))
        event = Event(self.first, self.second, x / 2, self.second.shape)
        if event.has_constant():
            _arguments.check_chi_square("x", point, event, self.digits, ("x", "nc"))
        return event

    def jacobian(self, event: Event) -> arb:
        return 1 / arb(2 * event.top)

    def _density_without_event(self, point: Extended) -> arb:
        return density_at_zero(self.first, CONSTANT, fmpq(1, 2)) if point == 0 else arb(0)

    def _from_ratio(self, ratio: arb) -> arb:
        return 2 * ratio


def ncx2_cdf(x: Number, df: Number, nc: Number, *, digits: int = 50) -> arb:
    """P(X <= x) for the non-central chi-square distribution, proved.

    Parameters
    ----------
    x : float, int, Fraction, Decimal or str
        The point. Every argument is taken exactly: "0.1" is a tenth, and 0.1 the nearest double.
    df : float, int, Fraction, Decimal or str
        Positive degrees of freedom.
    nc : float, int, Fraction, Decimal or str
        The non-centrality, at least 0.
    digits : int
        Significant digits to prove, from 1 to 10,000.

    Returns
    -------
    flint.arb
        A ball that contains the probability.

    Raises
    ------
    ValueError
        For an invalid argument, or one past the limits. Half the degrees of freedom and the
        non-centrality go up to S: 1e8 for 200 digits, 1e7 for 2,000 and 1e4 for 10,000.
        `nc * x` goes up to 10 S^2.

    Examples
    --------
    >>> from noncentral import certified
    >>> print(certified.ncx2_cdf("7.5", 3, 2, digits=20))
    [0.78999139365755207498 +/- 2.32e-21]
    """
    return ChiSquare.checked(df, nc, digits=digits).probability(x, "lower")


def ncx2_sf(x: Number, df: Number, nc: Number, *, digits: int = 50) -> arb:
    """P(X > x) for the non-central chi-square distribution, proved.

    Parameters
    ----------
    x, df, nc, digits
        As for `ncx2_cdf`.

    Returns
    -------
    flint.arb
        A ball that contains the probability, to `digits` digits however small it is.

    Examples
    --------
    >>> from noncentral import certified
    >>> print(certified.ncx2_sf(5000, 2, 30, digits=20))
    [1.9628849533263870914e-926 +/- 2.14e-946]
    """
    return ChiSquare.checked(df, nc, digits=digits).probability(x, "upper")


def ncx2_pdf(x: Number, df: Number, nc: Number, *, digits: int = 50) -> arb:
    """The density of the non-central chi-square distribution, proved.

    Parameters
    ----------
    x, df, nc, digits
        As for `ncx2_cdf`.

    Returns
    -------
    flint.arb
        A ball that contains the density. At 0 it may be infinite.

    Examples
    --------
    >>> from noncentral import certified
    >>> print(certified.ncx2_pdf(1000, 100, 900, digits=20))
    [0.0064693183253582435762 +/- 4.97e-23]
    """
    return ChiSquare.checked(df, nc, digits=digits).density(x)


def ncx2_ppf(p: Number, df: Number, nc: Number, *, digits: int = 50) -> arb:
    """The x with P(X <= x) = p for the non-central chi-square distribution, proved.

    Parameters
    ----------
    p : float, int, Fraction, Decimal or str
        The probability, from 0 to 1.
    df, nc, digits
        As for `ncx2_cdf`.

    Returns
    -------
    flint.arb
        A ball that contains the quantile. A `p` of 0 or 1 gives an end of the support.

    Examples
    --------
    >>> from noncentral import certified
    >>> print(certified.ncx2_ppf("0.95", 3, 2, digits=20))
    [12.283753723128016205 +/- 2.18e-20]
    """
    return ChiSquare.checked(df, nc, digits=digits).quantile(p, "lower")


def ncx2_isf(p: Number, df: Number, nc: Number, *, digits: int = 50) -> arb:
    """The x with P(X > x) = p for the non-central chi-square distribution, proved.

    Parameters
    ----------
    p : float, int, Fraction, Decimal or str
        The probability, from 0 to 1.
    df, nc, digits
        As for `ncx2_cdf`.

    Returns
    -------
    flint.arb
        A ball that contains the quantile. A `p` of 0 or 1 gives an end of the support.

    Examples
    --------
    >>> from noncentral import certified
    >>> print(certified.ncx2_isf("1e-12", 3, 2, digits=20))
    [75.686801331174352033 +/- 3.56e-19]
    """
    return ChiSquare.checked(df, nc, digits=digits).quantile(p, "upper")
