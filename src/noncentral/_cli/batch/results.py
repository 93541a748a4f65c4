"""The results for a block of rows, and what is wrong with the rows that have none."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from noncentral._checks import Floats
from noncentral._cli.batch import columns
from noncentral._cli.batch.header import COMMENT_MARKS
from noncentral._cli.batch.headings import meanings, suggests_noncentrality
from noncentral._cli.batch.layout import Layout
from noncentral._cli.batch.notation import Notation, is_value
from noncentral._cli.batch.records import Block, unquote
from noncentral._cli.batch.request import Request, arguments_of
from noncentral._cli.functions import BOUNDS, check, evaluate, evaluate_power
from noncentral._cli.messages import excerpt
from noncentral._families import Family

Rows: TypeAlias = NDArray[np.intp] | np.intp

# Old exports end in Ctrl-Z.
_BLANK = "\x1a\udca0\ufeff"
# A rule, or the types that R prints under the headings of a tibble.
_RULE = re.compile(r"[-=_+|: ]*(?:---|===|___)[-=_+|: ]*|(?: *<[a-z]+>)+ *")


class Results(NamedTuple):
    """`columns` follow `result_names` and hold NaN where there is no result."""

    columns: list[Floats]
    # One for each bad row, in order.
    complaints: list[str]
    # The line of the first row that lacks cells, but none that it needs.
    first_short_line: int | None


def result_names(request: Request) -> list[str]:
    """The headings of the added columns."""
    return [
        function if field == "value" else f"{function}_{field}"
        for function in request.functions
        for field in _fields(request)
    ]


def _fields(request: Request) -> tuple[str, ...]:
    return ("value", *BOUNDS) if request.method.is_series else ("value",)


def compute(block: Block, layout: Layout, notation: Notation, request: Request) -> Results:
    """Compute every row that can be."""
    # For each bad row its causes, and for each cause the columns that have it.
    faults: defaultdict[int, dict[str, list[str]]] = defaultdict(dict)
    constants = {**request.defaults(layout.family), **request.constants}
    values = {name: np.full(len(block.texts), value) for name, value in constants.items()}
    for name, place in layout.places.items():
        values[name], causes = notation.read_column(block.column(place))
        readable = np.flatnonzero(~np.isnan(values[name]))
        causes.update(_failures(partial(_check_rows, name, values[name], layout.family), readable))
        values[name][list(causes)] = np.nan
        for row, cause in causes.items():
            faults[row].setdefault(cause, []).append(excerpt(layout.headings[place]))

    for row, column, cause in _broken_rows(block, layout):
        faults[row] = {cause: [str(column)]}
        for name in layout.places:
            values[name][row] = np.nan
    for row in list(faults):
        cells = [unquote(cell) for cell in layout.splitter.split(block.texts[row])]
        if all(np.isnan(values[name][row]) for name in layout.places):
            _refuse_other_header(block.texts[row], cells, block.line_numbers[row], layout, request)
        if _is_decoration(block.texts[row], cells, layout) and row not in block.unclosed:
            del faults[row]

    results = []
    for function in request.functions:
        fields, causes = _evaluate(function, values, layout, request)
        results += fields
        for row, cause in causes.items():
            faults[row][cause] = []

    complaints = [_complaint(block.line_numbers[row], faults[row]) for row in sorted(faults)]
    short = (
        block.line_numbers[row]
        for row, count in block.ragged.items()
        if any(layout.headings[count:]) and not np.isnan(results[0][row])
    )
    return Results(results, complaints, next(short, None))


def _complaint(line: int, faults: Mapping[str, list[str]]) -> str:
    parts = [
        f"column{'s' * (len(places) > 1)} {', '.join(places)}: {cause}" if places else cause
        for cause, places in faults.items()
    ]
    return f"line {line}{',' if parts[0].startswith('column') else ':'} {'; '.join(parts)}"


def _broken_rows(block: Block, layout: Layout) -> Iterator[tuple[int, int, str]]:
    """Rows in which no cell is sure to be in its column, each with a column and a cause."""
    remedy = "--row-names if rows start with a name, --no-row-names if the last cell has no heading"
    if layout.splitter.delimiter == ",":
        remedy = f"quotes round a number or a text with a comma, {remedy}"
    for row, count in block.ragged.items():
        cause = f"the row has {count} cells, but the header has {block.width}"
        if count > block.width and layout.splitter.name == "aligned":
            yield row, block.width + 1, "the row is not lined up (use --delimiter blanks)"
        elif count > block.width:
            yield row, block.width + 1, f"{cause} (use {remedy})"
        elif _may_have_moved(block.row(row), layout):
            yield row, count, f"{cause}, and the last need not be the one left out"
    for row in block.unclosed:
        yield row, block.ragged.get(row, block.width), "a quote is never closed"


def _may_have_moved(cells: list[str], layout: Layout) -> bool:
    """Whether a short row could lack an earlier cell, as between spaces any but its name can."""
    places = layout.places.values()
    if layout.splitter.delimiter != " " or not all(is_value(cells[place]) for place in places):
        return False
    first = int(not layout.headings[0])
    before = {place - 1 for place in places if place > first}.difference(places)
    return layout.splitter.is_padded or any(is_value(cells[place]) for place in before)


def _is_decoration(text: str, cells: list[str], layout: Layout) -> bool:
    """An empty row, a rule, the line that names pandas' index, or a comment like the header."""
    if layout.splitter.name == "aligned" and len(cells) == len(layout.headings):
        cells = [cell for cell, heading in zip(cells, layout.headings, strict=True) if heading]
    mark = (layout.header or "#")[0]
    return (
        not "".join(cells).strip(_BLANK)
        or _RULE.fullmatch(text) is not None
        or (mark in COMMENT_MARKS and text.startswith(f"{mark} "))
    )


def _refuse_other_header(
    text: str, cells: list[str], line: int, layout: Layout, request: Request
) -> None:
    """Rows under a second header with other columns would all be misread."""
    header = layout.header or layout.splitter.delimiter.join(layout.headings)
    if text.split() == header.split():
        return
    if layout.splitter.is_padded and not _is_decoration(text, [text], layout):
        # A table too wide for the page goes on below, where a non-centrality would go unseen.
        cells = text.split()
        is_indented = text.startswith(" ") and line > layout.above_header.count("\n") + 2
        if not any(map(is_value, cells)) and (is_indented or suggests_noncentrality(text)):
            raise ValueError(f"line {line} is a second header: print each row on one line")
    if any(map(meanings, cells)):
        match = columns.best_matches(cells, request)[0]
        own = columns.best_matches(list(map(unquote, layout.splitter.split(header))), request)[0]
        if match.places != own.places and match.grade != columns.INCOMPLETE:
            raise ValueError(f"line {line} is a second header, with other columns: split the file")


def _check_rows(name: str, values: Floats, family: Family, rows: Rows) -> None:
    check(name, values[rows], family)


def _evaluate(
    function: str, values: Mapping[str, Floats], layout: Layout, request: Request
) -> tuple[list[Floats], dict[int, str]]:
    arguments = {name: values[name] for name in arguments_of(layout.family, function)}
    usable = ~np.isnan(list(arguments.values())).any(axis=0)
    results = {field: np.full(usable.size, np.nan) for field in _fields(request)}

    def fill(rows: Rows) -> None:
        chosen = {name: column[rows] for name, column in arguments.items()}
        if function == "power":
            found = {"value": evaluate_power(chosen, layout.family, request.alternative)}
        else:
            found = evaluate(layout.family, function, chosen, request.method)
        for field, column in results.items():
            column[rows] = found[field]

    causes = dict(_failures(fill, np.flatnonzero(usable)))
    return list(results.values()), causes


def _failures(attempt: Callable[[Rows], None], rows: NDArray[np.intp]) -> Iterator[tuple[int, str]]:
    """Apply `attempt` to all rows at once, and to ever smaller parts of those that it refuses."""
    if not rows.size:
        return
    try:
        # A lone row goes as a scalar, so that the message names no index.
        attempt(rows if rows.size > 1 else rows[0])
    except ValueError as error:
        if rows.size == 1:
            yield int(rows[0]), str(error)
            return
    else:
        return
    for part in np.array_split(rows, min(rows.size, 8)):
        yield from _failures(attempt, part)
