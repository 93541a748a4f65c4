"""A sharp enclosure of the whole matrix, from the sum of a rectangle and its far edges.

docs/series-bounds.md derives each bound.
"""

import numpy as np

from noncentral._beta_form import BetaForm
from noncentral._checks import Floats
from noncentral._terms import Counts, Poisson, incomplete_beta, pick, total
from noncentral.series._fill import column_edge, row_edge

# The rectangle reaches this many lines past the kept region.
EXTRA_LINES = 3
# The allowance for rounding is a multiple of this, which is 16 roundings.
ROUNDING = 2.0**-49
# Powers inside SciPy's incomplete beta function can underflow while its value is far above 1e-308.
UNDERFLOW = 1e-200


def enclose(
    form: BetaForm, w: Poisson, v: Poisson, inside: Floats, top_right: Floats, bottom_left: Floats
) -> tuple[Floats, Floats]:
    """Bound the probability, given the sum `inside` w.size rows and v.size columns.

    `top_right` and `bottom_left` are I_x in the first column and the first row left outside.
    """
    corner = incomplete_beta(form, w.size, v.size)
    next_column = column_edge(form, v.size, w.size, np.stack([top_right, corner]))
    next_row = row_edge(form, w.size, v.size, np.stack([bottom_left, corner]))
    growth = _growth(form, w, v, pick(next_row, v.size - 1), corner)

    def most_of_rest(first_omitted: Floats) -> Floats:
        return v.beyond * np.minimum(1, (first_omitted + UNDERFLOW) * growth)

    # I_x rises along a row, and no later row's mean exceeds that of the first one left out.
    right_least = v.beyond * total(w.weights * next_column)
    right_most = total(w.weights * most_of_rest(next_column))
    next_row_mean = total(v.weights * next_row)
    below_least = pick(w.weights, w.size - 1) * (form.nc1 / 2) / w.size * next_row_mean
    below_most = w.beyond * (next_row_mean + most_of_rest(corner))

    lower, upper = inside + right_least + below_least, inside + right_most + below_most
    lower = np.maximum(lower * (1 - allowance(form, w.size + v.size, lower)) - UNDERFLOW, 0)
    upper = np.minimum(upper * (1 + allowance(form, w.size + v.size, upper)) + UNDERFLOW, 1)
    lower[form.log_y == -np.inf] = 1
    upper[form.log_x == -np.inf] = 0
    return lower, upper


def _growth(form: BetaForm, w: Poisson, v: Poisson, before: Floats, corner: Floats) -> Floats:
    """Bound the mean of I_x over the rest of any row, as a multiple of its first omitted value."""
    # No ratio of neighbours to the right of the rectangle exceeds the one into its corner.
    computed = (corner + UNDERFLOW) / np.maximum(before - UNDERFLOW, UNDERFLOW**1.5)
    ratio = np.minimum(computed, 1 + (form.a + w.size) / (form.b + v.size))
    ratio *= 1 + 2 * allowance(form, w.size + v.size, before)

    tilted_mean = ratio * form.nc2 / 2
    with np.errstate(divide="ignore", over="ignore"):
        geometric = 1 / np.maximum(1 - tilted_mean / (v.size + 1), 0)
        growth: Floats = np.minimum(geometric, np.exp(tilted_mean))
    return growth


def allowance(form: BetaForm, sides: Counts, probability: Floats) -> Floats:
    """The relative error allowed for rounding, given the sum of the rectangle's two sides."""
    depth = -np.log(np.maximum(probability, UNDERFLOW))
    relative: Floats = ROUNDING * (8 + form.a + form.b + sides + depth)
    return relative
