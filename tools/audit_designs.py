"""Compare the powers that are averages with quadratures in 30 digits, on fresh seeded cases.

    python tools/audit_designs.py welch --cases 40 --seed 1

None of the references uses the library's quadrature. Those of correlation and regression do not
share its formula either: they integrate the densities of r and of R squared. The exit status is 1
after any miss. With --write, the cases are added to tests/data/design-powers.jsonl.
"""

import argparse
import itertools
import json
import sys
from pathlib import Path

import numpy as np
from mpmath import mp, mpf
from mpmath.calculus.quadrature import GaussLegendre

from high_precision import evaluate
from noncentral import planning, special

BUDGET = 1e-10
TABLE = Path(__file__).parents[1] / "tests/data/design-powers.jsonl"
DIGITS = 30
SIDES = {"two-sided": (-1, 1), "greater": (1,), "less": (-1,)}
# Where an integral is cut, in widths of its hump.
CUTS = (-200, -60, -20, -9, -3, 0, 3, 9, 20, 60, 200)
mp.dps = DIGITS
RULE = GaussLegendre(mp).calc_nodes(3, mp.prec)  # 12 nodes


def gauss(function, low, high):
    half = (high - low) / 2
    return half * mp.fsum(w * function(low + half * (1 + x)) for x, w in RULE)


def integral(function, cuts, tolerance=1e-14):
    """Gauss's rule between the cuts, halved until that changes nothing."""

    def refined(low, high, whole):
        middle = (low + high) / 2
        left, right = gauss(function, low, middle), gauss(function, middle, high)
        if abs(left + right - whole) <= tolerance:
            return left + right
        return refined(low, middle, left) + refined(middle, high, right)

    pieces = itertools.pairwise(sorted(cuts))
    return mp.fsum(refined(low, high, gauss(function, low, high)) for low, high in pieces)


def from_ball(ball):
    return mpf(ball.mid().str(DIGITS, radius=False))


def critical_value(family, tail, *degrees):
    """One step of Newton's method on proved values doubles the digits of the kernel's."""
    isf = special.dnct_isf if family == "t" else special.dncf_isf
    central = (*map(float, degrees), 0, 0)
    start = float(isf(tail, *central))
    values = evaluate(family, start, *central)
    return start + (from_ball(values.sf) - tail) / from_ball(values.pdf)


def two_one_sided(above_low, below_high, df, alpha):
    critical = critical_value("t", alpha, df)
    shape = mpf(df) / 2
    constant = shape * mp.log(shape) - mp.loggamma(shape)

    def integrand(log_variance):
        reach = critical * mp.exp(log_variance / 2)
        density = mp.exp(constant + shape * (log_variance - mp.exp(log_variance)))
        return density * (mp.ncdf(below_high - reach) - mp.ncdf(reach - above_low))

    cuts = [cut / mp.sqrt(shape) for cut in CUTS]
    end = min(2 * mp.log((above_low + below_high) / (2 * critical)), cuts[-1], 6)
    for distance, offset in itertools.product((above_low, below_high), (-9, 0, 9)):
        if distance + offset > 0:
            cuts.append(2 * mp.log((distance + offset) / critical))
    return integral(integrand, [end, *(cut for cut in cuts if cut < end)])


def equivalence(design, sizes, alpha, d):
    error = mp.sqrt(mp.fsum(1 / mpf(size) for size in sizes))
    above_low, below_high = (mpf(d) - design.low) / error, (design.high - mpf(d)) / error
    return two_one_sided(above_low, below_high, sum(sizes) - len(sizes), alpha)


def bioequivalence(design, sizes, alpha, gmr):
    variance = mp.log(1 + mpf(design.cv) ** 2) / (2 if design.design == "crossover" else 1)
    error = mp.sqrt(variance * mp.fsum(1 / mpf(size) for size in sizes))
    low, high = (mp.log(mpf(limit) / gmr) / error for limit in design.limits)
    return two_one_sided(-low, high, sum(sizes) - 2, alpha)


def welch(design, sizes, alpha, d):
    """Over the logit of the first sample's share of the two scaled sums of squares."""
    n1, n2 = map(mpf, sizes)
    variance1, variance2 = 1, mpf(design.sd_ratio) ** 2
    error = mp.sqrt(variance1 / n1 + variance2 / n2)
    delta = float(d * mp.sqrt((variance1 + variance2) / 2) / error)
    a, b = (n1 - 1) / 2, (n2 - 1) / 2
    df = sum(sizes) - 2
    signs = SIDES[design.alternative]
    log_beta = mp.log(mp.beta(a, b))

    def integrand(logit):
        share, rest = 1 / (1 + mp.exp(-logit)), 1 / (1 + mp.exp(logit))
        density = mp.exp(a * mp.log(share) + b * mp.log(rest) - log_beta)
        if density < 1e-18:
            return 0
        first = variance1 * share / (n1 - 1) / n1
        second = variance2 * rest / (n2 - 1) / n2
        welch_df = (first + second) ** 2 / (first**2 / (n1 - 1) + second**2 / (n2 - 1))
        critical = critical_value("t", alpha / len(signs), welch_df)
        t = critical * mp.sqrt(df * (first + second)) / error
        if len(signs) == 2:
            return density * from_ball(evaluate("f", float(t * t), 1, df, delta**2, 0).sf)
        return density * from_ball(evaluate("t", float(t), df, signs[0] * delta, 0).sf)

    width = mp.sqrt(1 / a + 1 / b)
    return integral(integrand, [mp.log(a / b) + cut * width for cut in CUTS], 1e-13)


def correlation(design, sizes, alpha, r):
    """By Hotelling's form of the density of r, over Fisher's z."""
    (n,) = map(mpf, sizes)
    constant = mp.log(n - 2) + mp.loggamma(n - 1) - mp.loggamma(n - 0.5) - mp.log(2 * mp.pi) / 2

    def density(z, true_z):
        # In hyperbolic functions, so that nothing cancels where r is near 1.
        apart = mp.cosh(z - true_z)
        gap = apart / (mp.cosh(z) * mp.cosh(true_z))  # 1 - r rho
        if n < 60:
            series = mp.hyp2f1(0.5, 0.5, n - 0.5, 1 - gap / 2)
        else:
            series = power_series(0.5, n - 0.5, 1 - gap / 2)
        lean = mp.sqrt(mp.cosh(z) / mp.cosh(true_z))
        return mp.exp(constant - (n - 1.5) * mp.log(apart)) * lean * series

    def tail(z, true_z, tolerance):
        cuts = [true_z + cut / mp.sqrt(n) for cut in CUTS]
        cuts = [z, *(cut for cut in cuts if cut > z)]
        return integral(lambda x: density(x, true_z), cuts, tolerance)

    signs = SIDES[design.alternative]
    level = alpha / len(signs)
    power = 0
    for sign in signs:
        null_z = sign * mp.atanh(design.null)
        z = null_z + mp.asinh(critical_value("t", level, n - 2) / mp.sqrt(n - 2))
        step = 1
        while abs(step) * mp.sqrt(n) > 1e-8:
            found = tail(z, null_z, 1e-15 * level)
            step = mp.log(found / level) * found / density(z, null_z)
            z += step
        power += tail(z, sign * mp.atanh(r), 1e-14)
    return power


def power_series(a, c, x):
    """2F1(a, a; c; x), where that converges quickly."""
    total = term = mpf(1)
    for k in itertools.count():
        term *= (a + k) ** 2 / ((c + k) * (k + 1)) * x
        total += term
        if term < mp.eps * total:
            return total


def regression(design, sizes, alpha, f2):
    """By Fisher's density of the sample's R squared, over its logit."""
    dfn, dfd = design.tested, sizes[0] - design.predictors - 1
    a, b, f2 = mpf(dfn) / 2, mpf(dfd) / 2, mpf(f2)
    constant = -(a + b) * mp.log1p(f2) - mp.log(mp.beta(a, b))

    def density(logit):
        share, rest = 1 / (1 + mp.exp(-logit)), 1 / (1 + mp.exp(logit))
        x = share * f2 / (1 + f2)
        log_central = constant + a * mp.log(share) + b * mp.log(rest)
        # Euler's transformation takes the pole at x = 1 out of 2F1(a + b, a + b; a; x).
        log_factor = log_central + (a + 2 * b) * (mp.log1p(f2) - mp.log1p(f2 * rest))
        if dfd < 60:
            return mp.exp(log_factor) * mp.hyp2f1(-b, -b, a, x)
        # Far out, where the series is long, a bound on it shows that it does not count.
        if log_factor + 2 * b * mp.log1p(mp.sqrt(x / min(a, 1))) < -100:
            return 0
        return mp.exp(log_factor) * power_series(-b, a, x)

    start = mp.log(critical_value("f", alpha, dfn, dfd) * a / b)
    middle = mp.log((a + (a + b) * f2) / b)
    cuts = [middle + cut * mp.sqrt(1 / a + 1 / b) / 3 for cut in CUTS]
    return integral(density, [start, *(cut for cut in cuts if cut > start)])


def draw(rng, kind):
    """A design, the sizes of its groups, a level, and a unit. The extremes come often."""

    def size(least):
        low, high = rng.choice([(0, 0.3), (0, 1), (1, 3), (3, 8), (8.7, 9)])
        return least + int(10 ** rng.uniform(low, high)) - 1

    alpha = float(rng.choice([0.05, 1e-12, 10 ** rng.uniform(-12, -0.4)]))
    alternative = str(rng.choice(list(SIDES)))
    if kind == "welch":
        sd_ratio = 10 ** (rng.choice([1, 6]) * rng.uniform(-1, 1))
        return planning.Welch(sd_ratio, alternative=alternative), [size(2), size(2)], alpha, "d"
    if kind == "correlation":
        null = float(np.tanh(rng.choice([0, 1, 7]) * rng.uniform(-1, 1)))
        return planning.Correlation(null=null, alternative=alternative), [size(3)], alpha, "r"
    if kind == "regression":
        predictors = int(10 ** rng.uniform(0, 2))
        design = planning.Regression(predictors, int(rng.integers(predictors)) + 1, random=True)
        return design, [size(predictors + 2)], alpha, "f2"

    sizes = [size(1), size(2)]
    critical = special.dnct_isf(alpha, sum(sizes) - 2, 0, 0)
    width = (1 + critical) * np.hypot(*np.power(sizes, -0.5)) * 10 ** rng.uniform(-0.3, 1)
    if kind == "bioequivalence":
        cv = float(np.clip(0.45 / width, 1e-6, 3))
        high = float(np.exp(min(width * np.log1p(cv**2) ** 0.5, 9)))
        layout = str(rng.choice(["crossover", "parallel"]))
        design = planning.Bioequivalence(cv, design=layout, limits=(0.8, 0.8 * high))
        return design, sizes, alpha, "gmr"
    low = float(-width * rng.uniform())
    if rng.uniform() < 0.3:
        return planning.Equivalence(low, low + width, samples=1), [sum(sizes) - 1], alpha, "d"
    return planning.Equivalence(low, low + width), sizes, alpha, "d"


def telling_effect(rng, design, unit, subjects, alpha):
    """One whose power is neither 0 nor 1, if the design has such."""
    try:
        return float(design.detectable(unit, power=rng.uniform(0.4, 0.99), alpha=alpha, **subjects))
    except ValueError:
        if unit == "r":
            return -1 + 1e-15 if design.alternative == "less" else 1 - 1e-15
        margins = design.limits if unit == "gmr" else (design.low, design.high)
        return rng.uniform(*margins)


REFERENCES = {
    each.__name__: each for each in (equivalence, bioequivalence, welch, correlation, regression)
}


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("design", choices=REFERENCES)
    parser.add_argument("--cases", type=int, default=40)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--write", action="store_true")
    arguments = parser.parse_args()
    rng = np.random.default_rng(arguments.seed)
    worst = 0
    for _ in range(arguments.cases):
        design, sizes, alpha, unit = draw(rng, arguments.design)
        subjects = {"sizes": sizes} if len(sizes) > 1 else {"n": sizes[0]}
        effect = telling_effect(rng, design, unit, subjects, alpha)
        question = {**subjects, "alpha": alpha, unit: effect}
        expected = float(REFERENCES[arguments.design](design, sizes, alpha, effect))
        error = abs(design.power(**question) - expected)
        worst = max(worst, error)
        line = json.dumps({"design": repr(design), "question": question, "power": expected})
        print(f"{error:.1e}", line, flush=True)
        if arguments.write:
            with TABLE.open("a", encoding="utf-8") as file:
                print(line, file=file)
    print(f"worst of {arguments.cases}: {worst:.1e}")
    return not worst <= BUDGET


if __name__ == "__main__":
    sys.exit(main())
