"""--digits: values from `noncentral.certified` as text in which every digit is proved."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any, TypeAlias

from noncentral import certified
from noncentral._families import Family
from noncentral.certified._ball import proved_digits
from noncentral.certified._precision import precision

_Exact: TypeAlias = str | Fraction | float

_OTHER_TAIL = {"cdf": "sf", "sf": "cdf"}


def proved_value(family: Family, function: str, arguments: Sequence[_Exact], digits: int) -> str:
    """The value at exact decimals or fractions, correctly rounded."""
    exact = [
        Fraction(each) if isinstance(each, str) and "/" in each else each for each in arguments
    ]

    def ball_of(name: str) -> Any:
        return getattr(certified, family.qualify(name))(*exact, digits=digits)

    plain = function.removeprefix("log")
    ball = ball_of(plain)
    if plain == function:
        return proved_digits(ball, digits)
    if ball == 0:
        return "-inf"
    if not ball.is_finite():
        return "inf"
    # Next to 1, the digits of the logarithm are those of the other tail.
    other = ball_of(_OTHER_TAIL[plain]) if plain in _OTHER_TAIL and ball > 0.5 else None
    # A digit takes less than 4 bits.
    with precision(4 * digits + 128):
        logarithm = ball.log() if other is None else (-other).log1p()
        if logarithm < 0:
            return "-" + proved_digits(-logarithm, digits)
        if logarithm >= 0:
            return proved_digits(logarithm, digits)
    raise ValueError("the density is too close to 1 to prove any digit of its logarithm")
