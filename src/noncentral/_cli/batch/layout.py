"""All that the top of a file tells."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from noncentral._cli.batch import columns, delimiters
from noncentral._cli.batch.header import MOST_COLUMNS, candidates
from noncentral._cli.batch.headings import meanings
from noncentral._cli.batch.records import Splitter, is_quoted
from noncentral._cli.batch.request import Request
from noncentral._cli.batch.spaces import has_values
from noncentral._cli.batch.text import LONGEST_LINE, Lines
from noncentral._families import FAMILIES, Family


class Layout(NamedTuple):
    """The header, and how the rows go with it."""

    above_header: str
    # As in the file, but made as wide as the rows where they end in a spare cell; or None.
    header: str | None
    newline: str
    splitter: Splitter
    quotes_headings: bool
    quotes_all: bool
    # One for each cell of a row.
    headings: list[str]
    family: Family
    places: dict[str, int]
    notes: list[str]


def read_layout(lines: Lines, request: Request, usual_delimiter: str) -> Layout:
    """Take the lines down to the header. `usual_delimiter` serves a file of one column."""
    top = lines.peek(LONGEST_LINE)
    headers = candidates(top, request, usual_delimiter)
    if len(headers[0].cells) > MOST_COLUMNS:
        number = headers[0].start + 1
        raise ValueError(f"line {number} has more than the limit of {MOST_COLUMNS:,} columns")
    reading = delimiters.choose(headers, top, request)
    header, headings = reading.header, reading.headings
    number, splitter = header.start + 1, header.splitter
    has_header = header.end > header.start
    if splitter.is_padded and _has_more_columns(headings, top[: header.start * has_header]):
        raise ValueError(f"line {number} lacks some of the columns: print each row on one line")
    try:
        family, places = columns.assign(headings, request)
    except ValueError as error:
        raise ValueError(f"{f'line {number}' if has_header else '--names'}: {error}") from None
    widths = {len(cells) for cells in reading.rows.values()}
    if not has_header and widths and len(headings) not in widths:
        raise ValueError(f"the rows do not have the {len(headings)} cells that --names lists")

    notes = list(columns.describe(headings, family, places, request))
    if header.start and has_header:
        notes.append(f"the header is on line {number}; what is above it is only copied")
    if reading.row_names:
        notes.append("the header is short: the rows are read as starting with row names")

    lines.take(header.end)
    last_line = top[min(max(header.end - 1, header.start), len(top) - 1)]
    text = "".join(top[header.start : header.end]).rstrip("\r\n")
    first_row = next(iter(reading.rows.values()), [""])
    return Layout(
        above_header="".join(top[: header.start]),
        header=text + splitter.delimiter * reading.spare if has_header else None,
        newline=last_line[len(last_line.rstrip("\r\n")) :] or "\n",
        splitter=splitter,
        quotes_headings=all(map(is_quoted, header.cells)),
        quotes_all=all(map(is_quoted, header.cells + first_row)),
        headings=headings,
        family=family,
        places=places,
        notes=notes,
    )


def _has_more_columns(headings: list[str], above: Sequence[str]) -> bool:
    """Whether a printed table is cut short, or began further up with a non-centrality."""
    noncentralities = {name for family in FAMILIES for name in family.noncentralities}
    upper = [line for line, below in pairwise(above) if has_values(below) and not has_values(line)]
    # pandas prints ... for the columns that it leaves out, and \ where it goes on below.
    is_cut = "..." in headings or any(line.split()[-1:] == ["\\"] for line in (*above, *headings))
    return is_cut or any(
        noncentralities & meanings(word).keys() for word in " ".join(upper).split()
    )
