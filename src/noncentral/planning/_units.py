"""The units in which an effect can be given, and their relation to Cohen's f."""

import math
from collections.abc import Callable
from typing import NamedTuple

from noncentral._checks import Numbers, Range
from noncentral.inference._study import EFFECT


class Unit(NamedTuple):
    """`to_f` and `from_f` leave out any factor that depends on the design."""

    range: Range
    to_f: Callable[[Numbers], Numbers] = lambda effect: effect
    from_f: Callable[[Numbers], Numbers] = lambda f: f


UNITS = {
    "d": Unit(Range("from -1e100 to 1e100", -EFFECT.high, EFFECT.high)),
    "f": Unit(EFFECT),
    "f2": Unit(EFFECT, lambda f2: f2**0.5, lambda f: f**2),
    "eta2": Unit(
        Range("at least 0 and below 1", 0, math.nextafter(1, 0)),
        lambda eta2: (eta2 / (1 - eta2)) ** 0.5,
        lambda f: f**2 / (1 + f**2),
    ),
    "w": Unit(EFFECT),
}
