"""`distribution` and `from_form`."""

import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

from noncentral import quadratic
from noncentral._families import FUNCTIONS


def test_it_answers_as_a_frozen_scipy_distribution_does():
    law = quadratic.distribution([3, 0, 3], df=[1, 9, 4], nc=[2, 9, 0.5], loc=-7)
    peer = stats.ncx2(5, 2.5, loc=-7, scale=3)
    for name in (*FUNCTIONS, "interval"):
        assert_allclose(getattr(law, name)([0.1, 0.9]), getattr(peer, name)([0.1, 0.9]), 1e-12)
    for name in ("mean", "var", "std", "median", "support", "stats"):
        assert_allclose(getattr(law, name)(), getattr(peer, name)(), rtol=1e-12)
    for letters in ("mvsk", "km", "s"):
        assert_allclose(law.stats(letters), peer.stats(letters), rtol=1e-12)
    assert pickle.loads(pickle.dumps(law)).sf(9) == law.sf(9)


def test_it_keeps_its_own_weights():
    weights = np.array([1.0, -1.0])
    law = quadratic.distribution(weights)
    weights[0] = 5
    assert law.mean() == 0
    assert law.support() == (-np.inf, np.inf)


def test_random_values_follow_the_law():
    law = quadratic.distribution([2, -1, 0.5], df=[0.5, 3, 1], nc=[0, 2, 9], sigma=1.5, loc=4)
    sample = law.rvs(5000, random_state=1)
    assert stats.kstest(sample, law.cdf).pvalue > 0.01
    assert_array_equal(sample, law.rvs(5000, np.random.default_rng(1)))
    assert law.rvs((2, 3), np.random.RandomState(0)).shape == (2, 3)
    assert isinstance(law.rvs(), float)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"weights": np.eye(2)}, "weights must have one axis.*from_form"),
        ({"weights": [1, np.nan]}, "weights must be a number, got nan at index 1"),
        ({"df": [1, 0]}, "df must be positive and finite, got 0.0 at index 1"),
        ({"nc": -1}, "nc must be finite and at least 0"),
        ({"sigma": [1, 2]}, "sigma must be a single number"),
        ({"loc": np.inf}, "loc must be finite"),
    ],
)
def test_an_invalid_law_is_refused(arguments, message):
    with pytest.raises(ValueError, match=message):
        quadratic.distribution(**({"weights": [1, 2]} | arguments))


def random_form(seed, size, rank, cov_rank):
    rng = np.random.default_rng(seed)
    factor, root = rng.normal(size=(size, rank)), rng.normal(size=(size, cov_rank))
    matrix = factor * rng.normal(size=rank) @ factor.T
    return matrix, rng.normal(size=size), root, rng.normal(size=size)


@given(st.integers(0, 10**6), st.integers(1, 6), st.integers(0, 6), st.integers(0, 6))
def test_a_form_has_the_cumulants_of_the_trace_formulas(seed, size, rank, cov_rank):
    matrix, mean, root, linear = random_form(seed, size, rank, cov_rank)
    cov, slope = root @ root.T, 2 * matrix @ mean + linear
    law, product = quadratic.from_form(matrix, mean=mean, cov=cov, linear=linear), matrix @ cov
    first = np.trace(product) + mean @ matrix @ mean + linear @ mean
    second = 2 * np.trace(product @ product) + slope @ cov @ slope
    third = 8 * np.trace(product @ product @ product) + 6 * slope @ cov @ product @ slope
    assert_allclose(law.stats(), (first, second), rtol=1e-7, atol=1e-7 * second**0.5)
    if second:
        assert_allclose(law.stats("s"), third / second**1.5, atol=1e-6)


def test_a_form_has_the_law_of_simulated_data():
    matrix, mean, root, linear = random_form(0, 5, 2, 4)
    matrix[0, 1] += 1  # Only the symmetric part counts.
    x = mean + np.random.default_rng(1).normal(size=(5000, 4)) @ root.T
    law = quadratic.from_form(matrix, mean=mean, cov=root @ root.T, linear=linear)
    assert stats.kstest(np.sum(x @ matrix * x, axis=1) + x @ linear, law.cdf).pvalue > 0.01


def test_rounding_does_not_move_the_end_of_the_support():
    rng = np.random.default_rng(2)
    design, mean = rng.normal(size=(30, 4)), rng.normal(size=30)
    design[:, 0] = np.arange(30) == 0  # The first residual is then 0, but for rounding.
    residual = np.eye(30) - design @ np.linalg.pinv(design)
    peer = stats.ncx2(26, mean @ residual @ mean)
    for law in (
        quadratic.from_form(residual, mean=mean),
        quadratic.from_form(np.eye(30), mean=residual @ mean, cov=residual),
    ):
        assert law.support() == (0, np.inf)
        assert_allclose(law.cdf([0.01, 30]), peer.cdf([0.01, 30]), rtol=1e-11)


def test_variables_in_very_different_units():
    units, correlation = np.array([1e-9, 1, 1e9]), 0.5 + 0.5 * np.eye(3)
    outer = np.outer(units, units)
    law = quadratic.from_form(np.linalg.inv(correlation) / outer, cov=correlation * outer)
    assert_allclose(law.sf(50), stats.chi2(3).sf(50), rtol=1e-12)
    assert_array_equal(quadratic.from_form(np.diag([1, -1e-30])).weights, [1, -1e-30])


@pytest.mark.parametrize("weight", [0, 1e-20, 1e-12, 1e-8, 1e-7])
def test_a_form_that_is_nearly_linear(weight):
    law = quadratic.from_form([[weight]], mean=[1], linear=[2])
    root = 2 * 5 / (2 + np.sqrt(4 + 4 * weight * 5))
    assert_allclose(law.cdf(5), stats.norm.cdf(root - 1), rtol=1e-8)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"matrix": [1, 2]}, r"matrix must be square and not empty, got shape \(2,\)"),
        ({"matrix": [[1, np.inf], [0, 1]]}, "matrix must be finite"),
        ({"mean": [1, 2, 3]}, r"mean must have shape \(2,\)"),
        ({"linear": 1}, r"linear must have shape \(2,\)"),
        ({"cov": [1, 1]}, r"cov must have shape \(2, 2\)"),
        ({"cov": [[1, 0.5], [0, 1]]}, r"cov must be symmetric, but cov\[0, 1\] is 0.5"),
        ({"cov": [[1, 2], [2, 1]]}, "cov must be positive semi-definite.* -1$"),
        ({"cov": [[-4, 0], [0, -1]]}, "cov must be positive semi-definite.* -4$"),
        ({"cov": [[0, 1], [1, 0]]}, "cov must be positive semi-definite"),
        ({"cov": [[1e6, 2], [2, 1e-6]]}, "cov must be positive semi-definite"),
        ({"cov": [[1e12, 0], [0, -1]]}, "cov must be positive semi-definite"),
    ],
)
def test_a_bad_form_is_refused(arguments, message):
    with pytest.raises(ValueError, match=message):
        quadratic.from_form(**({"matrix": np.eye(2)} | arguments))
