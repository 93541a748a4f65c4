"""A reading: one way to cut the first rows into cells, and to put those under the headings.

The rule: a reading counts if it gives valid parameters, and where two count and differ, neither is
used. `delimiters` applies it to the ways of cutting, and `row_names` to the place of the headings.
"""

from collections.abc import Mapping, Sequence
from itertools import islice
from typing import NamedTuple, TypeAlias

import numpy as np

from noncentral._cli.batch import columns
from noncentral._cli.batch.header import COMMENT_MARKS, Header
from noncentral._cli.batch.notation import Notation, is_value
from noncentral._cli.batch.records import Splitter
from noncentral._cli.batch.request import Request
from noncentral._cli.functions import check

_SAMPLE_ROWS = 100

# Both go by the index of the line. Only rows whose parameters are all valid have values.
Rows: TypeAlias = dict[int, list[str]]
Values: TypeAlias = dict[int, dict[str, float]]


class Reading(NamedTuple):
    """`headings` has one for each cell of a row; the first `row_names` and last `spare` are new."""

    header: Header
    rows: Rows
    headings: list[str]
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


def sample(header: Header, top: Sequence[str]) -> Rows:
    splitter = header.splitter
    marked = header.start < len(top) and top[header.start].startswith(COMMENT_MARKS)
    records = (
        (start, splitter.split(text))
        for start, _, text, closed in splitter.records(top, header.end)
        if closed and not (marked and text.startswith(COMMENT_MARKS))
    )
    # A footer, or the name of pandas' index, has no value, and says nothing of the rows.
    rows = ((start, cells) for start, cells in records if any(map(is_value, cells)))
    return dict(islice(rows, _SAMPLE_ROWS))


def places_in(headings: Sequence[str], request: Request) -> dict[str, int]:
    match = columns.best_matches(headings, request)[0]
    return {name: places[0] for name, places in match.places.items()}


def valid_values(
    rows: Rows, headings: Sequence[str], splitter: Splitter, request: Request
) -> Values:
    places = places_in(headings, request)
    cells = {
        name: [row[place] if place < len(row) else "" for row in rows.values()]
        for name, place in places.items()
    }
    notation = Notation(splitter.delimiter, request.decimal)
    notation.learn(cells.values())
    numbers = {name: notation.read_column(own)[0].tolist() for name, own in cells.items()}
    found = {line: {name: numbers[name][i] for name in places} for i, line in enumerate(rows)}
    return {line: values for line, values in found.items() if values and _are_valid(values)}


def _are_valid(values: Mapping[str, float]) -> bool:
    try:
        return not any(np.isnan(check(name, value)) for name, value in values.items())
    except ValueError:
        return False


def two_ways(line: int, ways: Mapping[str, Mapping[str, float]], cause: str = "") -> str:
    choices = (
        f"{option} for {', '.join(f'{name} = {value:g}' for name, value in values.items())}"
        if values
        else f"{option} for a bad row"
        for option, values in ways.items()
    )
    return f"line {line + 1} can be read in two ways{cause}: give {', or '.join(choices)}"
