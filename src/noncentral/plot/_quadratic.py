"""The density and the two tails of weighted sums of chi-squares."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from noncentral._checks import Floats
from noncentral.plot._arguments import with_shared_docs
from noncentral.plot._curves import require_few_curves
from noncentral.plot._law_curves import Laws, draw_laws
from noncentral.quadratic._distribution import WeightedSum

_DEFAULTS = {"df": 1, "nc": 0, "sigma": 0, "loc": 0}
_MOST_LISTED = 4
# A weight of 1e-17 turns a pole into a finite spike, which would flatten the rest just as much.
# That is a density so many times the median's, within so many standard deviations of `loc`.
_SPIKE, _SPIKE_WIDTH = 20, 1e-6


@with_shared_docs
def quadratic_pdf(
    law: WeightedSum | Sequence[WeightedSum],
    *,
    limits: tuple[float, float] | None = None,
    log: bool = False,
    ax: Axes | None = None,
    **style: Any,
) -> Axes:
    """Draw the density of a weighted sum of chi-squares.

    $quadratic_arguments

    Examples
    --------
    >>> from noncentral import plot, quadratic
    >>> plot.quadratic_pdf(quadratic.distribution([2, -1], df=3)).get_title()
    'weighted sum of chi-squares, weights = [2, -1], df = 3'
    """
    return draw_laws(_laws(law), "pdf", limits, log, ax, style)


@with_shared_docs
def quadratic_cdf(
    law: WeightedSum | Sequence[WeightedSum],
    *,
    limits: tuple[float, float] | None = None,
    log: bool = False,
    ax: Axes | None = None,
    **style: Any,
) -> Axes:
    """Draw the CDF of a weighted sum of chi-squares.

    $quadratic_arguments
    """
    return draw_laws(_laws(law), "cdf", limits, log, ax, style)


@with_shared_docs
def quadratic_sf(
    law: WeightedSum | Sequence[WeightedSum],
    *,
    limits: tuple[float, float] | None = None,
    log: bool = False,
    ax: Axes | None = None,
    **style: Any,
) -> Axes:
    """Draw the upper tail of a weighted sum of chi-squares.

    $quadratic_arguments
    """
    return draw_laws(_laws(law), "sf", limits, log, ax, style)


def _laws(given: WeightedSum | Sequence[WeightedSum]) -> Laws:
    sums = list(given) if isinstance(given, Sequence) else [given]
    if not all(isinstance(law, WeightedSum) for law in sums):
        raise ValueError(
            "law must come from quadratic.distribution or quadratic.from_form, or be a list of "
            f"such laws, got {given!r:.80}"
        )
    require_few_curves(len(sums))

    def evaluate(function: str, at: ArrayLike) -> Floats:
        rows = np.broadcast_to(at, (len(sums), np.shape(at)[-1]))
        return np.array([getattr(law, function)(row) for law, row in zip(sums, rows, strict=True)])

    parameters = {
        name: np.array([[_in_words(name, getattr(law, name))] for law in sums])
        for name in ("weights", *_DEFAULTS)
        if any(np.any(getattr(law, name) != _DEFAULTS.get(name)) for law in sums)
    }
    starts, ends = np.transpose([law.support() for law in sums])
    return Laws(
        title="weighted sum of chi-squares",
        variable="Q",
        point="x",
        support=(starts.min(), ends.max()),
        parameters=parameters,
        evaluate=evaluate,
        corners=np.array([[law.loc] for law in sums]),
        has_spike=np.array([[_has_spike(law)] for law in sums]),
    )


def _has_spike(law: WeightedSum) -> bool:
    beside = law.loc + _SPIKE_WIDTH * law.std() * np.array([-1, 0, 1])
    return bool(law.pdf(beside).max() > _SPIKE * law.pdf(law.median()))


def _in_words(name: str, value: ArrayLike) -> str:
    """An item of a caption, whose spaces do not break."""
    values = np.atleast_1d(value)
    if name != "weights" and len(set(values)) == 1:
        text = f"{name} = {values[0]:g}"
    elif len(values) <= _MOST_LISTED:
        text = f"{name} = [{', '.join(f'{each:g}' for each in values)}]"
    else:
        text = f"{len(values):,} {name} from {values.min():g} to {values.max():g}"
    return text.replace(" ", "\xa0")
