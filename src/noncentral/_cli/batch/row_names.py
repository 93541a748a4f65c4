"""Whether the first heading is over the first cell (`plain`), or follows a row name (`named`)."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from noncentral._cli.batch.header import COMMENT_MARK, Header
from noncentral._cli.batch.headings import meanings
from noncentral._cli.batch.notation import is_missing, is_value, looks_like_number
from noncentral._cli.batch.readings import Reading, Rows, places_in, sample, two_ways, valid_values
from noncentral._cli.batch.records import is_quoted, unquote
from noncentral._cli.batch.request import Request
from noncentral._cli.batch.spaces import Aligned
from noncentral._cli.messages import excerpt
from noncentral._families import BETA, FAMILIES

_SHAPES = {name for family in FAMILIES for name in family.shapes}
_THOUSANDS = re.compile(r"[0-9],[0-9]{3}(?![0-9])")


def line_up(header: Header, top: Sequence[str], request: Request) -> Reading:
    """Put the cells of the first rows under the headings."""
    rows = sample(header, top)
    counts = Counter(map(len, rows.values())).most_common(1)
    width = counts[0][0] if counts and 2 * counts[0][1] > len(rows) else len(header.cells)
    usual = {line: cells for line, cells in rows.items() if len(cells) == width}
    headings = _headings(header, width)
    extra = width - len(headings)

    def reading(row_names: int = 0, spare: int = 0) -> Reading:
        padded = [""] * row_names + headings + [""] * spare
        values = valid_values(usual, padded, header.splitter, request) if extra >= 0 else {}
        return Reading(header, rows, padded, values, row_names, spare)

    if isinstance(header.splitter, Aligned):
        return reading()
    plain, named = reading(spare=max(extra, 0)), reading(row_names=max(extra, 1))
    if request.row_names is not None:
        return named if request.row_names else plain
    if extra > 0:
        return _with_short_header(plain, named, usual, request)
    is_rival = plain.values and named.values and _look_like_names(usual, 1)
    if is_rival and _may_lack_last_cell(plain, named, request):
        return _in_doubt(plain, named)
    return plain


def _headings(header: Header, width: int) -> list[str]:
    """The cells of the header, less any comment mark that stands before them as a cell."""
    cells = list(header.cells)
    if header.start == header.end or isinstance(header.splitter, Aligned):
        return list(map(unquote, cells))
    if header.splitter.delimiter != " ":
        is_marked = width == len(cells) - 1 and COMMENT_MARK.fullmatch(cells[0]) is not None
        return list(map(unquote, cells[is_marked:]))
    while len(cells) > 1 and COMMENT_MARK.fullmatch(cells[0]):
        del cells[0]
    for place, (first, second) in reversed(list(enumerate(pairwise(cells)))):
        if second.lower() in ("value", "statistic", "parameter") and meanings(first + second):
            cells[place : place + 2] = [f"{first} {second}"]
    return list(map(unquote, cells))


def _with_short_header(plain: Reading, named: Reading, rows: Rows, request: Request) -> Reading:
    """The rows start with names, as R writes them, or end in cells that have no heading."""
    ends_empty = not any(cell.strip() for row in rows.values() for cell in row[-plain.spare :])
    are_names = _look_like_names(rows, named.row_names)
    is_rival = named.values and (are_names or _has_fractions(plain))
    # The rows stay too long for the header, so each is a bad row whose message names both options.
    too_long = plain._replace(
        headings=plain.headings[: -plain.spare],
        values=named.values if is_rival else plain.values or named.values,
        spare=0,
    )
    if plain.values and _may_be_cut_at_commas(plain, rows, ends_empty, request):
        doubt = (
            f"line {min(rows) + 1} has a comma, but the header has one heading: give "
            "--decimal comma if it marks decimals, or --row-names if a name stands before it"
        )
        return too_long._replace(doubt=doubt if len(plain.header.cells) == 1 else "")
    if not named.values or request.names is not None:
        return plain if ends_empty else too_long

    is_over_parameter = 0 in places_in(plain.headings, request).values()
    # Quotes that the next cell lacks mark the first as text, unless they shield a decimal comma.
    are_texts = all(
        is_quoted(row[0]) and not is_quoted(row[1]) and not (ends_empty and "," in row[0])
        for row in rows.values()
    )
    if (are_names and not plain.values) or (are_texts and (is_over_parameter or not ends_empty)):
        return named
    if ends_empty:
        return _in_doubt(plain, named) if is_rival else plain
    # R and pandas leave row names without a heading, and no program does so to its last column.
    # But a person may, or a text may hold the delimiter: so some sign of row names is needed.
    lead = _has_fractions(plain) - _has_fractions(named)
    has_text = not all(is_value(cell) for row in rows.values() for cell in row if cell)
    signs = (
        lead > 0,
        all(map(is_quoted, plain.header.cells)),
        are_counted(rows) and (is_over_parameter or plain.header.cells[0] == "#"),
        is_over_parameter and lead == 0 and not has_text,
    )
    return named if are_names and any(signs) else too_long


def _may_lack_last_cell(plain: Reading, named: Reading, request: Request) -> bool:
    """Whether rows that fit the header could have a name in front, and a cell too few behind."""
    header = plain.header
    if header.splitter.delimiter != " " and len(plain.headings) < len(header.cells):
        # What was taken for a comment mark may head a column of numbers.
        return True
    # Spaces and tabs at the end of a line get lost, and with them an empty last cell.
    if (
        header.splitter.delimiter not in " \t"
        or is_quoted(header.cells[0])
        or not plain.headings[0]
    ):
        return False
    if any(len(row) == len(named.headings) for row in plain.rows.values()):
        return True
    places = places_in(plain.headings, request)
    # Beta's shapes are fractions too often for that to be a sign.
    starts_with_parameter = 0 in places.values() and not places.keys() & BETA.shapes
    return starts_with_parameter and _has_fractions(plain) > _has_fractions(named)


def _may_be_cut_at_commas(plain: Reading, rows: Rows, ends_empty: bool, request: Request) -> bool:
    """Whether unquoted commas within numbers could be what makes the rows too long."""
    last = len(plain.headings) - plain.spare - 1
    if plain.header.splitter.delimiter != "," or all(is_quoted(row[0]) for row in rows.values()):
        return False
    if ends_empty and last in places_in(plain.headings, request).values():
        return False
    if not any("." in cell and looks_like_number(cell) for row in rows.values() for cell in row):
        return True
    grouped = all(_THOUSANDS.search(",".join(row)) for row in rows.values())
    return grouped and not are_counted(rows) and not ends_empty


def _has_fractions(reading: Reading) -> bool:
    """Degrees of freedom are mostly whole, and a statistic that is taken for them is not."""
    rows = reading.values.values()
    return any(row[name] % 1 > 0 for row in rows for name in _SHAPES.intersection(row))


def _look_like_names(rows: Rows, count: int) -> bool:
    """Texts, or whole numbers that all differ; R calls a repeat of row 7 row 7.1."""
    names = [tuple(map(unquote, cells[:count])) for cells in rows.values()]
    parts = {part for name in names for part in name}
    numbers = set(filter(looks_like_number, parts))
    if all(map(is_missing, parts)) or (numbers == parts and len(set(names)) < len(names)):
        return False
    return all(
        number.removeprefix("-").isdigit() or number.partition(".")[0] in parts
        for number in numbers
    )


def are_counted(rows: Rows) -> bool:
    names = [unquote(cells[0]) for cells in rows.values()]
    return len(names) > 2 and names == [str(count + 1) for count in range(len(names))]


def _in_doubt(plain: Reading, named: Reading) -> Reading:
    line = min(plain.values.keys() & named.values.keys() or named.values)
    ways = {"--row-names": named.values[line], "--no-row-names": plain.values.get(line, {})}
    first = excerpt(unquote(plain.rows[line][0]))
    cause = f", as its first cell, {first}, may be a row name"
    return plain._replace(doubt=two_ways(line, ways, cause))
