"""Checks on the fields of a design. Each returns the plain value that the design keeps."""

from typing import Any

from noncentral import _checks
from noncentral._checks import Range


def single(name: str, value: Any, valid: Range | None = None) -> float:
    """A number that describes a design, and so does not broadcast."""
    array = valid.check(name, value) if valid else _checks.real(name, value)
    if array.ndim:
        raise ValueError(f"{name} must be a single number, got {value!r:.80}")
    return float(array)


def whole(name: str, value: object, least: int = 1) -> int:
    """A number of levels, predictors or measurements. It may be written as a float."""
    number = single(name, value)
    if isinstance(value, bool) or not least <= number <= 1e9 or number % 1:
        raise ValueError(f"{name} must be a whole number from {least} to 1e9, got {value!r}")
    return int(number)
