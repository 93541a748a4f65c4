"""Where two methods meet, both are run on the same point and must agree."""

import itertools
import math

import numpy as np

from accuracy_budget import share_of_budget
from kernel_cases import seam_pairs


def test_methods_agree_on_every_seam():
    seen = set()
    for case, neighbour in itertools.islice(seam_pairs(np.random.default_rng(3)), 1500):
        method, *own = case.probe()
        other_method, *other = case.probe(neighbour.probe()[0])
        # A point next to an end of the support can jump between neighbours.
        if method == other_method or not math.isclose(case.x, neighbour.x, rel_tol=0.1):
            continue
        if case.family == "beta" and not math.isclose(1 - case.x, 1 - neighbour.x, rel_tol=0.1):
            continue
        seen.add(frozenset([method, other_method]))
        for name, got, expected in zip(("logcdf", "logsf", "logpdf"), other, own, strict=True):
            assert share_of_budget(name, got, expected) <= 1, (name, case, other_method)
    assert seen == set(
        map(frozenset, itertools.combinations(["recurrence", "line", "parabola"], 2))
    )
