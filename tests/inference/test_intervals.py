import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy import linalg, stats

from noncentral.inference import (
    cramers_v_interval,
    cv_interval,
    d_interval,
    delta_interval,
    eta2_interval,
    nc1_interval,
    nc_interval,
    rmsea_interval,
)
from noncentral.special import dncf_cdf, dncf_sf, dnct_cdf, dnct_sf

STUDIES = 10_000
INTERVALS = [
    (nc1_interval, (9, 3, 20), 0, np.inf),
    (nc_interval, (30, 5), 0, np.inf),
    (delta_interval, (-2, 9), -np.inf, np.inf),
    (eta2_interval, (9, 3, 20), 0, 1),
    (d_interval, (2, 9, 14), -np.inf, np.inf),
    (cramers_v_interval, (30, 200, 3, 4), 0, 1),
    (rmsea_interval, (85, 24, 301), 0, np.inf),
    (cv_interval, (0.3, 9), 0, np.inf),
]


def assert_happens_at(rate, events):
    assert stats.binomtest(int(events.sum()), events.size, rate).pvalue > 1e-3


def assert_covers(true, interval, *arguments, **options):
    low, high = interval(*arguments, confidence=0.8, **options)
    assert_happens_at(0.1, low > true)
    assert_happens_at(0.1, high < true)


def test_known_intervals():
    assert_allclose(eta2_interval(4.3, 2, 57, confidence=0.9), [0.013044166, 0.2514279102], 4e-9)
    # As R's rstatix and lavaan print them. lavaan divides by n, which is 301.
    assert_allclose(cramers_v_interval(30.07015, 2757, 2, 3), [0.064907, 0.140264], atol=5e-7)
    assert_allclose(
        rmsea_interval(85.30552177, 24, 302, confidence=0.9), [0.07141849, 0.11367802], atol=1e-8
    )
    # By uniroot on pchisq and pt in R 4.2.2.
    assert_allclose(nc_interval(30, 5), [9.18234275106265, 50.64062987311316], rtol=1e-10)
    assert_allclose(d_interval(2.5, 30, 30), [0.123399367609908, 1.162313377545177], rtol=1e-10)


def test_ends_leave_equal_tails():
    low, high = nc1_interval(4, 5, 200)
    assert_allclose(stats.ncf.cdf(4, 5, 200, [low, high]), [0.975, 0.025], rtol=1e-11)
    confidence = 1 - 2.0**-53
    low, high = nc1_interval(300, 5, 40, 7, confidence=confidence)
    tails = dncf_sf(300, 5, 40, low, 7), dncf_cdf(300, 5, 40, high, 7)
    assert_allclose(tails, 2.0**-54, rtol=1e-11)


@given(st.floats(-1e4, 1e4), st.floats(0, 9), st.floats(0, 1e3), st.floats(-15, -0.1))
def test_ends_for_t_leave_equal_tails(t, log_df, nc2, log_miss):
    df, confidence = 10**log_df, 1 - 10**log_miss
    low, high = delta_interval(t, df, nc2=nc2, confidence=confidence)
    tails = dnct_sf(t, df, low, nc2), dnct_cdf(t, df, high, nc2)
    assert_allclose(tails, (1 - confidence) / 2, rtol=1e-10)


def test_ends_that_all_but_meet_do_not_cross():
    rng = np.random.default_rng(0)
    t, df, confidence = 10 ** rng.uniform([0, 0, -18], [9, 9, -14], (5000, 3)).T
    assert np.all(np.less_equal(*delta_interval(t, df, confidence=confidence)))


def test_eta2_where_the_degrees_of_freedom_add_up_past_the_doubles():
    # F is then a constant, 1 + nc1 / dfn.
    assert_allclose(eta2_interval(2, 1e308, 1e308), 1 / 3, rtol=1e-14)


def test_ends_of_zero():
    for low, high in nc1_interval([0, 1e-3, 1, 9], 5, 20), nc_interval([0, 1e-3, 5, 45], 5):
        assert_array_equal(low == 0, [True, True, True, False])
        assert_array_equal(high == 0, [True, True, False, False])
    assert eta2_interval(0, 2, 9) == (0, 0)
    assert eta2_interval(0, 2, 9, alternative="greater") == (0, 1)


@pytest.mark.parametrize(("interval", "given", "least", "most"), INTERVALS)
def test_a_one_sided_bound_is_an_end_of_a_shorter_interval(interval, given, least, most):
    low, high = interval(*given, confidence=0.75)
    assert_allclose(interval(*given, confidence=0.875, alternative="greater"), [low, most], 1e-13)
    assert_allclose(interval(*given, confidence=0.875, alternative="less"), [least, high], 1e-13)


@pytest.mark.parametrize("alternative", ["two-sided", "greater", "less"])
@pytest.mark.parametrize(("interval", "given"), [case[:2] for case in INTERVALS])
def test_shapes(interval, given, alternative):
    ends = interval(*given, alternative=alternative)
    assert [type(end) for end in ends] == [np.float64] * 2
    point, *rest = given
    tables = interval([[1], [point]], *rest, confidence=[0.5, 0.9, 0.95], alternative=alternative)
    assert [(table.shape, table[1, 2]) for table in tables] == [((2, 3), end) for end in ends]
    assert [end.shape for end in interval([], *rest, alternative=alternative)] == [(0,)] * 2


@pytest.mark.parametrize(("t", "df"), [(80, 3e6), (-80, 1e9), (56, 1e6)])
def test_a_large_t_on_millions_of_degrees_of_freedom(t, df):
    def cdf(delta):
        """The mean of the normal cdf over s, the root of a chi-square over its df."""

        def integrand(s):
            log_density = (df - 1) * mpmath.log(s) - df * s**2 / 2 - mpmath.loggamma(df / 2)
            log_density += mpmath.log(2) + df / 2 * mpmath.log(df / 2)
            return mpmath.exp(log_density) * mpmath.ncdf(t * s - delta)

        return float(mpmath.quad(integrand, 1 + np.linspace(-8, 8, 5) / df**0.5))

    with mpmath.workdps(30):
        assert_allclose([*map(cdf, delta_interval(t, df))], [0.975, 0.025], rtol=1e-12)
    # The other sign of t adds nothing to the F test's tail.
    assert_allclose(nc1_interval(t**2, 1, df), np.square(delta_interval(abs(t), df)), rtol=1e-13)


def test_where_delta_is_a_normal_mean():
    z = stats.norm.isf(0.025)
    assert_allclose(delta_interval(3, np.inf), [3 - z, 3 + z], rtol=1e-14)
    assert_allclose(delta_interval(0, 2, nc2=5), [-z, z], rtol=1e-14)
    assert_allclose(d_interval(0, 2), [-z / 2**0.5, z / 2**0.5], rtol=1e-14)
    low, _ = delta_interval(0, 5, confidence=1e-300, alternative="greater")
    assert_allclose(low, stats.norm.isf(1e-300), rtol=1e-14)


def test_intervals_for_d_cover():
    rng = np.random.default_rng(0)
    first, second = rng.normal(4.2, 3, (STUDIES, 4)), rng.normal(0, 3, (STUDIES, 7))
    assert_covers(1.4, d_interval, stats.ttest_ind(first, second, axis=1).statistic, 4, 7)
    assert_covers(-1.4, d_interval, stats.ttest_1samp(-first, 0, axis=1).statistic, 4)
    t = stats.ttest_1samp(first + np.array([3, -3, 3, -3]), 0, axis=1).statistic
    assert_covers(1.4 * 4**0.5, delta_interval, t, 3, nc2=4)


@pytest.mark.parametrize("left_out", [0, 1])
def test_intervals_from_an_anova_cover(left_out):
    means = np.array([-1, 0, 1])[:, None, None] + left_out * np.array([1, -1, 1, -1])
    groups = np.random.default_rng(0).normal(means, size=(3, STUDIES, 4))
    f = stats.f_oneway(*groups, axis=1).statistic
    assert_covers(8, nc1_interval, f, 2, 9, 12 * left_out)
    assert_covers((2 / 3) / (2 / 3 + 1), eta2_interval, f, 2, 9, nc2=12 * left_out)


def test_intervals_for_nc_cover():
    x = np.sum(np.random.default_rng(0).normal([1, 2, 0], size=(STUDIES, 3)) ** 2, axis=1)
    assert_covers(5, nc_interval, x, 3)


def test_intervals_for_the_coefficient_of_variation_cover():
    sample = np.random.default_rng(0).normal(10, 3, (STUDIES, 5))
    assert_covers(0.3, cv_interval, stats.variation(sample, axis=1, ddof=1), 5)
    assert cv_interval(2, 3)[1] == np.inf


def test_intervals_for_v_cover_where_the_association_is_weak():
    shares = np.array([[0.19, 0.16, 0.15], [0.14, 0.17, 0.19]])
    counts = np.random.default_rng(0).multinomial(3000, shares.ravel(), STUDIES).reshape(-1, 2, 3)

    def pearson(table, n):
        expected = table.sum(-1, keepdims=True) * table.sum(-2, keepdims=True) / n
        return ((table - expected) ** 2 / expected).sum((-1, -2))

    assert_covers(pearson(shares, 1) ** 0.5, cramers_v_interval, pearson(counts, 3000), 3000, 2, 3)


def test_intervals_for_rmsea_cover_where_the_misfit_is_small():
    # The model says that four variables are independent. Its discrepancy is -log det R.
    correlation, n = linalg.toeplitz([1, 0.06, -0.04, 0.03]), 2000
    scatter = stats.wishart.rvs(n - 1, correlation, STUDIES, random_state=0)
    log_variances = np.log(np.einsum("sii->si", scatter)).sum(axis=1)
    chi2 = (n - 1) * (log_variances - np.linalg.slogdet(scatter).logabsdet)
    true = (-np.log(np.linalg.det(correlation)) / 6) ** 0.5
    assert_covers(true, rmsea_interval, chi2, 6, n)


def test_v_is_at_most_1():
    low, high = cramers_v_interval(40 * (1 + 1e-15), 20, 3, 3)
    assert 0 < low < high == 1


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: nc1_interval(-1, 2, 2), "f must be finite and at least 0"),
        (lambda: nc1_interval(3, 2, 2, confidence=95), "confidence must be strictly between"),
        (lambda: nc1_interval(3, 2, 2, alternative="upper"), "alternative must be one of"),
        (
            lambda: nc1_interval([1, 1e308], 9, 2),
            "f must be small enough for the limits of nc1 .* at index 1",
        ),
        (lambda: nc_interval(3, np.inf), "df must be positive and finite"),
        (lambda: delta_interval(np.inf, 3), "t must be finite"),
        (lambda: eta2_interval(3, 2, np.inf), "dfd must be positive and finite"),
        (lambda: d_interval(2, 1), "n1 must be from 2"),
        (lambda: d_interval(2, 1, 1), r"n1 \+ n2 must be at least 3"),
        (lambda: cramers_v_interval(9, 50, 2.5, 3), "rows must be a whole number"),
        (lambda: cramers_v_interval(9, 50, 2, 1), "columns must be a whole number from 2"),
        (lambda: cramers_v_interval(50, 9, 2, 3), "chi2 must be at most n"),
        (lambda: rmsea_interval(9, 0, 50), "df must be from 1"),
        (lambda: rmsea_interval([9, 8], 3, [50, 60, 70]), "must broadcast"),
        (lambda: cv_interval(-0.1, 9), "cv must be from"),
        (lambda: cv_interval(0.1, 9, alternative="up"), "alternative must be"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ValueError, match=message):
        call()
