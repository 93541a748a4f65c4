import math

import pytest
from flint import arb, ctx, fmpq
from hypothesis import given
from hypothesis import strategies as st

from noncentral import certified
from noncentral.certified import _quantile
from noncentral.certified._ratio import Side

INF = math.inf


@pytest.mark.parametrize("p", ["1e-5000", "0.001", "0.5", "0.75", "0." + "9" * 80])
@pytest.mark.parametrize("shape", ["1e-300", "1e-7", "0.5", "3", "1e6"])
def test_power_law(p, shape):
    lower = certified.dncbeta_ppf(p, shape, 1, 0, 0)
    upper = certified.dncbeta_isf(p, 1, shape, 0, 0)
    with ctx.workprec(4000):
        power = arb(p).log() / arb(shape)
        assert lower.contains(power.exp())
        assert upper.contains(-power.expm1())
    assert min(lower.rel_accuracy_bits(), upper.rel_accuracy_bits()) > 50 * math.log2(10)


@pytest.mark.parametrize("p", ["1e-5000", "0.3", "0.999999"])
def test_exponential_limit(p):
    direct, inverse = certified.dncf_isf(p, 2, INF, 0, 3), certified.dncf_ppf(p, INF, 2, 3, 0)
    with ctx.workprec(1000):
        assert direct.contains(-arb(p).log())
        assert inverse.contains(-1 / arb(p).log())
    assert min(direct.rel_accuracy_bits(), inverse.rel_accuracy_bits()) > 50 * math.log2(10)


def test_a_thousand_digits():
    # With a = b = 1 the cdf is x exp(d1 (x - 1)), which Lambert's function inverts.
    ball = certified.dncbeta_ppf("0.3", 1, 1, 4, 0, digits=1000)
    with ctx.workprec(5000):
        assert ball.contains((arb("0.6") * arb(2).exp()).lambertw() / 2)
        assert ball.rad() < arb("1e-1001")


@pytest.mark.parametrize("size", [1e6, 1e-30])
def test_median_of_equal_sides(size):
    ball = certified.dncf_ppf(0.5, size, size, size, size, digits=20)
    assert ball.contains(1)
    assert ball.rad() < 1e-20


@pytest.mark.parametrize(
    ("name", "arguments", "exact"),
    [
        ("dncbeta_ppf", (0, 2, 3, 4, 5), 0),
        ("dncbeta_ppf", (1, 2, 3, 4, 5), 1),
        ("dncbeta_isf", (0, 2, 3, 4, 5), 1),
        ("dncf_ppf", (1, 2, 3, 4, 5), INF),
        ("dncf_isf", (1, 2, 3, 4, 5), 0),
        ("dncf_isf", (0, 2, INF, 4, 5), INF),
        ("dncf_ppf", (0.2, INF, INF, 4, 5), 1),
    ],
)
def test_exact_ends(name, arguments, exact):
    assert getattr(certified, name)(*arguments) == arb(exact)


@pytest.mark.parametrize(("u", "is_root"), [(0, True), (1e-9, False), (-1e-9, False)])
def test_no_enclosure_without_a_change_of_sign(u, is_root):
    side = Side(fmpq(3), fmpq(2))
    with ctx.workprec(200):
        ball = _quantile._enclosure(side, side, arb(0.5), arb(u), 40, 8)
    assert (ball is not None) == is_root


def test_a_root_hundreds_of_orders_from_the_start():
    # With so small a dfd, the cdf at log f = u / b tends to 1 - exp(-u).
    ball = certified.dncf_ppf("0.4", 50, "2e-250", 3, 0, digits=10)
    assert float(ball.log()) == pytest.approx(-math.log(0.6) * 1e250, rel=1e-12)


degrees = st.floats(-1, 3).map(lambda power: 10**power)
noncentralities = st.just(0) | st.floats(-6, 3).map(lambda power: 10**power)
probabilities = st.floats(1e-3, 1 - 1e-15) | st.floats(-300, -3).map(lambda power: 10**power)


@given(probabilities, degrees, degrees | st.just(INF), noncentralities, noncentralities)
def test_the_tail_crosses_p_inside_the_ball(p, dfn, dfd, nc1, nc2):
    for inverse, tail, sign in (
        (certified.dncf_ppf, certified.dncf_cdf, 1),
        (certified.dncf_isf, certified.dncf_sf, -1),
    ):
        ball = inverse(p, dfn, dfd, nc1, nc2, digits=15)
        assert ball.rel_accuracy_bits() > 50
        with ctx.workprec(300):
            low, high = (tail(f, dfn, dfd, nc1, nc2) for f in (ball.lower(), ball.upper()))
            assert sign * (low - p) < 0 < sign * (high - p)
