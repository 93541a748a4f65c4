"""The kinds of option that `noncentral plan` takes."""

import re
from typing import Any

from noncentral._cli import options
from noncentral._cli.lists import number_list
from noncentral._numerals import excerpt
from noncentral.planning._designs import FACTOR_NAMES

# As in 0,1 and in R's A:B and A*B.
_BETWEEN_FACTORS = re.compile("[,:*xX\N{MULTIPLICATION SIGN}]")


def numbers(*names: str, metavar: str, **keywords: Any) -> options.Decorator:
    return options.option(*names, read=number_list, metavar=metavar, **keywords)


def whole_numbers(text: str) -> list[int]:
    values = number_list(text)
    if not all(value.is_integer() for value in values):
        raise ValueError(f"{excerpt(text)} is not a whole number, or a list of them")
    return list(map(int, values))


def levels(text: str) -> tuple[int, ...]:
    """Such as 2,3 or 2x3."""
    return tuple(map(options.whole_number, text.lower().replace("x", ",").split(",")))


def factors(text: str) -> tuple[int, ...]:
    """Their places, from 0,1 or from the letters of a report: A:B, AxB or AB."""
    letters = _BETWEEN_FACTORS.sub("", text).replace(" ", "").upper()
    if letters.isascii() and letters.isalpha():
        return tuple(map(FACTOR_NAMES.index, letters))
    return tuple(map(options.whole_number, _BETWEEN_FACTORS.split(text)))


def cells(text: str) -> tuple[float, ...] | tuple[tuple[float, ...], ...]:
    """A list, or a table with semicolons between its rows."""
    rows = tuple(tuple(number_list(row)) for row in text.split(";"))
    if len(set(map(len, rows))) > 1:
        raise ValueError(f"the rows of {excerpt(text)} differ in length")
    return rows if len(rows) > 1 else rows[0]
