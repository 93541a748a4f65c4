"""Which way of cutting the lines the rows bear out."""

from collections.abc import Sequence

from noncentral._cli.batch.header import COMMENT_MARK, Header
from noncentral._cli.batch.notation import is_text
from noncentral._cli.batch.readings import Reading, two_ways
from noncentral._cli.batch.records import Splitter, is_quoted
from noncentral._cli.batch.request import Request
from noncentral._cli.batch.row_names import are_counted, line_up
from noncentral._cli.batch.spaces import Aligned


def choose(headers: Sequence[Header], top: Sequence[str], request: Request) -> Reading:
    """The one reading that the rows bear out, or a ValueError that names two."""
    readings = [_best_quoting(header, top, request) for header in headers]
    if request.delimiter == " " and readings[0].score and not readings[0].header.splitter.is_padded:
        del readings[1:]
    elif len(readings) > 1 and any(_shows_empty_cells(reading, top) for reading in readings):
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
        # A way that serves for some rows may show an empty cell that counting words closes up.
        is_exact = best.header.splitter.name == "blanks" and other.values and other.fits
        for line, values in best.values.items():
            if other.values.get(line, {} if is_exact else values) != values:
                ways = {f"--delimiter {each.header.splitter.name}": each for each in (best, other)}
                raise ValueError(two_ways(line, ways))
    if best.doubt:
        raise ValueError(best.doubt)
    return best


def _best_quoting(header: Header, top: Sequence[str], request: Request) -> Reading:
    """R's write.table puts a backslash before a quote within a text, and CSV a second quote."""
    headers = [header]
    if not header.splitter.is_padded and any('\\"' in line for line in top):
        headers.append(header._replace(splitter=Splitter(header.splitter.delimiter, escapes=True)))
    return max((line_up(each, top, request) for each in headers), key=lambda each: each.score)


def _shows_empty_cells(reading: Reading, top: Sequence[str]) -> bool:
    """Whether single spaces, or the positions of the cells, account for all the rows."""
    splitter = reading.header.splitter
    if isinstance(splitter, Aligned):
        lines = reading.values or reading.rows
        flush = sum(splitter.is_flush(top[line], reading.places.values()) for line in lines)
        # A comment mark pushes the headings along, so they may line up by chance.
        is_marked = COMMENT_MARK.fullmatch(top[reading.header.start].partition(" ")[0])
        has_names = bool(reading.values) and not reading.headings[0]
        return (has_names or 2 * flush > len(lines)) and not is_marked
    rows = reading.rows.values()
    if splitter.is_padded:
        # Where some texts have a word too many, such a word could fill an empty cell's place.
        return any(len(row) > len(reading.headings) and any(map(is_text, row)) for row in rows)
    if splitter.name != "space" or len(widths := set(map(len, rows))) != 1:
        return False
    if min(widths) < len(reading.headings):
        return False
    # A cell too many in every row may be padding as well as a row name.
    is_named = is_quoted(reading.header.cells[0]) or are_counted(reading.rows)
    gaps = {cells[:-1].count("") for cells in rows}
    return len(gaps) > 1 or gaps == {0} or (reading.fits and (is_named or not reading.row_names))
