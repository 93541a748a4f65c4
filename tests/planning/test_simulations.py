"""Each design against raw data, drawn from a fixed seed and analysed by SciPy or statsmodels."""

import numpy as np
import pytest
from scipy import linalg, stats

from noncentral.planning import Anova, ChiSquare, Regression, RepeatedMeasures, TTest

sm = pytest.importorskip("statsmodels.api")

STUDIES = 20_000
with_error_f = pytest.mark.parametrize("error_f", [0, 0.6])


@pytest.fixture
def rng():
    return np.random.default_rng(0)


def assert_rejects_at(power, p_values):
    assert 0.1 < power < 0.9, "a test says little at the ends"
    assert stats.binomtest(int(np.sum(p_values < 0.05)), STUDIES, power).pvalue > 1e-3


def with_size(f, pattern):
    """The pattern, scaled to a root mean square of f."""
    return f * pattern / np.sqrt(np.mean(np.square(pattern)))


def alternating(n):
    return np.resize([1.0, -1.0], n)


def dummies(labels):
    return 1.0 * (labels[:, None] == np.unique(labels))


def partial_f(data, kept, tested):
    """The F statistic and degrees of freedom for dropping `tested`; a study in each row of data."""
    small, full = (sm.OLS(data.T, linalg.orth(x)).fit() for x in (kept, np.hstack([kept, tested])))
    small_ssr, full_ssr = (np.sum(fit.resid**2, axis=0) for fit in (small, full))
    dfn, dfd = small.df_resid - full.df_resid, full.df_resid
    return (small_ssr - full_ssr) / dfn / (full_ssr / dfd), dfn, dfd


@with_error_f
@pytest.mark.parametrize(("alternative", "d"), [("two-sided", 1), ("greater", 1), ("less", -0.8)])
def test_two_samples(rng, alternative, d, error_f):
    first, second = (rng.normal(error_f * alternating(n), size=(STUDIES, n)) for n in (6, 18))
    found = stats.ttest_ind(first + d, second, axis=1, alternative=alternative)
    design = TTest(alternative=alternative, ratio=3)
    assert_rejects_at(design.power(n=24, d=d, error_f=error_f), found.pvalue)


@with_error_f
@pytest.mark.parametrize("alternative", ["two-sided", "greater"])
def test_pairs(rng, alternative, error_f):
    before = rng.normal(0, 3, (STUDIES, 8))
    after = before + rng.normal(0.9 + error_f * alternating(8), size=before.shape)
    found = stats.ttest_rel(after, before, axis=1, alternative=alternative)
    design = TTest(1, alternative=alternative)
    assert_rejects_at(design.power(n=8, d=0.9, error_f=error_f), found.pvalue)


@with_error_f
def test_one_way_anova(rng, error_f):
    means = with_size(0.6, np.array([-2, -1, 3]))[:, None, None] + error_f * alternating(8)
    found = stats.f_oneway(*rng.normal(means, size=(3, STUDIES, 8)), axis=1)
    assert_rejects_at(Anova(3).power(n=24, f=0.6, error_f=error_f), found.pvalue)


@with_error_f
@pytest.mark.parametrize("term", [0, 1, (0, 1)])
def test_factorial_anova(rng, term, error_f):
    row, column, _ = np.indices((3, 4, 2)).reshape(3, -1)
    rows, columns = linalg.helmert(3).T[row], linalg.helmert(4).T[column]
    terms = {0: rows, 1: columns, (0, 1): linalg.khatri_rao(rows.T, columns.T).T}
    tested = terms.pop(term)
    kept = np.hstack([np.ones((24, 1)), *terms.values()])
    means = with_size(0.75, tested.sum(axis=1)) + kept.sum(axis=1) + error_f * alternating(24)
    p_values = stats.f.sf(*partial_f(rng.normal(means, size=(STUDIES, 24)), kept, tested))
    design = Anova((3, 4), term=term)
    assert_rejects_at(design.power(n=24, eta2=0.36, error_f=error_f), p_values)


@with_error_f
@pytest.mark.parametrize("tested", [2, 5])
def test_regression(rng, tested, error_f):
    x = np.hstack([np.ones((20, 1)), rng.normal(size=(20, 5)) + rng.normal(size=(20, 1))])
    kept, dropped = x[:, :-tested], x[:, -tested:]
    effect = with_size(0.6**0.5, sm.OLS(dropped.sum(axis=1), kept).fit().resid)
    left_out = with_size(error_f, sm.OLS(x[:, 1] ** 2, x).fit().resid)
    data = rng.normal(kept.sum(axis=1) + effect + left_out, size=(STUDIES, 20))
    power = Regression(5, tested=tested).power(n=20, f2=0.6, error_f=error_f)
    assert_rejects_at(power, stats.f.sf(*partial_f(data, kept, dropped)))


@with_error_f
@pytest.mark.parametrize("correlation", [None, 0.4])
@pytest.mark.parametrize("epsilon", [1, 0.5])
@pytest.mark.parametrize("term", ["within", "interaction", "between"])
def test_repeated_measures(rng, term, epsilon, correlation, error_f):
    n, m, groups, r, f = 12, 5, 3, 0.4, 0.6
    subject, time = np.indices((n, m)).reshape(2, -1)
    group = subject // (n // groups)
    # Noise in only some of the contrasts has just this epsilon. The measurements have, on average,
    # the variance 1 and the covariance r.
    contrasts = linalg.helmert(m)[: round(epsilon * (m - 1))]
    within = rng.normal(0, ((1 - r) / epsilon) ** 0.5, (STUDIES, n, len(contrasts))) @ contrasts
    between = rng.normal(0, (r + (1 - r) / m) ** 0.5, (STUDIES, n, 1))

    trend = 1.0 if term == "between" else contrasts[1, time]
    effect = with_size(1, trend * (1 if term == "within" else group - 1))
    left_out = with_size(1, trend * alternating(n)[subject])
    noise = between if term == "between" else within
    unit = np.std(noise) if correlation is None else 1
    f, error_f = (f, error_f) if correlation is None else (f * 0.6, error_f * 0.6)
    data = (within + between).reshape(STUDIES, -1) + unit * (f * effect + error_f * left_out)

    if term == "between":
        means = data.reshape(STUDIES, groups, -1, m).mean(axis=3)
        p_values = stats.f_oneway(*means.swapaxes(0, 1), axis=1).pvalue
    else:
        times = linalg.helmert(m).T[time]
        crossed = linalg.khatri_rao(times.T, linalg.helmert(groups)[:, group]).T
        tested, other = (times, crossed) if term == "within" else (crossed, times)
        statistic, dfn, dfd = partial_f(data, np.hstack([dummies(subject), other]), tested)
        p_values = stats.f.sf(statistic, epsilon * dfn, epsilon * dfd)
    design = RepeatedMeasures(m, groups, term=term, correlation=correlation, epsilon=epsilon)
    assert_rejects_at(design.power(n=n, f=f, error_f=error_f), p_values)


def test_goodness_of_fit(rng):
    null, true = np.array([0.1, 0.2, 0.3, 0.4]), np.array([0.11, 0.19, 0.31, 0.39])
    w = np.sqrt(np.sum((true - null) ** 2 / null))
    found = stats.chisquare(rng.multinomial(4000, true, STUDIES), 4000 * null, axis=1)
    assert_rejects_at(ChiSquare(3).power(n=4000, w=w), found.pvalue)
