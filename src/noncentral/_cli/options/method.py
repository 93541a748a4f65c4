"""The options that choose between the kernel and a series."""

from typing import Any

import click

from noncentral._cli.functions import Method
from noncentral._cli.options.general import Decorator, flag, given, numeric_options

CONTROL_LINES = ("tol", "eps_line", "eps_tail")


def method_options(*, hidden: bool = False) -> Decorator:
    """Add --method, --tol and the two control lines."""
    add_method = click.option(
        "--method",
        type=click.Choice(["fast", "div1", "div2"], case_sensitive=False),
        hidden=hidden,
        help="fast (the default) is right to about 14 digits. For F and beta, div1 and div2 sum "
        "a double series, by rows or by columns, and bound its error.",
    )
    return lambda command: add_method(numeric_options(*CONTROL_LINES, hidden=hidden)(command))


def take_method(options: dict[str, Any]) -> Method:
    """Remove the options of `method_options`, and return what they ask for."""
    name = options.pop("method") or "fast"
    lines = given({line: options.pop(line) for line in CONTROL_LINES})
    method = Method(name, **lines)
    if lines and not method.is_series:
        raise ValueError(f"{flag(next(iter(lines)))} needs --method div1 or --method div2")
    if "tol" in lines and len(lines) > 1:
        raise ValueError("give either --tol, or --eps-line and --eps-tail")
    if ("eps_line" in lines) != ("eps_tail" in lines):
        raise ValueError("--eps-line and --eps-tail go together")
    return method
