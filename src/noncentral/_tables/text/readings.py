"""A reading: one way to cut the first rows into cells, and to put those under the headings.

A reading counts if it gives valid rows. Where two count and differ, the one that takes the file as
it stands is used, with a warning; if something speaks against that one, neither is. `delimiters`
applies this to the ways of cutting, and `row_names` to the place of the headings.
"""

import math
from collections.abc import Mapping
from typing import NamedTuple, TypeAlias

from noncentral._tables.notation import Notation
from noncentral._tables.text.candidates import Candidate, Top

# Both go by the number of the line. Only valid rows have values.
Rows: TypeAlias = dict[int, list[str]]
Values: TypeAlias = dict[int, dict[str, float]]


class Reading(NamedTuple):
    """`headings` has one for each cell of a row; the first `row_names` and last `spare` are new."""

    header: Candidate
    rows: Rows
    headings: list[str]
    places: dict[str, int]
    values: Values
    row_names: int = 0
    spare: int = 0
    # What is due if this reading is the best: a refusal, a warning, or advice for overlong rows.
    refusal: str = ""
    warning: str = ""
    advice: str = ""

    @property
    def fits(self) -> bool:
        return all(len(cells) == len(self.headings) for cells in self.rows.values())

    @property
    def score(self) -> int:
        """The rows that it would compute."""
        return sum(len(self.rows[line]) == len(self.headings) for line in self.values)


def valid_values(top: Top, rows: Rows, places: Mapping[str, int], delimiter: str) -> Values:
    columns = {
        name: [cells[place] if place < len(cells) else "" for cells in rows.values()]
        for name, place in places.items()
    }

    def read_by(notation: Notation) -> Values:
        numbers = [notation.read_column(cells)[0].tolist() for cells in columns.values()]
        found = {}
        for line, *row in zip(rows, *numbers, strict=True):
            values = dict(zip(places, row, strict=True))
            if row and not any(map(math.isnan, row)) and top.schema.is_valid(values):
                found[line] = values
        return found

    notation = Notation(delimiter, top.options.decimal)
    notation.learn(columns.values())
    values = read_by(notation)
    if values or top.options.decimal:
        return values
    # Doubt about the mark in 3.000 does not rule a reading out.
    return read_by(Notation(delimiter, "." if notation.mark == "," else ","))


def choices(line: int, ways: Mapping[str, Reading]) -> str:
    """Each option, with what it would make of a line, so that none is followed blindly."""
    offers = []
    for option, reading in ways.items():
        values = (f"{name} = {value:g}" for name, value in reading.values.get(line, {}).items())
        offers.append(f"{option} for {', '.join(values) or 'a bad row'}")
    return ", or ".join(offers)


def two_ways(line: int, ways: Mapping[str, Reading]) -> str:
    return f"line {line} can be read in two ways: give {choices(line, ways)}"
