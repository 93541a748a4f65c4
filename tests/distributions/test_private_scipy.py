"""The private parts of SciPy that we use. If one of these fails, mend _distributions/_scipy.py."""

import re
from pathlib import Path

import numpy as np
from numpy.testing import assert_array_equal
from scipy import stats

from noncentral._distributions import _scipy
from noncentral._families import T

inf = np.inf


def test_shape_info():
    """`scipy.stats._distn_infrastructure._ShapeInfo`, which the hook `_shape_info` returns."""
    described = [(each.name, each.endpoints, each.inclusive) for each in _scipy.shape_info(T)]
    assert described == [
        ("df", (0, inf), (False, True)),
        ("delta", (-inf, inf), (False, False)),
        ("nc2", (0, inf), (True, False)),
    ]
    assert type(_scipy.shape_info(T)[0]) is type(stats.nct._shape_info()[0])


def test_the_fields_of_censored_data():
    """`_uncensored`, `_left`, `_right` and `_interval`."""
    data = stats.CensoredData([1], left=[2], right=[3], interval=[[4, 5], [6, 6], [7, inf]])
    exact, lower, upper = _scipy.censored_parts(data)
    assert_array_equal(exact, [1, 6])
    assert sorted(zip(lower, upper, strict=True)) == [(-inf, 2), (3, inf), (4, 5), (7, inf)]


def test_no_other_module_reaches_into_scipy():
    paths = list(Path(_scipy.__file__).parent.rglob("*.py"))
    text = "".join(path.read_text(encoding="utf-8") for path in paths if path.name != "_scipy.py")
    assert not re.findall(r"scipy[.\w]*\._|data\._", text)
    called = set(re.findall(r"self\.(_[a-z]\w*)", text))
    # All that is inherited and private: hooks that SciPy documents, which we define.
    assert called & set(dir(stats.norm)) == {"_ppf", "_isf", "_stats"}
