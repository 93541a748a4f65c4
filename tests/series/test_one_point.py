"""A call on plain numbers has a route of its own, which must give the bits of the arrays."""

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from noncentral import series

FUNCTIONS = [series.dncbeta_cdf, series.dncbeta_sf, series.dncf_cdf, series.dncf_sf]
TOO_LARGE = 10**400


def powers_of_ten(least, greatest):
    return st.floats(least, greatest).map(lambda power: 10**power)


def outcome(function, arguments, options):
    try:
        return function(*arguments, **options)
    except ValueError as error:
        return str(error)


def assert_routes_agree(function, arguments, options):
    # Arrays of no dimensions take the route of arrays, and give a result with its lines.
    expected = outcome(function, map(np.array, arguments), options)
    assert repr(got := outcome(function, arguments, options)) == repr(expected)
    assert got == expected


points = st.floats(0, 1) | powers_of_ten(-14, 14) | powers_of_ten(-14, 0).map(lambda y: 1 - y)
shapes = st.integers(1, 40) | powers_of_ten(-3, 3) | powers_of_ten(-49, 8)
noncentralities = st.just(0) | st.floats(0, 60) | powers_of_ten(-3, 2.8)
controls = st.fixed_dictionaries({}, optional={"tol": powers_of_ten(-13, -0.1)})
controls |= st.fixed_dictionaries(
    {"eps_line": powers_of_ten(-30, -0.1), "eps_tail": powers_of_ten(-13, -0.1)}
)


@settings(max_examples=300)
@given(
    st.sampled_from(FUNCTIONS),
    st.tuples(points, shapes, shapes, noncentralities, noncentralities),
    st.sampled_from(["div1", "div2"]),
    controls,
)
@example(series.dncbeta_cdf, (0.5, 2, 2, 40, 40), "div1", {"eps_line": 0.9, "eps_tail": 0.999})
@example(series.dncf_cdf, (3.8359650517819817, 1, 1, 0, 0.138620985743484), "div1", {})
def test_numbers_give_what_arrays_give(function, arguments, method, controls):
    assert_routes_agree(function, arguments, {"method": method, **controls})


@pytest.mark.parametrize("function", [series.dncbeta_cdf, series.dncf_sf])
@pytest.mark.parametrize(
    "odd",
    [
        np.nan,
        np.inf,
        -np.inf,
        -2,
        -0.0,
        0,
        1,
        5e-324,
        1e9,
        TOO_LARGE,
        True,
        np.float32(0.3),
        np.int8(3),
    ],
    ids=lambda odd: repr(odd)[:16],
)
def test_odd_numbers_fare_as_in_arrays(function, odd):
    for place in range(7):
        numbers = [0.6, 4, 2, 4, 9, 1e-7, 1e-5]
        numbers[place] = odd
        *arguments, eps_line, eps_tail = numbers
        options = {"eps_line": eps_line, "eps_tail": eps_tail}
        if odd is TOO_LARGE:
            assert "must be a real number" in outcome(function, arguments, options)
        else:
            assert_routes_agree(function, arguments, options)


@pytest.mark.parametrize("function", FUNCTIONS)
@pytest.mark.parametrize("method", ["div1", "div2"])
def test_an_ordinary_point_needs_no_arrays(function, method, monkeypatch):
    monkeypatch.delattr("noncentral.series._evaluate.divide")
    assert function(0.6, 4, 7.5, np.float64(4), np.int64(9), method=method).lines
