"""`noncentral plot` and its four pictures."""

import contextlib
import itertools
import math
import os
import warnings
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

import click

import noncentral
from noncentral import _beta_form
from noncentral._cli import options
from noncentral._cli.files import draft_of
from noncentral._cli.functions import F, check
from noncentral._cli.lists import number_list

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_FORMATS = ("png", "svg", "pdf", "eps", "jpg", "jpeg", "tif", "tiff", "webp")

_output_option = click.option(
    "-o",
    "--output",
    required=True,
    metavar="FILE",
    help="The picture. Its ending gives the format: .png, .svg, .pdf, .eps, .jpg, .tif or .webp.",
)


def _limits_option(variable: str) -> options.Decorator:
    text = f"The range of {variable}."
    return click.option(
        "--limits", nargs=2, type=options.ReadBy(options.number), metavar="LOW HIGH", help=text
    )


@click.group(no_args_is_help=False, invoke_without_command=True, subcommand_metavar="PICTURE ...")
@click.pass_context
def plot(context: click.Context) -> None:
    """Draw a density, a CDF, power curves or the M-matrix.

    \b
    Example:
      noncentral plot pdf --dfn 4 --dfd 30 --nc1 10 --nc2 0,10,30 -o density.png
    """
    if context.invoked_subcommand is None:
        raise ValueError(f"give a picture: {', '.join(plot.commands)}")


def _add_distribution_picture(function: str, summary: str, example: str) -> None:
    @plot.command(
        function,
        cls=options.Command,
        help=f"{summary}\n\nA LIST such as 0,5,10 gives a curve for each value.\n\n"
        f"\b\nExample:\n  noncentral plot {function} {example}",
    )
    @options.numeric_options(*options.PARAMETERS, read=number_list, metavar="LIST")
    @_limits_option("f or x")
    @_output_option
    def picture(limits: tuple[float, float] | None, output: str, **given: Any) -> None:
        family, lists = options.complete(given, [0.0])
        draw = getattr(noncentral.plot, family.qualify(function))
        with _picture(output) as ax:
            draw(**_combinations(lists), limits=limits, ax=ax)


_add_distribution_picture("pdf", "The density.", "--dfn 4 --dfd 30 --nc1 0,5,10 -o density.png")
_add_distribution_picture("cdf", "The CDF.", "--a 2 --b 3 --nc2 0,5,20 --limits 0 0.8 -o cdf.svg")


@plot.command(cls=options.Command)
@options.numeric_options(
    "dfn", "dfd", "nc2", "alpha", "null_nc1", "null_nc2", read=number_list, metavar="LIST"
)
@_limits_option("nc1")
@_output_option
def power(limits: tuple[float, float] | None, output: str, **given: list[float] | None) -> None:
    """The power of an F test against nc1.

    A LIST such as 0,5,10 gives a curve for each value.

    \b
    Example:
      noncentral plot power --dfn 3 --dfd 12 --nc2 0,5,10 -o power.pdf
    """
    lists = options.given(given)
    options.require(F.shapes, lists)
    draw = noncentral.plot.power
    with _picture(output) as ax:
        draw(**_combinations(lists), limits=limits, ax=ax)


@plot.command(cls=options.Command)
@click.argument("point", type=options.ReadBy(options.number))
@options.numeric_options(*options.PARAMETERS)
@click.option(
    "--method",
    type=click.Choice(["div1", "div2"], case_sensitive=False),
    help="Mark the terms that this series keeps.",
)
@options.numeric_options(*options.CONTROL_LINES)
@click.option(
    "--shape", nargs=2, type=click.IntRange(min=1), metavar="ROWS COLUMNS", help="The part shown."
)
@click.option("--linear", is_flag=True, help="Colour by the terms, not by their logarithms.")
@_output_option
def matrix(
    point: float, shape: tuple[int, int] | None, linear: bool, output: str, **given: Any
) -> None:
    """The terms of the CDF at POINT as a heat map.

    \b
    Example:
      noncentral plot matrix 0.1 --a 20 --b 492 --nc1 61.44 --nc2 40.96 --method div1 -o m.png
    """
    method = options.take_method(given)
    family, parameters = options.complete(given, 0.0)
    to_beta = _beta_form.from_f if family is F else _beta_form.from_beta
    form = to_beta(point, *parameters.values())
    x, a, b, nc1, nc2 = map(float, (form.x, form.a, form.b, form.nc1, form.nc2))
    keywords: dict[str, Any] = method.series_keywords() if method.is_series else {}
    draw = noncentral.plot.matrix
    with _picture(output) as ax:
        draw(x, a, b, nc1, nc2, shape=shape, log=not linear, ax=ax, **keywords)


def _combinations(lists: Mapping[str, list[float]]) -> dict[str, Any]:
    """The parameters of each curve: every combination of the listed values."""
    from noncentral.plot._curves import require_few_curves

    require_few_curves(math.prod(map(len, lists.values())))
    for name, values in lists.items():
        for value in values:
            check(name, value)
    columns = zip(*itertools.product(*lists.values()), strict=True)
    return {
        name: column if len(lists[name]) > 1 else column[0]
        for name, column in zip(lists, columns, strict=True)
    }


@contextlib.contextmanager
def _picture(output: str) -> Iterator["Axes"]:
    """Axes on a figure that needs no screen, saved when they have been drawn on."""
    from matplotlib.figure import Figure

    form = os.path.splitext(output)[1][1:].lower()
    if form not in _FORMATS:
        raise ValueError(f"-o must end in one of .{', .'.join(_FORMATS)}, got {output!r}")
    figure = Figure(layout="constrained")
    # `noncentral.plot` turns the NaN that goes with a kernel's warning into an error.
    with warnings.catch_warnings(action="ignore", category=RuntimeWarning):
        yield figure.add_subplot()
    with draft_of(output) as draft:
        figure.savefig(draft.stream, format=form, dpi=150)
        draft.commit()
