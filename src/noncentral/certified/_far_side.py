"""The far side of t, t > 0 > delta, by the trapezoid rule on a positive integral, proved.

With w = exp(u), z = d2 y and the x, y, b, d1, d2 of F, the tail and the density are multiples of
the integral over the real line of

    G(u) = exp(-d1 x / w - z w / (1 + w)) (1 + w)^-b sqrt(w / c) / (1 + w / c)

The tail has c = x. The density has c = 1, and the further factor (b + z / (1 + w)) / (b + z).
G has one peak and is below exp(-|u - log c| / 2). The manual derives the bounds from that.
"""

import math
from typing import NamedTuple

from flint import arb, ctx

from noncentral.certified._precision import exponent, power_of_two, precision, up_to
from noncentral.certified._ratio import Event

_ONE = arb(1)
# The squared sine of the half-width of the strip. At 1, G would no longer decay along its edge.
_WIDEST_STRIP = arb(0.96)
# Not 0, where round arguments can put the peak exactly, so that the slope has no proved sign.
_FIRST_GUESS = arb(0.1)
# For the rounding that builds up from node to node.
_GUARD_BITS = 24


class Integrand(NamedTuple):
    """G."""

    pull: arb  # d1 x
    z: arb
    b: arb
    c: arb
    is_density: bool

    def at(self, root: arb) -> arb:
        """G where sqrt(w / c) = root."""
        square = root * root
        w = square * self.c
        whole = w + _ONE
        rest = self.z / whole
        value = (-(self.pull / w + rest * w + self.b * whole.log())).exp() * root / (square + _ONE)
        return value * (self.b + rest) / (self.b + self.z) if self.is_density else value

    def root(self, u: arb) -> arb:
        return (u.exp() / self.c).sqrt()

    def slope(self, u: arb) -> arb:
        """The derivative of log G."""
        w = u.exp()
        whole = w + _ONE
        rest = self.z / whole
        fall = self.b + rest + rest / (self.b + rest) if self.is_density else self.b + rest
        return self.pull / w + self.c / (self.c + w) - fall * w / whole - 0.5

    def peak(self) -> tuple[arb, arb]:
        """A point next to the peak, and a proved bound on G."""
        low, high, reach = _FIRST_GUESS - 1, _FIRST_GUESS + 1, 2
        while not self.slope(low) > 0:
            low = (low - reach).mid()
            reach *= 2
        while not self.slope(high) < 0:
            high = (high + reach).mid()
            reach *= 2
        # From `low` on, log G rises no faster than d1 x / w + 1/2.
        while (rise := (high - low) * (self.pull / low.exp() + 0.5)) > 1:
            middle = ((low + high) / 2).mid()
            slope = self.slope(middle)
            if slope > 0:
                low = middle
            elif slope < 0:
                high = middle
            else:
                break
        return low, (self.at(self.root(low)) * rise.exp()).upper()


class Integral:
    """`factor` times the integral of G."""

    def __init__(self, event: Event, is_density: bool) -> None:
        x, y = event.split()
        b, d1, d2 = arb(event.second.shape), arb(event.first.half_nc), arb(event.second.half_nc)
        self.integrand = Integrand(d1 * x, d2 * y, b, _ONE if is_density else x, is_density)
        self.factor = (b * y.log() - d1 - d2 * x).exp() / (2 * arb.pi())
        if is_density:
            self.factor *= x.sqrt() * (b + d2 * y)
        self.centre, self.height = self.integrand.peak()

    def estimate(self) -> arb:
        """The value if the peak had a width of 1."""
        return self.factor * self.height

    def bound(self) -> arb:
        return self.factor * _area_below(self.height)

    def value(self, bits: int) -> arb:
        steepness = self.integrand.pull / self.centre.exp() + 1
        # The peak is at least about 1 / sqrt(steepness) wide.
        tolerance = (self.height * power_of_two(-bits - 6) / steepness.sqrt()).mid()
        step, error = self._step(tolerance, steepness)
        negligible = (tolerance * self.height / _area_below(self.height) / max(bits, 1)).mid()
        with precision(ctx.prec + _GUARD_BITS):
            start = self.integrand.root(self.centre)
            total = first = self.integrand.at(start)
            for stride in ((step / 2).exp(), (-step / 2).exp()):
                root, term = start, first
                while term.mid() >= negligible:
                    root *= stride
                    term = self.integrand.at(root)
                    total += term
                # A term below an earlier one is past the peak, and later nodes lie under G.
                total += up_to(_area_below(term) / step) if term < first else arb.nan()
            return self.factor * (total * step + arb(0, error.upper()))

    def _step(self, tolerance: arb, steepness: arb) -> tuple[arb, arb]:
        """An exact step, and the error of the rule by the size of G in a strip round the axis."""
        depth = exponent(self.height / tolerance)
        narrowing = (depth * math.log(2) / steepness).min(_WIDEST_STRIP).mid()
        while True:
            _, height = self.integrand._replace(pull=self.integrand.pull * (1 - narrowing)).peak()
            if exponent(height / self.height) < 2 * depth:
                break
            narrowing /= 4
        along_edge = _area_below(height) / (1 - narrowing).root(4)
        turn = 2 * arb.pi() * narrowing.sqrt().asin()
        step = (turn / (along_edge / tolerance).log()).mid()
        return step, 2 * along_edge / (turn / step).expm1()


def tail(event: Event) -> Integral:
    """P(T > t), from the event 0 < T <= t."""
    return Integral(event, is_density=False)


def density(event: Event) -> Integral:
    """The derivative of -P(T > t) by log(t^2)."""
    return Integral(event, is_density=True)


def _area_below(height: arb) -> arb:
    """The integral of min(height, exp(-|u| / 2))."""
    height = height.upper().min(_ONE)
    return 4 * height * (1 - height.log())
