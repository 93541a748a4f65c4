from fractions import Fraction

import mpmath
import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from noncentral._double_series.beta_form import from_beta, from_f

anywhere = st.floats(-300, 308).map(lambda power: 10.0**power)


@given(anywhere, anywhere, anywhere)
@example(1e308, 1e308, 1e-300)
@example(5e-324, 1e-300, 1e308)
@example(1e308, 10.0, 1e308)
@example(1.0, 1e300, 1e300)
def test_f_map_agrees_with_exact_fractions(f, dfn, dfd):
    form = from_f(f, dfn, dfd, 1, 2)
    odds = Fraction(f) * Fraction(dfn) / Fraction(dfd)
    for value, log, against in ((form.x, form.log_x, 1 / odds), (form.y, form.log_y, odds)):
        assert value == pytest.approx(float(1 / (1 + against)), rel=7e-16, abs=1e-323)
        exact_log = -mpmath.log1p(mpmath.mpf(against.numerator) / against.denominator)
        assert log == pytest.approx(float(exact_log), rel=2e-15, abs=1e-323)
    assert (form.a, form.b, form.nc1, form.nc2) == (dfn / 2, dfd / 2, 1, 2)


@pytest.mark.parametrize(
    ("convert", "points"),
    [(from_beta, [-np.inf, -0.0, 0, 1, 7]), (from_f, [-1, -0.0, 0, np.inf, np.inf])],
)
def test_points_outside_the_support_move_to_its_ends(convert, points):
    form = convert(points, 3, 4, 0, 0)
    assert form.x.tolist() == [0, 0, 0, 1, 1]
    assert form.y.tolist() == [1, 1, 1, 0, 0]
    assert form.log_x.tolist() == [-np.inf] * 3 + [0] * 2
    assert form.log_y.tolist() == [0] * 3 + [-np.inf] * 2


def test_reflection_exchanges_the_sides():
    np.testing.assert_allclose(from_beta(0.25, 1, 2, 3, 4).reflected(), from_beta(0.75, 2, 1, 4, 3))


def test_take_indexes_the_broadcast_arguments():
    form = from_beta([[0.25], [0.5]], [1, 2, 3], 4, 5, 6).take([5, 0])
    assert (form.x.tolist(), form.a.tolist(), form.nc2.tolist()) == ([0.5, 0.25], [3, 1], [6, 6])


@pytest.mark.parametrize(
    ("convert", "arguments", "message"),
    [
        (from_beta, (np.nan, 1, 1, 0, 0), "x must be a number, got nan"),
        (from_beta, (0.5, 1, 0, 0, 0), "b must be positive and finite, got 0.0"),
        (from_f, (1, -2, 1, 0, 0), "dfn must be positive, got -2.0"),
        (from_f, (1, 1, np.inf, 0, 0), "dfd must be finite .*special.*got inf"),
        (from_f, (1, 5e-324, 1, 0, 0), "dfn must be at least 1e-307"),
        (from_f, (1, 1, 1, 0, -1), "nc2 must be finite and at least 0, got -1.0"),
        (from_f, ([1, 2], [1, 2, 3], 1, 0, 0), r"f \(2,\), dfn \(3,\)"),
    ],
)
def test_bad_arguments_are_named_as_the_caller_knows_them(convert, arguments, message):
    with pytest.raises(ValueError, match=message):
        convert(*arguments)
