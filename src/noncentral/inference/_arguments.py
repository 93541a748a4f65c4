"""The arguments and results that the functions share."""

from typing import Literal, TypeAlias

from noncentral import _checks

Result: TypeAlias = _checks.Numbers
Unreachable: TypeAlias = Literal["raise", "nan"]
Alternative: TypeAlias = Literal["two-sided", "greater", "less"]

_SIDES = {"two-sided": 0, "greater": 1, "less": -1}


def raises(unreachable: Unreachable) -> bool:
    """Whether the caller wants an error rather than NaN."""
    _checks.one_of("unreachable", unreachable, ("raise", "nan"))
    return unreachable == "raise"


def side_of(alternative: Alternative) -> int:
    """The sign of the effects that a test looks for: 0 for both."""
    _checks.one_of("alternative", alternative, _SIDES)
    return _SIDES[alternative]
