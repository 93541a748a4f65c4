"""Exact formulas that several test modules take their expected values from."""

from flint import arb


def normal_cdf(z):
    if z < -1e9:
        # The asymptotic series alternates, so its rest is below the first term left out.
        series = 1 - z**-2 + 3 * z**-4 - 15 * z**-6 + arb(0, 105) * z**-8
        return (-z * z / 2).exp() / (2 * arb.pi()).sqrt() / -z * series
    return (-z / arb(2).sqrt()).erfc() / 2


def t_with_two_degrees(t, delta):
    """The cdf, sf and density for df = 2 and nc2 = 0. They cancel, so give them ample precision."""
    s = t / (t * t + 2).sqrt()
    damping = (-delta * delta / (t * t + 2)).exp()
    part = damping * normal_cdf(delta * s)
    by_s = (
        part * (1 + (delta * s) ** 2)
        + delta * s * (-delta * delta / 2).exp() / (2 * arb.pi()).sqrt()
    )
    cdf = normal_cdf(-delta) + s * part
    sf = normal_cdf(delta) - s * part
    return cdf, sf, by_s * 2 / (t * t + 2) ** 1.5
