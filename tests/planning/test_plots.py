"""The plots of designs with a null, margins or given sizes."""

import numpy as np
import pytest
from matplotlib.figure import Figure
from numpy.testing import assert_allclose

from noncentral import plot
from noncentral.planning import Bioequivalence, Contrast, Correlation, TTest, Welch


@pytest.fixture
def ax():
    return Figure().add_subplot()


def test_equivalence_runs_from_margin_to_margin(ax):
    plot.power_against_effect(Bioequivalence(0.2), "gmr", n=20, power=0.83468, ax=ax)
    gmr, power = ax.lines[0].get_data()
    assert (gmr[0], gmr[-1]) == (0.8, 1.25)
    assert_allclose(power[[0, -1]], 0.05, rtol=1e-4)
    assert ax.texts[0].get_text() == "gmr = 1.053"


@pytest.mark.parametrize(
    ("design", "unit", "end"),
    [(Correlation(null=0.6, alternative="less"), "r", -1), (TTest(null=-3), "d", 0)],
)
def test_a_curve_starts_at_the_null(ax, design, unit, end):
    plot.power_against_effect(design, unit, n=12, ax=ax)
    effect, power = ax.lines[0].get_data()
    assert_allclose([effect[end], power[end]], [design.null, 0.05])
    assert power.max() > 0.99


def test_given_sizes_keep_their_shares(ax):
    plot.power_against_n(Contrast([1, -1]), sizes=(10, 20), d=0.8, ax=ax)
    n, power = ax.lines[0].get_data()
    assert_allclose(power, TTest(ratio=2).power(n=n, d=0.8), rtol=1e-12)
    assert ax.texts[0].xy[0] == 30
    assert "sizes 10:20" in ax.get_title().replace("\n", " ")


def test_the_smallest_groups_can_be_marked(ax):
    plot.power_against_n(Welch(2), sizes=(2, 3), d=3, ax=ax)
    assert ax.texts[0].xy == (5, Welch(2).power(sizes=(2, 3), d=3))


def test_one_set_of_sizes(ax):
    with pytest.raises(ValueError, match="one set of sizes"):
        plot.power_against_effect(TTest(), "d", sizes=np.full((3, 2), 9), ax=ax)
