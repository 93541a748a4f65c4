"""`noncentral power`."""

from typing import Any

import click

from noncentral._cli import options
from noncentral._cli.functions import (
    EFFECTS,
    LEVEL_AND_NULL,
    TEST_FAMILIES,
    check,
    evaluate_power,
    power_arguments,
    power_defaults,
    require_sides,
)
from noncentral._cli.results import json_option, listed, print_results, remark
from noncentral._families import CHI2, F, Family, T
from noncentral.inference._arguments import Alternative
from noncentral.inference._needed import needed_noncentrality

_TESTS = {F: "F test", T: "t test", CHI2: "chi-square test"}


@click.command(cls=options.Command)
@options.family_options(TEST_FAMILIES, without_default=EFFECTS)
@options.option("--power", "target", help="Solve for the non-centrality that has this power.")
@options.alternative_option
@options.numeric_options(*LEVEL_AND_NULL, families=TEST_FAMILIES)
@json_option
def power(
    target: float | None, alternative: Alternative | None, as_json: bool, **given: Any
) -> None:
    """A test's power, or the non-centrality that a power needs.

    Give --dfn, --dfd and --nc1 for F; --df and --delta for t; or --df and --nc for chi-square.
    With --power in place of that non-centrality, it is solved for. To start from a design and an
    effect size instead, see `noncentral plan`.

    --nc2 is an effect left in the error term. The critical value ignores it, unless --null-nc2 is
    given as well.

    \b
    Examples:
      noncentral power --dfn 3 --dfd 12 --nc1 15 --nc2 4 --alpha 0.01
      noncentral power --df 18 --delta 2.5 --alternative greater
      noncentral power --df 2 --family chi2 --alpha 1e-6 --power 0.9
    """
    family = options.take_family(given, TEST_FAMILIES)
    require_sides(family, alternative)
    effect = family.noncentralities[0]
    arguments = options.given({name: given[name] for name in power_arguments(family)})
    if target is None and effect not in arguments:
        raise ValueError(f"--{effect} must be given, or --power to solve for it")
    if target is not None and effect in arguments:
        raise ValueError(f"give either --{effect} or --power: the other is solved for")

    if target is None:
        value = evaluate_power(arguments, family, alternative).item()
        function, question = "power", "power of"
    else:
        known = power_defaults(family) | arguments
        del known[effect]
        for name, number in known.items():
            check(name, number, family)
        value = needed_noncentrality(family, target, alternative or "two-sided", **known)
        function, question = effect, f"{effect} for a power of {target!r} in"
    about = options.given({"function": function, "alternative": alternative})
    added = options.given({"power": target, "family": family.name})
    print_results([{"value": value, **about, **arguments, **added}], as_json)
    remark(f"{question} the {_test(family, alternative, arguments)}")


def _test(family: Family, alternative: str | None, arguments: dict[str, float]) -> str:
    """The test in words, with the level even where that is the default."""
    name = _TESTS[family]
    if family is T:
        is_one_sided = alternative in ("greater", "less")
        name = f"one-sided ({alternative}) {name}" if is_one_sided else f"two-sided {name}"
    alpha = arguments.get("alpha", power_defaults(family)["alpha"])
    return f"{name} with {listed(arguments | {'alpha': alpha})}"
