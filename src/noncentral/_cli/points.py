"""`noncentral cdf`, `sf`, `pdf`, `ppf` and `isf`."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

import click

from noncentral._cli import options
from noncentral._cli.functions import Method, evaluate
from noncentral._families import QUANTILES, Family

_SUMMARY = {
    "cdf": "The probability of a value up to each point.",
    "sf": "The probability of a value above each point: a p-value.",
    "pdf": "The density at each point.",
    "ppf": "The quantile for each lower-tail probability.",
    "isf": "The quantile for each upper-tail probability: a critical value.",
}
_EXAMPLES = {
    "cdf": (
        "2.68966 --dfn 4 --dfd 30 --nc1 2 --nc2 2",
        "-1 --df 1000 --delta 23",
        "0.7 --a 1 --b 2 --nc1 0.5 --nc2 0.5 --method div1 --tol 1e-6 --json",
        "0.7 --a 1 --b 2 --nc1 0.5 --nc2 0.5 --digits 50",
    ),
    "sf": (
        "2 4 8 --dfn 4 --dfd 30 --nc2 5",
        "1e30 --dfn 4 --dfd 30 --nc2 5 --log",
        "2.1 --df 20 --family t",
    ),
    "pdf": ("0.25 0.5 0.75 --a 2 --b 3 --nc1 4", "5 10 --df 4 --nc 6"),
    "ppf": ("0.025 0.975 --dfn 4 --dfd 30 --nc1 2 --nc2 2", "0.025 0.975 --df 12 --delta -1.5"),
    "isf": ("0.05 --dfn 4 --dfd inf --nc1 2", "0.05 --df 4 --family chi2"),
}

json_option = click.option(
    "--json", "as_json", is_flag=True, help="Print a JSON object for each result."
)


def print_results(records: Iterable[Mapping[str, object]], as_json: bool) -> None:
    """One line for each result: its value alone, or all of it as JSON."""
    if not as_json:
        print(*(record["value"] for record in records), sep="\n")
        return
    import json

    # JSON has no infinity. Python's float() and JavaScript's Number() both read these.
    spelling: dict[object, str] = {math.inf: "Infinity", -math.inf: "-Infinity"}
    for record in records:
        strict = {key: spelling.get(value, value) for key, value in record.items()}
        print(json.dumps(strict, allow_nan=False))


def _command(function: str) -> click.Command:
    is_quantile = function in QUANTILES
    examples = "".join(f"\n  noncentral {function} {line}" for line in _EXAMPLES[function])

    @click.command(
        function,
        cls=options.Command,
        short_help=_SUMMARY[function],
        help=f"{_SUMMARY[function]}\n\n\b\nExample:{examples}",
    )
    @click.argument(
        "points",
        nargs=-1,
        required=True,
        type=options.ReadBy(options.decimal),
        metavar="P..." if is_quantile else "POINT...",
    )
    @options.family_options(read=options.decimal)
    # Hidden where they do not apply, yet still known, so that the refusal can say why.
    @options.method_options(hidden=function not in ("cdf", "sf"))
    @click.option("--log", is_flag=True, hidden=is_quantile, help="Print the natural logarithm.")
    @click.option(
        "--digits",
        type=int,
        metavar="N",
        help="Take the numbers as exact decimals, and print N proved digits.",
    )
    @json_option
    def command(
        points: tuple[str, ...], log: bool, digits: int | None, as_json: bool, **given: Any
    ) -> None:
        if log and is_quantile:
            raise ValueError(f"--log goes with cdf, sf and pdf, not with {function}")
        if digits is not None and given["method"]:
            raise ValueError("--digits has a method of its own: give either --digits or --method")
        name = f"log{function}" if log else function
        method = options.take_method(given)
        method.require(name)
        family, parameters = options.complete(given, "0")
        point = family.arguments(name)[0]
        # All are computed before any is printed, so that a failure leaves no partial answer.
        records = [
            _record(family, name, {point: text, **parameters}, method, digits) for text in points
        ]
        print_results(records, as_json)

    return command


def _record(
    family: Family, function: str, texts: Mapping[str, str], method: Method, digits: int | None
) -> dict[str, object]:
    about = {"family": family.name, "function": function}
    if digits is not None:
        from noncentral._cli.proved import proved_value

        value = proved_value(family, function, list(texts.values()), digits)
        return {"value": value, **about, "method": "certified", **texts}
    arguments = {}
    for name, text in texts.items():
        try:
            arguments[name] = options.number(text)
        except ValueError as error:
            raise ValueError(f"{name}: {error} (--digits takes it exactly)") from None
    results = evaluate(family, function, arguments, method)
    fields = {field: result.item() for field, result in results.items()}
    return {**fields, **about, "method": method.name, **arguments}


cdf, sf, pdf, ppf, isf = map(_command, _SUMMARY)
