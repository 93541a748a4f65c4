"""What a SciPy user expects of an rv_continuous."""

import copy
import pickle
import pydoc
import subprocess
import sys
from functools import partial

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import integrate, optimize, stats

import reference
from noncentral import dncbeta, dncf, dnct, ncx2

inf = np.inf
DISTRIBUTIONS = {"beta": dncbeta, "f": dncf}
ORDINARY = {dncbeta: (3, 21, 4, 5), dncf: (3, 21, 4, 5), dnct: (21, -2, 5), ncx2: (3, 5)}
every = pytest.mark.parametrize(
    ("dist", "shapes"), ORDINARY.items(), ids=[dist.name for dist in ORDINARY]
)


def named(dist, shapes):
    return dict(zip(dist.shapes.split(", "), shapes, strict=True))


def with_one_invalid(dist, shapes):
    for name in named(dist, shapes):
        wrong = [np.nan, -inf] + [-1] * (name != "delta") + [0] * (name[:2] not in ("nc", "de"))
        for value in wrong + [inf] * (dist in (dncbeta, ncx2) or name[:2] != "df"):
            yield name, value


@pytest.mark.parametrize("family", DISTRIBUTIONS)
@pytest.mark.parametrize("name", ["cdf", "sf", "pdf", "logcdf", "logsf", "logpdf"])
def test_methods_match_the_reference_table(family, name):
    rows = [row for row in reference.rows("everyday", "tails") if row["family"] == family]
    values = getattr(DISTRIBUTIONS[family], name)(*np.array([*map(reference.arguments, rows)]).T)
    floor = 1e-13 if name == "logpdf" else 1e-300
    assert_allclose(values, [float(row[name]) for row in rows], rtol=2e-12, atol=floor)


@pytest.mark.parametrize(("dist", "table"), [(dnct, "t-values.csv"), (ncx2, "chi2-values.csv")])
@pytest.mark.parametrize("name", ["cdf", "sf", "pdf"])
def test_t_and_chi_square_match_their_tables(dist, table, name):
    rows = reference.read_table(table)
    columns = ["t" if dist is dnct else "x", *dist.shapes.split(", "), name]
    *arguments, expected = ([float(row[column]) for row in rows] for column in columns)
    assert_allclose(getattr(dist, name)(*arguments), expected, rtol=2e-12, atol=1e-300)


def test_hard_cases():
    for row in reference.read_table("hard-cases.csv"):
        value = getattr(DISTRIBUTIONS[row["family"]], row["function"])(*reference.arguments(row))
        assert_allclose(value, float(row["expected"]), rtol=1e-11, err_msg=str(row))


@pytest.mark.parametrize(
    ("dist", "x", "shapes", "expected"),
    [
        (dncbeta, 0, (0.5, 2, 1, 4), inf),
        (dncbeta, 0, (1, 2, 1, 4), 4 * np.exp(-0.5)),
        (dncbeta, 0, (1.5, 2, 1, 4), 0),
        (dncbeta, 1, (2, 0.5, 4, 1), inf),
        (dncbeta, 1, (2, 1, 4, 1), 4 * np.exp(-0.5)),
        (dncbeta, 1, (2, 1.5, 4, 1), 0),
        (dncbeta, 1.01, (2, 0.5, 4, 1), 0),
        (dncf, 0, (1, 4, 1, 4), inf),
        (dncf, 0, (2, 4, 1, 4), 2 * np.exp(-0.5)),
        (dncf, 0, (2, inf, 1, 4), np.exp(-0.5)),
        (dncf, 0, (3, 4, 1, 4), 0),
        (dncf, -1, (1, 4, 1, 4), 0),
        (dncf, inf, (1, 0.1, 1, 4), 0),
        (dnct, -inf, (0.1, 1, 4), 0),
        (ncx2, 0, (1, 1), inf),
        (ncx2, 0, (2, 1), np.exp(-0.5) / 2),
        (ncx2, 0, (3, 1), 0),
    ],
)
def test_density_at_the_ends_of_the_support(dist, x, shapes, expected):
    assert_allclose(dist.pdf(x, *shapes), expected, rtol=1e-13)
    assert_allclose(np.exp(dist.logpdf(x, *shapes)), expected, rtol=1e-13)


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        (dncf(dfn=3, dfd=9, nc1=2, nc2=0, loc=1, scale=2), stats.ncf(3, 9, 2, loc=1, scale=2)),
        (dncbeta(a=2, b=3, nc1=0, nc2=0, loc=1, scale=2), stats.beta(2, 3, loc=1, scale=2)),
        (dnct(df=3, delta=-1, nc2=0, loc=1, scale=2), stats.nct(3, -1, loc=1, scale=2)),
        (dnct(inf, 1.5, 7, scale=2), stats.norm(3, 2)),
        (ncx2(df=3, nc=2, loc=1, scale=2), stats.ncx2(df=3, nc=2, loc=1, scale=2)),
    ],
)
def test_loc_scale_and_names(ours, theirs):
    for name in ("pdf", "cdf", "sf", "logpdf", "logcdf", "logsf"):
        assert_allclose(getattr(ours, name)([0, 2, 9]), getattr(theirs, name)([0, 2, 9]), 1e-11)
    for name in ("ppf", "isf", "interval"):
        assert_allclose(getattr(ours, name)([0, 0.3, 1]), getattr(theirs, name)([0, 0.3, 1]), 1e-11)
    assert_allclose(ours.median(), theirs.median(), rtol=1e-11)
    assert ours.support() == theirs.support()


@every
def test_invalid_parameters_give_nan(dist, shapes):
    for name, value in with_one_invalid(dist, shapes):
        frozen = dist(**named(dist, shapes) | {name: value})
        results = [frozen.cdf(0.5), frozen.ppf(0.5), frozen.var(), frozen.moment(5)]
        assert np.isnan([*results, frozen.entropy(), frozen.expect(np.sin)]).all()


def test_integers_too_large_for_numpy():
    assert_allclose(dncf.cdf(1, 10**20, 10**20, 1, 0), 0.4999999999800529, rtol=1e-11)


def test_an_interval_keeps_its_upper_tail():
    confidence = 1 - 2.0**-53
    # With two degrees of freedom on each side, sf(f) = 1 / (1 + f).
    assert_allclose(dncf.interval(confidence, 2, 2, 0, 0), (2.0**-54, 2.0**54), rtol=1e-12)
    with pytest.raises(ValueError, match="confidence must be between 0 and 1"):
        dncf.interval(95, 2, 2, 0, 0)


@every
def test_nothing_falls_back_to_generic_numerics(dist, shapes, monkeypatch):
    def refuse(*args, **kwargs):
        raise AssertionError("generic fall-back")

    monkeypatch.setattr(integrate, "quad", refuse)
    monkeypatch.setattr(optimize, "brentq", refuse)
    frozen = dist(*shapes)
    results = [frozen.median(), frozen.isf(0.1), frozen.entropy(), frozen.std(), frozen.expect()]
    results += [*frozen.stats("mvsk"), *frozen.interval(0.9), frozen.moment(7), frozen.rvs()]
    assert np.isfinite(results).all()


@every
def test_kstest_tells_the_right_parameters_from_wrong_ones(dist, shapes):
    sample = dist.rvs(*shapes, size=4000, random_state=1)
    assert stats.kstest(sample, dist(*shapes).cdf).pvalue > 0.01
    assert stats.kstest(sample, dist(*shapes[:-1], 0).cdf).pvalue < 1e-6


@every
def test_make_distribution(dist, shapes):
    shapes = named(dist, (*shapes[:-1], np.array([0.0, 4.0])))
    new, old = stats.make_distribution(dist)(**shapes), dist(**shapes)
    names = {"ccdf": "sf", "logccdf": "logsf", "icdf": "ppf", "iccdf": "isf"}
    for name in ("pdf", "logpdf", "cdf", "logcdf", *names):
        assert_array_equal(getattr(new, name)(0.3), getattr(old, names.get(name, name))(0.3))
    statistics = new.mean(), new.variance(), new.skewness(), new.kurtosis(convention="excess")
    assert_allclose(statistics, old.stats("mvsk"), rtol=1e-12)
    assert_array_equal(new.moment(6), old.moment(6))
    assert_array_equal(new.entropy(), old.entropy())
    assert_array_equal(new.median(), old.median())
    assert_array_equal(new.sample(5, rng=1), old.rvs((5, 2), np.random.default_rng(1)))


@every
@pytest.mark.parametrize("valid", [0, 1, 9])
def test_an_invalid_element_of_make_distribution_is_nan_in_every_method(dist, shapes, valid):
    plain = ["mean", "median", "mode", "variance", "skewness", "kurtosis", "entropy", "logentropy"]
    calls = [(name,) for name in plain] + [("ilogcdf", -1), ("ilogccdf", -1)]
    calls += [(name, 0.3) for name in ("pdf", "cdf", "ccdf", "icdf", "iccdf")]
    calls += [(name, 0.3) for name in ("logpdf", "logcdf", "logccdf")]
    calls += [("moment", 5, kind) for kind in ("raw", "central", "standardized")]
    make, shapes = stats.make_distribution(dist), named(dist, shapes)
    sound = make(**shapes)
    expected = {call: getattr(sound, call[0])(*call[1:]) for call in calls}
    # SciPy makes every invalid value NaN before a method sees it, so one for each name will do.
    for name, value in dict(with_one_invalid(dist, shapes.values())).items():
        variable = make(**shapes | {name: valid * [shapes[name]] + [value]})
        assert np.isnan(variable.sample(rng=0)).tolist() == valid * [False] + [True]
        for call, right in expected.items():
            found = getattr(variable, call[0])(*call[1:])
            assert_allclose(found, valid * [right] + [np.nan], rtol=1e-7, err_msg=str(call))


def test_make_distribution_warns_where_its_variance_cancels():
    variable = stats.make_distribution(dncf)(dfn=3.0, dfd=9.0, nc1=1e12, nc2=1e12)
    with pytest.warns(RuntimeWarning, match=r"use dncf\.var"):
        variable.variance()


def test_make_distribution_takes_infinite_degrees_of_freedom():
    variable = stats.make_distribution(dncf)(dfn=4.0, dfd=inf, nc1=0.0, nc2=0.0)
    assert_allclose(variable.cdf(2.0), stats.chi2.cdf(8, 4), rtol=1e-13)


@every
@pytest.mark.parametrize("clone", [lambda x: pickle.loads(pickle.dumps(x)), copy.deepcopy])
def test_copies_behave_alike(dist, shapes, clone):
    assert clone(dist).cdf(0.4, *shapes) == dist.cdf(0.4, *shapes)
    frozen = dist(**named(dist, shapes), scale=2)
    frozen.random_state = 7
    twin = clone(frozen)
    assert (twin.var(), twin.entropy(), twin.rvs()) == (
        frozen.var(),
        frozen.entropy(),
        frozen.rvs(),
    )


def test_pickles_load_in_a_fresh_process():
    program = (
        "import pickle, sys; plain, frozen, method = pickle.load(sys.stdin.buffer);"
        "print(plain.var(2, 6, 4, 0), frozen.mean(), method(0.5, 2, 2, 0, 2).round(12))"
    )
    payload = pickle.dumps((dncf, dncbeta(3, 3, 7, 7, loc=1), dncbeta.cdf))
    done = subprocess.run([sys.executable, "-c", program], input=payload, capture_output=True)
    assert done.stdout.split() == [b"42.75", b"1.5", b"0.658826503912"], done.stderr


@every
def test_help_names_the_parameters_and_has_no_sprawling_type(dist, shapes):
    text = pydoc.render_doc(dist, renderer=pydoc.plaintext)
    assert f"{dist.name}({dist.shapes})" in text
    assert "numpy._typing" not in text


AFTER_A_POINT = [
    "pdf",
    "logpdf",
    "cdf",
    "logcdf",
    "sf",
    "logsf",
    "ppf",
    "isf",
    "interval",
    "moment",
]
OF_SHAPES_ALONE = ["__call__", "freeze", "rvs", "stats", "entropy", "support"]
OF_SHAPES_ALONE += ["mean", "median", "var", "std"]


@pytest.mark.parametrize(
    ("dist", "shapes", "usual"),
    [(dnct, (1000, 2), "t"), (dncf, (3, 9, 4), "F"), (dncbeta, (2, 3, 4), "beta")],
)
def test_a_call_in_scipys_form_is_told_about_nc2(dist, shapes, usual):
    dist = pickle.loads(pickle.dumps(dist))
    named = dict(zip(dist.shapes.split(", "), shapes, strict=False))
    calls = [partial(getattr(dist, name), 1) for name in AFTER_A_POINT]
    calls += [getattr(dist, name) for name in OF_SHAPES_ALONE]
    calls = [partial(call, *shapes) for call in calls] + [partial(call, **named) for call in calls]
    calls += [
        partial(dist, *shapes, loc=1, scale=2),
        partial(dist.expect, args=shapes),
        partial(dist.expect, np.sin, shapes),
        partial(dist.nnlf, (*shapes, 0, 1), [0.5]),
        partial(dist.fit_loc_scale, [0.5, 0.6], *shapes),
    ]
    for call in calls:
        with pytest.raises(TypeError, match=f"; nc2 is missing. nc2 is 0 for the usual {usual} "):
            call()


def test_any_missing_shape_is_named():
    with pytest.raises(TypeError, match=r"^ncx2 takes df, nc; nc is missing$"):
        ncx2.cdf(1, 3)
    with pytest.raises(TypeError, match="nc1 and nc2 are missing"):
        dncf(3, 9, nc=4)
