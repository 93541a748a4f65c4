"""The power of a design against its size or its effect, with the answer marked."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.ticker import MaxNLocator, ScalarFormatter
from numpy.typing import ArrayLike

from noncentral._checks import Floats
from noncentral.inference._study import MOST_SUBJECTS
from noncentral.planning._design import Design
from noncentral.planning._units import UNITS
from noncentral.planning._words import describe
from noncentral.plot._curves import axes_or_new, checked_limits, draw_curves, per_curve, spaced

_FEWEST_SIZES = 8
_ENOUGH_POWER = 0.995
# Any more labels would run into each other.
_MOST_LABELS = 4
# The part of the axis that a label needs beside its mark.
_LABEL_WIDTH = 0.25
_AXIS_LABELS = {
    "n": "subjects in all, n",
    "d": "effect, Cohen's d",
    "f": "effect, Cohen's f",
    "f2": "effect, Cohen's f squared (f2)",
    "eta2": "effect, partial eta squared (eta2)",
    "w": "effect, Cohen's w",
}


def power_against_n(
    design: Design,
    *,
    power: ArrayLike | None = None,
    n: ArrayLike | None = None,
    alpha: ArrayLike = 0.05,
    error_f: ArrayLike = 0,
    limits: tuple[float, float] | None = None,
    ax: Axes | None = None,
    **keywords: Any,
) -> Axes:
    """Draw a design's power against the total number of subjects, and mark the sample size.

    Parameters
    ----------
    design : a design from `noncentral.planning`
    power : array_like, optional
        Mark the least n that reaches this power; by default 0.8.
    n : array_like, optional
        In place of `power`, mark the power at this n.
    alpha, error_f : array_like
        As for the design's methods. All numbers broadcast, and each element is one curve.
    limits : (float, float), optional
        The range of n. By default it runs from the smallest study to twice the marked one.
    ax : matplotlib.axes.Axes, optional
        Where to draw; by default on a new figure.
    **keywords
        The effect, as one of `d`, `f`, `f2`, `eta2` and `w`. Any others go to `Axes.plot`.

    Returns
    -------
    matplotlib.axes.Axes

    Examples
    --------
    >>> from noncentral import plot
    >>> from noncentral.planning import TTest
    >>> [text.get_text() for text in plot.power_against_n(TTest(), d=[0.5, 0.8]).texts]
    ['n = 128', 'n = 52']
    """
    _require_design(design)
    if n is not None and power is not None:
        raise ValueError("give either power, to mark the n that reaches it, or n")
    effect = {unit: keywords.pop(unit) for unit in UNITS if unit in keywords}
    given = {**effect, "alpha": alpha, "error_f": error_f}
    label = "power = {power:.4g} at n = {n:,.0f}"
    if n is None:
        label = "n = {n:,.0f}"
        n = design.sample_size(power=0.8 if power is None else power, **given)
    curves = per_curve(n=n, power=design.power(n=n, **given), **given)
    marks = {name: curves.pop(name) for name in ("n", "power")}

    if limits is None:
        fewest_shown = design._least + _FEWEST_SIZES * design._step
        limits = 0, np.clip(2 * marks["n"].max(), fewest_shown, MOST_SUBJECTS)
    low, high = checked_limits("limits", limits)
    # Only sizes that fill the groups.
    sizes = np.rint(spaced(low, high) / design._step) * design._step
    sizes = np.union1d(np.maximum(sizes, design._least), marks["n"])
    sizes = sizes[(sizes >= low) & (sizes <= high)]
    if sizes.size < 2:
        raise ValueError(
            f"limits must hold two sample sizes (the least is {design._least}), got {limits!r}"
        )
    heights = np.asarray(design.power(n=sizes, **curves))
    ax = _draw(design, "n", sizes, heights, curves, marks, label, ax, keywords)
    ax.xaxis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5]))
    return ax


def power_against_effect(
    design: Design,
    unit: str,
    *,
    n: ArrayLike,
    power: ArrayLike = 0.8,
    alpha: ArrayLike = 0.05,
    error_f: ArrayLike = 0,
    limits: tuple[float, float] | None = None,
    ax: Axes | None = None,
    **style: Any,
) -> Axes:
    """Draw a design's power against the effect, and mark the least effect that reaches `power`.

    Parameters
    ----------
    design : a design from `noncentral.planning`
    unit, n, power, alpha, error_f
        As for the design's `detectable`. The numbers broadcast, and each element is one curve.
    limits : (float, float), optional
        The range of the effect. By default it runs from 0 until every curve has passed 0.99.
    ax : matplotlib.axes.Axes, optional
        Where to draw; by default on a new figure.
    **style
        Passed to `matplotlib.axes.Axes.plot`.

    Returns
    -------
    matplotlib.axes.Axes

    Examples
    --------
    >>> from noncentral import plot
    >>> from noncentral.planning import TTest
    >>> plot.power_against_effect(TTest(), "d", n=100).texts[0].get_text()
    'd = 0.5659'
    """
    _require_design(design)
    given = {"n": n, "alpha": alpha, "error_f": error_f}
    effect = design.detectable(unit, power=power, **given)
    curves = per_curve(**{unit: effect}, power=power, **given)
    marks = {name: curves.pop(name) for name in (unit, "power")}

    if limits is None:
        ends = design.detectable(unit, power=np.maximum(marks["power"], _ENOUGH_POWER), **curves)
        ends = np.minimum(1.1 * ends, UNITS[unit].range.high)
        limits = (min(ends.min(), 0), max(ends.max(), 0)) if ends.any() else (0, 1)
    low, high = checked_limits("limits", limits)
    effects = spaced(low, high) if high > 0 else spaced(high, low)[::-1]
    heights = np.asarray(design.power(**{unit: effects}, **curves))
    marks["power"] = np.asarray(design.power(**{unit: marks[unit]}, **curves))
    return _draw(
        design, unit, effects, heights, curves, marks, f"{unit} = {{{unit}:.4g}}", ax, style
    )


def _require_design(design: object) -> None:
    if not isinstance(design, Design):
        raise TypeError(
            f"design must be one from noncentral.planning, such as TTest(), got {design!r:.80}"
        )


def _draw(
    design: Design,
    variable: str,
    points: Floats,
    heights: Floats,
    curves: Mapping[str, Floats],
    marks: Mapping[str, Floats],
    label: str,
    ax: Axes | None,
    style: Mapping[str, Any],
) -> Axes:
    """`marks` has `variable` and the power for each curve, and `label` is a template for them."""
    ax = axes_or_new(ax)
    shown = {"design": np.full(marks["power"].shape, describe(design)), **curves}
    if not shown["error_f"].any():
        del shown["error_f"]
    lines = draw_curves(ax, points, heights, shown, style)
    for line, x, y in zip(lines, marks[variable].flat, marks["power"].flat, strict=True):
        if not points[0] <= x <= points[-1]:
            continue
        colour = line.get_color()
        guides = [(x, 0), (x, y), (points[0], y)]
        ax.add_collection(LineCollection([guides], colors=colour, linewidths=0.6))
        ax.scatter(x, y, color=colour, zorder=3, clip_on=False)
        if len(lines) <= _MOST_LABELS:
            # Under the curve, which rises away from 0, if there is room on that side.
            outer_end = points[-1] if x >= 0 else points[0]
            has_room = abs(outer_end - x) > _LABEL_WIDTH * np.ptp(points)
            to_right = (x >= 0) == has_room
            ax.annotate(
                label.format(**{variable: x, "power": y}),
                (x, y),
                xytext=(5 if to_right else -5, -14 if y > 0.15 else 8),
                horizontalalignment="left" if to_right else "right",
                textcoords="offset points",
                color=colour,
            )
    ax.set(xlabel=_AXIS_LABELS[variable], ylabel="power", ylim=(0, 1.02))
    ax.margins(x=0)
    if isinstance(formatter := ax.xaxis.get_major_formatter(), ScalarFormatter):
        # Ticks such as 0.000125 would run into each other.
        formatter.set_powerlimits((-3, 6))
    return ax
