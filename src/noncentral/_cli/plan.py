"""`noncentral plan`: the options of each design, and the question that they ask."""

from collections.abc import Callable
from typing import Any

import click

import noncentral
from noncentral import planning
from noncentral._cli import options
from noncentral._cli.plan_report import Plan
from noncentral._cli.points import json_option, print_results
from noncentral.planning._design import Design

_UNIT_HELP = {
    "d": "Cohen's d: the difference of the means over the standard deviation. For pairs, the mean "
    "of the differences over their standard deviation.",
    "f": "Cohen's f: the standard deviation of the effect over that of the error.",
    "f2": "The square of f.",
    "eta2": "Partial eta squared, f2 / (1 + f2). In a regression, R squared.",
    "w": "Cohen's w: the root of the population's chi-square for each subject.",
}


@click.group(cls=options.Group, subcommand_metavar="DESIGN ...")
def plan() -> None:
    """Plan a study: its sample size, power or detectable effect.

    Name a design, and give two of --n, the effect and --power. The third is solved for.

    \b
    Examples:
      noncentral plan t --d 0.5 --power 0.8
      noncentral plan anova --levels 3 --f 0.25 --n 120
      noncentral plan regression --predictors 5 --n 200 --power 0.9
    """


def _option(*names: str, read: Callable[[str], object], **keywords: Any) -> options.Decorator:
    keywords.setdefault("metavar", "N" if read is options.whole_number else "NUMBER")
    return click.option(*names, type=options.ReadBy(read), **keywords)


def _count(*names: str, **keywords: Any) -> options.Decorator:
    return _option(*names, read=options.whole_number, **keywords)


def _number(*names: str, **keywords: Any) -> options.Decorator:
    return _option(*names, read=options.number, **keywords)


def _question_options(*units: str) -> options.Decorator:
    """Add the options that all designs share. A detectable effect comes in the first of `units`."""
    decorators = [
        _count("--n", help="The number of subjects in all groups together."),
        # Those of other designs are hidden, yet still known, so that the refusal can say why.
        *(
            _number(f"--{unit}", help=text, hidden=unit not in units)
            for unit, text in _UNIT_HELP.items()
        ),
        _number("--power", help="The chance of a significant result, such as 0.8."),
        options.numeric_options("alpha"),
        _number(
            "--error-f",
            help="Cohen's f of an effect that the model leaves in the error term.  [default: 0]",
            hidden="w" in units,
        ),
        click.option(
            "--unit",
            type=click.Choice(units),
            hidden=len(units) == 1,
            help=f"The unit of an effect that is solved for.  [default: {units[0]}]",
        ),
        click.option(
            "--plot",
            metavar="FILE",
            help="Also draw the power, with the answer marked: .png, .svg, .pdf and so on.",
        ),
        json_option,
    ]

    def decorate(describe: Callable[..., Design]) -> Callable[..., Any]:
        def command(plot: str | None, as_json: bool, **given: Any) -> None:
            names = ("n", *_UNIT_HELP, "power", "alpha", "error_f", "unit")
            question = options.given({name: given.pop(name) for name in names})
            answer = _solve(describe(**options.given(given)), units, **question)
            if plot is not None:
                _draw(answer, plot)
            if as_json:
                print_results([answer.record(describe.__name__)], as_json)
            else:
                print(answer.report(paired=given.get("paired", False)))

        command.__name__, command.__doc__ = describe.__name__, describe.__doc__
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return decorate


def _solve(
    design: Design,
    units: tuple[str, ...],
    *,
    n: int | None = None,
    power: float | None = None,
    unit: str | None = None,
    alpha: float = 0.05,
    error_f: float = 0.0,
    **effect: float,
) -> Plan:
    flags = ", ".join(map(options.flag, units))
    if len(effect) > 1 or not set(effect) <= set(units):
        found = " and ".join(map(options.flag, effect))
        raise ValueError(f"this design takes one effect ({flags}), got {found}")
    if [n is not None, bool(effect), power is not None].count(True) != 2:
        raise ValueError(
            f"give exactly two of --n, the effect ({flags}) and --power: the third is solved for"
        )
    if unit and effect:
        raise ValueError("--unit is for an effect that is solved for: leave out one of the two")
    common = {"alpha": alpha, "error_f": error_f}
    unknown = "power"
    if power is not None and n is None:
        unknown, n = "n", int(design.sample_size(power=power, **common, **effect))
    elif power is not None and n is not None:
        unknown = unit or units[0]
        effect = {unknown: float(design.detectable(unknown, n=n, power=power, **common))}
    assert n is not None
    outline = design._outline(n=n, **common, **effect)
    return Plan(design, unknown, n, *effect.popitem(), power, alpha, error_f, outline)


def _draw(answer: Plan, file: str) -> None:
    from noncentral._cli.plot import picture_file

    draw = noncentral.plot
    known: dict[str, Any] = {
        "n": answer.n,
        answer.unit: answer.effect,
        "power": answer.target,
        "alpha": answer.alpha,
        "error_f": answer.error_f,
    }
    del known[answer.unknown]
    with picture_file(file) as ax:
        if answer.unknown == answer.unit:
            draw.power_against_effect(answer.design, answer.unit, ax=ax, **known)
        else:
            draw.power_against_n(answer.design, ax=ax, **known)


def _whole_numbers(text: str) -> tuple[int, ...]:
    return tuple(map(options.whole_number, text.lower().replace("x", ",").split(",")))


@plan.command()
@_count("--samples", help="2 for independent groups; 1 for one sample or for pairs.  [default: 2]")
@click.option("--paired", is_flag=True, help="The same as --samples 1. --n counts the pairs.")
@options.alternative_option
@_number("--ratio", help="The size of the second group over that of the first.  [default: 1]")
@_question_options("d")
def t(paired: bool, **fields: Any) -> Design:
    """A t test of two groups, of pairs or of one sample.

    Give two of --n, --d and --power.

    \b
    Examples:
      noncentral plan t --d 0.5 --power 0.8
      noncentral plan t --paired --alternative greater --n 30 --power 0.9 --plot power.png
    """
    if paired and fields.setdefault("samples", 1) != 1:
        raise ValueError("--paired is one sample of differences: leave out --samples")
    return planning.TTest(**fields)


@plan.command()
@_option(
    "--levels",
    "--groups",
    read=_whole_numbers,
    required=True,
    metavar="N[,N...]",
    help="The number of groups; or of the levels of each factor, as in 2,3 or 2x3.",
)
@_option(
    "--term",
    read=_whole_numbers,
    metavar="I[,I...]",
    help="With several factors, what is tested, counting from 0: 0 is the main effect of the "
    "first, and 0,1 its interaction with the second.",
)
@_question_options("f", "f2", "eta2")
def anova(levels: tuple[int, ...], term: tuple[int, ...] | None = None) -> Design:
    """A one-way or factorial ANOVA with equal groups.

    Give two of --n, the effect (--f, --f2 or --eta2) and --power.

    \b
    Examples:
      noncentral plan anova --levels 3 --f 0.25 --power 0.8
      noncentral plan anova --levels 2,3 --term 0,1 --eta2 0.06 --n 120
    """
    if term is None and len(levels) > 1:
        raise ValueError(
            "with several factors, say what is tested: --term 0 for the main effect of the "
            "first, --term 0,1 for its interaction with the second"
        )
    return planning.Anova(levels, term=term)


@plan.command()
@_count("--predictors", required=True, help="The number of predictors in the full model.")
@_count("--tested", help="How many of them are tested.  [default: all]")
@_question_options("f2", "f", "eta2")
def regression(**fields: Any) -> Design:
    """The F test in a linear regression on fixed predictors.

    Give two of --n, the effect (--f2, --f or --eta2) and --power.

    \b
    Examples:
      noncentral plan regression --predictors 5 --f2 0.15 --power 0.8
      noncentral plan regression --predictors 5 --tested 2 --n 200 --power 0.9 --unit eta2
    """
    return planning.Regression(**fields)


@plan.command()
@_count("--measurements", required=True, help="The number of measurements of each subject.")
@_count("--groups", help="The number of equal groups of subjects.  [default: 1]")
@click.option(
    "--term",
    type=click.Choice(["within", "between", "interaction"], case_sensitive=False),
    help="What is tested: the measurements, the groups or their interaction.  [default: within]",
)
@_number("--correlation", help="The correlation of two measurements of a subject.")
@_number("--epsilon", help="The correction for non-sphericity.  [default: 1]")
@_question_options("f", "f2", "eta2")
def repeated(**fields: Any) -> Design:
    """A repeated-measures or mixed ANOVA.

    Give two of --n, the effect (--f, --f2 or --eta2) and --power.

    Without --correlation the effect is partial, as an ANOVA table prints it. With --correlation,
    f is in units of one measurement's standard deviation, which is G*Power's default. The two
    can differ severalfold in the sample size.

    \b
    Examples:
      noncentral plan repeated --measurements 3 --eta2 0.05 --power 0.8
      noncentral plan repeated --measurements 4 --groups 2 --correlation 0.5 --f 0.25 --power 0.95
    """
    return planning.RepeatedMeasures(**fields)


@plan.command()
@_count("--df", required=True, help="The categories less one, or (rows - 1) x (columns - 1).")
@_question_options("w")
def chi2(**fields: Any) -> Design:
    """Pearson's chi-square test of fit or of independence.

    Give two of --n, --w and --power.

    \b
    Example:
      noncentral plan chi2 --df 5 --w 0.3 --power 0.95
    """
    return planning.ChiSquare(**fields)
