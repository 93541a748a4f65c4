"""The doubly non-central beta distribution."""

from __future__ import annotations

from flint import arb, fmpq

from noncentral import _families
from noncentral.certified._arguments import Extended, Number
from noncentral.certified._family import Ratio, density_at_zero
from noncentral.certified._passages import documented_for
from noncentral.certified._ratio import Event, Side


class Beta(Ratio):
    """X1 / (X1 + X2)."""

    family = _families.BETA
    per_shape = 1

    def _sides(self, parameters: list[Extended]) -> tuple[Side, Side]:
        a, b, nc1, nc2 = parameters
        return self.side(a, nc1), self.side(b, nc2)

    def event(self, point: Number) -> Event | fmpq:
        x = self.exact(point)
        if isinstance(x, float) or not 0 < x < 1:
            return fmpq(int(x > 0))
        return Event(self.first, self.second, x, 1 - x)

    def jacobian(self, event: Event) -> arb:
        return 1 / (arb(event.top) * event.bottom)

    def _density_without_event(self, point: Extended) -> arb:
        if point == 0:
            return density_at_zero(self.first, self.second)
        return density_at_zero(self.second, self.first) if point == 1 else arb(0)

    def _from_ratio(self, ratio: arb) -> arb:
        return 1 / (1 + 1 / ratio)


_documented = documented_for(_families.BETA)


@_documented
def dncbeta_cdf(
    x: Number, a: Number, b: Number, nc1: Number, nc2: Number, *, digits: int = 50
) -> arb:
    """P(B <= x) for the doubly non-central beta distribution, proved.

    $tail

    Examples
    --------
    >>> from noncentral import certified
    >>> print(certified.dncbeta_cdf("0.7", 1, 2, "0.5", "0.5", digits=20))
    [0.89674393860545188497 +/- 1.98e-21]
    """
    return Beta.checked(a, b, nc1, nc2, digits=digits).probability(x, "lower")


@_documented
def dncbeta_sf(
    x: Number, a: Number, b: Number, nc1: Number, nc2: Number, *, digits: int = 50
) -> arb:
    """P(B > x) for the doubly non-central beta distribution, proved.

    $tail

    Examples
    --------
    >>> from noncentral import certified
    >>> print(certified.dncbeta_sf("0.999", 3, 2000, 10, 5, digits=20))
    [5.4183159061461534923e-5915 +/- 4.60e-5935]
    """
    return Beta.checked(a, b, nc1, nc2, digits=digits).probability(x, "upper")


@_documented
def dncbeta_pdf(
    x: Number, a: Number, b: Number, nc1: Number, nc2: Number, *, digits: int = 50
) -> arb:
    """The density of the doubly non-central beta distribution, proved.

    $density

    Examples
    --------
    >>> from noncentral import certified
    >>> print(certified.dncbeta_pdf("0.5", 2, 2, 0, 2, digits=20))
    [1.4026021505854647921 +/- 1.63e-20]
    """
    return Beta.checked(a, b, nc1, nc2, digits=digits).density(x)


@_documented
def dncbeta_ppf(
    p: Number, a: Number, b: Number, nc1: Number, nc2: Number, *, digits: int = 50
) -> arb:
    """The x with P(B <= x) = p for the doubly non-central beta distribution, proved.

    $quantile

    Examples
    --------
    >>> from noncentral import certified
    >>> print(certified.dncbeta_ppf("1e-5000", 2, 3, 4, 5, digits=20))
    [6.2157531679909089514e-2501 +/- 2.00e-2521]
    """
    return Beta.checked(a, b, nc1, nc2, digits=digits).quantile(p, "lower")


@_documented
def dncbeta_isf(
    p: Number, a: Number, b: Number, nc1: Number, nc2: Number, *, digits: int = 50
) -> arb:
    """The x with P(B > x) = p for the doubly non-central beta distribution, proved.

    $quantile

    Examples
    --------
    >>> from noncentral import certified
    >>> print(certified.dncbeta_isf("0.05", 2, 3, 4, 5, digits=20))
    [0.73895400043461201632 +/- 1.42e-21]
    """
    return Beta.checked(a, b, nc1, nc2, digits=digits).quantile(p, "upper")
