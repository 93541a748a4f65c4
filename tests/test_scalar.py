import numba
import numpy as np
import pytest
from numpy.testing import assert_array_equal

from noncentral import scalar, special
from workloads import workload


@pytest.mark.parametrize("name", special.__all__)
def test_has_the_bits_of_the_ufunc(name):
    arguments = (0.3, 2, 3, 4, 5)[: getattr(special, name).nin]
    assert getattr(scalar, name)(*arguments) == getattr(special, name)(*arguments)


def test_numba_calls_it_without_the_gil():
    @numba.njit(nogil=True)
    def tails(f, dfn, dfd, nc1, nc2):
        out = np.empty(f.size)
        for i in range(f.size):
            out[i] = scalar.dncf_sf(f[i], dfn[i], dfd[i], nc1[i], nc2[i])
        return out

    arguments = workload("everyday", 200)
    assert_array_equal(tails(*arguments), special.dncf_sf(*arguments))
