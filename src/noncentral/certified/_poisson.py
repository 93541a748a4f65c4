"""Where to cut a Poisson sum, and a proved bound on the mass that is cut."""

import math

from flint import arb, fmpq

from noncentral.certified._precision import exponent


def weight(mean: arb, count: int | fmpq) -> arb:
    """P(N = count), by a formula that serves half-integers too."""
    if count == 0:
        return (-mean).exp()
    return (mean.log() * count - mean - arb(count + 1).lgamma()).exp()


def window(mean: arb, bits: int) -> range:
    """The counts that hold all but about 2^-bits of the mass. Only a choice: it proves nothing."""
    if mean.is_zero() or exponent(mean) < -bits:
        return range(1)
    depth, centre, log_centre = bits * math.log(2), float(mean), float(mean.log())
    reach = math.sqrt(2 * centre * depth)
    # Newton's method on the exponent of `mass_outside`, from Bernstein's overestimate.
    stop = centre + reach + depth
    for _ in range(3):
        slope = math.log(stop) - log_centre
        stop -= (stop * slope - stop + centre - depth) / slope
    return range(max(0, math.floor(centre - reach)), math.ceil(stop))


def mass_outside(mean: arb, counts: range) -> arb:
    """Chernoff's bound on P(N not in counts).

    Multiplied by `counts.stop`, it also bounds the mean of N 1(N not in counts). Both bounds
    hold as well when every count is raised by 1/2.
    """
    if not counts.start <= mean <= counts.stop:
        return arb.pos_inf()
    if mean.is_zero():
        return mean
    cuts = [count for count in (counts.start, counts.stop) if count]
    return sum(((count * (1 + (mean / count).log()) - mean).exp() for count in cuts), arb(0))
