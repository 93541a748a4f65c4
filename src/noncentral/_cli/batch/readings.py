"""A reading: one way to cut the first rows into cells, and to put those under the headings.

The rule: a reading counts if it gives valid parameters, and where two count and differ, neither is
used. `delimiters` applies it to the ways of cutting, and `row_names` to the place of the headings.
"""

from collections.abc import Mapping
from typing import NamedTuple, TypeAlias

import numpy as np

from noncentral._cli.batch.header import Header
from noncentral._cli.batch.notation import Notation
from noncentral._cli.functions import check

# Both go by the index of the line. Only rows whose parameters are all valid have values.
Rows: TypeAlias = dict[int, list[str]]
Values: TypeAlias = dict[int, dict[str, float]]


class Reading(NamedTuple):
    """`headings` has one for each cell of a row; the first `row_names` and last `spare` are new."""

    header: Header
    rows: Rows
    headings: list[str]
    places: dict[str, int]
    values: Values
    row_names: int = 0
    spare: int = 0
    # The refusal that is due if this reading is the best.
    doubt: str = ""

    @property
    def fits(self) -> bool:
        return all(len(cells) == len(self.headings) for cells in self.rows.values())

    @property
    def score(self) -> int:
        """The rows that it would compute."""
        return sum(len(self.rows[line]) == len(self.headings) for line in self.values)


def valid_values(
    rows: Rows, places: Mapping[str, int], delimiter: str, decimal: str | None = None
) -> Values:
    cells = {
        name: [row[place] if place < len(row) else "" for row in rows.values()]
        for name, place in places.items()
    }
    notation = Notation(delimiter, decimal)
    notation.learn(cells.values())
    numbers = {name: notation.read_column(own)[0].tolist() for name, own in cells.items()}
    found = {line: {name: numbers[name][i] for name in places} for i, line in enumerate(rows)}
    valid = {line: values for line, values in found.items() if values and _are_valid(values)}
    if valid or decimal:
        return valid
    # Doubt about the mark in 3.000 does not rule a reading out.
    return valid_values(rows, places, delimiter, "." if notation.mark == "," else ",")


def _are_valid(values: Mapping[str, float]) -> bool:
    try:
        return not any(np.isnan(check(name, value)) for name, value in values.items())
    except ValueError:
        return False


def two_ways(line: int, ways: Mapping[str, Reading]) -> str:
    """A refusal that gives, for each option, the parameters that it picks."""
    choices = []
    for option, reading in ways.items():
        values = (f"{name} = {value:g}" for name, value in reading.values.get(line, {}).items())
        choices.append(f"{option} for {', '.join(values) or 'a bad row'}")
    return f"line {line + 1} can be read in two ways: give {', or '.join(choices)}"
