"""Mean, variance, skewness and kurtosis of 2,000 everyday parameter sets, beside SciPy's.

Each figure is SciPy's time over ours, on one thread. SciPy lacks the second non-centrality, and for
beta the first too, so it is given an easier problem.
"""

import warnings
from functools import partial

import numpy as np
from scipy import stats

from _report import best_time, print_table, two_digits
from noncentral import dncbeta, dncf, dnct, ncx2
from workloads import workload

SIZE, REPEATS = 2000, 100


def rows():
    _, dfn, dfd, nc1, nc2 = workload("everyday", SIZE)
    delta = np.sqrt(nc1) * np.random.default_rng(0).choice([-1, 1], SIZE)
    for ours, shapes, peer in [
        (dncf, (dfn, dfd, nc1, nc2), stats.ncf),
        (dncbeta, (dfn / 2, dfd / 2, nc1, nc2), stats.beta),
        (dnct, (dfd, delta, nc2), stats.nct),
        (ncx2, (dfn, nc1), stats.ncx2),
    ]:
        our_time, peer_time = (
            best_time(partial(dist.stats, *shapes[: dist.numargs], moments="mvsk"), REPEATS)
            for dist in (ours, peer)
        )
        microseconds = two_digits(1e6 * our_time / SIZE)
        yield (
            f"`{ours.name}`",
            microseconds,
            f"`{peer.name}`",
            f"{two_digits(peer_time / our_time)}x",
        )


if __name__ == "__main__":
    warnings.filterwarnings("ignore", module="scipy")
    print_table(["`stats` of", "µs a set", "beside SciPy's", "its time over ours"], rows())
