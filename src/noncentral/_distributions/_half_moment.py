"""E[Y^(-1/2)] to any number of digits, where Y is a gamma variable of shape b + Poisson(d).

The odd moments of t need it. Each function works on Decimals and on Pairs alike.
"""

import math
from decimal import Decimal
from typing import TypeVar

from noncentral._distributions._pairs import Pair

Number = TypeVar("Number", Decimal, Pair)

# The expansion reaches the digits asked for once b + d is this many times their number.
EXPANSION_START = 8


def by_sum(b: Number, d: Number, largest_d: float, digits: int) -> Number:
    """The Poisson mean of Gamma(b + N - 1/2) / Gamma(b + N)."""
    if not largest_d:
        return _gamma_ratio(b, digits)
    # Up to where Chernoff's bound on the Poisson tail is below the last digit.
    terms, log_d = math.ceil(largest_d), math.log(largest_d)
    while terms * (math.log(terms) - log_d - 1) + largest_d < digits * math.log(10):
        terms += 1
    twice_b, weighted, weights = 2 * b, d * 0, d * 0
    lowest = twice_b - 1
    for k in range(terms, -1, -1):
        step = d / (k + 1)
        weighted = 1 + weighted * step * (lowest + 2 * k) / (twice_b + 2 * k)
        weights = 1 + weights * step
    return _gamma_ratio(b, digits) * weighted / weights


def by_expansion(b: Number, d: Number, least_total: float, digits: int) -> Number:
    """Watson's lemma on the integral of (pi t)^(-1/2) (1 - t)^c exp(-d t) over 0 < t < 1."""
    c = (2 * b - 3) / 2
    rate = c + d
    # The k-th term is about (k / (e rate))^(k / 2), and k stays below 3 * digits.
    terms = 2 + int(2 * digits / math.log10(least_total / (3 * digits) * math.e))
    before, term, rest = rate / rate, d * 0, d * 0
    for k in range(1, terms):
        difference = k * term - before * c * (2 * k - 1) / (2 * rate)
        before, term = term, difference * (2 * k + 1) / (rate * (2 * k + 2))
        rest += term
    return (1 + rest) / rate.sqrt()


def _gamma_ratio(b: Number, digits: int) -> Number:
    """Gamma(b - 1/2) / Gamma(b) = 2 / sqrt(x + 1 / (2 x + 9 / (2 x + 25 / ...))), x = 4 b - 3.

    After a shift of b by a third of the digits, each level of the fraction gives 1.4 of them.
    """
    shift, twice_b = digits // 3, 2 * b
    x = 2 * twice_b + (4 * shift - 3)
    fraction = twice_x = 2 * x
    for k in range(3 * digits // 4, 0, -1):
        fraction = twice_x + (2 * k + 1) ** 2 / fraction
    ratio = 2 / (x + 1 / fraction).sqrt()
    for k in range(shift):
        ratio += ratio / (twice_b + (2 * k - 1) if k else twice_b - 1)
    return ratio
