"""The arguments and results that the functions share."""

import math
from typing import Literal, TypeAlias

from noncentral import _checks
from noncentral._families import Family

Result: TypeAlias = _checks.Numbers
Unreachable: TypeAlias = Literal["raise", "nan"]
Alternative: TypeAlias = Literal["two-sided", "greater", "less"]

_SIDES = {"two-sided": 0, "greater": 1, "less": -1}


def ranges_of(family: Family) -> dict[str, _checks.Range]:
    """The valid values of each of the family's parameters."""
    return {
        name: _checks.Range(
            domain.words.partition(",")[0],
            domain.low if domain.has_low else math.nextafter(domain.low, math.inf),
            math.inf if domain.has_infinity else _checks.FINITE.high,
        )
        for name, _, domain in family.parameters
    }


def raises(unreachable: Unreachable) -> bool:
    """Whether the caller wants an error rather than NaN."""
    _checks.one_of("unreachable", unreachable, ("raise", "nan"))
    return unreachable == "raise"


def side_of(alternative: Alternative) -> int:
    """The sign of the effects that a test looks for: 0 for both."""
    _checks.one_of("alternative", alternative, _SIDES)
    return _SIDES[alternative]
