"""Arrays with twice a double's digits: a rounded result, and beside it the error of rounding.

Only for magnitudes far from overflow and underflow, and for integer operands below 2^26.
"""

from __future__ import annotations

from typing import Any, TypeAlias

import numpy as np

from noncentral._checks import Floats

Operand: TypeAlias = "Pair | Floats | float"

# Multiplying by this cuts a double into halves whose products are exact (Veltkamp).
_SPLITTER = 2.0**27 + 1


class Pair:
    """`high + low`. Add only numbers of one sign: a difference may cancel, and a sum must not."""

    __array_ufunc__ = None  # Makes `array * pair` come here.

    def __init__(self, high: Any, low: Any = 0.0) -> None:
        self.high, self.low = high, low

    def rounded(self) -> Floats:
        return np.asarray(self.high + self.low)

    def __add__(self, other: Operand) -> Pair:
        if isinstance(other, Pair):
            total, error = _sum(self.high, other.high)
            return Pair(total, error + (self.low + other.low))
        total, error = _sum(self.high, other)
        return Pair(total, error + self.low)

    def __sub__(self, other: Operand) -> Pair:
        total = self + (Pair(-other.high, -other.low) if isinstance(other, Pair) else -other)
        return Pair(*_sum(total.high, total.low))

    def __mul__(self, other: Operand) -> Pair:
        if isinstance(other, Pair):
            product, error = _product(self.high, other.high)
            return Pair(product, error + (self.high * other.low + self.low * other.high))
        product, error = _product(self.high, other)
        return Pair(product, error + self.low * other)

    __radd__, __rmul__ = __add__, __mul__

    def __truediv__(self, other: Operand) -> Pair:
        divisor = other if isinstance(other, Pair) else Pair(other)
        quotient = self.high / divisor.high
        product, error = _product(quotient, divisor.high)
        remainder = (self.high - product) - error + self.low - quotient * divisor.low
        return Pair(quotient, remainder / divisor.high)

    def __rtruediv__(self, other: Floats | float) -> Pair:
        return Pair(other) / self

    def sqrt(self) -> Pair:
        root = np.sqrt(self.high)
        square, error = _product(root, root)
        return Pair(root, ((self.high - square) - error + self.low) / (2 * root))


def _sum(x: Any, y: Any) -> tuple[Any, Any]:
    total = x + y
    from_y = total - x
    return total, (x - (total - from_y)) + (y - from_y)


def _product(x: Any, y: Any) -> tuple[Any, Any]:
    product = x * y
    x_top, x_rest = _halves(x)
    if isinstance(y, int):
        return product, x_top * y - product + x_rest * y
    y_top, y_rest = _halves(y)
    return product, x_top * y_top - product + x_top * y_rest + x_rest * y_top + x_rest * y_rest


def _halves(x: Any) -> tuple[Any, Any]:
    stretched = _SPLITTER * x
    top = stretched - (stretched - x)
    return top, x - top
