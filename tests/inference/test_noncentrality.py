import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

import reference
from noncentral.inference import solve_delta, solve_nc, solve_nc1, solve_nc2
from noncentral.special import dncf_cdf, dncf_ppf, dnct_cdf
from workloads import workload


def test_a_known_root():
    assert solve_nc1(0.975, 4, 5, 200) == pytest.approx(3.07250195994, abs=1e-11)


def test_roots_of_the_reference_table():
    rows = [row for row in reference.rows("everyday", "large", "huge") if row["family"] == "f"]
    # Outside this range the cdf, rounded to a double, no longer determines the root.
    rows = [row for row in rows if 1e-300 < float(row["cdf"]) < 1 - 1e-6]
    f, dfn, dfd, nc1, nc2 = np.array([*map(reference.arguments, rows)]).T
    p = np.array([float(row["cdf"]) for row in rows])
    assert len(rows) > 100
    assert_allclose(solve_nc1(p, f, dfn, dfd, nc2), nc1, rtol=1e-7, atol=1e-9)
    assert_allclose(solve_nc2(p, f, dfn, dfd, nc1), nc2, rtol=1e-7, atol=1e-9)


@pytest.mark.parametrize("name", ["everyday", "large", "huge"])
def test_round_trips(name):
    f, dfn, dfd, nc1, nc2 = workload(name, 2000)
    p = dncf_cdf(f, dfn, dfd, nc1, nc2)
    assert_allclose(solve_nc1(p, f, dfn, dfd, nc2), nc1, rtol=1e-7)
    assert_allclose(solve_nc2(p, f, dfn, dfd, nc1), nc2, rtol=1e-7)


@pytest.mark.parametrize("p", [1e-300, 1e-20, 0.3])
@pytest.mark.parametrize("f", [1.0, 1e4, 1e9])
def test_a_closed_form_in_far_tails(p, f):
    # With dfn = dfd = 2, cdf = x exp(-nc1 (1 - x) / 2) where x = f / (1 + f).
    expected = -2 * (1 + f) * (np.log(p) + np.log1p(1 / f))
    assert_allclose(solve_nc1(p, f, 2, 2), expected, rtol=1e-12)


@pytest.mark.parametrize("f", [1.0, 1e-9])
def test_a_closed_form_next_to_one(f):
    tail = 2.0**-53
    expected = -2 * (1 + 1 / f) * (np.log(tail) + np.log1p(f))
    assert_allclose(solve_nc2(1 - tail, f, 2, 2, 0), expected, rtol=1e-12)


@given(*2 * [st.floats(-2, 6)], *2 * [st.floats(-1, 12)], st.floats(-250, -0.01))
def test_the_root_gives_back_p(log_dfn, log_dfd, log_nc1, log_nc2, log_p):
    dfn, dfd, nc1, nc2, p = 10.0 ** np.array([log_dfn, log_dfd, log_nc1, log_nc2, log_p])
    f = dncf_ppf(p, dfn, dfd, nc1, nc2)
    assume(1e-300 < f < 1e300)
    p = dncf_cdf(f, dfn, dfd, nc1, nc2)
    assert_allclose(dncf_cdf(f, dfn, dfd, solve_nc1(p, f, dfn, dfd, nc2), nc2), p, rtol=1e-6)
    assert_allclose(dncf_cdf(f, dfn, dfd, nc1, solve_nc2(p, f, dfn, dfd, nc1)), p, rtol=1e-6)


def test_the_central_cdf_has_the_root_zero_whichever_way_it_was_rounded():
    f = np.geomspace(0.01, 8, 50)
    p = stats.f.cdf(f, 3, 12)
    assert_allclose(solve_nc1(p, f, 3, 12), 0, atol=1e-11)
    assert_allclose(solve_nc2(p, f, 3, 12, 0), 0, atol=1e-11)


def test_infinite_degrees_of_freedom_on_the_other_side():
    p = stats.ncx2.cdf(6, 3, 7)
    assert_allclose(solve_nc1(p, 2, 3, np.inf), 7, rtol=1e-11)
    assert_allclose(solve_nc2(1 - p, 0.5, np.inf, 3, 0), 7, rtol=1e-11)


def test_no_root_gives_the_reachable_range():
    with pytest.raises(
        ValueError, match=r"p must be in \(0, 0\.7[45]\d*\] .*falls.* 0\.9 at index 1"
    ):
        solve_nc1([0.5, 0.9], 3, 2, 2)
    with pytest.raises(ValueError, match=r"p must be in \[0\.7[45]\d*, 1\) .*rises.* 0\.5$"):
        solve_nc2(0.5, 3, 2, 2, 0)
    with pytest.raises(ValueError, match=r"p must be in \(0, 1\) "):
        solve_nc1(1, 1e30, 2, 2)


def test_no_root_can_give_nan():
    p = [0, 0.5, 0.9, 1]
    roots = solve_nc1(p, 3, 2, 2, unreachable="nan"), solve_nc2(p, 3, 2, 2, 0, unreachable="nan")
    expected = (
        [np.nan, 8 * np.log(1.5), np.nan, np.nan],
        [np.nan, np.nan, 8 / 3 * np.log(2.5), np.nan],
    )
    assert_allclose(roots, expected, rtol=1e-12)


def test_a_root_beyond_the_doubles():
    with pytest.raises(ValueError, match="small enough to be computed"):
        solve_nc1(1e-300, 1e308, 2, 2)
    assert np.isnan(solve_nc1(1e-300, 1e308, 2, 2, unreachable="nan"))


def test_the_kernels_own_cdf_at_zero_has_exactly_the_root_zero():
    f = np.geomspace(0.01, 8, 50)
    assert_array_equal(solve_nc1(dncf_cdf(f, 3, 12, 0, 4), f, 3, 12, 4), 0)
    assert_array_equal(solve_nc2(dncf_cdf(f, 3, 12, 4, 0), f, 3, 12, 4), 0)


@given(*2 * [st.floats(-4, 12)], st.floats(0, 1e9), st.floats(-700, 35))
def test_the_root_is_exactly_zero_even_where_the_cdf_hardly_moves(log_dfn, log_dfd, nc2, logit):
    dfn, dfd = 10**log_dfn, 10**log_dfd
    f = dncf_ppf(1 / (1 + np.exp(-logit)), dfn, dfd, 0, nc2)
    p = dncf_cdf(f, dfn, dfd, 0, nc2)
    assume(0 < p < 1)
    assert solve_nc1(p, f, dfn, dfd, nc2) == 0


def test_chi_square_roots():
    x, df, nc = np.array([[6, 3, 7], [0.01, 0.5, 40], [900, 20, 700], [3, 8, 1e-3]]).T
    assert_allclose(solve_nc(stats.ncx2.cdf(x, df, nc), x, df), nc, rtol=1e-10)
    # At a tiny x only the first term of the Poisson mixture is left.
    assert_allclose(solve_nc(1e-300, 2e-100, 2), 400 * np.log(10), rtol=1e-14)
    with pytest.raises(ValueError, match=r"p must be in \(0, 0\.632\d*\] .* at nc = 0 and falls"):
        solve_nc(0.7, 2, 2)
    assert np.isnan(solve_nc([0, 0.7, 1], 2, 2, unreachable="nan")).all()


def test_t_roots():
    t, df, delta = np.array([[2, 9, 1], [-1, 3, 2], [-30, 40, -25], [0.5, 0.5, -1]]).T
    assert_allclose(solve_delta(stats.nct.cdf(t, df, delta), t, df), delta, rtol=1e-10)
    p = np.array([1e-300, 0.3, 1 - 2.0**-53])
    assert_allclose(solve_delta(p, 0, 4, nc2=9), stats.norm.isf(p), rtol=1e-14)
    assert_allclose(solve_delta(p, 2, np.inf), 2 + stats.norm.isf(p), rtol=1e-14)
    with pytest.raises(ValueError, match=r"p must be in \(0, 1\) to have a root, got 1.0 at index"):
        solve_delta([0.5, 1], 2, 9)
    assert_array_equal(np.isnan(solve_delta([0, 0.5, 1], 2, 9, unreachable="nan")), [1, 0, 1])


@given(st.floats(-1e3, 1e3), st.floats(-1, 9), st.floats(0, 1e4), st.floats(-250, -0.01))
def test_the_root_for_t_gives_back_p(t, log_df, nc2, log_p):
    df, p = 10**log_df, 10**log_p
    assert_allclose(dnct_cdf(t, df, solve_delta(p, t, df, nc2=nc2), nc2), p, rtol=1e-10)


@pytest.mark.parametrize(
    ("p", "t", "df"),
    [
        (0.9999330187026653, 25.754176167032107, 1.283228805517763e-05),
        (0.5, -9.72467702997954e-08, 3.333259603160417e-06),
    ],
)
def test_the_root_for_t_with_tiny_degrees_of_freedom(p, t, df):
    assert_allclose(dnct_cdf(t, df, solve_delta(p, t, df), 0), p, rtol=2e-14)


def test_shapes():
    assert isinstance(solve_nc1(0.5, 3, 2, 2), float)
    assert isinstance(solve_nc1(0.9, 3, 2, 2, unreachable="nan"), float)
    assert solve_nc2([], 3, 2, 2, 0).shape == solve_delta([], 2, 2).shape == (0,)
    assert solve_nc1([[0.1], [0.2]], [3, 4, 5], 2, 9)[1, 2] == solve_nc1(0.2, 5, 2, 9)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: solve_nc1(1.5, 3, 2, 2, unreachable="nan"), "p must be between 0 and 1"),
        (lambda: solve_nc1(0.5, 0, 2, 2), "f must be positive and finite"),
        (lambda: solve_nc1(0.5, 3, np.inf, 2), "dfn must be positive and finite"),
        (lambda: solve_nc2(0.5, 3, 2, np.inf, 0), "dfd must be positive and finite"),
        (lambda: solve_nc2(0.5, 3, 2, 2, 0, unreachable="skip"), "unreachable must be one of"),
        (lambda: solve_nc(0.5, 0, 2), "x must be positive and finite"),
        (lambda: solve_delta(0.5, 1, 2, nc2=-1), "nc2 must be finite and at least 0"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ValueError, match=message):
        call()
