"""Which way of cutting the lines the rows bear out."""

from collections.abc import Sequence

from noncentral._cli.batch.header import COMMENT_MARK, Header
from noncentral._cli.batch.readings import Reading, places_in, two_ways
from noncentral._cli.batch.records import Splitter, is_quoted
from noncentral._cli.batch.request import Request
from noncentral._cli.batch.row_names import are_counted, line_up
from noncentral._cli.batch.spaces import Aligned


def choose(headers: Sequence[Header], top: Sequence[str], request: Request) -> Reading:
    """The one reading that the rows bear out, or a ValueError that names two."""
    readings = [_best_quoting(header, top, request) for header in headers]
    by_name = {reading.header.splitter.name: reading for reading in readings}
    if request.delimiter == " " and "space" in by_name and by_name["space"].score:
        readings = [by_name["space"]]
    elif any(_shows_empty_cells(reading, top, request) for reading in readings):
        # Counting words would close up the empty cells.
        readings = [reading for reading in readings if reading.header.splitter.name != "blanks"]
    # Under one heading, a delimiter is no rival if it cuts no row, or is the decimal mark.
    readings[1:] = [
        reading
        for reading in readings[1:]
        if max(map(len, reading.rows.values()), default=2) > 1
        and (len(reading.header.cells) > 1 or reading.header.splitter.delimiter != request.decimal)
    ]
    best = max(readings, key=lambda reading: (reading.score, bool(reading.values), reading.fits))
    for other in readings:
        for line in sorted(best.values.keys() & other.values.keys()):
            if best.values[line] != other.values[line]:
                ways = {
                    f"--delimiter {reading.header.splitter.name}": reading.values[line]
                    for reading in (best, other)
                }
                raise ValueError(two_ways(line, ways))
    if best.doubt:
        raise ValueError(best.doubt)
    return best


def _best_quoting(header: Header, top: Sequence[str], request: Request) -> Reading:
    """R's write.table puts a backslash before a quote within a text, and CSV a second quote."""
    headers = [header]
    if not header.splitter.is_padded and any('\\"' in line for line in top):
        headers.append(header._replace(splitter=Splitter(header.splitter.delimiter, escapes=True)))
    readings = [line_up(each, top, request) for each in headers]
    return max(readings, key=lambda reading: reading.score)


def _shows_empty_cells(reading: Reading, top: Sequence[str], request: Request) -> bool:
    """Whether single spaces, or the positions of the cells, account for all the rows."""
    splitter = reading.header.splitter
    if isinstance(splitter, Aligned):
        places = places_in(reading.headings, request).values()
        lines = reading.values or reading.rows
        flush = sum(splitter.is_flush(top[line].rstrip("\r\n"), places) for line in lines)
        # A comment mark pushes the headings along, so they may line up by chance.
        is_marked = COMMENT_MARK.fullmatch(top[reading.header.start].partition(" ")[0])
        has_names = bool(reading.values) and not reading.headings[0]
        return (has_names or 2 * flush > len(lines)) and not is_marked
    rows = reading.rows.values()
    if splitter.name != "space" or len(set(map(len, rows))) != 1:
        return False
    # A cell too many in every row may be padding as well as a row name.
    is_named = is_quoted(reading.header.cells[0]) or are_counted(reading.rows)
    has_gaps = len({cells.count("") for cells in rows}) > 1
    return has_gaps or (reading.fits and (is_named or not reading.row_names))
