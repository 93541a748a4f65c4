from decimal import Decimal, localcontext
from fractions import Fraction

import numpy as np
import pytest
from flint import arb, ctx, fmpq, fmpz

from noncentral import certified


@pytest.mark.parametrize(
    ("given", "meant"),
    [
        (0.1, Fraction(0.1)),
        ("0.1", Fraction(1, 10)),
        (" +1_0E-2\n", Fraction(1, 10)),
        ("0." + "3" * 5000, Fraction(10**5000 // 3, 10**5000)),
        (Decimal("0.1"), Fraction(1, 10)),
        (Fraction(1, 3), Fraction(1, 3)),
        (5e-324, Fraction(1, 2**1074)),
        (np.float32(0.1), Fraction(13421773, 2**27)),
        (np.longdouble(1) / 3, Fraction(*(np.longdouble(1) / 3).as_integer_ratio())),
        (np.array(0.25), Fraction(1, 4)),
        (np.str_("0.2"), Fraction(1, 5)),
        (np.uint8(1), Fraction(1)),
        (fmpz(1), Fraction(1)),
        (fmpq(2, 7), Fraction(2, 7)),
        (arb(0.375), Fraction(3, 8)),
        ("0e999999999999", Fraction(0)),
    ],
    ids=lambda value: type(value).__name__,
)
def test_each_kind_of_number_is_taken_exactly(given, meant):
    with localcontext(prec=3):
        uniform = certified.dncbeta_cdf(given, 1, 1, 0, 0, digits=60)
    with ctx.workprec(1000):
        assert uniform.contains(arb(fmpq(meant.numerator, meant.denominator)))


GOOD = {"a": 2, "b": 3, "nc1": 4, "nc2": 5}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"x": float("nan")}, "x must be a number, got nan"),
        ({"x": "sNaN"}, "x must be a number, got 'sNaN'"),
        ({"x": "1/3"}, "x must be a decimal number .* got '1/3'"),
        ({"x": ""}, "x must be a decimal number"),
        ({"x": None}, "x must be one float, int, .* got None"),
        ({"x": 1j}, "x must be one float"),
        ({"x": np.array([0.1, 0.2])}, "x must be one float"),
        ({"x": arb(0.5, 1e-9)}, "x must be one float"),
        ({"x": "1e-999999999"}, "x must be 0 or between 1e-100000 and 1e100000 in size"),
        ({"x": "1e" + "9" * 200}, r"x must be a decimal number that is 0 or between .*9\.\.\.9"),
        ({"x": Decimal("1e999999999999")}, "x must be 0 or between"),
        ({"x": arb((1, -(10**15)))}, "x must be 0 or between"),
        ({"x": 1 << 10**7}, "x must be 0 or between .* got a number of size about 1e3010300"),
        ({"x": "0." + "1" * 10**6}, "x must be at most 100000 digits long"),
        ({"x": fmpq(2**400000 + 1, 2**400001)}, "x must be at most 100000 digits long"),
        ({"a": 0}, "a must be positive and finite, got 0"),
        ({"b": "inf"}, "b must be positive and finite, got 'inf'"),
        ({"a": "1e-1001"}, "a must be at least 1e-1000"),
        ({"b": 10**8 + 1}, "b must be at most 1e8 for 50 proved digits .* got 100000001"),
        ({"nc1": "-1e-400"}, "nc1 must be finite and at least 0, got '-1e-400'"),
        ({"nc2": np.inf}, "nc2 must be finite and at least 0, got inf"),
        ({"nc2": 1e12}, "nc2 must be at most 1e8"),
        ({"nc1": 2e7, "digits": 201}, "nc1 must be at most 1e7 for 201 proved digits"),
        ({"nc1": 1e5, "digits": 2001}, "nc1 must be at most 1e4"),
        ({"digits": 0}, "digits must be a whole number from 1 to 10000, got 0"),
        ({"digits": 10**9}, "digits must be"),
        ({"digits": 20.5}, "digits must be"),
        ({"digits": True}, "digits must be"),
    ],
    ids=lambda value: "-".join(value) if isinstance(value, dict) else "",
)
def test_refusals_name_the_cause(change, message):
    for function in (certified.dncbeta_cdf, certified.dncbeta_pdf):
        with pytest.raises(ValueError, match=message) as raised:
            function(**({"x": 0.5} | GOOD | change))
        assert len(str(raised.value)) < 200


@pytest.mark.parametrize("p", [-1e-300, "1." + "0" * 60 + "1", np.inf])
def test_p_is_checked_exactly(p):
    with pytest.raises(ValueError, match="p must be between 0 and 1"):
        certified.dncbeta_isf(p, **GOOD)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("nan", 2, 3, 0, 0), "f must be a number"),
        ((1, -np.inf, 3, 0, 0), "dfn must be positive, got -inf"),
        ((1, 2, 0, 0, 0), "dfd must be positive, got 0"),
        ((1, 2, 3e8, 0, 0), "dfd must be at most 2e8"),
        ((0, 2, np.inf, 0, -1), "nc2 must be finite and at least 0"),
        ((1e20, 2, np.inf, 1, 0), "f must be such that .* nc1 dfn f <= 1e17"),
        (("1e-2000", np.inf, 2, 0, 0), "f must be such that dfd / f <= 1e1000"),
    ],
)
def test_refusals_for_f(arguments, message):
    with pytest.raises(ValueError, match=message):
        certified.dncf_sf(*arguments)


@pytest.mark.parametrize(
    ("prefix", "arguments", "digits", "message"),
    [
        ("dnct", ("nan", 2, 0, 0), 50, "t must be a number"),
        ("dnct", (1, 0, 0, 0), 50, "df must be positive, got 0"),
        ("dnct", (1, 3e8, 0, 0), 50, "df must be at most 2e8"),
        ("dnct", (1, 2, -np.inf, 0), 50, "delta must be finite, got -inf"),
        ("dnct", (1, 2, -10001, 0), 200, "delta must be at most 1e4 in size for 200 proved"),
        ("dnct", (1, 2, 101, 0), 201, "delta must be at most 1e2 in size"),
        ("dnct", (0, np.inf, 1, -1), 50, "nc2 must be finite and at least 0"),
        ("dnct", ("-1e501", np.inf, 1, 0), 50, "t must be at most 1e500 in size with infinite"),
        ("ncx2", (1, np.inf, 0), 50, "df must be positive and finite"),
        ("ncx2", (1, 2, -1), 50, "nc must be finite and at least 0"),
        ("ncx2", (1, 2, 2e8), 50, "nc must be at most 1e8"),
        ("ncx2", (1e18, 2, 1), 50, "x must be such that x <= 1e1000 and nc x <= 1e17"),
    ],
)
def test_refusals_for_t_and_chi_square(prefix, arguments, digits, message):
    for name in ("cdf", "pdf"):
        with pytest.raises(ValueError, match=message):
            getattr(certified, f"{prefix}_{name}")(*arguments, digits=digits)


def test_the_limits_themselves_are_allowed():
    ball = certified.dncbeta_cdf("1e-100000", 10**8, 1, 0, 0, digits=np.int64(200))
    with ctx.workprec(2000):
        assert ball.contains(arb(10) ** -(10**13))
    assert certified.dncf_sf("1e100000", "1e-1000", 2e8, 0, 0, digits=5) > 0
