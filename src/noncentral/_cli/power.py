"""`noncentral power`."""

from typing import Any

import click

from noncentral._cli import options
from noncentral._cli.functions import TEST_FAMILIES, evaluate_power, power_arguments
from noncentral._cli.points import json_option, print_results

# The non-centrality that each test looks for.
EFFECTS = tuple(family.noncentralities[0] for family in TEST_FAMILIES)
LEVEL_AND_NULL = ("alpha", "null_nc1", "null_nc2", "null_delta", "null_nc")


@click.command(cls=options.Command)
@options.family_options(TEST_FAMILIES, without_default=EFFECTS)
@options.alternative_option
@options.numeric_options(*LEVEL_AND_NULL, families=TEST_FAMILIES)
@json_option
def power(alternative: str | None, as_json: bool, **given: Any) -> None:
    """The power of an F, t or chi-square test.

    Give --dfn, --dfd and --nc1 for F; --df and --delta for t; or --df and --nc for chi-square.
    To start from a design and an effect size instead, see `noncentral plan`.

    --nc2 is an effect left in the error term. The critical value ignores it, unless --null-nc2 is
    given as well.

    \b
    Examples:
      noncentral power --dfn 3 --dfd 12 --nc1 15 --nc2 4 --alpha 0.01
      noncentral power --df 18 --delta 2.5 --alternative greater
    """
    family = options.take_family(given, TEST_FAMILIES)
    chosen = options.given(given)
    options.require(family.noncentralities[:1], chosen)
    arguments = {name: chosen[name] for name in power_arguments(family) if name in chosen}
    value = evaluate_power(arguments, family, alternative).item()
    about = options.given({"function": "power", "alternative": alternative})
    print_results([{"value": value, **about, **arguments}], as_json)
