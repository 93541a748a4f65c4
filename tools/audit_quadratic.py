"""Compare all eight functions of `noncentral.quadratic` with quadratic_reference.py.

    python tools/audit_quadratic.py --cases 2000 --seed 1
    python tools/audit_quadratic.py --cases 16 --climb 100

With --climb, each case is then changed at random that many times, keeping what makes its error
larger. The exit status is 1 after any miss.
"""

import argparse
import itertools
import math
import sys
import warnings
from collections import Counter, defaultdict

import numpy as np
from numpy.random import Generator

import quadratic_reference
from accuracy_budget import BUDGET, SMALLEST, error
from quadratic_cases import MAY_DECLINE, RARE_REGIMES, REGIMES, Case, draw_case, nudge


def quantile_error(case: Case, truth: dict[str, float]) -> dict[str, float]:
    """How far past 2 ulps the true tail's quantile is from the point, as an error of the tail."""
    tail, inverse = ("cdf", "ppf") if truth["cdf"] < truth["sf"] else ("sf", "isf")
    log_reach = truth["log" + tail] - truth["logpdf"]
    if truth[tail] < SMALLEST or not case.x or log_reach > math.log(abs(case.x) / BUDGET) - 5:
        return {}  # The tail is too flat here for its slope to say how far the root may move.
    distance = abs(case._replace(x=truth[tail]).value(inverse) - case.x) - 2 * math.ulp(case.x)
    return {inverse: 0.0 if distance <= 0 else math.exp(min(math.log(distance) - log_reach, 700))}


def errors(case: Case) -> dict[str, float]:
    """By function; NaN where it declined."""
    truth = quadratic_reference.evaluate(*case)
    values = {name: case.value(name) for name in truth}
    found = {
        name: math.nan if math.isnan(value) else error(name, value, truth[name])
        for name, value in values.items()
    }
    return found | quantile_error(case, truth)


def climb(rng: Generator, case: Case, steps: int) -> tuple[Case, dict[str, float]]:
    def height(found: dict[str, float]) -> float:
        return float(np.nan_to_num(list(found.values()), nan=math.inf).max())

    found = errors(case)
    for _ in range(steps):
        trial = nudge(rng, case)
        if height(trial_errors := errors(trial)) > height(found):
            case, found = trial, trial_errors
    return case, found


def audit(cases: int, seed: int, regimes: list[str], steps: int = 0) -> int:
    """Print each miss and a summary, and return the number of misses."""
    rng = np.random.default_rng(seed)
    worst: dict[str, float] = defaultdict(float)
    tally = Counter(misses=0, cases=0)
    for name in itertools.islice(itertools.cycle(regimes), cases):
        case = draw_case(rng, (REGIMES | RARE_REGIMES)[name])
        if not math.isfinite(case.x):
            tally["without a point"] += 1
            continue
        try:
            case, found = climb(rng, case, steps)
        except ArithmeticError as failure:
            tally["without a reference"] += 1
            print(failure, case)
            continue
        tally["cases"] += 1
        for function, size in found.items():
            if math.isnan(size) and name in MAY_DECLINE:
                tally["values declined"] += 1
            elif not size <= (BUDGET if len(case.weights) <= 1000 else 10 * BUDGET):
                tally["misses"] += 1
                print(f"miss: {function} is off by {size:.2g}, {case}", flush=True)
            worst[name] = max(worst[name], size)
    for name, size in worst.items():
        print(f"{name:15} worst error {size:.1e}")
    print(", ".join(f"{count} {what}" for what, count in tally.items()))
    return tally["misses"]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cases", type=int, default=400)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--climb", type=int, default=0, dest="steps")
    parser.add_argument("--regimes", nargs="+", choices=REGIMES | RARE_REGIMES, default=[*REGIMES])
    warnings.simplefilter("ignore", RuntimeWarning)
    sys.exit(audit(**vars(parser.parse_args())) > 0)
