"""The kernel on one thread, beside SciPy's singly non-central functions.

SciPy does the easier job: it gets no nc2, and a point in the same part of its own distribution.
"""

import timeit
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
import scipy
from scipy import special as sp
from scipy import stats

from _report import best_time, print_table, two_digits
from noncentral import _kernel, special
from workloads import NONCENTRALITY, chi2_workload, t_workload, workload

SIZE = 100_000
# SciPy takes milliseconds a point on `huge`, so it gets only the first points of each workload.
PEER_SIZE = {"everyday": 100_000, "large": 20_000, "huge": 200}
ROUNDS = 5
Run = Callable[[], object]


class Pair(NamedTuple):
    ours: np.ufunc
    arguments: Sequence[np.ndarray]
    peer: Callable[..., object]
    peer_arguments: Sequence[np.ndarray]
    note: str = ""

    @property
    def label(self) -> list[str]:
        owner = getattr(self.peer, "__self__", None)
        peer = f"{owner.name}.pdf" if owner else self.peer.__name__
        return [f"`{self.ours.__name__}`{self.note}", f"`{peer}`"]


def pairs(name: str) -> Iterator[Pair]:
    p = np.random.default_rng(1).random(SIZE)
    f, dfn, dfd, nc1, nc2 = given = workload(name, SIZE)
    moved = f * (1 + nc2 / dfd)
    yield Pair(special.dncf_cdf, given, sp.ncfdtr, (dfn, dfd, nc1, moved))
    yield Pair(special.dncf_pdf, given, stats.ncf.pdf, (moved, dfn, dfd, nc1))
    yield Pair(special.dncf_ppf, (p, *given[1:]), sp.ncfdtri, (dfn, dfd, nc1, p))

    t, df, delta, _ = singly = t_workload(name, SIZE, doubly=False)
    for given, note in ((singly, ", `nc2 = 0`"), (t_workload(name, SIZE), "")):
        yield Pair(special.dnct_cdf, given, sp.nctdtr, (df, delta, t), note)
        yield Pair(special.dnct_pdf, given, stats.nct.pdf, (t, df, delta), note)
        yield Pair(special.dnct_ppf, (p, *given[1:]), sp.nctdtrit, (df, delta, p), note)

    x, df, nc = given = chi2_workload(name, SIZE)
    yield Pair(special.ncx2_cdf, given, sp.chndtr, given)
    yield Pair(special.dncf_cdf, (x / df, df, np.inf, nc, 0), sp.chndtr, given, ", `dfd = inf`")
    yield Pair(special.ncx2_pdf, given, stats.ncx2.pdf, given)
    yield Pair(special.ncx2_ppf, (p, df, nc), sp.chndtrix, (p, df, nc))


def compare(ours: Run, peer: Run | None, peer_size: int) -> str:
    """Turn by turn, so that a change in the machine's load reaches both."""
    own_time = peer_time = float("inf")
    for _ in range(ROUNDS):
        own_time = min(own_time, best_time(ours, 3) / SIZE)
        peer_time = min(peer_time, best_time(peer, 1) / peer_size) if peer else peer_time
    own = f"{two_digits(own_time * 1e9)} ns"
    return f"**{two_digits(peer_time / own_time)}x**, {own}" if peer else own


def measure(name: str, pair: Pair) -> str:
    function = pair.ours.__name__
    size = PEER_SIZE[name] // (5 if function.endswith("ppf") else 1)
    peer = partial(pair.peer, *(array[:size] for array in pair.peer_arguments))
    # On `huge` these two of SciPy's densities take seconds a point.
    too_slow = name == "huge" and function in ("dncf_pdf", "dnct_pdf")
    return compare(partial(pair.ours, *pair.arguments), None if too_slow else peer, size)


def rows() -> Iterator[list[str]]:
    for alike in zip(*map(pairs, NONCENTRALITY), strict=True):
        yield [*alike[0].label, *map(measure, NONCENTRALITY, alike)]


def single_distribution_rows() -> Iterator[list[str]]:
    f = special.dncf_ppf(np.random.default_rng(1).random(SIZE), 4, 30, 10, 2)
    ours = partial(special.dncf_cdf, f, 4.0, 30.0, 10.0, 2.0)
    peer = partial(sp.ncfdtr, 4.0, 30.0, 10.0, f * (1 + 2 / 30))
    yield ["`dncf_cdf(f, 4, 30, 10, 2)` on an array", compare(ours, peer, SIZE)]
    ours = partial(special.dncf_cdf, 2.7, 4.0, 30.0, 2.0, 2.0)
    peer = partial(sp.ncfdtr, 4.0, 30.0, 2.0, 2.7 * (1 + 2 / 30))
    calls = (partial(timeit.timeit, call, number=SIZE) for call in (ours, peer))
    yield ["`dncf_cdf` on five floats", compare(*calls, SIZE)]


if __name__ == "__main__":
    print(f"{_kernel.build} build, NumPy {np.__version__}, SciPy {scipy.__version__}\n")
    print_table(["function", "beside", *NONCENTRALITY], rows())
    print_table(["call", "beside `ncfdtr`"], single_distribution_rows())
