"""What the caller sees: the printed ball, FLINT's context, and the module itself."""

import copy
import decimal
import inspect
import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from flint import arb, ctx, fmpq
from hypothesis import given
from hypothesis import strategies as st

from noncentral import certified
from noncentral._families import FAMILIES
from noncentral.certified import _matrix
from noncentral.certified._ball import proved_digits


@pytest.mark.parametrize("digits", [1, 5, 50, 1000])
def test_printing_shows_the_digits_asked_for(digits):
    third = certified.dncbeta_cdf(fmpq(1, 3), 1, 1, 0, 0, digits=digits)
    assert isinstance(third, arb)
    for text in (str(third), repr(third), f"{third}", third.str(), str([third])[1:]):
        assert text.startswith(f"[0.{'3' * digits} +/- ")
    assert third.str(1, radius=False) == "0.3"


def test_exact_results_print_plainly():
    assert str(certified.dncf_ppf(1, 2, 3, 4, 5)) == "inf"
    assert str(certified.dncf_ppf(0, 2, 3, 4, 5)) == "0"
    assert str(certified.dnct_ppf(0, 2, 3, 4)) == "-inf"


@pytest.mark.parametrize("p", [0, "0.3", "0.5", "0.7", 1])
def test_results_pickle_and_copy(p):
    ball = certified.dnct_ppf(p, 2, 0, 4)
    for twin in (pickle.loads(pickle.dumps(ball)), copy.deepcopy(ball)):
        assert twin.contains(ball)
        assert str(twin)[:52] == str(ball)[:52]


@pytest.mark.parametrize(
    ("ball", "digits", "text"),
    [
        ("0.123456 +/- 1e-9", 4, "0.1235"),
        ("0.125 +/- 1e-9", 2, "0.125"),
        ("0.123456 +/- 1e-4", 6, "0.12"),
        ("0.9999999 +/- 1e-12", 3, "1.00"),
        ("1 +/- 1e-12", 3, "1.00"),
        ("0.00012344 +/- 1e-12", 4, "0.0001234"),
        ("0.000012344 +/- 1e-12", 1, "1e-05"),
        ("1234.4 +/- 1e-6", 4, "1234"),
        ("1234.4 +/- 1e-6", 3, "1.23e+03"),
        ("7.77e-5000", 2, "7.8e-5000"),
        ("0.5", 3, "0.500"),
        ("0", 9, "0"),
        ("1", 9, "1"),
        ("inf", 9, "inf"),
        ("-inf", 9, "-inf"),
        ("-0.123456 +/- 1e-9", 4, "-0.1235"),
    ],
)
def test_proved_digits(ball, digits, text):
    assert proved_digits(arb(ball), digits) == text


@pytest.mark.parametrize("ball", [arb(0, 1e-9), arb(5, 2), arb.nan()], ids=str)
def test_a_wide_ball_has_no_proved_digits(ball):
    with pytest.raises(ValueError, match="no digit"):
        proved_digits(ball, 5)


@given(st.fractions(0, 1, max_denominator=10**9).filter(lambda x: 0 < x < 1), st.integers(1, 70))
def test_proved_digits_are_correctly_rounded(x, digits):
    text = proved_digits(certified.dncbeta_cdf(x, 1, 1, 0, 0, digits=digits), digits)
    count = len(decimal.Decimal(text).as_tuple().digits)
    assert count in (digits, digits + 1)
    assert decimal.Decimal(text) == decimal.Context(prec=count).divide(x.numerator, x.denominator)


def test_proved_digits_past_the_limit_on_printing_integers():
    ball = certified.dncbeta_cdf(fmpq(2, 3), 1, 1, 0, 0, digits=5000)
    assert proved_digits(ball, 5000) == "0." + "6" * 4999 + "7"


def context():
    return ctx.prec, ctx.dps, ctx.cap, ctx.threads, ctx.pretty, ctx.unicode


@pytest.mark.parametrize("name", certified.__all__)
def test_the_callers_precision_neither_matters_nor_changes(name):
    function, results = getattr(certified, name), set()
    arguments = ("0.3", "2.1", "3.3", "4.7", "5.9")[: function.__code__.co_argcount]
    for bits in (2, 53, 777):
        with ctx.workprec(bits):
            before = context()
            results.add(str(function(*arguments)))
            assert context() == before
    assert len(results) == 1


def test_precision_survives_errors_and_interrupts(monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    before = context()
    with pytest.raises(ValueError, match="f must be"):
        certified.dncf_cdf("many", 2, 3, 4, 5)
    monkeypatch.setattr(_matrix, "_row", interrupt)
    with pytest.raises(KeyboardInterrupt):
        certified.dncf_ppf(0.3, 2, 3, 4, 5)
    assert context() == before


def test_threads_get_the_same_balls_and_leave_the_precision():
    def text(digits):
        return str(certified.dncf_ppf("0.3", 2, 3, 4, 5, digits=digits))

    asked = [10, 200, 30, 100] * 4
    before, expected = context(), [text(digits) for digits in asked]
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(4) as pool:
            assert list(pool.map(text, asked)) == expected
    finally:
        sys.setswitchinterval(interval)
    assert context() == before


def test_only_the_functions_are_public():
    names = ("cdf", "isf", "pdf", "ppf", "sf")
    expected = [
        f"{prefix}_{name}" for prefix in ("dncbeta", "dncf", "dnct", "ncx2") for name in names
    ]
    assert [name for name in dir(certified) if not name.startswith("_")] == expected
    assert certified.__all__ == expected


@pytest.mark.parametrize("family", FAMILIES, ids=lambda family: family.name)
def test_signatures_follow_the_table_and_are_short(family):
    for name in ("cdf", "sf", "pdf", "ppf", "isf"):
        signature = inspect.signature(getattr(certified, family.qualify(name)))
        assert tuple(signature.parameters) == (*family.arguments(name), "digits")
        assert len(str(signature)) < 130


def test_without_flint_the_error_says_what_to_install():
    program = "import sys; sys.modules['flint'] = None; import noncentral.certified"
    run = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    last_line = run.stderr.splitlines()[-1]
    assert last_line.startswith("ImportError")
    assert "pip install python-flint" in last_line
