"""`noncentral interval`."""

import math
from collections.abc import Callable
from typing import Any

import click

from noncentral import inference
from noncentral._cli import options
from noncentral._cli.functions import ALTERNATIVES
from noncentral._cli.points import json_option, print_results
from noncentral._families import CHI2, F, Family, T

_USUAL_DIGITS, _MOST_DIGITS = 6, 17


@click.group(cls=options.Group, subcommand_metavar="QUANTITY ...")
def interval() -> None:
    """A confidence interval for an effect size, from a test's result.

    \b
    Examples:
      noncentral interval eta2 4.3 --dfn 2 --dfd 57 --confidence 0.9
      noncentral interval d 2.5 --n1 20 --n2 24
    """


def _add(
    quantity: str,
    family: Family,
    *,
    text: str,
    example: str,
    needs: tuple[str, ...],
    add_options: options.Decorator,
    estimate: Callable[..., float] | None = None,
) -> None:
    """Add the command for `inference.<quantity>_interval`, whose statistic is of `family`."""

    @interval.command(
        quantity, help=f"{text}\n\n\b\nExample:\n  noncentral interval {quantity} {example}"
    )
    @click.argument("statistic", type=options.ReadBy(options.number), metavar=family.name.upper())
    @add_options
    @click.option(
        "--confidence",
        type=options.ReadBy(options.number),
        default="0.95",
        show_default=True,
        metavar="NUMBER",
        help="The confidence level.",
    )
    @click.option(
        "--alternative",
        type=options.OneOf(ALTERNATIVES),
        default="two-sided",
        show_default=True,
        help="greater gives only a lower limit, and less only an upper one.",
    )
    @json_option
    def command(
        statistic: float, confidence: float, alternative: str, as_json: bool, **given: Any
    ) -> None:
        known = options.given(given)
        options.require(needs, known)
        kind = {"confidence": confidence, "alternative": alternative}
        function = getattr(inference, f"{quantity}_interval")
        low, high = map(float, function(statistic, **known, **kind))
        found = {"low": low, "high": high}
        # With an effect in the error term, the sample's value estimates something else.
        if estimate and not known.get("nc2"):
            found["estimate"] = estimate(statistic, **known)
        if as_json:
            record = {**found, "quantity": quantity, **kind, family.point: statistic, **known}
            print_results([record], as_json)
        else:
            print(_sentence(quantity, confidence, alternative, **found))


def _sentence(
    quantity: str,
    confidence: float,
    alternative: str,
    low: float,
    high: float,
    estimate: float | None = None,
) -> str:
    # With enough digits that a narrow interval still shows its width.
    digits = _USUAL_DIGITS
    if 0 < high - low < math.inf:
        lost = math.ceil(math.log10(max(-low, high) / (high - low)))
        digits = min(max(digits, lost + 3), _MOST_DIGITS)
    subject = f"{quantity}:" if estimate is None else f"{quantity} = {estimate:.{digits}g},"
    sides = "" if alternative == "two-sided" else "one-sided "
    return f"{subject} {sides}{100 * confidence:.15g}% CI [{low:.{digits}g}, {high:.{digits}g}]"


def _add_for_family(quantity: str, family: Family, **keywords: Any) -> None:
    """The options are the family's parameters, less the non-centrality that is sought."""
    names = (*family.shapes, *family.noncentralities[1:])
    add_options = options.numeric_options(*names, families=[family])
    _add(quantity, family, needs=family.shapes, add_options=add_options, **keywords)


def _sample_size_options(command: Callable[..., Any]) -> Callable[..., Any]:
    for name, text in (
        ("--n2", "The size of the second group, if there is one."),
        ("--n1", "The size of the first group, or the number of pairs."),
    ):
        count = options.ReadBy(options.whole_number)
        command = click.option(name, type=count, metavar="N", help=text)(command)
    return command


_add_for_family(
    "eta2",
    F,
    text="Partial eta squared, from an F statistic.\n\nFor a regression this is R squared. A 90% "
    "interval excludes 0 just when the F test is significant at 0.05.",
    example="4.3 --dfn 2 --dfd 57 --confidence 0.9",
    estimate=lambda f, dfn, dfd, nc2=0: f / (f + dfd / dfn) if f else 0.0,
)
_add(
    "d",
    T,
    text="Cohen's d, from a t statistic.\n\nWithout --n2, the test is of one sample or of pairs, "
    "and for pairs d is that of the differences.",
    example="2.5 --n1 20 --n2 24",
    needs=("n1",),
    add_options=_sample_size_options,
    estimate=lambda t, n1, n2=math.inf: t * math.sqrt(1 / n1 + 1 / n2),
)
_add_for_family(
    "nc1", F, text="The non-centrality of an F statistic.", example="4.3 --dfn 2 --dfd 57"
)
_add_for_family("delta", T, text="The non-centrality of a t statistic.", example="-2.5 --df 42")
_add_for_family(
    "nc", CHI2, text="The non-centrality of a chi-square statistic.", example="18.3 --df 5"
)
