from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from noncentral import _checks


@pytest.mark.parametrize("value", [2, 2.0, np.float32(2), np.uint8(2), Fraction(2), Decimal(2)])
def test_real_numbers_of_any_type_become_doubles(value):
    array = _checks.real("x", value)
    assert (array.dtype, array.shape, array) == (np.float64, (), 2)


@pytest.mark.parametrize("value", [None, "1.5", 1j, [1, [2, 3]], {}, 10**400])
def test_other_values_are_refused(value):
    with pytest.raises(ValueError, match="x must be a real number, got"):
        _checks.real("x", value)


@pytest.mark.parametrize(
    ("check", "options", "good", "bad"),
    [
        (_checks.real, {}, [-np.inf, 0, np.inf], []),
        (_checks.positive, {}, [5e-324, 1e308], [0, -1, np.inf]),
        (_checks.positive, {"infinite": True}, [1, np.inf], [0, -np.inf]),
        (_checks.non_negative, {}, [0, 1e308], [-5e-324, np.inf]),
        (_checks.probability, {}, [0, 1], [-0.1, 1.1]),
        (_checks.probability, {"ends": False}, [5e-324, 1 - 1e-16], [0, 1]),
    ],
)
def test_ranges(check, options, good, bad):
    assert check("v", good, **options).tolist() == good
    for value in [*bad, np.nan]:
        with pytest.raises(ValueError, match=f"v must be .*, got {float(value)!r}$"):
            check("v", value, **options)


@pytest.mark.parametrize(
    ("value", "place"), [([1, -2, -3], "at index 1"), ([[1, 1], [-2, 1]], r"at index \(1, 0\)")]
)
def test_the_first_bad_element_is_located(value, place):
    with pytest.raises(ValueError, match=f"got -2.0 {place}$"):
        _checks.positive("a", value)


@pytest.mark.parametrize("value", ["c", None, ["a"]])
def test_an_unknown_option_lists_the_choices(value):
    with pytest.raises(ValueError, match="method must be one of 'a', 'b', got"):
        _checks.one_of("method", value, {"a": 1, "b": 2})


def test_shapes_that_do_not_broadcast_are_named():
    with pytest.raises(ValueError, match=r"x \(2,\), b \(3,\)$"):
        _checks.broadcast(x=np.ones(2), a=np.ones(()), b=np.ones(3))


def test_a_count_is_a_positive_integer():
    assert _checks.whole_number("terms", np.int8(3)) == 3
    for value in (0, -1, 2.5, True, "3", None):
        with pytest.raises(ValueError, match="terms must be a whole number of at least 1, got"):
            _checks.whole_number("terms", value)


ARGUMENTS = _checks.Arguments(a=_checks.POSITIVE_OR_INFINITE, p=_checks.INNER_PROBABILITY)


@pytest.mark.parametrize("value", [2, 2.0, np.inf, True, np.float32(2), np.array(2), Fraction(2)])
def test_single_arguments_become_float64(value):
    a, p = ARGUMENTS.check(value, 0.5)
    assert (type(a), type(p), a, p) == (np.float64, np.float64, value, 0.5)


@given(st.floats() | st.integers() | st.just(10**400), st.floats())
def test_single_arguments_are_judged_as_arrays_are(a, p):
    def verdict(*values):
        try:
            return [float(np.squeeze(value)) for value in ARGUMENTS.check(*values)]
        except ValueError as error:
            return str(error).partition(", got")[0]

    assert verdict(a, p) == verdict([a], [p])
