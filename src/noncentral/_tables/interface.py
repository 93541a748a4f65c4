"""What passes between a table and its caller.

A *place* counts the cells of a row from 0. A *number* counts lines, or a sheet's rows, from 1.
"""

from collections.abc import Callable, Collection, Mapping, Sequence
from typing import BinaryIO, NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from noncentral._checks import Floats
from noncentral._numerals import excerpt


class Options(NamedTuple):
    """What the user has said about the file. None leaves it to the file."""

    sheet: str | None = None
    # As typed: A3:F40, 3:40, or a name in the workbook.
    area: str | None = None
    # The headings of a file that has none.
    names: Sequence[str] | None = None
    encoding: str | None = None
    delimiter: str | None = None
    decimal: str | None = None
    row_names: bool | None = None


class Match(NamedTuple):
    """How well a row serves as the header."""

    # Of the columns that the caller would read, by its names for them.
    places: dict[str, int]
    # 0 if a column is lacking, and otherwise the higher the better.
    grade: int
    has_top_grade: bool
    known_headings: int


class Schema(Protocol):
    """What the caller seeks in a table."""

    @property
    def mostly_whole(self) -> Collection[str]:
        """The columns in which a fraction is a sign that the cells have moved."""

    def match(self, headings: Sequence[str]) -> Match: ...

    def knows(self, heading: str) -> bool:
        """Whether this is the name of a column that it could read."""

    def would_miss(self, heading: str) -> bool:
        """Whether this may name a column that it would do without, unawares."""

    def is_valid(self, row: Mapping[str, float]) -> bool: ...


class Preamble(NamedTuple):
    """A line above the header, or one without values just under it: whole, and as its cells.

    What --range leaves out of the header's own line is one too, with no cells.
    """

    number: int
    text: str
    cells: list[str]


class Header(NamedTuple):
    """The names of the columns, and what else stands before the rows."""

    # What the numbers count: "line" or "row".
    unit: str
    # That of the first row, if the headings come from the options.
    number: int
    # One for each cell of a row, and empty outside `places`, which are those of the table itself.
    headings: list[str]
    places: range
    preamble: list[Preamble]

    def name_of(self, place: int) -> str:
        """A column as messages show it: by its heading, or else by its count from the left."""
        return excerpt(self.headings[place]) if self.headings[place] else str(place + 1)


class Fault(NamedTuple):
    """Why a row is bad. `column` is as a message shows it, and empty if no one cell is to blame."""

    column: str
    cause: str


class Block(NamedTuple):
    """Consecutive rows. One that has NaN but no fault holds no case: it is blank, or totals."""

    numbers: Sequence[int]
    values: dict[str, Floats]
    # By the row's index in the block.
    faults: dict[int, list[Fault]]
    # The places that have cells, but no heading.
    unheaded: list[int]
    # How much of `Table.size` has been read.
    progress: int

    def count_values(self) -> NDArray[np.intp]:
        """For each row, how many of its values are there."""
        counts = np.zeros(len(self.numbers), np.intp)
        for column in self.values.values():
            counts += ~np.isnan(column)
        return counts

    def full_rows(self) -> NDArray[np.intp]:
        return np.flatnonzero(self.count_values() == len(self.values))


class Addition(NamedTuple):
    """The columns to add: `compute` gives one for each heading, with NaN for an empty cell."""

    # Of the columns that they are computed from.
    places: Mapping[str, int]
    headings: Sequence[str]
    compute: Callable[[Block], Sequence[Floats]]


class Table(Protocol):
    """A file whose header has been found."""

    header: Header
    size: int | None
    # For the user. More come as the rows are read; the caller removes those that it has passed on.
    notes: list[str]

    def copy_with(self, addition: Addition, target: BinaryIO, form: str) -> None:
        """Write the whole file once: as "csv", "tsv" or "xlsx", or with "" as the text it is."""
