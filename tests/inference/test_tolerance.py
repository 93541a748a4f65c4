import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import stats

from audit_tolerance import relative_error
from noncentral.inference import tolerance_factor


def test_tolerance_factors():
    factor = tolerance_factor(3, coverage=0.75, confidence=0.95)
    assert isinstance(factor, float)
    assert factor == pytest.approx(3.8061936382, abs=1e-10)
    n, coverage = np.array([2, 10, 300]), np.array([[0.1], [0.5], [0.999]])
    expected = stats.nct.ppf(0.9, n - 1, stats.norm.ppf(coverage) * n**0.5) / n**0.5
    assert_allclose(tolerance_factor(n, coverage=coverage, confidence=0.9), expected, rtol=1e-10)
    z = stats.norm.ppf(0.99)
    expected = z + z * ((1 + z**2 / 2) / 1e9) ** 0.5
    assert_allclose(tolerance_factor(1e9, coverage=0.99, confidence=0.99), expected, rtol=1e-8)


@pytest.mark.parametrize("sides", [1, 2])
def test_limits_cover(sides):
    sample = np.random.default_rng(0).normal(size=(40_000, 3))
    k = tolerance_factor(3, coverage=0.9, confidence=0.75, sides=sides)
    mean, reach = sample.mean(axis=1), k * sample.std(axis=1, ddof=1)
    held = stats.norm.cdf(mean + reach) - (stats.norm.cdf(mean - reach) if sides == 2 else 0)
    assert stats.binomtest(int(np.sum(held >= 0.9)), len(sample), 0.75).pvalue > 1e-3


def test_the_two_sided_factors_of_iso_16269_6():
    factors = tolerance_factor([2, 8], coverage=0.9, confidence=0.95, sides=2)
    assert_allclose(factors, [31.092226, 3.156033], atol=5e-7)


@pytest.mark.parametrize(
    ("n", "coverage", "confidence", "step"),
    [
        (2, 0.9, 0.95, 0.125),
        (25, 1 - 1e-15, 1 - 1e-15, 0.25),
        (9, 1e-9, 0.3, 0.125),
        (300, 0.5, 1e-100, 0.25),
        (4000, 0.99, 0.999, 0.5),
    ],
)
def test_two_sided_factors_against_a_precise_quadrature(n, coverage, confidence, step):
    k = tolerance_factor(n, coverage=coverage, confidence=confidence, sides=2)
    assert relative_error(k, n, coverage, confidence, step) < 1e-13


@settings(max_examples=25, derandomize=True, deadline=None)
@given(st.floats(0.31, 14), st.floats(0.01, 0.999), st.floats(0.01, 0.999))
def test_two_limits_need_more_than_one(log_n, coverage, confidence):
    shares = {"coverage": coverage, "confidence": confidence}
    assert tolerance_factor(10**log_n, **shares, sides=2) > tolerance_factor(10**log_n, **shares)


def test_an_infinite_sample_gives_the_normal_quantile():
    coverage = np.array([0.1, 0.5, 0.99])
    for sides, below in ((1, coverage), (2, (1 + coverage) / 2)):
        found = tolerance_factor(np.inf, coverage=coverage, confidence=0.99, sides=sides)
        assert_allclose(found, stats.norm.ppf(below), rtol=1e-14)


def test_two_sided_factors_broadcast():
    n, confidence = [3, 1e13, np.inf], [[0.2], [0.9]]
    table = tolerance_factor(n, coverage=0.9, confidence=confidence, sides=2)
    for (row, column), k in np.ndenumerate(table):
        alone = tolerance_factor(n[column], coverage=0.9, confidence=confidence[row][0], sides=2)
        assert (type(alone), alone) == (np.float64, k)
    assert table.shape == (2, 3)
    assert tolerance_factor([], coverage=0.9, confidence=0.9, sides=2).shape == (0,)


@pytest.mark.parametrize(
    ("bad", "message"),
    [
        ({"n": 1}, "n must be from 2"),
        ({"coverage": 1}, "coverage must be strictly"),
        ({"confidence": 1e-101, "sides": 2}, "confidence must be from 1e-100"),
        ({"sides": 3}, "sides must be 1 or 2"),
        ({"sides": [1, 2]}, "sides must be 1 or 2"),
    ],
)
def test_bad_input(bad, message):
    with pytest.raises(ValueError, match=message):
        tolerance_factor(**{"n": 9, "coverage": 0.9, "confidence": 0.9} | bad)
