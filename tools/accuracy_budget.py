"""The accuracy that `noncentral.special` promises."""

import math

BUDGET = 1e-14
SMALLEST = 1e-300


def error(function: str, got: float, expected: float) -> float:
    """Relative, but absolute for a logpdf within 1 of 0 and in units of 1e-300 below that."""
    if got == expected:
        return 0.0
    scale = max(abs(expected), 1.0 if function == "logpdf" else SMALLEST)
    found = abs(got - expected) / scale
    return math.inf if math.isnan(found) else found
